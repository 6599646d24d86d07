// The name, tabs and state at the top of a printer's pages.
import { onClick } from "../../lib/actions.js";
import { post } from "../../lib/api.js";
import { $, setText } from "../../lib/dom.js";
import { warnIfUnstored } from "../../lib/messages.js";
import { base, owner } from "../../lib/page.js";
import { watchPrinter } from "../../lib/printer-status.js";
import { describeModel, describePrinter, supplies, tone } from "../../lib/state.js";
import { say } from "../../lib/words.js";

function showState(className, state, facts) {
  $("state").className = `state ${className}`;
  setText($("state-message"), state.text);
  setText($("state-original"), state.original);
  setText($("state-supplies"), facts);
}

export function startPrinterHead() {
  let paused = false;
  for (const tab of document.querySelectorAll(".tabs a")) {
    if (tab.pathname === location.pathname) tab.setAttribute("aria-current", "page");
  }
  onClick($("pause"), () => post(base + (paused ? "resume" : "pause")).then(warnIfUnstored));
  onClick($("try-now"), () => post(`${base}resume`).then(() => say("head.trying")));
  watchPrinter((printer) => {
    if (printer.owner && !owner) location.reload();
    paused = printer.state === "paused";
    showState(tone(printer), describePrinter(printer), supplies(printer));
    setText($("model"), describeModel(printer));
    setText($("pause"), say(paused ? "head.resume" : "head.pause"));
    $("pause").hidden = false;
    $("try-now").hidden = printer.state !== "blocked";
    for (const part of document.querySelectorAll(".for-photos")) part.hidden = !printer.photo;
    $("simulator-tab").hidden = !printer.simulated;
  }, (error) => {
    showState("blocked", { text: error.message, original: "" }, "");
    // The server then shows which printers there are.
    if (error.code === "no-such-printer") location.reload();
  });
}
