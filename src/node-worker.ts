// The entry point of Node's worker threads.
import { parentPort } from 'node:worker_threads';
import { type Job, serve } from './core/parallel/job.js';

let queue = Promise.resolve();
parentPort?.on('message', (job: Job) => {
  queue = queue.then(async () => parentPort?.postMessage(await serve(job)));
});
