// A face for any valence and arousal, blended from nine poses.
import { set, svg } from '../dom.js';

const INK = '#3b2a1a';

const NEUTRAL = {
  smile: 0.05,
  jaw: 0,
  mouthWidth: 24,
  eyes: 1,
  whites: 0,
  browLift: 0,
  browTilt: 0,
  blush: 0,
  tear: 0,
  sweat: 0,
};

/** @typedef {typeof NEUTRAL} Pose */

/** @type {Pose} */
export const ASLEEP = { ...NEUTRAL, smile: 0, mouthWidth: 12, eyes: 0.1, browLift: -4 };

/**
 * Columns by valence, each with its poses by arousal, placed where the daemon places these words.
 * A tilt raises the brows' inner ends.
 * @type {{valence: number, poses: {name?: string, arousal: number, pose: Partial<Pose>}[]}[]}
 */
const COLUMNS = [
  {
    valence: -0.6,
    poses: [
      { name: 'sad', arousal: -0.5, pose: { smile: -0.8, eyes: 0.7, browTilt: 1, browLift: -3, tear: 1 } },
      {
        name: 'frustrated',
        arousal: 0.25,
        pose: { smile: -0.5, jaw: 0.2, mouthWidth: 29, eyes: 0.65, browTilt: -1.1, browLift: -9, blush: 0.5 },
      },
      {
        name: 'fear',
        arousal: 0.9,
        pose: { smile: -0.8, jaw: 0.9, mouthWidth: 27, eyes: 0.8, whites: 1, browTilt: 0.9, browLift: 10, sweat: 1 },
      },
    ],
  },
  {
    valence: 0,
    poses: [
      { arousal: -0.75, pose: { eyes: 0.35, mouthWidth: 17, browLift: -4 } },
      { arousal: 0, pose: {} },
      { arousal: 0.75, pose: { smile: -0.3, jaw: 0.6, mouthWidth: 14, whites: 0.8, browLift: 10, browTilt: 0.2 } },
    ],
  },
  {
    valence: 0.5,
    poses: [
      { name: 'satisfied', arousal: -0.3, pose: { smile: 0.6, eyes: 0.22, browTilt: 0.25, browLift: -2, blush: 0.5 } },
      { name: 'pleasant', arousal: 0, pose: { smile: 0.9, mouthWidth: 33, browLift: 3, browTilt: 0.15, blush: 0.6 } },
      {
        name: 'happy',
        arousal: 0.3,
        pose: { smile: 0.8, jaw: 1, mouthWidth: 41, eyes: 1.15, browLift: 8, browTilt: 0.25, blush: 1 },
      },
    ],
  },
];

export const EXPRESSIONS = COLUMNS.flatMap(({ valence, poses }) =>
  poses.flatMap(({ name, arousal }) => (name ? [{ name, valence, arousal }] : [])));

/**
 * @param {Pose} from
 * @param {Pose} to
 * @param {number} share
 */
export function blend(from, to, share) {
  const keys = /** @type {(keyof Pose)[]} */ (Object.keys(from));
  return /** @type {Pose} */ (Object.fromEntries(keys.map(key => [key, from[key] + (to[key] - from[key]) * share])));
}

/**
 * @param {{at: number, pose: Pose}[]} knots Three, in order.
 * @param {number} at
 */
function between(knots, at) {
  const [low, high] = at < knots[1].at ? knots : knots.slice(1);
  return blend(low.pose, high.pose, Math.min(1, Math.max(0, (at - low.at) / (high.at - low.at))));
}

/**
 * @param {number} valence
 * @param {number} arousal
 */
export function poseAt(valence, arousal) {
  const columns = COLUMNS.map(column => {
    const knots = column.poses.map(knot => ({ at: knot.arousal, pose: { ...NEUTRAL, ...knot.pose } }));
    return { at: column.valence, pose: between(knots, arousal) };
  });
  return between(columns, valence);
}

/**
 * @param {Pose} pose
 * @param {number} side -1 for the left of the picture, 1 for the right.
 */
function browPath({ browLift, browTilt }, side) {
  const y = -43 - browLift;
  const inner = `${18 * side} ${y - 8 * browTilt}`;
  const arch = `${34 * side} ${y - 5 + 5 * Math.abs(browTilt)}`;
  const outer = `${49 * side} ${y + 6 * browTilt}`;
  return `M${inner}Q${arch} ${outer}`;
}

/** @param {Pose} pose */
function mouthPath({ smile, jaw, mouthWidth }) {
  const cornerY = 42 - 12 * smile - 4 * jaw;
  const upperY = cornerY + 22 * smile - jaw * (10 + 6 * smile);
  const lowerY = upperY + 42 * jaw;
  const pull = 0.65 * mouthWidth;
  const upperLip = `C${-pull} ${upperY} ${pull} ${upperY} ${mouthWidth} ${cornerY}`;
  const lowerLip = `C${pull} ${lowerY} ${-pull} ${lowerY} ${-mouthWidth} ${cornerY}`;
  return `M${-mouthWidth} ${cornerY}${upperLip}${lowerLip}z`;
}

/** @param {Pose} first */
export function createFace(first) {
  const drop = () => svg('path', { d: 'M0-11C4-4 7 0 7 4A7 7 0 0 1-7 4C-7 0-4-4 0-11z', fill: '#4aa8f0' });
  const stroke = { stroke: INK, 'stroke-width': 6, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  const sides = [-1, 1].map(side => ({
    side,
    cheek: svg('ellipse', { cx: 59 * side, cy: 17, rx: 16, ry: 11, fill: '#ff8466' }),
    white: svg('circle', { cx: 33 * side, cy: -14, fill: '#fff' }),
    eye: svg('ellipse', { cx: 33 * side, cy: -14, fill: INK }),
    brow: svg('path', { ...stroke, fill: 'none' }),
  }));
  const mouth = svg('path', { ...stroke, fill: INK });
  const tear = drop();
  const sweat = drop();
  const element = svg('svg', { viewBox: '-100 -100 200 200', 'aria-hidden': 'true' },
    svg('circle', { r: 98, fill: '#f7b93e' }),
    svg('circle', { cx: -3, cy: -5, r: 92, fill: '#ffd166' }),
    ...sides.flatMap(({ cheek, white, eye, brow }) => [cheek, white, eye, brow]), mouth, tear, sweat);

  /** @param {Pose} pose */
  function strike(pose) {
    for (const { side, cheek, white, eye, brow } of sides) {
      set(cheek, { opacity: 0.55 * pose.blush });
      set(white, { r: 21 * pose.whites });
      set(eye, { rx: 13 - 4 * Math.min(1, pose.eyes + pose.whites), ry: 1 + 11 * pose.eyes });
      set(brow, { d: browPath(pose, side) });
    }
    set(mouth, { d: mouthPath(pose) });
    set(tear, { transform: `translate(-42 12) scale(${pose.tear})` });
    set(sweat, { transform: `translate(69 -34) scale(${1.2 * pose.sweat})` });
  }

  strike(first);
  return { element, strike };
}
