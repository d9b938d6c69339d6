// The first run: it leads through the views, and shows only the card of its present step.
import { latest, offers, on, request, toast } from './daemon.js';
import { byId, html, onSubmit, say, show } from './dom.js';
import { chooseLight } from './settings/choose-light.js';
import { isWatched, onViewChange, open } from './views.js';

const STEPS = [
  { name: 'wearer', view: 'fit', title: 'Welcome', action: 'wearer' },
  { name: 'fit', view: 'fit', title: 'Put the headset on' },
  { name: 'eyes', view: 'fit', title: 'See it respond' },
  { name: 'calibrate', view: 'calibrate', title: 'Calibrate', action: 'calibrate' },
  { name: 'light', view: 'live', title: 'Choose a light' },
];

/** The tab remembers the step over a reload. Empty means that the set-up has ended. */
const STORED_STEP = 'tour';

/** A link to a view means that the visitor knows where to go. */
const hasAskedForView = location.hash !== '';

/** @type {Set<string>} */
const fulfilled = new Set();

/** @type {typeof STEPS[0] | undefined} */
let step;
let hasDecided = false;

const steps = () => STEPS.filter(({ action }) => !action || offers(action));

export const tourStep = () => step?.name;

/** @param {string | null} name Null only reads. */
function remembered(name = null) {
  try {
    if (name !== null) {
      sessionStorage.setItem(STORED_STEP, name);
    }
    return sessionStorage.getItem(STORED_STEP);
  } catch {
    // A browser may forbid storage, and then a reload begins again.
    return null;
  }
}

/** @param {typeof STEPS[0]} present */
function nextText(present) {
  if (!isWatched(present.view)) {
    return 'Go on';
  }
  return fulfilled.has(present.name) ? 'Next' : 'Skip';
}

function showTour() {
  show('tour', step);
  if (step) {
    const place = steps().indexOf(step);
    const marks = steps().map((_, index) => html('i', { class: index <= place ? 'reached' : '' }));
    byId('tour-marks').replaceChildren(...marks);
    say('tour-count', `Step ${place + 1} of ${marks.length}`);
    say('tour-title', step.title);
    say('tour-next', nextText(step));
    byId('tour-next').classList.toggle('primary', nextText(step) !== 'Skip');

    // The verdict has its own button for going on.
    show('tour-next', !(step.name === 'calibrate' && nextText(step) === 'Next'));
  }
}

function finishWithLight() {
  advance();
  toast('All set. Your light now follows what you see here.');
}

/**
 * @param {typeof STEPS[0] | undefined} next Undefined ends the set-up.
 * @param {boolean} opensView
 */
function goTo(next, opensView = true) {
  step = next;
  remembered(step?.name ?? '');
  byId('light-choice').replaceChildren(step?.name === 'light' ? chooseLight({ onSaved: finishWithLight }) : '');
  if (step) {
    document.body.dataset.step = step.name;
  } else {
    delete document.body.dataset.step;
  }
  if (step && opensView) {
    open(step.view);
  }
  showTour();
  scrollTo(0, 0);
}

export function advance() {
  goTo(step && steps()[steps().indexOf(step) + 1]);
}

/**
 * Each view says whether its step has been done.
 * @param {string} name
 * @param {boolean} isDone
 */
export function fulfil(name, isDone) {
  if (isDone !== fulfilled.has(name)) {
    fulfilled[isDone ? 'add' : 'delete'](name);
    showTour();
  }
}

on(['status'], () => {
  if (!hasDecided && latest.status) {
    hasDecided = true;
    const stored = remembered();
    if (stored) {
      goTo(steps().find(({ name }) => name === stored), !hasAskedForView);
    } else if (stored === null && !hasAskedForView && latest.status.profiles.length === 0) {
      goTo(steps()[0]);
    }
  }
});

onSubmit('hello', async button => {
  const input = byId('hello-name', HTMLInputElement);

  // A name becomes a file's, which has no spaces.
  if (await request('wearer', { name: input.value.trim().replace(/\s+/g, '-') }, button)) {
    input.value = '';
    advance();
  }
});
byId('tour-next').addEventListener('click', () => (step && !isWatched(step.view) ? open(step.view) : advance()));
byId('tour-leave').addEventListener('click', () => goTo(undefined));
byId('tour-start').addEventListener('click', () => goTo(steps()[0]));
onViewChange(showTour);
