// The jobs and sheets that the batch makes, and the fields with which to preview or print them.
import { batch, canCrop, isPicture, printable } from "./batch.js";
import { countPages, joinRanges, parseRanges } from "./page-ranges.js";

/** While its Pages field holds a mistake, all of a photo's pages are shown. */
function rangesOf({ pageRanges, pageCount }) {
  const ranges = parseRanges(pageRanges, pageCount);
  return ranges?.length > 0 ? ranges : [[1, pageCount]];
}

const pagesOf = (photo) => countPages(rangesOf(photo));

export const sharing = () => batch.perSheet > 1 && printable().length > 1;

/** A lone picture is repeated to fill its sheets, and takes as many of them as its copies need. */
function jobOfOne(photo) {
  const { perSheet } = batch;
  const job = { photos: [photo], copies: photo.copies };
  if (perSheet === 1) return { ...job, layout: canCrop() ? { "number-up": 1 } : {} };
  if (pagesOf(photo) > 1) return { ...job, layout: { "number-up": perSheet, "same-up": 1 } };
  return { ...job, copies: Math.ceil(photo.copies / perSheet), layout: { "number-up": 1, "same-up": perSheet } };
}

/** Photos that share sheets are one job, in which each comes as often as it has copies. */
export function jobs() {
  if (!sharing()) return printable().map(jobOfOne);
  const photos = printable().flatMap((photo) => Array(photo.copies).fill(photo));
  return [{ photos, copies: 1, layout: { "number-up": batch.perSheet, "same-up": 1 } }];
}

export const jobOf = (photo) => jobs().find(({ photos }) => photos.includes(photo));

export function sheetsIn({ photos, copies, layout }) {
  return copies * Math.ceil(photos.reduce((sum, photo) => sum + pagesOf(photo), 0) / (layout["number-up"] ?? 1));
}

export const sheetCount = () => jobs().reduce((sum, job) => sum + sheetsIn(job), 0);

/** Each of the shared job's documents, with the first and last sheet that it is on. */
function sharedPlaces() {
  const sheetWith = (page) => Math.ceil(page / batch.perSheet);
  let pages = 0;
  return jobs()[0].photos.map((photo) => ({ photo, first: sheetWith(pages + 1), last: sheetWith(pages += pagesOf(photo)) }));
}

export const firstSheetOf = (wanted) => sharedPlaces().find(({ photo }) => photo === wanted)?.first;
export const photosOnSheet = (sheet) =>
  sharedPlaces().filter(({ first, last }) => first <= sheet && sheet <= last).map(({ photo }) => photo);

/** Several documents' values are lists, with commas. */
function documentFields(photos) {
  const list = (value) => photos.map(value).join(",");
  const fields = { upload: list((photo) => photo.upload) };
  if (canCrop()) {
    Object.assign(fields,
      { "zoom": list(({ crop }) => crop.zoom), "crop-x": list(({ crop }) => crop.x), "crop-y": list(({ crop }) => crop.y) });
  }
  if (photos.some((photo) => pagesOf(photo) < photo.pageCount)) {
    fields["page-ranges"] = joinRanges(photos.map((photo) => ({ ranges: rangesOf(photo), pageCount: photo.pageCount })));
  }
  photos.forEach(({ password }, at) => password && (fields[`document-password-${at + 1}`] = password));
  return fields;
}

/** Cut by characters, since half of an emoji is not valid in JSON. */
const jobName = (photos) => [...[...new Set(photos)].map(({ name }) => name).join(", ")].slice(0, 200).join("");

export const printFields = ({ photos, copies, layout }) =>
  ({ ...batch.options, ...documentFields(photos), ...layout, copies, "job-name": jobName(photos) });

const previewFields = (photos, more) =>
  photos.every((photo) => photo.upload) && { ...batch.options, ...documentFields(photos), ...more, "show-cut": false };

/** A photo on a sheet of its own, whichever of its pages are selected. It tells how many there are. */
export const aloneFields = (photo) => previewFields([{ ...photo, pageRanges: "" }],
  { ...(canCrop() && { "number-up": 1 }), page: pagesOf(photo) < photo.pageCount ? 1 : photo.page });

/** All of a picture, to show what is cut off and to move under a finger. */
export const wholeFields = (photo) => isPicture(photo) && previewFields([{ ...photo, crop: { zoom: 100, x: 0, y: 0 } }],
  { "print-scaling": "fit", "orientation-requested": "none", "finishings": "none", "number-up": 1, "same-up": 1, "bare": true });

/** The job's sheet that is on show. */
export const sheetFields = ({ photos, layout }) =>
  previewFields(photos, { ...layout, page: sharing() ? batch.sheet : photos[0].page });
