// The one way that a command writes a table.
import type { TableOutput, TableRows, WriteTableOptions } from '../io/index.js';
import type { Output } from './outputs.js';
import type { Run } from './runner.js';
import { standardOutput } from './terminal.js';

export const TABLE_FORMATS = { '.csv': 'csv', '.geojson': 'geojson', '.json': 'geojson' } as const;

const SCALES = Array.from({ length: 16 }, (_, decimals) => Number(`1e${decimals}`));

/** Rounded for a table: to a thousandth, unless `decimals` says otherwise. */
export function rounded(value: number | null | undefined, decimals = 3): number | null {
  if (typeof value !== 'number' || !Number.isFinite(value)) return null;
  const scale = SCALES[decimals];
  const scaled = value * scale;
  const whole = Math.round(scaled);
  // Only a product that lands on a half may have been rounded across it, and needs the far slower toFixed.
  const isClear = Math.abs(scaled) < 2 ** 51 && Math.abs(scaled - whole) < 0.5;
  return (isClear ? whole / scale : Number(value.toFixed(decimals))) + 0;
}

/** Writes each table among the outputs. With no outputs at all, CSV goes to standard output unless --json has that. */
export async function writeTables(
  { flags, reporter }: Pick<Run, 'flags' | 'reporter'>,
  outputs: readonly Output[],
  rows: TableRows,
  options: WriteTableOptions,
): Promise<void> {
  const { writeTable } = await import('../io/index.js');
  const tables = outputs
    .filter(({ format }) => ['csv', 'json', 'geojson'].includes(format))
    .map(({ format, file }) => ({ format, writer: file }) as TableOutput);
  if (outputs.length === 0 && !('json' in flags && flags.json)) tables.push({ format: 'csv', writer: standardOutput });
  await writeTable(tables, rows, { onWarning: reporter.warn, ...options });
}
