// The nine-point picture scales for valence and arousal.
import { html, svg } from './dom.js';

const POINTS = 9;

/** @param {number} level From 0 to 1. */
function valencePicture(level) {
  const smile = 2 * level - 1;
  const cornerY = 7 - 2.5 * smile;
  const width = 6 + 2 * Math.abs(smile);
  const browY = -9 - 2 * Math.max(0, -smile);
  return svg('svg', { viewBox: '-18 -18 36 36', 'aria-hidden': 'true' },
    svg('circle', { r: 16.5 }),
    ...[-1, 1].flatMap(side => [
      svg('circle', { class: 'solid', cx: 6 * side, cy: -3.5, r: 1.9 }),
      svg('path', { d: `M${3.5 * side} ${browY}L${9 * side} ${-8 - smile}`, opacity: Math.max(0, -smile) }),
    ]),
    svg('path', { d: `M${-width} ${cornerY}Q0 ${cornerY + 10 * smile} ${width} ${cornerY}` }));
}

/**
 * A figure whose eyes open, and in whose chest a spark grows into a burst.
 * @param {number} level From 0 to 1.
 */
function arousalPicture(level) {
  const rays = Array.from({ length: 18 }, (_, index) => {
    const radius = index % 2 ? 1.5 + 5 * level : 1.5 + 15 * level;
    return `${radius * Math.sin(index * Math.PI / 9)},${11 + radius * Math.cos(index * Math.PI / 9)}`;
  });
  const eyes = [-1, 1].map(side =>
    svg('ellipse', { class: 'solid', cx: 3.8 * side, cy: -14.5, rx: 2.1, ry: 0.5 + 2.4 * level }));
  return svg('svg', { viewBox: '-18 -25 36 53', 'aria-hidden': 'true' },
    svg('circle', { cy: -14, r: 9.5 }),
    ...eyes,
    svg('path', { d: 'M-13 25V7q0-9 9-9h8q9 0 9 9v18z' }),
    svg('polygon', { class: 'spark', points: rays.join(' ') }));
}

const SCALES = [
  { name: 'valence', question: 'How pleasant?', ends: ['Very unpleasant', 'Very pleasant'], picture: valencePicture },
  { name: 'arousal', question: 'How stirred up?', ends: ['Very calm', 'Very stirred up'], picture: arousalPicture },
];

/** Both scales, as radio buttons for a form. */
export function ratingScales() {
  return SCALES.map(({ name, question, ends, picture }) => {
    const points = Array.from({ length: POINTS }, (_, index) => {
      const value = index + 1;
      const end = { 1: ends[0], [POINTS]: ends[1] }[value];
      const spoken = end ? `${value}, ${end}` : String(value);
      const input = html('input', { type: 'radio', name, value, required: '', 'aria-label': spoken });
      return html('label', {}, picture(index / (POINTS - 1)), String(value), input);
    });
    return html('fieldset', { class: 'scale' },
      html('legend', {}, question),
      html('div', { class: 'points' }, ...points),
      html('div', { class: 'row spread' }, ...ends.map(end => html('small', {}, end))));
  });
}

/** @param {HTMLFormElement} form */
export function ratingOf(form) {
  const answers = new FormData(form);
  return { valence: Number(answers.get('valence')), arousal: Number(answers.get('arousal')) };
}
