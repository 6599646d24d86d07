// The one model of the print form: the chosen files and how they are to print. Whoever changes it
// calls changed(), and the view, the uploads, the previews and the saved copy all follow.
import { randomId, stoppable } from "../../lib/api.js";

export const batch = {
  offer: null,  // From options.json.
  photos: [],
  chosen: null,  // The photo that is shown, and that the controls act on.
  options: {},  // The job options that all photos share.
  perSheet: 1,
  sheet: 1,  // The one on show, when photos share sheets.
  sending: null,  // From the tap on Print until the end: see sending.js.
  outcome: "",  // What became of the last Print, if some photos are still here.
};

export const offered = (name) => batch.offer.options.find((option) => option.name === name);
export const canCrop = () => Boolean(offered("zoom"));
export const usualCrop = () => Object.fromEntries([["zoom", "zoom"], ["x", "crop-x"], ["y", "crop-y"]]
  .map(([key, name]) => [key, Number(offered(name)?.value ?? 0)]));

/** Any file is a photo here, a PDF or a text too. */
export const newPhoto = ({ name, type }) => ({
  id: randomId(),
  name,
  type,

  crop: usualCrop(),
  copies: Number(offered("copies").value),  // How often it comes out, however many share a sheet.
  pageRanges: "",
  password: "",
  page: 1,  // The one on show.

  blob: null,  // Its bytes, once they have been read.
  sent: 0,  // The part of them that has been uploaded, from 0 to 1.
  retrying: false,
  upload: null,  // The server's ID for it.
  format: null,
  inspected: false,  // A preview has been tried, so `pageCount` and `flaw` are known.
  pageCount: 1,

  // Each of these is an Error.
  flaw: null,  // It cannot print, and is left out.
  failure: null,  // Its upload did not get through, but may later.
  refusal: null,  // The server did not take its job.
});

export const isPicture = (photo) => canCrop() && Boolean(photo.format?.startsWith("image/"));
export const printable = () => batch.photos.filter((photo) => !photo.flaw);
export const problemOf = (photo) => photo.flaw ?? photo.failure ?? photo.refusal;

const listeners = new Set();
let rounds = 0;  // That are still to be told. A listener may change the batch again.

export const onBatchChange = (listener) => listeners.add(listener);

export function changed() {
  if (++rounds > 1) return;
  try {
    for (; rounds > 0; rounds = rounds > 1 ? 1 : 0) listeners.forEach((listener) => listener());
  } finally {
    rounds = 0;
  }
}

/** Resolves once `condition` holds for the batch. */
export async function until(condition, signal) {
  let look;
  await stoppable(signal, (resolve) => {
    look = () => condition() && resolve();
    listeners.add(look);
    look();
  }).finally(() => listeners.delete(look));
}

export function choose(photo) {
  batch.chosen = photo ?? null;
  changed();
}

export function remove(photos) {
  const at = batch.photos.indexOf(batch.chosen);
  batch.photos = batch.photos.filter((photo) => !photos.includes(photo));
  choose(photos.includes(batch.chosen) ? batch.photos[Math.min(at, batch.photos.length - 1)] : batch.chosen);
}

/** For a change by the user, after which the last Print's refusals no longer apply. */
export function edit(target, values) {
  Object.assign(target, values);
  for (const photo of batch.photos) photo.refusal = null;
  batch.outcome = "";
  changed();
}
