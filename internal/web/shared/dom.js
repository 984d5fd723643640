// @ts-check
// Builders of elements. Strings always become text, never markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Sets an element's text only if it differs, so that a selection survives and
 * a screen reader does not repeat it.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Gives an element new children, but keeps the nodes that need not change. So a
 * redraw drops neither a selection nor the focus.
 * @param {string} id
 * @param {Node[]} children
 */
export function redraw(id, ...children) {
  patchChildren(byId(id), children);
}

/**
 * @param {Element} parent
 * @param {Node[]} children
 */
function patchChildren(parent, children) {
  const old = [...parent.childNodes];
  children.forEach((child, i) => {
    const node = old[i];
    if (!node) parent.append(child);
    else if (node.isEqualNode(child)) return;
    else if (node instanceof Element && node.cloneNode().isEqualNode(child.cloneNode()))
      patchChildren(node, [...child.childNodes]);
    else node.replaceWith(child);
  });
  for (const node of old.slice(children.length)) node.remove();
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(tag: string, attributes: Attributes, ...children: (Node | string)[]) => HTMLElement} */
export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Attributes, ...children: (Node | string)[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
