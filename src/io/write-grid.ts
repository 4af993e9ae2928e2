// Writes grids and results: to a sink as they are made, or whole, to a file or to bytes.
import { DraftFile } from '#draft-file';
import { invalidOption } from '../core/options/checks.js';
import { SIGNAL_OPTIONS } from '../core/options/common.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { runAsync, type StepOptions } from '../core/steps.js';
import { warnAloud } from '../core/warnings.js';
import { checkGrid, type Grid } from '../raster/grid.js';
import { type GridSink, writeToSink } from '../raster/sink.js';
import { type ByteWriter, MemoryWriter } from './byte-writer.js';
import { extensionOf } from './bytes/byte-source.js';
import { GeoTiffSink } from './geotiff/write.js';
import { ENCODE_OUTLINE_OPTIONS, OUTLINE_SINK_OPTIONS, type VisibilityRule, WRITE_OPTIONS } from './options.js';

export interface WriteOptions extends Options<typeof WRITE_OPTIONS> {}
export interface EncodeOutlineOptions extends Options<typeof ENCODE_OUTLINE_OPTIONS> {}
export interface OutlineSinkOptions extends Options<typeof OUTLINE_SINK_OPTIONS> {}

const TIFF_EXTENSION = /^(\.(tiff?|geotiff?|gtiff?|btf|tf8|cog))?$/;

function checkPath(path: string): string {
  if (typeof path !== 'string') throw invalidOption('The output', 'a path, as text', path);
  return path;
}

/**
 * Makes a sink that writes a result as a GeoTIFF, to a path or a writer. A file takes its name only once it is whole.
 * @example
 * const terrain = createGrid({ data: [0, 0, 5, 0], width: 4, height: 1 });
 * await viewshed(terrain, { observer: [0.5, 0.5], sink: createGeoTiffSink('streamed.tif') });
 */
export function createGeoTiffSink(output: string | ByteWriter, options: WriteOptions = {}): GridSink {
  checkOptions(options, WRITE_OPTIONS);
  if (typeof (output as ByteWriter)?.write === 'function') return new GeoTiffSink(output as ByteWriter);
  const path = checkPath(output as string);
  if (!TIFF_EXTENSION.test(extensionOf(path))) {
    const remedy = 'End it in .tif; or, for writeGrid, in .png or .geojson.';
    warnAloud(options.onWarning)(`${path} is written as a GeoTIFF, despite its name. ${remedy}`, 'DOUBTFUL_OPTION');
  }
  let file: DraftFile | undefined;
  const sink = new GeoTiffSink({ write: (content, position) => file?.write(content, position) });
  return {
    workingBytes: sink.workingBytes,
    open(header): Promise<void> {
      file = new DraftFile(path, options.overwrite ?? false);
      return sink.open(header);
    },
    write: (strip) => sink.write(strip),
    close(): void {
      sink.close();
      file?.commit();
    },
    abort: () => file?.discard(),
  };
}

/**
 * Makes a sink that writes a result's visible cells as GeoJSON: a polygon for each region, with its `area` in square
 * metres. A viewshed's cells are measured at its observer, as in its summary, and any others at the result's centre.
 * @example
 * const terrain = createGrid({ data: [0, 0, 5, 0], width: 4, height: 1 });
 * const chunks = [];
 * await viewshed(terrain, { observer: [0.5, 0.5], sink: createOutlineSink({ write: (bytes) => chunks.push(bytes.slice()) }) });
 */
export function createOutlineSink(writer: ByteWriter, options: OutlineSinkOptions = {}): GridSink {
  checkOptions(options, OUTLINE_SINK_OPTIONS);
  let sink: GridSink;
  return {
    workingBytes: options.memory,
    async open(header): Promise<void> {
      sink = (await import('./grids/write-outline.js')).createOutlineSink({ ...options, writer });
      await sink.open?.(header);
    },
    write: (strip) => sink.write(strip),
    close: (summary) => sink.close?.(summary),
  };
}

async function writeOutline(grid: Grid, writer: ByteWriter, options: EncodeOutlineOptions): Promise<void> {
  checkGrid(grid);
  const { summary } = grid as { summary?: VisibilityRule };
  const { isVisible, signal, onProgress, onWarning } = options;
  if (!isVisible && !summary && grid.zUnit) {
    const doubt = 'The grid holds heights and has no summary, so the outline is of its cells above 0.';
    warnAloud(onWarning)(`${doubt} Pass isVisible to choose.`, 'AMBIGUOUS_INPUT');
  }
  const viewshed = summary?.mode ? summary : undefined;
  const sink = createOutlineSink(writer, { isVisible, viewshed, signal, onProgress, onWarning });
  // Without the summary, areas are measured at the grid's centre.
  await writeToSink({ ...grid, data: grid.data, summary: undefined }, sink, { signal });
}

/**
 * Saves a grid by its name's extension: `.png` as a picture with a pixel for each cell, `.geojson` or `.json` as the
 * outline of its visible cells, and any other as a tiled, compressed GeoTIFF.
 * @example
 * await writeGrid('ramp.tif', createGrid({ data: [1, 2, 3, 4], width: 2, height: 2 }));
 */
export async function writeGrid(path: string, grid: Grid, options: WriteOptions & StepOptions = {}): Promise<void> {
  checkOptions(options, { ...WRITE_OPTIONS, ...SIGNAL_OPTIONS });
  const { overwrite = false, signal, onProgress, onWarning } = options;
  const extension = extensionOf(checkPath(path));
  if (!['.png', '.geojson', '.json'].includes(extension)) {
    return writeToSink(grid, createGeoTiffSink(path, { overwrite, onWarning }), { signal, onProgress });
  }
  checkGrid(grid);
  const file = new DraftFile(path, overwrite);
  try {
    if (extension !== '.png') await writeOutline(grid, file, options);
    else file.write(await runAsync((await import('./grids/write-png.js')).encodePng(grid), options));
    file.commit();
  } finally {
    file.discard();
  }
}

/**
 * Gives the bytes of a GeoTIFF, for where there are no files.
 * @example
 * const bytes = await encodeGeoTiff(createGrid({ data: [1, 2, 3, 4], width: 2, height: 2 }));
 */
export async function encodeGeoTiff(grid: Grid): Promise<Uint8Array<ArrayBuffer>> {
  const writer = new MemoryWriter();
  await writeToSink(grid, new GeoTiffSink(writer));
  return writer.bytes();
}

/**
 * Gives the visible cells of a result as GeoJSON: a polygon for each region, with its `area` in square metres.
 * @example
 * const bytes = await encodeOutline(createGrid({ data: [1, 0, 1, 1], width: 2, height: 2 }));
 */
export async function encodeOutline(grid: Grid, options: EncodeOutlineOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options, ENCODE_OUTLINE_OPTIONS);
  const writer = new MemoryWriter();
  await writeOutline(grid, writer, options);
  return writer.bytes();
}
