// One setting in a form: its label and input, where its value comes from, and the daemon's refusal of it.
import { html, set } from '../dom.js';
import { settingOf } from './store.js';

/**
 * @typedef {object} FieldSpec
 * @property {string} key As in config.toml, or its name within a lamp or rule.
 * @property {string} label
 * @property {import('./controls.js').Control} control
 * @property {string} [hint]
 * @property {'half' | 'third' | 'inline'} [width]
 * @property {boolean} [isRare] It goes under "More".
 * @property {string} [tries] What a "Try it" beside it tries.
 */

let count = 0;

/**
 * Where a value comes from, with a way back from what the page has set.
 * @param {ListedSetting} setting
 * @param {string} name What the button resets, for a screen reader.
 * @param {(button: HTMLElement) => unknown} reset
 */
export function source({ from, origin }, name, reset) {
  if (from === 'page') {
    const button = html('button', { type: 'button', class: 'link', 'aria-label': `Reset ${name}` }, 'Reset');
    button.addEventListener('click', () => reset(button));
    return html('small', { class: 'source' }, html('b', {}, 'Set here'), button);
  }
  if (from === 'file') {
    const [file, line] = (origin?.split('/').at(-1) ?? 'config.toml').split(/(?=, line)/);
    return html('small', { class: 'source' }, html('span', {}, file, html('span', { class: 'line' }, line ?? '')));
  }
  return html('small', { class: 'source' }, from === 'flag' ? `Fixed by ${origin}` : 'Default');
}

/**
 * "light.gamma is 7, but…" needs no key once it stands at its field.
 * @param {string} error
 * @param {string} key
 */
const inPlainWords = (error, key) => error.replace(`${key} is wrong. `, '').replace(`${key} `, 'This ');

export class Field {
  /** @param {FieldSpec} spec */
  constructor(spec) {
    const { label, control, hint, width } = spec;
    const id = `setting-${++count}`;
    this.spec = spec;
    this.loaded = '';
    this.origin = html('span');
    this.refusal = html('p', { id: `${id}-refusal`, class: 'refusal', role: 'alert' });
    this.row = html('div', { class: 'row joined' }, control.element ?? control.input);
    set(control.input, { id, 'aria-labelledby': `${id}-label`, 'aria-describedby': `${id}-refusal ${id}-hint` });
    this.element = html(
      'div',
      { class: `field ${width ?? ''}` },
      html('label', { id: `${id}-label`, for: id }, label),
      this.origin,
      this.row,
      this.refusal,
      html('small', { id: `${id}-hint`, class: 'hint' }, hint ?? ''),
    );
    control.input.addEventListener('input', () => this.clearRefusal());
  }

  get value() {
    return this.spec.control.read();
  }

  get isChanged() {
    return JSON.stringify(this.value) !== this.loaded;
  }

  /** @param {unknown} value */
  load(value) {
    this.spec.control.write(value ?? null);
    this.loaded = JSON.stringify(this.value);
  }

  /** @param {(button: HTMLElement) => unknown} reset */
  showSource(reset) {
    const setting = settingOf(this.spec.key);
    const unsaved = html('small', { class: 'source' }, 'Not saved');
    this.origin.replaceChildren(this.isChanged ? unsaved : source(setting, this.spec.label, reset));
    this.spec.control.input.toggleAttribute('disabled', setting.from === 'flag');
  }

  /**
   * @param {string} error
   * @param {string} key The field as the daemon names it.
   */
  refuse(error, key) {
    const { input } = this.spec.control;
    this.refusal.textContent = inPlainWords(error, key);
    input.ariaInvalid = 'true';
    this.element.closest('details')?.setAttribute('open', '');
    (input.querySelector('input') ?? input).focus({ preventScroll: true });
    this.element.scrollIntoView({ block: 'center' });
  }

  clearRefusal() {
    this.refusal.textContent = '';
    this.spec.control.input.ariaInvalid = null;
  }
}
