// "Close your eyes and watch it respond": alpha waves rise when the eyes close, which shows that this is real EEG.
import { keepAwake } from '../awake.js';
import { latest } from '../daemon.js';
import { byId, html, say } from '../dom.js';
import { allowSound, play } from '../sound.js';
import { speak } from '../speech.js';
import { fulfil } from '../tour.js';
import { whileWatched } from '../views.js';

const OPEN_SECONDS = 8;
const CLOSED_SECONDS = 12;

/** Hearing the cue and closing the eyes take this long. */
const CLOSING_SECONDS = 2;

/** Alpha's power with closed eyes, over that with open ones. */
const CLEAR_RISE = 2;

const bars = Array.from({ length: OPEN_SECONDS + CLOSED_SECONDS }, () => html('i'));

/** Alpha's power in each second so far; null for one that is not usable. @type {(number | null)[]} */
let powers = [];
let isRunning = false;

/**
 * Null unless most of the seconds were usable.
 * @param {(number | null)[]} values
 */
function median(values) {
  const known = values.filter(value => value !== null).sort((one, other) => one - other);
  return known.length > values.length / 2 ? known[Math.floor(known.length / 2)] : null;
}

function drawBars() {
  const largest = Math.max(1, ...powers.map(power => power ?? 0));
  bars.forEach((bar, second) => {
    bar.classList.toggle('closed', second >= OPEN_SECONDS);
    bar.classList.toggle('awaited', second >= powers.length);
    bar.style.height = `${100 * (powers[second] ?? 0) / largest}%`;
  });
}

/** @type {(title: string, text: string, button: string) => void} */
function tell(title, text, button) {
  say('eyes-title', title);
  say('eyes-text', text);
  say('eyes-start', button);
  byId('eyes-start').classList.toggle('primary', button === 'Start');
  drawBars();
}

/** @returns {[string, string]} */
function outcome() {
  const open = median(powers.slice(0, OPEN_SECONDS));
  const closed = median(powers.slice(OPEN_SECONDS + CLOSING_SECONDS));
  if (latest.state?.source === 'sim') {
    return ['Nothing to see on the simulator', 'It has no eyes to close. On a real head, the bars on the right rise.'];
  }
  if (!open || !closed) {
    return ['The signal was too poor', 'Wet the pads, work them through the hair, and try again.'];
  }
  const rise = closed / open;
  return rise >= CLEAR_RISE
    ? ['It responded', `Your brain’s alpha waves were ${rise.toFixed(1)} times as strong with your eyes closed.`]
    : ['No clear rise', 'Seat the pads at the back of your head and try again, or go on: some people show little.'];
}

/** @param {boolean} runs */
function setRunning(runs) {
  isRunning = runs;
  keepAwake('eyes', runs);
}

function reset() {
  setRunning(false);
  powers = [];
  tell(
    'Close your eyes and watch it respond',
    'Look at the screen for a moment, then close your eyes at the chime until the next one. Turn the sound up.',
    'Start',
  );
}

function start() {
  allowSound();
  speak('Keep your eyes open.');
  setRunning(true);
  powers = [];
  tell('Keep your eyes open', 'Sit still and look at the bars. They show your alpha waves, second by second.', 'Stop');
}

/** @param {SignalFrame | null} signal Null for a second with no EEG. */
export function watchEyes(signal) {
  if (!isRunning) {
    return;
  }
  powers.push(signal?.bands.find(band => band.name === 'alpha')?.uv2 ?? null);
  drawBars();
  if (powers.length === OPEN_SECONDS) {
    play([7, 12, 16], 0.16);
    speak('Close your eyes.');
    tell('Close your eyes', `Relax for ${CLOSED_SECONDS} seconds, until the chime.`, 'Stop');
  } else if (powers.length === bars.length) {
    play([4, -5], 0.16);
    speak('Open your eyes.');
    setRunning(false);
    tell(...outcome(), 'Try again');
    fulfil('eyes', true);
  }
}

byId('eyes-bars').append(...bars);
byId('eyes-start').addEventListener('click', () => (isRunning ? reset() : start()));
whileWatched('fit', () => {
  reset();
  return reset;
});
