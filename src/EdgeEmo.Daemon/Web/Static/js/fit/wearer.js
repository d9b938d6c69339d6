// Who has the headset on: a known wearer, a new one or a guest.
import { latest, offers, on, request, sends, toast } from '../daemon.js';
import { byId, html, onSubmit, say, show } from '../dom.js';

const nameInput = byId('wearer-name', HTMLInputElement);

/** @param {string | null} name Null for a guest. */
function choice(name) {
  const isPresent = name === latest.status?.wearer;
  const look = { class: isPresent ? 'primary' : '', 'aria-pressed': String(isPresent) };
  const button = html('button', look, name ?? 'Guest');
  return sends(button, 'wearer', { fields: () => (name === null ? { guest: true } : { name }) });
}

on(['setup', 'status'], () => {
  const status = latest.status;
  show('wearer-card', status && offers('wearer'));
  show('wearer-lamp', status);
  if (status) {
    const guess = status.wearer === null ? 'Nobody known' : `${status.wearer} (a guess)`;
    say('wearer-lamp', status.wearer_guessed ? guess : status.wearer ?? 'Guest');
    const names = new Set(status.wearer === null ? status.profiles : [...status.profiles, status.wearer]);
    byId('wearers').replaceChildren(...[...names].sort().map(choice), choice(null));
    show('wearer-rename', status.wearer !== null);
  }
});

/**
 * The action `wearer` takes any name, so a slip such as “P-01” for “P01” is pointed out here.
 * @param {string | null} name
 */
async function warnIfSpeltAlike(name) {
  const study = offers('participants') ? await request('participants') : null;
  const alike = study?.participants.find(participant => participant.name === name)?.spelt_like;
  if (alike) {
    toast(`“${name}” is now the wearer, but BIDS would spell it like “${alike}”. Switch under Study if you meant them, `
      + 'or else rename this one.', true);
  }
}

onSubmit('wearer', async button => {
  const renames = button?.id === 'wearer-rename';
  const status = await request('wearer', renames ? { rename: nameInput.value } : { name: nameInput.value }, button);
  if (status) {
    nameInput.value = '';
    toast(status.method ? `Hello, ${status.wearer}.` : `Hello, ${status.wearer}. Fit the headset, then calibrate.`);
    await warnIfSpeltAlike(status.wearer);
  }
});
