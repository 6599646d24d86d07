// A worker's timer keeps its pace in a background tab, where a page's fires once a minute.

setInterval(() => postMessage(null), 1000);
