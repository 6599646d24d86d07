import { onClick, onSubmit } from "../lib/actions.js";
import { get, post } from "../lib/api.js";
import { $, element, setText } from "../lib/dom.js";
import { changes, field, fieldsNamed } from "../lib/fields.js";
import { toast } from "../lib/messages.js";
import { base } from "../lib/page.js";
import { watchPrinter } from "../lib/printer-status.js";

// An option that is not named here goes under "More".
const sections = {
  "Paper": ["media-ready", "media", "media-type", "finishings", "form-length", "skip-perforation"],
  "Guests and privacy": ["guest-printing", "guest-approval", "guest-copies", "guest-sheets", "keep-minutes"],
  "Warnings": ["ribbon-sheets", "alert-url"],
  "Defaults for each print": ["copies", "print-quality", "print-scaling", "borderless",
    "orientation-requested", "print-color-mode", "same-up"],
  "Tone and colour": ["brightness", "contrast", "saturation", "color-profile"],
  "Alignment": ["offset-x", "offset-y", "overscan"],
};

const form = $("settings");
const grid = (fields) => element("div", { className: "fields" }, ...fields);

async function load() {
  const reply = await get(`${base}settings.json`);
  const named = Object.values(sections).flat();
  const device = { name: "device-uri", label: "Device address", kind: "text", value: reply["device-uri"] };
  const others = [...reply.options.filter(({ name }) => !named.includes(name)), device];
  $("sections").replaceChildren(
    ...Object.entries(sections)
      .map(([title, names]) => [title, fieldsNamed(reply.options, names)])
      .filter(([, fields]) => fields.length > 0)
      .map(([title, fields]) => element("section", { className: "card" }, element("h2", {}, title), grid(fields))),
    element("details", { className: "card", open: form.querySelector("details")?.open },
      element("summary", {}, "More"), grid(others.map(field).filter(Boolean))));
  $("facts").replaceChildren(...[{ label: "Driver", value: reply.driver }, ...reply.facts]
    .flatMap(({ label, value }) => [element("dt", {}, label), element("dd", {}, value)]));
  $("save-bar").hidden = true;
}

for (const event of ["input", "change"]) {
  form.addEventListener(event, () => ($("save-bar").hidden = Object.keys(changes(form)).length === 0));
}
onSubmit(form, async () => {
  await post(`${base}settings`, changes(form));
  await load();
  return "Saved.";
});

let accepting = true;
watchPrinter((printer) => {
  accepting = printer.accepting;
  setText($("accepting"), accepting ? "Stop taking jobs" : "Take jobs again");
  $("make-default").hidden = printer.default;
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
  if (!confirm(`Delete "${$("delete").dataset.name}", with its settings and jobs?`)) return;
  await post(`${base}delete`);
  location.assign("/");
});
load().catch((error) => toast(error.message, true));
