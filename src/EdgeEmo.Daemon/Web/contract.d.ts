// Generated from the records in Contract/. docs/development.md says how. Do not edit.

interface PageTopics {
  state: StateMessage;
  signals: SignalsMessage;
  status: StatusMessage;
  headset: HeadsetMessage;
  calibration: CalibrationMessage;
  health: HealthMessage;
  recording: RecordingMessage;
  question: QuestionMessage;
  copies: CopiesMessage;
}

interface PageMessages {
  setup: PageSetup;
  history: Array<EmotionRun>;
  signal: SignalFrame;
  media: Array<MediaFile>;
  wifi: WifiStatus;
}

interface Requests {
  calibrate: CalibrateRequest;
  checkin: CheckInRequest;
  recentre: RecentreRequest;
  label: LabelRequest;
  rate: RateRequest;
  trials: TrialsRequest;
  train: TrainRequest;
  cancel: EmptyRequest;
  wearer: WearerRequest;
  profile: ProfileRequest;
  pause: EmptyRequest;
  resume: EmptyRequest;
  discovery: DiscoveryRequest;
  record: RecordRequest;
  mark: MarkRequest;
  answer: AnswerRequest;
  clock: ClockRequest;
  recordings: RecordingsRequest;
  participants: ParticipantsRequest;
  settings: SettingsRequest;
}

interface Replies {
  calibrate: CalibrateReply;
  checkin: CalibrateReply;
  recentre: RecentreReply;
  label: LabelReply;
  rate: RateReply;
  trials: TrialsReply;
  train: ReportMessage;
  cancel: CancelReply;
  wearer: StatusMessage;
  profile: StatusMessage;
  pause: PauseReply;
  resume: PauseReply;
  discovery: DiscoveryReply;
  record: RecordingMessage;
  mark: MarkReply;
  answer: AnswerReply;
  clock: ClockReply;
  recordings: RecordingsReply;
  participants: ParticipantsReply;
  settings: SettingsReply;
}

interface AnswerReply {
  /** The question's id. */
  id: number;
  /** The recording's name. */
  file: string | null;
  /** Where the EEG begins in that recording. */
  start_s: number | null;
  /** Where it ends. */
  end_s: number | null;
}

interface AnswerRequest {
  /** The question's id. With it, a late answer cannot be taken for that of the next question. */
  id?: number | null;
  /** The question's key. It guards as the id does, and across a restart too. */
  key?: string | null;
  /** The emotion. */
  label?: string | null;
  /** From 1 (unpleasant) to 9 (pleasant). */
  valence?: number | null;
  /** From 1 (calm) to 9 (excited). */
  arousal?: number | null;
  /** Close the question with no answer. */
  skip?: boolean | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface AxesMessage {
  /** Null where only one level of it was tested. */
  valence: AxisMessage | null;
  /** Null where only one level of it was tested. */
  arousal: AxisMessage | null;
}

interface AxisMessage {
  /** From 0 to 1, averaged over the levels. */
  balanced_accuracy: number;
  /** What guessing would get. */
  chance: number;
}

interface BandLevel {
  /** Such as alpha. */
  name: string;
  /** Its lower edge. */
  low_hz: number;
  /** Its upper edge. */
  high_hz: number;
  /** As in the signals. Null for a second that is not usable. */
  uv2: number | null;
}

interface BandPowers {
  /** Below 4 Hz. */
  delta: number;
  /** From 4 to 8 Hz. */
  theta: number;
  /** From 8 to 13 Hz. */
  alpha: number;
  /** From 13 to 30 Hz. */
  beta: number;
  /** From 30 to 50 Hz. */
  gamma: number;
}

interface ButtonMessage {
  /** How it was pressed. */
  press: Press;
  /** The action that it asked for. */
  action: string;
  /** Why that was refused, if it was. */
  error: string | null;
}

interface CalibrateReply {
  /** The profile that it makes. */
  profile: string;
  /** The method that it will train. */
  method: string;
  /** Its emotions. */
  labels: Array<string>;
  /** How often each comes. */
  rounds: number;
  /** The length of a trial. */
  seconds: number;
  /** The rest before each trial. */
  rest_seconds: number;
  /** Whether each trial is rated. */
  ask_ratings: boolean;
  /** All its trials and rests together. */
  duration_s: number;
  /** Why it cannot be verified, if it cannot. */
  warning: string | null;
}

interface CalibrateRequest {
  /** The profile to make. The default is the active one. */
  profile?: string | null;
  /** Add these rounds to the profile's trials, instead of starting afresh. */
  append?: boolean | null;
  /** A named schedule and method: everyday, which uses tasks, or a published study's. */
  preset?: string | null;
  /** The 2 to 16 emotions to tell apart. */
  labels?: Array<string> | null;
  /** How often each emotion comes. */
  rounds?: number | null;
  /** The length of a trial. */
  seconds?: number | null;
  /** The rest before each trial. */
  rest_seconds?: number | null;
  /** Ask for valence and arousal after each trial. */
  ask_ratings?: boolean | null;
  /** The method to train. */
  method?: string | null;
  /** Use only these electrodes. An empty list leaves the choice to the method. */
  electrodes?: Array<string> | null;
  /** Use only these bands. An empty list leaves the choice to the method. */
  bands?: Array<string> | null;
  /** Remove artefacts by ICA. */
  ica?: boolean | null;
  /** Levels on each axis, for ratings without labels. */
  levels?: number | null;
  /** Neighbours, for the KNN methods. */
  neighbours?: number | null;
  /** Variants that the method offers. An empty list takes none. */
  variants?: Array<string> | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface CalibrationMessage {
  /** What is happening now, or how the last calibration ended. */
  phase: CalibrationPhase;
  /** What to feel during a trial, and what was felt during its rating. */
  label: string | null;
  /** During a rest: the label of the trial that follows. */
  next_label: string | null;
  /** The present round, from 1. */
  round: number | null;
  /** How many rounds there are. */
  rounds: number | null;
  /** The present trial, from 1, counted over all rounds. */
  trial: number | null;
  /** How many trials there are. */
  trials: number | null;
  /** What is left of this phase. */
  remaining_s: number | null;
  /** The whole length of this phase. */
  total_s: number | null;
  /** The profile that is being calibrated. */
  profile: string | null;
  /** Why a trial is repeated, why the calibration failed, or a check-in's result. */
  message: string | null;
  /** When done: the verdict. */
  report: ReportMessage | null;
  /** What to do in this trial, or in the one after this rest. Null means recalling the label. */
  task: EvokingTask | null;
}

type CalibrationPhase = 'idle' | 'rest' | 'trial' | 'rating' | 'training' | 'done' | 'failed' | 'cancelled';

interface CancelReply {
  /** False when nothing was running. */
  cancelled: boolean;
}

interface ChannelTrace {
  /** Its 10-10 name. */
  name: string;
  /** Its place on the scalp, from left to right. */
  x: number;
  /** Its place on the scalp, from back to front. */
  y: number;
  /** Whether it carried EEG. */
  usable: boolean;
  /** Its 128 samples, filtered to 1 to 35 Hz. */
  uv: Array<number>;
}

interface CheckInMessage {
  /** From 0 to 1. No answer counts as wrong. */
  balanced_accuracy: number;
  /** What guessing would get. */
  chance: number;
  /** Whether the round's signal was like the profile's. */
  match: ProfileMatch | null;
}

interface CheckInRequest {
  /** The length of a trial. The default makes the round last about 90 seconds. */
  seconds?: number | null;
  /** The rest before each trial. The default is 5. */
  rest_seconds?: number | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface ClockReply {
  /** In UTC. */
  time: string;
  /** Where it comes from. */
  source: TimeSource;
  /** How far it is ahead of the system's clock. */
  offset_s: number;
  /** The sender's time was taken. It is not while the system's clock is synchronised. */
  taken: boolean;
  /** How many recordings of this boot got another time by it. */
  redated: number;
}

interface ClockRequest {
  /** What the sender's clock says: ISO 8601 with its zone, or Unix seconds. */
  time?: number | string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface CopiesMessage {
  /** Of the stick that is plugged in, or else of the last one that had the key. */
  stick: CopyStatus;
  /** Of the latest try to reach the remote. */
  remote: CopyStatus;
  /** A stick is plugged in. It may be pulled unless its phase is copying. */
  plugged: boolean;
}

type CopyPhase = 'off' | 'waiting' | 'copying' | 'done' | 'failed' | 'refused';

interface CopyStatus {
  /** Waiting until the first try since the machine started. Only a stick is ever refused. */
  phase: CopyPhase;
  /** What was copied, or what is wrong and what to do. */
  message: string | null;
}

interface DiscoveryReply {
  /** The topic on which Home Assistant is told. */
  topic: string;
  /** Whether the device was taken away. */
  cleared: boolean;
}

interface DiscoveryRequest {
  /** Take the device out of Home Assistant until the next start or discovery request. */
  clear?: boolean | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface EmotionRun {
  /** Null where there was none. */
  emotion: string | null;
  /** The colour at the stretch's middle, as #rrggbb. */
  color: string | null;
  /** Its length. */
  seconds: number;
}

interface EmptyRequest {
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

type EvokingTask = 'breathing' | 'stroop' | 'arithmetic';

type EyeState = 'open' | 'closed';

interface HeadsetMessage {
  /** Whether EEG is arriving. */
  connected: boolean;
  /** Streaming, or the source's word for why not. */
  connection: 'no_dongle' | 'no_permission' | 'headset_off' | 'unknown_key' | 'streaming' | 'no_stream' | 'several_streams' | 'unusable_stream' | 'no_port';
  /** While not streaming: what is wrong and what to do about it. */
  message: string | null;
  /** The headset's model. It is kept while the headset is off. */
  model: string | null;
  /** The driver for this model has not been checked on a real capture. */
  experimental: boolean;
  /** Samples a second. */
  rate_hz: number | null;
  /** In percent, where the scale is known. */
  battery: number | null;
  /** The headset's own reading. */
  battery_raw: number | null;
  /** For each electrode. Null where it is not known. */
  contact: Record<string, 'none' | 'bad' | 'poor' | 'good' | null>;
  /** Samples lost over the last 10 s of EEG. */
  loss_percent: number;
  /** Since the source started. */
  lost_samples: number;
  /** Since the source started. */
  repeated_reports: number;
}

interface HealthMessage {
  /** The program's version. */
  version: string;
  /** Random for each start. */
  instance: string;
  /** Since the daemon started. */
  uptime_s: number;
  /** The process's resident memory. */
  memory_mib: number;
  /** Garbage collections of the whole heap so far. */
  full_collections: number;
  /** Seconds of EEG so far. */
  eeg_s: number;
  /** The engine thread's mean time for a second of EEG. */
  us_per_eeg_second: number | null;
  /** What each bounded queue has dropped. The ring counts samples. */
  drops: Record<string, number>;
  /** A sentence for each part that is failing. Empty when all is well. */
  problems: Record<string, string>;
  /** Where the time of day comes from. */
  clock: TimeSource;
}

interface LabelReply {
  /** The profile that holds it. */
  profile: string;
  /** Null for a trial that has only a rating. */
  label: string | null;
  /** The t after which it begins. */
  from: number;
  /** The t at which it ends. */
  to: number;
  /** How much of it is usable EEG. */
  usable_s: number;
  /** How many trials the profile holds now. */
  trials: number;
  /** What the trials action takes to drop it again. */
  id: number;
}

interface LabelRequest {
  /** The emotion. */
  label?: string | null;
  /** The trial is the last so many seconds. The default is 30. */
  seconds?: number | null;
  /** Instead of seconds: the t after which the trial begins. */
  from?: number | null;
  /** With from: the t at which it ends. */
  to?: number | null;
  /** Trials of one round are held out together when the verdict is made. */
  round?: number | null;
  /** From 1 (unpleasant) to 9 (pleasant). */
  valence?: number | null;
  /** From 1 (calm) to 9 (excited). */
  arousal?: number | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface ListedParticipant {
  /** Their subject, and their name as a wearer. */
  name: string;
  /** When their consent was noted, as participants.csv has it. */
  consent_time: string | null;
  /** Where that time came from. */
  time_source: TimeSource;
  /** How many they have. */
  recordings: number;
  /** The length of those together. */
  seconds: number;
  /** Of their seconds outside calibrations, those whose signal was not too poor. */
  usable_share: number | null;
  /** The same, of their newest recording. */
  latest_usable_share: number | null;
  /** The questions that they were asked. */
  asked: number;
  /** Those that they answered. */
  answered: number;
  /** Their own, or else the shared one that they trained. Null with neither. */
  profile: string | null;
  /** The verdict on that profile. */
  trust: Trust;
  /** Another participant whose name BIDS would spell the same. */
  spelt_like: string | null;
}

interface ListedRecording {
  /** What delete takes. */
  name: string;
  /** Its length. */
  seconds: number;
  /** The size of its files together. */
  bytes: number;
  /** It is still being written. */
  open: boolean;
  /** What /recordings/ serves of it. */
  files: Array<string>;
  /** The best time that is known for its first sample, in UTC. That in its name may be wrong. */
  start: string;
  /** Where that time came from. Only phone and synchronised can be relied on. */
  time_source: TimeSource;
  /** Whose it is. Null for one that was made under no name. */
  subject: string | null;
}

interface ListedSetting {
  /** Null when it is unset. For the password, only whether there is one. */
  value: unknown;
  /** What decides it. */
  from: SettingSource;
  /** The file and line, or the flag. Null for the page and for a default. */
  origin: string | null;
}

interface ListedTrial {
  /** What drop takes. It stays the same whatever else is added or dropped. */
  id: number;
  /** Null for a trial that has only a rating. */
  label: string | null;
  /** From 1 to 9, if it was rated. */
  valence: number | null;
  /** From 1 to 9, if it was rated. */
  arousal: number | null;
  /** Null where none was given. */
  round: number | null;
  /** Its sitting, counted from 1 in this profile. Null where that is not known. */
  session: number | null;
  /** Its length. */
  seconds: number;
  /** It came from a check-in, and makes room once the profile is full. */
  checkin: boolean;
}

interface MarkReply {
  /** Its text as it is stored. */
  text: string;
  /** The open recording. Null if none has begun yet. */
  file: string | null;
}

interface MarkRequest {
  /** The default is mark. */
  text?: string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface MediaFile {
  /** The emotion that it is meant to bring about. */
  label: string;
  /** One of image, audio and video. */
  kind: string;
  /** Relative to the page. */
  url: string;
}

interface PagePreset {
  /** What a request to calibrate calls it. */
  name: string;
  /** The method that it trains. */
  method: string;
  /** Its emotions. */
  labels: Array<string>;
  /** How often each of them comes. */
  rounds: number;
  /** The length of a trial. */
  seconds: number;
  /** The rest before each trial. */
  rest_seconds: number;
  /** Whether each trial is rated. */
  ask_ratings: boolean;
  /** The labels that are brought about by a task. */
  tasks: Record<string, 'breathing' | 'stroop' | 'arithmetic'>;
}

interface PageSetup {
  /** The name in the topics. */
  device: string;
  /** Those that the page may ask for. */
  actions: Array<string>;
  /** The configured calibration's emotions. */
  labels: Array<string>;
  /** How often each of them comes. */
  rounds: number;
  /** The length of a trial. */
  seconds: number;
  /** The rest before each trial. */
  rest_seconds: number;
  /** Whether each trial is rated. */
  ask_ratings: boolean;
  /** Nine colours: low, middle and high valence, each at low, middle and high arousal. */
  palette: Array<string>;
  /** Whether /wifi is worth asking. */
  has_hotspot: boolean;
  /** Every preset of a calibration. */
  presets: Array<PagePreset>;
  /** The fewest rounds that can be verified, for 0, 1, 2 and more labels. */
  rounds_needed: Array<number>;
  /** The largest file that may be added, for each kind of media that may. */
  upload_bytes: Record<string, number>;
}

interface ParticipantsReply {
  /** In the order of adding, and then those who were never added. */
  participants: Array<ListedParticipant>;
  /** Some usable shares are still null, as a large study is read in parts. Ask again. */
  counting: boolean;
  /** What is wrong with a table that could not be read. */
  problem: string | null;
  /** What a withdrawal did. */
  withdrawn: WithdrawalReport | null;
}

interface ParticipantsRequest {
  /** Somebody new, who has just consented. They become the wearer. */
  add?: string | null;
  /** Notes the consent of somebody who is listed without one. */
  consent?: string | null;
  /** Deletes all that the device holds of this participant. */
  withdraw?: string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface PauseReply {
  /** Whether the daemon is paused now. */
  paused: boolean;
}

type Press = 'short' | 'long' | 'double';

type ProfileMatch = 'checking' | 'good' | 'poor';

interface ProfileRequest {
  /** Make this profile the active one. */
  use?: string | null;
  /** Delete this profile and its earlier versions. */
  delete?: string | null;
  /** Bring back the version before the last: true for the active profile, or a profile's name. */
  rollback?: boolean | string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface QuestionMessage {
  /** Counts the questions since the daemon started, from 1. */
  id: number | null;
  /** The second at which it was asked. */
  t: number | null;
  /** How much EEG before the question its answer describes. */
  seconds: number | null;
  /** How long it stays open. */
  answer_s: number | null;
  /** Names it for good, unlike the id: the study has no other question with this key. */
  key: string | null;
  /** The time that was left when this was sent. A retained copy does not count down. */
  left_s: number | null;
  /** The message comes once more with this set, when half of the time has gone. */
  reminded: boolean | null;
}

interface RateReply {
  /** From 1 (unpleasant) to 9 (pleasant). */
  valence: number;
  /** From 1 (calm) to 9 (excited). */
  arousal: number;
}

interface RateRequest {
  /** From 1 (unpleasant) to 9 (pleasant). */
  valence?: number | null;
  /** From 1 (calm) to 9 (excited). */
  arousal?: number | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

type Reason = 'no_headset' | 'warming_up' | 'poor_signal' | 'calibrating' | 'paused';

interface RecentreReply {
  /** The profile that it adapts. */
  profile: string;
  /** The length of the rest. */
  duration_s: number;
}

interface RecentreRequest {
  /** The length of the rest. The default is 30. */
  seconds?: number | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface RecordRequest {
  /** The default is true. */
  on?: boolean | null;
  /** Who is being recorded. Another subject is another wearer, and begins another file. */
  subject?: string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface RecordingMessage {
  /** Recording was asked for, though it may be waiting or paused. */
  on: boolean;
  /** Only while this is recording is EEG being written. */
  phase: RecordingPhase;
  /** The open file's name. */
  file: string | null;
  /** The last second before the open file. */
  from_t: number | null;
  /** Who is being recorded. */
  subject: string | null;
  /** What starts a recording, as the configuration says. */
  start: RecordingStart;
  /** When the disk is full or has failed: what to do about it. */
  message: string | null;
  /** Whether the wearer is asked questions while this is recording. */
  asks: boolean;
}

type RecordingPhase = 'off' | 'waiting' | 'recording' | 'paused' | 'disk_full' | 'failed';

type RecordingStart = 'command' | 'boot' | 'worn';

interface RecordingsReply {
  /** The newest 200, newest first. */
  recordings: Array<ListedRecording>;
  /** How many there are in all. */
  count: number;
  /** Their size together. */
  bytes: number;
  /** The room that is left on their disk. */
  free_bytes: number;
  /** The name of the trial table. Null while there is none. */
  trials: string | null;
}

interface RecordingsRequest {
  /** Delete the recording of this name. */
  delete?: string | null;
  /** Delete every recording. */
  delete_all?: boolean | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface ReportMessage {
  /** The method that was trained. */
  method: string;
  /** The emotions that it tells apart. */
  labels: Array<string>;
  /** On what was held out, from 0 to 1. */
  balanced_accuracy: number | null;
  /** What guessing would get. */
  chance: number;
  /** How likely so good a result is if the labels mean nothing. */
  p_value: number | null;
  /** Verified only if the result could be told from chance. */
  trust: Trust;
  /** Held-out seconds: a row for each true label, and a column for each answer. */
  confusion: Array<Array<number>> | null;
  /** What the result means and what to try next. */
  advice: string;
  /** What the figures held out: round, which flatters a later day, session or subject. */
  held_out: Split | null;
  /** Eyes and muscle, where they set a label apart more than the brain's rhythms do. */
  carried_by: Array<string> | null;
  /** Valence and arousal each on its own. Only where the classes are cells of the rating grid. */
  axes?: AxesMessage | null;
  /** Only after a check-in: how the profile did on its round, before it learnt from it. */
  checkin?: CheckInMessage | null;
}

type ResponseStatus = 'ok' | 'error';

type SettingSource = 'default' | 'file' | 'page' | 'flag';

interface SettingsReply {
  /** By key. */
  settings: Record<string, ListedSetting>;
  /** Why each stored value that is not in force cannot be used, by key. */
  ignored: Record<string, string>;
  /** Why the stored settings could not be read at all, or null. */
  damage: string | null;
  /** The embedded broker is in use and listens on loopback, where no lamp reaches it. */
  is_broker_local: boolean;
  /** What came of try; null without it. */
  tried: TryOutcome | null;
}

interface SettingsRequest {
  /** New values by their keys in config.toml, such as light.brightness. Null unsets a key. */
  set?: Record<string, unknown> | null;
  /** Keys or whole tables that go back to config.toml, or else to their defaults. */
  reset?: Array<string> | null;
  /** Tries one thing as set and reset would leave it, and stores nothing: broker, button, strip, rgb_led, pwm_led, buzzer, lamp_N, rule_N or pins.EMOTION. */
  try?: string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface SignalFrame {
  /** As in the state. */
  t: number;
  /** In the headset's order. */
  channels: Array<ChannelTrace>;
  /** From the slowest to the fastest. */
  bands: Array<BandLevel>;
}

interface SignalsMessage {
  /** As in the state. */
  t: number;
  /** Null for a second that is not usable. */
  bands: BandPowers | null;
  /** The natural logarithm of right over left frontal alpha power. */
  alpha_asymmetry: number | null;
  /** Judged by alpha at the back of the head, so it follows a change after a few seconds. */
  eyes: EyeState | null;
  /** How many began in this second. */
  blinks: number | null;
  /** The root mean square from 30 to 50 Hz, in microvolts. */
  muscle: number | null;
  /** How much the motion sensor's readings vary, in its own counts. */
  motion: number | null;
}

type Split = 'round' | 'subject' | 'k_fold' | 'session';

interface StateMessage {
  /** The window's end in seconds of EEG, from 1. It stands still while no EEG arrives. */
  t: number;
  /** The machine's clock in UTC, which may be wrong. Null from classify. */
  time: string | null;
  /** The best label now. Null exactly when there is a reason. */
  emotion: string | null;
  /** From -1 (unpleasant) to 1. Null if the calibration did not vary it. */
  valence: number | null;
  /** From -1 (calm) to 1. Null if the calibration did not vary it. */
  arousal: number | null;
  /** -3, -2, -1, 1, 2 or 3, for 0 to 5 of the last five seconds with positive valence. */
  happiness: number | null;
  /** The emotion's score, from 0 to 1. */
  confidence: number | null;
  /** From 0 to 1 for each label. */
  scores: Record<string, number | null> | null;
  /** The palette's colour for this state, as #rrggbb. */
  color: string | null;
  /** From 0 to 1, judged from the signal itself. */
  quality: number | null;
  /** Why there is no emotion. */
  reason: Reason | null;
  /** The verdict on the calibration in use, or unverified while the match is poor. */
  trust: Trust;
  /** The profile that gave the answer. Null when uncalibrated. */
  profile: string | null;
  /** The method that gave the answer. */
  method: string;
  /** Where the EEG comes from, such as dongle, lsl, osc, file or sim. */
  source: string;
  /** Whether the signal is like the profile's. Null with no profile or no emotion. */
  match: ProfileMatch | null;
  /** With poor_signal: what most likely spoils the signal. */
  cause: 'not_worn' | 'loose_electrode' | 'muscle' | 'hum' | 'noise' | 'touching_pads' | 'lost_samples' | null;
}

interface StatusMessage {
  /** While paused, nothing is classified, kept or recorded. */
  paused: boolean;
  /** The active profile's name, whether or not it exists yet. Empty for a guest. */
  profile: string;
  /** The names of the stored profiles. */
  profiles: Array<string>;
  /** What the active profile was trained with. Null until it has been. */
  method: string | null;
  /** The emotions that it can give. */
  labels: Array<string>;
  /** The verdict on it. */
  trust: Trust;
  /** How many trials it holds. */
  trials: number;
  /** The report of its last training. */
  report: ReportMessage | null;
  /** Who has the headset on. Null for a guest. */
  wearer: string | null;
  /** The wearer was picked from the signal. A guest then means nobody known. */
  wearer_guessed: boolean;
  /** The profile is trained, and has had no calibration or check-in in this sitting. */
  checkin_due: boolean;
}

interface SummaryMessage {
  /** Whether EEG is arriving. */
  headset: boolean;
  /** The emotion, once it has held for a while. */
  emotion: string | null;
  /** The emotion's colour as red, green and blue from 0 to 255. */
  rgb_color: Array<number> | null;
  /** Why there is no emotion. */
  reason: Reason | null;
  /** A mean from -1 to 1, in steps of 0.1. */
  valence: number | null;
  /** A mean from -1 to 1, in steps of 0.1. */
  arousal: number | null;
  /** As in the state. */
  happiness: number | null;
  /** A mean in steps of 5. */
  confidence_percent: number | null;
  /** A mean in steps of 5. */
  quality_percent: number | null;
  /** A mean in steps of 5. */
  battery_percent: number | null;
  /** Whether the signal looks like that of a head. Null during a pause. */
  worn: boolean | null;
  /** As in the state. */
  trust: Trust;
  /** The active profile's name. */
  profile: string;
  /** Who has the headset on. Null for a guest. */
  wearer: string | null;
  /** As in the state, once the emotion has held for a while. */
  match: ProfileMatch | null;
  /** A number, a word or null for each further figure that has a sensor. Left out if none has. */
  figures?: Record<string, unknown> | null;
}

type TimeSource = 'unknown' | 'unsynchronised' | 'phone' | 'synchronised';

interface TrainRequest {
  /** The method to train. */
  method?: string | null;
  /** Use only these electrodes. An empty list leaves the choice to the method. */
  electrodes?: Array<string> | null;
  /** Use only these bands. An empty list leaves the choice to the method. */
  bands?: Array<string> | null;
  /** Remove artefacts by ICA. */
  ica?: boolean | null;
  /** Levels on each axis, for ratings without labels. */
  levels?: number | null;
  /** Neighbours, for the KNN methods. */
  neighbours?: number | null;
  /** Variants that the method offers. An empty list takes none. */
  variants?: Array<string> | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface TrialsReply {
  /** Its name. */
  profile: string;
  /** Oldest first. */
  trials: Array<ListedTrial>;
  /** How many trials this request removed. */
  dropped: number;
  /** After a drop from a trained profile: what to do next. */
  advice: string | null;
}

interface TrialsRequest {
  /** Remove one trial: last, or its id. */
  drop?: number | string | null;
  /** Remove every trial with this label. */
  drop_label?: string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

type Trust = 'uncalibrated' | 'unverified' | 'verified';

interface TryOutcome {
  /** As far as the daemon can tell. It cannot see whether a light lit. */
  worked: boolean;
  /** What was done, or what is wrong. */
  message: string;
}

interface WearerRequest {
  /** Also their profile's name and their recordings' subject. A new one has no calibration yet. */
  name?: string | null;
  /** Instead of a name: somebody who uses no profile, and is recorded with no subject. */
  guest?: boolean | null;
  /** A new name for the wearer in name, or else for the present one. Nobody is switched to. */
  rename?: string | null;
  /** Any value. The response echoes it. */
  transaction?: unknown;
}

interface WifiNetwork {
  /** Its SSID. */
  name: string;
  /** From 0 to 100. */
  signal: number;
  /** As NetworkManager words it, such as WPA2. Empty for an open network. */
  security: string;
}

type WifiPhase = 'searching' | 'connected' | 'hotspot' | 'joining';

interface WifiStatus {
  /** What it is doing. */
  phase: WifiPhase;
  /** The network that it is on or is joining, or the hotspot's own name. */
  network: string | null;
  /** The name of the hotspot, open or not. */
  hotspot: string;
  /** The name under which a phone on the same network finds the device. */
  host: string;
  /** Why the latest try at joining failed, or why there is no hotspot. */
  problem: string | null;
  /** What was found just before the hotspot opened, the strongest first. */
  in_reach: Array<WifiNetwork>;
}

interface WithdrawalReport {
  /** The participant. */
  name: string;
  /** How many were deleted. */
  recordings: number;
  /** Profiles that may hold their EEG, but were kept as others may share them. */
  kept_profiles: Array<string>;
  /** They were the wearer, so recording has stopped and the wearer is a guest. */
  was_wearer: boolean;
}
