// The device's health, and the pause.
import { latest, on, sends } from '../daemon.js';
import { byId, html, say, show } from '../dom.js';
import { duration } from '../words.js';

on(['setup'], () => say('device', latest.setup?.device ?? ''));
on(['status'], () => show('pause', !latest.status?.paused));
on(['health'], () => {
  const health = latest.health;
  if (health) {
    say('version', health.version);
    say('uptime', duration(health.uptime_s));
    say('memory', `${Math.round(health.memory_mib)} MiB`);
    const notices = Object.values(health.problems).map(problem => html('p', { class: 'notice warn' }, problem));
    byId('problems').replaceChildren(...notices);
  }
});
sends(byId('pause'), 'pause');
