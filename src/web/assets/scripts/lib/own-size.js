// A last choice in a list of paper sizes, for which the width and length are typed in.
import { element } from "./dom.js";
import { say } from "./words.js";

/** Adds the choice to `select`, and returns its inputs. `limits` are in millimetres. */
export function ownSize(select, limits) {
  const choice = select.appendChild(new Option(say("field.own-size"), "own"));
  const number = (ariaLabel) =>
    element("input", { type: "number", step: "any", required: true, ariaLabel, placeholder: ariaLabel });
  const sides = { width: number(say("field.width")), length: number(say("field.length")) };
  const unit = element("select", { ariaLabel: say("field.unit") }, new Option("mm"), new Option("in"));
  const group = element("fieldset", { className: "own-size" }, sides.width, "×", sides.length, unit);

  const named = (size) => (limits["as-typed"] ? size : `custom_${size}_${size}`);

  function update() {
    const millimetres = unit.value === "in" ? 25.4 : 1;
    for (const [side, input] of Object.entries(sides)) {
      input.min = Math.ceil((100 * limits[`min-${side}`]) / millimetres - 1e-6) / 100;
      input.max = Math.floor((100 * limits[`max-${side}`]) / millimetres + 1e-6) / 100;
    }
    group.hidden = group.disabled = !choice.selected;
    const size = `${sides.width.valueAsNumber}x${sides.length.valueAsNumber}${unit.value}`;
    choice.value = sides.width.value && sides.length.value ? named(size) : "own";
  }
  for (const event of ["input", "change"]) {
    for (const control of [select, group]) control.addEventListener(event, update);
  }
  update();
  return group;
}
