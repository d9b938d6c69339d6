// Experience sampling: the daemon's question, above whichever view is open.
import { latest, on, request, sends, toast } from '../daemon.js';
import { byId, onSubmit, say, show } from '../dom.js';
import { ratingOf, ratingScales } from '../scales.js';

const form = byId('prompt', HTMLFormElement);

/** @type {number | null} */
let id = null;

on(['question'], () => {
  const before = id;
  id = latest.question?.id ?? null;
  show('prompt', id);
  if (id && id !== before) {
    form.reset();
    say('prompt-title', `How did you feel in the ${latest.question?.seconds} seconds before this question?`);
    scrollTo(0, 0);
  }
});

byId('prompt-scales').append(...ratingScales());
sends(byId('prompt-skip'), 'answer', { fields: () => ({ id, skip: true }) });
onSubmit('prompt', async button => {
  if (await request('answer', { id, ...ratingOf(form) }, button)) {
    toast('Thank you. Your answer is stored with the EEG.');
  }
});
