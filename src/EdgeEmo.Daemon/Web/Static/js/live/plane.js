// The valence and arousal plane, with a trail.
import { latest, on } from '../daemon.js';
import { byId, say, set, show, svg } from '../dom.js';

const TRAIL_SECONDS = 30;
const UNITS_PER_AXIS = 100;

/** @type {({x: number, y: number} | null)[]} */
let trail = [];

/** @param {number | null} value */
const signed = value => (value === null ? 'unknown' : `${value <= -0.005 ? '−' : '+'}${Math.abs(value).toFixed(2)}`);

function drawTrail() {
  byId('trail', SVGElement).replaceChildren(...trail.flatMap((to, index) => {
    const from = trail[index - 1];
    if (!from || !to) {
      return [];
    }
    const freshness = 1 - (trail.length - index) / TRAIL_SECONDS;
    const look = { opacity: 0.6 * freshness, 'stroke-width': 0.8 + 2 * freshness };
    return [svg('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...look })];
  }));
}

on(['setup'], () => {
  // Three by three, blurred into one another; the outer cells reach past the edge.
  const edges = [-190, -37, 37, 190];
  byId('plane-colors', SVGElement).replaceChildren(...(latest.setup?.palette ?? []).map((fill, index) => {
    const column = Math.floor(index / 3);
    const row = 2 - index % 3;
    const x = edges[column];
    const y = edges[row];
    return svg('rect', { fill, x, y, width: edges[column + 1] - x, height: edges[row + 1] - y });
  }));
});

on(['state'], () => {
  const { valence = null, arousal = null } = latest.state ?? {};
  const place = { x: UNITS_PER_AXIS * (valence ?? 0), y: -UNITS_PER_AXIS * (arousal ?? 0) };
  const knownAxes = [valence, arousal].filter(value => value !== null).length;
  trail = [...trail, knownAxes === 2 ? place : null].slice(-TRAIL_SECONDS);
  drawTrail();

  // An axis that is not known makes the point a line: a point at zero would claim that it is neutral.
  const band = set(byId('plane-band', SVGElement), { d: valence === null ? 'M-110 0H110' : 'M0-110V110' });
  for (const mark of [band, byId('plane-point', SVGElement)]) {
    mark.style.transform = `translate(${place.x}px, ${place.y}px)`;
  }
  show('plane-point', knownAxes === 2);
  show('plane-band', knownAxes === 1);
  say('coordinates', knownAxes === 0 ? 'no answer' : `${signed(valence)}, ${signed(arousal)}`);
});
