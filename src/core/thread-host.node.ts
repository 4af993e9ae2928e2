import { availableParallelism, totalmem } from 'node:os';
import { SHARE_ENV, Worker } from 'node:worker_threads';
import type { Job } from './job.js';
import { workerFile } from './thread-files.node.js';
import type { HostWorker, WorkerEvents } from './thread-host.js';

export function coreCount(): number {
  return availableParallelism();
}

/** The machine's memory, or its container's, in bytes. */
export function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** The bytes that the process holds now. */
export function residentMemory(): number {
  return process.memoryUsage.rss();
}

export { importModule } from './thread-files.node.js';

export function startWorker({ onReply, onLost }: WorkerEvents): HostWorker {
  // The caller's flags are not passed on: some, such as --input-type, stop a worker from loading a file. Workers
  // print nothing, so they start without being piped to the process's output.
  const worker = new Worker(workerFile(), { execArgv: [], env: SHARE_ENV, stdout: true, stderr: true });
  worker.on('message', onReply);
  worker.on('error', onLost);
  worker.on('exit', (code) => onLost(new Error(`A worker thread ended with code ${code}.`)));
  worker.unref();
  return {
    post: (job: Job): void => worker.postMessage(job),
    hold: (held: boolean): void => (held ? worker.ref() : worker.unref()),
    stop: (): void => void worker.terminate(),
  };
}
