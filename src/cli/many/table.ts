// A table whose rows have a place on the map: CSV, or GeoJSON points or lines.
import { yieldToEventLoop } from '../../core/run.js';
import type { GeoJsonWriter } from '../../io/geojson/write.js';
import { type CsvCell, CsvWriter } from '../../io/text/csv-writer.js';
import type { GridRun } from '../grid-run.js';
import type { Output } from '../outputs.js';
import { standardOutput } from '../terminal.js';

export const TABLE_FORMATS = { '.csv': 'csv', '.geojson': 'geojson', '.json': 'geojson' } as const;

export interface PlacedRow {
  cells: readonly CsvCell[];
  /** x, y of a point, or of both ends of a line. */
  place: readonly number[];
}

const ROWS_PER_BREATH = 256;

/** Rounded for a table: a thousandth of a metre, unless `decimals` says otherwise. */
export const rounded = (value: number | null | undefined, decimals = 3): number | null =>
  typeof value === 'number' && Number.isFinite(value) ? Number(value.toFixed(decimals)) + 0 : null;

/** With no outputs at all the table goes to standard output, unless --json has that. Every row is always taken. */
export async function writeTable(
  { crs, flags, reporter }: GridRun,
  outputs: readonly Output<string>[],
  header: readonly string[],
  rows: Iterable<PlacedRow> | AsyncIterable<PlacedRow>,
): Promise<void> {
  const toTerminal = outputs.length === 0 && !flags.json;
  const tables = toTerminal ? [new CsvWriter(standardOutput, header)] : [];
  const layers: GeoJsonWriter[] = [];
  for (const { format, file: writer } of outputs) {
    if (format === 'csv') tables.push(new CsvWriter(writer, header));
    if (format !== 'geojson') continue;
    const { createGeoJsonWriter } = await import('../../io/geojson/write.js');
    layers.push(await createGeoJsonWriter({ writer, crs, tolerance: 0.1, onWarning: reporter.warn }));
  }
  let count = 0;
  for await (const { cells, place } of rows) {
    for (const table of tables) table.row(cells);
    for (const layer of layers) {
      const properties = Object.fromEntries(header.map((name, i) => [name, cells[i] ?? null]));
      if (place.length === 2) layer.point(place, properties);
      else layer.line(place, properties);
    }
    if (++count % ROWS_PER_BREATH > 0) continue;
    await yieldToEventLoop(undefined);
  }
  for (const out of [...tables, ...layers]) out.close();
}
