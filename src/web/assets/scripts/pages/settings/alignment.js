// Turns what the owner reads off the alignment page into offsets.
import { onSubmit } from "../../lib/actions.js";
import { $ } from "../../lib/dom.js";
import { enter } from "../../lib/fields.js";

/** In tenths of a millimetre. A photo's edges read 0 when it is right; on a form, bar 10 lies at 10 mm. */
function corrections() {
  const [left, top, right, bottom] = ["left", "top", "right", "bottom"].map((edge) => $(`reading-${edge}`).valueAsNumber);
  const photo = $("alignment").classList.contains("photo");
  return photo
    ? { "offset-x": 5 * (left - right), "offset-y": 5 * (top - bottom) }
    : { "offset-x": 10 * (10 - left), "offset-y": 10 * (10 - top) };
}

export function showAlignment(photo) {
  $("alignment").classList.toggle("photo", photo);
  $("reading-right").disabled = $("reading-bottom").disabled = !photo;
}

/** `save` stores the settings form, into which the offsets are entered. */
export function startAlignment(save) {
  onSubmit($("alignment"), async () => {
    const offsets = {};
    for (const [name, correction] of Object.entries(corrections())) {
      // The page was printed with the saved offsets.
      const input = $(`option-${name}`);
      offsets[name] = Math.round(Number(input.dataset.initial) + correction);
      enter(input, offsets[name]);
    }
    await save();
    $("alignment").reset();
    return `The offsets are now ${Object.values(offsets).join(" and ")}. Print the page again to check.`;
  });
}
