// Tones, made in the browser.

const MIDDLE_C_HZ = 261.63;

/** @type {AudioContext | null} */
let audio = null;

/** Browsers allow sound only after a press, so call this from one. */
export function allowSound() {
  audio ??= new AudioContext();
  audio.resume();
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
