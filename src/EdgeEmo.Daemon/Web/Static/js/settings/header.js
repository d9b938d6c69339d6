// What is wired to the header and is no light: a pin for each emotion, and the button.
import { html } from '../dom.js';
import { choice, either, number, pin } from './controls.js';
import { keyForm } from './form.js';
import { emotions, keysOf, nameIn, valueOf } from './store.js';

/** @type {(intro: string, form: HTMLElement) => HTMLElement} */
const introduced = (intro, form) => html('div', { class: 'stack' }, html('p', { class: 'muted' }, intro), form);

/** @type {import('./settings.js').Section} */
export const pins = {
  title: 'Pins',
  icon: 'M7 7h10v10H7zM10 3.5V7M14 3.5V7M10 17v3.5M14 17v3.5M3.5 10H7M3.5 14H7M17 10h3.5M17 14h3.5',
  summary: () => keysOf('pins').filter(key => valueOf(key) !== null)
    .map(key => `${nameIn(key)} on ${valueOf(key)}`).join(', ') || 'None yet',
  build: () => introduced('A pin is high while its emotion lasts. Give GPIO (BCM) numbers.', keyForm({
    fields: emotions(keysOf('pins').map(nameIn))
      .map(word => ({ key: `pins.${word}`, label: word, control: pin(), width: 'inline', tries: `pins.${word}` })),
  })),
};

const pressAction = () => choice({
  mark: 'Marks the recording',
  calibrate: 'Starts or cancels a calibration',
  checkin: 'Starts or cancels a check-in',
  pause: 'Pauses or resumes',
  record: 'Starts or stops recording',
  train: 'Trains again',
  recentre: 'Re-centres',
  cancel: 'Cancels',
  ...Object.fromEntries(emotions([]).map(word => [`label ${word}`, `Says “I feel ${word}”`])),
  none: 'Does nothing',
});

/** @type {import('./settings.js').Section} */
export const pushButton = {
  title: 'Button',
  icon: 'M12 3.5a8.5 8.5 0 1 0 .01 0zM12 8.5a3.5 3.5 0 1 0 .01 0z',
  summary: () => (valueOf('button.pin') === null ? 'None yet' : `On GPIO ${valueOf('button.pin')}`),
  build: () => introduced('It works the device without a phone. To remove it, empty the pin.', keyForm({
    tries: 'button',
    fields: [
      { key: 'button.pin', label: 'GPIO pin', control: pin(), width: 'half' },
      { key: 'button.active_low', label: 'Wired to', control: either('3.3 V', 'Ground'), width: 'half' },
      { key: 'button.short', label: 'A short press', control: pressAction() },
      { key: 'button.long', label: 'A long press', control: pressAction() },
      { key: 'button.double', label: 'A double press', control: pressAction() },
      { key: 'button.long_ms', label: 'A long press lasts (ms)', control: number(), isRare: true },
      { key: 'button.double_ms', label: 'A second press comes within (ms)', control: number(), isRare: true },
      { key: 'button.debounce_ms', label: 'The contact settles in (ms)', control: number(), isRare: true },
    ],
  })),
};
