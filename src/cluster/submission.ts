// One run, as the machine that submits it sees it: it keeps the queue fed, and takes the results in order.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { SightlineError } from '../core/errors.js';
import { throwIfAborted } from '../core/run.js';
import type { WarningHandler } from '../core/warnings.js';
import { type Chunk, type Failure, fitsVersion1, QUEUE, type RunSpec, runKey, VERSION, type Work } from './protocol.js';
import { findWorker, QUEUE_SETTINGS, tidy } from './queue.js';
import { loadBull, RedisServer } from './redis.js';

export interface Chunks {
  count: number;
  workOf(chunk: number): Work;
}

export interface SubmitOptions {
  queue: string;
  signal?: AbortSignal;
  onWarning?: WarningHandler;
}

/** The chunks that are in the queue at once. */
const AHEAD = 1024;
const CHECK_MS = 1000;
/** How long a run waits with no worker: at its start, and once it has seen one. */
const [FIRST_WORKER_MS, NEXT_WORKER_MS] = [30_000, 300_000];
/** An unfinished run can be resumed for this long. */
const KEEP_SECONDS = 7 * 24 * 3600;

export class Submission {
  /** The chunks in all, and those that an earlier run had done. */
  readonly counts = { shares: 0, resumed: 0 };
  private readonly server: RedisServer;
  private redis!: Redis;
  private queue?: Queue<Chunk>;
  private chunks!: Chunks;
  private spec = '';
  private run = '';
  private version = VERSION;
  /** The chunk awaited, and the first that has not been put in the queue. */
  private current = 0;
  private queued = 0;
  private readonly workers = { seen: false, warned: false, missingSince: Infinity, checked: 0 };
  private wasRefused = false;
  private wake = (): void => {};

  constructor(private readonly options: SubmitOptions) {
    this.server = new RedisServer(options.queue);
  }

  /**
   * The same spec and chunks make the same run, so whatever is done of it already is kept. A run is of the earliest
   * version that its terrain and its settings allow, and has the name that a command of that version gives it.
   */
  async start(spec: RunSpec, chunks: Chunks, terrainVersion: number): Promise<void> {
    [this.spec, this.chunks, this.counts.shares] = [JSON.stringify(spec), chunks, chunks.count];
    let fits = terrainVersion === 1 && fitsVersion1(spec.sight);
    for (let chunk = 0; fits && chunk < chunks.count; chunk++) {
      const work = chunks.workOf(chunk);
      fits = 'rows' in work || work.observers.every(({ options }) => fitsVersion1(options));
    }
    this.version = fits ? 1 : Math.max(terrainVersion, 2);
    const named = fits ? JSON.stringify(spec, (key, value) => (key === 'used' ? undefined : value)) : this.spec;
    const hash = createHash('sha256').update(`${this.version}${named}`);
    for (let chunk = 0; chunk < chunks.count; chunk++) hash.update(JSON.stringify(chunks.workOf(chunk)));
    this.run = hash.digest('hex').slice(0, 32);
    await this.guarded(async () => {
      this.redis = await this.server.connect(false, ({ message }) => this.options.onWarning?.(message, 'FALLBACK'));
      await this.server.inspect(this.redis, this.options.onWarning);
      const listener = await this.server.connect(false);
      await listener.on('message', () => this.wake()).subscribe(this.key);
      this.queue = new (loadBull().Queue)<Chunk>(QUEUE.name, { ...QUEUE_SETTINGS, connection: this.redis });
      this.queue.on('error', () => {});
      await this.redis.hdel(this.key, 'failure');
      this.counts.resumed = Math.max((await this.redis.hlen(this.key)) - 1, 0);
      await this.announce();
      await this.feed();
    });
  }

  /** Chunks are asked for in order. */
  result(chunk: number): Promise<Buffer> {
    this.current = chunk;
    return this.guarded(async () => {
      for (;;) {
        throwIfAborted(this.options.signal);
        if (this.queued < chunk + AHEAD / 2) await this.feed();
        const news = new Promise<void>((resolve) => {
          this.wake = resolve;
        });
        const [bytes, failure] = await this.redis.hmgetBuffer(this.key, String(chunk), 'failure');
        if (bytes) return bytes;
        if (failure) {
          const { code, message } = JSON.parse(failure.toString()) as Failure;
          this.wasRefused = true;
          throw new SightlineError(code, message);
        }
        if (Date.now() - this.workers.checked >= CHECK_MS) await this.check(this.queue as Queue<Chunk>);
        await Promise.race([news, sleep(CHECK_MS, undefined, { ref: false })]);
      }
    });
  }

  /** Leaves nothing in Redis, but for the results of a run that may resume, as one that a worker refused may. */
  async close(keepResults: boolean): Promise<void> {
    try {
      if (this.queue && this.redis.status === 'ready') await this.withdraw(this.queue, keepResults || this.wasRefused);
    } catch (error) {
      this.options.onWarning?.(
        `The job's data stays in Redis for a week. ${this.server.failure(error).message}`,
        'FALLBACK',
      );
    } finally {
      this.server.disconnect();
    }
  }

  private get key(): string {
    return runKey(this.run);
  }

  private async guarded<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw this.server.failure(error);
    }
  }

  private async announce(): Promise<void> {
    await Promise.all([this.redis.hsetnx(this.key, 'spec', this.spec), this.redis.expire(this.key, KEEP_SECONDS)]);
  }

  /** BullMQ takes no id that is a whole number or has a colon. */
  private jobId(chunk: number): string {
    return `${this.run}-${chunk}`;
  }

  /** BullMQ ignores a job whose id it already has. */
  private async enqueue(first: number, end: number): Promise<void> {
    const numbers = Array.from({ length: end - first }, (_, i) => first + i);
    const done = await Promise.all(numbers.map((chunk) => this.redis.hexists(this.key, String(chunk))));
    const jobs = numbers
      .filter((_, i) => !done[i])
      .map((chunk) => ({
        name: 'share',
        data: { version: this.version, run: this.run, share: chunk, work: this.chunks.workOf(chunk) },
        opts: { jobId: this.jobId(chunk), removeOnComplete: true, removeOnFail: true },
      }));
    if (jobs.length === 0) return;
    // ioredis sends commands again after a lost connection, but not those of a batch that was partly answered.
    await this.queue?.addBulk(jobs).catch((error: Error) => {
      if (error.name !== 'AbortError') throw error;
      return this.enqueue(first, end);
    });
  }

  private async feed(): Promise<void> {
    const end = Math.min(this.current + AHEAD, this.chunks.count);
    await this.enqueue(this.queued, end);
    this.queued = end;
  }

  /** Restores whatever has gone missing, as when Redis restarts empty or from an old snapshot, and looks for a worker. */
  private async check(queue: Queue<Chunk>): Promise<void> {
    const { workers, redis } = this;
    workers.checked = Date.now();
    await this.announce();
    if (!(await redis.exists(queue.toKey(this.jobId(this.current))))) await this.enqueue(this.current, this.queued);
    const { isThere, doubtMs } = await findWorker(redis, queue);
    if (isThere) {
      [workers.seen, workers.warned, workers.missingSince] = [true, false, Infinity];
      return;
    }
    workers.missingSince = Math.min(workers.missingSince, workers.checked);
    const missing = workers.checked - workers.missingSince;
    if (missing < doubtMs) return;
    const limitMs = workers.seen ? NEXT_WORKER_MS : FIRST_WORKER_MS;
    const none = `No worker is on ${this.server.name}. Start one with sightline worker --queue URL --data DIR`;
    if (!workers.warned) this.options.onWarning?.(`${none}; the job waits ${limitMs / 1000} s.`, 'FALLBACK');
    workers.warned = true;
    if (missing < limitMs) return;
    throw new SightlineError('UNAVAILABLE', `${none}, then run this again. The work done so far is kept.`);
  }

  private async withdraw(queue: Queue<Chunk>, keepResults: boolean): Promise<void> {
    const { redis, key } = this;
    await redis.hdel(key, 'failure');
    if (!keepResults || (await redis.hlen(key)) <= 1) await redis.del(key);
    // A worker holds its job for a moment after giving the result. One that holds it longer removes it itself.
    for (let tries = 0; tries < 20; tries++) {
      const ours = (await queue.getRanges(['waiting', 'active'], 0, -1)).filter((id) => id.startsWith(this.run));
      if ((await Promise.all(ours.map((id) => queue.remove(id)))).every(Boolean)) break;
      await sleep(5 * tries);
    }
    await tidy(redis, queue);
  }
}
