// Each kind of light, and the form that sets one up.
import { html } from '../dom.js';
import { counted } from '../words.js';
import { brokerForm } from './broker.js';
import { choice, either, number, pin, text } from './controls.js';
import { entryForm, keyForm } from './form.js';
import { keysOf, listing, settingOf, valueOf } from './store.js';

/**
 * @typedef {import('./field.js').FieldSpec} FieldSpec
 * @typedef {{onSaved: () => void, onCancel: () => void}} Ends
 * @typedef {{title: string, about: string, topicHint: string, example: string}} LampKind
 *
 * @typedef {object} WiredKind
 * @property {string} title
 * @property {string} about
 * @property {string} wiring
 * @property {() => FieldSpec[]} fields
 * @property {() => string | null} details Null while there is none.
 * @property {Record<string, unknown>} starts What a new one suggests.
 */

const COLORS = ['Red', 'Green', 'Blue'];
const STRIP_TYPES = { '': 'None', ws2812: 'WS2812', apa102: 'APA102' };
const COLOR_ORDERS = ['grb', 'rgb', 'brg', 'bgr', 'gbr', 'rbg', 'grbw', 'rgbw'].map(name => [name, name.toUpperCase()]);

/** @type {(table: string, control: () => import('./controls.js').Control) => FieldSpec[]} */
const perColor = (table, control) =>
  COLORS.map(label => ({ key: `${table}.${label.toLowerCase()}`, label, control: control(), width: 'third' }));

/** @type {(table: string) => FieldSpec} */
const commonLeg = table =>
  ({ key: `${table}.active_low`, label: 'Common leg', control: either('To ground (cathode)', 'To 3.3 V (anode)') });

/** @type {(keys: string[], prefix?: string) => string | null} */
function wiredTo(keys, prefix = '') {
  const places = keys.map(valueOf).filter(place => place !== null);
  return places.length > 0 ? prefix + places.join(', ') : null;
}

/** @type {Record<string, LampKind>} */
export const LAMPS = {
  wled: {
    title: 'WLED lamp',
    about: 'Over Wi-Fi',
    topicHint: 'In WLED: Config, Sync Interfaces, MQTT, Device Topic. It must use the same broker.',
    example: 'wled/desk',
  },
  zigbee2mqtt: {
    title: 'Zigbee lamp',
    about: 'By Zigbee2MQTT',
    topicHint: '“zigbee2mqtt/” and the lamp’s friendly name.',
    example: 'zigbee2mqtt/desk',
  },
};

/** @type {Record<string, WiredKind>} */
export const WIRED = {
  strip: {
    title: 'LED strip',
    about: 'WS2812 or APA102',
    wiring: 'Data goes to GPIO 10, and an APA102’s clock to GPIO 11. SPI must be switched on.',
    details: () => valueOf('strip.type')
      && `${valueOf('strip.type').toUpperCase()}, ${counted(valueOf('strip.leds'), 'LED')}`,
    starts: { 'strip.type': 'ws2812', 'strip.leds': 8 },
    fields: () => [
      { key: 'strip.type', label: 'Type', control: choice(STRIP_TYPES), width: 'half' },
      { key: 'strip.leds', label: 'LEDs', control: number(), width: 'half' },
      {
        key: 'strip.order',
        label: 'Order of colours',
        control: choice({ '': 'Usual for the type', ...Object.fromEntries(COLOR_ORDERS) }),
        hint: 'Change it if trying does not show red, green and blue in turn.',
      },
      { key: 'strip.spi', label: 'SPI device', control: text(), isRare: true },
    ],
  },
  rgb_led: {
    title: 'RGB LED',
    about: 'Seven colours',
    wiring: 'Give the GPIO (BCM) number of each colour’s pin. Each needs a resistor.',
    details: () => wiredTo(['rgb_led.red', 'rgb_led.green', 'rgb_led.blue'], 'GPIO '),
    starts: { 'rgb_led.red': 5, 'rgb_led.green': 6, 'rgb_led.blue': 13 },
    fields: () => [...perColor('rgb_led', pin), commonLeg('rgb_led')],
  },
  pwm_led: {
    title: 'PWM LED',
    about: 'Every shade',
    wiring: 'Name a pin that an overlay has made a PWM channel, such as gpio18. One colour is enough.',
    details: () => wiredTo(['pwm_led.red', 'pwm_led.green', 'pwm_led.blue']),
    starts: { 'pwm_led.green': 'gpio18' },
    fields: () => [
      ...perColor('pwm_led', () => text('None')),
      commonLeg('pwm_led'),
      { key: 'pwm_led.frequency_hz', label: 'Frequency (Hz)', control: number(), isRare: true },
    ],
  },
  buzzer: {
    title: 'Buzzer',
    about: 'For closed eyes',
    wiring: 'It sounds the cues of a calibration. An active buzzer needs a pin, and a passive one a PWM channel.',
    details: () => wiredTo(['buzzer.pin'], 'GPIO ') ?? wiredTo(['buzzer.pwm']),
    starts: { 'buzzer.pin': 16 },
    fields: () => [
      { key: 'buzzer.pin', label: 'GPIO pin', control: pin(), width: 'half' },
      { key: 'buzzer.pwm', label: 'Or PWM channel', control: text('None'), width: 'half' },
      { key: 'buzzer.active_low', label: 'It sounds when the pin is', control: either('High', 'Low'), isRare: true },
      { key: 'buzzer.frequency_hz', label: 'Pitch on PWM (Hz)', control: number(), isRare: true },
    ],
  },
};

/** A lamp cannot reach a broker on the device's loopback, and the page may not open that to the network. */
function brokerFirst() {
  const words = 'A lamp cannot reach the built-in broker, which is open to this device alone. '
    + 'Use your house’s broker, or set mqtt.listen in config.toml.';
  const part = html('div', { class: 'stack' }, html('p', { class: 'notice warn' }, words));
  const form = brokerForm(() => part.toggleAttribute('hidden', !listing?.is_broker_local));
  part.append(html('details', { class: 'more' }, html('summary', {}, 'Use my house’s broker'), form));
  return part;
}

/**
 * @param {string} type
 * @param {number} index Its place in the list of lamps; just past the end for a new one.
 * @param {Ends} ends
 */
export function lampEditor(type, index, ends) {
  const { title, topicHint, example } = LAMPS[type];
  const form = entryForm({
    ...ends,
    list: 'lamp',
    index,
    starts: { type },
    fields: [
      { key: 'topic', label: 'Topic', control: text(`Such as ${example}`), hint: topicHint },
      { key: 'brightness', label: 'Own brightness (0.01 to 1)', control: number('As the others'), isRare: true },
      { key: 'interval_s', label: 'Seconds between commands', control: number('Usual'), isRare: true },
    ],
  });
  return html('div', { class: 'stack' }, html('h3', {}, title), listing?.is_broker_local ? brokerFirst() : '', form);
}

/**
 * What removes a device: each of its keys that somebody has set.
 * @param {string} table
 */
function unsetting(table) {
  return Object.fromEntries(keysOf(table).filter(key => settingOf(key).from !== 'default').map(key => [key, null]));
}

/**
 * @param {string} table
 * @param {Ends} ends
 */
export function wiredEditor(table, ends) {
  const { title, wiring, details, starts, fields } = WIRED[table];
  const state = details() ? { removal: { asks: `Remove the ${title}?`, set: () => unsetting(table) } } : { starts };
  const form = keyForm({ ...ends, ...state, tries: table, fields: fields() });
  return html('div', { class: 'stack' }, html('h3', {}, title), html('p', { class: 'muted' }, wiring), form);
}
