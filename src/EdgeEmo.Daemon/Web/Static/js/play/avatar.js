// Avatar: a face that follows the wearer, with music if they like.
import { latest, on } from '../daemon.js';
import { byId, html, prefersStillness, say } from '../dom.js';
import { allowSound, play } from '../sound.js';
import { animate, whileWatched } from '../views.js';
import { capitalized, trustOf, whyNoAnswer } from '../words.js';
import { ASLEEP, EXPRESSIONS, blend, createFace, poseAt } from './face.js';

const HALF_LIFE_SECONDS = 0.3;
const BAR_MS = 2000;

/** Bars of quick major arpeggios, and of slow minor sighs. */
const TUNES = {
  happy: [
    [0, 4, 7, 12, 7, 4, 7, 12],
    [5, 9, 12, 17, 12, 9, 12, 9],
    [7, 11, 14, 19, 14, 11, 14, 11],
    [12, 7, 4, 7, 12, 16, 12, 12],
  ],
  sad: [[0, -3], [-4, -7], [-1, -4], [-3, -8]],
};

const face = createFace(ASLEEP);
const sound = byId('avatar-sound', HTMLInputElement);
const gallery = EXPRESSIONS.map(expression => {
  const picture = createFace(poseAt(expression.valence, expression.arousal)).element;
  return { ...expression, item: html('li', {}, picture, capitalized(expression.name)) };
});
let pose = ASLEEP;
let target = ASLEEP;

/** @param {StateMessage | null} state */
function noteOn(state) {
  if (!state?.emotion) {
    return whyNoAnswer(state);
  }
  if (state.valence === null) {
    return 'Valence is not known, so the face can neither smile nor frown. '
      + 'Calibrate with pleasant and unpleasant emotions.';
  }
  return trustOf(state).caveat ?? 'The face follows your valence and arousal.';
}

/** @param {StateMessage | null} state */
function closestTo(state) {
  const { valence = null, arousal = null } = state ?? {};

  /** @param {{valence: number, arousal: number}} place */
  const distance = place => Math.hypot(place.valence - (valence ?? 0), place.arousal - (arousal ?? 0));
  return valence === null ? null : gallery.reduce((best, next) => (distance(next) < distance(best) ? next : best));
}

on(['state'], () => {
  const state = latest.state ?? null;
  target = state?.emotion ? poseAt(state.valence ?? 0, state.arousal ?? 0) : ASLEEP;
  byId('avatar').classList.toggle('asleep', !state?.emotion);
  say('avatar-emotion', state?.emotion ? capitalized(state.emotion) : 'No answer');
  say('avatar-note', noteOn(state));
  const closest = closestTo(state);
  for (const expression of gallery) {
    expression.item.ariaCurrent = String(expression === closest);
  }
});

animate('avatar', elapsedSeconds => {
  pose = blend(pose, target, prefersStillness.matches ? 1 : 1 - 0.5 ** (elapsedSeconds / HALF_LIFE_SECONDS));
  face.strike(pose);
});

whileWatched('avatar', () => {
  let bar = 0;
  const timer = setInterval(() => {
    const happiness = latest.state?.happiness;
    if (sound.checked && happiness) {
      const tune = happiness > 0 ? TUNES.happy : TUNES.sad;
      const notes = tune[bar % tune.length];
      bar++;
      play(notes, BAR_MS / 1000 / notes.length);
    }
  }, BAR_MS);
  return () => clearInterval(timer);
});

sound.addEventListener('change', allowSound);
byId('avatar').append(face.element);
byId('expressions').append(...gallery.map(expression => expression.item));
