// Previews, asked for one at a time, since the server makes them so. Each is known by its fields.
import { post, retrying } from "../../lib/api.js";
import { base } from "../../lib/page.js";
import { aloneFields, jobOf, sharing, sheetFields, wholeFields } from "./batch-jobs.js";
import { batch, changed } from "./batch.js";
import { uploadAgain } from "./uploads.js";

const known = new Map();
let underWay;

const keyOf = (fields) => JSON.stringify(fields);

/** The reply with its decoded `picture`, or an `error`, or nothing yet. */
export const previewOf = (fields) => fields && known.get(keyOf(fields));

export const forgetFailedPreviews = () => known.forEach(({ error }, key) => error && known.delete(key));

async function fetchPreview(fields, signal) {
  // The server gives up after a minute.
  const reply = await retrying(() => post(`${base}preview`, fields, { seconds: 70, signal }), signal);
  const picture = new Image();
  await new Promise((done) => Object.assign(picture, { onload: done, onerror: done, src: reply.image }));
  return { ...reply, picture };
}

/** Gets the first of `wanted` that is missing. Forgets what is not wanted. */
function want(wanted) {
  const keys = wanted.filter(Boolean).map(keyOf);
  for (const key of known.keys()) if (!keys.includes(key)) known.delete(key);
  if (keys.includes(underWay?.key)) return;
  underWay?.abort();
  const key = keys.find((each) => !known.has(each));
  underWay = key && Object.assign(new AbortController(), { key }) || null;
  if (!key) return;
  const { signal } = underWay;
  fetchPreview(JSON.parse(key), signal).catch((error) => ({ error })).then((preview) => {
    if (signal.aborted) return;
    known.set(key, preview);
    underWay = null;
    changed();
  });
}

/** The sheet on show comes first, unless Print is waiting for the photos to be inspected. */
export function askForPreviews() {
  const job = jobOf(batch.chosen);
  const shown = job && (!sharing() || job.photos.every((photo) => photo.inspected)) && sheetFields(job);
  const awaited = batch.sending ? batch.photos.filter((photo) => !photo.inspected) : [];
  want([...awaited.map(aloneFields), shown, job && wholeFields(batch.chosen), ...batch.photos.map(aloneFields)]);
}

function replaceLostUpload(photo) {
  const now = Date.now();
  // Printing uses an upload up. And files that do not fit together must not push each other out for ever.
  if (batch.sending?.photos.includes(photo) || now - photo.replacedAt < 60000) return;
  photo.replacedAt = now;
  uploadAgain(photo);
}

/** Notes in each photo what the previews have found out about it. */
export function learnFromPreviews() {
  const job = jobOf(batch.chosen);
  if (job && previewOf(sheetFields(job))?.error?.code === "upload-gone") job.photos.forEach(replaceLostUpload);
  for (const photo of batch.photos) {
    if (previewOf(aloneFields(photo))?.error?.code === "upload-gone") replaceLostUpload(photo);
    const alone = previewOf(aloneFields(photo));
    const whole = previewOf(wholeFields(photo));
    if (whole?.pictures?.length > 0) photo.whole = whole;
    if (!alone) continue;
    photo.inspected = true;
    if (alone.image) Object.assign(photo, { flaw: null, pageCount: alone.pages, picture: alone.picture });
    else if (["bad-document", "encrypted"].includes(alone.error.code)) photo.flaw = alone.error;
  }
}
