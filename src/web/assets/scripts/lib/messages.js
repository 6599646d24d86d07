// Messages to the user. Every error is shown through showError().
import { $, element, setText } from "./dom.js";
import { say } from "./words.js";

let toastTimer;
export function toast(message, bad = false) {
  Object.assign($("toast"), { textContent: message, className: bad ? "bad" : "", hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("toast").hidden = true), bad ? 10000 : 4000);
}

/** Writes `text` below a form's control. An empty text takes the last one away. */
export function setFieldError(input, text) {
  const field = input.closest(".field") ?? input.closest("fieldset") ?? input.parentElement;
  const note = field.querySelector(":scope > .field-error") ??
    field.appendChild(element("p", { className: "problem field-error", role: "alert" }));
  setText(note, text);
  input.setAttribute("aria-invalid", text !== "");
  if (text) input.addEventListener("input", () => setFieldError(input, ""), { once: true, capture: true });
}

/**
 * An error about one control is shown there, and that control is brought into sight. The error
 * names it as its `input`, or by its `option` among those of `form`. Any other error is a toast.
 */
export function showError(error, form = null) {
  if (error.code === "stopped") return;
  const input = error.input ?? (error.option && form?.elements[error.option]);
  if (!input?.focus || input.closest("[hidden]")) {
    toast(error.message, true);
    return;
  }
  input.closest("details")?.setAttribute("open", "");
  setFieldError(input, error.message);
  input.focus({ preventScroll: true });
  input.scrollIntoView({ block: "center" });
}

/** For an action that took effect, but may not outlast a restart. */
export function warnIfUnstored(reply) {
  if (reply.stored === false) toast(say("disk.unstored"), true);
}
