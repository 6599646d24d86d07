import { onClick } from "../lib/actions.js";
import { post } from "../lib/api.js";
import { $, element, setText, showList } from "../lib/dom.js";
import { base } from "../lib/page.js";
import { poll } from "../lib/poll.js";

function faultButton({ keyword, label }) {
  return onClick(element("button", { type: "button", value: keyword }, label),
    () => post(`${base}fault`, { fault: keyword }));
}

function sheet(name) {
  const src = `${base}sheet.png?name=${name}`;
  return element("li", {}, element("a", { href: src },
    element("img", { loading: "lazy", src, alt: "" }), element("small", {}, name)));
}

onClick($("test-page"), () => post(`${base}test-page`));
poll(`${base}simulator.json`, (simulator) => {
  showList($("faults"), [{ keyword: "", label: "All is well" }, ...simulator.faults], faultButton);
  for (const button of $("faults").children) {
    button.setAttribute("aria-pressed", button.value === simulator.fault);
  }
  const count = simulator["sheet-count"];
  setText($("sheet-count"), count === 0 ? "Nothing has printed yet."
    : count === 1 ? "1 sheet." : `${count} sheets, newest first.`);
  showList($("sheets"), simulator.sheets, sheet);
  setText($("violations"), simulator.violations.join("\n"));
  $("breaches").hidden = simulator.violations.length === 0;
});
