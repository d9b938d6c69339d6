// Live: the emotion, how far to believe it, and "I feel ... now".
import './plane.js';
import './signals.js';
import './timeline.js';
import { latest, on, request, sends, toast } from '../daemon.js';
import { badge, byId, html, notice, onSubmit, say, show, showBars } from '../dom.js';
import { NO_VALUE, capitalized, counted, percent, trustOf, whyNoAnswer } from '../words.js';

/** The wearer until somebody gives a name. */
const UNNAMED = 'default';

const otherLabel = byId('other-label', HTMLInputElement);

/** Kept through seconds with no answer, so that the buttons below stay where they are. @type {string[]} */
let scoredLabels = [];

/** The trial that this page added last, while it can be undone. @type {LabelReply | null} */
let undoable = null;

/** @param {LabelReply | null} added */
function offerUndo(added) {
  undoable = added;
  show('undo-row', added);
  say('undo', added ? `Undo “${added.label}”` : 'Undo');
}

/** @param {LabelReply} added */
function thank(added) {
  offerUndo(added);
  toast(`Added “${added.label}”. Profile ${added.profile} has ${counted(added.trials, 'trial')}.`);
}

/** @param {StateMessage | null} state */
function confidenceText(state) {
  if (!state?.emotion) {
    return whyNoAnswer(state);
  }
  return state.confidence === null ? '' : `${percent(state.confidence)} confident`;
}

/** @param {string} label */
function feelingButton(label) {
  return sends(html('button', {}, capitalized(label)), 'label', { fields: () => ({ label }), done: thank });
}

on(['state'], () => {
  const state = latest.state ?? null;
  byId('swatch').classList.toggle('lit', Boolean(state?.emotion));
  say('emotion', state?.emotion ? capitalized(state.emotion) : 'No answer');
  say('confidence', confidenceText(state));
  show('trust', state);
  if (state) {
    badge('trust', trustOf(state));
    notice('trust-text', trustOf(state).caveat);
    show('trust-remedy', state.trust !== 'verified' && state.match !== 'poor');
  }
  const scores = state?.scores;
  scoredLabels = scores ? Object.keys(scores) : scoredLabels;
  showBars('scores', scoredLabels.map(label => ({
    name: capitalized(label),
    share: scores?.[label] ?? 0,
    figure: scores ? percent(scores[label]) : NO_VALUE,
  })));
});

on(['setup', 'status'], () => {
  const labels = (latest.status?.labels.length ? latest.status.labels : latest.setup?.labels) ?? [];
  const list = byId('feelings');
  if (list.dataset.labels !== labels.join()) {
    list.dataset.labels = labels.join();
    list.replaceChildren(...labels.map(feelingButton));
  }
});

on(['status'], () => {
  const { wearer = null, wearer_guessed: isGuess } = latest.status ?? {};
  const isNamed = wearer !== null && wearer !== UNNAMED;
  const nobody = wearer === null && !isGuess ? 'A guest' : 'Nobody named';
  say('live-wearer', isNamed ? `${wearer}${isGuess ? ' (a guess)' : ''}` : nobody);
  say('live-other', isNamed ? 'Not you?' : 'Say who it is');
  if (latest.status?.profile !== undoable?.profile) {
    offerUndo(null);
  }
});
sends(byId('undo'), 'trials', {
  fields: () => ({ drop: undoable?.id }),
  done: () => {
    toast(`Removed “${undoable?.label}”. If you have retrained since, retrain again.`);
    offerUndo(null);
  },
});
onSubmit('other-feeling', async button => {
  const added = await request('label', { label: otherLabel.value }, button);
  if (added) {
    otherLabel.value = '';
    thank(added);
  }
});
sends(byId('retrain'), 'train', {
  done: report => toast(`Retrained: ${report.trust}. The verdict is under Calibrate.`),
});
