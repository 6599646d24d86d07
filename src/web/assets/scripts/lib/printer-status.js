// On a printer's pages: one poll of its status, for all who watch it.
import { base } from "./page.js";
import { poll, refresh } from "./poll.js";

const watchers = [];

/** Calls `show` with each new status, and `fail` with the Error if there is none. */
export function watchPrinter(show, fail = () => {}) {
  watchers.push({ show, fail });
  if (watchers.length > 1) return refresh();
  return poll(`${base}status.json`,
    (printer) => watchers.forEach((watcher) => watcher.show(printer)),
    (error) => watchers.forEach((watcher) => watcher.fail(error)));
}
