// Starts the views, and shows what holds for all of them.
import './calibrate/checkin.js';
import './calibrate/plan.js';
import './calibrate/verdict.js';
import './fit/fit.js';
import './fit/wearer.js';
import './live/live.js';
import './live/prompt.js';
import './play/avatar.js';
import './play/run.js';
import './problem.js';
import './settings/settings.js';
import './study/copies.js';
import './study/participants.js';
import './study/profiles.js';
import './study/recordings.js';
import './study/trials.js';
import './study/clock.js';
import './study/device.js';
import './wifi.js';
import { isGuiding } from './calibrate/stage.js';
import { latest, offers, on, sends, stayConnected } from './daemon.js';
import { badge, byId, notice, show } from './dom.js';
import { awaitsQuestions } from './live/bell.js';
import { startViews } from './views.js';

/** @type {Record<string, string | undefined>} */
const SOURCES = {
  sim: 'Simulated data, not a real wearer.',
  file: 'Replayed from a file, not live EEG.',
};

function brokerBadge() {
  return latest.health?.problems.mqtt ? { text: 'No broker', tone: 'warn' } : { text: 'Connected', tone: 'good' };
}

/** @param {string | null} problem */
function showLink(problem) {
  notice('offline', problem);
  badge('link-lamp', problem ? { text: 'Offline', tone: 'bad' } : brokerBadge());
  document.body.classList.toggle('offline', problem !== null);
}

// A browser allows only six connections to one address, so a tab in the background gives its own up if it can.
function connectWhileNeeded() {
  stayConnected(!document.hidden || isGuiding() || awaitsQuestions());
}

on(['lost'], () => showLink(latest.lost ?? null));
on(['setup'], () => {
  showLink(null);
  for (const button of document.querySelectorAll('button')) {
    button.disabled = button.dataset.action !== undefined && !offers(button.dataset.action);
  }
});
on(['health'], () => {
  if (latest.health) {
    showLink(null);
  }
});
on(['state'], () => {
  if (latest.state) {
    notice('source', SOURCES[latest.state.source]);
  }
  document.body.style.setProperty('--feeling', latest.state?.color ?? null);
});
on(['status'], () => show('paused', latest.status?.paused));
on(['calibration', 'recording'], connectWhileNeeded);
document.addEventListener('visibilitychange', connectWhileNeeded);
sends(byId('resume'), 'resume');

// The token is in a cookie by now, and need not stay on the screen.
history.replaceState(null, '', location.pathname + location.hash);
startViews();
connectWhileNeeded();
