import { onClick, onSubmit } from "../lib/actions.js";
import { coded, post } from "../lib/api.js";
import { $, element, setText, showList } from "../lib/dom.js";
import { poll } from "../lib/poll.js";
import { describeFailure, describeWifi } from "../lib/wifi-state.js";

let box;

/** The browser knows the countries' names. Of the codes that have one, some are former or no countries. */
function countries() {
  const names = new Intl.DisplayNames(["en"], { type: "region", fallback: "none" });
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  return letters.flatMap((first) => letters.map((second) => first + second))
    .filter((code) => names.of(code) && new Intl.Locale(`und-${code}`).region === code && !/EU|EZ|UN|QO|X[AB]|ZZ/.test(code))
    .map((code) => new Option(names.of(code), code))
    .sort((a, b) => a.text.localeCompare(b.text));
}

function networkChoice({ name, strength, security }) {
  const choose = () => {
    $("network-name").value = name;
    if (security === "password") $("network-password").focus();
    else $("network-password").value = "";
  };
  const kind = { open: ", no password", password: "", unsupported: ", of a kind that the box cannot join" }[security];
  return element("label", { className: "choice" },
    element("input", { type: "radio", name: "network", disabled: security === "unsupported", onclick: choose }),
    element("span", {}, name, element("small", {}, ` ${strength}${kind}`)));
}

const knownNetwork = ({ name }) =>
  element("li", {}, element("span", {}, `The box knows “${name}”.`),
    onClick(element("button", { type: "button", ariaLabel: `Forget ${name}` }, "Forget"), async () => {
      if (!confirm(`Forget “${name}”?`)) return;
      const leaving = box.wifi.state === "joined" && box.wifi.network === name;
      await post("/-/wifi-forget", { name });
      if (leaving) tellNextStep(findOnHotspot(box.hotspot_name));
    }));

// The page loses the box with the change, so it says beforehand where to find it again.
const findOnHotspot = (name) => `Join “${name}” with this phone, and open http://10.42.0.1/.`;
function tellNextStep(text) {
  setText($("next-step"), text);
  scrollTo(0, 0);
}

function show(status) {
  if (!box) {
    $("hotspot-name").value = status.hotspot_name;
    $("hotspot-password").value = status.hotspot_password;
    $("country").value = status.country;
  }
  if (box?.always_hotspot !== status.always_hotspot) $("always-hotspot").checked = status.always_hotspot;
  box = status;
  setText($("wifi-state"), describeWifi(box.wifi));
  setText($("wifi-failure"), describeFailure(box.wifi));
  if (box.wifi.last_failure) setText($("next-step"), "");
  // By name and in three steps, so that the list keeps still under a thumb.
  const networks = box.networks.map(({ name, signal, security }) =>
    ({ name, security, strength: signal > -67 ? "strong" : signal > -80 ? "fair" : "weak" }));
  showList($("networks"), networks.sort((a, b) => a.name.localeCompare(b.name)), networkChoice);
  showList($("known"), box.known.map((name) => ({ name })), knownNetwork);
}

onSubmit($("join-form"), async () => {
  const name = $("network-name").value;
  const password = $("network-password").value;
  if (!password && box.networks.some((each) => each.name === name && each.security === "password")) {
    throw coded("no-password", "This network has a password.", { input: $("network-password") });
  }
  await post("/-/wifi-join", { name, password });
  tellNextStep(`The box is moving to “${name}”. Join that with this phone too, and open http://${box.host_name}.local/. ` +
    `If the box cannot join, “${box.hotspot_name}” comes back within two minutes, and this page says why.`);
});

onSubmit($("hotspot-form"), async () => {
  const [name, password, always] = [$("hotspot-name").value, $("hotspot-password").value, $("always-hotspot").checked];
  const moves = box.wifi.state === "hotspot" ? name !== box.hotspot_name || password !== box.hotspot_password : always;
  await post("/-/wifi", { "hotspot-name": name, "hotspot-password": password, "always-hotspot": always });
  if (moves) tellNextStep(findOnHotspot(name));
  return "Saved.";
});

onSubmit($("country-form"), async () => {
  await post("/-/wifi", { country: $("country").value });
  await post("/-/wifi-scan");
  return "Saved.";
});

onClick($("scan"), () => post("/-/wifi-scan").then(() => "Looking for networks…"));

$("country").append(...countries());
poll("/-/box.json", show, () => setText($("wifi-state"), "This phone has lost the box."));
post("/-/wifi-scan").catch(() => {});
