// The Settings view: a line for each section, which opens to its form.
import { latest, on } from '../daemon.js';
import { byId, html, notice, show, svg } from '../dom.js';
import { isWatched, whileWatched } from '../views.js';
import { broker } from './broker.js';
import { pins, pushButton } from './header.js';
import { colors, lights } from './lights.js';
import { Outcome, button } from './outcome.js';
import { recording, sampling } from './recording.js';
import { rules } from './rules.js';
import { ask, listing, onListing } from './store.js';

/**
 * @typedef {object} Section
 * @property {string} title
 * @property {string} icon A path on a grid of 24.
 * @property {() => string} summary How things stand, in a few words.
 * @property {() => HTMLElement} build Called each time it opens.
 */

/** @param {Section} section */
function card({ title, icon, summary, build }) {
  const state = html('small');
  const picture = svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: icon }));
  const head = html('summary', {}, picture, html('h2', {}, title), state);
  const element = html('details', { class: 'card section', name: 'settings' }, head);
  element.addEventListener('toggle', () => {
    head.nextElementSibling?.remove();
    if (element.open) {
      element.append(build());
      head.scrollIntoView({ block: 'nearest' });
    }
  });
  return { element, showState: () => state.replaceChildren(summary()) };
}

/** @param {[string, string]} ignored Its key, and why it is not in use. */
function setAside([key, reason]) {
  const outcome = new Outcome();
  const forget = button('Forget it', control => outcome.send({ reset: [key] }, control));
  return html('div', {}, html('p', { class: 'notice warn' }, `Not in use. ${reason}`, forget), outcome.element);
}

const cards = [lights, colors, rules, pins, pushButton, broker, recording, sampling].map(card);
const showStates = () => listing && cards.forEach(({ showState }) => showState());

async function load() {
  const { error } = await ask();
  notice('settings-problem', error ?? listing?.damage);
}

byId('settings-sections').append(...cards.map(({ element }) => element));
onListing(() => {
  showStates();
  show('settings-sections', true);
  notice('settings-problem', listing?.damage);
  byId('settings-ignored').replaceChildren(...Object.entries(listing?.ignored ?? {}).map(setAside));
});
on(['health'], showStates);
on(['setup'], () => isWatched('settings') && load());
whileWatched('settings', () => {
  if (latest.setup) {
    load();
  }
});
