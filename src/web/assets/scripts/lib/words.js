// The page's language. The server puts the catalogue into the page.

const { words, labels = {} } = JSON.parse(document.getElementById("catalogue").content.textContent);
export const language = document.documentElement.lang;
export const english = language === "en";
const plurals = new Intl.PluralRules(language);

export const knows = (key) => key in words;

/** `values` fill the {places}. A `count` among them chooses between KEY.one and KEY.other. */
export function say(key, values = {}) {
  const form = plurals.select(values.count) === "one" ? "one" : "other";
  return (words[key] ?? words[`${key}.${form}`]).replace(/\{([\w-]+)\}/g, (_, name) => values[name]);
}

/** An option's or a choice's label. One that the catalogue lacks stays English. */
export function label(text) {
  const [, name, measures = ""] = text.match(/^(.*?)( \(\d.*\))?$/s);
  return (labels[name] ?? name) + measures;
}

export const clockTime = (seconds) => new Date(seconds * 1000).toLocaleTimeString(
  navigator.language.startsWith(language) ? navigator.language : language, { timeStyle: "short" });

/** Rounded as a person would, and never down to nothing. */
export function duration(seconds) {
  const minutes = Math.max(1, Math.round(seconds / 60));
  return minutes < 100 ? say("time.minutes", { count: minutes }) : say("time.hours", { count: Math.round(minutes / 60) });
}

/** A refusal by its code, or else in the server's English. An option goes by its label on the page. */
export function explain(refusal) {
  if (refusal.label) {
    return english ? `${refusal.label}: ${refusal.advice}.` : say("refusal.bad-value", { label: label(refusal.label) });
  }
  const someLeft = refusal.code === "guest-sheets" && refusal["sheets-left"] > 0;
  const key = someLeft ? "refusal.guest-sheets-some" : `refusal.${refusal.code}`;
  if (english || !knows(key)) return refusal.error;
  const wait = refusal["retry-after"] && duration(Math.ceil(refusal["retry-after"] / 60) * 60);
  return say(key, { ...refusal, wait, english: refusal.error });
}
