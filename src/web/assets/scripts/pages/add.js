import { act, onClick, onSubmit } from "../lib/actions.js";
import { get, post, randomId } from "../lib/api.js";
import { $, element } from "../lib/dom.js";
import { memberChoice, poolUri } from "../lib/pool-members.js";

const form = $("add");
const where = () => form.elements.where.value;
let drivers = [];
let candidates = [];  // For a pool.
let suggestedName = "";

function deviceChoice(device) {
  const note = device["used-by"] ? `Already added as "${device["used-by"]}"` : device.problem || device.uri;
  const radio = element("input", { type: "radio", name: "where", value: device.uri });
  radio.addEventListener("change", () => {
    // A serial port also needs its speed.
    if (device.uri.startsWith("serial://")) {
      $("port").value = decodeURIComponent(device.uri.slice("serial://".length).split("?")[0]);
      form.elements.where.value = "serial";
    }
    offerDrivers(device.driver);
  });
  return element("label", { className: "choice" }, radio,
    element("span", {}, device.description, element("small", {}, note)));
}

const ticked = () => [...$("pool-members").querySelectorAll(":checked")];

/** Only printers of one family can share a pool. */
function offerPartners() {
  const printerOf = (box) => candidates.find(({ slug }) => slug === box.value);
  const canShare = (one, other) => printerOf(one).partners.includes(printerOf(other).name);
  for (const box of $("pool-members").querySelectorAll("input")) {
    box.disabled = !ticked().every((other) => other === box || canShare(other, box));
  }
}

function offerDrivers(wanted) {
  const usb = !/^(network|serial|socket:|parallel:)/.test(where());
  const offered = drivers.filter((driver) => usb || !driver["usb-only"]);
  const chosen = wanted || $("driver").value;
  $("driver").replaceChildren(new Option("Choose…", ""),
    ...[...new Set(offered.map(({ make }) => make))].map((label) =>
      element("optgroup", { label }, ...offered.filter(({ make }) => make === label).map((driver) =>
        new Option(driver.model + (driver.experimental ? ", experimental" : ""), driver.name, false,
          driver.name === chosen)))));
}

function suggestName() {
  const driver = drivers.find(({ name }) => name === $("driver").value);
  if (!driver || $("name").value !== suggestedName) return;
  $("name").value = suggestedName = `${driver.make} ${driver.model.replace(/ \(.*/, "")}`;
}

/** Simulators of one name are one printer, with its tray and its fault, so each gets a name of its own. */
const simulatorName = () => [...$("name").value.toLowerCase().slice(0, 40).match(/[a-z0-9]+/g) ?? [], randomId(4)].join("-");

function deviceUri() {
  switch (where()) {
    case "network":
      return `socket://${$("host").value.trim().replace(/^socket:\/\//, "")}`;
    case "serial":
      return `serial://${encodeURI($("port").value.trim())}?baud=${$("baud").value}&flow=${$("flow").value}`;
    case "simulated":
      return `sim://${simulatorName()}?speed=10`;
    case "pool":
      if (ticked().length < 2) throw new Error("Choose at least two printers for the pool.");
      return poolUri($("pool-members"));
    case "uri":
      return $("uri").value.trim();
    default:
      return where();
  }
}

async function look(network) {
  const reply = await get(`/-/devices.json?network=${network}`);
  drivers = reply.drivers;
  offerDrivers();
  candidates = reply["pool-candidates"];
  $("pool-members").replaceChildren(...candidates.map(memberChoice));
  $("pool-choice").hidden = candidates.length === 0;
  $(network ? "on-network" : "attached").replaceChildren(...reply.devices.map(deviceChoice));
  if (reply.problem) throw new Error(reply.problem);
  if (reply.devices.length > 0) return undefined;
  return network ? "No printer answered. You can type its address." : "No printer is plugged in and on.";
}

form.addEventListener("change", ({ target }) => {
  if (target.name === "where") offerDrivers();
  for (const group of form.querySelectorAll("[data-where]")) {
    group.hidden = group.disabled = group.dataset.where !== where();
  }
  $("driver-field").hidden = $("driver").disabled = where() === "pool";
  offerPartners();
  if (target.id !== "name") suggestName();
});
onClick($("look-again"), () => look(false));
onClick($("search"), () => look(true));
onSubmit(form, async () => {
  const driver = where() === "pool" ? "" : $("driver").value;
  const { page } = await post("/-/add", { name: $("name").value.trim(), driver, "device-uri": deviceUri() });
  location.assign(page);
});
act($("look-again"), () => look(false));
