// Messages to the user.
import { $ } from "./dom.js";
import { say } from "./words.js";

let toastTimer;
export function toast(message, bad = false) {
  Object.assign($("toast"), { textContent: message, className: bad ? "bad" : "", hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("toast").hidden = true), bad ? 10000 : 4000);
}

/** For an action that took effect, but may not outlast a restart. */
export function warnIfUnstored(reply) {
  if (reply.stored === false) toast(say("disk.unstored"), true);
}
