// What to call to mind for each emotion.

const PROMPTS = [
  [
    'calm relaxed relax serene peaceful',
    'Picture a place where you feel safe and at ease. Notice its light and its sounds, and let your breath slow.',
  ],
  ['content satisfied', 'Recall finishing something that took effort, and sitting back with nothing left to do.'],
  ['pleasant positive', 'Recall a small pleasure: a good meal, warm sun, a kind word. Enjoy it again.'],
  [
    'happy happiness joy joyful amused',
    'Relive a moment when you laughed with someone you love. See their face and hear their voice.',
  ],
  ['excited', 'Relive the minute before something you had longed for. Feel your heart speed up.'],
  ['quiet rest resting neutral', 'Think of an ordinary room you know, and go over its furniture piece by piece.'],
  ['sleepy drowsy tired', 'Recall lying in bed at the end of a long day, with heavy limbs and drifting thoughts.'],
  ['focused alert engaged', 'Count down from 500 in steps of 7, silently and without a slip.'],
  ['aroused surprised surprise', 'Relive a moment when something happened that you never saw coming.'],
  ['bored', 'Recall a long wait with nothing to do, and a clock that would not move.'],
  [
    'sad sadness depressed unhappy',
    'Recall a goodbye or a loss that you can bear to think of. Stay with what you missed most.',
  ],
  ['unpleasant negative disgust disgusted', 'Recall a smell or a sight that made you turn away.'],
  ['frustrated annoyed', 'Recall trying again and again at something that should have worked, and did not.'],
  [
    'stressed stress tense anxious nervous',
    'Relive being late, with too much still to do and people waiting for you. The time is running out.',
  ],
  ['angry anger', 'Recall being treated unfairly. Hear again what was said.'],
  ['fear afraid scared fearful', 'Relive a moment when you felt in danger, one that you can bear to think of.'],
];

/** @param {string} label */
export function recallPrompt(label) {
  return PROMPTS.find(([words]) => words.split(' ').includes(label))?.[1]
    ?? `Recall a time when you felt “${label}”. Relive where you were, what you saw and how your body felt.`;
}
