import { act, onClick, onSubmit } from "../lib/actions.js";
import { coded, failure, get, post } from "../lib/api.js";
import { offerTime } from "../lib/box-clock.js";
import { $, element, setText, showList } from "../lib/dom.js";
import { showError } from "../lib/messages.js";
import { poll } from "../lib/poll.js";
import { describeFailure, describeWifi } from "../lib/wifi-state.js";

const line = (className) => (text) => element("li", { className }, text);

async function checkHealth() {
  const { problems, notes } = await get("/-/health.json", { seconds: 60 });
  $("health").replaceChildren(...(problems.length ? problems.map(line("problem")) : [line("")("Nothing is wrong.")]),
    ...notes.map(line("quiet")));
}

function describeTime({ time, clock, time_zone: zone }) {
  const shown = new Date(time * 1000).toLocaleString("en-GB",
    { dateStyle: "long", timeStyle: "short", timeZone: zone || "UTC" });
  const source = { network: "from the internet", phone: "from a phone", unset: "and has not been set" }[clock];
  return `It is ${shown} (${zone || "UTC"}), ${source}.`;
}

let switchingOff = false;
function showSwitchingOff(text) {
  switchingOff = true;
  $("box-sections").hidden = true;
  $("switching-off").hidden = false;
  setText($("off-progress"), text);
}

// The pages stop before the last sheet is out, so they cannot tell when the power may be pulled.
const whenToUnplug = "Wait until the printer has finished its sheet, and half a minute more. Then pull the plug.";

poll("/-/box.json", (box) => {
  setText($("wifi-state"), `${describeWifi(box.wifi)} ${describeFailure(box.wifi)}`);
  setText($("time"), describeTime(box));
  if (box.switching_off) showSwitchingOff(whenToUnplug);
}, (error) => switchingOff || setText($("wifi-state"), error.message));

async function showFiles() {
  const { files } = await get("/-/files.json");
  showList($("files"), files.map((name) => ({ name })), ({ name }) =>
    element("li", {}, element("span", {}, name),
      onClick(element("button", { type: "button", className: "danger", ariaLabel: `Delete ${name}` }, "Delete"), async () => {
        if (!confirm(`Delete ${name}?`)) return;
        await post("/-/delete-file", { file: name });
        await showFiles();
      })));
}

/** With the other requests' errors, for a body that is a file. */
async function transfer(url, body) {
  const response = await fetch(url, {
    signal: AbortSignal.timeout?.(600_000),
    ...(body && { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body }),
  }).catch(() => null);
  if (!response?.ok) throw failure(await response?.json().catch(() => null));
  return response;
}

function onFiles(button, input, work) {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = "";
    if (files.length) act(button, () => work(files));
  });
}

onFiles($("upload"), $("file"), async (files) => {
  try {
    for (const file of files) await transfer(`/-/upload-file?name=${encodeURIComponent(file.name)}`, file);
  } finally {
    await showFiles();
  }
  return "Uploaded.";
});

onClick($("save-settings"), async () => {
  const href = URL.createObjectURL(await (await transfer("/-/box-settings.json")).blob());
  element("a", { href, download: "box-settings.json" }).click();
});

onFiles($("restore"), $("backup"), async ([file]) => {
  if (!confirm("Replace the settings with those in this file? The box may move to another network.")) return null;
  const { problems } = await (await transfer("/-/restore", file)).json();
  $("restore-problems").replaceChildren(...problems.map(line("problem")));
  await showFiles();
  return problems.length ? "Some settings were not restored." : "The settings are restored.";
});

onSubmit($("password-form"), async () => {
  if ($("again").value !== $("new-password").value) throw coded("differ", "The two passwords differ.", { input: $("again") });
  await post("/-/change-password", { password: $("password").value, "new-password": $("new-password").value });
  $("password-form").reset();
  return "The password is changed, and other browsers are logged out.";
});

onClick($("set-time"), () => offerTime(true).then(() => "The time is set."));
onClick($("check"), checkHealth);
onClick($("power-off"), async () => {
  if (!confirm("Switch the box off? To start it again, unplug it and plug it in.")) return;
  await post("/-/power-off");
  showSwitchingOff(whenToUnplug);
});

checkHealth().catch(showError);
showFiles().catch(showError);
