// Choose a file, see it as it will print, and print it.
import { $, base, get, onSubmit, post, setText, unreachable } from "./common.js";
import { changes, fieldsNamed } from "./fields.js";

const photoOptions = [
  ["media", "copies", "media-type", "finishings", "print-scaling"],
  ["borderless", "print-color-mode", "print-quality", "orientation-requested", "brightness", "page-ranges"],
];
const formOptions = [
  ["media", "copies", "print-quality"],
  ["media-type", "page-ranges", "print-scaling", "orientation-requested", "print-content-optimize", "cpi", "lpi"],
];

const form = $("print-form");
let printer;  // The latest status.
let offer;  // From options.json.
let draft;  // The chosen file, while there is one.

function showWork(text, fraction) {
  $("working").hidden = !text;
  $("light-table").hidden = !text && $("preview").hidden;
  setText($("working-text"), text);
  if (fraction === undefined) $("upload-progress").removeAttribute("value");
  else $("upload-progress").value = fraction;
}

function showProblem(error) {
  showWork("");
  setText($("problem"), error.message);
}

async function loadOffer() {
  offer = await get(`${base}options.json`);
  const [main, more] = offer.photo ? photoOptions : formOptions;
  $("main-options").replaceChildren(...fieldsNamed(offer.options, main));
  $("more-options").replaceChildren(...fieldsNamed(offer.options, more));
  $("file").accept = `image/jpeg,image/png,image/heic,.heic,application/pdf${offer.text ? ",text/*" : ""}`;
  setText($("choose"), offer.photo ? "Choose a photo" : "Choose a file");
  setText($("formats"), `JPEG, PNG, HEIC${offer.text ? ", PDF or text" : " or PDF"}. You see it before it prints.`);
  markUnloadedSizes();
}

function markUnloadedSizes() {
  for (const size of $("option-media")?.options ?? []) {
    size.dataset.label ??= size.text;
    const absent = printer?.["media-detected"] && !printer.media.some((each) => each.name === size.value);
    setText(size, size.dataset.label + (absent ? ", not loaded" : ""));
  }
}

// With the size that is shown, even if other paper has been loaded since.
const chosenOptions = () => ({ media: $("option-media")?.value, ...changes(form) });

// fetch() cannot tell how far an upload has come.
function upload(file, signal) {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.open("POST", `${base}upload?text=${offer.text && file.type === "text/plain"}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) =>
      showWork(`Uploading: ${Math.round((100 * loaded) / total)}%`, loaded / total);
    request.onloadend = () => request.status === 200
      ? resolve(request.response.upload)
      : reject(new Error(request.response?.error ?? unreachable));
    signal.onabort = () => request.abort();
    request.send(file);
  });
}

/** Ends the upload or preview that is under way, and returns the signal for the next. */
let underWay = new AbortController();
function startAfresh() {
  underWay.abort();
  underWay = new AbortController();
  setText($("problem"), "");
  return underWay.signal;
}

async function preview(page) {
  const signal = startAfresh();
  showWork("Making the preview…");
  try {
    const reply = await post(`${base}preview`, { ...chosenOptions(), upload: draft.upload, page }, signal);
    if (signal.aborted) return;
    draft.page = reply.page;
    if (reply.page === 1) draft.picture = reply.image;
    Object.assign($("preview"), { src: reply.image, hidden: false });
    setText($("caption"), reply["shows-cut"] ? "The darkened edge will be cut off."
      : reply.note || "Tap the page to enlarge it.");
    setText($("page-number"), `Page ${reply.page} of ${reply.pages}`);
    $("pager").hidden = reply.pages === 1;
    $("previous-page").disabled = reply.page === 1;
    $("next-page").disabled = reply.page === reply.pages;
    showWork("");
  } catch (error) {
    if (signal.aborted) return;
    $("preview").hidden = true;
    setText($("caption"), "");
    showProblem(error);
  }
}

function showDraft(file) {
  draft = file && { name: file.name, page: 1 };
  $("chooser").hidden = Boolean(file);
  $("draft").hidden = !file;
  $("preview").hidden = $("pager").hidden = true;
  $("light-table").classList.remove("enlarged");
  $("print").disabled = true;
  setText($("file-name"), file?.name ?? "");
  setText($("caption"), "");
  return startAfresh();
}

async function choose(file) {
  if (!file) return;
  const signal = showDraft(file);
  showWork("Uploading…");
  try {
    await loadOffer();
    if (signal.aborted) return;
    if (file.size > offer["largest-file"]) {
      throw new Error(`The file is larger than ${offer["largest-file"] >> 20} MiB, which is the limit.`);
    }
    draft.upload = await upload(file, signal);
  } catch (error) {
    if (!signal.aborted) showProblem(error);
    return;
  }
  $("print").disabled = false;
  await preview(1);
}

export function startPrintForm(onPrinted) {
  $("file").addEventListener("change", () => {
    choose($("file").files[0]);
    $("file").value = "";  // So that the same file can be chosen again.
  });
  form.addEventListener("dragover", (event) => event.preventDefault());
  form.addEventListener("drop", (event) => {
    event.preventDefault();
    choose(event.dataTransfer.files[0]);
  });
  form.addEventListener("change", ({ target }) => {
    if (draft?.upload && target.name && target.name !== "copies") preview(draft.page);
  });
  $("preview").onclick = () => $("light-table").classList.toggle("enlarged");
  $("previous-page").onclick = () => preview(draft.page - 1);
  $("next-page").onclick = () => preview(draft.page + 1);
  onSubmit(form, async () => {
    const sent = draft;
    const { job } = await post(`${base}print`, { ...chosenOptions(), upload: sent.upload, "job-name": sent.name });
    onPrinted(job, sent.picture);
    if (draft === sent) showDraft(null);
    scrollTo({ top: 0 });
    return "Sent to the printer.";
  });
  loadOffer().catch(() => {});  // It is tried again with a file, and the state line tells why.
  return {
    follow(status) {
      printer = status;
      markUnloadedSizes();
    },
  };
}
