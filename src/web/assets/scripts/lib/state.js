// A printer's and a job's state in words. The server's own sentences are English, and more exact
// than a reason can be, so beside a translation they stay in sight as its `original`.
import { owner } from "./page.js";
import { duration, english, knows, label, say } from "./words.js";

const sentences = (...parts) => parts.filter(Boolean).join(" ");
const facts = (...parts) => parts.filter(Boolean).join(" · ");
const unbroken = (size) => label(size).replace(/(\d) x (\S+) /g, "$1\u00a0×\u00a0$2\u00a0");

/** What the printer asks for. Nothing unless each of its reasons can be translated. */
function remedy(printer) {
  if (printer["disk-problem"]) return say("disk.failing");
  const exact = `fault.${printer["detail-key"]}`;
  if (knows(exact)) return say(exact);
  const keys = printer.reasons.map((reason) => `reason.${reason}`);
  return keys.every(knows) ? sentences(...keys.map((key) => say(key))) : "";
}

export function describePrinter(printer) {
  if (english) return { text: printer.message, original: "" };
  const translated = remedy(printer);
  // A pool's members are listed, each in its own words.
  const original = sentences((!printer.members || printer.state === "blocked") && printer.detail, printer.notice);
  if (printer.state === "blocked") {
    return { text: sentences(translated || say("state.blocked"), printer.printing && say("state.resumes")), original };
  }
  const state = printer.state === "paused" && printer.printing ? "pausing" : printer.state;
  return { text: sentences(say(`state.${state}`), translated, !printer.accepting && say("state.closed")), original };
}

export function describeJob(job, printer) {
  const wait = job["waits-for"];
  // The sentence for a job in line would repeat its outlook.
  const exact = wait ? wait !== "turn" : job.state === "aborted";
  if ((english && exact) || (wait && !knows(`wait.${wait}`))) return { text: job.message, original: "" };
  if (wait) {
    const key = wait === "turn" && printer.state === "paused" ? "wait.paused" : `wait.${wait}`;
    return { text: say(key, { size: unbroken(job["size-needed"] ?? "") }), original: job.note };
  }
  if (job.state !== "printing") return { text: say(`job.${job.state}`), original: job.note };
  if (printer.state === "blocked") return describePrinter(printer);
  const sheet = Math.min(job["sheets-done"] + 1, job.sheets);
  return { text: job.sheets === 0 ? say("job.preparing") : say("job.printing", { sheet, sheets: job.sheets }), original: job.note };
}

/** The place in line, the time to go, and in a pool the printer to go to. */
export const outlook = (job) => facts(
  job.state === "pending" && job.place && say("job.place", { place: job.place }),
  job["seconds-left"] && say("job.time-left", { time: duration(job["seconds-left"]) }),
  job.printers.length > 0 && say("job.printers", { names: job.printers.join(", ") }));

export function printsLeft(printer) {
  if (printer["prints-left"] !== null) return say("supplies.left", { count: printer["prints-left"] });
  return printer["prints-left-estimated"] === null ? "" : say("supplies.estimated", { count: printer["prints-left-estimated"] });
}

export const supplies = (printer) => facts(
  printer.media.length > 0 && say("supplies.paper", { sizes: printer.media.map((medium) => unbroken(medium.label)).join(", ") }),
  printsLeft(printer),
  printer["waiting-jobs"] > 0 && say("supplies.jobs", { count: printer["waiting-jobs"] }));

export const describeModel = (printer) => facts(
  printer.model, printer.members && say("model.pool", { count: printer.members.length }),
  printer.simulated && say("model.simulated"), owner && printer.default && say("model.default"), printer.location);

/** The class that colours a state. A warning shows as a pause does. */
export const tone = (printer) =>
  printer.state !== "blocked" && printer.reasons.includes("marker-supply-low") ? "paused" : printer.state;
