// The start-up of every page.
import { dropRepeatedTap, endGuardOnTyping, onClick } from "../lib/actions.js";
import { $ } from "../lib/dom.js";
import { owner } from "../lib/page.js";
import { refresh } from "../lib/poll.js";
import { startPrinterHead } from "./layout/printer-head.js";
import { loginWasLost, logOut, startSession } from "./layout/session.js";

addEventListener("click", dropRepeatedTap, true);
addEventListener("input", endGuardOnTyping, true);
document.addEventListener("visibilitychange", refresh);
startSession();
onClick($("log-out"), logOut);
if ($("state")) startPrinterHead();
if (owner || loginWasLost()) import("./layout/alarm.js").then(({ startAlarm }) => startAlarm(), () => location.reload());
// The box's page reports a failure, when the owner sets the time there.
if (owner && document.body.classList.contains("on-box")) import("../lib/box-clock.js").then(({ offerTime }) => offerTime()).catch(() => {});
