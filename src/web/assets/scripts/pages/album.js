// The owner's album: browse, reprint, delete and download.
import { onClick } from "../lib/actions.js";
import { get, post, retrying } from "../lib/api.js";
import { $, element, setText, showList } from "../lib/dom.js";
import { showError } from "../lib/messages.js";
import { base } from "../lib/page.js";
import { watchPrinter } from "../lib/printer-status.js";

let album;  // The latest reply.
let prints = [];  // Those on show, newest first.
let opened;

const size = (bytes) => (bytes < 2 ** 30 ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`);
const counted = (count) => `${count} ${count === 1 ? "print" : "prints"}`;
const titleOf = ({ id, name, time }) =>
  [name || `Print ${id}`, time && new Date(time * 1000).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })]
    .filter(Boolean).join(" · ");

function open(print) {
  opened = print;
  $("album-picture").src = `${base}album.jpg?print=${print.id}`;
  setText($("album-title"), titleOf(print));
  $("album-viewer").showModal();
}

function show() {
  const share = album.bytes + album["bytes-left"];
  setText($("album-switch"), album.album ? "Stop keeping" : "Keep an album");
  $("album-switch").hidden = false;
  $("album-switch").classList.toggle("primary", !album.album);
  setText($("album-state"), album.album
    ? "Each print is kept, with the photo that was sent. Guests are told so, and only you can see the album."
    : "New prints are not kept.");
  Object.assign($("album-use"), { max: Math.max(share, 1), value: album.bytes });
  setText($("album-space"), `${counted(album.count)}: ${size(album.bytes)} of ${size(share)}`);
  $("album-actions").hidden = album.count === 0;
  showList($("album-prints"), prints, (print) => element("li", {},
    element("button", { type: "button", ariaLabel: titleOf(print), onclick: () => open(print) },
      element("img", { alt: "", loading: "lazy", src: `${base}album.jpg?print=${print.id}&thumbnail=true` }))));
  $("album-more").hidden = prints.length >= album.count;
}

/** Gets the newest prints. Older ones that are on show stay, if they follow on from those. */
async function load() {
  album = await retrying(() => get(`${base}album.json`, { seconds: 30 }));
  const joint = album.more ? prints.findIndex(({ id }) => id === album.prints.at(-1).id) : -1;
  prints = [...album.prints, ...joint < 0 ? [] : prints.slice(joint + 1)];
  show();
}

onClick($("album-switch"), () => post(`${base}settings`, { album: !album.album }).then(load));
onClick($("album-more"), async () => {
  prints = [...prints, ...(await get(`${base}album.json?before=${prints.at(-1).id}`)).prints];
  show();
});
onClick($("album-delete-all"), async () => {
  if (!confirm(`Delete all ${counted(album.count)}, with the photos that were sent? This cannot be undone.`)) return;
  await post(`${base}album-delete-all`, {}, { seconds: 600 });
  await load();
});
onClick($("album-reprint"), async () => {
  $("album-viewer").close();
  await post(`${base}album-reprint`, { print: opened.id });
  return "It is on its way.";
});
onClick($("album-delete"), async () => {
  if (!confirm("Delete this print, with the photo that was sent?")) return;
  $("album-viewer").close();
  await post(`${base}album-delete`, { print: opened.id });
  prints = prints.filter(({ id }) => id !== opened.id);
  await load();
});
$("album-close").onclick = () => $("album-viewer").close();

let printed;
watchPrinter((printer) => {
  if (printer["album-prints"] !== printed) load().catch(showError);
  printed = printer["album-prints"];
});
