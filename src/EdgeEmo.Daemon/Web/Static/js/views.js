// Which view is shown. The address holds it, so that the back button and bookmarks work.
import { byId } from './dom.js';

const links = [...document.querySelectorAll('nav a')].filter(link => link instanceof HTMLAnchorElement);
const changes = new EventTarget();
let current = '';

/** @param {string} name */
export const isWatched = name => name === current && !document.hidden;

/** @param {() => void} handle */
export const onViewChange = handle => changes.addEventListener('change', handle);

/**
 * Runs `start` whenever a view comes into sight, and what it returned when the view goes.
 * @param {string} name
 * @param {() => (() => void) | void} start
 */
export function whileWatched(name, start) {
  let isRunning = false;
  /** @type {(() => void) | void} */
  let stop;
  changes.addEventListener('change', () => {
    if (isRunning === isWatched(name)) {
      return;
    }
    isRunning = !isRunning;
    if (isRunning) {
      stop = start();
    } else {
      stop?.();
    }
  });
}

/**
 * Draws every frame while a view is in sight.
 * @param {string} name
 * @param {(elapsedSeconds: number) => void} draw
 */
export function animate(name, draw) {
  whileWatched(name, () => {
    let last = performance.now();
    let frame = requestAnimationFrame(function step(now) {
      draw(Math.max(0, now - last) / 1000);
      last = now;
      frame = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(frame);
  });
}

/** @param {string} name */
export function open(name) {
  location.hash = name;
}

function followAddress() {
  const chosen = links.find(link => link.hash === location.hash) ?? links[0];
  current = chosen.hash.slice(1);
  for (const link of links) {
    link.ariaCurrent = link === chosen ? 'page' : null;
    byId(`${link.hash.slice(1)}-view`).hidden = link !== chosen;
  }
  document.title = `${chosen.textContent?.trim()} · EdgeEmo`;
  changes.dispatchEvent(new Event('change'));
}

export function startViews() {
  addEventListener('hashchange', () => {
    followAddress();
    byId(`${current}-view`).querySelector('h1')?.focus({ preventScroll: true });
    scrollTo(0, 0);
  });
  document.addEventListener('visibilitychange', () => changes.dispatchEvent(new Event('change')));
  followAddress();
}
