// Run: as far as possible in a minute, at a speed that follows happiness.
import { latest, on } from '../daemon.js';
import { byId, html, say } from '../dom.js';
import { animate, isWatched } from '../views.js';
import { NO_VALUE, trustOf, whyNoAnswer } from '../words.js';
import { drawTrack } from './track.js';

const RACE_SECONDS = 60;
const HAPPINESS_LEVELS = [-3, -2, -1, 1, 2, 3];
const METRES_PER_SECOND = [1, 2, 3, 5, 7, 9];
const TOP_SPEED = Math.max(...METRES_PER_SECOND);

const gears = METRES_PER_SECOND.map(() => html('i'));
const scene = { metres: 0, bestMetres: 0, phase: 0, effort: 0 };
const race = { isOn: false, metres: 0, secondsLeft: RACE_SECONDS, result: '' };

/** From 0 to 5, or -1 with no happiness to follow. */
const gear = () => HAPPINESS_LEVELS.indexOf(latest.state?.happiness ?? 0);

const bestsOfDevice = () => `best/${latest.setup?.device}/`;

/** A simulated or replayed run never beats a real one. */
const bestKey = () => `${bestsOfDevice()}${latest.state?.source}/${latest.state?.profile}`;

/** A best is kept under its profile's name, which must not outlast a withdrawal. */
function forgetBestsOfGoneProfiles() {
  const profiles = ['null', ...latest.status?.profiles ?? []];
  try {
    Object.keys(localStorage)
      .filter(key => key.startsWith(bestsOfDevice()) && !profiles.some(profile => key.endsWith(`/${profile}`)))
      .forEach(key => localStorage.removeItem(key));
  } catch {
    // Where storage is blocked, none was kept.
  }
}

/** @param {number} [metres] A new best to keep. */
function best(metres) {
  try {
    if (metres) {
      localStorage.setItem(bestKey(), String(metres));
    }
    return Number(localStorage.getItem(bestKey())) || 0;
  } catch {
    // Where storage is blocked, the best lasts as long as the page.
    return metres ?? scene.bestMetres;
  }
}

function message() {
  const state = latest.state ?? null;
  if (!state?.emotion) {
    return `${whyNoAnswer(state)}${race.isOn ? ' The clock waits.' : ''}`;
  }
  if (state.happiness === null) {
    return 'The game needs a profile that tells pleasant from unpleasant. Calibrate first.';
  }
  const remark = trustOf(state).caveat ?? 'How far can you get in a minute?';
  return race.result || `The happier you feel, the faster you run. ${remark}`;
}

function buttonText() {
  if (race.isOn) {
    return 'Give up';
  }
  return race.result ? 'Run again' : 'Start';
}

function showRace() {
  say('distance', `${race.metres} m`);
  say('time-left', `${race.secondsLeft} s`);
  say('best', scene.bestMetres ? `${scene.bestMetres} m` : NO_VALUE);
  say('speed', gear() < 0 ? 'No speed' : `Speed ${gear() + 1} of ${gears.length} · ${METRES_PER_SECOND[gear()]} m/s`);
  say('run-message', message());
  say('run-start', buttonText());
  gears.forEach((bar, index) => bar.classList.toggle('on', index <= gear()));
}

// Each state is one second of the race, so the distance does not depend on the phone's frame rate.
function runOneSecond() {
  race.metres += METRES_PER_SECOND[gear()];
  race.secondsLeft--;
  race.isOn = race.secondsLeft > 0;
  if (!race.isOn) {
    const isBest = race.metres > scene.bestMetres;
    race.result = `You ran ${race.metres} m. ${isBest ? 'That is a new best!' : `Your best is ${scene.bestMetres} m.`}`;
    scene.bestMetres = best(Math.max(race.metres, scene.bestMetres));
  }
}

on(['state'], () => {
  if (race.isOn && gear() >= 0 && isWatched('run')) {
    runOneSecond();
  } else if (latest.state) {
    scene.bestMetres = best();
  }
  showRace();
});

animate('run', elapsedSeconds => {
  // The picture runs about a second behind the score, and so never has to guess.
  const behind = race.metres - scene.metres;
  const speed = Math.max(behind / 1.5, race.isOn && gear() >= 0 ? METRES_PER_SECOND[gear()] * 0.9 : 1.5);
  const step = Math.min(behind, speed * elapsedSeconds);
  scene.metres += step;
  const wantedEffort = step > 0 ? Math.min(1, speed / TOP_SPEED) : 0;
  scene.effort += (wantedEffort - scene.effort) * Math.min(1, 5 * elapsedSeconds);
  scene.phase += elapsedSeconds * (5 + 9 * scene.effort);
  drawTrack(scene);
});

byId('run-start').addEventListener('click', () => {
  Object.assign(race, { isOn: !race.isOn, metres: 0, secondsLeft: RACE_SECONDS, result: '' });
  scene.metres = 0;
  showRace();
});
gears.forEach((bar, index) => bar.style.setProperty('--gear', String(index + 1)));
byId('gears').append(...gears);
showRace();
on(['status'], forgetBestsOfGoneProfiles);
