// Makes a question noticed, and says truthfully what this browser can do about that.
import { keepAwake } from '../awake.js';
import { latest, on } from '../daemon.js';
import { byId, say, show } from '../dom.js';
import { allowSound, canSound, play } from '../sound.js';

const TUNE = [12, 16, 19, 24, 19, 24];
const NOTE_SECONDS = 0.18;
const VIBRATION_MS = [400, 200, 400, 200, 400];

const canVibrate = 'vibrate' in navigator;
const staysAwake = byId('bell-awake', HTMLInputElement);

// These outlast a lost connection, so that a hidden page goes on trying to get it back.
let asks = false;
let isRecording = false;

let wasPressed = false;

/** Questions may come, and somebody has used this page, so it is worth a connection even while hidden. */
export const awaitsQuestions = () => asks && isRecording && wasPressed;

export function ring() {
  play(TUNE, NOTE_SECONDS);

  // A browser refuses a page that nobody has pressed, or that is hidden.
  if (canVibrate && wasPressed && !document.hidden) {
    navigator.vibrate(VIBRATION_MS);
  }
}

function showBell() {
  const isExpected = asks && isRecording;
  show('bell', isExpected);
  say('bell-summary', canSound() ? 'Questions ring on this page' : 'Questions are silent: tap here');
  byId('bell').classList.toggle('warn', !canSound());
  keepAwake('questions', isExpected && staysAwake.checked);
}

on(['recording'], () => {
  if (latest.recording) {
    ({ asks, on: isRecording } = latest.recording);
    showBell();
  }
});

// Any press allows sound, such as the one that starts the recording. A phone may take that back at any time.
document.addEventListener('click', () => {
  wasPressed = true;
  if (asks) {
    allowSound().onstatechange = showBell;
    showBell();
  }
});

byId('bell-try').addEventListener('click', () => allowSound().resume().then(ring));
say('bell-vibration', canVibrate
  ? 'A phone also vibrates, but only while this page is on its screen.'
  : 'This browser cannot vibrate. None on an iPhone or iPad can.');
