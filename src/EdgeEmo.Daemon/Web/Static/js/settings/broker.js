// The broker and its login.
import { latest } from '../daemon.js';
import { html } from '../dom.js';
import { password, text } from './controls.js';
import { keyForm } from './form.js';
import { listing, valueOf } from './store.js';

const EMBEDDED = 'embedded';

/**
 * An empty address is the built-in broker, and a bare host will do.
 * @returns {import('./controls.js').Control}
 */
function address() {
  const { input, read, write } = text('The built-in broker');
  input.inputMode = 'url';
  return {
    input,
    read: () => {
      const written = String(read() ?? EMBEDDED).trim();
      return written.toLowerCase() === EMBEDDED || written.includes('://') ? written : `mqtt://${written}`;
    },
    write: value => write(value === EMBEDDED ? null : value),
  };
}

/** @param {() => void} [onSaved] */
export const brokerForm = onSaved => keyForm({
  tries: 'broker',
  tryWords: 'Test',
  onSaved,
  fields: [
    {
      key: 'mqtt.broker',
      label: 'Broker’s address',
      control: address(),
      hint: 'Such as 192.168.1.10, or mqtts://host:8883 for TLS. Leave it empty for the built-in broker.',
    },
    { key: 'mqtt.username', label: 'User name', control: text('None') },
    {
      key: 'mqtt.password',
      label: 'Password',
      control: password(),
      hint: 'It is never shown. With a new address, type it again.',
    },
  ],
});

/** @type {import('./settings.js').Section} */
export const broker = {
  title: 'Broker',
  icon: 'M3 10h4v4H3zM17 4h4v4h-4zM17 16h4v4h-4zM7 12h5M17 6h-5v12h5',
  summary() {
    const local = listing?.is_broker_local ? 'Built in, for this device alone' : 'Built in, open to the network';
    const name = valueOf('mqtt.broker') === EMBEDDED ? local : valueOf('mqtt.broker');
    return latest.health?.problems.mqtt ? `${name} · not connected` : name;
  },
  build: () => html(
    'div',
    { class: 'stack' },
    html('p', { class: 'muted' }, 'Lamps and Home Assistant hear the emotions through an MQTT broker.'),
    brokerForm(),
  ),
};
