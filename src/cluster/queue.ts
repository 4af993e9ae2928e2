// BullMQ's queue of chunks, as both sides use it.
import type { Queue, QueueBase } from 'bullmq';
import type { Redis } from 'ioredis';
import { QUEUE } from './protocol.js';

/** `RedisServer.inspect` makes BullMQ's checks of the server, which it would print to the console. */
export const QUEUE_SETTINGS = { prefix: QUEUE.prefix, skipVersionCheck: true };
/** How often workers look for chunks whose lock has run out. */
export const STALL_CHECK_MS = 2000;

const JOB_KEYS = ['wait', 'active', 'delayed', 'prioritized', 'paused'];
const OTHER_KEYS = ['id', 'meta', 'events', 'marker', 'stalled', 'stalled-check'];
const TIDY = `if redis.call('EXISTS', unpack(KEYS, 1, ${JOB_KEYS.length})) > 0 then return 0 end
return redis.call('DEL', unpack(KEYS))`;

/** Removes what BullMQ would keep of the queue for ever, if no job is in it. */
export async function tidy(redis: Redis, queue: Pick<QueueBase, 'toKey'>): Promise<void> {
  const keys = [...JOB_KEYS, ...OTHER_KEYS].map((name) => queue.toKey(name));
  await redis.eval(TIDY, keys.length, ...keys);
}

/** Whether a worker is on the queue, and for how long a no must last before it can be believed. */
export async function findWorker(redis: Redis, queue: Queue): Promise<{ isThere: boolean; doubtMs: number }> {
  // BullMQ lists the workers of every database, and makes one up where the server has no list of its clients.
  const workers = await queue.getWorkers().catch((error: Error) => {
    if (error.name !== 'ReplyError') throw error;
  });
  if (workers?.every(({ db }) => db !== undefined))
    return { isThere: workers.some(({ db }) => Number(db) === (redis.options.db ?? 0)), doubtMs: 0 };
  // Hosted servers often withhold that list. This key lasts from one of a worker's checks to the next.
  return { isThere: (await redis.exists(queue.toKey('stalled-check'))) > 0, doubtMs: 1.5 * STALL_CHECK_MS };
}
