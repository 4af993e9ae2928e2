import type { Job, Reply } from './job.js';

/** By this a thread knows that it is one of the workers. */
export const WORKER_NAME = 'sightline-worker';

/** One worker, as `thread-host.node.ts` and `thread-host.browser.ts` provide it. */
export interface HostWorker {
  post(job: Job): void;
  /** Whether the worker keeps the process alive. */
  hold(held: boolean): void;
  stop(): void;
}

export interface WorkerEvents {
  onReply(reply: Reply): void;
  /** The worker could not start, or died. */
  onLost(error: Error): void;
}
