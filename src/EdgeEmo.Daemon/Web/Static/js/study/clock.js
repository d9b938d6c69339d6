// A device with no time server gets this phone's time, and says where its own comes from.
import { latest, offers, on, request, sends, toast } from '../daemon.js';
import { byId, notice, say, show } from '../dom.js';
import { counted } from '../words.js';

/** Two clocks that are both right differ by less, even over a slow network. */
const DISAGREEMENT_MS = 60000;

/** @type {Record<TimeSource, string>} */
const SOURCES = {
  synchronised: 'From a time server',
  phone: 'From a phone',
  unsynchronised: 'Not set',
  unknown: 'Not known',
};

let isSent = false;

const phoneTime = () => ({ time: new Date().toISOString() });

/** @param {ClockReply | null} reply */
function tell(reply) {
  if (reply?.redated) {
    toast(`The device took this phone’s time, and corrected the date of ${counted(reply.redated, 'recording')}.`);
  }
}

function warning() {
  const source = latest.health?.clock;
  if (source === 'unsynchronised') {
    return 'The device’s clock is not set, so the dates of new recordings may be wrong.';
  }
  const deviceTime = new Date(latest.state?.time ?? Date.now());
  const disagrees = source === 'phone' && Math.abs(deviceTime.getTime() - Date.now()) > DISAGREEMENT_MS;
  const time = deviceTime.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return disagrees ? `The device’s time is ${time}, which is not this phone’s. One of them is wrong.` : null;
}

on(['setup'], () => {
  isSent = false;
});

// Only an unset clock is set unasked: the next phone to connect may be a participant's, with a wrong time.
on(['health'], async () => {
  if (latest.health?.clock === 'unsynchronised' && offers('clock') && !isSent) {
    isSent = true;
    tell(await request('clock', phoneTime()));
  }
});
on(['health', 'state'], () => {
  const text = warning();
  say('clock-source', SOURCES[latest.health?.clock ?? 'unknown']);
  notice('clock-warning', text);
  show('set-clock', text);
});
sends(byId('set-clock'), 'clock', { fields: phoneTime, done: tell });
