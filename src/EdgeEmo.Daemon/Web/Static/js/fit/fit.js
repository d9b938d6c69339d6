// Fit: which electrode to adjust, the battery, the traces and the band powers.
import { latest, on } from '../daemon.js';
import { say, show, showBars } from '../dom.js';
import { follow } from '../stream.js';
import { fulfil, tourStep } from '../tour.js';
import { whileWatched } from '../views.js';
import { NO_VALUE, capitalized, percent, whyNoAnswer } from '../words.js';
import { watchEyes } from './eyes.js';
import { drawHead, judge, placeOf } from './head.js';
import { drawTraces } from './traces.js';

/** The bars span 0.1 to 1000 µV². */
const BAND_DECADES = 4;
const MOST_NAMED_NEXT = 3;

/** @type {SignalFrame | null} */
let signal = null;

/** @param {{name: string}[]} others The faulty electrodes after the worst. */
function whatNext(others) {
  if (others.length === 0) {
    return '';
  }
  const names = others.slice(0, MOST_NAMED_NEXT).map(electrode => electrode.name).join(', ');
  return ` Then ${names}${others.length > MOST_NAMED_NEXT ? '…' : '.'}`;
}

/** @param {ReturnType<typeof judge>} electrodes The worst first. */
function advise(electrodes) {
  const { headset, state } = latest;
  const faulty = electrodes.filter(electrode => electrode.tone !== 'good');
  if (state?.reason === 'no_headset') {
    return ['No headset', headset?.message ?? whyNoAnswer(state)];
  }
  if (!state || electrodes.length === 0) {
    return state?.reason === 'paused' ? ['Paused', 'Resume to see the electrodes.'] : ['Waiting for EEG', ''];
  }
  if (faulty.length === electrodes.length) {
    const advice = 'Put the headset on, and check that the reference pads behind the ears are wet and touch skin.';
    return ['No contact anywhere', advice];
  }
  if (faulty.length > 0) {
    const [worst, ...others] = faulty;
    const advice = `It is ${placeOf(worst)}. Wet its pad and work it through the hair.${whatNext(others)}`;
    return [`Adjust ${worst.name}`, advice];
  }
  const next = latest.status?.method || tourStep() ? '' : ' Next, calibrate.';
  return ['Good contact', `All ${electrodes.length} electrodes have a signal.${next}`];
}

function showFit() {
  const { headset, state } = latest;
  const electrodes = judge(signal?.channels ?? [], headset?.contact ?? {});
  const [title, advice] = advise(electrodes);
  say('fit-title', title);
  say('fit-advice', advice);
  drawHead(electrodes);
  fulfil('fit', electrodes.length > 0 && electrodes.every(electrode => electrode.tone === 'good'));
  const connected = state && headset?.connected ? headset : null;
  say('battery', typeof connected?.battery === 'number' ? percent(connected.battery / 100) : NO_VALUE);
  say('quality', percent(state?.quality));
  say('loss', connected ? `${connected.loss_percent}\u00a0%` : NO_VALUE);
}

/** @param {SignalFrame | null} next */
function showSignal(next) {
  signal = next;
  showFit();
  drawTraces(signal);
  watchEyes(signal);
  show('no-signal', !signal);
  show('bands-card', signal);
  showBars('bands', (signal?.bands ?? []).map(band => ({
    name: `${capitalized(band.name)} ${band.low_hz}–${band.high_hz} Hz`,
    share: Math.min(1, Math.max(0, (Math.log10(band.uv2 ?? 0) + 1) / BAND_DECADES)),
    figure: band.uv2?.toFixed(band.uv2 < 100 ? 1 : 0) ?? NO_VALUE,
  })));
}

on(['headset', 'state'], showFit);
whileWatched('fit', () => {
  showSignal(null);
  return follow('signal', (name, data) => showSignal(name === 'signal' ? data : null), () => showSignal(null));
});
