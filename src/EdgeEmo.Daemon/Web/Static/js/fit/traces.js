// The last seconds of each electrode, scrolling.
import { byId, html, prefersStillness, set, svg } from '../dom.js';

const SHOWN_SECONDS = 5;
const SAMPLES_PER_SECOND = 128;
const MICROVOLTS_PER_ROW = 150;

/** @type {SignalFrame[]} */
let seconds = [];

/** @param {number} row */
function pathOf(row) {
  const start = (SHOWN_SECONDS + 1 - seconds.length) * SAMPLES_PER_SECOND;
  const points = seconds.flatMap(second => second.channels[row].uv).map((microvolts, index) => {
    const shown = Math.max(-MICROVOLTS_PER_ROW, Math.min(MICROVOLTS_PER_ROW, microvolts));
    return `${start + index} ${(row + 0.5) * MICROVOLTS_PER_ROW - shown}`;
  });
  return `M${points.join('L')}`;
}

/** @param {SignalFrame | null} signal */
export function drawTraces(signal) {
  const channels = signal?.channels ?? [];
  const sameLayout = seconds.filter(second => second.channels.length === channels.length);
  seconds = signal ? [...sameLayout.slice(-SHOWN_SECONDS), signal] : [];
  const names = channels.map(({ name, usable }) =>
    html('div', { class: usable ? '' : 'bad' }, usable ? name : `${name} ✕`));
  byId('trace-names').replaceChildren(...names);

  const paths = channels.map(({ usable }, row) => svg('path', { class: usable ? '' : 'bad', d: pathOf(row) }));
  const lines = svg('g', {}, ...paths);
  const width = SHOWN_SECONDS * SAMPLES_PER_SECOND;
  const height = channels.length * MICROVOLTS_PER_ROW;
  const viewBox = `${SAMPLES_PER_SECOND} 0 ${width} ${height}`;
  set(byId('traces', SVGElement), { viewBox }).replaceChildren(lines);
  if (signal && !prefersStillness.matches) {
    // A whole second arrives at once, and slides in during the next.
    lines.animate({ transform: [`translateX(${SAMPLES_PER_SECOND}px)`, 'none'] }, 1000);
  }
}
