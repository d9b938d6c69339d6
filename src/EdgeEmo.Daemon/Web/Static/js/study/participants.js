// The people of a study: adding, switching, how their sittings went, downloads and withdrawal.
import { latest, offers, on, request, toast } from '../daemon.js';
import { byId, notice, onSubmit, say, show } from '../dom.js';
import { isWatched, whileWatched } from '../views.js';
import { counted } from '../words.js';
import { COPIES_ARE_NOT_REACHED, downloads, participantRow } from './participant-row.js';
import { refresh as refreshRecordings } from './recordings.js';

const REFRESH_EVERY_STATES = 10;
const COUNTING_PAUSE_MS = 500;

const form = byId('add-participant', HTMLFormElement);
const nameInput = byId('participant-name', HTMLInputElement);

/** @type {Map<string, ReturnType<typeof participantRow>>} */
let rows = new Map();
let isAsking = false;
let isStale = false;
let states = 0;

/** @param {WithdrawalReport} report */
function tellOfWithdrawal({ name, recordings, kept_profiles: kept, was_wearer: wasWearer }) {
  const profiles = kept.map(profile => `“${profile}”`).join(', ');
  const sentences = [
    `“${name}” is withdrawn, with ${counted(recordings, 'recording')}.`,
    wasWearer && 'Recording is off until you start it again.',
    kept.length > 0 && `Kept under Profiles, as others may use it, though it may hold their EEG: ${profiles}.`,
    COPIES_ARE_NOT_REACHED,
  ];
  notice('withdrawn', sentences.filter(Boolean).join(' '));
  byId('withdrawn').scrollIntoView({ block: 'center' });
  refreshRecordings();
}

/** @param {ParticipantsReply} reply */
function showList({ participants, counting, problem, withdrawn }) {
  rows = new Map(participants.map(({ name }) => [name, rows.get(name) ?? participantRow(name, showList)]));
  participants.forEach(participant => rows.get(participant.name)?.update(participant));
  const list = byId('participants');

  // Those who were never added are mostly of an earlier release.
  const oldestFirst = [...participants].sort((one, other) => Number(!!one.consent_time) - Number(!!other.consent_time));
  const newestFirst = oldestFirst.flatMap(({ name }) => rows.get(name)?.element ?? []).reverse();
  if (newestFirst.length !== list.children.length || newestFirst.some((row, place) => row !== list.children[place])) {
    list.replaceChildren(...newestFirst);
  }
  say('participants-total', counting ? 'Counting…' : counted(participants.length, 'participant'));
  notice('participants-problem', problem);
  if (withdrawn) {
    tellOfWithdrawal(withdrawn);
  }
  if (counting) {
    setTimeout(refresh, COUNTING_PAUSE_MS);
  }
}

// One request at a time, however many topics change at once.
async function refresh() {
  isStale = isAsking;
  if (isAsking || !isWatched('study') || !offers('participants') || !latest.recording) {
    return;
  }
  isAsking = true;
  const reply = await request('participants');
  isAsking = false;
  if (reply) {
    showList(reply);
  }
  if (isStale) {
    refresh();
  }
}

on(['setup'], () => show('participants-card', offers('participants')));
on(['status', 'recording', 'question'], refresh);
on(['state'], () => {
  if (latest.recording?.phase === 'recording' && ++states % REFRESH_EVERY_STATES === 0) {
    refresh();
  }
});
byId('recordings').addEventListener('deleted', refresh);
whileWatched('study', () => {
  refresh();
  return () => notice('withdrawn', null);
});

byId('study-files').append(...downloads(null));
onSubmit('add-participant', async button => {
  // A name becomes a file's, which has no spaces.
  const name = nameInput.value.trim().replace(/\s+/g, '-');
  const reply = await request('participants', { add: name }, button);
  if (reply) {
    form.reset();
    notice('withdrawn', null);
    showList(reply);
    const next = latest.recording?.on ? 'Fit the headset' : 'Fit the headset, and start recording';
    toast(`“${name}” is added, and is the wearer now. ${next}.`);
  }
});
