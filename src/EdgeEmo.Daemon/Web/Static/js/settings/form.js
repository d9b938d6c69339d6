// Forms: one for keys of config.toml, and one for an entry of a list, which is a lamp or a rule.
import { toast } from '../daemon.js';
import { html } from '../dom.js';
import { Field } from './field.js';
import { Outcome, button } from './outcome.js';
import { valueOf } from './store.js';

/**
 * @typedef {object} FormOptions
 * @property {import('./field.js').FieldSpec[]} fields
 * @property {string} [tries] What "Try it" tries, with the values as they stand.
 * @property {string} [tryWords]
 * @property {{asks: string, set: () => Record<string, unknown>}} [removal]
 * @property {() => void} [onSaved] Also after a removal or a reset.
 * @property {() => void} [onCancel]
 */

/**
 * @param {FormOptions} options
 * @param {Field[]} fields
 * @param {() => Record<string, unknown>} values What a save would set.
 * @param {string} prefix Stands before a field's key in a refusal.
 */
function layOut({ tries, tryWords = 'Try it', removal, onSaved, onCancel }, fields, values, prefix = '') {
  const outcome = new Outcome();

  /** @type {(request: SettingsRequest, control: HTMLElement | null) => Promise<boolean>} */
  const send = (request, control) => {
    fields.forEach(field => field.clearRefusal());
    return outcome.send(request, control, (error, key) => {
      const blamed = fields.find(field => prefix + field.spec.key === key);
      blamed?.refuse(error, key);
      return blamed !== undefined;
    });
  };

  /** @type {(request: SettingsRequest, control: HTMLElement | null, words: string) => Promise<boolean>} */
  const store = async (request, control, words) => {
    const isStored = await send(request, control);
    if (isStored) {
      toast(words);
      onSaved?.();
    }
    return isStored;
  };

  /** @type {(name: string, words: string, attributes?: import('../dom.js').Attributes) => HTMLElement} */
  const tryButton = (name, words, attributes) =>
    button(words, control => send({ try: name, set: values() }, control), attributes);

  for (const { spec, row } of fields) {
    row.append(...spec.tries ? [tryButton(spec.tries, 'Try it', { 'aria-label': `Try it: ${spec.label}` })] : []);
  }
  const actions = html('div', { class: 'row actions' }, html('button', { class: 'primary' }, 'Save'));
  if (tries) {
    actions.append(tryButton(tries, tryWords));
  }
  if (onCancel) {
    actions.append(button('Cancel', onCancel, { class: 'quiet' }));
  }
  if (removal) {
    const remove = (/** @type {HTMLElement} */ control) =>
      confirm(removal.asks) && store({ set: removal.set() }, control, 'Removed.');
    actions.append(button('Remove', remove, { class: 'quiet danger apart' }));
  }

  const grid = (/** @type {boolean} */ isRare) => html('div', { class: 'field-grid' },
    ...fields.filter(field => Boolean(field.spec.isRare) === isRare).map(field => field.element));
  const more = html('details', { class: 'more' }, html('summary', {}, 'More'), grid(true));
  more.hidden = !fields.some(field => field.spec.isRare);
  const form = html('form', { class: 'stack', novalidate: '' }, grid(false), more, actions, outcome.element);
  form.addEventListener('input', () => outcome.isWaiting || outcome.say(''));
  form.addEventListener('submit', event => event.preventDefault());
  return { form, store };
}

/**
 * Only what the user changes is stored, so that the rest goes on following config.toml.
 * @param {FormOptions & {starts?: Record<string, unknown>}} options `starts` holds values to suggest.
 */
export function keyForm(options) {
  const fields = options.fields.map(spec => new Field(spec));
  const changed = () => fields.filter(field => field.isChanged);
  const values = () => Object.fromEntries(changed().map(field => [field.spec.key, field.value]));
  const { form, store } = layOut(options, fields, values);

  /** @type {(field: Field, control: HTMLElement) => Promise<void>} */
  async function reset(field, control) {
    if (await store({ reset: [field.spec.key] }, control, 'Reset.')) {
      load(changed().filter(other => other !== field));
    }
  }

  const showSources = () => fields.forEach(field => field.showSource(control => reset(field, control)));

  /** @param {Field[]} edited These keep what the user has typed. */
  function load(edited = []) {
    fields.filter(field => !edited.includes(field)).forEach(field => field.load(valueOf(field.spec.key)));
    showSources();
  }

  form.addEventListener('input', showSources);
  form.addEventListener('submit', async ({ submitter }) => {
    if (await store({ set: values() }, submitter, changed().length > 0 ? 'Saved.' : 'Nothing was changed.')) {
      load();
    }
  });
  load();
  for (const [key, value] of Object.entries(options.starts ?? {})) {
    fields.find(field => field.spec.key === key)?.spec.control.write(value);
  }
  showSources();
  return form;
}

/**
 * @param {FormOptions & {list: 'lamp' | 'rule', index: number, starts?: Record<string, unknown>}} options
 *   The index just past the list's end makes a new entry, which begins as `starts`.
 */
export function entryForm(options) {
  const { list, index } = options;

  /** @type {Record<string, unknown>[]} */
  const entries = valueOf(list);
  const entry = entries[index] ?? options.starts ?? {};
  const fields = options.fields.map(spec => new Field(spec));
  fields.forEach(field => field.load(entry[field.spec.key]));

  function values() {
    const changes = fields.filter(field => field.isChanged).map(field => [field.spec.key, field.value]);
    const edited = Object.entries({ ...entry, ...Object.fromEntries(changes) }).filter(([, value]) => value !== null);
    return { [list]: [...entries.slice(0, index), Object.fromEntries(edited), ...entries.slice(index + 1)] };
  }

  const others = () => ({ [list]: entries.filter((_, place) => place !== index) });
  const removal = index < entries.length ? { asks: `Remove this ${list}?`, set: others } : undefined;
  const whole = { ...options, tries: `${list}_${index + 1}`, removal };
  const { form, store } = layOut(whole, fields, values, `${list}.${index + 1}.`);
  form.addEventListener('submit', ({ submitter }) => store({ set: values() }, submitter, 'Saved.'));
  return form;
}
