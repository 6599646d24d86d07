import { onClick, onSubmit } from "../lib/actions.js";
import { coded, get, post } from "../lib/api.js";
import { $, setText } from "../lib/dom.js";
import { poll } from "../lib/poll.js";
import { say } from "../lib/words.js";

// The one port speaks both.
$("secure").href = `https://${location.hostname}:${location.port || 80}/-/claim${location.search}`;
$("claim-code").value = new URLSearchParams(location.search).get("code") ?? "";
// Whoever has scanned the sheet needs no other.
$("ask").hidden = $("claim-code").value !== "";

/** For a dot-matrix printer, which the server cannot recognise. It may be plugged in at any time. */
async function offerModels() {
  const { models } = await get("/-/claim.json");
  if ($("model").length === 1) $("model").append(...models.map(({ name, driver }) => new Option(name, driver)));
  $("model-field").hidden = models.length === 0;
}

offerModels().catch(() => {});
onClick($("print-code"), async () => {
  await offerModels();
  if (!$("model-field").hidden && !$("model").value) throw coded("no-model", say("claim.model"), { input: $("model") });
  await post("/-/claim-code", { driver: $("model-field").hidden ? "" : $("model").value });
  return say("claim.printing");
});

// So that an empty tray does not look like a button that does nothing.
poll("/status.json", ({ printers }) => setText($("code-printer"),
  printers.map(({ name, message }) => `${name}: ${message}`).join(" ")), () => {});

onSubmit($("claim-form"), async () => {
  if ($("again").value !== $("password").value) throw coded("differ", say("claim.differ"), { input: $("again") });
  await post("/-/claim", { code: $("claim-code").value, password: $("password").value }).catch((error) => {
    throw Object.assign(error, error.code === "wrong-code" && { input: $("claim-code") });
  });
  location.assign(document.body.classList.contains("on-box") ? "/-/box" : "/");
});
