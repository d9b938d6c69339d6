// The line under a form or a list that says how its last request went.
import { html } from '../dom.js';
import { ask } from './store.js';

/** @type {Record<string, string | undefined>} */
const WHILE_TRYING = { broker: 'Connecting…', button: 'Press the button now…', buzzer: 'Listen…' };

/**
 * @param {string} words
 * @param {(button: HTMLButtonElement) => unknown} handle
 * @param {import('../dom.js').Attributes} attributes
 */
export function button(words, handle, attributes = {}) {
  const element = html('button', { type: 'button', ...attributes }, words);
  element.addEventListener('click', () => handle(element));
  return element;
}

/**
 * Beside the output itself, the daemon's name for it only puzzles.
 * @param {string} problem
 */
export const withoutName = problem => problem.replace(/^'\w+' is disabled until a retry works/, 'It cannot be used');

export class Outcome {
  element = html('div', { class: 'outcome', role: 'status' });
  isWaiting = false;

  /**
   * @param {string} text
   * @param {'good' | 'bad' | ''} tone
   */
  say(text, tone = '') {
    this.element.replaceChildren(...text ? [html('p', { class: `notice ${tone}` }, text)] : []);
    if (text) {
      this.element.scrollIntoView({ block: 'nearest' });
    }
  }

  /**
   * Sends one request at a time, and says how it went.
   * @param {SettingsRequest} request
   * @param {HTMLElement | null} control It looks busy meanwhile.
   * @param {(error: string, field: string) => boolean} showAtField False where no field can show the refusal.
   * @returns {Promise<boolean>} Whether the daemon took it.
   */
  async send(request, control, showAtField = () => false) {
    if (this.isWaiting) {
      return false;
    }
    this.isWaiting = true;
    control?.setAttribute('aria-busy', 'true');
    this.say(request.try ? WHILE_TRYING[request.try] ?? 'Watch it now…' : '');
    const { data, error = '', field } = await ask(request);
    control?.removeAttribute('aria-busy');
    this.isWaiting = false;
    if (data?.tried) {
      this.say(withoutName(data.tried.message), data.tried.worked ? 'good' : 'bad');
    } else if (!data) {
      this.say(field && showAtField(error, field) ? '' : error, 'bad');
    }
    return data !== undefined;
  }
}
