// Shares a job's items out between the calling thread and a pool of workers.
import { SightlineError } from '../errors.js';
import { checkCount } from '../options/checks.js';
import { type RunOptions, throwIfAborted, yieldToEventLoop } from '../run.js';
import { warnAloud } from '../warnings.js';
import { DONE, JOINED, type Job, type Reply, STOP, takeItems, type Work } from './job.js';
import type { Task } from './tasks.js';
import type { HostWorker, WorkerEvents } from './thread-host.js';

interface PoolWorker {
  worker: HostWorker;
  /** Who awaits each job that the worker has not answered. */
  waiting: Map<number, (reply: Reply) => void>;
}

const pool: (PoolWorker | undefined)[] = [];
let jobCount = 0;
let waitingJobs = 0;
let runningJobs = 0;
/** Set once workers have proved impossible here. */
let isSingleThreaded = false;

/** Results never depend on threads, so the job goes on. The cause concerns the whole process, so it warns once. */
function fallBackToOneThread(cause: string): void {
  if (!isSingleThreaded) warnAloud(undefined)(`Using one thread, because ${cause}`, 'FALLBACK');
  isSingleThreaded = true;
}

const failedStart = (message: string): string =>
  `a worker could not start (${message.split('\n')[0].replace(/\.$/, '')}). Set threads to 1 to avoid this warning.`;

/** What starts workers, unless they cannot run here. */
async function findHost(): Promise<typeof import('#thread-host') | undefined> {
  const host = await import('#thread-host');
  const obstacle = pool.length === 0 && host.findObstacle();
  if (obstacle) fallBackToOneThread(obstacle);
  return isSingleThreaded ? undefined : host;
}

/** False in a page served without the cross-origin isolation headers. */
export const canShareMemory: boolean =
  typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;

/** Workers are replaced once they may be keeping this much memory alive that the calling thread has let go of. */
const MAX_STALE_BYTES = 128 * 2 ** 20;
let staleBytes = 0;

/**
 * Shared memory is freed only when every thread that saw it has collected its garbage, and a worker that allocates
 * nothing never does. So idle workers are stopped instead, and the next job starts new ones.
 */
function retireStaleWorkers(): void {
  if (staleBytes < MAX_STALE_BYTES || runningJobs > 0) return;
  staleBytes = 0;
  for (const member of pool.splice(0)) member?.worker.stop();
}

const collected = new FinalizationRegistry<number>((bytes) => {
  staleBytes += bytes;
  retireStaleWorkers();
});

/** Sees to it that workers let go of shared memory once the calling thread has collected its `owner`. */
export function trackSharedMemory(owner: object, bytes: number): void {
  if (bytes >= 2 ** 16) collected.register(owner, bytes);
}

/** Memory that every thread of a job can read and write. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  if (!canShareMemory) return new ArrayBuffer(bytes);
  const buffer = new SharedArrayBuffer(bytes);
  trackSharedMemory(buffer, bytes);
  return buffer;
}

/** The threads to use for a job that is worth at most `useful` of them. Small jobs pass 1, and start no worker. */
export async function chooseThreads(asked: number | undefined, useful: number): Promise<number> {
  if (asked !== undefined) checkCount('threads', asked);
  if (useful < 2 || asked === 1 || !canShareMemory) return 1;
  const host = await findHost();
  return host ? Math.min(Math.floor(useful), asked ?? host.coreCount()) : 1;
}

function createPoolWorker(slot: number, startWorker: (events: WorkerEvents) => HostWorker): PoolWorker {
  const waiting: PoolWorker['waiting'] = new Map();
  let answered = false;
  const worker = startWorker({
    onReply(reply: Reply): void {
      answered = true;
      waiting.get(reply.id)?.(reply);
      waiting.delete(reply.id);
    },
    onLost({ message, stack }: Error): void {
      // One that was retired has left the pool already.
      if (pool[slot]?.worker === worker) {
        pool[slot] = undefined;
        if (!answered) fallBackToOneThread(failedStart(message));
      }
      for (const [id, answer] of waiting) answer({ id, results: [], failure: { message, stack }, lost: true });
      waiting.clear();
    },
  });
  return { worker, waiting };
}

/** Starts the workers that `threads` threads need. Calling it early lets them boot while the job is prepared. */
export async function startWorkers(threads: number): Promise<PoolWorker[]> {
  const host = threads < 2 ? undefined : await findHost();
  if (!host) return [];
  try {
    for (let slot = 0; slot < threads - 1; slot++) pool[slot] ??= createPoolWorker(slot, host.startWorker);
    return pool.slice(0, threads - 1) as PoolWorker[];
  } catch (error) {
    fallBackToOneThread(failedStart((error as Error).message));
    return [];
  }
}

/** Keeps the process alive while any job waits for a worker, and no longer. */
async function keepProcessAlive(answer: Promise<void>): Promise<void> {
  waitingJobs++;
  for (const member of pool) member?.worker.hold(true);
  await answer;
  if (--waitingJobs === 0) for (const member of pool) member?.worker.hold(false);
}

function toError({ code, message, stack }: NonNullable<Reply['failure']>): Error {
  return code ? new SightlineError(code, message) : Object.assign(new Error(message), { stack });
}

function inOrder<Result>(results: Reply<Result>['results']): Result[] {
  const ordered = new Array<Result>(results.length);
  for (let i = 0; i < results.length; i++) ordered[results[i][0]] = results[i][1];
  return ordered;
}

export interface ShareOptions extends RunOptions {
  /** From `chooseThreads`. */
  threads: number;
  /** Other work for the calling thread, which it does once the workers have the job and before it joins them. */
  meanwhile?: () => Promise<void>;
}

/**
 * Does a job's items on the calling thread and `threads - 1` workers, and gives their results in order.
 *
 * `items` is a count, or a count for each phase: no item starts until the phases before its own are done. Items are
 * numbered through all phases and claimed in that order. `input` and the results are copied between threads, so bulk
 * data belongs in a `sharedBuffer`. Keep items short: the event loop and the signal get their turn only between them.
 * Once the call ends, either way, no thread is still working on an item.
 */
export async function shareOut<Input, Result>(
  task: Task<Work<Input, Result>>,
  input: Input,
  items: number | readonly number[],
  { threads, signal, onProgress, meanwhile }: ShareOptions,
): Promise<Result[]> {
  throwIfAborted(signal);
  const bounds = [0];
  for (const size of typeof items === 'number' ? [items] : items) bounds.push(bounds[bounds.length - 1] + size);
  const count = bounds[bounds.length - 1];
  const counters = new Int32Array(sharedBuffer(4 * (JOINED + threads)));
  const job: Job<Input, Result> = { id: jobCount++, task, input, bounds, counters, thread: 0 };

  const results: Reply<Result>['results'] = [];
  const errors: unknown[] = [];
  const stop = (error: unknown): void => {
    errors.push(error);
    Atomics.store(counters, STOP, 1);
  };
  let unanswered = 0;
  let wake = (): void => {};
  runningJobs++;
  for (const [slot, { worker, waiting }] of (await startWorkers(Math.min(threads, count))).entries()) {
    worker.post({ ...job, thread: slot + 1 } as Job);
    unanswered++;
    waiting.set(job.id, (reply) => {
      for (const result of reply.results) results.push(result as [number, Result]);
      const harmless = reply.lost && !Atomics.load(counters, JOINED + slot + 1);
      if (reply.failure && !harmless) stop(toError(reply.failure));
      unanswered--;
      wake();
    });
  }

  try {
    await meanwhile?.();
    await takeItems(job, results, () => {
      onProgress?.(Atomics.load(counters, DONE) / count);
      return yieldToEventLoop(signal);
    });
  } catch (error) {
    stop(error);
  }
  // A worker that is still starting has claimed nothing, and is not waited for.
  while (unanswered > 0 && results.length < count) {
    await keepProcessAlive(
      new Promise((resolve) => {
        wake = resolve;
      }),
    );
  }
  runningJobs--;
  retireStaleWorkers();
  if (errors.length > 0) throw errors[0];
  onProgress?.(1);
  return inOrder(results);
}
