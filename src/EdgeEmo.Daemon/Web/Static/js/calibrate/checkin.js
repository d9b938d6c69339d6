// The check-in: one short round that tests the profile on today's signal, and then joins it.
import { latest, offers, on, request } from '../daemon.js';
import { byId, show } from '../dom.js';
import { allowSound } from '../sound.js';

for (const id of ['checkin', 'live-checkin']) {
  const button = byId(id, HTMLButtonElement);
  button.addEventListener('click', () => {
    allowSound();
    void request('checkin', {}, button);
  });
}

on(['setup', 'status'], () => show('checkin-card', latest.status?.method && offers('checkin')));
on(['state'], () => show('match-remedy', latest.state?.match === 'poor'));
