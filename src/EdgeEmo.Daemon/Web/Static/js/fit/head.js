// The head map.
import { byId, svg } from '../dom.js';

const UNITS_PER_RADIUS = 100;
const DOT_RADIUS = 12.5;

/** From worst to best. */
const GRADES = {
  none: { tone: 'bad', sign: '✕', words: 'no contact' },
  bad: { tone: 'bad', sign: '✕', words: 'bad contact' },
  unusable: { tone: 'bad', sign: '✕', words: 'no usable signal' },
  poor: { tone: 'warn', sign: '!', words: 'weak contact' },
  good: { tone: 'good', sign: '✓', words: 'good' },
};

/**
 * The worse of the headset's own contact grade, which a file lacks, and the engine's view of the signal. The worst electrode comes first.
 * @param {Channel[]} channels
 * @param {Headset['contact']} contact
 */
export function judge(channels, contact) {
  const order = Object.keys(GRADES);
  return channels
    .map(({ name, x, y, usable }) => {
      const rank = Math.min(order.indexOf(contact[name] ?? 'good'), order.indexOf(usable ? 'good' : 'unusable'));
      return { name, x, y, rank, ...Object.values(GRADES)[rank] };
    })
    .sort((one, other) => one.rank - other.rank);
}

/** @param {{x: number, y: number}} electrode */
export function placeOf({ x, y }) {
  const side = x < -0.05 ? 'left' : x > 0.05 ? 'right' : 'middle';
  if (Math.abs(x) > 0.75 && Math.abs(y) < 0.7) {
    return y > 0.2 ? `at the ${side} temple` : `${y < -0.2 ? 'behind' : 'above'} the ${side} ear`;
  }
  return y > 0.7 ? `on the forehead, ${side}` : y > 0.2 ? `at the front, ${side}` : y < -0.4 ? `at the back, ${side}` : `on top, ${side}`;
}

/** @param {ReturnType<typeof judge>} electrodes */
export function drawHead(electrodes) {
  const gaps = electrodes.flatMap((one, index) => electrodes.slice(index + 1).map(other => Math.hypot(one.x - other.x, one.y - other.y)));
  const scale = Math.min(1, UNITS_PER_RADIUS * Math.min(...gaps) / (2 * DOT_RADIUS + 1));
  const dots = electrodes.map(({ name, x, y, tone, sign, words }, index) => svg('g',
    {
      class: `electrode ${tone}`,
      role: 'img',
      'aria-label': `${name}: ${words}`,
      transform: `translate(${UNITS_PER_RADIUS * x} ${-UNITS_PER_RADIUS * y}) scale(${scale})`,
    },
    ...(index === 0 && tone !== 'good' ? [svg('circle', { class: 'halo', r: DOT_RADIUS + 6 })] : []),
    svg('circle', { r: DOT_RADIUS }),
    svg('text', {}, name),
    ...(tone === 'good' ? [] : [svg('circle', { class: 'sign', cx: 10, cy: -10, r: 5.5 }), svg('text', { x: 10, y: -10 }, sign)])));

  // The worst is drawn last, on top of its neighbours.
  byId('electrodes', SVGElement).replaceChildren(...dots.reverse());
}
