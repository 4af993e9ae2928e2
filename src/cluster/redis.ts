// The connection to Redis. No message made here holds its password.
import { createRequire } from 'node:module';
import type { Redis } from 'ioredis';
import { SightlineError } from '../core/errors.js';

export type Bull = Pick<typeof import('bullmq'), 'Queue' | 'Worker'>;

const CONNECT_MS = 10_000;
const RETRY_MS = 1000;
/** A submitter gives up on a lost server after this many tries, and on a silent one after this long. */
const MOST_RETRIES = 15;
const REPLY_MS = 30_000;

/** They are CommonJS, which loads quicker by `require`. */
function loadPeer<T>(name: string): T {
  try {
    return createRequire(import.meta.url)(name) as T;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    const remedy = 'Run npm install bullmq ioredis beside Sightline.';
    throw new SightlineError('UNAVAILABLE', `A cluster needs the packages bullmq and ioredis. ${remedy}`);
  }
}

export const loadBull = (): Bull => loadPeer<Bull>('bullmq');

/** Loads both packages ahead of their use. */
export function loadPeers(): void {
  for (const name of ['bullmq', 'ioredis']) loadPeer(name);
}

export class RedisServer {
  /** Its URL without the user, the password and the query. */
  readonly name: string;
  private readonly url: string;
  private readonly secrets: string[];
  private readonly clients: Redis[] = [];

  constructor(queue: string) {
    const url = typeof queue === 'string' && URL.canParse(queue) ? new URL(queue) : undefined;
    // The text is not quoted, as a mistyped password would be in it.
    if (
      !url ||
      !/^rediss?:$/.test(url.protocol) ||
      !url.hostname ||
      !/^\/?\d*$/.test(url.pathname) ||
      /@/.test(url.search + url.hash) ||
      /%(?![\da-f]{2})/i.test(queue)
    ) {
      const form =
        'redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT/DB, with any / ? # @ % in the password percent-encoded';
      throw new SightlineError('INVALID_OPTION', `The queue must be a URL such as ${form}.`);
    }
    this.url = queue;
    this.name = `${url.protocol}//${url.host}${url.pathname}`;
    this.secrets = [url.password, unescape(url.password), url.searchParams.get('password') ?? ''].filter(Boolean);
  }

  /** Rejects unless the server answers now. A `patient` client then waits through any outage. */
  async connect(patient: boolean, onTrouble?: (error: SightlineError) => void): Promise<Redis> {
    const { Redis } = loadPeer<typeof import('ioredis')>('ioredis');
    let [connected, trouble]: [boolean, unknown] = [false, undefined];
    const client = new Redis(this.url, {
      lazyConnect: true,
      connectTimeout: CONNECT_MS,
      maxRetriesPerRequest: null,
      commandTimeout: patient ? undefined : REPLY_MS,
      retryStrategy: (tries) => (connected && (patient || tries <= MOST_RETRIES) ? RETRY_MS : null),
    });
    this.clients.push(client);
    client.on('error', (error: unknown) => {
      trouble ??= error;
      if (connected) onTrouble?.(this.failure(error));
    });
    const timer = setTimeout(() => {
      trouble ??= new Error('no answer');
      client.disconnect();
    }, CONNECT_MS);
    try {
      await client.connect();
      await client.ping();
    } catch (error) {
      trouble ??= error;
    } finally {
      clearTimeout(timer);
    }
    if (trouble) throw this.failure(trouble);
    connected = true;
    return client;
  }

  /** The client's own error is left out, as it may quote the command that logs in. */
  failure(error: unknown): SightlineError {
    if (error instanceof SightlineError) return error;
    const { message, code } = error as NodeJS.ErrnoException;
    const cause = this.secrets.reduce((text, secret) => text.replaceAll(secret, '…'), String(message || code));
    const remedy = 'Check that it is running, and its address and password.';
    return new SightlineError(
      'UNAVAILABLE',
      `Cannot use Redis at ${this.name} (${cause.replace(/\.$/, '')}). ${remedy}`,
    );
  }

  disconnect(): void {
    for (const client of this.clients.splice(0)) if (client.status !== 'end') client.disconnect();
  }
}
