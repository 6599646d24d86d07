// Choose files, see them as they will print, and print them.
import { get, post } from "../../lib/api.js";
import { $, setText } from "../../lib/dom.js";
import { changes, fieldsNamed } from "../../lib/fields.js";
import { toast } from "../../lib/messages.js";
import { base, owner } from "../../lib/page.js";
import { refresh } from "../../lib/poll.js";
import { say } from "../../lib/words.js";
import {
  aloneFields, batch, flaw, jobs, printable, printFields, sharing, sheetCount, sheetFields, sheetOf, wholeFields,
} from "./batch.js";
import { sameCrop, startCropping } from "./crop.js";
import { forgetFailures, previewOf, wantPreviews } from "./previews.js";
import { clearSheet, jobOnShow, pageOnShow, scene, showSheet, showStrip } from "./sheet-view.js";
import { discard, upload } from "./uploads.js";

const form = $("print-form");
let printer;  // The latest status.
let offer;  // From options.json.
let sending = false;
let cropping;
let restTimer;  // Runs while the crop may be about to move again.
const sleepers = [];

const offered = (name) => offer.options.find((option) => option.name === name);
const usualCrop = () => Object.fromEntries([["zoom", "zoom"], ["x", "crop-x"], ["y", "crop-y"]]
  .map(([key, name]) => [key, Number(offered(name)?.value ?? 0)]));

async function loadOffer() {
  offer = await get(`${base}options.json`);
  batch.crops = Boolean(offered("zoom"));
  batch.perSheet = Number(offered("number-up")?.value ?? 1);
  for (const place of ["own", "main", "more"]) {
    $(`${place}-options`).replaceChildren(...fieldsNamed(offer.options, offer.form[place]));
  }
  $("per-sheet").hidden = !offered("number-up");
  form.elements["per-sheet"].value = batch.perSheet;
  $("file").accept = "image/jpeg,image/png,image/heic,.heic,image/webp,.webp,image/avif,.avif,application/pdf" +
    (offer.text ? ",text/*" : "");
  setText($("choose"), say(offer.photo ? "form.choose-photos" : "form.choose-files"));
  setText($("formats"), say(offer.text ? "form.formats-with-text" : "form.formats"));
  markUnloadedSizes();
  readOptions();
}

function markUnloadedSizes() {
  for (const size of $("option-media")?.options ?? []) {
    size.dataset.label ??= size.text;
    const absent = printer?.["media-detected"] && !printer.media.some((each) => each.name === size.value);
    setText(size, absent ? say("form.not-loaded", { size: size.dataset.label }) : size.dataset.label);
  }
}

function readOptions() {
  // With the size that is shown, even if other paper has been loaded since.
  batch.options = { media: $("option-media")?.value, ...changes($("shared-options")) };
}

/** Takes what the previews have found out. */
function learn(photo) {
  const alone = previewOf(aloneFields(photo));
  const whole = previewOf(wholeFields(photo));
  if (alone) photo.tried = true;
  if (alone?.pages) photo.pages = alone.pages;
  if (whole?.pictures?.length > 0) photo.whole = whole;
  if (alone?.error?.code === "upload-gone") sendAgain(photo);
}

/** The server keeps a file for a while only, but the page has it still. */
function sendAgain(photo) {
  const now = Date.now();
  // Printing takes it away too. And files that do not fit together must not push each other out for ever.
  if (sending || now - photo.resent < 60000) return;
  photo.resent = now;
  upload(photo, update);
}

function showButton() {
  const sheets = sheetCount();
  $("print").disabled = sending || sheets === 0;
  setText($("print"), sending ? say("form.sending") : sheets > 1 ? say("form.print-sheets", { count: sheets }) : say("form.print"));
  const left = batch.photos.length - printable().length;
  setText($("left-out"), left > 0 && sheets > 0 ? say("form.left-out", { count: left }) : "");
}

function askForPreviews() {
  const job = jobOnShow();
  const shown = job && (!sharing() || job.photos.every((photo) => photo.tried)) && sheetFields(job);
  if (previewOf(shown)?.error?.code === "upload-gone") job.photos.forEach(sendAgain);
  wantPreviews([shown, job && wholeFields(batch.chosen), ...batch.photos.map(aloneFields)], update);
}

/** Brings the page, and the previews that are asked for, into line with the batch. */
function update() {
  const { photos, chosen } = batch;
  $("chooser").hidden = photos.length > 0;
  $("draft").hidden = photos.length === 0;
  $("choices").inert = sending;
  photos.forEach(learn);
  if (chosen) {
    showSheet();
    showStrip(choose);
    showButton();
    $("amounts").hidden = Boolean(flaw(chosen));
    $("reset-crop").disabled = sameCrop(chosen.crop, usualCrop());
  } else {
    clearSheet();
  }
  cropping.draw();
  if (!cropping.inHand() && !restTimer) askForPreviews();
  sleepers.splice(0).forEach((wake) => wake());
}

async function until(condition) {
  while (!condition()) await new Promise((wake) => sleepers.push(wake));
}

function choose(photo, keepSheet = false) {
  batch.chosen = photo ?? null;
  if (photo && $("option-copies")) $("option-copies").value = photo.copies;
  if (photo && sharing() && !keepSheet) batch.sheet = sheetOf(photo);
  update();
}

function newPhoto(file) {
  const photo = {
    file, isText: offer.text && file.type === "text/plain",
    crop: usualCrop(), copies: Number(offered("copies").value), page: 1, pages: 1,
  };
  if (file.size <= offer["largest-file"]) {
    upload(photo, update);
  } else {
    const message = say("form.too-large", { limit: offer["largest-file"] >> 20 });
    photo.refusal = Object.assign(new Error(message), { code: "too-large" });
  }
  return photo;
}

async function add(files) {
  if (files.length === 0 || sending) return;
  const first = batch.photos.length === 0;
  if (first) await loadOffer();
  const room = offer["most-files"] - batch.photos.length;
  if (files.length > room) toast(say("form.too-many", { count: offer["most-files"] }), true);
  const added = files.slice(0, room).map(newPhoto);
  batch.photos.push(...added);
  choose(added[0] ?? batch.chosen);
  if (first && form.getBoundingClientRect().bottom > innerHeight) form.parentElement.scrollIntoView();
}

function remove(gone) {
  const at = batch.photos.indexOf(batch.chosen);
  batch.photos = batch.photos.filter((photo) => !gone.includes(photo));
  choose(gone.includes(batch.chosen) ? batch.photos[Math.min(at, batch.photos.length - 1)] : batch.chosen);
}

/** Taps that were meant for the Print button must not land on what has taken its place. */
function ignoreTapsBriefly() {
  document.body.classList.add("settling");
  setTimeout(() => document.body.classList.remove("settling"), 800);
}

function askToRepeat(count) {
  setText($("repeat-question"), say("form.repeat", { count }));
  $("repeat").returnValue = "";
  $("repeat").showModal();
  ignoreTapsBriefly();
  return new Promise((answer) => ($("repeat").onclose = () => answer($("repeat").returnValue === "again")));
}

/** Returns the job's ID, or the Error. */
async function send(job, again) {
  const print = () => post(`${base}print`, { ...printFields(job), "if-new": !again });
  const recover = async (error) => {
    if (error.code !== "upload-gone") throw error;
    await Promise.all([...new Set(job.photos)].map((photo) => upload(photo, update)));
    const refused = job.photos.find((photo) => photo.refusal);
    if (refused) throw refused.refusal;
    return print();
  };
  return print().catch(recover).then((reply) => reply.job, (error) => error);
}

async function printAll(onPrinted) {
  for (const photo of batch.photos) photo.complaint = null;
  await until(() => batch.photos.every((photo) => photo.upload || photo.refusal));
  // On a shared sheet one bad file would spoil the job, so each must have been tried.
  await until(() => batch.perSheet === 1 || printable().every((photo) => previewOf(aloneFields(photo))));
  const printed = [];
  const repeats = [];
  const tryJob = async (job, again) => {
    const picture = (previewOf(sheetFields(job)) ?? previewOf(aloneFields(job.photos[0])))?.image;
    const outcome = await send(job, again);
    if (outcome.code === "repeat") return repeats.push(job);
    if (outcome instanceof Error) return job.photos.forEach((photo) => (photo.complaint = outcome));
    printed.push(...job.photos);
    onPrinted(outcome, picture);
    return undefined;
  };
  for (const job of jobs()) await tryJob(job, false);
  const declined = [];
  if (repeats.length > 0) {
    const again = await askToRepeat(repeats.length);
    // A shared sheet may also hold photos that are new, so it stays for the guest to sort out.
    if (!again && !sharing()) declined.push(...repeats.flatMap((job) => job.photos));
    if (again) for (const job of repeats) await tryJob(job, true);
  }
  declined.forEach(discard);
  return { printed, done: [...printed, ...declined] };
}

async function submit(onPrinted) {
  if (sending) return;
  sending = true;
  update();
  const { printed, done } = await printAll(onPrinted).finally(() => (sending = false));
  remove(done);
  const refused = batch.photos.find((photo) => photo.complaint);
  if (refused) choose(refused);
  ignoreTapsBriefly();
  if (batch.photos.length === 0) scrollTo({ top: 0 });
  if (refused) toast(refused.complaint.message, true);
  else if (printed.length > 0) toast(say(!owner && printer?.["guest-approval"] ? "form.sent-for-approval" : "form.sent"));
}

function turnPage(step) {
  if (sharing()) batch.sheet = pageOnShow() + step;
  else batch.chosen.page = pageOnShow() + step;
  update();
}

function onChange({ target }) {
  if (target.name === "copies") {
    if (target.checkValidity()) batch.chosen.copies = Number(target.value);
  } else if (target.name === "per-sheet") {
    batch.perSheet = Number(target.value);
  } else if (target.name) {
    readOptions();
  } else {
    return;
  }
  for (const photo of batch.photos) photo.complaint = null;
  choose(batch.chosen);
}

/** The real preview is asked for once the crop has rested. */
function awaitRest() {
  clearTimeout(restTimer);
  restTimer = setTimeout(() => {
    restTimer = null;
    update();
  }, 250);
}

export function startPrintForm(onPrinted) {
  const addFiles = (files) => add([...files]).catch((error) => toast(error.message, true));
  cropping = startCropping({
    scene,
    choose: (photo) => choose(photo, true),
    moved() {
      awaitRest();
      update();
    },
    settled: awaitRest,
  });
  $("file").addEventListener("change", () => {
    addFiles($("file").files);
    $("file").value = "";  // So that the same file can be chosen again.
  });
  form.addEventListener("dragover", (event) => event.preventDefault());
  form.addEventListener("drop", (event) => {
    event.preventDefault();
    addFiles(event.dataTransfer.files);
  });
  form.addEventListener("change", onChange);
  $("preview").onload = cropping.draw;
  $("preview").onclick = () => $("light-table").classList.toggle("enlarged");
  $("previous-page").onclick = () => turnPage(-1);
  $("next-page").onclick = () => turnPage(1);
  $("reset-crop").onclick = () => {
    batch.chosen.crop = usualCrop();
    update();
  };
  $("remove").onclick = () => {
    discard(batch.chosen);
    remove([batch.chosen]);
  };
  $("retry").onclick = () => {
    forgetFailures();
    if (batch.chosen.refusal) upload(batch.chosen, update);
    update();
  };
  for (const button of $("repeat").querySelectorAll("button")) button.onclick = () => $("repeat").close(button.value);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit(onPrinted).then(refresh);
  });
  loadOffer().catch(() => {});  // It is tried again with a file, and the state line tells why.
  return {
    follow(status) {
      printer = status;
      markUnloadedSizes();
    },
  };
}
