// A calibration in progress, whoever started it: cue, countdown, cross or task, rests and ratings.
import { latest, on, request, sends } from '../daemon.js';
import { byId, notice, onSubmit, say, set, show } from '../dom.js';
import { ratingOf, ratingScales } from '../scales.js';
import { allowSound, play } from '../sound.js';
import { speak } from '../speech.js';
import { open } from '../views.js';
import { findMedia, showMedia } from './media.js';
import { recallPrompt } from './recall.js';
import { beginTask, wantsSound } from './task-player.js';
import { TASKS } from './tasks.js';

const ratingForm = byId('rating', HTMLFormElement);

/** @type {CalibrationMessage | undefined} */
let shown;

/** A retraining ends on the same topic as a calibration. Only a page that saw the work can tell them apart. */
let job = 'The last calibration or training';

/** @param {CalibrationMessage | undefined} step */
const isGuided = step => ['rest', 'trial', 'rating'].includes(step?.phase ?? '');

export const isGuiding = () => isGuided(latest.calibration);

/**
 * @param {CalibrationMessage} step
 * @param {string | null} mediaText
 */
function cueOf({ phase, label, next_label: next, task }, mediaText) {
  if (task && phase === 'rest') {
    return ['Rest', `Next: ${TASKS[task].instruction}`];
  }
  if (task && phase === 'trial') {
    return [TASKS[task].title, TASKS[task].instruction];
  }
  switch (phase) {
    case 'rest': return ['Rest', `Look at the cross and breathe easily.${next ? ` Next: ${next}.` : ''}`];
    case 'trial': return [`Feel ${label}`, mediaText ?? recallPrompt(label ?? '')];
    case 'rating': return ['How did you feel?', 'Rate what you felt, not what was asked.'];
    default: return ['Learning…', 'The device is training on your trials and checking the result.'];
  }
}

/**
 * After a rest every trial begins with the same word, so that hearing it cannot pass for the feeling.
 * @param {CalibrationMessage} step
 */
function spokenCueOf({ phase, label, next_label: next, task }) {
  const name = task ? TASKS[task].title : `Feel ${label ?? next}`;
  switch (phase) {
    case 'rest': return next ? `Rest. Next: ${name}.` : 'Rest.';
    case 'trial': return shown?.phase === 'rest' ? 'Begin.' : `${name}.`;
    case 'rating': return 'How did you feel?';
    case 'failed': return 'The calibration failed.';
    case 'cancelled': return 'Cancelled.';
    default: return 'Done. You can move again.';
  }
}

/** @param {CalibrationMessage} step */
function announce(step) {
  if (step.phase === 'trial' || shown?.phase === 'trial') {
    play(step.phase === 'trial' ? [7, 12, 16] : [4, -5], 0.16);
  }
  speak(spokenCueOf(step));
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
  if (wantsSound() && (isGuided(step) || isGuided(shown))) {
    announce(step);
  }
  beginTask(step);
  ratingForm.reset();
}

/** @param {CalibrationMessage} step */
function endingOf({ phase, message }) {
  switch (phase) {
    case 'failed': return `${job} failed, and the model is unchanged. ${message}`;
    case 'cancelled': return `${job} was cancelled, and the profile is unchanged. ${message ?? ''}`.trim();
    default: return null;
  }
}

/** @param {CalibrationMessage} step */
function showStep(step) {
  const isRunning = isGuided(step) || step.phase === 'training';
  const mediaText = showMedia(step.phase === 'trial' && !step.task ? step : null);
  const [cue, text] = cueOf(step, mediaText);
  show('stage', isRunning);
  byId('stage').dataset.phase = step.phase;
  document.body.classList.toggle('guiding', isRunning);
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

// A task must not go on buzzing while the device is away. The next step that arrives starts it again.
on(['lost'], () => {
  if (shown?.task) {
    beginTask({ ...shown, task: null });
    shown = { ...shown, trial: null };
  }
});

byId('rating-scales').append(...ratingScales());
onSubmit('rating', button => request('rate', ratingOf(ratingForm), button));
sends(byId('cancel'), 'cancel');

// For a calibration that was started elsewhere.
byId('stage').addEventListener('click', allowSound);
