import { element } from "./dom.js";
import { describePrinter, supplies, tone } from "./state.js";

export const original = (text) => text && element("small", { lang: "en" }, text);

/** A printer's state, where several are listed. */
export function stateBox(printer) {
  const state = describePrinter(printer);
  return element("div", { className: `state ${tone(printer)}` },
    element("div", {}, element("p", {}, state.text), original(state.original), element("p", {}, supplies(printer))));
}
