// What the daemon sends the page, for the type checker. docs/mqtt.md and docs/page.md say what the fields mean.

type Reason = 'no_headset' | 'warming_up' | 'poor_signal' | 'calibrating' | 'paused';
type Trust = 'uncalibrated' | 'unverified' | 'verified';

interface Topics {
  setup: { device: string; actions: string[]; labels: string[]; rounds: number; seconds: number; rest_seconds: number; ask_ratings: boolean; palette: string[] };
  history: Run[];
  /** Null while the page is not connected. */
  state: State | null;
  status: Status;
  headset: Headset;
  calibration: Calibration;
  health: { version: string; uptime_s: number; memory_mib: number; problems: Record<string, string> };
  recording: { on: boolean; phase: 'off' | 'waiting' | 'recording' | 'paused' | 'disk_full' | 'failed'; file: string | null; message: string | null };
  question: { id: number | null; seconds: number | null };
  /** Made by the page itself: why the connection ended. */
  lost: string;
}

interface State {
  emotion: string | null;
  valence: number | null;
  arousal: number | null;
  happiness: number | null;
  confidence: number | null;
  scores: Record<string, number> | null;
  color: string | null;
  quality: number | null;
  reason: Reason | null;
  trust: Trust;
  profile: string | null;
  source: string;
}

interface Status {
  paused: boolean;
  profile: string;
  profiles: string[];
  method: string | null;
  labels: string[];
  trust: Trust;
  trials: number;
  report: CalibrationReport | null;
}

interface Headset {
  connected: boolean;
  message: string | null;
  battery: number | null;
  contact: Record<string, 'none' | 'bad' | 'poor' | 'good' | null>;
  loss_percent: number;
}

interface Calibration {
  phase: 'idle' | 'rest' | 'trial' | 'rating' | 'training' | 'done' | 'failed' | 'cancelled';
  label: string | null;
  next_label: string | null;
  round: number | null;
  rounds: number | null;
  trial: number | null;
  trials: number | null;
  remaining_s: number | null;
  total_s: number | null;
  message: string | null;
}

interface CalibrationReport {
  method: string;
  labels: string[];
  balanced_accuracy: number | null;
  chance: number;
  p_value: number | null;
  trust: Trust;
  confusion: number[][] | null;
  advice: string;
}

interface Run {
  emotion: string | null;
  color: string | null;
  confidence?: number | null;
  seconds: number;
}

interface Channel {
  name: string;
  x: number;
  y: number;
  usable: boolean;
  uv: number[];
}

interface Signal {
  channels: Channel[];
  bands: { name: string; low_hz: number; high_hz: number; uv2: number | null }[];
}

interface Recordings {
  recordings: { name: string; seconds: number; bytes: number; open: boolean; files: string[] }[];
  count: number;
  bytes: number;
  free_bytes: number;
  trials: string | null;
}
