import type { Command } from 'commander';
import { memoryFlag } from '../grid-flags.js';
import { addExamples, addFlags, type CommonFlags, flag, jsonFlag, threadsFlag } from '../legacy-flags.js';
import { columnFlag } from '../lists.js';
import { formatRows, Reporter } from '../reporter.js';
import { standardOutput } from '../terminal.js';
import { type TerrainFlags, terrainFlags } from '../terrain.js';

async function info(paths: string[], flags: TerrainFlags & CommonFlags): Promise<void> {
  const reporter = new Reporter(flags);
  const { rows, facts } = await (await import('../info/any.js')).describe(paths, flags, reporter);
  if (flags.json) reporter.summary(rows, facts);
  else standardOutput.write(formatRows(rows));
}

export function register(program: Command): void {
  const command = program
    .command('info')
    .summary('say what Sightline understands of an input')
    .description('Say what Sightline understands of any input: its kind, size, CRS, units, nodata and bounds.')
    .argument('<file...>', 'a file or URL; several tiles, or a folder of them, count as one terrain')
    .action(info);
  addFlags(command, 'Input', [...terrainFlags(), columnFlag(), memoryFlag(), threadsFlag()]);
  addFlags(command, 'Output', [flag('-q, --quiet', 'print no warnings or progress'), jsonFlag()]);
  addExamples(command, ['sightline info dem.tif', 'sightline info srtm-tiles/ --json']);
}
