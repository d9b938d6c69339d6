// When EEG is recorded, how much is kept, and how often the wearer is asked how they feel.
import { choice, number, span } from './controls.js';
import { keyForm } from './form.js';
import { valueOf } from './store.js';

/** @type {Record<string, string>} */
const STARTS = { command: 'When I start it', worn: 'Whenever the headset is worn', boot: 'Always' };

/** @type {import('./settings.js').Section} */
export const recording = {
  title: 'Recording',
  icon: 'M5 7c0-4 14-4 14 0v10c0 4-14 4-14 0zM5 7c0 4 14 4 14 0M5 12c0 4 14 4 14 0',
  summary: () => STARTS[valueOf('recording.start').trim().toLowerCase()] ?? STARTS.command,
  build: () => keyForm({
    fields: [
      { key: 'recording.start', label: 'Record', control: choice(STARTS) },
      { key: 'recording.rotate_minutes', label: 'A new file every (minutes)', control: number() },
      {
        key: 'recording.keep_hours',
        label: 'Keep at most (hours)',
        control: number(),
        hint: 'Beyond this, the oldest recordings are deleted. 0 keeps all.',
      },
      { key: 'recording.keep_mb', label: 'Keep at most (MB)', control: number(), hint: 'Likewise, by size.' },
      {
        key: 'recording.min_free_mb',
        label: 'Leave free (MB)',
        control: number(),
        hint: 'Recording stops when the disk has less room.',
        isRare: true,
      },
    ],
  }),
};

/** @type {import('./settings.js').Section} */
export const sampling = {
  title: 'Questions',
  icon: 'M4 6a2 2 0 0 1 2-2h12a2 2 0 0 1 2 2v8.5a2 2 0 0 1-2 2h-7L6.5 20v-3.5H6a2 2 0 0 1-2-2zM8.5 8.5h7M8.5 12h4',
  summary() {
    const minutes = [valueOf('sampling.every_minutes')].flat();
    return minutes.some(Boolean) ? `Every ${minutes.join(' to ')} min while recording` : 'Never asked';
  },
  build: () => keyForm({
    fields: [
      {
        key: 'sampling.every_minutes',
        label: 'Ask every (minutes)',
        control: span(),
        hint: 'While recording, the wearer is asked how they feel. “20 to 40” picks at random, and 0 never asks.',
      },
      { key: 'sampling.seconds', label: 'An answer describes (s)', control: number() },
      { key: 'sampling.answer_minutes', label: 'Time to answer (minutes)', control: number() },
    ],
  }),
};
