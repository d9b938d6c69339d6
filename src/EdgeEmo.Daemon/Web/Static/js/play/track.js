// Draws the runner and the country that passes.
import { byId, set, show, svg } from '../dom.js';

const UNITS_PER_METRE = 36;
const METRES_PER_MILESTONE = 5;
const WIDTH = 600;
const GROUND_Y = 214;
const RUNNER_X = 130;

/** @param {string} id */
const part = id => byId(id, SVGElement);

const milestones = Array.from({ length: 5 }, () =>
  svg('g', {}, svg('path', { d: `M0 ${GROUND_Y}v12` }), svg('text', { y: GROUND_Y + 26 })));
part('milestones').append(...milestones);

/**
 * @param {number} shift
 * @param {number} height
 */
function hills(shift, height) {
  const ridge = Array.from({ length: WIDTH / 10 + 1 }, (_, step) => {
    const along = (10 * step + shift) / height;
    return `${10 * step} ${GROUND_Y - height * (1 + 0.3 * Math.sin(along) + 0.2 * Math.sin(0.43 * along + 1))}`;
  });
  return `M0 ${GROUND_Y}L${ridge.join('L')}V${GROUND_Y}z`;
}

/**
 * A line from a joint, with angles forward from straight down.
 * @param {number} length
 * @param {number} angle
 */
const bone = (length, angle) => `l${length * Math.sin(angle)} ${length * Math.cos(angle)}`;

/**
 * @param {number} phase Of the stride, in radians.
 * @param {number} effort From 0, standing, to 1.
 */
function drawRunner(phase, effort) {
  const swing = Math.sqrt(effort);
  const lean = 0.28 * effort;
  const shoulder = { x: 32 * Math.sin(lean), y: -32 * Math.cos(lean) };

  /** @param {number} side 1 for the near limbs, -1 for the far. */
  const limbs = side => {
    const at = phase + side * Math.PI / 2;
    const stance = 0.2 * side * (1 - swing);
    const thigh = stance + swing * (0.2 + 0.8 * Math.sin(at));
    const arm = -2.5 * stance - 0.9 * swing * Math.sin(at);
    const leg = `M0 0${bone(25, thigh)}${bone(25, thigh - swing * (0.9 + 0.75 * Math.cos(at + 0.5)))}l4 0`;
    return `${leg}M${shoulder.x} ${shoulder.y}${bone(18, arm)}${bone(17, arm + 0.2 + 1.4 * swing)}`;
  };
  set(part('near-limbs'), { d: limbs(1) });
  set(part('far-limbs'), { d: limbs(-1) });
  set(part('torso'), { d: `M0 -4L${shoulder.x} ${shoulder.y}` });
  set(part('runner-head'), { cx: 1.7 * shoulder.x, cy: 1.7 * shoulder.y });
  const hipY = GROUND_Y - 54 + swing * (6 - 5 * Math.abs(Math.cos(phase)));
  set(part('runner'), { transform: `translate(${RUNNER_X} ${hipY})` });
}

/** @param {{metres: number, bestMetres: number, phase: number, effort: number}} scene */
export function drawTrack({ metres, bestMetres, phase, effort }) {
  /** @param {number} at */
  const placed = at => ({ transform: `translate(${RUNNER_X + (at - metres) * UNITS_PER_METRE})` });
  set(part('far-hills'), { d: hills(metres * 3, 78) });
  set(part('near-hills'), { d: hills(metres * 10 + 200, 38) });
  milestones.forEach((milestone, index) => {
    const at = METRES_PER_MILESTONE * (Math.max(0, Math.floor(metres / METRES_PER_MILESTONE) - 1) + index);
    set(milestone, placed(at)).children[1].textContent = `${at} m`;
  });
  set(part('best-flag'), placed(bestMetres));
  show('best-flag', bestMetres > 0);
  drawRunner(phase, effort);
}
