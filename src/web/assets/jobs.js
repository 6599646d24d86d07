// The queue and the finished jobs.
import { $, base, element, onClick, owner, post, setText, showList } from "./common.js";

// Thumbnails are the owner's alone, but a guest's page still has the previews that it was shown.
const previews = new Map();
const thumbnails = new Map();

export const rememberPicture = (job, picture) => previews.set(job, picture);

function thumbnail(job) {
  const src = job.thumbnail ? `${base}thumbnail.jpg?job=${job.id}` : !owner && previews.get(job.id);
  if (!src) return null;
  if (!thumbnails.has(job.id)) {
    const onerror = (event) => (event.target.hidden = true);
    thumbnails.set(job.id, element("img", { loading: "lazy", alt: "", src, onerror }));
  }
  return thumbnails.get(job.id);
}

function button(label, route, job, done) {
  return onClick(element("button", { type: "button", className: route }, label), async () => {
    await post(base + route, { job: job.id });
    return done;
  });
}

function row(job, ...buttons) {
  const time = new Date(job.created * 1000).toLocaleTimeString([], { timeStyle: "short" });
  const sender = owner && (job.user === "web" ? job.address : job.user);
  return element("li", { className: job.state },
    element("div", { className: "thumbnail" }, thumbnail(job)),
    element("div", { className: "about" },
      element("strong", { className: "one-line" }, job.name ?? "Someone else's print"),
      element("span", { className: "message" }, job.message),
      job.state === "printing" && job.sheets > 0 &&
        element("progress", { max: job.sheets, value: job["sheets-done"] + 0.5, ariaLabel: "Sheets" }),
      element("small", { className: "one-line" }, [`Job ${job.id}`, time, sender].filter(Boolean).join(" · "))),
    element("div", { className: "buttons" }, ...buttons));
}

const waitingRow = (job) => row(job,
  owner && job.state === "held" && button("Release", "release", job),
  (owner || job.mine) && job.state !== "stopping" && button("Cancel", "cancel", job));

const finishedRow = (job) => row(job, job.kept && button("Reprint", "reprint", job, "One more is on its way."));

export function showJobs(printer) {
  const unlisted = printer["waiting-jobs"] - printer.jobs.length;
  showList($("jobs"), printer.jobs, waitingRow);
  setText($("queue-note"),
    printer.jobs.length === 0 ? "Nothing is waiting." : unlisted > 0 ? `And ${unlisted} more.` : "");
  $("cancel-all").hidden = printer.jobs.length < 2;
  showList($("finished-jobs"), printer["finished-jobs"], finishedRow);
  $("finished").hidden = printer["finished-jobs"].length === 0;
}

onClick($("cancel-all"), () => confirm("Cancel every job in the queue?") && post(`${base}cancel-all`));
