// The connection to Redis. No message made here holds its password.
import { isIP } from 'node:net';
import { unescape as decode } from 'node:querystring';
import type { Redis, RedisOptions } from 'ioredis';
import { SightlineError } from '../core/errors.js';
import { requireAtRunTime } from '../core/require.node.js';
import type { WarningHandler } from '../core/warnings.js';

export type Bull = Pick<typeof import('bullmq'), 'Queue' | 'Worker'>;

const CONNECT_MS = 10_000;
const RETRY_MS = 1000;
/** A submitter gives up on a lost server after this many tries, and on a silent one after this long. */
const MAX_RETRIES = 15;
const REPLY_MS = 30_000;
/** As BullMQ needs. */
const LEAST_VERSION = 5;

/** By the server's error, or Node's. */
const REMEDIES: [RegExp, string][] = [
  [/\bOOM\b/, 'It must hold all the results of a job: raise its maxmemory, and run the job again.'],
  [/NOPERM/, 'Give its user the keys and channels sightline:*, and the commands +@all -@dangerous +info.'],
  [/NOAUTH/, 'Put its password in the environment variable SIGHTLINE_REDIS_PASSWORD.'],
  [/READONLY/, 'Give the address of the primary server.'],
  [/certificate/i, "If your own authority signed it, name that authority's certificate in NODE_EXTRA_CA_CERTS."],
  [/^/, 'Check that it is running, and its address and password.'],
];

/** They are CommonJS, which loads quicker by `require`. */
function loadPeer<T>(name: string): T {
  try {
    return requireAtRunTime(name) as T;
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
  private readonly url: URL;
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
    if (!url.password && !url.searchParams.has('password'))
      url.password = encodeURIComponent(process.env.SIGHTLINE_REDIS_PASSWORD ?? '');
    this.url = url;
    this.name = `${url.protocol}//${url.host}${url.pathname}`;
    this.secrets = [url.password, decode(url.password), url.searchParams.get('password') ?? ''].filter(Boolean);
  }

  /** Rejects unless the server answers now. A `patient` client then waits through any outage. */
  async connect(patient: boolean, onTrouble?: (error: SightlineError) => void): Promise<Redis> {
    const { Redis } = loadPeer<typeof import('ioredis')>('ioredis');
    let [connected, trouble]: [boolean, unknown] = [false, undefined];
    const client = new Redis(
      ...this.argumentsFor({
        lazyConnect: true,
        connectTimeout: CONNECT_MS,
        maxRetriesPerRequest: null,
        commandTimeout: patient ? undefined : REPLY_MS,
        retryStrategy: (tries) => (connected && (patient || tries <= MAX_RETRIES) ? RETRY_MS : null),
      }),
    );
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

  /** Refuses a server that BullMQ cannot work on, and warns of one that may lose a job. */
  async inspect(client: Redis, onWarning: WarningHandler | undefined): Promise<void> {
    // Not every user may ask.
    const info = await client.info().catch(() => '');
    const fact = (name: string): string => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1] ?? '';
    const refusal = (cause: string): SightlineError =>
      new SightlineError('UNSUPPORTED', `Cannot use Redis at ${this.name}: ${cause}`);
    const [version, policy] = [fact('redis_version'), fact('maxmemory_policy')];
    if (Number.parseInt(version, 10) < LEAST_VERSION)
      throw refusal(`it is version ${version}. Install ${LEAST_VERSION}.0 or later.`);
    if (/cluster|sentinel/.test(fact('redis_mode')))
      throw refusal(`it runs in ${fact('redis_mode')} mode. Give the address of a single server.`);
    if (policy && policy !== 'noeviction' && fact('maxmemory') !== '0') {
      const cause = `Redis at ${this.name} drops keys when it is full (${policy}), so a job that fills it may never end.`;
      onWarning?.(`${cause} Set its maxmemory-policy to noeviction.`, 'DOUBTFUL_OPTION');
    }
  }

  /** The client's own error is left out, as it may quote the command that logs in. */
  failure(error: unknown): SightlineError {
    if (error instanceof SightlineError) return error;
    const { message, code } = error as NodeJS.ErrnoException;
    const cause = this.secrets.reduce((text, secret) => text.replaceAll(secret, '…'), String(message || code));
    const remedy = REMEDIES.find(([sign]) => sign.test(cause))?.[1];
    const brief = cause.replace(/\.$/, '');
    return new SightlineError('UNAVAILABLE', `Cannot use Redis at ${this.name} (${brief}). ${remedy}`);
  }

  disconnect(): void {
    for (const client of this.clients.splice(0)) if (client.status !== 'end') client.disconnect();
  }

  /**
   * ioredis would let the URL's query overrule the settings, takes only a lower-case `rediss` for TLS, and does not name
   * the host in its handshake, by which hosted servers are told apart.
   */
  private argumentsFor(settings: RedisOptions): [url: string, settings: RedisOptions] {
    const url = new URL(this.url);
    for (const name of Object.keys(settings)) url.searchParams.delete(name);
    const isNamed = url.protocol === 'rediss:' && !isIP(url.hostname.replace(/^\[|\]$/g, ''));
    return [url.href, isNamed ? { ...settings, tls: { servername: url.hostname } } : settings];
  }
}
