// Requests for one address, with timeouts and retries.
import { type Connection, connectTo } from '#file-host';
import { SightlineError } from '../../core/errors.js';
import { throwIfAborted } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { ByteRange } from './byte-source.js';

export interface RetryPolicy {
  /** How long the server may stay silent. */
  timeoutMs: number;
  /** The pause before each further try. */
  pausesMs: readonly number[];
}

export interface Reply {
  status: number;
  headers: Headers;
  body: AsyncIterable<Uint8Array>;
}

export const RETRY_POLICY: RetryPolicy = { timeoutMs: 20_000, pausesMs: [200, 1000, 3000] };
const BUSY_STATUSES = [408, 429, 500, 502, 503, 504];
/** The longest Retry-After that is obeyed, and the longest that passes without a warning. */
const [MAX_WAIT_MS, MAX_QUIET_WAIT_MS] = [60_000, 3000];

const REQUESTS_AT_ONCE = 4;

/** Maps items to what is fetched for them, a few at a time. After a failure it starts no more, and throws when all are done. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  fetchItem: (item: Item) => Promise<Result>,
  onProgress?: (done: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  let [started, done] = [0, 0];
  const work = async (): Promise<void> => {
    while (started < items.length && failures.length === 0) {
      const index = started++;
      results[index] = await fetchItem(items[index]);
      onProgress?.(++done / items.length);
    }
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, () => work().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  return results;
}

/** A failure that trying again would not fix. */
export class HttpError extends SightlineError {
  constructor(
    name: string,
    cause: string,
    readonly status?: number,
  ) {
    super('READ_FAILED', `Cannot read ${name}: ${cause}`);
  }
}

/** Retry-After is a number of seconds, or a date by the server's clock. */
function readRetryAfter(headers: Headers): number {
  const text = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return (/^[\d.]+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - now) || 0;
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener('abort', wake);
  });
}

export class HttpClient {
  /** Without the password or the query, which may hold a key. */
  readonly name: string;
  private connection?: Promise<Connection>;

  constructor(
    readonly url: URL,
    private readonly run: { signal?: AbortSignal; onWarning?: WarningHandler },
    readonly policy: RetryPolicy,
  ) {
    this.name = url.origin + url.pathname;
  }

  /** Asks for a range, or else the whole file. It tries again if the server is busy, or `take` throws a plain error. */
  async request<T>(range: ByteRange | undefined, take: (reply: Reply) => Promise<T>): Promise<T> {
    const { signal, onWarning } = this.run;
    this.connection ??= connectTo(this.url, onWarning);
    const { send, proxy } = await this.connection;
    for (let tries = 1; ; tries++) {
      let waitMs = 0;
      try {
        return await this.send(send, range, (reply) => {
          if (!BUSY_STATUSES.includes(reply.status)) return take(reply);
          waitMs = readRetryAfter(reply.headers);
          throw new Error(`the server answered ${reply.status}`);
        });
      } catch (error) {
        throwIfAborted(signal);
        if (error instanceof SightlineError) throw error;
        const busy = `the server is busy, and asks for a wait of ${Math.ceil(waitMs / 1000)} s.`;
        if (waitMs > MAX_WAIT_MS) throw new HttpError(this.name, `${busy} Try again then.`);
        const pause = this.policy.pausesMs[tries - 1];
        let cause = error as Error;
        while (cause.cause instanceof Error && cause.cause.message) cause = cause.cause;
        const suspect = proxy ? `the proxy at ${proxy}` : 'your connection';
        if (pause === undefined)
          throw new HttpError(this.name, `${cause.message}, after ${tries} tries. Check the address and ${suspect}.`);
        if (waitMs > MAX_QUIET_WAIT_MS) onWarning?.(`${this.name}: ${busy}`, 'FALLBACK');
        await sleep(Math.max(pause, waitMs), signal);
      }
    }
  }

  private async send<T>(
    send: Connection['send'],
    range: ByteRange | undefined,
    take: (reply: Reply) => Promise<T>,
  ): Promise<T> {
    const { run, policy, url } = this;
    throwIfAborted(run.signal);
    const controller = new AbortController();
    const stop = (): void => controller.abort(new Error('the server did not answer in time'));
    const inTime = <Answer>(answer: Promise<Answer>): Promise<Answer> => {
      const timer = setTimeout(stop, policy.timeoutMs);
      return answer.finally(() => clearTimeout(timer));
    };
    let isWhole = false;
    async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array, void> {
      for (const reader = body?.getReader(); reader; ) {
        const { value } = await inTime(reader.read());
        if (!value) break;
        yield value;
      }
      isWhole = true;
    }
    const headers: Record<string, string> = {};
    if (range) headers.range = `bytes=${range.offset}-${range.offset + range.length - 1}`;
    if (url.username) headers.authorization = `Basic ${btoa(unescape(`${url.username}:${url.password}`))}`;
    run.signal?.addEventListener('abort', stop);
    try {
      const response = await inTime(send(this.name + url.search, { headers, signal: controller.signal }));
      return await take({ status: response.status, headers: response.headers, body: chunksOf(response) });
    } finally {
      if (!isWhole) controller.abort();
      run.signal?.removeEventListener('abort', stop);
    }
  }
}
