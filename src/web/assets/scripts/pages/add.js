import { act, onClick, onSubmit } from "../lib/actions.js";
import { get, post } from "../lib/api.js";
import { $, element } from "../lib/dom.js";

const form = $("add");
const where = () => form.elements.where.value;
let drivers = [];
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

function memberChoice({ name, slug, model, partners }) {
  const box = element("input", { type: "checkbox", value: slug, printer: name, partners });
  return element("label", { className: "choice" }, box, element("span", {}, name, element("small", {}, model)));
}

/** Only printers of one family can share a pool. */
function offerPartners() {
  for (const box of $("pool-members").querySelectorAll("input")) {
    box.disabled = !ticked().every((other) => other === box || other.partners.includes(box.printer));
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

function deviceUri() {
  switch (where()) {
    case "network":
      return `socket://${$("host").value.trim().replace(/^socket:\/\//, "")}`;
    case "serial":
      return `serial://${encodeURI($("port").value.trim())}?baud=${$("baud").value}&flow=${$("flow").value}`;
    case "simulated":
      return `sim://${$("name").value.toLowerCase().replace(/[^a-z0-9]+/g, "-")}?speed=10`;
    case "pool":
      if (ticked().length < 2) throw new Error("Choose at least two printers for the pool.");
      return `pool://${ticked().map((box) => encodeURIComponent(box.value)).join(",")}`;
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
  $("pool-members").replaceChildren(...reply["pool-candidates"].map(memberChoice));
  $("pool-choice").hidden = reply["pool-candidates"].length === 0;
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
