// The owner's controls for preprinted forms: saying what is loaded, and reprinting after a jam.
import { onClick, onSubmit } from "../../lib/actions.js";
import { post } from "../../lib/api.js";
import { element } from "../../lib/dom.js";
import { base } from "../../lib/page.js";
import { say } from "../../lib/words.js";

function rowButton(name, label, job, className = name) {
  const button = element("button", { type: "button", className }, label);
  Object.assign(button.dataset, { intent: `${name} ${job.id}`, slot: name });
  return button;
}

export function loadedButton(job) {
  const button = rowButton("loaded", say("forms.loaded"), job, "loaded primary");
  onClick(button, async () => {
    await post(`${base}settings`, { "media-ready": job["form-needed"] });
  });
  return button;
}

function askWhichForms(job) {
  const number = element("input", { id: "first-form", type: "number", min: 1, value: 1, required: true, inputMode: "numeric" });
  const extent = element("select", { id: "form-extent" },
    element("option", { value: "" }, say("forms.only")),
    element("option", { value: "-" }, say("forms.onwards")));
  const close = element("button", { type: "button" }, say("jobs.close"));
  const form = element("form", {},
    element("h2", { className: "one-line" }, job.name),
    element("label", {}, say("forms.number"), number),
    element("label", {}, say("forms.extent"), extent),
    element("div", { className: "buttons" }, element("button", { type: "submit", className: "primary" }, say("jobs.reprint")), close));
  const dialog = element("dialog", { id: "reprint-forms", ariaLabel: say("forms.choose"), onclose: () => dialog.remove() }, form);
  close.addEventListener("click", () => dialog.close());
  onSubmit(form, async () => {
    // The dialog would cover a refusal.
    dialog.close();
    await post(`${base}reprint`, { job: job.id, "page-ranges": `${number.valueAsNumber}${extent.value}` });
    return say("forms.reprinted");
  });
  document.body.append(dialog);
  dialog.showModal();
  number.select();
}

export function chooseFormsButton(job) {
  const button = rowButton("choose", say("forms.choose"), job);
  button.addEventListener("click", () => askWhichForms(job));
  return button;
}
