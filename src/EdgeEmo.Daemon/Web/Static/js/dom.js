// Building and updating elements. Strings only ever become text nodes.

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) {
    throw new Error(`The page has no fitting element '${id}'.`);
  }
  return /** @type {T} */ (/** @type {Element} */ (element));
}

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = set(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = set(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes);
  element.append(...children);
  return element;
}

/**
 * Leaves unchanged text alone, so that a screen reader does not say it again.
 * @param {string} id
 * @param {string} text
 */
export function say(id, text) {
  const element = byId(id);
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * @param {string} id
 * @param {unknown} isShown
 */
export function show(id, isShown) {
  byId(id, Element).toggleAttribute('hidden', !isShown);
}

/**
 * An element that is there only while it has something to say.
 * @param {string} id
 * @param {string | null | undefined} text
 */
export function notice(id, text) {
  say(id, text ?? '');
  show(id, text);
}

/**
 * @param {string} id
 * @param {{text: string, tone: string}} look
 */
export function badge(id, { text, tone }) {
  say(id, text);
  byId(id).className = `badge ${tone}`;
}

function emptyBarRow() {
  const bar = html('span', { class: 'bar' }, html('i'));
  return html('div', {}, html('span'), bar, html('span', { class: 'figure' }));
}

/**
 * Rows of name, bar and figure. The rows are kept, so that the bars glide.
 * @param {string} id
 * @param {{name: string, share: number, figure: string}[]} rows
 */
export function showBars(id, rows) {
  const list = byId(id);
  if (list.children.length !== rows.length) {
    list.replaceChildren(...rows.map(emptyBarRow));
  }
  rows.forEach(({ name, share, figure }, index) => {
    const [label, bar, number] = list.children[index].children;
    label.textContent = name;
    bar.querySelector('i')?.style.setProperty('width', `${100 * share}%`);
    number.textContent = figure;
  });
}

/**
 * @param {string} id
 * @param {(submitter: HTMLElement | null) => unknown} handle
 */
export function onSubmit(id, handle) {
  byId(id, HTMLFormElement).addEventListener('submit', event => {
    event.preventDefault();
    handle(event.submitter);
  });
}

export const prefersStillness = matchMedia('(prefers-reduced-motion: reduce)');
