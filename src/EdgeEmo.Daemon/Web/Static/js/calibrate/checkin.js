// The check-in: one short round that tests the profile on today's signal, and then joins it.
import { latest, offers, on } from '../daemon.js';
import { byId, show } from '../dom.js';
import { startGuided } from './start.js';

/** "Not now" lasts until the headset comes off, or another person has it. */
let isPutOff = false;

/** @type {string | undefined} */
let profile;

function offer() {
  const { state, status } = latest;
  isPutOff &&= state?.reason !== 'no_headset' && status?.profile === profile && Boolean(status?.checkin_due);
  profile = status?.profile;
  const isPoor = state?.match === 'poor';
  const isWorn = state && !['no_headset', 'paused', 'calibrating'].includes(state.reason ?? '');
  show('checkin-card', status?.method && offers('checkin'));
  show('match-remedy', isPoor);
  show('sitting-offer', status?.checkin_due && offers('checkin') && isWorn && !isPoor && !isPutOff);
}

for (const id of ['checkin', 'live-checkin', 'sitting-checkin']) {
  byId(id).addEventListener('click', () => startGuided('checkin', {}, byId(id)));
}
byId('sitting-later').addEventListener('click', () => {
  isPutOff = true;
  offer();
});
on(['setup', 'status', 'state'], offer);
