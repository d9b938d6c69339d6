// What each task of a calibration asks. All have one item in the middle and one press of two buttons in each beat,
// so that eyes and hands do the same in all of them.

/**
 * @typedef {object} Item
 * @property {string} text
 * @property {0 | 1} answer The left or the right button.
 * @property {string} [ink]
 *
 * @typedef {object} Task
 * @property {string} title
 * @property {string} about
 * @property {string} instruction
 * @property {[string, string]} buttons
 * @property {Omit<Item, 'answer'>} sample
 * @property {(beat: number, level: number) => Item} item
 */

export const BEAT_SECONDS = 2.5;
export const BEATS_PER_HALF_BREATH = 2;
export const HARDEST_LEVEL = 3;

/** People who confuse red and green can tell these apart too. */
const COLORS = ['red', 'blue', 'yellow', 'white'];

/** @type {(least: number, most: number) => number} */
const between = (least, most) => least + Math.floor(Math.random() * (most - least + 1));

/** @type {Task['item']} */
function breath(beat) {
  const isIn = Math.floor(beat / BEATS_PER_HALF_BREATH) % 2 === 0;
  return { text: `${isIn ? 'In' : 'Out'} ${beat % BEATS_PER_HALF_BREATH + 1}`, answer: isIn ? 0 : 1 };
}

/** @type {Task['item']} */
function colorWord(beat) {
  // Odd and even beats use different words, so that a new item is always seen to be new.
  const word = 2 * between(0, 1) + beat % 2;
  const matches = Math.random() < 0.5;
  const ink = COLORS[matches ? word : (word + between(1, COLORS.length - 1)) % COLORS.length];
  return { text: COLORS[word].toUpperCase(), ink, answer: matches ? 0 : 1 };
}

/** @type {Task['item']} */
function sum(_, level) {
  const [large, middle, teen, digit] = [between(51, 99), between(12, 39), between(12, 19), between(3, 9)];
  const { text, result } = [
    { text: `${large} + ${digit}`, result: large + digit },
    { text: `${large} − ${middle}`, result: large - middle },
    { text: `${teen} × ${digit}`, result: teen * digit },
    { text: `${large} × ${digit}`, result: large * digit },
  ][level];
  const isRight = Math.random() < 0.5;

  // Even slips, so that odd and even give nothing away.
  const slip = isRight ? 0 : [-10, -2, 2, 10][between(0, 3)];
  return { text: `${text}\n= ${result + slip}`, answer: isRight ? 0 : 1 };
}

/** @type {Record<EvokingTask, Task>} */
export const TASKS = {
  breathing: {
    title: 'Breathe',
    about: 'Slow breathing to music',
    instruction: 'Breathe slowly with the circle. At each note, tap In or Out.',
    buttons: ['In', 'Out'],
    sample: { text: 'In' },
    item: breath,
  },
  stroop: {
    title: 'Match colours',
    about: 'Matching words and colours',
    instruction: 'Is the word written in its own colour? Tap Yes or No.',
    buttons: ['Yes', 'No'],
    sample: { text: 'RED', ink: 'blue' },
    item: colorWord,
  },
  arithmetic: {
    title: 'Beat the clock',
    about: 'Sums against a clock',
    instruction: 'Is the sum right? Tap Yes or No before the circle is gone.',
    buttons: ['Yes', 'No'],
    sample: { text: '17×6' },
    item: sum,
  },
};
