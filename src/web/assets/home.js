import { $, describeModel, element, poll, showList, supplies } from "./common.js";

function card(printer) {
  return element("li", {},
    element("a", { className: "card", href: printer.page },
      element("div", { className: "printer-head" },
        element("img", { src: `${printer.page}icon.png`, alt: "", width: 64, height: 64 }),
        element("div", {},
          element("h2", {}, printer.name),
          element("p", { className: "quiet" }, describeModel(printer)))),
      element("div", { className: `state ${printer.state}` },
        element("div", {}, element("p", {}, printer.message), element("p", {}, supplies(printer)))),
      element("span", { className: "button primary" }, "Print here")));
}

poll("/status.json", ({ printers }) => {
  showList($("printers"), printers, card);
  $("none").hidden = printers.length > 0;
});
