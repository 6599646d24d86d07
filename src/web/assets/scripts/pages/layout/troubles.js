// What the owner is to be told of, from the status of all printers. Each trouble has a `key` that
// stays the same while it lasts, and is `urgent` while it keeps a print from coming.
import { describePrinter } from "../../lib/state.js";
import { say } from "../../lib/words.js";

const warningTexts = {
  "event-ending": "alarm.event-ending",
  "event-over": "alarm.event-over",
  "album-nearly-full": "alarm.album-nearly-full",
  "album-full": "alarm.album-full",
  "album-failing": "alarm.album-failing",
};

const wantsToPrint = (printer) => printer["waiting-jobs"] > 0 && printer.state !== "paused";

/** A pause is no fault and hides none. A pool's members tell of their own. */
function hasFault(printer) {
  if (printer["disk-problem"]) return true;
  const members = printer["member-states"] ?? [];
  const explained = members.length > 0 && members.every((member) => member.blocked || member.state === "paused");
  return printer.blocked && !explained && !(printer.members && printer.state === "paused");
}

function troublesOf(printer, inDemand) {
  const { name, page } = printer;
  const fault = hasFault(printer);
  const low = !printer.members && printer.reasons.includes("marker-supply-low");
  const list = [
    (fault || low) && { kind: fault ? "blocked" : "low", text: describePrinter(printer).text, urgent: fault && inDemand },
    printer["jobs-for-owner"] > 0 && { kind: "jobs", text: say("alarm.jobs", { count: printer["jobs-for-owner"] }) },
    ...printer.warnings.map(({ keyword }) => ({ kind: keyword, text: say(warningTexts[keyword]) })),
  ];
  return list.filter(Boolean).map((trouble) => ({ ...trouble, name, page, key: `${trouble.kind} ${page}` }));
}

export function findTroubles(printers) {
  // A pool may know of a member's fault that the idle member no longer shows.
  const serving = printers.filter(wantsToPrint).flatMap((pool) => pool["member-states"] ?? []);
  return printers.flatMap((printer) => {
    const member = serving.find(({ name }) => name === printer.name);
    return troublesOf(member ?? printer, wantsToPrint(printer) || (Boolean(member) && member.state !== "paused"));
  });
}
