import type { Job, Reply } from './job.js';
import { type HostWorker, WORKER_NAME, type WorkerEvents } from './thread-host.js';

export function coreCount(): number {
  return navigator.hardwareConcurrency || 1;
}

/** Browsers do not say; a tab can count on about this much. */
export function machineMemory(): number {
  return 4 * 2 ** 30;
}

export function residentMemory(): number {
  return 0;
}

export async function importModule(module: string): Promise<void> {
  throw new Error(`${module} is not part of the browser's worker.`);
}

/** Why no worker can be started from here, if none can. */
export function findObstacle(): string | undefined {
  if (Reflect.get(globalThis, 'name') === WORKER_NAME) return 'a worker may not start another.';
  return typeof Worker === 'function' ? undefined : 'this runtime has no workers. Set threads to 1.';
}

export function startWorker({ onReply, onLost }: WorkerEvents): HostWorker {
  // Bundlers find the worker's file by this exact form, and need its options spelled out. The file is made by
  // scripts/build-worker.js.
  const worker = new Worker(new URL('../../browser-worker.bundle.js', import.meta.url), {
    type: 'module',
    name: 'sightline-worker',
  });
  worker.onmessage = ({ data }: MessageEvent<Reply>): void => onReply(data);
  worker.onerror = ({ message }): void => onLost(new Error(`A worker failed: ${message ?? 'its file did not load'}.`));
  return {
    post: (job: Job): void => worker.postMessage(job),
    hold: (): void => {},
    stop: (): void => worker.terminate(),
  };
}
