// Plays a task during its trial, beat by beat. The answers only steer the task, and never leave the page.
import { latest } from '../daemon.js';
import { byId, prefersStillness, say, show } from '../dom.js';
import { play, swell } from '../sound.js';
import { BEATS_PER_HALF_BREATH, BEAT_SECONDS, HARDEST_LEVEL, TASKS } from './tasks.js';

const HALF_BREATH_SECONDS = BEATS_PER_HALF_BREATH * BEAT_SECONDS;

/** One for each half of a breath: it leaves the home chord breathing in, and comes back breathing out. */
const CHORDS = [[-7, 0, 9], [-12, -5, 4], [-3, 4, 12], [-12, -5, 4]];

/** A pentatonic scale, in which any note suits any of the chords. */
const NOTES = [0, 2, 4, 7, 9, 12];
const BUZZ = [-18, -19];

const buttons = [byId('task-left'), byId('task-right')];
const pulse = byId('task-pulse');

/** @type {{name: EvokingTask, beat: number, answer: number, isAnswered: boolean} | null} */
let playing = null;
let timer = 0;
let endChord = () => {};

/** Sums get harder with each right answer and easier with each miss, so that they stay at the edge for anybody. */
let level = 0;

export const wantsSound = () => byId('plan-sound', HTMLInputElement).checked;

/** @type {(from: number, to: number, seconds: number, easing: string) => void} */
function scalePulse(from, to, seconds, easing) {
  const steps = prefersStillness.matches ? 'steps(3)' : easing;
  pulse.getAnimations().forEach(animation => animation.cancel());
  pulse.animate({ scale: [from, to] }, { duration: 1000 * seconds, easing: steps, fill: 'forwards' });
}

/** @param {number} beat */
function paceBreath(beat) {
  const half = beat / BEATS_PER_HALF_BREATH;
  const isIn = Math.floor(half) % 2 === 0;
  if (Number.isInteger(half)) {
    scalePulse(isIn ? 0.5 : 1, isIn ? 1 : 0.5, HALF_BREATH_SECONDS, 'ease-in-out');
    if (wantsSound()) {
      endChord = swell(CHORDS[half % CHORDS.length], HALF_BREATH_SECONDS + 1);
    }
  }
  if (wantsSound()) {
    play([NOTES[(isIn ? NOTES.length / 2 : 0) + Math.floor(Math.random() * NOTES.length / 2)]], 0.8);
  }
}

/**
 * Only the sums are marked, because only they are meant to press.
 * @param {string} miss Empty for a right answer.
 */
function mark(miss) {
  if (playing?.name === 'arithmetic') {
    level = Math.max(0, Math.min(HARDEST_LEVEL, level + (miss ? -1 : 1)));
    say('task-note', miss);
    if (miss && wantsSound()) {
      play(BUZZ, 0.1);
    }
  }
}

function nextBeat() {
  // No item is begun that the end of the trial would cut short.
  if (!playing || (playing.beat >= 0 && (latest.calibration?.remaining_s ?? 0) <= 1)) {
    return;
  }
  say('task-note', '');
  if (!playing.isAnswered) {
    mark('Too slow');
  }
  const { name } = playing;
  const beat = playing.beat + 1;
  const { text, ink, answer } = TASKS[name].item(beat, level);
  playing = { name, beat, answer, isAnswered: false };
  say('task-item', text);
  byId('task-item').dataset.ink = ink ?? '';
  buttons.forEach(button => button.classList.remove('chosen'));
  if (name === 'breathing') {
    paceBreath(beat);
    return;
  }
  if (name === 'arithmetic') {
    scalePulse(1, 0, BEAT_SECONDS, 'linear');
  }
  if (wantsSound()) {
    play([19], 0.04);
  }
}

/** @param {number} side */
function press(side) {
  if (playing && !playing.isAnswered) {
    playing.isAnswered = true;
    buttons[side].classList.add('chosen');
    mark(side === playing.answer ? '' : 'Wrong');
  }
}

/**
 * Call when a phase begins. The rest before a task already shows its buttons, so that the thumbs are in place.
 * @param {CalibrationMessage} step
 */
export function beginTask({ phase, task }) {
  clearInterval(timer);
  endChord();
  pulse.getAnimations().forEach(animation => animation.cancel());
  buttons.forEach((button, side) => {
    button.textContent = task ? TASKS[task].buttons[side] : '';
    button.classList.remove('chosen');
    button.toggleAttribute('disabled', phase !== 'trial');
  });
  playing = task && phase === 'trial' ? { name: task, beat: -1, answer: 0, isAnswered: true } : null;
  show('task', playing);
  show('task-answers', task && (phase === 'rest' || phase === 'trial'));
  if (playing) {
    nextBeat();
    timer = setInterval(nextBeat, 1000 * BEAT_SECONDS);
  }
}

buttons.forEach((button, side) => button.addEventListener('click', () => press(side)));
addEventListener('keydown', ({ key }) => {
  const side = ['ArrowLeft', 'ArrowRight'].indexOf(key);
  if (side >= 0) {
    press(side);
  }
});
