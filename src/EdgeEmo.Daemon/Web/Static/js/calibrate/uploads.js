// Adds the phone's pictures and music to the emotions that are recalled, and removes them.
import { latest, offers, toast } from '../daemon.js';
import { byId, html, say, show } from '../dom.js';
import { capitalized, counted } from '../words.js';
import { findMedia, library } from './media.js';

const picker = byId('media-file', HTMLInputElement);

/** @type {string[]} */
let labels = [];

/** The label that the picker was opened for. */
let chosen = '';

/** @param {string} kind */
const mostMegabytes = kind => (latest.setup?.upload_bytes[kind] ?? 0) / 1e6;

/**
 * Gives why it was refused, or null.
 * @param {string} url
 * @param {RequestInit} options
 */
async function change(url, options) {
  try {
    const response = await fetch(url, options);
    return response.ok ? null : await response.text();
  } catch {
    return 'The device did not take the file. Check the connection, and that its disk has room.';
  }
}

/**
 * A browser hides the answer to an upload that is refused halfway, so the size is checked here too.
 * @param {string} label
 * @param {File} file
 */
async function add(label, file) {
  const most = mostMegabytes(file.type.startsWith('image/') ? 'image' : 'audio');
  if (file.size > 1e6 * most) {
    return `“${file.name}” is larger than ${most} MB. Choose a smaller one.`;
  }
  toast(`Adding “${file.name}”…`);
  return change(`media/${encodeURIComponent(label)}/${encodeURIComponent(file.name)}`, { method: 'PUT', body: file });
}

/** @param {MediaFile} file */
function fileRow({ url }) {
  const name = decodeURIComponent(url.slice(url.lastIndexOf('/') + 1));
  const remove = html('button', { class: 'link', 'aria-label': `Remove ${name}` }, 'Remove');
  remove.addEventListener('click', async () => {
    if (confirm(`Delete “${name}” from the device?`)) {
      const refusal = await change(url, { method: 'DELETE' });
      toast(refusal ?? `Removed “${name}”.`, refusal !== null);
      await refresh();
    }
  });
  return html('div', { class: 'file' }, html('span', {}, name), remove);
}

/** @param {string} label */
function labelRow(label) {
  const button = html('button', { 'aria-label': `Add files for ${label}` }, 'Add');
  button.addEventListener('click', () => {
    chosen = label;
    picker.click();
  });
  const files = library.filter(file => file.label === label);
  return html('li', {}, html('b', {}, capitalized(label)), button, ...files.map(fileRow));
}

async function refresh() {
  await findMedia();
  byId('media-labels').replaceChildren(...labels.map(labelRow));
}

/** @param {string[]} recalled The labels of the planned calibration that have no task. */
export function offerUploads(recalled) {
  const hasChanged = recalled.join() !== labels.join();
  labels = recalled;
  show('media-card', labels.length > 0 && offers('calibrate'));
  say('media-about', 'They play in an emotion’s trials, in place of recalling it. '
    + `A picture may have ${mostMegabytes('image')}\u00a0MB, and a piece of music ${mostMegabytes('audio')}\u00a0MB.`);
  if (hasChanged) {
    refresh();
  }
}

// Naming the kinds makes an iPhone hand over its photos as JPEG.
picker.accept = 'image/jpeg,image/png,image/gif,image/webp,audio/*,.avif,.bmp,.mp3,.m4a,.aac,.ogg,.opus,.wav,.flac';
picker.addEventListener('change', async () => {
  const [label, files] = [chosen, [...picker.files ?? []]];
  const refusals = [];
  for (const file of files) {
    refusals.push(await add(label, file));
  }
  picker.value = '';
  const added = refusals.filter(refusal => refusal === null).length;
  const refusal = refusals.find(text => text !== null);
  toast(`${added ? `Added ${counted(added, 'file')} for ${label}. ` : ''}${refusal ?? ''}`, Boolean(refusal));
  await refresh();
});
