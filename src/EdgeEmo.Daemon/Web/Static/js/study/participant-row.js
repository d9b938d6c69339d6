// One participant in the list. Its parts are updated in place, so that no button moves away under a finger.
import { latest, offers, sends } from '../daemon.js';
import { html } from '../dom.js';
import { TRUST, counted, duration, percent } from '../words.js';

/** Below this share a calibration repeats a trial, and no question is asked. */
const LEAST_USABLE_SHARE = 0.7;

export const COPIES_ARE_NOT_REACHED = 'Copies that were already taken away (downloads, a USB stick, a remote server) '
  + 'are not reached: delete those yourself.';

/**
 * Links to the study as one file.
 * @param {string | null} subject Null for everybody.
 */
export function downloads(subject) {
  return [['raw', 'Raw files'], ['bids', 'BIDS']].map(([format, text]) => {
    const query = new URLSearchParams(subject === null ? { format } : { subject, format });
    const label = `${text} of ${subject ?? 'the whole study'}`;
    return html('a', { href: `study.zip?${query}`, download: '', 'aria-label': label }, text);
  });
}

/** @param {ListedParticipant} participant */
function consentOf({ consent_time: time, time_source: source }) {
  if (time === null) {
    return 'No consent noted';
  }

  // Any other form was typed into the table, and could be misread.
  const isOurs = /^\d{4}-\d\d-\d\dT[\d:]+Z$/.test(time);
  const text = isOurs ? new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }) : time;
  return `Consent noted ${text}${source === 'unsynchronised' ? ' (clock not set)' : ''}`;
}

/** @param {ListedParticipant} participant */
function warningsOf({ latest_usable_share: share, spelt_like: alike }) {
  const isPoor = share !== null && share < LEAST_USABLE_SHARE;
  return [
    isPoor && `Only ${percent(share)} of the latest recording is usable. Check the fit, and repeat what was lost.`,
    alike && `BIDS would spell this name like “${alike}”, so an export gives one of them a number.`,
  ].filter(text => typeof text === 'string').join(' ');
}

/**
 * @param {string} name
 * @param {(reply: ParticipantsReply) => void} done
 */
function buttonsOf(name, done) {
  const choose = html('button', { 'aria-label': `Switch to ${name}` }, 'Switch to');
  const consent = html('button', { 'aria-label': `Note consent of ${name}` }, 'Note consent');
  const withdraw = html('button', { class: 'danger', 'aria-label': `Withdraw ${name}` }, 'Withdraw');
  sends(choose, 'wearer', { fields: () => ({ name }) });
  sends(consent, 'participants', {
    fields: () => ({ consent: name }),
    asks: `Has “${name}” given their consent? The present time is noted.`,
    done,
  });
  sends(withdraw, 'participants', {
    fields: () => ({ withdraw: name }),
    asks: `Withdraw “${name}”? Their recordings, answers, profile and consent are deleted from this device. `
      + `This cannot be undone.\n\n${COPIES_ARE_NOT_REACHED}`,
    done,
  });
  return { choose, consent, withdraw };
}

/**
 * @param {string} name
 * @param {(reply: ParticipantsReply) => void} done Gets the answer to one of the row's requests.
 */
export function participantRow(name, done) {
  const { choose, consent, withdraw } = buttonsOf(name, done);
  const note = html('small');
  const verdict = html('span');
  const figures = ['Recorded', 'Usable', 'Answered'].map(term => html('div', {}, html('dt', {}, term), html('dd')));
  const warning = html('p', { class: 'notice warn' });
  const wearing = html('span', { class: 'badge good' }, 'Present wearer');
  const files = html('span', { class: 'files' }, 'Download', ...downloads(name));
  const element = html('li', { class: 'participant' },
    html('b', {}, name),
    verdict,
    html('div', { class: 'row spread joined' }, note, consent),
    html('dl', { class: 'facts' }, ...figures),
    warning,
    files,
    html('div', { class: 'row' }, wearing, choose, withdraw));

  /** @param {ListedParticipant} participant */
  function update(participant) {
    const { seconds, usable_share: share, asked, answered, recordings, profile, trust } = participant;
    const texts = [duration(seconds), percent(share), `${answered} of ${asked}`];
    figures.forEach((figure, index) => figure.lastElementChild?.replaceChildren(texts[index]));
    const shared = profile !== null && profile !== name ? ` · profile “${profile}”` : '';
    note.textContent = `${consentOf(participant)} · ${counted(recordings, 'recording')}${shared}`;
    verdict.textContent = TRUST[trust].text;
    verdict.className = `badge ${trust === 'uncalibrated' ? '' : TRUST[trust].tone}`;
    warning.textContent = warningsOf(participant);
    warning.hidden = warning.textContent === '';
    files.hidden = recordings === 0 || !offers('recordings');
    consent.hidden = participant.consent_time !== null;

    // A guess changes the wearer, but not whom recordings are filed under.
    choose.hidden = latest.recording?.subject === name;
    wearing.hidden = !choose.hidden;
  }

  return { element, update };
}
