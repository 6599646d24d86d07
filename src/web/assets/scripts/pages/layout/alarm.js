// On each of the owner's pages, in sight or not: a banner, the tab's title and icon, and a sound.
import { onClick } from "../../lib/actions.js";
import { get } from "../../lib/api.js";
import { $, element, showList } from "../../lib/dom.js";
import { say } from "../../lib/words.js";
import { endSession, forgetLogin, loginUrl } from "./session.js";
import { beep, startSound } from "./sound.js";
import { findTroubles } from "./troubles.js";

const ticksToAsk = 3;
const ticksToRingAgain = 30;
const missesToWorry = 3;
const icons = {
  calm: $("icon").href,
  alarmed: `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">' +
    '<circle cx="8" cy="8" r="8" fill="#d00"/><path d="M7 3h2v6H7zm0 8h2v2H7z" fill="#fff"/></svg>')}`,
};
const title = document.title;

let troubles = [];
let silenced = new Set();
let ticks = 0;
let rangAt = -Infinity;
let misses = 0;
let asking = false;
let loginEndSeen = false;

function ring() {
  rangAt = ticks;
  beep();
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
  $("alarm").classList.toggle("mild", troubles.every(({ kind }) => kind && kind !== "blocked"));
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
    const status = await get("/status.json");
    if (!status.owner) endSession();
    const loggedOut = !status.owner && !loginEndSeen;
    misses = 0;
    show([...loggedOut ? [{ key: "login", page: loginUrl, text: say("alarm.logged-out"), urgent: true }] : [],
      ...findTroubles(status.printers)]);
  } catch (error) {
    if (++misses >= missesToWorry) show([{ key: "server", page: "/", text: error.message }]);
  }
  asking = false;
}

function silence() {
  silenced = new Set(troubles.map(({ key }) => key));
  $("silence").hidden = true;
  if (!silenced.has("login")) return;
  loginEndSeen = true;
  forgetLogin();
}

export function startAlarm() {
  startSound();
  onClick($("silence"), silence);
  ask();
  new Worker("/-/scripts/lib/ticker.js").onmessage = () => {
    if (++ticks % ticksToAsk === 0) ask();
    if (ringing() && ticks - rangAt >= ticksToRingAgain) ring();
    showTitle();
  };
}
