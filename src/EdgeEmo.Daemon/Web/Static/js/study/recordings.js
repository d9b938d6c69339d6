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

const KINDS_BY_ENDING = [
  ['.edf', 'EEG (EDF)'],
  ['.states.csv', 'States (CSV)'],
  ['.questions.csv', 'Questions (CSV)'],
  ['.model', 'Model'],
  ['.time.json', 'Time'],
];

/** @type {Partial<Record<TimeSource, string>>} */
const DOUBTS = { unsynchronised: ' (clock not set)', unknown: ' (clock not checked)' };

const markText = byId('mark-text', HTMLInputElement);

/** @type {TimeSource | null} */
let listedClock = null;

/** @param {string} file */
function download(file) {
  const kind = KINDS_BY_ENDING.find(([ending]) => file.endsWith(ending))?.[1] ?? file;
  return html('a', { href: `recordings/${encodeURIComponent(file)}`, download: file, title: file }, kind);
}

/** @param {ListedRecording} recording */
function titleOf({ name, start, time_source: source }) {
  const time = new Date(start).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return `No. ${parseInt(name, 10)} · ${time}${DOUBTS[source] ?? ''}`;
}

/** @param {ListedRecording} recording */
function row(recording) {
  const { name, subject, seconds, bytes, open, files } = recording;
  const remove = sends(html('button', { class: 'danger', 'aria-label': `Delete ${name}` }, 'Delete'), 'recordings', {
    fields: () => ({ delete: name }),
    asks: `Delete the recording ${titleOf(recording)}${subject ? ` of “${subject}”` : ''}? This cannot be undone.`,
    done(study) {
      showList(study);
      byId('recordings').dispatchEvent(new Event('deleted'));
    },
  });
  const length = open ? 'Still being recorded' : `${duration(seconds)} · ${size(bytes)}`;
  const details = `${subject ?? 'No participant'} · ${length}`;
  return html('li', {},
    html('span', {}, html('b', {}, titleOf(recording)), html('small', {}, details)),
    open ? '' : remove,
    html('span', { class: 'files' }, ...files.map(download)));
}

/** @param {RecordingsReply} study */
function showList(study) {
  const unlisted = study.count - study.recordings.length;
  say('recordings-total', `${counted(study.count, 'recording')} · ${size(study.free_bytes)} free`);
  show('study-files', study.count > 0);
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

export async function refresh() {
  const study = isWatched('study') && offers('recordings') ? await request('recordings') : null;
  if (study) {
    showList(study);
  }
}

on(['recording'], () => {
  const recording = latest.recording;
  show('recording-lamp', recording?.phase === 'recording');
  say('recording-text', recording ? PHASES[recording.phase] : 'Not known, as the page is not connected.');
  say('recording-subject', recording ? recording.subject ?? 'No participant' : '');
  say('record', recording?.on ? 'Stop recording' : 'Start recording');
  notice('recording-problem', recording?.message);
  if (recording) {
    refresh();
  }
});
on(['health'], () => {
  // A time that has become known changes the dates in the list.
  if (latest.health && latest.health.clock !== listedClock) {
    listedClock = latest.health.clock;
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
