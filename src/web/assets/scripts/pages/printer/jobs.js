// The queue and the finished jobs.
import { onClick } from "../../lib/actions.js";
import { post } from "../../lib/api.js";
import { $, element, setText, showList } from "../../lib/dom.js";
import { warnIfUnstored } from "../../lib/messages.js";
import { base, owner } from "../../lib/page.js";
import { original } from "../../lib/state-box.js";
import { describeJob, outlook } from "../../lib/state.js";
import { clockTime, say } from "../../lib/words.js";
import { chooseFormsButton, loadedButton } from "./forms.js";
import { ownPicture, picturesOf } from "./job-pictures.js";

function button(name, job, route = name, done = warnIfUnstored) {
  const made = element("button", { type: "button", className: name === "approve" ? "approve primary" : name }, say(`jobs.${name}`));
  // Approve, Hold and Release take each other's place.
  Object.assign(made.dataset, { intent: `${route} ${job.id}`, slot: route === "release" ? "hold" : route });
  return onClick(made, () => post(base + route, { job: job.id }).then(done));
}

function row(job, ...buttons) {
  const sender = owner && (job.user === "web" ? job.address : job.user);
  const judged = owner && job["waits-for"] === "approval";
  return element("li", { className: [job.state, job.mine && "mine", judged && "judged"].filter(Boolean).join(" ") },
    picturesOf(job),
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
  owner && job["form-needed"] && loadedButton(job),
  owner && ownersButton(job), (owner || job.mine) && job.state !== "stopping" && button("cancel", job));

const finishedRow = (job) => row(job,
  job.kept && job["has-forms"] && job.pages > 1 && chooseFormsButton(job),
  job.kept && button("reprint", job, "reprint", () => say("jobs.reprinted")));

export function showJobs(printer) {
  // Without the seconds, a row is redrawn only when its words change.
  const worded = (job) => ({
    ...job, ...describeJob(job, printer), outlook: (owner || job.mine) && outlook(job), "seconds-left": null,
    ...job["form-needed"] && { text: say("forms.wait", { size: job["size-needed"] }) },
    stuck: printer.state === "blocked", ownPicture: ownPicture(job),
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

export function startJobs() {
  onClick($("cancel-all"), () => confirm(say("jobs.cancel-all-question")) && post(`${base}cancel-all`).then(warnIfUnstored));
}
