// The verdict on the active profile, in plain words.
import { latest, on } from '../daemon.js';
import { badge, byId, html, say, show } from '../dom.js';
import { NO_VALUE, TRUST, percent } from '../words.js';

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

on(['status'], () => {
  const report = latest.status?.report;
  show('verdict', report);
  if (report) {
    badge('verdict-trust', TRUST[report.trust]);
    say('verdict-profile', `${latest.status?.profile} · ${report.method}`);
    say('verdict-title', report.trust === 'verified'
      ? 'It tells your emotions apart better than chance'
      : 'It has not been shown to beat chance');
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
});
