import { availableParallelism, totalmem } from 'node:os';
import { SHARE_ENV, Worker, workerData } from 'node:worker_threads';
import type { Job } from './job.js';
import { workerFile } from './thread-files.node.js';
import { type HostWorker, WORKER_NAME, type WorkerEvents } from './thread-host.js';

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

/** Why no worker can be started from here, if none can. */
export function findObstacle(): string | undefined {
  if (workerData === WORKER_NAME) return 'a worker may not start another.';
  if (workerFile()) return undefined;
  return "the workers' files are not in this bundle. Mark the package sightline as external, or set threads to 1.";
}

export function startWorker({ onReply, onLost }: WorkerEvents): HostWorker {
  // The caller's flags are not passed on: some, such as --input-type, stop a worker from loading a file. Workers
  // print nothing, so they start without being piped to the process's output.
  const options = { execArgv: [], env: SHARE_ENV, stdout: true, stderr: true, workerData: WORKER_NAME };
  // Bundlers would look for the file of a plain `new Worker`.
  const worker: Worker = Reflect.construct(Worker, [workerFile(), options]);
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
