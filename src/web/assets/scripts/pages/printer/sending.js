// From the tap on Print until each photo is a job, or has a reason why not.
import { guardTaps } from "../../lib/actions.js";
import { coded, post, randomId, retrying } from "../../lib/api.js";
import { $, element, setText } from "../../lib/dom.js";
import { base } from "../../lib/page.js";
import { say } from "../../lib/words.js";
import { jobOf, printFields, sharing, sheetFields, sheetsIn } from "./batch-jobs.js";
import { batch, changed, choose, edit, printable, problemOf, remove, until } from "./batch.js";
import { rememberPicture } from "./job-pictures.js";
import { previewOf } from "./previews.js";
import { discard, retryUploads, uploadAgain } from "./uploads.js";

const requestIds = new Map();

/** The same for the same job of the same photos. If a reply is lost, the server then prints it only once. */
function requestIdOf(job) {
  const key = JSON.stringify({ ...printFields(job), upload: job.photos.map(({ id }) => id) });
  if (!requestIds.has(key)) requestIds.set(key, randomId());
  return requestIds.get(key);
}

/** Waits until each photo has been uploaded and inspected. False if one of them cannot print. */
async function becomeReady(photos) {
  const isReady = (photo) => photo.upload && photo.inspected;
  const isStuck = (photo) => photo.flaw || photo.failure;
  await until(() => photos.every((photo) => isReady(photo) || isStuck(photo)), batch.sending.signal);
  return !photos.some(isStuck);
}

/** Makes one job of all the photos, or none. Returns those that the guest has sent before, if `ifNew` stops it. */
async function sendJob(photos, ifNew, mayUploadAgain = true) {
  const { sending } = batch;
  if (!await becomeReady(photos)) return [];
  const job = jobOf(photos[0]);
  const fields = { ...printFields(job), "if-new": ifNew, "request-id": requestIdOf(job) };
  const picture = previewOf(sheetFields(job))?.picture ?? photos[0].picture;
  sending.photos = photos;
  changed();
  try {
    const reply = await retrying(() => post(`${base}print`, fields, { seconds: 60, signal: sending.signal }), sending.signal);
    rememberPicture(reply.job, picture);
    sending.sheets += sheetsIn(job);
    remove(photos);
  } catch (error) {
    if (error.code === "repeat") return photos.filter(({ upload }) => error.reply.uploads.split(",").includes(upload));
    if (error.code === "stopped") throw error;
    if (error.code === "upload-gone" && mayUploadAgain) {
      photos.forEach(uploadAgain);
      changed();
      return await sendJob(photos, ifNew, false);
    }
    for (const photo of photos) photo.refusal = error;
    if (error.code === "unreachable") throw error;
  } finally {
    sending.photos = [];
  }
  return [];
}

function askToRepeat(photos) {
  choose(photos[0]);
  setText($("repeat-question"), say("form.repeat", { count: photos.length }));
  $("repeat-pictures").replaceChildren(...photos.map(({ picture, name }) =>
    (picture ? element("img", { src: picture.src, alt: name }) : element("p", {}, name))));
  for (const button of $("repeat").querySelectorAll("button")) button.onclick = () => $("repeat").close(button.value);
  $("repeat").returnValue = "";
  $("repeat").showModal();
  guardTaps();
  return new Promise((answer) => ($("repeat").onclose = () => {
    guardTaps();
    answer($("repeat").returnValue === "again");
  }));
}

async function sendSeparately(photos) {
  const repeats = [];
  for (const photo of photos) repeats.push(...await sendJob([photo], true));
  if (repeats.length === 0) return;
  if (await askToRepeat(repeats)) {
    for (const photo of repeats) await sendJob([photo], false);
  } else {
    repeats.forEach(discard);
    remove(repeats);
  }
}

/** The sheets print as the guest meant them, or not at all. */
async function sendTogether(photos) {
  const repeats = await sendJob(photos, true);
  if (repeats.length > 0 && await askToRepeat(repeats)) await sendJob(photos, false);
  if (photos.some((photo) => photo.flaw || photo.failure)) throw coded("incomplete", say("form.sheet-incomplete"));
}

/** Returns how many sheets went. Throws an Error that tells of those too, unless all went that could. */
export async function sendBatch() {
  const controller = new AbortController();
  const sending = { signal: controller.signal, stop: () => controller.abort(), photos: [], sheets: 0 };
  const photos = printable();
  retryUploads();
  edit(batch, { sending });
  const ending = await (sharing() ? sendTogether : sendSeparately)(photos).catch((error) => error);
  batch.sending = null;

  const troubled = photos.filter((photo) => batch.photos.includes(photo) && problemOf(photo));
  const unsent = troubled.find((photo) => !photo.flaw);
  const error = ending ?? (unsent && problemOf(unsent)) ?? (sending.sheets === 0 ? troubled[0]?.flaw : null);
  const went = sending.sheets > 0 && batch.photos.length > 0 ? say("form.sent-some", { count: sending.sheets }) : "";
  batch.outcome = [went, ending?.code === "incomplete" && ending.message].filter(Boolean).join(" ");
  choose(unsent ?? troubled[0] ?? batch.chosen);
  if (error) throw coded(error.code, [went, error.message].filter(Boolean).join(" "), { option: error.option });
  return sending.sheets;
}
