// Shows the chosen photo's sheet, and a strip of all the photos.
import { $, element, setText } from "../../lib/dom.js";
import { say } from "../../lib/words.js";
import { aloneFields, firstSheetOf, jobOf, photosOnSheet, sharing, sheetFields } from "./batch-jobs.js";
import { batch, canCrop, changed, choose, isPicture, problemOf } from "./batch.js";
import { headGuide } from "./head-guide.js";
import { previewOf } from "./previews.js";

const fewestDpi = 150;

/** The latest preview, with the photos and crops that it shows. It stays until the next has come. */
let onShow;

/** For crop.js. */
export function scene() {
  const pictures = onShow?.pictures.filter(({ photo }) => isPicture(photo) && batch.photos.includes(photo));
  return pictures?.length > 0 && { sheet: onShow.preview.sheet, pictures, chosen: batch.chosen };
}

/** The controls act on the chosen photo, so the sheet on show is always one that it is on. */
export function followChosenPhoto() {
  if (sharing() && !photosOnSheet(batch.sheet).includes(batch.chosen)) batch.sheet = firstSheetOf(batch.chosen) ?? 1;
}

export function turnPage(step) {
  const page = onShow.preview.page + step;
  if (!sharing()) {
    batch.chosen.page = page;
    return changed();
  }
  const photos = photosOnSheet(page);
  batch.sheet = page;
  return choose(photos.includes(batch.chosen) ? batch.chosen : photos[0] ?? batch.chosen);
}

/** Of the chosen photo on its sheet, at the zoom that it has now. */
function dpiOnShow() {
  const shown = onShow?.pictures.find(({ photo }) => photo === batch.chosen);
  return shown ? Math.round((shown.dpi * shown.crop.zoom) / shown.photo.crop.zoom) : 0;
}

const isBlurred = (dpi) => dpi > 0 && dpi < fewestDpi;

/** Says in `text` and `bar` how far the photos' uploads are. False if none is under way. */
export function showUploads(photos, text, bar) {
  const coming = photos.filter((photo) => !photo.upload && !photo.flaw && !photo.failure);
  bar.removeAttribute("value");
  if (coming.length === 0) return false;
  bar.value = photos.reduce((sum, photo) => sum + (coming.includes(photo) ? photo.sent : 1), 0) / photos.length;
  setText(text, batch.photos.some((photo) => photo.retrying)
    ? say("form.retrying") : say("form.uploading", { percent: Math.round(100 * bar.value) }));
  return true;
}

function showPager(preview) {
  $("pager").hidden = !(preview?.pages > 1);
  if (!preview) return;
  setText($("page-number"), say(batch.perSheet > 1 ? "form.sheet" : "form.page", preview));
  $("previous-page").disabled = preview.page === 1;
  $("next-page").disabled = preview.page === preview.pages;
}

function showProblem(problem, photo) {
  const locked = problem?.code === "encrypted";
  setText($("problem"), locked ? say(photo.password ? "form.wrong-password" : "refusal.encrypted") : problem?.message ?? "");
  $("unlock").hidden = !locked;
  $("retry").hidden = !problem || [photo.flaw, photo.refusal].includes(problem) ||
    ["bad-document", "bad-option", "too-large"].includes(problem.code);
}

export function showSheet() {
  const photo = batch.chosen;
  const job = jobOf(photo);
  const preview = job && previewOf(sheetFields(job));
  const problem = problemOf(photo) ?? job?.photos.find((each) => each.failure)?.failure ?? preview?.error;
  if (preview?.image) {
    const pictures = preview.pictures.map((shown) =>
      ({ ...shown, photo: job.photos[shown.document - 1], crop: job.photos[shown.document - 1].crop }));
    onShow = { preview, pictures, photos: sharing() ? photosOnSheet(preview.page) : [photo] };
    if ($("preview").src !== preview.image) $("preview").src = preview.image;
  } else if (!job || preview?.error || photo.failure || !onShow?.photos.includes(photo)) {
    onShow = null;
  }
  $("preview").hidden = !onShow;
  $("light-table").hidden = !onShow && Boolean(problem);
  $("light-table").setAttribute("aria-busy", Boolean(job) && !preview);
  $("light-table").classList.toggle("cropping", Boolean(scene()));
  $("working").hidden = !job || Boolean(preview);
  $("working").classList.toggle("slight", Boolean(onShow));
  if (!showUploads(job?.photos ?? [], $("working-text"), $("upload-progress"))) setText($("working-text"), say("form.previewing"));
  showPager(onShow?.preview);
  showProblem(problem, photo);
  setText($("file-name"), photo.name);
  // These two are there before the preview, so that the Print button does not move under a finger.
  const croppable = photo.format ? isPicture(photo) : canCrop() && photo.type !== "application/pdf";
  const hint = !croppable ? "form.enlarge-hint" : headGuide() ? "form.head-hint" : "form.crop-hint";
  setText($("caption"), $("light-table").hidden ? "" : say(hint));
  $("zooming").hidden = $("light-table").hidden || !croppable;
  setText($("note"), onShow?.preview.note ?? "");
  setText($("blurred"), isBlurred(dpiOnShow()) ? say(photo.crop.zoom > 100 ? "form.zoomed-too-far" : "form.too-small") : "");
  $("zoom").value = photo.crop.zoom;
}

export function clearSheet() {
  onShow = null;
  $("light-table").classList.remove("enlarged");
}

const tiles = new WeakMap();

function tileFor(photo) {
  if (!tiles.has(photo)) {
    tiles.set(photo, element("li", {}, element("button", { type: "button", ariaLabel: photo.name, onclick: () => choose(photo) },
      element("img", { alt: "", hidden: true }), element("span", { className: "badge" }))));
  }
  const [button] = tiles.get(photo).children;
  const [image, badge] = button.children;
  if (photo.picture && image.src !== photo.picture.src) Object.assign(image, { src: photo.picture.src, hidden: false });
  const blurred = !sharing() && isBlurred(previewOf(aloneFields(photo))?.pictures?.[0]?.dpi);
  const bad = Boolean(problemOf(photo));
  button.className = photo.failure ? "failed" : bad ? "bad" : blurred ? "blurred" : image.hidden ? "coming" : "";
  button.setAttribute("aria-current", photo === batch.chosen);
  setText(badge, [(bad || blurred) && "!", !bad && photo.copies > 1 && `${photo.copies}×`].filter(Boolean).join(" "));
  return tiles.get(photo);
}

export function showStrip() {
  const wanted = batch.photos.map(tileFor);
  for (const old of $("strip").querySelectorAll("li:not(.add)")) if (!wanted.includes(old)) old.remove();
  for (const tile of wanted) if (!tile.isConnected) $("add-more").before(tile);
}
