// Keeps the screen on. Browsers offer a wake lock only on a secure address, and the page is mostly on plain HTTP.
// There it plays a tiny video that it makes itself. Chromium, Firefox and WebKit each keep the screen on for one that
// has a sound track, is not muted and does not loop.
import { byId } from './dom.js';
import { allowSound } from './sound.js';

const FRAME_MS = 1000;

const video = byId('awake', HTMLVideoElement);

/** @type {Set<string>} */
const reasons = new Set();

/** @type {Promise<WakeLockSentinel | null> | null} */
let lock = null;

/** @type {(() => void) | null} */
let stopVideo = null;

function startVideo() {
  const canvas = Object.assign(document.createElement('canvas'), { width: 16, height: 16 });
  const paint = () => canvas.getContext('2d')?.fillRect(0, 0, canvas.width, canvas.height);
  paint();
  const timer = setInterval(paint, FRAME_MS);
  const audio = allowSound();
  const silence = new ConstantSourceNode(audio, { offset: 0 });
  const sound = audio.createMediaStreamDestination();
  silence.connect(sound);
  silence.start();
  const tracks = [...canvas.captureStream().getTracks(), ...sound.stream.getTracks()];
  video.srcObject = new MediaStream(tracks);
  return () => {
    clearInterval(timer);
    silence.stop();
    tracks.forEach(track => track.stop());
    video.pause();
    video.srcObject = null;
  };
}

function hold() {
  if (reasons.size === 0) {
    return;
  }
  if (navigator.wakeLock) {
    lock ??= navigator.wakeLock.request().catch(() => null);
  } else {
    stopVideo ??= startVideo();

    // It is refused until the page has been pressed, and tried again at the next press.
    video.play().catch(() => {});
  }
}

function releaseLock() {
  lock?.then(held => held?.release());
  lock = null;
}

/**
 * @param {string} reason The screen stays on while any reason stands.
 * @param {boolean} stands
 */
export function keepAwake(reason, stands) {
  if (stands) {
    reasons.add(reason);
    hold();
  } else if (reasons.delete(reason) && reasons.size === 0) {
    releaseLock();
    stopVideo?.();
    stopVideo = null;
  }
}

document.addEventListener('click', hold);

// A hidden page loses its lock.
document.addEventListener('visibilitychange', () => (document.hidden ? releaseLock() : hold()));
