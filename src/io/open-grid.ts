// Grids from files.

import { onNode } from '#file-host';
import { SightlineError, withFileName } from '../core/errors.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { type WarningHandler, warnAloud } from '../core/warnings.js';
import type { Crs } from '../crs/crs.js';
import { type BlockReader, sourceNodata } from '../raster/blocks.js';
import { warnOfUndeclaredNodata } from '../raster/common-nodata.js';
import type { Grid, GridFiles, GridHeader, GridSource } from '../raster/grid.js';
import { formatHeader, type SourceDescription, type WindowReader } from '../raster/source.js';
import { warnIfDegrees, wholeWindow } from '../raster/transform.js';
import { type FileInput, Inputs } from './bytes/inputs.js';
import { noGridIn, openRasters, TILE_NAMES } from './grids/open-raster.js';
import { OPEN_GRID_OPTIONS } from './options.js';
import { createBlockReader, type RasterReader } from './raster/block-reader.js';
import type { Raster } from './raster/raster.js';
import { assumeZUnit } from './units.js';

export interface OpenGridOptions extends Options<typeof OPEN_GRID_OPTIONS> {}

/** @internal A source, with what `sightline info` tells of it. */
export interface OpenedGrid {
  source: GridSource & { crs?: Crs; files: GridFiles };
  reader: RasterReader;
  raster: Raster;
}

async function openTiles(
  input: FileInput | readonly FileInput[],
  inputs: Inputs,
  options: OpenGridOptions,
): Promise<{ rasters: Raster[]; files: GridFiles }> {
  const { band, onWarning: warn = (): void => {} } = options;
  const crsGiven = options.crs !== undefined;
  const crs =
    options.crs === undefined ? undefined : await (await import('../crs/resolve.js')).resolveChosenCrs(options.crs);
  const sidecars = new Set<string>();
  const sources = await inputs.open(input, TILE_NAMES);
  const { rasters, skipped } = await openRasters(sources, {
    inputs,
    band,
    crsGiven,
    encoding: options.encoding,
    sidecars,
    onProgress: options.onProgress,
    warn,
  });
  if (rasters.length === 0) throw noGridIn(String(input) || 'The list of inputs');
  for (const raster of rasters) {
    if (crsGiven) raster.crs = crs;
    if (raster.xyUnit && (crs || !crsGiven)) (await import('./text/stated-crs.js')).applyXyUnit(raster, warn);
    raster.zUnit = options.zUnit ?? crs?.zUnit ?? raster.zUnit;
  }
  return { rasters, files: { rasters: rasters.map(({ name }) => name), sidecars: [...sidecars], skipped } };
}

function createHeader(raster: Raster, reader: RasterReader, warn?: WarningHandler): GridHeader & { crs?: Crs } {
  const { width, height, transform = [0, 1, 0, 0, 0, 1], crs } = raster;
  const zUnit = raster.zUnit ?? (crs && !crs.geographic ? assumeZUnit(crs.unit, warn) : undefined);
  if (!raster.transform)
    warn?.(`${raster.name} has no position on the map, so x and y are its column and row.`, 'DOUBTFUL_CRS');
  return { width, height, transform, crs, nodata: sourceNodata(reader), zUnit };
}

/** Bytes in memory cannot be described. */
function describeFiles(input: unknown, options: OpenGridOptions, header: GridHeader): SourceDescription | undefined {
  const paths = [input].flat().map((item) => (item instanceof URL ? item.href : item));
  if (!paths.every((path) => typeof path === 'string')) return undefined;
  const { band, nodata, crs, zUnit, encoding } = options;
  return { kind: 'files', paths, band, nodata: nodata?.toString(), crs, zUnit, encoding, header: formatHeader(header) };
}

/** @internal */
export async function openGridInDetail(
  input: FileInput | readonly FileInput[],
  options: OpenGridOptions,
): Promise<OpenedGrid> {
  checkOptions(options, OPEN_GRID_OPTIONS);
  const { nodata, threads, signal, onProgress, onWarning } = options;
  const inputs = await Inputs.create(options);
  try {
    const { rasters, files } = await openTiles(input, inputs, options);
    const isMosaic = rasters.length > 1;
    const raster = isMosaic
      ? (await import('./grids/mosaic.js')).joinTiles(rasters, nodata, warnAloud(onWarning))
      : rasters[0];
    const reader = createBlockReader(raster, isMosaic ? undefined : nodata);
    const header = createHeader(raster, reader, onWarning);
    if (!header.crs && options.crs === undefined) warnIfDegrees(header, onWarning);
    const read: WindowReader = async (window) => {
      const { readWindow } = await import('./raster/read-window.js');
      const run = { threads, signal, onProgress, memory: inputs.memory };
      return withFileName(raster.name, () => readWindow(reader, header, window, run));
    };
    // A browser's workers cannot read the files.
    if (onNode) read.blocks = reader as unknown as BlockReader;
    read.description = describeFiles(input, options, header);
    const source = {
      ...header,
      files,
      read,
      close(): Promise<void> {
        // The descriptors in its blocks may come to stand for other files.
        reader.blocks = (): never => {
          throw new SightlineError('READ_FAILED', 'The grid has been closed. Open it again.');
        };
        return inputs.close();
      },
    };
    return { source, reader, raster };
  } catch (error) {
    await inputs.close();
    throw error;
  }
}

/**
 * Opens a GeoTIFF, an Esri ASCII grid, gridded x y z text or an SRTM tile, to be read by windows on demand. Several
 * aligned tiles, or a folder of them, make one grid. Close it when you are done.
 * @example
 * const source = await openGrid(await encodeGeoTiff(createGrid({ data: [1, 2, 3, 4], width: 2, height: 2 })));
 * await source.read({ column: 0, row: 1, width: 2, height: 1 }); // 3, 4
 * await source.close();
 */
export async function openGrid(
  input: FileInput | readonly FileInput[],
  options: OpenGridOptions = {},
): Promise<GridSource & { crs?: Crs }> {
  return (await openGridInDetail(input, options)).source;
}

/**
 * Reads the whole of what `openGrid` opens into memory.
 * @example
 * const { data } = await readGrid(await encodeGeoTiff(createGrid({ data: [1, 2, 3, 4], width: 2, height: 2 })));
 */
export async function readGrid(
  input: FileInput | readonly FileInput[],
  options: OpenGridOptions = {},
): Promise<Grid & { crs?: Crs }> {
  checkOptions(options, OPEN_GRID_OPTIONS);
  // A text grid reports progress as it is opened, and that is nine tenths of the work.
  let [start, span, done] = [0, 0.9, 0];
  const onProgress = (fraction: number): void => {
    done = start + span * fraction;
    options.onProgress?.(done);
  };
  const { read, close, files: _files, ...header } = await openGrid(input, { ...options, onProgress });
  try {
    [start, span] = [done, 1 - done];
    const data = await read(wholeWindow(header));
    warnOfUndeclaredNodata(data, header, options.onWarning);
    return { data, ...header };
  } finally {
    await close();
  }
}
