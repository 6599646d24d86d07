import { $, element, showList } from "../lib/dom.js";
import { poll } from "../lib/poll.js";
import { describeModel } from "../lib/state.js";
import { stateBox } from "../lib/state-box.js";
import { say } from "../lib/words.js";

function card(printer) {
  return element("li", {},
    element("a", { className: "card", href: printer.page },
      element("div", { className: "printer-head" },
        element("img", { src: `${printer.page}icon.png`, alt: "", width: 64, height: 64 }),
        element("div", {},
          element("h2", {}, printer.name),
          element("p", { className: "quiet" }, describeModel(printer)))),
      stateBox(printer),
      element("span", { className: "button primary" }, say("home.print-here"))));
}

poll("/status.json", ({ printers, owner }) => {
  // A pool is where its members' guests should go.
  const pools = printers.filter((printer) => printer.members);
  const singles = printers.filter((printer) => !printer.members && (owner || !printer["guests-use"]));
  showList($("printers"), [...pools, ...singles], card);
  $("none").hidden = printers.length > 0;
});
