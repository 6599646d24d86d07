// Keeping a page up to date.
import { get } from "./api.js";
import { toast } from "./messages.js";

const pollers = [];

/** Keeps asking while the page is in sight, and at once after each action. */
export function poll(url, show, fail = (error) => toast(error.message, true)) {
  let timer;
  let latest = 0;
  async function ask() {
    clearTimeout(timer);
    if (document.hidden) return;
    const turn = ++latest;
    const then = await get(url).then((reply) => () => show(reply), (error) => () => fail(error));
    if (turn !== latest) return;
    timer = setTimeout(ask, 1500);
    then();
  }
  pollers.push(ask);
  ask();
}

export const refresh = () => pollers.forEach((ask) => ask());
