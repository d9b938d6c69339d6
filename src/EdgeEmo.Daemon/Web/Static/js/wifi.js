// Shown above every view while the device is on its own hotspot: joins another network.
import { latest, on } from './daemon.js';
import { byId, html, notice, onSubmit, say, set, show } from './dom.js';

const REFRESH_MS = 5000;

const panel = byId('wifi', HTMLDetailsElement);
const name = byId('wifi-name', HTMLInputElement);
const password = byId('wifi-password', HTMLInputElement);
const reveal = byId('wifi-reveal', HTMLInputElement);
const join = byId('wifi-join', HTMLButtonElement);
let timer = 0;

/**
 * The status, or the words of a refusal, or null where the device is out of reach.
 * @param {{name: string, password: string}} [network] The one to join.
 * @returns {Promise<WifiStatus | string | null>}
 */
async function ask(network) {
  try {
    const response = await fetch('wifi', { method: 'POST', body: network && JSON.stringify(network) });
    return await (response.ok ? response.json() : response.text());
  } catch {
    return null;
  }
}

function markChoice() {
  for (const button of byId('wifi-networks').children) {
    button.ariaPressed = String(button.textContent === name.value);
  }
}

/** @param {WifiNetwork} network */
function choice(network) {
  const button = html('button', { type: 'button' }, network.name);
  button.addEventListener('click', () => {
    name.value = network.name;
    markChoice();
    (network.security ? password : join).focus();
  });
  return button;
}

/** @param {WifiStatus} status */
function showNextSteps({ network, hotspot, host }) {
  const address = `http://${host}${location.port && `:${location.port}`}/`;
  say('wifi-joined', network ?? '');
  say('wifi-link', address);
  set(byId('wifi-link'), { href: address });
  say('wifi-fallback', `If it cannot join, “${hotspot}” is back in a minute or two, and this page says why.`);
}

/** @param {WifiStatus} status */
function summaryOf({ phase, network }) {
  switch (phase) {
    case 'hotspot': return 'Join a Wi-Fi network';
    case 'joining': return `Joining “${network}”…`;
    default: return 'The hotspot is not open';
  }
}

/** @param {WifiStatus} status */
function draw(status) {
  const isJoining = status.phase === 'joining';
  show('wifi', status.phase === 'hotspot' || isJoining || status.problem);
  show('wifi-form', status.phase === 'hotspot');
  show('wifi-next', isJoining);
  say('wifi-summary', summaryOf(status));
  notice('wifi-problem', status.problem);
  byId('wifi-networks').replaceChildren(...status.in_reach.map(choice));
  markChoice();
  panel.open ||= status.phase === 'hotspot' && status.problem !== null;
  if (isJoining) {
    showNextSteps(status);
    timer = setTimeout(refresh, REFRESH_MS);
  }
}

async function refresh() {
  clearTimeout(timer);
  const answer = latest.setup?.has_hotspot ? await ask() : null;
  if (typeof answer === 'string') {
    draw({ phase: 'searching', network: null, hotspot: '', host: '', problem: answer, in_reach: [] });
  } else if (answer) {
    draw(answer);
  }
}

// It comes with each connection, and so again when a failed try has brought the hotspot back.
on(['setup'], refresh);
name.addEventListener('input', markChoice);
reveal.addEventListener('change', () => {
  password.type = reveal.checked ? 'text' : 'password';
});
onSubmit('wifi-form', async () => {
  join.disabled = true;
  const answer = await ask({ name: name.value, password: password.value });
  join.disabled = false;
  if (answer === null || typeof answer === 'string') {
    notice('wifi-problem', answer ?? 'The device did not answer. Check the connection and try again.');
  } else {
    draw(answer);
  }
});
