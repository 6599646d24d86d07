// The pictures beside the jobs. The owner gets them from the server, which shows guests none. A
// guest's browser keeps a small copy of each preview that it has printed.
import { $, element, setText } from "../../lib/dom.js";
import { base, owner } from "../../lib/page.js";
import { storedValue } from "../../lib/storage.js";
import { say } from "../../lib/words.js";

const mostRemembered = 40;
const rememberedMilliseconds = 12 * 3600 * 1000;
const remembered = storedValue("localStorage", `pictures ${base}`);
let ownPictures = (remembered.read() ?? []).filter(({ time }) => Date.now() - time < rememberedMilliseconds);

export function rememberPicture(job, picture) {
  if (owner || !picture?.naturalWidth) return;
  const scale = 160 / Math.max(picture.naturalWidth, picture.naturalHeight);
  const canvas = element("canvas", { width: Math.ceil(picture.naturalWidth * scale), height: Math.ceil(picture.naturalHeight * scale) });
  canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height);
  ownPictures = [{ job, src: canvas.toDataURL("image/jpeg"), time: Date.now() }, ...ownPictures].slice(0, mostRemembered);
  remembered.write(ownPictures);
}

export const ownPicture = (job) => job.mine && ownPictures.find((picture) => picture.job === job.id)?.src;

const images = new Map();

/** The same element for a redrawn row, so that the picture is not fetched again. */
function image(job, src) {
  const key = `${job.id} ${src}`;
  if (!images.has(key)) {
    const onerror = ({ target }) => {
      // A sheet that is to be approved stays, by its number.
      target.hidden = !target.alt;
      images.delete(key);
    };
    images.set(key, element("img", { loading: "lazy", alt: "", src, onerror }));
  }
  return images.get(key);
}

const thumbnailUrl = (job) => `${base}thumbnail.jpg?job=${job.id}`;

function enlarge(job, page) {
  const values = { page, pages: job.pages };
  // A new element, so that the last sheet does not stand for this one while it loads.
  $("viewer-picture").replaceChildren(element("img", { src: `${thumbnailUrl(job)}&page=${page}&large=true`, alt: say("form.sheet", values) }));
  setText($("viewer-page"), say("form.sheet", values));
  Object.assign($("viewer-previous"), { disabled: page === 1, onclick: () => enlarge(job, page - 1) });
  Object.assign($("viewer-next"), { disabled: page === job.pages, onclick: () => enlarge(job, page + 1) });
  $("viewer-close").onclick = () => $("viewer").close();
  if (!$("viewer").open) $("viewer").showModal();
}

const sheetsShown = new Map();

/** The first dozen sheets, each of which can be enlarged, and a button for more. */
function showSheets(job, box) {
  const count = Math.min(job.pages, sheetsShown.get(job.id) ?? 12);
  const sheet = (page) => Object.assign(image(job, `${thumbnailUrl(job)}&page=${page}`), {
    role: "button",
    tabIndex: 0,
    alt: say("form.sheet", { page, pages: job.pages }),
    onclick: () => enlarge(job, page),
    onkeydown(event) {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      enlarge(job, page);
    },
  });
  const onclick = () => {
    sheetsShown.set(job.id, count + 48);
    showSheets(job, box);
    box.children[count].focus();
  };
  box.replaceChildren(...Array.from({ length: count }, (_, at) => sheet(at + 1)));
  if (count < job.pages) {
    box.append(element("button", { type: "button", className: "more", onclick }, say("jobs.more-sheets", { count: job.pages - count })));
  }
}

/** A job that is to be approved shows its sheets. */
export function picturesOf(job) {
  const box = element("div", { className: "thumbnail" });
  if (job.thumbnail && job["waits-for"] === "approval") showSheets(job, box);
  else if (job.thumbnail || job.ownPicture) box.append(image(job, job.thumbnail ? thumbnailUrl(job) : job.ownPicture));
  return box;
}
