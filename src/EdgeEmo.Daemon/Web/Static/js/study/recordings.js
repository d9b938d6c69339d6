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

const KINDS_BY_ENDING = [['.edf', 'EEG (EDF)'], ['.states.csv', 'States (CSV)'], ['.model', 'Model']];

const markText = byId('mark-text', HTMLInputElement);

/** @param {string} file */
function download(file) {
  const kind = KINDS_BY_ENDING.find(([ending]) => file.endsWith(ending))?.[1] ?? file;
  return html('a', { href: `recordings/${encodeURIComponent(file)}`, download: file, title: file }, kind);
}

/** @param {string} name Its number and the device's time, such as 000012_20261221T101502Z. */
function titleOf(name) {
  const started = new Date(name.replace(/^\d+_(\d{4})(\d\d)(\d\dT\d\d)(\d\d)/, '$1-$2-$3:$4:'));
  const time = started.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return `No. ${parseInt(name, 10)} · ${time}`;
}

/** @param {ListedRecording} recording */
function row({ name, seconds, bytes, open, files }) {
  const remove = sends(html('button', { class: 'danger', 'aria-label': `Delete ${name}` }, 'Delete'), 'recordings', {
    fields: () => ({ delete: name }),
    asks: `Delete the recording ${titleOf(name)}? This cannot be undone.`,
    done: showList,
  });
  const details = open ? 'Still being recorded' : `${duration(seconds)} · ${size(bytes)}`;
  return html('li', {},
    html('span', {}, html('b', {}, titleOf(name)), html('small', {}, details)),
    open ? '' : remove,
    html('span', { class: 'files' }, ...files.map(download)));
}

/** @param {RecordingsReply} study */
function showList(study) {
  const unlisted = study.count - study.recordings.length;
  say('recordings-total', `${counted(study.count, 'recording')} · ${size(study.free_bytes)} free`);
  const rows = study.recordings.map(row);
  if (study.count === 0) {
    rows.push(html('li', { class: 'muted' }, 'None yet.'));
  }
  if (unlisted > 0) {
    rows.push(html('li', { class: 'muted' }, `${unlisted} older ones are on the device.`));
  }
  if (study.trials) {
    rows.push(html('li', {}, html('b', {}, 'Labels and ratings'), download(study.trials)));
  }
  byId('recordings').replaceChildren(...rows);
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
  say('recording-text', recording ? PHASES[recording.phase] : 'Not known, as the page is not connected.');
  say('record', recording?.on ? 'Stop recording' : 'Start recording');
  notice('recording-problem', recording?.message);
  if (recording) {
    refresh();
  }
});
whileWatched('study', () => void refresh());

sends(byId('record'), 'record', { fields: () => ({ on: !latest.recording?.on }) });
onSubmit('mark', async button => {
  const mark = await request('mark', { text: markText.value || null }, button);
  if (mark) {
    toast(`Marked “${mark.text}”.`);
  }
});
