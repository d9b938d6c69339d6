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

/** Whose emotions these are. @type {string | null | undefined} */
let wearer;

/** @param {Run[]} some */
const lengthOf = some => some.reduce((sum, run) => sum + run.seconds, 0);

/** @param {StateMessage} state */
function add({ emotion, color, confidence }) {
  const last = runs.at(-1);
  if (last?.emotion === emotion) {
    last.seconds++;

    // A run's ends are on the way to another emotion, so it takes the colour of its surest second.
    if ((confidence ?? 0) > (last.confidence ?? 0)) {
      last.color = color;
      last.confidence = confidence;
    }
  } else {
    runs.push({ emotion, color, confidence, seconds: 1 });
  }
  if (lengthOf(runs) > HOUR_SECONDS) {
    dropOldestSecond();
  }
}

function dropOldestSecond() {
  runs[0].seconds--;
  if (runs[0].seconds === 0) {
    runs.shift();
  }
}

/**
 * By the alphabet, with "no answer" last.
 * @param {string | null} one
 * @param {string | null} other
 */
function compareEmotions(one, other) {
  if (one === null) {
    return 1;
  }
  return other === null ? -1 : one.localeCompare(other);
}

function draw() {
  const total = lengthOf(runs);
  const span = SPANS_SECONDS.find(seconds => seconds >= total) ?? HOUR_SECONDS;
  const emotions = [...new Set(runs.map(run => run.emotion))].sort(compareEmotions);
  const lanes = new Map(emotions.map(emotion => [emotion, html('span', { class: 'bar' })]));
  let start = span - total;
  for (const { emotion, color, seconds } of runs) {
    const block = html('i');
    block.style.left = `${100 * start / span}%`;
    block.style.width = `${100 * seconds / span}%`;
    block.style.background = color ?? '';
    lanes.get(emotion)?.append(block);
    start += seconds;
  }
  const rows = [...lanes].map(([emotion, lane]) => {
    const name = emotion === null ? 'No answer' : capitalized(emotion);
    const share = lengthOf(runs.filter(run => run.emotion === emotion)) / total;
    return html('div', {}, html('span', {}, name), lane, html('span', { class: 'figure' }, percent(share)));
  });
  const axis = html('span', { class: 'axis' }, html('small', {}, `${span / 60} min ago`), html('small', {}, 'now'));
  byId('timeline').replaceChildren(...rows, html('div', {}, html('span'), axis));
}

on(['history'], () => {
  runs = latest.history ?? [];
  wearer = undefined;
});
on(['status'], () => {
  const before = wearer;
  wearer = latest.status?.wearer;
  if (before !== undefined && before !== wearer) {
    runs = [];
  }
});
on(['state'], () => {
  if (latest.state) {
    add(latest.state);
  }
});
on(['history', 'state'], () => {
  if (isWatched('live')) {
    draw();
  }
});
whileWatched('live', draw);
