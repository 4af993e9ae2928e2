import { startWorker } from '../../cluster/index.js';
import { WORKER_OPTIONS } from '../../options.js';
import { inFlagTerms } from '../flags.js';
import { defineCommand, REPORT_OPTIONS } from '../runner.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export const command = defineCommand({
  description: 'Do chunks of the jobs that are given --queue, until stopped. It needs the packages bullmq and ioredis.',
  options: { ...WORKER_OPTIONS, quiet: REPORT_OPTIONS.quiet },
  examples: ['sightline worker --queue redis://10.0.0.5:6379 --data /srv/terrain'],
  async run({ flags, options }) {
    const say = (line: string): void => void (flags.quiet || process.stderr.write(`${line}\n`));
    const worker = await startWorker({
      ...options(WORKER_OPTIONS),
      onShare: ({ job, share, seconds }) =>
        say(`Job ${job.slice(0, 8)}: chunk ${share + 1} done in ${seconds.toFixed(2)} s`),
      // A worker runs for days, so unlike other commands it repeats a warning each time that it applies.
      onWarning: (message) => say(`warning: ${inFlagTerms(message)}`),
    });
    // A second signal finds no handler, and ends the process at once.
    const stopped = new Promise<void>((resolve) => {
      const stop = (): void => {
        for (const signal of SIGNALS) process.off(signal, stop);
        resolve();
      };
      for (const signal of SIGNALS) process.on(signal, stop);
    });
    say(`Ready on ${worker.queue}, with terrain from ${flags.data}`);
    await stopped;
    say('Stopping after the current chunk');
    await worker.close();
    return undefined;
  },
});
