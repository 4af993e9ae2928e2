import type { Command } from 'commander';
import { addCommonFlags, addExamples, addFlags, flag, readCount, sightFlags } from '../legacy-flags.js';
import { addSightFlags, gridCommand, queueFlag } from '../many/flags.js';
import type { TotalFlags } from '../many/run-total.js';

export function register(program: Command): void {
  const command = gridCommand(
    program,
    'total',
    'how many cells each cell of an elevation grid sees',
    'Find the visibility index of every cell: how many cells it sees within --radius, itself included.',
  ).action(async (paths: string[], flags: TotalFlags) => (await import('../many/run-total.js')).runTotal(paths, flags));
  addSightFlags(command, sightFlags());
  command.options.find((option) => option.long === '--radius')?.makeOptionMandatory();
  addFlags(command, 'Result', [
    flag(
      '--directions <n>',
      'estimate from this many directions, such as 64, and report the error (default: exact)',
      readCount,
    ),
  ]);
  addFlags(command, 'Cluster', [queueFlag()]);
  addCommonFlags(command, 'a GeoTIFF (.tif) or a map (.png)');
  addExamples(command, [
    'sightline total dem.tif --radius 1km -o index.tif',
    'sightline total dem.tif --radius 5km --directions 64 -o index.tif -o index.png',
  ]);
}
