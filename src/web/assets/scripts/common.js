// What every page shares. Text from the server only ever becomes text nodes.
import { describeModel, describePrinter, supplies, tone } from "./state.js";
import { explain, say } from "./words.js";

export const base = document.body.dataset.base;
export const owner = document.body.classList.contains("owner");
export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** Leaves equal text alone, so that a screen reader does not repeat it. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** An Error in the page's language, with the refusal's `code`. No reply at all is one too. */
export function failure(reply) {
  if (!reply) return Object.assign(new Error(say("unreachable")), { code: "unreachable" });
  return Object.assign(new Error(explain(reply)), { code: reply.code });
}

async function exchange(url, options) {
  const reply = await fetch(url, options).then((response) => response.json()).catch(() => null);
  if (!reply || "error" in reply) throw failure(reply);
  return reply;
}

export const get = (url) => exchange(url, { signal: AbortSignal.timeout?.(15000) });

export const post = (url, fields = {}, signal = undefined) =>
  exchange(url, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(fields),
    signal,
  });

let toastTimer;
export function toast(message, bad = false) {
  Object.assign($("toast"), { textContent: message, className: bad ? "bad" : "", hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("toast").hidden = true), bad ? 10000 : 4000);
}

const pollers = [];

/** Keeps asking while the page is in sight, and at once after each action. */
export function poll(url, show, fail = (error) => toast(error.message, true)) {
  let timer;
  let latest = 0;
  async function ask() {
    clearTimeout(timer);
    if (document.hidden) return;
    const turn = ++latest;
    const then = await get(url).then((reply) => () => show(reply), (error) => () => fail(error));
    if (turn !== latest) return;
    timer = setTimeout(ask, 1500);
    then();
  }
  pollers.push(ask);
  ask();
}

export const refresh = () => pollers.forEach((ask) => ask());
document.addEventListener("visibilitychange", refresh);

/** Runs `work` with its button disabled, and shows the message that it returns or throws. */
export async function act(button, work) {
  button.disabled = true;
  try {
    const message = await work();
    if (typeof message === "string") toast(message);
  } catch (error) {
    toast(error.message, true);
  }
  button.disabled = false;
  refresh();
}

export function onClick(button, work) {
  button.addEventListener("click", () => act(button, work));
  return button;
}

export function onSubmit(form, work) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(form.querySelector("[type=submit]"), work);
  });
}

/** Redraws only the items that have changed, so that focus and pictures stay. */
export function showList(list, items, draw) {
  const old = new Map([...list.children].map((node) => [node.shown, node]));
  const nodes = items.map((item) => {
    const shown = JSON.stringify(item);
    return old.get(shown) ?? Object.assign(draw(item), { shown });
  });
  for (const node of old.values()) if (!nodes.includes(node)) node.remove();
  nodes.forEach((node, at) => list.children[at] === node || list.insertBefore(node, list.children[at]));
}

export const original = (text) => text && element("small", { lang: "en" }, text);

/** A printer's state, where several are listed. */
export function stateBox(printer) {
  const state = describePrinter(printer);
  return element("div", { className: `state ${tone(printer)}` },
    element("div", {}, element("p", {}, state.text), original(state.original), element("p", {}, supplies(printer))));
}

/** For an action that took effect, but may not outlast a restart. */
export function warnIfUnstored(reply) {
  if (reply.stored === false) toast(say("disk.unstored"), true);
}

const watchers = [];
/** On a printer's pages: calls `show` with each new status. */
export const watchPrinter = (show) => watchers.push(show);

function showState(className, state, facts) {
  $("state").className = `state ${className}`;
  setText($("state-message"), state.text);
  setText($("state-original"), state.original);
  setText($("state-supplies"), facts);
}

function runPrinterHead() {
  let paused = false;
  for (const tab of document.querySelectorAll(".tabs a")) {
    if (tab.pathname === location.pathname) tab.setAttribute("aria-current", "page");
  }
  onClick($("pause"), () => post(base + (paused ? "resume" : "pause")).then(warnIfUnstored));
  onClick($("try-now"), () => post(`${base}resume`).then(() => say("head.trying")));
  poll(`${base}status.json`, (printer) => {
    if (printer.owner !== owner) return owner ? location.assign(base) : location.reload();
    paused = printer.state === "paused";
    showState(tone(printer), describePrinter(printer), supplies(printer));
    setText($("model"), describeModel(printer));
    setText($("pause"), say(paused ? "head.resume" : "head.pause"));
    $("pause").hidden = false;
    $("try-now").hidden = printer.state !== "blocked";
    $("simulator-tab").hidden = !printer.simulated;
    watchers.forEach((show) => show(printer));
  }, (error) => showState("blocked", { text: error.message, original: "" }, ""));
}

if ($("state")) runPrinterHead();
if (owner) import("./alarm.js");
onClick($("log-out"), async () => {
  await post("/-/logout");
  location.assign(base);
});
