// On a printer's pages: one poll of its status, for all who watch it.
import { base } from "./page.js";
import { poll } from "./poll.js";

const watchers = [];
let latest;

/** Calls `show` with each new status, and `fail` with the Error if there is none. */
export function watchPrinter(show, fail = () => {}) {
  watchers.push({ show, fail });
  if (latest) show(latest);
  if (watchers.length > 1) return;
  poll(`${base}status.json`, (printer) => {
    latest = printer;
    for (const watcher of watchers) watcher.show(printer);
  }, (error) => watchers.forEach((watcher) => watcher.fail(error)));
}
