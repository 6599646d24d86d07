// The queue and the finished jobs.
import { onClick } from "../../lib/actions.js";
import { post } from "../../lib/api.js";
import { $, element, setText, showList } from "../../lib/dom.js";
import { warnIfUnstored } from "../../lib/messages.js";
import { base, owner } from "../../lib/page.js";
import { describeJob, outlook } from "../../lib/state.js";
import { original } from "../../lib/state-box.js";
import { clockTime, say } from "../../lib/words.js";

const mostSheetsShown = 12;

// Thumbnails are the owner's alone, but a guest's page still has the previews that it was shown.
const previews = new Map();
const thumbnails = new Map();

export const rememberPicture = (job, picture) => previews.set(job, picture);

/** A job that is to be approved shows its sheets, and larger. */
function pictures(job) {
  if (!job.thumbnail) return [!owner && previews.get(job.id)].filter(Boolean);
  const first = `${base}thumbnail.jpg?job=${job.id}`;
  if (job["waits-for"] !== "approval") return [first];
  return Array.from({ length: Math.min(job.pages, mostSheetsShown) }, (_, at) => `${first}&page=${at + 1}`);
}

function thumbnail(job, src) {
  const key = `${job.id} ${job.thumbnail ? src : ""}`;
  if (!thumbnails.has(key)) {
    const onerror = ({ target }) => {
      target.hidden = true;
      thumbnails.delete(key);
    };
    thumbnails.set(key, element("img", { loading: "lazy", alt: "", src, onerror }));
  }
  return thumbnails.get(key);
}

function button(name, job, route = name, done = warnIfUnstored) {
  const className = name === "approve" ? "approve primary" : name;
  return onClick(element("button", { type: "button", className }, say(`jobs.${name}`)),
    () => post(base + route, { job: job.id }).then(done));
}

function row(job, ...buttons) {
  const sender = owner && (job.user === "web" ? job.address : job.user);
  const judged = owner && job["waits-for"] === "approval";
  return element("li", { className: [job.state, job.mine && "mine", judged && "judged"].filter(Boolean).join(" ") },
    element("div", { className: "thumbnail" }, ...pictures(job).map((src) => thumbnail(job, src))),
    element("div", { className: "about" },
      element("strong", { className: "one-line" }, job.name ?? say("jobs.someone-else")),
      element("span", { className: "message" }, job.text),
      original(job.original),
      judged && job.sheets > 1 && element("span", { className: "outlook" }, say("jobs.sheet-count", { count: job.sheets })),
      job.outlook && element("span", { className: "outlook" }, job.outlook),
      job.state === "printing" && job.sheets > 0 &&
        element("progress", { max: job.sheets, value: job["sheets-done"] + 0.5, ariaLabel: say("jobs.sheets") }),
      element("small", { className: "one-line" },
        [say("jobs.number", job), clockTime(job.created), sender].filter(Boolean).join(" · "))),
    element("div", { className: "buttons" }, ...buttons));
}

function ownersButton(job) {
  if (job["waits-for"] === "approval") return button("approve", job, "release");
  if (job.state === "held") return button("release", job);
  return (job.state === "pending" || (job.state === "printing" && job.stuck)) && button("hold", job);
}

const waitingRow = (job) => row(job,
  owner && ownersButton(job), (owner || job.mine) && job.state !== "stopping" && button("cancel", job));

const finishedRow = (job) => row(job, job.kept && button("reprint", job, "reprint", () => say("jobs.reprinted")));

export function showJobs(printer) {
  // Without the seconds, a row is redrawn only when its words change.
  const worded = (job) => ({
    ...job, ...describeJob(job, printer), outlook: (owner || job.mine) && outlook(job), "seconds-left": null,
    stuck: printer.state === "blocked",
  });
  const listed = [...printer.jobs, ...printer["later-jobs"]];
  const unlisted = printer["waiting-jobs"] - listed.length;
  showList($("jobs"), listed.map(worded), waitingRow);
  setText($("queue-note"),
    listed.length === 0 ? say("jobs.none") : unlisted > 0 ? say("jobs.more", { count: unlisted }) : "");
  $("cancel-all").hidden = listed.length < 2;
  showList($("finished-jobs"), printer["finished-jobs"].map(worded), finishedRow);
  $("finished").hidden = printer["finished-jobs"].length === 0;
}

onClick($("cancel-all"), () => confirm(say("jobs.cancel-all-question")) && post(`${base}cancel-all`).then(warnIfUnstored));
