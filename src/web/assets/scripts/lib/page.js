// What the server has put into the page.

export const base = document.body.dataset.base;
export const owner = document.body.classList.contains("owner");
