// Tables as the bytes of the files that the command writes.
import { checkOptions, type Options } from '../core/options/declarations.js';
import { MemoryWriter } from './byte-writer.js';
import type { CsvCell } from './text/csv-writer.js';
import { GEOJSON_OPTIONS, type TableOutput, type TableRow, type WriteTableOptions, writeTable } from './write-table.js';

export interface PolygonFeature extends TableRow {
  polygons: NonNullable<TableRow['polygons']>;
}

export interface EncodeGeoJsonOptions extends Options<typeof GEOJSON_OPTIONS> {}

async function encodeTable(
  format: TableOutput['format'],
  rows: Iterable<TableRow>,
  options: WriteTableOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const writer = new MemoryWriter();
  await writeTable({ writer, format }, rows, options);
  return writer.bytes();
}

/**
 * Points, lines or polygons as a GeoJSON feature collection.
 * @example
 * const bytes = await encodeGeoJson([{ polygons: [[[0, 0, 4, 0, 0, 3]]], properties: { area: 6 } }]);
 */
export async function encodeGeoJson(
  features: Iterable<TableRow>,
  options: EncodeGeoJsonOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options, GEOJSON_OPTIONS);
  return encodeTable('geojson', features, options);
}

/**
 * A table as comma-separated UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe before it.
 * @example
 * new TextDecoder().decode(await encodeCsv(['name', 'height'], [['Summit', 30]])); // 'name,height\nSummit,30\n'
 */
export async function encodeCsv(
  header: readonly string[],
  rows: Iterable<readonly CsvCell[]>,
): Promise<Uint8Array<ArrayBuffer>> {
  return encodeTable(
    'csv',
    Array.from(rows, (cells) => ({ cells })),
    { columns: header },
  );
}
