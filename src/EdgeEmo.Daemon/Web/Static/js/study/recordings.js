// Recording, markers, and the files that come of them.
import { latest, offers, on, request, sends, toast } from '../daemon.js';
import { byId, html, notice, onSubmit, say, show } from '../dom.js';
import { isWatched, whileWatched } from '../views.js';
import { counted, duration, size } from '../words.js';

const PHASES = {
  off: 'Not recording.',
  waiting: 'Waiting for EEG to record.',
  recording: 'Recording raw EEG and states.',
  paused: 'Paused.',
  disk_full: 'Stopped: the disk is full.',
  failed: 'Stopped by a fault.',
};

const markText = byId('mark-text', HTMLInputElement);

/** @param {string} file */
function download(file) {
  const kind = file.endsWith('.edf') ? 'EEG (EDF)' : file.endsWith('.states.csv') ? 'States (CSV)' : file.endsWith('.model') ? 'Model' : file;
  return html('a', { href: `recordings/${encodeURIComponent(file)}`, download: file, title: file }, kind);
}

/** @param {string} name Its number and the device's time, such as 000012_20261221T101502Z. */
function titleOf(name) {
  const started = new Date(name.replace(/^\d+_(\d{4})(\d\d)(\d\dT\d\d)(\d\d)/, '$1-$2-$3:$4:'));
  return `No. ${parseInt(name, 10)} · ${started.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}`;
}

/** @param {Recordings['recordings'][0]} recording */
function row({ name, seconds, bytes, open, files }) {
  const remove = sends(html('button', { class: 'danger', 'aria-label': `Delete ${name}` }, 'Delete'), 'recordings', {
    fields: () => ({ delete: name }),
    asks: `Delete the recording ${titleOf(name)}? This cannot be undone.`,
    done: showList,
  });
  return html('li', {},
    html('span', {}, html('b', {}, titleOf(name)), html('small', {}, open ? 'Still being recorded' : `${duration(seconds)} · ${size(bytes)}`)),
    open ? '' : remove,
    html('span', { class: 'files' }, ...files.map(download)));
}

/** @param {Recordings} study */
function showList(study) {
  const unlisted = study.count - study.recordings.length;
  say('recordings-total', `${counted(study.count, 'recording')} · ${size(study.free_bytes)} free`);
  byId('recordings').replaceChildren(
    ...study.recordings.map(row),
    ...(study.count === 0 ? [html('li', { class: 'muted' }, 'None yet.')] : []),
    ...(unlisted > 0 ? [html('li', { class: 'muted' }, `${unlisted} older ones are on the device.`)] : []),
    ...(study.trials ? [html('li', {}, html('b', {}, 'Labels and ratings'), download(study.trials))] : []));
}

async function refresh() {
  const study = isWatched('study') && offers('recordings') ? await request('recordings') : null;
  if (study) {
    showList(study);
  }
}

on(['recording'], () => {
  const recording = latest.recording;
  show('recording-lamp', recording?.phase === 'recording');
  say('recording-text', PHASES[recording?.phase ?? 'off']);
  say('record', recording?.on ? 'Stop recording' : 'Start recording');
  notice('recording-problem', recording?.message);
  refresh();
});
whileWatched('study', () => void refresh());

sends(byId('record'), 'record', { fields: () => ({ on: !latest.recording?.on }) });
onSubmit('mark', async button => {
  const mark = await request('mark', { text: markText.value || null }, button);
  if (mark) {
    toast(`Marked “${mark.text}”.`);
  }
});
