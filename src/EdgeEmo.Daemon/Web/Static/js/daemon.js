// The page's only contact with the daemon: its topics in, its requests out.
import { byId, html } from './dom.js';
import { follow } from './stream.js';

const TOAST_MS = 4000;
const ERROR_TOAST_MS = 10000;

const topics = new EventTarget();
let toastTimer = 0;

/** @type {(() => void) | null} */
let disconnect = null;

/** @type {Partial<Topics>} */
export const latest = {};

/**
 * Calls back with each new message of any of the topics, once it is in `latest`.
 * @param {(keyof Topics)[]} names
 * @param {() => void} handle
 */
export function on(names, handle) {
  names.forEach(name => topics.addEventListener(name, handle));
}

/**
 * @param {string} name
 * @param {unknown} data
 */
function receive(name, data) {
  Object.assign(latest, { [name]: data });
  topics.dispatchEvent(new Event(name));
}

// The daemon may have stopped, and says these again on the next connection.
function forgetWhatIsLive() {
  ['state', 'recording', 'health'].forEach(name => receive(name, null));
}

/** @param {boolean} isWanted */
export function stayConnected(isWanted) {
  if (isWanted) {
    disconnect ??= follow('events', receive, refusal => {
      receive('lost', refusal ?? 'The connection to the device is lost. Trying again…');
      forgetWhatIsLive();
    });
  } else if (disconnect) {
    disconnect();
    disconnect = null;
    forgetWhatIsLive();
  }
}

/** @param {string} action */
export const offers = action => latest.setup?.actions.includes(action) ?? false;

/**
 * @param {string} text
 * @param {boolean} isError
 */
export function toast(text, isError = false) {
  byId('toast').replaceChildren(html('p', { class: isError ? 'bad' : '' }, text));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId('toast').replaceChildren(), isError ? ERROR_TOAST_MS : TOAST_MS);
}

/**
 * Gives the answer's data, or null once it has told the wearer what went wrong.
 * @template {keyof Requests} Action
 * @param {Action} action
 * @param {Requests[Action]} fields
 * @param {EventTarget | null} control Ignores further presses until the answer is there.
 * @returns {Promise<Replies[Action] | null>}
 */
export async function request(action, fields = {}, control = null) {
  const button = control instanceof Element ? control : null;
  if (button?.hasAttribute('aria-busy')) {
    return null;
  }
  button?.setAttribute('aria-busy', 'true');
  try {
    const response = await fetch(`request/${action}`, { method: 'POST', body: JSON.stringify(fields) });
    const answer = response.ok ? await response.json() : { error: await response.text() };
    if (answer.status === 'ok') {
      return answer.data;
    }
    toast(answer.error, true);
  } catch {
    toast('The device did not answer. Check the connection and try again.', true);
  } finally {
    button?.removeAttribute('aria-busy');
  }
  return null;
}

/**
 * Makes a button send a request.
 * @template {keyof Requests} Action
 * @param {HTMLElement} button
 * @param {Action} action
 * @param {{fields?: () => Requests[Action], asks?: string, done?: (data: Replies[Action]) => unknown}} options
 *   `asks` is a question to confirm first.
 */
export function sends(button, action, { fields = () => ({}), asks, done } = {}) {
  button.dataset.action = action;
  button.toggleAttribute('disabled', !offers(action));
  button.addEventListener('click', async () => {
    if (asks && !confirm(asks)) {
      return;
    }
    const data = await request(action, fields(), button);
    if (data) {
      done?.(data);
    }
  });
  return button;
}
