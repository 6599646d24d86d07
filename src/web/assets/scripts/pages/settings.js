import { onClick, onSubmit } from "../lib/actions.js";
import { get, post, retrying } from "../lib/api.js";
import { $, element, focusOn, setText } from "../lib/dom.js";
import { changes, checkFields, enter, field, fieldsNamed } from "../lib/fields.js";
import { showError } from "../lib/messages.js";
import { base } from "../lib/page.js";
import { stopPolling } from "../lib/poll.js";
import { memberChoice, poolUri } from "../lib/pool-members.js";
import { watchPrinter } from "../lib/printer-status.js";
import { showAlignment, startAlignment } from "./settings/alignment.js";

// An option that is not named here goes under "More".
const sections = {
  "Paper": ["media-ready", "media", "media-type", "finishings", "form-length", "skip-perforation"],
  "Guests and privacy": ["guest-printing", "guest-approval", "guest-copies", "guest-sheets", "event-sheets",
    "guest-exempt", "keep-minutes", "album", "album-size"],
  "Warnings": ["ribbon-sheets", "alert-url"],
  "Defaults for each print": ["copies", "print-quality", "print-scaling", "borderless",
    "orientation-requested", "print-color-mode", "same-up"],
  "Tone and colour": ["brightness", "contrast", "saturation", "color-profile"],
  "Alignment": ["offset-x", "offset-y", "overscan", "size-correction"],
};

// The Frame page has these.
const elsewhere = ["frame", "caption", "guest-frames", "guest-captions", "frame-exempt"];

const form = $("settings");
const grid = (fields) => element("div", { className: "fields" }, ...fields);

const card = (title, content) => element("section", { className: "card" }, element("h2", {}, title), content);
const restored = new Set();  // The settings that are to follow their defaults again.

/** A field with a button that puts the default back, for as long as it has a value of its own. */
function settingField(option) {
  const made = field(option);
  if (!made || !("default" in option)) return made;
  const input = made.querySelector("[name]");
  const button = element("button", { type: "button", className: "restore", ariaLabel: `${option.label}: use the default` }, "Default");
  const showButton = () => (button.hidden = restored.has(option.name) || (!option.set && input.value === option.default));
  button.onclick = () => {
    enter(input, option.default);
    if (option.set) restored.add(option.name);
    showButton();
    showSaveBar();
    focusOn(input);
  };
  input.addEventListener("input", () => {
    restored.delete(option.name);
    showButton();
  });
  showButton();
  made.append(button);
  return made;
}

function unsavedChanges() {
  const unsaved = { ...changes(form), ...Object.fromEntries([...restored].map((name) => [name, ""])) };
  const boxes = [...form.querySelectorAll("#pool-members input")];
  if (boxes.some((box) => box.checked !== box.defaultChecked)) unsaved["device-uri"] = poolUri($("pool-members"));
  return unsaved;
}

function showSaveBar() {
  $("save-bar").hidden = Object.keys(unsavedChanges()).length === 0;
}

async function load() {
  const reply = await retrying(() => get(`${base}settings.json`));
  const { pool } = reply;
  // A pool has no ribbon: each of its printers has its own.
  const options = reply.options.filter(({ name, set }) => !pool || set || name !== "ribbon-sheets");
  const named = [...Object.values(sections).flat(), ...elsewhere];
  const others = options.filter(({ name }) => !named.includes(name));
  if (!pool) others.push({ name: "device-uri", label: "Device address", kind: "text", value: reply["device-uri"] });
  const focused = document.activeElement.id;
  restored.clear();
  $("sections").replaceChildren(
    ...pool ? [card("Printers in this pool", element("fieldset", { id: "pool-members" }, ...pool.map(memberChoice)))] : [],
    ...Object.entries(sections)
      .map(([title, names]) => [title, fieldsNamed(options, names, settingField)])
      .filter(([, fields]) => fields.length > 0)
      .map(([title, fields]) => card(title, grid(fields))),
    element("details", { className: "card", open: form.querySelector("details")?.open },
      element("summary", {}, "More"), grid(others.map(settingField).filter(Boolean))));
  $("facts").replaceChildren(...[{ label: "Driver", value: reply.driver }, ...reply.facts]
    .flatMap(({ label, value }) => [element("dt", {}, label), element("dd", {}, value)]));
  // Offsets belong to one printer's mechanism.
  $("readings").hidden = Boolean(pool);
  showAlignment(reply.photo);
  showSaveBar();
  if (focused && document.activeElement === document.body) focusOn($(focused));
}

async function save() {
  checkFields(form);
  if ($("pool-members") && !$("pool-members").querySelector(":checked")) {
    throw Object.assign(new Error("Choose at least one printer."), { input: $("pool-members").querySelector("input") });
  }
  await post(`${base}settings`, unsavedChanges()).catch((error) => {
    throw Object.assign(error, { input: error.option && form.elements[error.option] });
  });
  await load();
  return "Saved.";
}

for (const event of ["input", "change"]) form.addEventListener(event, showSaveBar);
onSubmit(form, save);
startAlignment(save);
addEventListener("beforeunload", (event) => {
  if (form.isConnected && !$("save-bar").hidden) event.preventDefault();
});

let accepting = true;
let inAlbum = 0;
watchPrinter((printer) => {
  accepting = printer.accepting;
  inAlbum = printer["album-prints"];
  setText($("accepting"), accepting ? "Stop taking jobs" : "Take jobs again");
  $("make-default").hidden = printer.default;
  $("is-default").hidden = !printer.default;
});
onClick($("accepting"), () => post(base + (accepting ? "disable" : "enable")));
for (const [route, done] of [
  ["test-page", "The test page is on its way."],
  ["alignment-page", "The alignment page is on its way."],
  ["make-default", "This is now the default printer."],
]) {
  onClick($(route), () => post(base + route).then(() => done));
}
onClick($("delete"), async () => {
  if (!confirm(`Delete "${$("delete").dataset.name}", with its settings and jobs${inAlbum > 0 ? `, and its album (${inAlbum})` : ""}?`)) return;
  await post(`${base}delete`);
  stopPolling();
  $("save-bar").hidden = true;
  location.assign("/");
});
load().catch(showError);
