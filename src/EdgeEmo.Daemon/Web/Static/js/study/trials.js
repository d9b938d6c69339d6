// The active profile's trials by label, so that a mistaken word can be removed.
import { latest, offers, on, request, sends, toast } from '../daemon.js';
import { byId, html, show } from '../dom.js';
import { isWatched, whileWatched } from '../views.js';
import { counted, duration } from '../words.js';

/**
 * @param {string} label
 * @param {ListedTrial[]} trials
 */
function row(label, trials) {
  const details = `${counted(trials.length, 'trial')} · ${duration(trials.reduce((sum, one) => sum + one.seconds, 0))}`;
  const remove = sends(html('button', { class: 'danger', 'aria-label': `Remove ${label}` }, 'Remove'), 'trials', {
    fields: () => ({ drop_label: label }),
    asks: `Remove every trial of “${label}” from the profile?`,
    done: () => toast(`Removed “${label}”. Retrain under Live, or roll the profile back to undo this.`),
  });
  return html('li', {}, html('span', {}, html('b', {}, label), html('small', {}, details)), remove);
}

async function refresh() {
  const hasTrials = Boolean(latest.status?.trials) && offers('trials');
  show('trials-card', hasTrials);
  const reply = hasTrials && isWatched('study') ? await request('trials') : null;
  if (reply) {
    const labels = [...new Set(reply.trials.flatMap(trial => trial.label ?? []))].sort();
    const rows = labels.map(label => row(label, reply.trials.filter(trial => trial.label === label)));
    byId('trials').replaceChildren(...rows);
  }
}

on(['status'], refresh);
whileWatched('study', () => void refresh());
