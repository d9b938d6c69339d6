// The lights that are set up, and the colours and brightness that they share.
import { stayConnected } from '../daemon.js';
import { counted } from '../words.js';
import { chooseLight } from './choose-light.js';
import { color, number, share } from './controls.js';
import { entryList } from './entries.js';
import { keyForm } from './form.js';
import { LAMPS, WIRED, lampEditor, wiredEditor } from './light-kinds.js';
import { emotions, keysOf, nameIn, settingOf, valueOf } from './store.js';

/** @returns {import('./entries.js').Entry[]} */
function entries() {
  /** @type {{type: string, topic: string}[]} */
  const lamps = valueOf('lamp');
  const ends = (/** @type {() => void} */ close) => ({ onSaved: close, onCancel: close });
  return [
    ...lamps.map(({ type, topic }, index) => ({
      name: `lamp_${index + 1}`,
      title: LAMPS[type.trim().toLowerCase()].title,
      details: topic,
      edit: (/** @type {() => void} */ close) => lampEditor(type.trim().toLowerCase(), index, ends(close)),
    })),
    ...Object.entries(WIRED).filter(([, kind]) => kind.details()).map(([name, { title, details }]) => ({
      name,
      title,
      details: details() ?? '',
      edit: (/** @type {() => void} */ close) => wiredEditor(name, ends(close)),
    })),
  ];
}

/** @type {import('./settings.js').Section} */
export const lights = {
  title: 'Lights',
  icon: 'M9.5 17.5h5M10.5 20.5h3M9 14.5c0-2-3-2.5-3-6a6 5.5 0 0 1 12 0c0 3.5-3 4-3 6z',
  summary: () => entries().map(entry => entry.title).join(', ') || 'None yet',
  build: () => entryList({
    noun: 'light',
    intro: 'A lamp or a strip takes the colour of the wearer’s emotion, and gives the cues of a calibration.',
    tables: ['lamp', ...Object.keys(WIRED)],
    entries,
    add: close => chooseLight({ onSaved: close, onCancel: close }),
  }),
};

// The colours of the plane on Live come with the connection.
function connectAgain() {
  stayConnected(false);
  stayConnected(true);
}

/** @type {import('./settings.js').Section} */
export const colors = {
  title: 'Colours and brightness',
  icon: 'M12 3.5c3 4 6 7 6 11a6 6 0 0 1-12 0c0-4 3-7 6-11zM9 14.5a3 3 0 0 0 3 3',
  summary() {
    const own = keysOf('palette').filter(key => settingOf(key).from !== 'default').length;
    const palette = own > 0 ? `${counted(own, 'colour')} of your own` : 'the usual colours';
    return `${Math.round(100 * valueOf('light.brightness'))} %, ${palette}`;
  },
  build() {
    const listed = keysOf('palette').map(nameIn);
    const others = emotions([]).filter(word => !listed.includes(word));

    /** @type {(word: string) => import('./field.js').FieldSpec} */
    const colorOf = word => ({ key: `palette.${word}`, label: word, control: color(), width: 'third' });
    return keyForm({
      onSaved: connectAgain,
      fields: [
        { key: 'light.brightness', label: 'Brightness', control: share() },
        ...listed.map(colorOf),
        ...others.map(word => ({ ...colorOf(word), hint: 'Automatic until you pick one.', isRare: true })),
        { key: 'light.fade_s', label: 'Fade (s)', control: number(), width: 'half', isRare: true },
        { key: 'light.gamma', label: 'Gamma', control: number(), width: 'half', isRare: true },
      ],
    });
  },
};
