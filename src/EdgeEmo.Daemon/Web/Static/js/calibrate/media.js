// Plays the wearer's own pictures, music or video during a trial.
import { byId, show } from '../dom.js';

const SECONDS_PER_PICTURE = 6;

const picture = byId('picture', HTMLImageElement);
const players = { video: byId('video', HTMLVideoElement), audio: byId('music', HTMLAudioElement) };

/** @type {MediaFile[]} */
export let library = [];

export async function findMedia() {
  library = await fetch('media').then(response => response.json()).catch(() => library);
}

/**
 * @param {HTMLMediaElement} player
 * @param {string | undefined} url
 */
function playOnly(player, url) {
  if (!url) {
    player.pause();
    player.removeAttribute('src');
    player.controls = false;
  } else if (player.getAttribute('src') !== url) {
    player.src = url;

    // Some phones play nothing until it is pressed.
    player.play().catch(refusal => {
      player.controls = refusal.name === 'NotAllowedError';
    });
  }
}

/**
 * A video, or else pictures with music. Each round takes the next files.
 * Returns what to tell the wearer, or null where there is nothing to play.
 * @param {CalibrationMessage | null} trial Null stops everything.
 */
export function showMedia(trial) {
  const round = (trial?.round ?? 1) - 1;
  const total = trial?.total_s ?? 0;
  const elapsed = total - (trial?.remaining_s ?? 0);
  const slidesPerRound = Math.ceil(total / SECONDS_PER_PICTURE);
  const slide = round * slidesPerRound + Math.floor(elapsed / SECONDS_PER_PICTURE);

  /** @type {(kind: string, turn: number) => string | undefined} */
  const choose = (kind, turn) => {
    const files = library.filter(file => file.label === trial?.label && file.kind === kind);
    return files[turn % files.length]?.url;
  };
  const video = choose('video', round);
  const image = video ? undefined : choose('image', slide);
  const music = video ? undefined : choose('audio', round);
  playOnly(players.video, video);
  playOnly(players.audio, music);
  if (image && picture.getAttribute('src') !== image) {
    picture.src = image;
  }
  show('video', video);
  show('picture', image);
  show('cross', !video && !image);
  if (video || image) {
    return 'Watch, and let the feeling come.';
  }
  return music ? 'Listen, look at the cross, and let the feeling come.' : null;
}

// A file that this browser cannot play gives way to the next, or to the recall prompt.
for (const element of [picture, players.video, players.audio]) {
  element.addEventListener('error', () => {
    library = library.filter(file => file.url !== element.getAttribute('src'));
  });
}
