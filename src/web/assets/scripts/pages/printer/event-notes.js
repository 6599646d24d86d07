// Tells guests that photos are kept, and that the event's prints are running out.
import { $, setText } from "../../lib/dom.js";
import { owner } from "../../lib/page.js";
import { watchPrinter } from "../../lib/printer-status.js";
import { say } from "../../lib/words.js";

export function startEventNotes() {
  watchPrinter((printer) => {
    const count = printer["event-sheets-left"];
    const short = printer.warnings.some(({ keyword }) => keyword.startsWith("event-"));
    setText($("album-note"), printer.album ? say("event.album") : "");
    setText($("event-note"), owner || !short ? "" : count > 0 ? say("event.left", { count }) : say("refusal.event-over"));
  });
}
