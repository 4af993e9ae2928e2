// Saves grids, for the library's users.
import { DraftFile } from '#draft-file';
import { checkKnown, invalidOption } from '../core/options/checks.js';
import { runAsync, type StepOptions } from '../core/steps.js';
import { type WarningHandler, warnAloud } from '../core/warnings.js';
import { checkGrid, type Grid } from '../raster/grid.js';
import { type GridSink, writeToSink } from '../raster/sink.js';
import { MemoryWriter } from './byte-writer.js';
import { extensionOf } from './bytes/byte-source.js';
import { writeOutline } from './encode.js';
import { GEOTIFF_WORKING_BYTES, GeoTiffSink } from './geotiff/write.js';

export interface WriteOptions {
  /** Replace the file if it exists. */
  overwrite?: boolean;
  /** Told if the name's extension is not that of what is written. Default: the console. */
  onWarning?: WarningHandler;
}

const TIFF_EXTENSION = /^(\.(tiff?|geotiff?|gtiff?|btf|tf8|cog))?$/;

function checkPath(path: string): string {
  if (typeof path !== 'string') throw invalidOption('The output', 'a path, as text', path);
  return path;
}

/** A sink that writes a result to a GeoTIFF as it is made. The file takes its name only once it is whole. */
export function createGeoTiffSink(path: string, options: WriteOptions = {}): GridSink {
  checkKnown(options, ['overwrite', 'onWarning']);
  if (!TIFF_EXTENSION.test(extensionOf(checkPath(path)))) {
    const remedy = 'End it in .tif; or, for writeGrid, in .png or .geojson.';
    warnAloud(options.onWarning)(`${path} is written as a GeoTIFF, despite its name. ${remedy}`);
  }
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

/**
 * Saves a grid by its name's extension: `.png` as a picture with a pixel for each cell, `.geojson` or `.json` as the
 * outline of its visible cells, and any other as a tiled, compressed GeoTIFF.
 */
export async function writeGrid(path: string, grid: Grid, options: WriteOptions & StepOptions = {}): Promise<void> {
  checkKnown(options, ['overwrite', 'signal', 'onProgress', 'onWarning']);
  const { overwrite = false, signal, onProgress, onWarning } = options;
  const extension = extensionOf(checkPath(path));
  if (!['.png', '.geojson', '.json'].includes(extension)) {
    return writeToSink(grid, createGeoTiffSink(path, { overwrite, onWarning }), { signal, onProgress });
  }
  checkGrid(grid);
  const file = new DraftFile(path, overwrite);
  try {
    if (extension !== '.png') await writeOutline(grid, file, options);
    else file.write(await runAsync((await import('./raster/write-png.js')).encodePng(grid), options));
    file.commit();
  } finally {
    file.discard();
  }
}

/** The bytes of a GeoTIFF, for where there are no files. */
export async function encodeGeoTiff(grid: Grid): Promise<Uint8Array<ArrayBuffer>> {
  const writer = new MemoryWriter();
  await writeToSink(grid, new GeoTiffSink(writer));
  return writer.bytes();
}
