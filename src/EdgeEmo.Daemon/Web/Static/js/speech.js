// Spoken cues, in one of the phone's own voices. A voice that works over the internet is never used.

/** Phones speak only after they have once spoken in answer to a press, so call this from one. */
export const allowSpeech = () => speak('');

/** @param {string} words They cut short whatever is still being said. */
export function speak(words) {
  if (!('speechSynthesis' in window)) {
    return;
  }
  const voices = speechSynthesis.getVoices();
  const own = voices.filter(voice => voice.localService && voice.lang.startsWith('en'));

  // Some phones list no voice until they have spoken.
  if (own.length > 0 || voices.length === 0) {
    const utterance = new SpeechSynthesisUtterance(words);
    const usual = own.find(voice => voice.default) ?? own.find(voice => voice.lang === navigator.language);
    utterance.voice = usual ?? own[0] ?? null;
    utterance.lang = utterance.voice?.lang ?? 'en';
    speechSynthesis.cancel();
    speechSynthesis.speak(utterance);
  }
}

// The first call only makes the browser load its list.
window.speechSynthesis?.getVoices();
