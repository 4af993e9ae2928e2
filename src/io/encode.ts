// Results as the bytes of the files that the command writes.
import { checkKnown, invalidOption } from '../core/options/checks.js';
import { runAsync, type StepOptions, type Steps, stage } from '../core/steps.js';
import type { WarningHandler } from '../core/warnings.js';
import { type CrsInput, crsOf } from '../crs/crs.js';
import { MemoryWriter } from './byte-writer.js';
import type { CsvCell } from './text/csv-writer.js';

export interface PolygonFeature {
  /** Each is an outer ring, then its holes; flat, wound either way, and closed or not. */
  polygons: readonly (readonly ArrayLike<number>[])[];
  /** 3 where each x and y is followed by a height. Default 2. */
  dimensions?: 2 | 3;
  properties?: Readonly<Record<string, unknown>>;
}

export interface EncodeGeoJsonOptions extends StepOptions {
  /** That of the coordinates, which are then written as lon/lat. Without it they are written as they are. */
  crs?: CrsInput;
  onWarning?: WarningHandler;
}

/** Polygons as a GeoJSON feature collection. */
export async function encodeGeoJson(
  features: Iterable<PolygonFeature>,
  options: EncodeGeoJsonOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkKnown(options, ['crs', 'signal', 'onProgress', 'onWarning']);
  const { onWarning } = options;
  const crs = await crsOf(options);
  const writer = new MemoryWriter();
  const out = await (await import('./geojson/write.js')).createGeoJsonWriter({ writer, crs, onWarning });
  function* write(): Steps<void> {
    const count = Array.isArray(features) ? features.length : Infinity;
    let index = 0;
    for (const { polygons, dimensions = 2, properties } of features) {
      if (dimensions !== 2 && dimensions !== 3) throw invalidOption('dimensions', '2 or 3', dimensions);
      if (!Array.isArray(polygons) || !polygons.every((rings) => typeof rings?.[0] === 'object')) {
        throw invalidOption('polygons', 'a list of polygons, each a list of flat rings', typeof polygons);
      }
      yield* stage(index / count, ++index / count, out.polygonsInSteps(polygons, properties, dimensions));
      yield index / count;
    }
  }
  await runAsync(write(), options);
  out.close();
  return writer.bytes();
}

/** A table as comma-separated UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export async function encodeCsv(
  header: readonly string[],
  rows: Iterable<readonly CsvCell[]>,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!Array.isArray(header)) throw invalidOption('The header', 'a list of names', header);
  const writer = new MemoryWriter();
  const out = new (await import('./text/csv-writer.js')).CsvWriter(writer, header);
  for (const row of rows) out.row(row);
  out.close();
  return writer.bytes();
}
