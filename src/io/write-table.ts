// The one writer of tables whose rows may have a place on the map.
import { flattenGeoJson, type GeoJson } from '../core/geometry/geojson.js';
import { checkChoice, invalidOption } from '../core/options/checks.js';
import { SIGNAL_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { yieldToEventLoop } from '../core/run.js';
import { runAsync } from '../core/steps.js';
import type { CrsInput } from '../crs/crs.js';
import { crsOf } from '../crs/resolve.js';
import type { ByteWriter } from './byte-writer.js';
import type { GeoJsonWriter } from './geojson/write.js';
import { type CsvCell, CsvWriter, JsonArrayWriter } from './text/csv-writer.js';

/** A row's values, as `cells` or as `properties`, and at most one shape. Only GeoJSON holds the shape. */
export interface TableRow {
  /** In the order of `columns`. */
  cells?: readonly CsvCell[];
  /** By name. GeoJSON gets them all, and the other formats those in `columns`. */
  properties?: Readonly<Record<string, unknown>> | null;
  /** x, y and perhaps z. */
  point?: ArrayLike<number>;
  /** x0, y0, x1, y1, ... */
  line?: ArrayLike<number>;
  /** Each is an outer ring, then its holes; flat, wound either way, and closed or not. */
  polygons?: readonly (readonly ArrayLike<number>[])[];
  /** The same as GeoJSON, so that a Feature is a row. Each of several points or lines becomes a feature of its own. */
  geometry?: GeoJson | null;
  /** 3 where each x and y of a line or a ring is followed by a height. Default 2. */
  dimensions?: 2 | 3;
}

/** An asynchronous source may give its rows in batches, which saves a wait for each row. */
export type TableRows = Iterable<TableRow> | AsyncIterable<TableRow | Iterable<TableRow>>;

export interface TableOutput {
  writer: ByteWriter;
  /** `json` is an array with an object for each row. */
  format: 'csv' | 'json' | 'geojson';
}

export const GEOJSON_OPTIONS = {
  crs: {
    type: types.object<CrsInput>(),
    help: 'the CRS of the coordinates, which are then written as lon/lat; without it they are written as they are',
  },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

const WRITE_TABLE_OPTIONS = {
  columns: { type: types.object<readonly string[]>(), help: 'the headings' },
  tolerance: { type: types.distance(), default: 0.01, help: 'how far an edge may stray from its course in lon/lat' },
  rowCount: { type: types.number('n'), help: 'the number of rows, for `onProgress` where they are not an array' },
  ...GEOJSON_OPTIONS,
} satisfies OptionDeclarations;

export interface WriteTableOptions extends Options<typeof WRITE_TABLE_OPTIONS> {}

const ROWS_PER_PAUSE = 256;

function checkShape({ polygons = [], dimensions = 2 }: TableRow): void {
  if (dimensions !== 2 && dimensions !== 3) throw invalidOption('dimensions', '2 or 3', dimensions);
  if (Array.isArray(polygons) && polygons.every((rings) => typeof rings?.[0] === 'object')) return;
  throw invalidOption('polygons', 'a list of polygons, each a list of flat rings', typeof polygons);
}

/** The shapes of a row, in the flat form. */
function listShapes(row: TableRow): TableRow[] {
  checkShape(row);
  const { geometry, dimensions = 2 } = row;
  if (!geometry) return [row];
  const { points, lines, polygons } = flattenGeoJson('geometry', geometry, dimensions);
  const shapes: TableRow[] = lines.map((line) => ({ line }));
  for (let at = 0; at < points.length; at += dimensions) shapes.push({ point: points.slice(at, at + dimensions) });
  return polygons.length > 0 || shapes.length === 0 ? [...shapes, { polygons }] : shapes;
}

/**
 * Streams rows to one or more outputs, as CSV, JSON or GeoJSON. Every row is taken, even if there is no output. In CSV,
 * text that a spreadsheet would run as a formula gets an apostrophe before it.
 * @example
 * const writer = { write: (text) => console.log(text) };
 * const rows = [{ cells: ['Summit', 30], point: [-84.2308, 36.1983] }];
 * await writeTable({ writer, format: 'geojson' }, rows, { columns: ['name', 'height'], crs: 'EPSG:4326' });
 */
export async function writeTable(
  outputs: TableOutput | readonly TableOutput[],
  rows: TableRows,
  options: WriteTableOptions = {},
): Promise<void> {
  checkOptions(options, WRITE_TABLE_OPTIONS);
  const { columns = [], tolerance, signal, onProgress, onWarning } = options;
  const { rowCount = Array.isArray(rows) ? rows.length : Infinity } = options;
  if (!Array.isArray(columns)) throw invalidOption('The header', 'a list of names', columns);

  // Start each file.
  const tables: (CsvWriter | JsonArrayWriter)[] = [];
  const layers: GeoJsonWriter[] = [];
  for (const { writer, format } of [outputs].flat()) {
    if (checkChoice('format', format, ['csv', 'json', 'geojson']) === 'geojson') {
      const { createGeoJsonWriter } = await import('./geojson/write.js');
      layers.push(await createGeoJsonWriter({ writer, crs: await crsOf(options), tolerance, onWarning }));
    } else if (options.columns) tables.push(new (format === 'csv' ? CsvWriter : JsonArrayWriter)(writer, columns));
    else throw invalidOption('columns', `the headings of the ${format.toUpperCase()} file`, undefined);
  }

  // Write each row to all of them. One polygon may take seconds, so it is written in steps.
  let count = 0;
  const onRowProgress = (done: number): void => onProgress?.(Math.min((count + done) / rowCount, 1));
  for await (const batch of Symbol.iterator in rows ? [rows] : rows) {
    for (const row of Symbol.iterator in batch ? batch : [batch]) {
      const { cells, properties, dimensions } = row;
      for (const table of tables) table.row(cells ?? columns.map((name) => properties?.[name] as CsvCell));
      for (const layer of layers) {
        const values = properties ?? Object.fromEntries(columns.map((name, i) => [name, cells?.[i] ?? null]));
        for (const { point, line, polygons = [] } of listShapes(row)) {
          if (point) layer.point(point, values);
          else if (line) layer.line(line, values, dimensions);
          else
            await runAsync(layer.polygonsInSteps(polygons, values, dimensions), { signal, onProgress: onRowProgress });
        }
      }
      if (++count % ROWS_PER_PAUSE > 0) continue;
      await yieldToEventLoop(signal);
      onRowProgress(0);
    }
  }
  await yieldToEventLoop(signal);
  for (const out of [...tables, ...layers]) out.close();
  onProgress?.(1);
}
