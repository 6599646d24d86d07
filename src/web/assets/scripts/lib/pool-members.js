// Choosing the printers of a pool.
import { element } from "./dom.js";

export function memberChoice({ name, slug, model, member = false }) {
  const box = element("input", { type: "checkbox", value: slug, defaultChecked: member });
  return element("label", { className: "choice" }, box, element("span", {}, name, element("small", {}, model)));
}

/** Of the boxes that are ticked in `list`. */
export const poolUri = (list) =>
  `pool://${[...list.querySelectorAll(":checked")].map((box) => encodeURIComponent(box.value)).join(",")}`;
