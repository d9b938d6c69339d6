// The profiles: use, roll back, delete.
import { latest, on, sends, toast } from '../daemon.js';
import { byId, html } from '../dom.js';
import { TRUST, counted } from '../words.js';

/**
 * @param {string} name
 * @param {StatusMessage} status
 */
function row(name, status) {
  const isActive = name === status.profile;
  const trust = TRUST[status.trust].text.toLowerCase();
  const details = isActive ? `In use · ${trust} · ${counted(status.trials, 'trial')}` : '';
  const main = isActive
    ? sends(html('button', { 'aria-label': `Roll back ${name}` }, 'Roll back'), 'profile', {
      fields: () => ({ rollback: name }),
      asks: `Go back to the calibration of “${name}” before this one?`,
      done: () => toast(`“${name}” is back at its earlier calibration.`),
    })
    : sends(html('button', { 'aria-label': `Use ${name}` }, 'Use'), 'profile', { fields: () => ({ use: name }) });
  const remove = sends(html('button', { class: 'danger', 'aria-label': `Delete ${name}` }, 'Delete'), 'profile', {
    fields: () => ({ delete: name }),
    asks: `Delete the profile “${name}” and its EEG? This cannot be undone.`,
  });
  return html('li', {}, html('span', {}, html('b', {}, name), html('small', {}, details)), main, remove);
}

on(['status'], () => {
  const status = latest.status;
  const rows = status?.profiles.length
    ? status.profiles.map(name => row(name, status))
    : [html('li', { class: 'muted' }, 'None yet. A calibration makes one.')];
  byId('profiles').replaceChildren(...rows);
});
