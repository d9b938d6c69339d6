// The form that starts a calibration.
import { latest, offers, on, request, sends, toast } from '../daemon.js';
import { byId, onSubmit, say, show } from '../dom.js';
import { allowSound } from '../sound.js';
import { duration } from '../words.js';

/** @param {string} name */
const input = name => byId(`plan-${name}`, HTMLInputElement);

function plan() {
  return {
    profile: input('profile').value === latest.status?.profile ? null : input('profile').value,
    labels: input('labels').value.split(/[\s,;，、]+/).filter(label => label),
    rounds: input('rounds').valueAsNumber,
    seconds: input('seconds').valueAsNumber,
    rest_seconds: input('rest').valueAsNumber,
    ask_ratings: input('ratings').checked,
    append: input('append').checked,
  };
}

function showLength() {
  const { labels, rounds, seconds, rest_seconds: rest } = plan();
  const total = labels.length * rounds * (seconds + rest);
  say('plan-length', total > 0 ? `About ${duration(total)}` : '');
}

/** @type {string | null | undefined} */
let wearer;

// A name that was typed for the person before must not be sent for the next.
on(['status'], () => {
  const before = wearer;
  wearer = latest.status?.wearer;
  if (before !== undefined && before !== wearer) {
    byId('plan', HTMLFormElement).reset();
  }
});

// These are defaults, so they leave alone what the wearer has typed.
on(['setup', 'status'], () => {
  const { setup, status } = latest;
  if (setup) {
    input('labels').defaultValue = setup.labels.join(', ');
    input('rounds').defaultValue = String(setup.rounds);
    input('seconds').defaultValue = String(setup.seconds);
    input('rest').defaultValue = String(setup.rest_seconds);
    input('ratings').defaultChecked = setup.ask_ratings;
  }
  input('profile').defaultValue = status?.profile ?? '';
  say('plan-title', status?.method ? 'Calibrate again' : 'Teach it your emotions');
  show('recentre-card', status?.method && offers('recentre'));
  showLength();
});

byId('plan').addEventListener('input', showLength);
onSubmit('plan', async button => {
  allowSound();
  const started = await request('calibrate', plan(), button);
  if (started?.warning) {
    toast(started.warning, true);
  }
});
sends(byId('recentre'), 'recentre');
