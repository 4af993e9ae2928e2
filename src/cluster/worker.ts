// Takes chunks from the queue, one at a time, and does each on this machine's threads.
import { realpath, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import type { Redis } from 'ioredis';
import { option, SightlineError } from '../core/errors.js';
import { REFRACTION } from '../core/eye.js';
import { invalidOption } from '../core/options/checks.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { formatSize, MB } from '../core/units.js';
import { isSetting } from '../grid/observers/entries.js';
import { memoryAllowed } from '../grid/sweep/budget.js';
import { readFailure } from '../io/files/failures.js';
import { WORKER_OPTIONS } from './options.js';
import { type Chunk, type Failure, QUEUE, type RunSpec, runKey, VERSION } from './protocol.js';
import { QUEUE_SETTINGS, STALL_CHECK_MS, tidy } from './queue.js';
import { loadBull, RedisServer } from './redis.js';
import { type Machine, openSession, type Session, sessionKey } from './session.js';
import { findRecorded } from './terrain-files.js';

export interface WorkerOptions extends Options<typeof WORKER_OPTIONS> {}

export interface ClusterWorker {
  /** The URL of Redis without its user and password, which is safe to print. */
  queue: string;
  /** Finishes the current chunk, then lets go of Redis and of the terrain. */
  close(): Promise<void>;
}

/** A dead worker's chunk goes back in the queue once its lock has run out and two checks have passed. */
const LOCK_MS = 10_000;
/** BullMQ would wait for 15 s after a lost connection. */
const RETRY_MS = 1000;
/** The most that Redis takes in one value, unless it is set otherwise, and the least that it can be set to. */
const [USUAL_VALUE_BYTES, LEAST_VALUE_BYTES] = [512 * MB, MB];
/** How long the terrain stays open with nothing to do. */
const IDLE_MS = 60_000;

/** Sets a field of a run that still exists, unless it is set already, and tells the submitter. */
const REPORT = `if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end
redis.call('HSETNX', KEYS[1], ARGV[1], ARGV[2]) return redis.call('PUBLISH', KEYS[1], ARGV[1])`;

/** Redis hangs up on a value that is too large, and ioredis would send it again for ever. */
async function checkSize(redis: Redis, bytes: number): Promise<void> {
  if (bytes <= LEAST_VALUE_BYTES) return;
  const [, setting] = (await redis.config('GET', 'proto-max-bulk-len').catch(() => [])) as string[];
  const most = Number(setting) || USUAL_VALUE_BYTES;
  if (bytes <= most) return;
  const cause = `A chunk's result takes ${formatSize(bytes)}, and Redis takes ${formatSize(most)} at once.`;
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    `${cause} Give a smaller ${option('radius')}, or raise its proto-max-bulk-len.`,
  );
}

/** BullMQ's errors about a job that is no longer this worker's have a number for a code, but for one. */
function isLostLock(error: unknown): boolean {
  const { code, message } = error as { code?: unknown; message?: string };
  return typeof code === 'number' || /^could not renew lock/.test(String(message));
}

const SAME_VERSION = 'Install the same Sightline on every machine.';
const LOST_LOCK =
  'This worker lost its lock on a chunk, as it was too busy or cut off, or Redis restarted. ' +
  'The chunk may be done twice, and is counted once.';

class ChunkTaker {
  private open?: { key: string; run: string; session: Session };
  private idle?: NodeJS.Timeout;
  private closing = Promise.resolve();

  constructor(
    private readonly server: RedisServer,
    private readonly redis: Redis,
    private readonly machine: Machine,
    private readonly options: WorkerOptions,
  ) {}

  async take(chunk: Chunk): Promise<void> {
    const { redis } = this;
    const [key, field, start] = [runKey(String(chunk.run)), String(chunk.share), performance.now()];
    const [[spec, failure], isDone] = await Promise.all([
      redis.hmget(key, 'spec', 'failure'),
      redis.hexists(key, field),
    ]);
    if (!spec || failure || isDone) return;
    clearTimeout(this.idle);
    try {
      const result = await this.work(chunk, spec);
      await checkSize(redis, result.length);
      await redis
        .eval(REPORT, 1, key, field, result)
        .catch((error: unknown) => Promise.reject(this.server.failure(error)));
    } catch (error) {
      await redis.eval(REPORT, 1, key, 'failure', await this.refusal(error));
      return;
    }
    this.idle = setTimeout(() => this.closeSession(), IDLE_MS).unref();
    this.options.onShare?.({ job: chunk.run, share: chunk.share, seconds: (performance.now() - start) / 1000 });
  }

  closeSession(): Promise<void> {
    clearTimeout(this.idle);
    if (this.open) this.closing = this.open.session.close();
    this.open = undefined;
    return this.closing;
  }

  private async work({ version, run, work }: Chunk, text: string): Promise<Buffer> {
    if (!(Number.isInteger(version) && version >= 1 && version <= VERSION)) {
      const cause = `It does jobs up to version ${VERSION}, and this one is of version ${Number(version)}.`;
      throw new SightlineError('UNSUPPORTED', `${cause} ${SAME_VERSION}`);
    }
    const spec = JSON.parse(text) as RunSpec;
    const unknown = Object.keys(spec.sight ?? {}).find((name) => !isSetting(name));
    if (unknown) throw new SightlineError('UNSUPPORTED', `It does not know the setting ${unknown}. ${SAME_VERSION}`);
    // In version 1 the default refraction is the Earth's everywhere.
    if (version === 1) spec.sight = { refraction: REFRACTION, ...spec.sight };
    const key = sessionKey(spec);
    if (this.open?.key !== key) {
      await this.closeSession();
      this.open = { key, run, session: await openSession(spec, this.machine) };
    } else if (this.open.run !== run) {
      // The files may have changed since the last run.
      for (const record of [spec.terrain, spec.ground]) if (record) await findRecorded(this.machine.data, record);
      this.open.run = run;
    }
    return this.open.session.work(work, spec.sight);
  }

  private async refusal(error: unknown): Promise<string> {
    await this.closeSession();
    const cause = error instanceof Error ? error.message : String(error);
    this.options.onWarning?.(`A job was refused. ${cause}`, 'UNUSED_INPUT');
    const code = error instanceof SightlineError ? error.code : 'UNAVAILABLE';
    return JSON.stringify({ code, message: `The worker on ${hostname()} refused the job. ${cause}` } satisfies Failure);
  }
}

async function resolveFolder(data: string): Promise<string> {
  if (typeof data !== 'string') throw invalidOption('data', 'the path of a folder', data);
  const folder = await realpath(data).catch((error: unknown) => Promise.reject(readFailure(data, error)));
  if ((await stat(folder)).isDirectory()) return folder;
  throw invalidOption('data', 'a folder', data);
}

/**
 * Starts doing the chunks of a queue. It resolves once it is connected, and keeps the process alive until closed.
 * @example
 * const worker = await startWorker({ queue: 'redis://localhost:6379', data: 'examples' });
 * await worker.close();
 */
export async function startWorker(options: WorkerOptions): Promise<ClusterWorker> {
  checkOptions(options, WORKER_OPTIONS);
  const { threads, tempDir, onWarning } = options;
  const server = new RedisServer(options.queue);
  const { Worker } = loadBull();
  const machine = {
    data: await resolveFolder(options.data),
    allowed: await memoryAllowed(options.memory),
    threads,
    tempDir,
  };
  // An outage is told once, not at every try.
  let told = '';
  const onTrouble = (error: unknown): void => {
    const message = isLostLock(error) ? LOST_LOCK : server.failure(error).message;
    if (message !== told) onWarning?.(message, 'FALLBACK');
    told = message;
  };
  try {
    const redis = (await server.connect(true, onTrouble)).on('ready', () => {
      told = '';
    });
    await server.inspect(redis, onWarning);
    const taker = new ChunkTaker(server, redis, machine, options);
    const settings = {
      ...QUEUE_SETTINGS,
      connection: redis,
      lockDuration: LOCK_MS,
      lockRenewTime: LOCK_MS / 4,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: 100,
      runRetryDelay: RETRY_MS,
    };
    const worker = new Worker<Chunk>(QUEUE.name, ({ data }) => taker.take(data), settings);
    // The last chunk may end after its command has, and BullMQ then makes its keys anew.
    const tidyUp = (): Promise<void> => tidy(redis, worker).catch(onTrouble);
    worker
      .on('error', onTrouble)
      .on('drained', tidyUp)
      .on('failed', (_, error) => onTrouble(error));
    await worker.waitUntilReady();
    return {
      queue: server.name,
      async close(): Promise<void> {
        // Should Redis go away now, the current chunk would wait for ever to be reported.
        const lost = new Promise((resolve) => redis.once('close', resolve));
        const isReady = redis.status === 'ready';
        await Promise.race([worker.close(!isReady).then(() => (isReady ? tidyUp() : undefined)), lost]);
        await taker.closeSession();
        server.disconnect();
      },
    };
  } catch (error) {
    server.disconnect();
    throw server.failure(error);
  }
}
