// A list of lights or rules, which gives way to the form of one while that is edited.
import { latest } from '../daemon.js';
import { html } from '../dom.js';
import { source } from './field.js';
import { Outcome, button, withoutName } from './outcome.js';
import { keysOf, settingOf } from './store.js';

/**
 * @typedef {(close: () => void) => HTMLElement} Editor
 * @typedef {{name: string, title: string, details: string, edit: Editor}} Entry `name` is the daemon's for it.
 */

/**
 * Where a list comes from: the page if it has changed any of it, or else the file.
 * @param {string[]} tables
 */
function settingOfAll(tables) {
  const settings = tables.flatMap(keysOf).map(settingOf);
  const from = (/** @type {SettingSource} */ wanted) => settings.find(setting => setting.from === wanted);
  return from('page') ?? from('file');
}

/**
 * @param {Entry} entry
 * @param {(editor: Editor) => void} open
 */
function row({ name, title, details, edit }, open) {
  const outcome = new Outcome();
  const both = `${title}, ${details}`;
  const problem = latest.health?.problems[name];
  if (problem) {
    outcome.element.append(html('p', { class: 'notice warn' }, withoutName(problem)));
  }
  return html(
    'li',
    {},
    html('span', {}, html('b', {}, title), html('small', {}, details)),
    button('Try it', control => outcome.send({ try: name }, control), { 'aria-label': `Try it: ${both}` }),
    button('Edit', () => open(edit), { 'aria-label': `Edit ${both}` }),
    outcome.element,
  );
}

/**
 * @param {{noun: string, intro: string, tables: string[], entries: () => Entry[], add: Editor}} options
 *   `intro` stands in for an empty list.
 */
export function entryList({ noun, intro, tables, entries, add }) {
  const place = html('div', { class: 'stack', tabindex: -1 });

  /** @param {Editor} editor */
  function open(editor) {
    place.replaceChildren(editor(close));
    place.focus();
  }

  function close() {
    showList();
    place.focus();
  }

  function showList() {
    const outcome = new Outcome();
    const reset = async (/** @type {HTMLElement} */ control) => {
      const asks = `Forget the ${noun}s as they are set here, and go back to those of config.toml?`;
      if (confirm(asks) && await outcome.send({ reset: tables }, control)) {
        close();
      }
    };
    const rows = entries().map(entry => row(entry, open));
    const setting = settingOfAll(tables);
    place.replaceChildren(
      rows.length > 0 ? html('ul', { class: 'list' }, ...rows) : html('p', { class: 'muted' }, intro),
      html(
        'div',
        { class: 'row spread' },
        button(`Add a ${noun}`, () => open(add), { class: 'primary' }),
        setting ? source(setting, `the ${noun}s`, reset) : '',
      ),
      outcome.element,
    );
  }

  showList();
  return place;
}
