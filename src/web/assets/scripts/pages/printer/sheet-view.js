// Shows the batch: the chosen photo's sheet, and a strip of all the photos.
import { $, element, setText } from "../../lib/dom.js";
import { say } from "../../lib/words.js";
import { aloneFields, batch, flaw, isPicture, jobs, sharing, sheetFields } from "./batch.js";
import { previewOf } from "./previews.js";

const fewestDpi = 150;

/** The latest preview, with the photos and crops that it was made of. It stays until the next has come. */
let onShow;

export const jobOnShow = () => jobs().find(({ photos }) => photos.includes(batch.chosen));

/** For crop.js. */
export function scene() {
  const pictures = onShow?.pictures.filter(({ photo }) => isPicture(photo));
  return pictures?.length > 0 && { sheet: onShow.preview.sheet, pictures, chosen: batch.chosen };
}

export const pageOnShow = () => onShow.preview.page;

/** Of the chosen photo on its sheet, at the zoom that it has now. */
function dpiOnShow() {
  const shown = onShow?.pictures.find(({ photo }) => photo === batch.chosen);
  return shown ? Math.round((shown.dpi * shown.crop.zoom) / shown.photo.crop.zoom) : 0;
}

const isBlurred = (dpi) => dpi > 0 && dpi < fewestDpi;

function showWork(photo, waiting) {
  const uploading = !photo.upload && !photo.refusal;
  $("working").hidden = !uploading && !waiting;
  $("working").classList.toggle("slight", Boolean(onShow));
  setText($("working-text"), uploading ? say("form.uploading", { percent: Math.round(100 * photo.sent) }) : say("form.previewing"));
  if (uploading) $("upload-progress").value = photo.sent;
  else $("upload-progress").removeAttribute("value");
}

function showPager(preview) {
  $("pager").hidden = !(preview?.pages > 1);
  if (!preview) return;
  setText($("page-number"), say(batch.perSheet > 1 ? "form.sheet" : "form.page", preview));
  $("previous-page").disabled = preview.page === 1;
  $("next-page").disabled = preview.page === preview.pages;
}

export function showSheet() {
  const photo = batch.chosen;
  const job = jobOnShow();
  const preview = job && previewOf(sheetFields(job));
  const problem = photo.complaint ?? flaw(photo) ?? preview?.error;
  if (preview?.image) {
    const pictures = preview.pictures.map((shown) =>
      ({ ...shown, photo: job.photos[shown.document - 1], crop: job.photos[shown.document - 1].crop }));
    onShow = { preview, pictures, photos: job.photos };
    if ($("preview").src !== preview.image) $("preview").src = preview.image;
  } else if (!job || preview?.error || !onShow?.photos.includes(photo)) {
    onShow = null;
  }
  $("preview").hidden = !onShow;
  $("light-table").hidden = !onShow && Boolean(problem);
  $("light-table").setAttribute("aria-busy", Boolean(job) && !preview);
  $("light-table").classList.toggle("cropping", Boolean(scene()));
  showWork(photo, job && !preview);
  showPager(onShow?.preview);
  setText($("file-name"), photo.file.name);
  setText($("problem"), problem?.message ?? "");
  $("retry").hidden = !problem || Boolean(photo.complaint) ||
    ["bad-document", "encrypted", "unsupported-format", "empty", "too-large", "bad-option"].includes(problem.code);
  // These two are there before the preview, so that the Print button does not move under a finger.
  const croppable = photo.format ? isPicture(photo) : batch.crops && photo.file.type !== "application/pdf";
  setText($("caption"), $("light-table").hidden ? "" : say(croppable ? "form.crop-hint" : "form.enlarge-hint"));
  $("zooming").hidden = $("light-table").hidden || !croppable;
  setText($("note"), onShow?.preview.note ?? "");
  setText($("blurred"), isBlurred(dpiOnShow()) ? say(photo.crop.zoom > 100 ? "form.zoomed-too-far" : "form.too-small") : "");
  $("zoom").value = photo.crop.zoom;
}

export function clearSheet() {
  onShow = null;
  $("light-table").classList.remove("enlarged");
}

function tileFor(photo, choose) {
  photo.tile ??= element("li", {}, element("button", { type: "button", onclick: () => choose(photo) },
    element("img", { alt: "", hidden: true }), element("span", { className: "badge" })));
  const [button] = photo.tile.children;
  const [image, badge] = button.children;
  const alone = previewOf(aloneFields(photo));
  if (alone?.image && image.src !== alone.image) Object.assign(image, { src: alone.image, hidden: false });
  const blurred = !sharing() && isBlurred(alone?.pictures?.[0]?.dpi);
  const bad = Boolean(flaw(photo) ?? photo.complaint);
  button.className = bad ? "bad" : blurred ? "blurred" : image.hidden ? "coming" : "";
  button.ariaLabel = photo.file.name;
  button.setAttribute("aria-current", photo === batch.chosen);
  setText(badge, [(bad || blurred) && "!", !bad && photo.copies > 1 && `${photo.copies}×`].filter(Boolean).join(" "));
  return photo.tile;
}

export function showStrip(choose) {
  const tiles = [...batch.photos.map((photo) => tileFor(photo, choose)), $("add-more")];
  for (const old of [...$("strip").children]) if (!tiles.includes(old)) old.remove();
  for (const tile of tiles) if (!tile.isConnected) $("add-more").before(tile);
}
