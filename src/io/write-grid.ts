// Saves grids as GeoTIFF, for the library's users.
import { DraftFile } from '#draft-file';
import { checkKnown, invalidOption } from '../core/options.js';
import type { Grid } from '../grid/grid.js';
import { type GridSink, pourGrid } from '../grid/sink.js';
import { MemoryWriter } from './byte-writer.js';
import { GEOTIFF_WORKING_BYTES, GeoTiffSink } from './geotiff/write.js';

export interface WriteOptions {
  /** Replace the file if it exists. */
  overwrite?: boolean;
}

/** A sink that writes a result to a GeoTIFF as it is made. The file takes its name only once it is whole. */
export function createGeoTiffSink(path: string, options: WriteOptions = {}): GridSink {
  checkKnown(options, ['overwrite']);
  if (typeof path !== 'string') throw invalidOption('The output', 'a path, as text', path);
  let file: DraftFile | undefined;
  let sink: GeoTiffSink;
  return {
    workingBytes: GEOTIFF_WORKING_BYTES,
    open(header): Promise<void> {
      file = new DraftFile(path, options.overwrite ?? false);
      sink = new GeoTiffSink(file);
      return sink.open(header);
    },
    write: (band) => sink.write(band),
    close(): void {
      sink.close();
      file?.commit();
    },
    abort: () => file?.discard(),
  };
}

/** Saves a grid as a tiled, compressed GeoTIFF. */
export async function writeGrid(path: string, grid: Grid, options: WriteOptions = {}): Promise<void> {
  await pourGrid(grid, createGeoTiffSink(path, options));
}

/** The bytes of the same file, for where there are no files. */
export async function encodeGeoTiff(grid: Grid): Promise<Uint8Array<ArrayBuffer>> {
  const writer = new MemoryWriter();
  await pourGrid(grid, new GeoTiffSink(writer));
  return writer.bytes();
}
