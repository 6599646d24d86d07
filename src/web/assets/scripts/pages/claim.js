import { onClick, onSubmit } from "../lib/actions.js";
import { coded, post } from "../lib/api.js";
import { $, setText } from "../lib/dom.js";
import { poll } from "../lib/poll.js";
import { say } from "../lib/words.js";

// The one port speaks both.
$("secure").href = `https://${location.hostname}:${location.port || 80}/-/claim${location.search}`;
$("claim-code").value = new URLSearchParams(location.search).get("code") ?? "";
// Whoever has scanned the sheet needs no other.
$("ask").hidden = $("claim-code").value !== "";

onClick($("print-code"), async () => {
  await post("/-/claim-code");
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
