import { runJobs } from './jobs.js';

globalThis.replies = 0;
globalThis.failures = [];
// Counts the jobs that the library's workers answer, since a job whose workers never start is finished without them.
globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    this.addEventListener('message', ({ data }) => {
      if (data.failure) globalThis.failures.push(data.failure.message);
      else if (data.results.length > 0) globalThis.replies++;
    });
    this.addEventListener('error', ({ message }) => globalThis.failures.push(message ?? 'A worker did not load.'));
  }
};
globalThis.runJobs = runJobs;
