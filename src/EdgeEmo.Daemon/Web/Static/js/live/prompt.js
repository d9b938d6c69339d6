// Experience sampling: the daemon's question, above whichever view is open.
import { latest, on, request, toast } from '../daemon.js';
import { byId, onSubmit, say, show } from '../dom.js';
import { ratingOf, ratingScales } from '../scales.js';
import { ring } from './bell.js';

const TICK_MS = 250;
const TITLE_MARK = 'Question · ';

const form = byId('prompt', HTMLFormElement);

/** @type {QuestionMessage | null} */
let question = null;

// On this browser's own clock, since the device's and the phone's may differ.
let closesAtMs = 0;
let countdown = 0;

/** @type {string | null} */
let sentKey = null;

function showTimeLeft() {
  const seconds = Math.max(0, Math.ceil((closesAtMs - performance.now()) / 1000));
  const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  say('prompt-left', seconds > 0 ? `${question?.reminded ? 'Reminder: ' : ''}${clock} left` : 'The time is up.');

  // The title is all that shows of a tab in the background.
  document.title = (question ? TITLE_MARK : '') + document.title.replace(TITLE_MARK, '');
}

/** @param {QuestionMessage | null} before */
function changeQuestion(before) {
  if (before && before.key !== sentKey && form.querySelector(':checked')) {
    toast('That question ended before you sent your answer, so nothing was stored.', true);
  }
  form.reset();
  show('prompt', question);
  clearInterval(countdown);
  if (question) {
    say('prompt-title', `How did you feel in the ${question.seconds} seconds before this question?`);
    countdown = setInterval(showTimeLeft, TICK_MS);
    scrollTo(0, 0);
  }
}

/**
 * @param {Requests['answer']} fields
 * @param {EventTarget | null} button
 */
async function send(fields, button) {
  sentKey = question?.key ?? null;
  const reply = await request('answer', { key: sentKey, ...fields }, button);
  if (!reply && sentKey === question?.key) {
    sentKey = null;
  }
  return reply;
}

on(['question'], () => {
  const before = question;
  question = latest.question?.key ? latest.question : null;
  closesAtMs = performance.now() + 1000 * (question?.left_s ?? 0);
  const isAnother = question?.key !== before?.key;
  if (isAnother) {
    changeQuestion(before);
  }
  if (question && (isAnother || question.reminded !== before?.reminded)) {
    ring();
  }
  showTimeLeft();
});

byId('prompt-scales').append(...ratingScales());
byId('prompt-skip').addEventListener('click', event => send({ skip: true }, event.currentTarget));
onSubmit('prompt', async button => {
  if (await send(ratingOf(form), button)) {
    toast('Thank you. Your answer is stored with the EEG.');
  }
});
