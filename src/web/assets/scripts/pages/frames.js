// The frame and the caption of a printer, and the owner's own frames.
import { onClick, onSubmit } from "../lib/actions.js";
import { failure, get, post, retrying } from "../lib/api.js";
import { $, element, setText } from "../lib/dom.js";
import { changes, enter, fieldsNamed } from "../lib/fields.js";
import { showError } from "../lib/messages.js";
import { base } from "../lib/page.js";

const form = $("frame-form");
let frames = [];
let loads = 0;  // A sample's address has it, since an upload changes the picture behind a name.
let typingTimer;

const offers = () => [...$("frame-offers").querySelectorAll("input")];

function unsavedChanges() {
  const unsaved = changes(form);
  if ("frame" in unsaved || offers().some((box) => box.checked !== box.defaultChecked)) {
    unsaved["guest-frames"] = offers().filter((box) => box.checked && !box.disabled).map((box) => box.value).join(",");
  }
  return unsaved;
}

function adviceOn({ problem, shapes }) {
  const lacking = ["portrait", "landscape"].filter((shape) => shapes && !shapes.includes(shape));
  return problem ?? (lacking.length === 1
    ? `This frame has no ${lacking[0]} file, so ${lacking[0]} photos may lie sideways in it.` : "");
}

function showSamples() {
  const { frame, caption } = form.elements;
  for (const shape of ["portrait", "landscape"]) {
    const query = new URLSearchParams({ shape, frame: frame.value, caption: caption.value, loads });
    $(`${shape}-sample`).src = `${base}frame-sample.jpg?${query}`;
  }
}

function update() {
  const chosen = form.elements.frame.value;
  for (const box of offers()) box.closest("li").hidden = box.disabled = box.value === chosen;
  setText($("frame-note"), adviceOn(frames.find(({ name }) => name === chosen) ?? { problem: "This frame's file has gone." }));
  $("clock-note").hidden = !form.elements.caption.value.includes("{date");
  $("save-bar").hidden = Object.keys(unsavedChanges()).length === 0;
}

function ownFrame({ name, shapes }) {
  const remove = async () => {
    if (!confirm(`Delete the frame "${name}"?`)) return;
    await post(`${base}frame-delete`, { name });
    await load(unsavedChanges());
  };
  return element("li", { className: "beside" },
    element("p", {}, element("strong", {}, name), element("small", {}, shapes.join(", "))),
    onClick(element("button", { type: "button", className: "danger", ariaLabel: `Delete ${name}` }, "Delete"), remove));
}

/** `unsaved` is entered into the new fields. */
async function load(unsaved = {}) {
  const [offer, settings] = await retrying(() => Promise.all([get(`${base}frames.json`), get(`${base}settings.json`)]));
  frames = offer.frames;
  loads += 1;
  const choices = frames.map(({ name, label }) => ({ keyword: name, label }));
  const options = settings.options.map((option) => (option.name !== "frame" ? option
    : { name: "frame", label: option.label, kind: "keyword", value: offer.frame, choices }));
  $("frame-fields").replaceChildren(...fieldsNamed(options, ["frame", "caption"]));
  $("guest-fields").replaceChildren(...fieldsNamed(options, ["guest-captions", "frame-exempt"]));
  const others = offer["guest-frames"].slice(1);
  const ticked = unsaved["guest-frames"]?.split(",") ?? others;
  $("frame-offers").replaceChildren(...frames.map(({ name, label }) => element("li", {}, element("label", { className: "choice" },
    element("input", { type: "checkbox", value: name, defaultChecked: others.includes(name), checked: ticked.includes(name) }), label))));
  $("own-frames").replaceChildren(...frames.filter((frame) => !frame["built-in"]).map(ownFrame));
  $("templates").replaceChildren(...offer.templates.map(({ shape, width, height }) =>
    element("a", { className: "button", href: `${base}frame-template.png?shape=${shape}` }, `${shape}, ${width} × ${height}`)));
  setText($("clock-note"), offer["clock-note"]);
  for (const [name, value] of Object.entries(unsaved)) {
    const input = $(`option-${name}`);
    if (input && (name !== "frame" || frames.some((frame) => frame.name === value))) input.value = value;
  }
  update();
  showSamples();
}

async function sendFrame(name, file) {
  const response = await fetch(`${base}frame-upload?${new URLSearchParams({ name })}`, {
    method: "POST",
    headers: { "Content-Type": "application/octet-stream" },
    body: file,
    signal: AbortSignal.timeout(300000),
  }).catch(() => null);
  const reply = await response?.json().catch(() => null);
  if (reply?.name) return reply.name;
  const error = failure(reply, response?.status);
  throw Object.assign(error, { message: `${file.name}: ${error.message}`, input: $("frame-files") });
}

async function upload() {
  let name;
  try {
    for (const file of $("frame-files").files) name = await sendFrame($("frame-name").value.trim(), file);
  } finally {
    if (name) await load({ ...unsavedChanges(), frame: name });
  }
  $("frame-files").value = "";
  return $("save-bar").hidden ? "Uploaded." : "Uploaded. Save to put it on every print.";
}

form.addEventListener("input", ({ target }) => {
  update();
  if (!$("frame-fields").contains(target)) return;
  clearTimeout(typingTimer);
  typingTimer = setTimeout(showSamples, target.name === "caption" ? 500 : 0);
});
onSubmit(form, async () => {
  await post(`${base}settings`, unsavedChanges());
  await load();
  return "Saved.";
});
$("frame-files").addEventListener("change", () => {
  const [file] = $("frame-files").files;
  if (file && !$("frame-name").value) enter($("frame-name"), file.name.replace(/[-_. ]*(portrait|landscape|strip)?\.png$/i, ""));
});
onSubmit($("frame-upload"), upload);
addEventListener("beforeunload", (event) => {
  if (form.isConnected && !$("save-bar").hidden) event.preventDefault();
});
load().catch(showError);
