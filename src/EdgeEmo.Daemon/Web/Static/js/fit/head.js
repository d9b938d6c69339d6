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
 * The worse of the headset's own contact grade, which a file lacks, and the engine's view of the signal.
 * The worst electrode comes first.
 * @param {ChannelTrace[]} channels
 * @param {HeadsetMessage['contact']} contact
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
  const side = sideOf(x);
  const isAtTheSide = Math.abs(x) > 0.75 && Math.abs(y) < 0.7;
  if (isAtTheSide && y > 0.2) {
    return `at the ${side} temple`;
  }
  if (isAtTheSide) {
    return y < -0.2 ? `behind the ${side} ear` : `above the ${side} ear`;
  }
  if (y > 0.7) {
    return `on the forehead, ${side}`;
  }
  if (y > 0.2) {
    return `at the front, ${side}`;
  }
  return y < -0.4 ? `at the back, ${side}` : `on top, ${side}`;
}

/** @param {number} x */
function sideOf(x) {
  if (x < -0.05) {
    return 'left';
  }
  return x > 0.05 ? 'right' : 'middle';
}

/**
 * @param {ReturnType<typeof judge>[0]} electrode
 * @param {number} scale
 * @param {boolean} isWorst
 */
function dotOf({ name, x, y, tone, sign, words }, scale, isWorst) {
  const dot = svg('g', {
    class: `electrode ${tone}`,
    role: 'img',
    'aria-label': `${name}: ${words}`,
    transform: `translate(${UNITS_PER_RADIUS * x} ${-UNITS_PER_RADIUS * y}) scale(${scale})`,
  });
  const isFaulty = tone !== 'good';
  if (isFaulty && isWorst) {
    dot.append(svg('circle', { class: 'halo', r: DOT_RADIUS + 6 }));
  }
  dot.append(svg('circle', { r: DOT_RADIUS }), svg('text', {}, name));
  if (isFaulty) {
    dot.append(svg('circle', { class: 'sign', cx: 10, cy: -10, r: 5.5 }), svg('text', { x: 10, y: -10 }, sign));
  }
  return dot;
}

/** @param {ReturnType<typeof judge>} electrodes */
export function drawHead(electrodes) {
  // The dots shrink until the closest two no longer overlap.
  const gaps = electrodes.flatMap((one, index) =>
    electrodes.slice(index + 1).map(other => Math.hypot(one.x - other.x, one.y - other.y)));
  const scale = Math.min(1, UNITS_PER_RADIUS * Math.min(...gaps) / (2 * DOT_RADIUS + 1));
  const dots = electrodes.map((electrode, index) => dotOf(electrode, scale, index === 0));

  // The worst is drawn last, on top of its neighbours.
  byId('electrodes', SVGElement).replaceChildren(...dots.reverse());
}
