// Fit: which electrode to adjust, the battery, the traces and the band powers.
import { latest, on } from '../daemon.js';
import { say, show, showBars } from '../dom.js';
import { follow } from '../stream.js';
import { whileWatched } from '../views.js';
import { NO_VALUE, capitalized, percent, whyNoAnswer } from '../words.js';
import { drawHead, judge, placeOf } from './head.js';
import { drawTraces } from './traces.js';

/** The bars span 0.1 to 1000 µV². */
const BAND_DECADES = 4;

/** @type {Signal | null} */
let signal = null;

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
    return ['No contact anywhere', 'Put the headset on, and check that the reference pads behind the ears are wet and touch skin.'];
  }
  if (faulty.length > 0) {
    const others = faulty.length > 1 ? ` Then ${faulty.slice(1, 4).map(electrode => electrode.name).join(', ')}${faulty.length > 4 ? '…' : '.'}` : '';
    return [`Adjust ${faulty[0].name}`, `It is ${placeOf(faulty[0])}. Wet its pad and work it through the hair.${others}`];
  }
  return ['Good contact', `All ${electrodes.length} electrodes have a signal.${latest.status?.method ? '' : ' Next, calibrate.'}`];
}

function showFit() {
  const { headset, state } = latest;
  const electrodes = judge(signal?.channels ?? [], headset?.contact ?? {});
  const [title, advice] = advise(electrodes);
  say('fit-title', title);
  say('fit-advice', advice);
  drawHead(electrodes);
  const connected = state && headset?.connected ? headset : null;
  say('battery', typeof connected?.battery === 'number' ? percent(connected.battery / 100) : NO_VALUE);
  say('quality', percent(state?.quality));
  say('loss', connected ? `${connected.loss_percent}\u00a0%` : NO_VALUE);
}

/** @param {Signal | null} next */
function showSignal(next) {
  signal = next;
  showFit();
  drawTraces(signal);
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
