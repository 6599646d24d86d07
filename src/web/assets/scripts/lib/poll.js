// Keeping a page up to date.
import { get } from "./api.js";
import { showError } from "./messages.js";

const pollers = new Set();

/** Keeps asking while the page is in sight, and at once after each action. */
export function poll(url, show, fail = showError) {
  let timer;
  let latest = 0;
  async function ask() {
    clearTimeout(timer);
    if (document.hidden || !pollers.has(ask)) return;
    const turn = ++latest;
    const then = await get(url).then((reply) => () => show(reply), (error) => () => fail(error));
    if (turn !== latest || !pollers.has(ask)) return;
    timer = setTimeout(ask, 1500);
    then();
  }
  pollers.add(ask);
  ask();
}

/** Resolves when the replies have been shown. */
export const refresh = () => Promise.all([...pollers].map((ask) => ask()));

export const stopPolling = () => pollers.clear();
