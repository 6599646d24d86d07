import { onClick } from "../lib/actions.js";
import { get, post } from "../lib/api.js";
import { $ } from "../lib/dom.js";
import { showError } from "../lib/messages.js";
import { base } from "../lib/page.js";
import { say } from "../lib/words.js";

function draw(svg, { size, path }) {
  const quietZone = 4;
  const side = size + 2 * quietZone;
  svg.setAttribute("viewBox", `${-quietZone} ${-quietZone} ${side} ${side}`);
  svg.firstElementChild.setAttribute("d", path);
}

function showWifi(wifi) {
  draw($("join-code"), wifi);
  $("network").textContent = wifi.network;
  $("join").hidden = false;
}

function show({ url, ...code }) {
  draw($("code"), code);
  $("url").textContent = url;
  $("no-network").hidden = !/^http:\/\/(localhost|127\.[\d.]+|\[::1\])[:/]/.test(url);
}

$("print-poster").onclick = () => print();
onClick($("print-sign"), () => post(`${base}print-sign`, { url: $("url").textContent }).then(() => say("qr.sign-sent")));
get(`${base}qr.json`).then(({ codes, wifi }) => {
  if (wifi) showWifi(wifi);
  $("address").append(...codes.map(({ url }) => new Option(url)));
  $("address").onchange = () => show(codes[$("address").selectedIndex]);
  $("address-field").hidden = codes.length === 1;
  show(codes[0]);
}, showError);
