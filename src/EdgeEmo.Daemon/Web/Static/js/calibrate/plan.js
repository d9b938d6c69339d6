// What starts a calibration: one button, with the fields under "More".
import { latest, offers, on } from '../daemon.js';
import { byId, html, notice, onSubmit, say, show } from '../dom.js';
import { capitalized, counted, duration } from '../words.js';
import { startGuided } from './start.js';
import { TASKS } from './tasks.js';
import { offerUploads } from './uploads.js';

const EVERYDAY = 'everyday';

/** The configured calibration, which is no preset. */
const RECALL = '';

const form = byId('plan', HTMLFormElement);
const presetChoice = byId('plan-preset', HTMLSelectElement);

/** @type {string | null | undefined} */
let wearer;

/** @param {string} name */
const input = name => byId(`plan-${name}`, HTMLInputElement);

const chosenPreset = () => latest.setup?.presets.find(preset => preset.name === presetChoice.value);

function plan() {
  return {
    preset: chosenPreset()?.name ?? null,
    profile: input('profile').value === latest.status?.profile ? null : input('profile').value,
    labels: input('labels').value.toLowerCase().split(/[\s,;，、]+/).filter(label => label),
    rounds: input('rounds').valueAsNumber,
    seconds: input('seconds').valueAsNumber,
    rest_seconds: input('rest').valueAsNumber,
    ask_ratings: input('ratings').checked,
    append: input('append').checked,
  };
}

/** @param {ReturnType<typeof plan>} planned */
function warningOf({ labels, rounds, append }) {
  const needed = latest.setup?.rounds_needed[labels.length] ?? 0;
  return labels.length > 1 && rounds < needed && !append
    ? `${labels.length} emotions need at least ${counted(needed, 'round')} to be verified. `
      + 'With fewer, the result is unverified however well it goes.'
    : null;
}

/** @param {[string, EvokingTask]} entry */
function taskRow([label, name]) {
  const { sample, about } = TASKS[name];
  return html('li', {},
    html('span', { class: 'sample', 'data-ink': sample.ink ?? '', 'aria-hidden': 'true' }, sample.text),
    html('b', {}, capitalized(label)),
    html('small', {}, about));
}

function showPlan() {
  const planned = plan();
  const { labels, rounds, seconds, rest_seconds: rest } = planned;
  const tasks = Object.entries(chosenPreset()?.tasks ?? {}).filter(([label]) => labels.includes(label));
  const recalled = labels.filter(label => !tasks.some(([own]) => own === label));
  const total = labels.length * rounds * (seconds + rest);
  const isAgain = Boolean(latest.status?.method);
  say('plan-title', isAgain ? 'Calibrate again' : `Teach it your ${tasks.length > 0 ? 'states' : 'emotions'}`);
  byId('plan-tasks').replaceChildren(...tasks.map(taskRow));
  say('plan-about', [
    total > 0 ? `About ${duration(total)}, in ${counted(rounds, 'round')}.` : '',
    recalled.length > 0 ? `You are asked to feel ${recalled.join(', ')}.` : '',
    'Turn the sound up, sit still and keep your face loose.',
    isAgain && !planned.append && planned.profile === null ? 'It replaces your present calibration.' : '',
  ].filter(sentence => sentence).join(' '));
  notice('plan-warning', warningOf(planned));
  byId('plan-start').classList.toggle('primary', !isAgain);
  offerUploads(recalled);
}

function takePreset() {
  const schedule = chosenPreset() ?? latest.setup;
  if (schedule) {
    input('labels').value = schedule.labels.join(', ');
    input('rounds').value = String(schedule.rounds);
    input('seconds').value = String(schedule.seconds);
    input('rest').value = String(schedule.rest_seconds);
    input('ratings').checked = schedule.ask_ratings;
  }
  showPlan();
}

// The set-up comes again with each connection, and must leave alone what the wearer has typed.
on(['setup'], () => {
  if (presetChoice.length === 0) {
    const papers = latest.setup?.presets.filter(preset => preset.name !== EVERYDAY) ?? [];
    presetChoice.append(
      new Option('Everyday tasks', EVERYDAY),
      new Option('Recalled feelings', RECALL),
      html('optgroup', { label: 'From published studies' },
        ...papers.map(({ name, method }) => new Option(`${name} (${method})`, name))),
    );
    takePreset();
  }
});

on(['setup', 'status'], () => {
  const { status } = latest;

  // What was typed for the person before must not be sent for the next.
  if (wearer !== undefined && wearer !== status?.wearer) {
    form.reset();
    takePreset();
  }
  wearer = status?.wearer;
  input('profile').defaultValue = status?.profile ?? '';
  show('recentre-card', status?.method && offers('recentre'));
  showPlan();
});

presetChoice.addEventListener('change', takePreset);
form.addEventListener('input', showPlan);

// A browser cannot point at a field that is folded away.
form.addEventListener('invalid', () => byId('plan-more').toggleAttribute('open', true), true);
onSubmit('plan', button => startGuided('calibrate', plan(), button));
byId('recentre').addEventListener('click', () => startGuided('recentre', {}, byId('recentre')));
