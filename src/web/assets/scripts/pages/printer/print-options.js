// The print form's fields: the chosen photo's own, and those that all photos share.
import { $, setText } from "../../lib/dom.js";
import { changes, fieldsNamed } from "../../lib/fields.js";
import { setFieldError } from "../../lib/messages.js";
import { say } from "../../lib/words.js";
import { batch, choose, edit, offered, printable } from "./batch.js";
import { parseRanges } from "./page-ranges.js";

let photoInFields;

/** The server names the sizes that a choice goes with, unless it goes with all. */
function offerWhatIsPossible() {
  const size = $("option-media")?.value ?? offered("media").value;
  for (const select of $("shared-options").querySelectorAll("select[name]")) {
    const { choices } = offered(select.name);
    for (const choice of select.options) {
      const sizes = choices.find(({ keyword }) => keyword === choice.value)?.media;
      choice.hidden = choice.disabled = Boolean(sizes) && !sizes.includes(size);
    }
    const possible = [...select.options].filter((choice) => !choice.disabled);
    if (select.options[select.selectedIndex].disabled && possible.length > 0) possible[0].selected = true;
    select.closest(".field").hidden = possible.length < 2;
  }
}

/** A picture of a true size fills its sheet by itself, and has no frame or caption. */
function followPictureSize() {
  const trueSize = Boolean($("option-picture-size")?.value);
  for (const name of ["frame", "caption", "borderless"]) {
    const field = $(`option-${name}`)?.closest(".field");
    if (field) field.hidden = trueSize;
  }
  $("per-sheet").hidden = trueSize || !offered("number-up");
  if (trueSize) batch.perSheet = 1;
  $("print-form").elements["per-sheet"].value = batch.perSheet;
}

function sharedOptions() {
  offerWhatIsPossible();
  followPictureSize();
  // With the size that is shown, even if other paper has been loaded since.
  return { media: $("option-media")?.value, ...changes($("shared-options")) };
}

/** A size that was typed in before a reload becomes one of the list. */
function withOwnSize(media) {
  const keyword = batch.options[media.name];
  if (!keyword || media.choices.some((choice) => choice.keyword === keyword)) return media;
  return { ...media, choices: [...media.choices, { keyword, label: keyword.split("_").pop() }] };
}

/** Makes the fields for `batch.offer`, with the values of `batch.options` where those are still offered. */
export function buildFields() {
  const { offer } = batch;
  const options = offer.options.map((option) => (option["own-size"] ? withOwnSize(option) : option));
  for (const place of ["own", "main", "more"]) {
    $(`${place}-options`).replaceChildren(...fieldsNamed(options, offer.form[place]));
  }
  for (const [name, value] of Object.entries(batch.options)) {
    const input = $(`option-${name}`);
    if (input && (!input.options || [...input.options].some((choice) => choice.value === value))) input.value = value;
  }
  batch.options = sharedOptions();
  photoInFields = null;
}

export function markUnloadedSizes(printer) {
  for (const size of $("option-media")?.options ?? []) {
    size.dataset.label ??= size.text;
    const absent = printer["media-detected"] && !printer.media.some((each) => each.name === size.value);
    setText(size, absent ? say("form.not-loaded", { size: size.dataset.label }) : size.dataset.label);
  }
}

function rangeProblem({ pageRanges, pageCount, inspected }) {
  const ranges = parseRanges(pageRanges, pageCount);
  if (!ranges) return say("form.bad-pages");
  return ranges.length === 0 && inspected ? say("form.no-such-page", { count: pageCount }) : "";
}

/** Throws an Error for showError() if any photo's Pages cannot be used. */
export function checkPages() {
  const photo = printable().find(rangeProblem);
  if (!photo) return;
  choose(photo);
  throw Object.assign(new Error(rangeProblem(photo)), { input: $("option-page-ranges") });
}

/** What is being typed is left alone until another photo is chosen. */
export function showOwnFields() {
  const photo = batch.chosen;
  const [copies, pages] = [$("option-copies"), $("option-page-ranges")];
  if (photo !== photoInFields) {
    photoInFields = photo;
    copies.value = photo.copies = Math.min(photo.copies, copies.max);
    pages.value = photo.pageRanges;
    $("document-password").value = "";
    setFieldError(copies, "");
  }
  pages.closest(".field").hidden = photo.pageCount === 1 && photo.pageRanges === "";
  if (pages.value === photo.pageRanges) setFieldError(pages, rangeProblem(photo));
  $("amounts").hidden = Boolean(photo.flaw);
}

export function readField({ target }) {
  if (target.name === "copies") {
    if (target.checkValidity()) edit(batch.chosen, { copies: target.valueAsNumber });
  } else if (target.name === "page-ranges") {
    edit(batch.chosen, { pageRanges: target.value, page: 1 });
  } else if (target.name === "per-sheet") {
    edit(batch, { perSheet: Number(target.value) });
  } else if ($("shared-options").contains(target) && !$("shared-options").querySelector("input:invalid")) {
    edit(batch, { options: sharedOptions() });
  }
}
