// The one way in which a button or a form does something: once for each intent.
import { sleep } from "./api.js";
import { focusOn } from "./dom.js";
import { checkFields } from "./fields.js";
import { showError, toast } from "./messages.js";
import { refresh } from "./poll.js";

const guardMilliseconds = 600;
const thumbPixels = 48;

const running = new Set();
let lastTap;  // The control that was last pressed, and where.
let guardTimer;

function tapOf(event) {
  const control = event.target.closest("button, a, label") ?? event.target;
  const { x, y, width, height } = control.getBoundingClientRect();
  const byKey = event.detail === 0;
  return { control, x: byKey ? x + width / 2 : event.clientX, y: byKey ? y + height / 2 : event.clientY };
}

/** Sees each click before its target does, and drops one that repeats the last while taps are guarded. */
export function dropRepeatedTap(event) {
  const tap = tapOf(event);
  const repeats = lastTap &&
    (tap.control === lastTap.control || Math.hypot(tap.x - lastTap.x, tap.y - lastTap.y) < thumbPixels);
  if (guardTimer && repeats) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else {
    lastTap = tap;
    endGuard();
  }
}

/** Enter after more typing is a new intent, though it presses the same button. */
export function endGuardOnTyping(event) {
  if (!event.inputType) return;
  lastTap = undefined;
  endGuard();
}

function endGuard() {
  clearTimeout(guardTimer);
  guardTimer = null;
  document.body.classList.remove("settling");
}

/** For when the page changes under a thumb: its next tap was meant for what was there before. */
export function guardTaps() {
  clearTimeout(guardTimer);
  guardTimer = setTimeout(endGuard, guardMilliseconds);
  document.body.classList.add("settling");
}

const ancestorsOf = (node) => (node.parentElement ? [node.parentElement, ...ancestorsOf(node.parentElement)] : []);

/**
 * Runs `work` unless it is running already, shows the text that it returns or the error that it
 * throws, and brings the page up to date. A button that may be redrawn meanwhile names what it does
 * in `data-intent`. The button is not `disabled`, which would take the keyboard's focus from it.
 */
export async function act(button, work) {
  const intent = button.dataset.intent ?? button;
  if (running.has(intent)) return;
  running.add(intent);
  button.setAttribute("aria-disabled", true);
  const places = document.activeElement === button ? [button, ...ancestorsOf(button)] : [];
  const tap = lastTap;
  const guardThisTap = () => lastTap === tap && guardTaps();
  guardThisTap();
  try {
    const message = await work();
    if (typeof message === "string") toast(message);
  } catch (error) {
    showError(error, button.form);
  }
  guardThisTap();
  await Promise.race([refresh().then(guardThisTap), sleep(1.5)]);
  running.delete(intent);
  button.removeAttribute("aria-disabled");
  const shown = (node) => node.getClientRects().length > 0 && !node.disabled;
  if (document.activeElement === document.body || !shown(document.activeElement)) focusOn(places.find(shown));
}

export function onClick(button, work) {
  button.addEventListener("click", () => act(button, work));
  return button;
}

/** `work` runs only if every field is valid. The browser would not point out one that is folded away. */
export function onSubmit(form, work) {
  form.noValidate = true;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(form.querySelector("[type=submit]"), () => {
      checkFields(form);
      return work();
    });
  });
}
