// Choose files, see them as they will print, and print them: joins the controls to the batch.
import { onClick, onSubmit } from "../../lib/actions.js";
import { get, sleep } from "../../lib/api.js";
import { $, setText } from "../../lib/dom.js";
import { showError, toast } from "../../lib/messages.js";
import { base, owner } from "../../lib/page.js";
import { watchPrinter } from "../../lib/printer-status.js";
import { say } from "../../lib/words.js";
import { sheetCount } from "./batch-jobs.js";
import { batch, changed, choose, edit, newPhoto, offered, onBatchChange, printable, remove, usualCrop } from "./batch.js";
import { sameCrop, startCropping } from "./crop.js";
import { askForPreviews, forgetFailedPreviews, learnFromPreviews } from "./previews.js";
import { buildFields, checkPages, markUnloadedSizes, readField, showOwnFields } from "./print-options.js";
import { restoreBatch, saveBatch } from "./saved-batch.js";
import { sendBatch } from "./sending.js";
import { clearSheet, followChosenPhoto, scene, showSheet, showStrip, showUploads, turnPage } from "./sheet-view.js";
import { continueUploads, discard, readFile, retryUploads } from "./uploads.js";

const form = $("print-form");
let printer;  // The latest status.
let started;  // Resolves once there is an offer, and the saved batch is back.
let cropping;
let restTimer;  // Runs while the crop may be about to move again.

function showOffer() {
  const { photo, text } = batch.offer;
  // Chrome on Android opens its photo picker only for an input that takes nothing but pictures.
  $("file").accept = photo ? "image/*" : `image/*,application/pdf${text ? ",text/*" : ""}`;
  $("choose-document").hidden = $("add-document").hidden = !photo;
  setText($("choose"), say(photo ? "form.choose-photos" : "form.choose-files"));
  setText($("formats"), say(text ? "form.formats-with-text" : "form.formats"));
  buildFields();
  if (printer) markUnloadedSizes(printer);
}

const useDefaults = () => Object.assign(batch, { options: {}, perSheet: Number(offered("number-up")?.value ?? 1) });

async function start() {
  // Meanwhile the printer's state tells why the server does not answer.
  while (!(batch.offer = await get(`${base}options.json`).catch(() => null))) await sleep(2);
  useDefaults();
  await restoreBatch();
  showOffer();
  onBatchChange(update);
  changed();
}

function showAllowance(sheets) {
  const count = printer?.["sheets-allowed"] ?? null;
  const text = count === null ? "" : count === 0 ? say("form.none-allowed") : say("form.allowed", { count });
  for (const line of form.querySelectorAll(".allowance")) {
    setText(line, text);
    line.classList.toggle("warning", sheets > count || count === 0);
  }
}

function showFoot(sheets) {
  const { sending, photos } = batch;
  $("print").disabled = sheets === 0;
  setText($("print"), sending ? say("form.sending") : sheets > 1 ? say("form.print-sheets", { count: sheets }) : say("form.print"));
  $("sending").hidden = !sending;
  if (sending && !showUploads(printable(), $("sending-text"), $("sending-progress"))) {
    setText($("sending-text"), say(sending.photos.length > 0 ? "form.sending" : "form.checking"));
  }
  const left = photos.length - printable().length;
  setText($("left-out"), left > 0 && sheets > 0 ? say("form.left-out", { count: left }) : "");
  setText($("outcome"), batch.outcome);
}

/** Brings the page, the uploads, the previews and the saved copy into line with the batch. */
function update() {
  const { photos, chosen } = batch;
  learnFromPreviews();
  followChosenPhoto();
  $("chooser").hidden = photos.length > 0;
  $("draft").hidden = photos.length === 0;
  $("choices").inert = Boolean(batch.sending);
  if (chosen) {
    showOwnFields();
    showSheet();
    showStrip();
    showFoot(sheetCount());
    $("reset-crop").disabled = sameCrop(chosen.crop, usualCrop());
  } else {
    clearSheet();
  }
  showAllowance(sheetCount());
  cropping.draw();
  continueUploads();
  if (!cropping.inHand() && !restTimer) askForPreviews();
  saveBatch();
}

async function add(files) {
  await started;
  if (files.length === 0 || batch.sending) return;
  if (batch.photos.length === 0) {
    // The paper or the owner's settings may have changed, but the files must not wait long for that.
    batch.offer = await get(`${base}options.json`, { seconds: 2 }).catch(() => batch.offer);
  }
  const first = batch.photos.length === 0;
  if (first) {
    useDefaults();
    showOffer();
  }
  const room = batch.offer["most-files"] - batch.photos.length;
  if (files.length > room) toast(say("form.too-many", { count: batch.offer["most-files"] }), true);
  const added = files.slice(0, room).map(newPhoto);
  added.forEach((photo, at) => readFile(photo, files[at]));
  edit(batch, { photos: [...batch.photos, ...added], chosen: added[0] ?? batch.chosen });
  if (first && form.getBoundingClientRect().bottom > innerHeight) form.parentElement.scrollIntoView();
}

async function print() {
  checkPages();
  const sheets = await sendBatch();
  if (batch.photos.length === 0) scrollTo({ top: 0 });
  return sheets > 0 && say(!owner && printer?.["guest-approval"] ? "form.sent-for-approval" : "form.sent");
}

function tryAgain() {
  forgetFailedPreviews();
  retryUploads();
  changed();
}

function unlock() {
  const password = $("document-password").value;
  if (password) edit(batch.chosen, { password, flaw: null, inspected: false });
}

/** Enter in a field takes its value. Only the Print button prints. */
function onEnter(event) {
  if (event.key !== "Enter" || !event.target.matches("input:not([type=file]), select")) return;
  event.preventDefault();
  if (event.target === $("document-password")) $("open-document").click();
  else readField(event);
}

/** The real preview is asked for once the crop has rested. */
function awaitRest() {
  clearTimeout(restTimer);
  restTimer = setTimeout(() => {
    restTimer = null;
    changed();
  }, 250);
}

function acceptFiles() {
  const addFiles = (files) => add([...files]).catch(showError);
  for (const input of form.querySelectorAll("[type=file]")) {
    input.addEventListener("change", () => {
      addFiles(input.files);
      input.value = "";  // So that the same file can be chosen again.
    });
  }
  form.addEventListener("dragover", (event) => event.preventDefault());
  form.addEventListener("drop", (event) => {
    event.preventDefault();
    addFiles(event.dataTransfer.files);
  });
}

/** What has failed is tried again when the server is back, or the screen is on again. */
function followPrinter() {
  let cutOff = false;
  document.addEventListener("visibilitychange", () => (cutOff = true));
  watchPrinter((status) => {
    printer = status;
    if (!batch.offer) return;
    markUnloadedSizes(printer);
    showAllowance(sheetCount());
    if (cutOff) tryAgain();
    cutOff = false;
  }, () => (cutOff = true));
}

export function startPrintForm() {
  cropping = startCropping({
    scene,
    choose,
    moved() {
      awaitRest();
      changed();
    },
    settled: awaitRest,
  });
  acceptFiles();
  form.addEventListener("change", readField);
  form.addEventListener("keydown", onEnter);
  $("preview").onload = cropping.draw;
  $("preview").onclick = () => $("light-table").classList.toggle("enlarged");
  $("previous-page").onclick = () => turnPage(-1);
  $("next-page").onclick = () => turnPage(1);
  onClick($("reset-crop"), () => edit(batch.chosen, { crop: usualCrop() }));
  onClick($("remove"), () => {
    discard(batch.chosen);
    remove([batch.chosen]);
  });
  onClick($("retry"), tryAgain);
  onClick($("open-document"), unlock);
  onClick($("stop"), () => batch.sending?.stop());
  onSubmit(form, print);
  started = start();
  followPrinter();
}
