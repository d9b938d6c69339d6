// The last hour, with a lane for each emotion.
import { latest, on } from '../daemon.js';
import { byId, html } from '../dom.js';
import { isWatched, whileWatched } from '../views.js';
import { capitalized, percent } from '../words.js';

/** The timeline shows the shortest of these that holds all there is. */
const SPANS_SECONDS = [2, 5, 10, 15, 20, 30, 45, 60].map(minutes => 60 * minutes);
const HOUR_SECONDS = 3600;

/** @type {Run[]} */
let runs = [];

/** @param {Run[]} some */
const lengthOf = some => some.reduce((sum, run) => sum + run.seconds, 0);

/** @param {State} state */
function add({ emotion, color, confidence }) {
  const last = runs.at(-1);
  if (last?.emotion === emotion) {
    // A run's ends are on the way to another emotion, so it takes the colour of its surest second.
    Object.assign(last, { seconds: last.seconds + 1 }, (confidence ?? 0) > (last.confidence ?? 0) ? { color, confidence } : {});
  } else {
    runs.push({ emotion, color, confidence, seconds: 1 });
  }
  if (lengthOf(runs) > HOUR_SECONDS && --runs[0].seconds === 0) {
    runs.shift();
  }
}

function draw() {
  const total = lengthOf(runs);
  const span = SPANS_SECONDS.find(seconds => seconds >= total) ?? HOUR_SECONDS;
  const emotions = [...new Set(runs.map(run => run.emotion))].sort((one, other) => (one === null ? 1 : other === null ? -1 : one.localeCompare(other)));
  const lanes = new Map(emotions.map(emotion => [emotion, html('span', { class: 'bar' })]));
  let start = span - total;
  for (const { emotion, color, seconds } of runs) {
    const block = html('i');
    Object.assign(block.style, { left: `${100 * start / span}%`, width: `${100 * seconds / span}%`, background: color ?? '' });
    lanes.get(emotion)?.append(block);
    start += seconds;
  }
  byId('timeline').replaceChildren(
    ...[...lanes].map(([emotion, lane]) => html('div', {},
      html('span', {}, emotion === null ? 'No answer' : capitalized(emotion)),
      lane,
      html('span', { class: 'figure' }, percent(lengthOf(runs.filter(run => run.emotion === emotion)) / total)))),
    html('div', {}, html('span'), html('span', { class: 'axis' }, html('small', {}, `${span / 60} min ago`), html('small', {}, 'now'))));
}

on(['history'], () => (runs = latest.history ?? []));
on(['state'], () => latest.state && add(latest.state));
on(['history', 'state'], () => isWatched('live') && draw());
whileWatched('live', draw);
