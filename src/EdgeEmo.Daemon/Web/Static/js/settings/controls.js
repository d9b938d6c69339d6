// An input for each kind of value. None of them checks anything: the daemon does, with the reader of config.toml.
import { html } from '../dom.js';
import { emotions } from './store.js';

/**
 * @typedef {object} Control
 * @property {HTMLElement} input What the label names.
 * @property {HTMLElement} [element] What is shown, if that is more than the input.
 * @property {() => unknown} read Null when it is empty.
 * @property {(value: any) => void} write
 */

/**
 * @param {(text: string) => unknown} parse
 * @param {(value: any) => string} format
 * @param {import('../dom.js').Attributes} attributes
 * @returns {Control}
 */
function typed(parse, format, attributes) {
  const input = html('input', { autocapitalize: 'none', autocomplete: 'off', spellcheck: 'false', ...attributes });
  return {
    input,
    read: () => (input.value.trim() === '' ? null : parse(input.value)),
    write: value => {
      input.value = value === null ? '' : format(value);
    },
  };
}

/**
 * Many keyboards have a decimal comma. What is no number stays text, for the daemon to refuse.
 * @param {string} written
 */
function toNumber(written) {
  const parsed = Number(written.replace(',', '.').replace('−', '-'));
  return written.trim() !== '' && Number.isFinite(parsed) ? parsed : written;
}

export const text = (placeholder = '') => typed(written => written, String, { placeholder });

export const number = (placeholder = '') => typed(toNumber, String, { placeholder, inputmode: 'decimal' });

export const pin = () => typed(toNumber, String, { placeholder: 'None', inputmode: 'numeric' });

/** One number, or two as in "20 to 40". */
export function span(placeholder = '') {
  const parse = (/** @type {string} */ written) => {
    const ends = written.replace(/(\d)\s*-/, '$1 to ').split(/to|–/i).map(toNumber);
    return ends.length === 1 ? ends[0] : ends;
  };
  return typed(parse, value => [value].flat().join(' to '), { placeholder });
}

/**
 * It is only ever told whether there is one.
 * @returns {Control}
 */
export function password() {
  const input = html('input', { type: 'password', autocomplete: 'new-password' });
  return {
    input,
    read: () => input.value || null,
    write: isStored => {
      input.value = '';
      input.placeholder = isStored ? 'Stored. Type to replace it' : 'None';
    },
  };
}

/**
 * @param {Record<string, string>} options The words for each value. An empty value is null.
 * @returns {Control}
 */
export function choice(options) {
  const input = html('select', {}, ...Object.entries(options).map(([value, words]) => new Option(words, value)));
  return {
    input,
    read: () => input.value || null,
    write: value => {
      const wanted = String(value ?? input.options[0].value).toLowerCase();
      if (![...input.options].some(option => option.value === wanted)) {
        input.add(new Option(wanted));
      }
      input.value = wanted;
    },
  };
}

/**
 * A choice between two, since neither is simply "off".
 * @param {string} no
 * @param {string} yes
 * @returns {Control}
 */
export function either(no, yes) {
  const { input, read, write } = choice({ false: no, true: yes });
  return { input, read: () => read() === 'true', write };
}

/** @returns {Control} */
export function share() {
  const input = html('input', { type: 'range', min: 1, max: 100 });
  const figure = html('span', { class: 'figure', 'aria-hidden': 'true' });
  const showFigure = () => figure.replaceChildren(`${input.value} %`);
  input.addEventListener('input', showFigure);
  return {
    input,
    element: html('div', { class: 'row joined slider' }, input, figure),
    read: () => input.valueAsNumber / 100,
    write: value => {
      input.valueAsNumber = 100 * value;
      showFigure();
    },
  };
}

/** @returns {Control} */
export function color() {
  const input = html('input', { type: 'color' });
  return {
    input,
    read: () => input.value,
    write: value => {
      input.value = value ?? '#808080';
    },
  };
}

/**
 * Any number of emotions.
 * @returns {Control}
 */
export function emotionChips() {
  const input = html('div', { class: 'row chips', role: 'group' });
  return {
    input,
    read: () => {
      const chosen = [...input.querySelectorAll('input')].filter(box => box.checked).map(box => box.value);
      return chosen.length > 0 ? chosen : null;
    },
    write: value => {
      const chosen = [value ?? []].flat().map(word => word.toLowerCase());
      input.replaceChildren(...emotions(chosen).map(word => {
        const box = html('input', { type: 'checkbox', value: word });
        box.checked = chosen.includes(word);
        return html('label', { class: 'check' }, box, word);
      }));
    },
  };
}
