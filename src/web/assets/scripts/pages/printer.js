import { onClick } from "../lib/actions.js";
import { post } from "../lib/api.js";
import { $, element, setText, showList } from "../lib/dom.js";
import { base, owner } from "../lib/page.js";
import { watchPrinter } from "../lib/printer-status.js";
import { printsLeft } from "../lib/state.js";
import { stateBox } from "../lib/state-box.js";
import { language, say } from "../lib/words.js";
import { startEventNotes } from "./printer/event-notes.js";
import { showJobs, startJobs } from "./printer/jobs.js";
import { startPrintForm } from "./printer/print-form.js";

function whyClosed(printer) {
  if (!printer.accepting) return say("refusal.not-accepting");
  return owner || printer["guest-printing"] ? "" : say("refusal.guests-off");
}

function showCounts(printer) {
  const since = printer["trip-started"] &&
    new Date(printer["trip-started"] * 1000).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
  setText($("sheets-printed"), printer["sheets-printed"].toLocaleString(language));
  setText($("trip-sheets"), printer["trip-sheets"].toLocaleString(language));
  setText($("trip-label"), since ? say("counts.since", { since }) : say("counts.trip"));
  $("estimate").hidden = printer["prints-left-estimated"] === null;
  setText($("estimate-text"), printsLeft(printer));
}

const member = (printer) => element("li", {},
  element("a", { href: printer.page }, printer.name), stateBox(printer));

startPrintForm();
startJobs();
startEventNotes();
onClick($("reset-trip"), () => confirm(say("counts.reset-question")) && post(`${base}reset-trip`));
onClick($("new-ribbon"), () => confirm(say("counts.ribbon-question")) && post(`${base}new-ribbon`));
watchPrinter((printer) => {
  const reason = whyClosed(printer);
  setText($("closed"), reason);
  $("closed").hidden = !reason;
  $("print-form").hidden = Boolean(reason);
  $("use-pool").hidden = owner || !printer["guests-use"];
  $("pool-link").href = printer["guests-use"] ?? base;
  showJobs(printer);
  showCounts(printer);
  $("pool").hidden = !printer.members;
  showList($("members"), printer["member-states"] ?? [], member);
});
