// The last seconds of each electrode, scrolling.
import { byId, html, prefersStillness, set, svg } from '../dom.js';

const SHOWN_SECONDS = 5;
const SAMPLES_PER_SECOND = 128;
const MICROVOLTS_PER_ROW = 150;

/** @type {Signal[]} */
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

/** @param {Signal | null} signal */
export function drawTraces(signal) {
  const channels = signal?.channels ?? [];
  seconds = signal ? [...seconds.filter(second => second.channels.length === channels.length), signal].slice(-SHOWN_SECONDS - 1) : [];
  byId('trace-names').replaceChildren(...channels.map(({ name, usable }) => html('div', { class: usable ? '' : 'bad' }, usable ? name : `${name} ✕`)));

  const lines = svg('g', {}, ...channels.map(({ usable }, row) => svg('path', { class: usable ? '' : 'bad', d: pathOf(row) })));
  const viewBox = `${SAMPLES_PER_SECOND} 0 ${SHOWN_SECONDS * SAMPLES_PER_SECOND} ${channels.length * MICROVOLTS_PER_ROW}`;
  set(byId('traces', SVGElement), { viewBox }).replaceChildren(lines);
  if (signal && !prefersStillness.matches) {
    // A whole second arrives at once, and slides in during the next.
    lines.animate({ transform: [`translateX(${SAMPLES_PER_SECOND}px)`, 'none'] }, 1000);
  }
}
