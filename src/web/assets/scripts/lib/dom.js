// Building and changing the page. Text from the server only ever becomes text nodes.

export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** Leaves equal text alone, so that a screen reader does not repeat it. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Gives the keyboard's focus to any element, without scrolling. */
export function focusOn(node) {
  if (node?.tabIndex < 0) node.tabIndex = -1;
  node?.focus({ preventScroll: true });
}

/**
 * Redraws only the items that have changed, so that pictures stay. If the focus was in a redrawn
 * item, it goes to the control with the same `data-slot` in the item of the same `id` or `name`.
 */
export function showList(list, items, draw) {
  const focused = document.activeElement;
  const focusedItem = [...list.children].find((node) => node.contains(focused));
  const old = new Map([...list.children].map((node) => [node.shown, node]));
  const nodes = items.map((item) => {
    const shown = JSON.stringify(item);
    return old.get(shown) ?? Object.assign(draw(item), { shown, key: item.id ?? item.name ?? shown });
  });
  for (const node of old.values()) if (!nodes.includes(node)) node.remove();
  nodes.forEach((node, at) => list.children[at] === node || list.insertBefore(node, list.children[at]));
  if (!focusedItem || document.activeElement === focused) return;
  const item = nodes.find(({ key }) => key === focusedItem.key);
  const control = item?.querySelector(focused.dataset.slot ? `[data-slot="${focused.dataset.slot}"]` : "a");
  focusOn(control ?? item ?? list.parentElement);
}
