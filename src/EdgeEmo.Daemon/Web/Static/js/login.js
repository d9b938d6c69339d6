// Trades the passphrase for the page's cookie.
import { byId, notice, onSubmit } from './dom.js';

const field = byId('passphrase', HTMLInputElement);
const reveal = byId('reveal', HTMLInputElement);
const enter = byId('enter', HTMLButtonElement);

reveal.addEventListener('change', () => {
  field.type = reveal.checked ? 'text' : 'password';
});
onSubmit('login', async () => {
  enter.disabled = true;
  notice('refusal', null);
  try {
    const response = await fetch('login', { method: 'POST', body: field.value });
    if (response.ok) {
      location.reload();
      return;
    }
    notice('refusal', await response.text());
  } catch {
    notice('refusal', 'The device did not answer. Check the connection and try again.');
  }
  enter.disabled = false;
  field.select();
});
