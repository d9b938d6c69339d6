// The page's own types. Those of the daemon are in contract.d.ts.

/** What the page keeps the latest of. */
interface Topics extends Omit<PageTopics, 'state'>, Pick<PageMessages, 'setup' | 'history'> {
  /** Null while the page is not connected. */
  state: StateMessage | null;
  /** Why the connection ended. */
  lost: string;
}

/** A run that the page has added to also knows how sure its surest second was. */
interface Run extends EmotionRun {
  confidence?: number | null;
}
