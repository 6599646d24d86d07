// On each of the owner's pages, in sight or not: a banner, the tab's title and icon, and a sound.
import { get } from "../../lib/api.js";
import { $, element, showList } from "../../lib/dom.js";
import { describePrinter } from "../../lib/state.js";
import { say } from "../../lib/words.js";

const ticksToAsk = 3;
const ticksToRingAgain = 30;
const missesToWorry = 3;
const icons = {
  calm: $("icon").href,
  alarmed: `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">' +
    '<circle cx="8" cy="8" r="8" fill="#d00"/><path d="M7 3h2v6H7zm0 8h2v2H7z" fill="#fff"/></svg>')}`,
};
const title = document.title;

let troubles = [];  // Each is `urgent` while it keeps a print from coming.
let silenced = new Set();
let ticks = 0;
let rangAt = -Infinity;
let misses = 0;
let asking = false;
let audio;

function troublesOf(printer, servesPool) {
  const { name, page } = printer;
  const waiting = printer["waiting-jobs"] > 0 || servesPool;
  const blocked = printer.state === "blocked" || Boolean(printer["disk-problem"]);
  const low = printer.reasons.includes("marker-supply-low");
  const list = [
    (blocked || low) && { kind: blocked ? "blocked" : "low", text: describePrinter(printer).text, urgent: blocked && waiting },
    printer["jobs-for-owner"] > 0 && { kind: "jobs", text: say("alarm.jobs", { count: printer["jobs-for-owner"] }) },
  ];
  return list.filter(Boolean).map((trouble) => ({ ...trouble, name, page, key: `${trouble.kind} ${page}` }));
}

function ring() {
  rangAt = ticks;
  if (audio?.state !== "running") return;
  navigator.vibrate?.([200, 100, 200]);
  for (const delay of [0, 0.3, 0.6]) {
    const beep = new OscillatorNode(audio, { frequency: 880 });
    beep.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
    beep.start(audio.currentTime + delay);
    beep.stop(audio.currentTime + delay + 0.18);
  }
}

const ringing = () => troubles.some((trouble) => trouble.urgent && !silenced.has(trouble.key));

function show(latest) {
  const isNew = ({ key }) => !troubles.some((old) => old.key === key);
  // What was wrong already when the page opened is no news.
  const news = ticks >= ticksToAsk && latest.some(isNew);
  troubles = latest;
  silenced = new Set(troubles.map(({ key }) => key).filter((key) => silenced.has(key)));
  if (news) ring();
  showList($("troubles"), troubles, ({ name, page, text }) => element("li", {},
    element("a", { href: page }, name && element("strong", {}, `${name}: `), text)));
  $("alarm").hidden = troubles.length === 0;
  $("alarm").classList.toggle("mild", troubles.every(({ kind }) => kind === "low" || kind === "jobs"));
  $("silence").hidden = !ringing();
  const icon = troubles.length > 0 ? icons.alarmed : icons.calm;
  if ($("icon").href !== icon) $("icon").href = icon;
  showTitle();
}

function showTitle() {
  const [first] = troubles;
  const mark = document.hidden && ticks % 2 === 1 ? "🔴" : "⚠";
  document.title = first ? `${mark} ${[first.name, first.text].filter(Boolean).join(": ")}` : title;
}

async function ask() {
  if (asking) return;
  asking = true;
  try {
    const { printers } = await get("/status.json");
    // A pool may know of a member's fault that the idle member no longer shows.
    const serving = printers.filter((pool) => pool["waiting-jobs"] > 0).flatMap((pool) => pool["member-states"] ?? []);
    const inPool = (printer) => serving.find(({ name }) => name === printer.name);
    misses = 0;
    show(printers.flatMap((printer) => troublesOf(inPool(printer) ?? printer, Boolean(inPool(printer)))));
  } catch (error) {
    if (++misses >= missesToWorry) show([{ key: "server", page: "/", text: error.message }]);
  }
  asking = false;
}

// A browser lets a page sound only once it has been touched.
for (const touch of ["click", "keydown"]) {
  document.addEventListener(touch, () => (audio ??= new AudioContext()).resume());
}
$("silence").onclick = () => {
  silenced = new Set(troubles.map(({ key }) => key));
  $("silence").hidden = true;
};
ask();
new Worker("/-/scripts/lib/ticker.js").onmessage = () => {
  if (++ticks % ticksToAsk === 0) ask();
  if (ringing() && ticks - rangAt >= ticksToRingAgain) ring();
  showTitle();
};
