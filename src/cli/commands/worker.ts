import type { Command } from 'commander';
import { memoryFlag } from '../grid-flags.js';
import { addExamples, addFlags, flag, threadsFlag } from '../legacy-flags.js';
import type { WorkerFlags } from '../many/run-worker.js';
import { tempDirFlag } from '../terrain.js';

export function register(program: Command): void {
  const command = program
    .command('worker')
    .summary("do shares of other machines' cumulative and total viewsheds")
    .description(
      'Do shares of the jobs that are given --queue, until stopped. It needs the packages bullmq and ioredis.',
    )
    .action(async (flags: WorkerFlags) => (await import('../many/run-worker.js')).runWorker(flags));
  addFlags(command, 'Worker', [
    flag('--queue <url>', 'the Redis server, such as redis://host:6379').makeOptionMandatory(),
    flag(
      '--data <folder>',
      "holds this machine's copy of the terrain; nothing outside it is opened",
    ).makeOptionMandatory(),
    threadsFlag(),
    memoryFlag(),
    tempDirFlag(),
    flag('-q, --quiet', 'print only errors'),
  ]);
  addExamples(command, ['sightline worker --queue redis://10.0.0.5:6379 --data /srv/terrain']);
}
