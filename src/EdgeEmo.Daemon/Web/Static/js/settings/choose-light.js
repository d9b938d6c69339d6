// "Choose a light": pick a kind, describe it, try it and save it. It stands alone, so any view can use it.
import { html } from '../dom.js';
import { LAMPS, WIRED, lampEditor, wiredEditor } from './light-kinds.js';
import { button } from './outcome.js';
import { ask, valueOf } from './store.js';

/**
 * Gives its element at once, and fills it when the daemon has listed the settings.
 * @param {object} options
 * @param {() => void} options.onSaved Called once a light is stored and running.
 * @param {() => void} [options.onCancel] Without it, the choice has no "Cancel".
 * @param {string[]} [options.kinds] Which to offer, of wled, zigbee2mqtt, strip, rgb_led, pwm_led and buzzer.
 */
export function chooseLight({ onSaved, onCancel, kinds = [...Object.keys(LAMPS), ...Object.keys(WIRED)] }) {
  const place = html('div', { class: 'stack', tabindex: -1 });

  /** @param {string} kind */
  function describe(kind) {
    const ends = { onSaved, onCancel: offerKinds };
    place.replaceChildren(kind in LAMPS ? lampEditor(kind, valueOf('lamp').length, ends) : wiredEditor(kind, ends));
    place.focus();
  }

  /** @param {string} kind */
  function tile(kind) {
    const { title, about } = LAMPS[kind] ?? WIRED[kind];
    const element = button(title, () => describe(kind));
    element.append(html('small', {}, WIRED[kind]?.details() ? 'Already set up' : about));
    return element;
  }

  function offerKinds() {
    place.replaceChildren(
      html('h3', {}, 'What kind of light is it?'),
      html('div', { class: 'tiles' }, ...kinds.map(tile)),
      onCancel ? html('div', { class: 'row' }, button('Cancel', onCancel)) : '',
    );
  }

  ask().then(({ error }) => (error ? place.append(html('p', { class: 'notice warn' }, error)) : offerKinds()));
  return place;
}
