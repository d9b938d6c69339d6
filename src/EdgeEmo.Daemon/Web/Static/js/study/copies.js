// How the copies to a USB stick and to a remote stand.
import { latest, offers, on } from '../daemon.js';
import { byId, notice, set, show } from '../dom.js';

/** @type {Partial<Record<CopyStatus['phase'], string>>} */
const TONES = { failed: 'notice bad', refused: 'notice warn', copying: 'notice warn' };

/**
 * @param {string} id
 * @param {CopyStatus} status
 * @param {string} whileWaiting
 * @param {string} ending
 */
function showStatus(id, { phase, message }, whileWaiting, ending = '') {
  notice(id, phase === 'off' ? null : `${message ?? whileWaiting}${ending}`);
  byId(id).className = TONES[phase] ?? 'muted';
}

on(['copies', 'setup'], () => {
  if (!latest.copies) {
    return;
  }
  const { stick, remote, plugged } = latest.copies;
  const mayPull = plugged && stick.phase !== 'copying';
  show('copies-card', stick.phase !== 'off' || remote.phase !== 'off');
  showStatus('copies-stick', stick, 'Plug in a USB stick with the key file.', mayPull ? ' You can pull it now.' : '');
  showStatus('copies-remote', remote, 'The remote has not been tried since the device started.');
  show('copies-key', stick.phase !== 'off' && offers('recordings'));

  // Under a name of its own, so that the files of several devices fit on one stick.
  set(byId('copies-key'), { download: `edgeemo-key-${latest.setup?.device ?? ''}.txt` });
});
