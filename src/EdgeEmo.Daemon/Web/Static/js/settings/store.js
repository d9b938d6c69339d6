// The settings as the daemon last listed them, and the way to change them.
import { latest, offers } from '../daemon.js';

/**
 * Either `data`, or an `error` with the `field` that is to blame, where one is.
 * @typedef {{data?: SettingsReply, error?: string, field?: string}} Answer
 */

const LOCKED = 'Settings need the link that “sudo edgeemo page” shows on the device. '
  + 'If you came by that link, commands.allow in config.toml forbids them.';

const changes = new EventTarget();

/** @type {SettingsReply | null} */
export let listing = null;

/** @param {() => void} handle Called with each new listing. */
export const onListing = handle => changes.addEventListener('listing', handle);

/** @type {(key: string) => ListedSetting} */
export const settingOf = key => listing?.settings[key] ?? { value: null, from: 'default', origin: null };

/** @type {(key: string) => any} */
export const valueOf = key => settingOf(key).value;

/** @param {string} table */
export const keysOf = table => Object.keys(listing?.settings ?? {}).filter(key => key.split('.')[0] === table);

/** @param {string} key */
export const nameIn = key => key.slice(key.indexOf('.') + 1);

/**
 * The emotions worth offering: those in use now, those that a calibration would teach, and the given ones.
 * @param {string[]} chosen
 */
export function emotions(chosen) {
  const inUse = [...Object.keys(latest.state?.scores ?? {}), ...latest.status?.labels ?? []];
  return [...new Set([...inUse, ...latest.setup?.labels ?? [], ...chosen])];
}

/**
 * Unlike other requests it shows no toast, because a refusal belongs at its field.
 * @param {SettingsRequest} request
 * @returns {Promise<Answer>}
 */
export async function ask(request = {}) {
  if (!offers('settings')) {
    return { error: LOCKED };
  }
  let answer;
  try {
    const response = await fetch('request/settings', { method: 'POST', body: JSON.stringify(request) });
    answer = response.ok ? await response.json() : { error: await response.text() };
  } catch {
    return { error: 'The device did not answer. Check the connection and try again.' };
  }
  if (answer.data) {
    listing = answer.data;
    changes.dispatchEvent(new Event('listing'));
  }
  return answer;
}
