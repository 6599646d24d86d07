// The chosen photos, and the jobs and previews that they make.
import { previewOf } from "./previews.js";

export const batch = {
  photos: [],
  chosen: null,
  options: {},  // What all share.
  perSheet: 1,
  sheet: 1,  // The one on show, when photos share sheets.
  crops: false,  // Whether the printer has any.
};

export const isPicture = (photo) => batch.crops && Boolean(photo.format?.startsWith("image/"));

/** Several documents' values are lists, with commas. */
function documentFields(photos) {
  const list = (value) => photos.map(value).join(",");
  const crops = batch.crops &&
    { "zoom": list(({ crop }) => crop.zoom), "crop-x": list(({ crop }) => crop.x), "crop-y": list(({ crop }) => crop.y) };
  return { upload: list((photo) => photo.upload), ...crops };
}

const previewFields = (photos, more) =>
  photos.every((photo) => photo.upload) && { ...batch.options, ...documentFields(photos), ...more, "show-cut": false };

/** A photo on a sheet of its own. */
export const aloneFields = (photo) => previewFields([photo], { ...(batch.crops && { "number-up": 1 }), page: photo.page });

/** All of a picture, to show what is cut off and to move under a finger. */
export const wholeFields = (photo) => isPicture(photo) && previewFields([{ ...photo, crop: { zoom: 100, x: 0, y: 0 } }],
  { "print-scaling": "fit", "orientation-requested": "none", "finishings": "none", "number-up": 1, "same-up": 1 });

/** Why it cannot print, if it cannot. */
export function flaw(photo) {
  const error = previewOf(aloneFields(photo))?.error;
  return photo.refusal ?? (["bad-document", "encrypted"].includes(error?.code) ? error : null);
}

export const printable = () => batch.photos.filter((photo) => !flaw(photo));
export const sharing = () => batch.perSheet > 1 && printable().length > 1;

/** Photos that share sheets are one job, in which each comes as often as it has copies. */
export function jobs() {
  if (sharing()) {
    const photos = printable().flatMap((photo) => Array(photo.copies).fill(photo));
    return [{ photos, copies: 1, layout: { "number-up": batch.perSheet, "same-up": 1 } }];
  }
  const layout = (photo) => batch.crops && (batch.perSheet > 1 && photo.pages === 1
    ? { "number-up": 1, "same-up": batch.perSheet } : { "number-up": batch.perSheet });
  return printable().map((photo) => ({ photos: [photo], copies: photo.copies, layout: layout(photo) }));
}

export const printFields = ({ photos, copies, layout }) => ({
  ...batch.options, ...documentFields(photos), ...layout, copies,
  "job-name": [...new Set(photos)].map((photo) => photo.file.name).join(", ").slice(0, 200),
});

export const sheetFields = ({ photos, layout }) =>
  previewFields(photos, { ...layout, page: sharing() ? batch.sheet : photos[0].page });

const pagesIn = (photos) => photos.reduce((sum, photo) => sum + photo.pages, 0);

const sheetsIn = (job) =>
  previewOf(sheetFields(job))?.pages ?? Math.ceil(pagesIn(job.photos) / (job.layout["number-up"] ?? 1));

export const sheetCount = () => jobs().reduce((sum, job) => sum + job.copies * sheetsIn(job), 0);

/** The first shared sheet that a photo is on. */
export function sheetOf(photo) {
  const [{ photos }] = jobs();
  return Math.floor(pagesIn(photos.slice(0, Math.max(0, photos.indexOf(photo)))) / batch.perSheet) + 1;
}
