// What the EEG shows with no calibration.
import { latest, on } from '../daemon.js';
import { say } from '../dom.js';
import { NO_VALUE, capitalized } from '../words.js';

const RECENT_SECONDS = 60;

/** Each of the last seconds' blinks. @type {number[]} */
let blinks = [];

/** @param {SignalsMessage | undefined} signals */
function showSignals(signals) {
  const count = signals?.blinks ?? null;
  blinks = signals ? [...blinks, count ?? 0].slice(-RECENT_SECONDS) : [];
  say('signal-eyes', signals?.eyes ? capitalized(signals.eyes) : NO_VALUE);
  say('signal-blinks', count === null ? NO_VALUE : String(blinks.reduce((sum, each) => sum + each, 0)));
  say('signal-muscle', typeof signals?.muscle === 'number' ? `${signals.muscle.toFixed(1)}\u00a0µV` : NO_VALUE);
  say('signal-alpha', signals?.bands ? `${signals.bands.alpha.toFixed(0)}\u00a0µV²` : NO_VALUE);
  say('signal-asymmetry', signals?.alpha_asymmetry?.toFixed(1) ?? NO_VALUE);
  say('signal-motion', signals?.motion?.toFixed(0) ?? NO_VALUE);
}

on(['signals'], () => showSignals(latest.signals));
on(['state'], () => {
  if (!latest.state || latest.state.reason === 'paused' || latest.state.reason === 'no_headset') {
    showSignals(undefined);
  }
});
