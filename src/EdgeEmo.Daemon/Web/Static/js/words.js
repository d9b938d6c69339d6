// How the daemon's values are put to the wearer.
import { latest } from './daemon.js';

export const NO_VALUE = '–';

/** @type {Record<Reason | 'offline', string>} */
const REASONS = {
  no_headset: 'No EEG is arriving.',
  warming_up: 'Warming up for a few seconds.',
  poor_signal: 'The signal is too poor. Check the fit.',
  calibrating: 'A calibration is running.',
  paused: 'Paused.',
  offline: 'Not connected to the device.',
};

/** @type {Record<NonNullable<StateMessage['cause']>, string>} */
const CAUSES = {
  not_worn: 'The headset does not seem to be on a head. Put it on, and wet its pads.',
  loose_electrode: 'Electrodes are loose or moving. Seat them, and keep still.',
  muscle: 'Muscles drown the signal. Relax your jaw, brow and neck.',
  hum: 'Mains hum drowns the signal. Wet the reference pads, and move away from power cables.',
  noise: 'The signal is noise. Check the reference pads.',
  touching_pads: 'Pads are touching. Move them apart, and dry the hair between them.',
  lost_samples: 'Samples are being lost. Move nearer to the receiver.',
};

/** @type {Record<Trust, {text: string, tone: string, caveat: string | null}>} */
export const TRUST = {
  verified: { text: 'Verified', tone: 'good', caveat: null },
  unverified: {
    text: 'Unverified',
    tone: 'warn',
    caveat: 'This profile has not been shown to beat chance. Treat its answers as guesses.',
  },
  uncalibrated: {
    text: 'Uncalibrated',
    tone: 'warn',
    caveat: 'Only a rough guess. Calibrate to get answers that are checked on you.',
  },
};

const POOR_MATCH = {
  text: 'Poor match',
  tone: 'warn',
  caveat: 'This signal is unlike the profile’s, so its answers are guesses. '
    + 'Somebody else may be wearing the headset, or it sits differently today.',
};

/** How far to believe a state. @param {StateMessage} state */
export const trustOf = state => (state.match === 'poor' ? POOR_MATCH : TRUST[state.trust]);

/** @param {StateMessage} state */
function whyNoEeg({ source }) {
  const { connection, message } = latest.headset ?? {};
  if (source === 'dongle' && connection === 'headset_off') {
    return 'No headset. Switch it on.';
  }
  return connection === 'no_dongle' ? 'No dongle. Plug it in.' : message ?? REASONS.no_headset;
}

/** @param {StateMessage | null} state */
export function whyNoAnswer(state) {
  if (state?.cause) {
    return CAUSES[state.cause];
  }
  return state?.reason === 'no_headset' ? whyNoEeg(state) : REASONS[state?.reason ?? 'offline'];
}

/** @param {string} word */
export const capitalized = word => word.charAt(0).toUpperCase() + word.slice(1);

/** @param {number | null | undefined} share */
export const percent = share => (typeof share === 'number' ? `${Math.round(100 * share)}\u00a0%` : NO_VALUE);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count}\u00a0${noun}${count === 1 ? '' : 's'}`;

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 90) {
    return `${Math.round(seconds)} s`;
  }
  if (seconds < 2 * 3600) {
    return `${Math.round(seconds / 60)} min`;
  }
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < 1e6) {
    return `${Math.ceil(bytes / 1e3)} kB`;
  }
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}
