// Form fields, made from the server's descriptions of options.
import { element } from "./dom.js";
import { setFieldError } from "./messages.js";
import { ownSize } from "./own-size.js";
import { label, say } from "./words.js";

/** Why a control's value cannot be used, or "". */
function problemWith(input) {
  if (!input.willValidate || input.validity.valid) return "";
  if (input.type !== "number" || input.validity.customError || !input.max) return input.validationMessage;
  return say(input.validity.rangeOverflow ? "field.most" : "field.range", { minimum: input.min, maximum: input.max });
}

/** Throws an Error for showError() about the first control whose value cannot be used. */
export function checkFields(form) {
  const input = [...form.elements].find((each) => problemWith(each) && !each.closest("[hidden]"));
  if (input) throw Object.assign(new Error(problemWith(input)), { input });
}

/** Changes a control as its user would. */
export function enter(input, value) {
  input.value = value;
  for (const event of ["input", "change"]) input.dispatchEvent(new Event(event, { bubbles: true }));
}

function stepper(input) {
  const step = (text, ariaLabel, change) => element("button", {
    type: "button",
    ariaLabel,
    onclick() {
      const wanted = Math.round(Number(input.value)) + change;
      enter(input, Math.max(input.min, Math.min(input.max, wanted)));
      if (change > 0 && wanted > input.max) setFieldError(input, say("field.most", { maximum: input.max }));
    },
  }, text);
  return element("div", { className: "stepper" }, step("−", say("field.fewer"), -1), input, step("+", say("field.more"), 1));
}

function control({ kind, value, choices, minimum, maximum, default: usual = value }) {
  if (kind === "text") return element("input", { type: "text", value });
  if (!choices) {
    const input = element("input", { type: "number", min: minimum, max: maximum, required: true, value });
    input.addEventListener("input", () => input.value && setFieldError(input, problemWith(input)));
    return input;
  }
  const unlisted = [...new Set([usual, value])].filter((each) => !choices.some(({ keyword }) => keyword === each));
  const all = [...unlisted.map((keyword) => ({ keyword, label: keyword || "Automatic" })), ...choices];
  return element("select", {},
    ...all.map((choice) => new Option(label(choice.label), choice.keyword, false, choice.keyword === value)));
}

/** Nothing for an option that leaves no choice. */
export function field(option) {
  if (option.choices?.length === 1) return null;
  const input = Object.assign(control(option), { name: option.name, id: `option-${option.name}` });
  const help = label(option.help ?? "") || (option.minimum < 0 && say("field.range", option));
  input.dataset.initial = option.value;
  return element("div", { className: `field ${option.name}` },
    element("label", { htmlFor: input.id }, label(option.label)),
    option.name === "copies" ? stepper(input) : input,
    option["own-size"] && ownSize(input, option["own-size"]),
    help && element("small", {}, help));
}

export const fieldsNamed = (options, names, make = field) =>
  names.flatMap((name) => options.filter((option) => option.name === name)).map((option) => make(option)).filter(Boolean);

/** The values that the user has changed. The server knows the others. */
export function changes(form) {
  return Object.fromEntries([...form.querySelectorAll("[data-initial]")]
    .filter((input) => input.value !== input.dataset.initial)
    .map((input) => [input.name, input.value]));
}
