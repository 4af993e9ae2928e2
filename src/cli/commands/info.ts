import { info } from '../../io/index.js';
import { INFO_OPTIONS } from '../../options.js';
import { inFlagTerms } from '../flags.js';
import { CRS_FLAG } from '../grids.js';
import { formatRows } from '../reporter.js';
import { defineCommand, REPORT_OPTIONS } from '../runner.js';
import { standardOutput } from '../terminal.js';

export const command = defineCommand({
  description: 'Say what Sightline understands of any input: its kind, size, CRS, units, nodata and bounds.',
  argument: ['<file...>', 'a file or URL; several tiles, or a folder of them, count as one terrain'],
  options: {
    ...INFO_OPTIONS,
    crs: CRS_FLAG,
    ...REPORT_OPTIONS,
    quiet: { ...REPORT_OPTIONS.quiet, help: 'print no warnings or progress' },
  },
  examples: ['sightline info dem.tif', 'sightline info srtm-tiles/ --json'],
  async run(run) {
    const { rows, facts } = await info(run.paths, run.options(INFO_OPTIONS, 'Reading'));
    // A fault's remedy names options, which are flags here.
    const reword = (key: string, value: unknown): unknown =>
      key === 'fault' && value ? inFlagTerms(value as string) : value;
    if (run.flags.json) return { rows, facts: JSON.parse(JSON.stringify(facts, reword)) };
    standardOutput.write(formatRows(rows.map(([label, text]) => [label, inFlagTerms(text)])));
  },
});
