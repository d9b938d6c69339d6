// The verdict on the active profile, in one plain sentence with one next step. The figures come after.
import { latest, on } from '../daemon.js';
import { badge, byId, html, notice, say, show } from '../dom.js';
import { advance, fulfil, tourStep } from '../tour.js';
import { open, whileWatched } from '../views.js';
import { NO_VALUE, TRUST, counted, percent } from '../words.js';
import { startGuided } from './start.js';

const MOST_LABELS_NAMED = 4;

/** Up to this p, more rounds are likelier to help than starting afresh. The report's advice uses the same. */
const CLOSE_TO_VERIFIED = 0.2;
const LEAST_ADDED_ROUNDS = 2;
const ADDED_TRIAL_SECONDS = 20;

const listed = new Intl.ListFormat('en-GB');
const nextButton = byId('verdict-next');

/** @type {Record<string, {name: string, remedy: string} | undefined>} */
const CARRIERS = {
  eyes: { name: 'eyes', remedy: 'look at the middle and blink as usual' },
  muscle: { name: 'muscles', remedy: 'keep your jaw and forehead loose' },
};

/** @type {Record<string, string>} */
const HELD_OUT = {
  round: 'Right on unseen rounds',
  session: 'Right on unseen sittings',
  subject: 'Right on unseen people',
};

/**
 * @param {string[]} labels
 * @param {number[][]} confusion
 */
function matrix(labels, confusion) {
  const rows = confusion.map((counts, felt) => {
    const total = counts.reduce((sum, count) => sum + count, 0);
    return html('tr', {}, html('th', { scope: 'row' }, labels[felt]), ...counts.map((count, answered) => {
      const cell = html('td', { class: felt === answered ? 'hit' : '' }, total ? percent(count / total) : NO_VALUE);
      cell.style.setProperty('--share', String(total ? count / total : 0));
      return cell;
    }));
  });
  return html('table', {},
    html('caption', {}, 'Each row is what you felt; the columns are what it answered.'),
    html('thead', {}, html('tr', {}, html('td'), ...labels.map(label => html('th', { scope: 'col' }, label)))),
    html('tbody', {}, ...rows));
}

/** @param {ReportMessage} report */
const carriersOf = report => (report.carried_by ?? []).flatMap(word => CARRIERS[word] ?? []);

/** @param {ReportMessage} report */
function sentenceOf(report) {
  const { labels, trust } = report;
  const states = labels.length > MOST_LABELS_NAMED ? `your ${labels.length} emotions` : listed.format(labels);
  if (trust !== 'verified') {
    return `EdgeEmo has not yet shown that it can tell ${states} apart.`;
  }
  const carriers = listed.format(carriersOf(report).map(({ name }) => name));
  return `EdgeEmo can tell ${states} apart${carriers ? `, but partly by your ${carriers}` : ' better than chance'}.`;
}

/** @param {ReportMessage} report */
function carriedText(report) {
  const carriers = carriersOf(report);
  return carriers.length === 0
    ? null
    : `Your ${listed.format(carriers.map(({ name }) => name))} set the trials apart more than your brain’s rhythms `
      + `did, so the answers may follow them. Next time, ${carriers.map(({ remedy }) => remedy).join(', and ')}.`;
}

/**
 * @param {ReportMessage} report
 * @returns {{text: string, take: () => unknown}}
 */
function nextStepOf({ trust, labels, p_value: p }) {
  if (trust === 'verified') {
    return tourStep() === 'calibrate'
      ? { text: 'Choose a light', take: advance }
      : { text: 'See it live', take: () => open('live') };
  }
  const { setup, status } = latest;
  const missing = (setup?.rounds_needed[labels.length] ?? 0) - Math.floor((status?.trials ?? 0) / labels.length);
  if (missing <= 0 && (p ?? 0) > CLOSE_TO_VERIFIED) {
    return { text: 'Calibrate again', take: () => byId('plan-start').click() };
  }

  // With no preset, the daemon asks for each label as the profile's earlier rounds did.
  const rounds = Math.max(LEAST_ADDED_ROUNDS, missing);
  const fields = { append: true, labels, rounds, seconds: ADDED_TRIAL_SECONDS };
  return { text: `Add ${counted(rounds, 'round')}`, take: () => startGuided('calibrate', fields, nextButton) };
}

function showVerdict() {
  const report = latest.status?.report;
  fulfil('calibrate', report?.trust === 'verified');
  show('verdict', report);
  if (report) {
    badge('verdict-trust', TRUST[report.trust]);
    say('verdict-profile', `Profile ${latest.status?.profile}, method ${report.method}`);
    say('verdict-title', sentenceOf(report));
    say('verdict-next', nextStepOf(report).text);
    notice('verdict-carried', carriedText(report));
    show('verdict-checkin-row', report.checkin);
    say('verdict-checkin', percent(report.checkin?.balanced_accuracy));
    say('verdict-held-out', HELD_OUT[report.held_out ?? 'round'] ?? '');
    say('verdict-accuracy', percent(report.balanced_accuracy));
    say('verdict-chance', percent(report.chance));
    say('verdict-p', report.p_value?.toPrecision(2) ?? NO_VALUE);
    say('verdict-advice', report.advice);
    show('confusion', report.confusion);
    byId('confusion').replaceChildren(matrix(report.labels, report.confusion ?? []));
  }
}

on(['setup', 'status'], showVerdict);
whileWatched('calibrate', showVerdict);
nextButton.addEventListener('click', () => latest.status?.report && nextStepOf(latest.status.report).take());
