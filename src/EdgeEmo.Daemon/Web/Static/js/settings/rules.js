// Rules, which switch a pin or send a message while a feeling lasts.
import { html } from '../dom.js';
import { counted } from '../words.js';
import { choice, either, emotionChips, number, pin, span, text } from './controls.js';
import { entryList } from './entries.js';
import { entryForm } from './form.js';
import { valueOf } from './store.js';

/**
 * @typedef {{emotion?: string | string[], eyes?: string, topic?: string, pin?: number} & Record<string, unknown>} Rule
 */

/** The keys that hold a range. */
const RANGES = 'valence arousal blinks muscle motion alpha_asymmetry delta theta alpha beta gamma'.split(' ');

/** @returns {import('./field.js').FieldSpec[]} */
const fields = () => [
  { key: 'emotion', label: 'While the emotion is one of', control: emotionChips() },
  { key: 'eyes', label: 'While the eyes are', control: choice({ '': 'Either', open: 'Open', closed: 'Closed' }) },
  { key: 'topic', label: 'Send to the topic', control: text('Such as fan/set'), hint: 'It gets ON, then OFF.' },
  { key: 'pin', label: 'Or set GPIO pin', control: pin(), width: 'half' },
  { key: 'for_s', label: 'After (s)', control: number('5'), width: 'half' },
  ...rareFields().map(field => ({ ...field, isRare: true })),
];

/** @returns {import('./field.js').FieldSpec[]} */
const rareFields = () => [
  { key: 'valence', label: 'Valence within', control: span('Any'), hint: 'Such as -1 to -0.2', width: 'half' },
  { key: 'arousal', label: 'Arousal within', control: span('Any'), hint: 'Such as 0.2 to 1', width: 'half' },
  { key: 'muscle', label: 'Muscle (µV) within', control: span('Any'), hint: 'Such as 15 to 1000', width: 'half' },
  { key: 'blinks', label: 'Blinks a second', control: span('Any'), hint: 'Such as 2 to 3', width: 'half' },
  { key: 'min_confidence', label: 'Least confidence', control: number('0'), hint: 'From 0 to 1', width: 'half' },
  { key: 'hysteresis', label: 'Hysteresis', control: number('0.1'), hint: 'From 0 to 1', width: 'half' },
  {
    key: 'min_trust',
    label: 'Only with',
    control: choice({ '': 'Any answer', unverified: 'A calibration', verified: 'A verified calibration' }),
  },
  { key: 'release_s', label: 'Goes off after (s)', control: number('3'), width: 'half' },
  { key: 'cooldown_s', label: 'Then rests for (s)', control: number('0'), width: 'half' },
  { key: 'payload', label: 'Message for on', control: text('ON'), width: 'half' },
  { key: 'off_payload', label: 'Message for off', control: text('OFF'), width: 'half' },
  { key: 'retain', label: 'Retained', control: either('No', 'Yes'), width: 'half' },
  { key: 'active_low', label: 'On makes the pin', control: either('High', 'Low'), width: 'half' },
];

/** @type {(index: number) => import('./entries.js').Editor} */
const editor = index => close => html(
  'div',
  { class: 'stack' },
  html('h3', {}, index < valueOf('rule').length ? `Rule ${index + 1}` : 'A new rule'),
  entryForm({ list: 'rule', index, fields: fields(), onSaved: close, onCancel: close }),
);

/** @param {Rule} rule */
function condition(rule) {
  const parts = [
    [rule.emotion ?? []].flat().join(' or '),
    rule.eyes && `eyes ${rule.eyes}`,
    ...RANGES.filter(key => rule[key]).map(key => `${key} ${[rule[key]].flat().join(' to ')}`),
  ];
  return `While ${parts.filter(Boolean).join(', ')}`;
}

/** @param {Rule} rule */
const effect = rule => [rule.topic, rule.pin !== undefined && `GPIO ${rule.pin}`].filter(Boolean).join(' and ');

/** @type {import('./settings.js').Section} */
export const rules = {
  title: 'Rules',
  icon: 'M13 3 5 13.5h6L10.5 21 19 10.5h-6.5z',
  summary: () => (valueOf('rule').length > 0 ? counted(valueOf('rule').length, 'rule') : 'None yet'),
  build: () => entryList({
    noun: 'rule',
    intro: 'A rule switches something on while a feeling lasts, such as a fan while the wearer is stressed.',
    tables: ['rule'],
    entries: () => /** @type {Rule[]} */ (valueOf('rule')).map((rule, index) =>
      ({ name: `rule_${index + 1}`, title: condition(rule), details: effect(rule), edit: editor(index) })),
    add: close => editor(valueOf('rule').length)(close),
  }),
};
