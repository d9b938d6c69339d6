// One line above every view: the worst thing that is wrong now, and what to do about it.
import { latest, on } from './daemon.js';
import { byId, say, show } from './dom.js';
import { tourStep } from './tour.js';
import { isWatched, onViewChange } from './views.js';
import { whyNoAnswer } from './words.js';

/** A blink or a swallow must not make the page jump. */
const POOR_AFTER_SECONDS = 3;
const LOW_BATTERY_PERCENT = 15;

/**
 * @typedef {object} Problem
 * @property {string} text
 * @property {string} [view] Where it is mended.
 * @property {string} [link]
 */

let poorSeconds = 0;

/** @returns {Problem | null} */
function headsetProblem() {
  const { state, headset } = latest;
  if (state?.reason === 'no_headset') {
    return { text: whyNoAnswer(state) };
  }
  if (poorSeconds >= POOR_AFTER_SECONDS) {
    return { text: whyNoAnswer(state ?? null), view: 'fit', link: 'Open Fit' };
  }
  const battery = state && headset?.connected ? headset.battery ?? 100 : 100;
  return battery <= LOW_BATTERY_PERCENT ? { text: 'The headset’s battery is low. Charge it soon.' } : null;
}

/** @returns {Problem | null} */
function deviceProblem() {
  const { mqtt, ...others } = latest.health?.problems ?? {};
  if (mqtt) {
    return { text: mqtt, view: 'settings', link: 'Open Settings' };
  }
  const text = latest.recording?.message ?? Object.values(others)[0];

  // Study lists them all.
  return text && !isWatched('study') ? { text, view: 'study', link: 'Open Study' } : null;
}

/** @returns {Problem | null} */
function profileProblem() {
  const { state } = latest;

  // Live says these beside the answer, and the set-up is on its way to mend them.
  if (!state || isWatched('live') || tourStep()) {
    return null;
  }
  if (state.match === 'poor') {
    return { text: 'The signal is unlike the profile’s. Check in, or say who it is.', view: 'live', link: 'Open Live' };
  }
  if (state.trust === 'verified' || isWatched('calibrate')) {
    return null;
  }
  const lack = state.trust === 'unverified' ? 'verified' : 'calibrated';
  return { text: `Not ${lack} yet, so answers are guesses.`, view: 'calibrate', link: 'Calibrate' };
}

function showProblem() {
  // Being offline and being paused have lines of their own.
  const isSaid = document.body.classList.contains('offline') || latest.status?.paused;
  const problem = isSaid ? null : headsetProblem() ?? deviceProblem() ?? profileProblem();
  show('problem', problem);
  say('problem-text', problem?.text ?? '');
  say('problem-link', problem?.link ?? '');
  show('problem-link', problem?.view && !isWatched(problem.view));
  byId('problem-link', HTMLAnchorElement).hash = problem?.view ?? '';
}

on(['state'], () => {
  poorSeconds = latest.state?.reason === 'poor_signal' ? poorSeconds + 1 : 0;
});
on(['state', 'status', 'headset', 'health', 'recording'], showProblem);
onViewChange(showProblem);
