// One lost request for a script would leave the page dead, so the page is then loaded again. This
// is no module: it has to run before those are fetched.
addEventListener("error", ({ target }) => {
  if (target instanceof HTMLScriptElement) setTimeout(() => location.reload(), 2000);
}, true);
