import { $, owner, setText, watchPrinter } from "./common.js";
import { rememberPicture, showJobs } from "./jobs.js";
import { startPrintForm } from "./print-form.js";

function whyClosed(printer) {
  if (!printer.accepting) return "This printer is not taking jobs just now.";
  return owner || printer["guest-printing"] ? "" : "The owner has turned guest printing off.";
}

const form = startPrintForm(rememberPicture);
watchPrinter((printer) => {
  const reason = whyClosed(printer);
  setText($("closed"), reason);
  $("closed").hidden = !reason;
  $("print-form").hidden = Boolean(reason);
  form.follow(printer);
  showJobs(printer);
});
