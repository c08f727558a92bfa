// Builds elements. A string always becomes a text node, so nothing that a user wrote can become markup.

/** @typedef {Node | string | number | null | undefined | false} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[])[]} Child Nothing, false and null are left out. */
/**
 * @typedef {Record<string, string | number | boolean | null | undefined | (() => unknown) | Record<string, string>>}
 * Attributes `onclick` takes a function, and `style` an object of CSS properties: the CSP forbids style attributes.
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Makes the content of `parent` equal to `children`, and touches only what differs, so that focus, selection and
 * scrolling survive. It is for plain content: an element that an object owns, such as a figure's, is appended once.
 * Elements with different `data-key` attributes never stand in for each other.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function patch(parent, ...children) {
  const wanted = nodes(children);
  const keys = new Set(wanted.map(keyOf));
  [...parent.childNodes]
    .filter((node) => keyOf(node) !== null && !keys.has(keyOf(node)))
    .forEach((node) => node.remove());

  let present = parent.firstChild;
  for (const node of wanted) {
    if (present?.nodeName === node.nodeName && keyOf(present) === keyOf(node)) {
      adopt(present, node);
      present = present.nextSibling;
    } else {
      parent.insertBefore(node, present);
    }
  }

  while (present) {
    const next = present.nextSibling;
    present.remove();
    present = next;
  }
}

/** @param {Node} node */
function keyOf(node) {
  return node instanceof Element ? node.getAttribute("data-key") : null;
}

/**
 * @param {Node} present
 * @param {Node} wanted
 */
function adopt(present, wanted) {
  if (!(present instanceof HTMLElement || present instanceof SVGElement)) {
    if (present.nodeValue !== wanted.nodeValue) {
      present.nodeValue = wanted.nodeValue;
    }
    return;
  }

  const model = /** @type {HTMLElement} */ (wanted);
  for (const name of new Set([...present.getAttributeNames(), ...model.getAttributeNames()])) {
    const value = model.getAttribute(name);

    // Whether a disclosure is open is the reader's choice.
    if (name === "open" || value === present.getAttribute(name)) {
      continue;
    } else if (name === "style") {
      present.style.cssText = model.style.cssText;
    } else if (value === null) {
      present.removeAttribute(name);
    } else {
      present.setAttribute(name, value);
    }
  }

  present.onclick = model.onclick;
  patch(present, [...model.childNodes]);
}

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) {
      continue;
    } else if (typeof value === "function") {
      element.onclick = value;
    } else if (typeof value === "object") {
      Object.entries(value).forEach(([property, text]) => element.style.setProperty(property, text));
    } else {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }

  nodes(children).forEach((node) => element.append(node));
  return element;
}

/** @param {Child[]} children */
function nodes(children) {
  return children
    .flat(2)
    .filter((child) => child !== null && child !== undefined && child !== false)
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}
