// The start-up of every page.
import { onClick } from "../lib/actions.js";
import { post } from "../lib/api.js";
import { $ } from "../lib/dom.js";
import { base, owner } from "../lib/page.js";
import { refresh } from "../lib/poll.js";
import { startPrinterHead } from "./layout/printer-head.js";

if ($("state")) startPrinterHead();
if (owner) import("./layout/alarm.js");
onClick($("log-out"), async () => {
  await post("/-/logout");
  location.assign(base);
});
document.addEventListener("visibilitychange", refresh);
