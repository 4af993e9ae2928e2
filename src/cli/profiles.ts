// What the profile commands share: their flags, their input and their charts.
import { basename } from 'node:path';
import { SightlineError } from '../index.js';
import type { FileInput, LoadedProfile, TableRow, TableRows } from '../io/index.js';
import { READ_PROFILE_OPTIONS } from '../options.js';
import type { DrawProfileOptions } from '../render/index.js';
import { inFlagTerms } from './flags.js';
import { CRS_FLAG } from './grids.js';
import type { Description } from './reporter.js';
import { outputOptions, type REPORT_OPTIONS, type Run } from './runner.js';
import { writeTables } from './tables.js';

export const PROFILE_ARGUMENT = [
  '[file...]',
  'a table of heights or of x,height; a GPX, KML or GeoJSON track; - for standard input; or a grid, with --from and --to',
] as const;

const OUTPUTS = 'a table (.csv, .json) or a chart (.svg, .png); without it, CSV goes to standard output';
const FORMATS = { '.csv': 'csv', '.json': 'json', '.svg': 'svg', '.png': 'png' };
export const PROFILE_FLAGS = { ...READ_PROFILE_OPTIONS, crs: CRS_FLAG, ...outputOptions(OUTPUTS, FORMATS) };

const STANDARD_INPUT = 'standard input';

const isPiped = ({ paths }: Run): boolean =>
  paths.length === 0 || (paths.length === 1 && ['-', '/dev/stdin'].includes(paths[0]));

async function readInput(run: Run): Promise<FileInput | readonly FileInput[]> {
  if (!isPiped(run)) return run.paths;
  if (run.paths.length === 0 && process.stdin.isTTY)
    throw new SightlineError('INVALID_OPTION', 'Name a file, or pipe the heights in.');
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return { name: STANDARD_INPUT, data: Buffer.concat(chunks) };
}

/** Reads the profile, and gives the summary's words on it. */
export async function loadProfile(run: Run): Promise<Description & { profile: LoadedProfile }> {
  const { describeProfile, readProfile } = await import('../io/index.js');
  const profile = await readProfile(await readInput(run), run.options(READ_PROFILE_OPTIONS, 'Reading'));
  const { rows, facts } = describeProfile(profile);
  return {
    profile,
    facts,
    rows: rows.map(([label, value]) => [label, label === 'Curvature' && value ? inFlagTerms(value) : value]),
  };
}

/** Makes a table's rows as they are written. */
export function* makeRows(count: number, cellsAt: (row: number) => (string | number)[]): Generator<TableRow, void> {
  for (let row = 0; row < count; row++) yield { cells: cellsAt(row) };
}

/** Draws each chart among the outputs. The input's name is put after its title. */
export async function writeCharts(run: Run, profile: LoadedProfile, chart: DrawProfileOptions): Promise<void> {
  const title = `${chart.title} ${isPiped(run) ? STANDARD_INPUT : basename(run.paths[0])}`;
  for (const { format, file } of run.outputs()) {
    if (format !== 'svg' && format !== 'png') continue;
    const { drawProfile } = await import('../render/index.js');
    file.write(await drawProfile(profile, { ...chart, format, title }));
  }
}

/** Writes each table among the outputs. Its rows are not made if there is none, as a graph may have billions of edges. */
export async function writeProfileTables(
  run: Run<typeof REPORT_OPTIONS>,
  columns: string[],
  rows: TableRows,
): Promise<void> {
  const outputs = run.outputs();
  if (outputs.length > 0 ? outputs.some(({ format }) => format === 'csv' || format === 'json') : !run.flags.json)
    await writeTables(run, outputs, rows, { columns });
}
