// Form fields, made from the server's descriptions of options.
import { element } from "./dom.js";
import { label, say } from "./words.js";

function stepper(input) {
  const step = (text, ariaLabel, change) => element("button", {
    type: "button",
    ariaLabel,
    onclick() {
      change();
      input.dispatchEvent(new Event("change", { bubbles: true }));
    },
  }, text);
  return element("div", { className: "stepper" },
    step("−", say("field.fewer"), () => input.stepDown()), input,
    step("+", say("field.more"), () => input.stepUp()));
}

function control({ kind, value, choices, minimum, maximum }) {
  if (kind === "text") return element("input", { type: "text", value });
  if (!choices) {
    return element("input", { type: "number", min: minimum, max: maximum, required: true, value });
  }
  const listed = choices.some((choice) => choice.keyword === value);
  const all = listed ? choices : [{ keyword: value, label: value || "Automatic" }, ...choices];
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
    help && element("small", {}, help));
}

export const fieldsNamed = (options, names) =>
  names.flatMap((name) => options.filter((option) => option.name === name)).map(field).filter(Boolean);

/** The values that the user has changed. The server knows the others. */
export function changes(form) {
  return Object.fromEntries([...form.querySelectorAll("[data-initial]")]
    .filter((input) => input.value !== input.dataset.initial)
    .map((input) => [input.name, input.value]));
}
