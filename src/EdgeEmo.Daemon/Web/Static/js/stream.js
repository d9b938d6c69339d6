// Server-sent events, read with fetch: unlike EventSource it tells why it was refused, and can notice a silent link.

const SILENCE_MS = 6000;
const RETRY_MS = 1000;

/**
 * Follows a stream, connecting again whenever it ends, until the result is called.
 * @param {string} url
 * @param {(name: string, data: any) => void} onEvent
 * @param {(refusal: string | null) => void} onLost Given the daemon's words where it refused.
 */
export function follow(url, onEvent, onLost) {
  let attempt = new AbortController();
  let timer = 0;
  let isStopped = false;

  function expectMore() {
    clearTimeout(timer);
    timer = setTimeout(() => attempt.abort(), SILENCE_MS);
  }

  /** @param {ReadableStream<Uint8Array>} body */
  async function read(body) {
    const reader = body.getReader();
    const decoder = new TextDecoder();
    let unfinished = '';
    for (let chunk = await reader.read(); !chunk.done && !isStopped; chunk = await reader.read()) {
      expectMore();
      const events = (unfinished + decoder.decode(chunk.value, { stream: true })).split('\n\n');
      unfinished = events.pop() ?? '';
      for (const [name, data] of events.map(event => event.split('\n'))) {
        onEvent(name.slice('event: '.length), JSON.parse(data.slice('data: '.length)));
      }
    }
  }

  async function connect() {
    attempt = new AbortController();
    expectMore();
    let refusal = null;
    try {
      const response = await fetch(url, { signal: attempt.signal });
      if (response.ok && response.body) {
        await read(response.body);
      } else if (response.headers.get('Content-Type')?.startsWith('text/plain')) {
        refusal = await response.text();
      }
    } catch {
      // However the link broke, the cure is the same.
    }
    attempt.abort();
    clearTimeout(timer);
    if (!isStopped) {
      timer = setTimeout(connect, RETRY_MS);
      onLost(refusal);
    }
  }

  connect();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    attempt.abort();
  };
}
