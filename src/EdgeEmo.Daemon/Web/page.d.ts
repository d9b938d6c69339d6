// The page's own types. Those of the daemon are in contract.d.ts.

/** What the page keeps the latest of. */
interface Topics extends Omit<PageTopics, 'state' | 'recording' | 'health'>, Pick<PageMessages, 'setup' | 'history'> {
  /** These three are null while the page is not connected. */
  state: StateMessage | null;
  recording: RecordingMessage | null;
  health: HealthMessage | null;
  /** Why the connection ended. */
  lost: string;
}

/** A run that the page has added to also knows how sure its surest second was. */
interface Run extends EmotionRun {
  confidence?: number | null;
}
