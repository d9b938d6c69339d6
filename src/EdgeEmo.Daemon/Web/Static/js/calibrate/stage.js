// A calibration in progress, whoever started it: cue, countdown, cross, rests and ratings.
import { latest, on, request, sends } from '../daemon.js';
import { byId, notice, onSubmit, say, set, show } from '../dom.js';
import { ratingOf, ratingScales } from '../scales.js';
import { play } from '../sound.js';
import { open } from '../views.js';
import { findMedia, showMedia } from './media.js';
import { recallPrompt } from './recall.js';

const ratingForm = byId('rating', HTMLFormElement);

/** @type {CalibrationMessage | undefined} */
let shown;

/** A retraining ends on the same topic as a calibration. Only a page that saw the work can tell them apart. */
let job = 'The last calibration or training';

/** @type {Promise<WakeLockSentinel | null> | undefined} */
let wakeLock;

/** @param {CalibrationMessage | undefined} step */
const isGuided = step => ['rest', 'trial', 'rating'].includes(step?.phase ?? '');

export const isGuiding = () => isGuided(latest.calibration);

/**
 * @param {CalibrationMessage} step
 * @param {string | null} mediaText
 */
function cueOf({ phase, label, next_label: next }, mediaText) {
  switch (phase) {
    case 'rest': return ['Rest', `Look at the cross and breathe easily.${next ? ` Next: ${next}.` : ''}`];
    case 'trial': return [`Feel ${label}`, mediaText ?? recallPrompt(label ?? '')];
    case 'rating': return ['How did you feel?', 'Rate what you felt, not what was asked.'];
    default: return ['Learning…', 'The device is training on your trials and checking the result.'];
  }
}

/** @param {CalibrationMessage} step */
function begin(step) {
  if (isGuided(step)) {
    job = 'The calibration';
  } else if (step.phase === 'training' && !isGuided(shown)) {
    job = 'The training';
  }
  if (isGuided(step) && !isGuided(shown)) {
    open('calibrate');
    findMedia();
  }
  if (byId('plan-chime', HTMLInputElement).checked && (step.phase === 'trial' || shown?.phase === 'trial')) {
    play(step.phase === 'trial' ? [7, 12] : [12, 7], 0.18);
  }
  wakeLock?.then(lock => lock?.release());

  // Offered only on a secure address, and lost whenever the page is hidden.
  wakeLock = isGuided(step) ? navigator.wakeLock?.request().catch(() => null) : undefined;
  ratingForm.reset();
}

/** @param {CalibrationMessage} step */
function endingOf({ phase, message }) {
  switch (phase) {
    case 'failed': return `${job} failed, and the model is unchanged. ${message}`;
    case 'cancelled': return `${job} was cancelled, and the profile is unchanged.`;
    default: return null;
  }
}

/** @param {CalibrationMessage} step */
function showStep(step) {
  const isRunning = isGuided(step) || step.phase === 'training';
  const mediaText = showMedia(step.phase === 'trial' ? step : null);
  const [cue, text] = cueOf(step, mediaText);
  show('stage', isRunning);
  show('calibrate-home', !isRunning);
  show('stimulus', step.phase === 'rest' || step.phase === 'trial');
  show('rating', step.phase === 'rating');
  say('cue', cue);
  say('cue-text', text);
  say('stage-step', step.trial ? `Round ${step.round} of ${step.rounds} · trial ${step.trial} of ${step.trials}` : '');
  say('countdown', step.remaining_s === null ? '' : `${step.remaining_s} s`);
  show('stage-progress', step.trial);
  set(byId('stage-progress'), { max: step.trials ?? 1, value: (step.trial ?? 1) - 1 });
  byId('countdown-ring', SVGElement).style.strokeDashoffset = String(1 - (step.remaining_s ?? 1) / (step.total_s ?? 1));
  notice('stage-message', isRunning ? step.message : null);
  notice('calibration-ended', endingOf(step));
}

on(['calibration'], () => {
  const step = latest.calibration;
  if (!step) {
    return;
  }
  const isNew = step.phase !== shown?.phase || step.trial !== shown.trial;
  if (isNew) {
    begin(step);
  }
  showStep(step);
  if (isNew && step.phase === 'rating') {
    ratingForm.querySelector('input')?.focus({ preventScroll: true });
  }
  if (isNew && (isGuided(step) || isGuided(shown))) {
    scrollTo(0, 0);
  }
  shown = step;
});

byId('rating-scales').append(...ratingScales());
onSubmit('rating', button => request('rate', ratingOf(ratingForm), button));
sends(byId('cancel'), 'cancel');
