// What every page shares. Text from the server only ever becomes text nodes.

export const base = document.body.dataset.base;
export const owner = document.body.classList.contains("owner");
export const $ = (id) => document.getElementById(id);
export const unreachable = "Cannot reach the print server. Check that you are on its network.";

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** Leaves equal text alone, so that a screen reader does not repeat it. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

async function exchange(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error(unreachable);
  });
  const reply = await response.json().catch(() => ({ error: unreachable }));
  if ("error" in reply) throw new Error(reply.error);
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

const refresh = () => pollers.forEach((ask) => ask());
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

const unbroken = (label) => label.replace(/(\d) x (\S+) /g, "$1\u00a0×\u00a0$2\u00a0");

export function supplies(printer) {
  const left = printer["prints-left"];
  return [
    printer.media.length > 0 && `Paper: ${printer.media.map((medium) => unbroken(medium.label)).join(", ")}`,
    left !== null && `${counted(left, "print")} left`,
    printer["waiting-jobs"] > 0 && `${counted(printer["waiting-jobs"], "job")} in the queue`,
  ].filter(Boolean).join(" · ");
}

export const describeModel = (printer) =>
  [printer.model, printer.simulated && "simulated", printer.location].filter(Boolean).join(" · ");

const watchers = [];
/** On a printer's pages: calls `show` with each new status. */
export const watchPrinter = (show) => watchers.push(show);

function runPrinterHead() {
  let paused = false;
  for (const tab of document.querySelectorAll(".tabs a")) {
    if (tab.pathname === location.pathname) tab.setAttribute("aria-current", "page");
  }
  onClick($("pause"), () => post(base + (paused ? "resume" : "pause")));
  poll(`${base}status.json`, (printer) => {
    if (printer.owner !== owner) return owner ? location.assign(base) : location.reload();
    paused = printer.state === "paused";
    $("state").className = `state ${printer.state}`;
    setText($("state-message"), printer.message);
    setText($("state-supplies"), supplies(printer));
    setText($("model"), describeModel(printer));
    setText($("pause"), paused ? "Resume" : "Pause");
    $("pause").hidden = false;
    $("simulator-tab").hidden = !printer.simulated;
    watchers.forEach((show) => show(printer));
  }, (error) => {
    $("state").className = "state blocked";
    setText($("state-message"), error.message);
    setText($("state-supplies"), "");
  });
}

if ($("state")) runPrinterHead();
onClick($("log-out"), async () => {
  await post("/-/logout");
  location.assign(base);
});
