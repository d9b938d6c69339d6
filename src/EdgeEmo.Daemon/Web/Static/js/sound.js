// Tones, made in the browser.

const MIDDLE_C_HZ = 261.63;

/** @type {AudioContext | null} */
let audio = null;

/** Browsers allow sound only after a press, so call this from one. */
export function allowSound() {
  audio ??= new AudioContext();
  audio.resume();
  return audio;
}

export const canSound = () => audio?.state === 'running';

/**
 * A soft chord that rises and dies away. The result ends it early.
 * @param {number[]} semitones From middle C.
 * @param {number} seconds
 */
export function swell(semitones, seconds) {
  const context = audio;
  if (context?.state !== 'running') {
    return () => {};
  }
  const start = context.currentTime;
  const envelope = new GainNode(context, { gain: 0 });
  const fader = new GainNode(context);
  envelope.gain
    .setValueAtTime(0, start)
    .linearRampToValueAtTime(0.06, start + seconds / 2)
    .linearRampToValueAtTime(0, start + seconds);
  envelope.connect(fader).connect(context.destination);
  for (const semitone of semitones) {
    const tone = new OscillatorNode(context, { frequency: MIDDLE_C_HZ * 2 ** (semitone / 12) });
    tone.connect(envelope);
    tone.start(start);
    tone.stop(start + seconds);
  }
  return () => {
    fader.gain.setTargetAtTime(0, context.currentTime, 0.15);
  };
}

/**
 * @param {number[]} semitones From middle C, played one after another.
 * @param {number} secondsEach
 */
export function play(semitones, secondsEach) {
  if (audio?.state !== 'running') {
    return;
  }
  for (const [index, semitone] of semitones.entries()) {
    const start = audio.currentTime + index * secondsEach;
    const end = start + 3 * secondsEach;
    const tone = new OscillatorNode(audio, { type: 'triangle', frequency: MIDDLE_C_HZ * 2 ** (semitone / 12) });
    const envelope = new GainNode(audio, { gain: 0 });
    envelope.gain
      .setValueAtTime(0, start)
      .linearRampToValueAtTime(0.15, start + 0.02)
      .exponentialRampToValueAtTime(0.001, end);
    tone.connect(envelope).connect(audio.destination);
    tone.start(start);
    tone.stop(end);
  }
}
