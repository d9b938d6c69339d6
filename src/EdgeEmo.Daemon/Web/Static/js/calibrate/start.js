// Starts a guided round from a press, which is the only moment at which a phone allows sound and staying awake.
import { keepAwake } from '../awake.js';
import { latest, on, request } from '../daemon.js';
import { allowSound } from '../sound.js';
import { allowSpeech } from '../speech.js';

/**
 * @template {'calibrate' | 'checkin' | 'recentre'} Action
 * @param {Action} action
 * @param {Requests[Action]} fields
 * @param {EventTarget | null} button
 */
export async function startGuided(action, fields, button) {
  allowSound();
  allowSpeech();
  keepAwake('starting', true);
  if (!await request(action, fields, button)) {
    keepAwake('starting', false);
  }
}

// The screen also stays on for a round that was started elsewhere, and until its verdict is there.
on(['calibration'], () => {
  keepAwake('calibration', ['rest', 'trial', 'rating', 'training'].includes(latest.calibration?.phase ?? ''));
  keepAwake('starting', false);
});
