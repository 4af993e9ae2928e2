// Grids from files.

import { option, SightlineError } from '../core/errors.js';
import { checkOptions, pickOptions } from '../core/options/declarations.js';
import { type WarningHandler, warnAloud } from '../core/warnings.js';
import type { Crs } from '../crs/crs.js';
import { type BlockReader, sourceNodata } from '../raster/blocks.js';
import { warnOfUndeclaredNodata } from '../raster/common-nodata.js';
import type { Grid, GridFiles, GridHeader, GridSource } from '../raster/grid.js';
import { copyOrigin, type FilesDescription, formatHeader } from '../raster/source.js';
import { warnIfDegrees, wholeWindow } from '../raster/transform.js';
import { type FileInput, Inputs } from './bytes/inputs.js';
import { noGridIn, openRasters, openTileFiles } from './grids/open-raster.js';
import { type AreaCallback, GRID_SOURCE_OPTIONS, type OpenGridOptions, READING_OPTIONS } from './options.js';
import { AreaFinder } from './raster/area.js';
import { createBlockReader, type RasterReader } from './raster/block-reader.js';
import type { Raster } from './raster/raster.js';
import { createWindowReader } from './raster/window-reader.js';
import { assumeZUnit } from './units.js';
import { findWebSource, warnOfUnusedTileOptions } from './web/options.js';

export type { OpenGridOptions };

type Input = FileInput | readonly FileInput[];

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
  area: AreaFinder,
): Promise<{ rasters: Raster[]; files: GridFiles }> {
  const { band, onWarning: warn = (): void => {} } = options;
  const crsGiven = options.crs !== undefined;
  const crs =
    options.crs === undefined ? undefined : await (await import('../crs/resolve.js')).resolveChosenCrs(options.crs);
  const sidecars = new Set<string>();
  const context = {
    inputs,
    band,
    crsGiven,
    options,
    area,
    encoding: options.encoding,
    sidecars,
    onProgress: options.onProgress,
    warn,
  };
  const web = findWebSource(input, options.offline);
  const { rasters, skipped } = web
    ? { rasters: await (await import('./web/open.js')).openWebSource(web, context), skipped: [] }
    : await openRasters(await openTileFiles(input, inputs), context);
  if (rasters.length === 0) throw noGridIn(String(input) || 'The list of inputs');
  warnOfUnusedTileOptions(options, rasters[0].storage.codecs, warn);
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
async function describeFiles(
  input: unknown,
  options: OpenGridOptions,
  area: AreaFinder,
): Promise<FilesDescription | undefined> {
  const paths = [input].flat().map((item) => (item instanceof URL ? item.href : item));
  if (!paths.every((path) => typeof path === 'string')) return undefined;
  const { points: around, radius } = (await area.first?.area) ?? {};
  const where = around && { around, ...(radius !== Infinity && { radius }) };
  return {
    kind: 'files',
    paths,
    ...pickOptions(options, READING_OPTIONS),
    nodata: options.nodata?.toString(),
    ...where,
  };
}

/** Makes one raster of the point clouds among the files. */
type CloudReader = (clouds: Raster[], inputs: Inputs, options: OpenGridOptions, area: AreaFinder) => Promise<Raster>;

const gridClouds: CloudReader = async (...args) => (await import('./lidar/grid.js')).gridClouds(...args);

/** Opens the input as it is, before any step. */
async function openInput(
  input: Input,
  options: OpenGridOptions,
  area: AreaFinder,
  readClouds = gridClouds,
): Promise<OpenedGrid> {
  const { nodata, threads, signal, onProgress, onWarning } = options;
  const inputs = await Inputs.create(options);
  try {
    const { rasters: opened, files } = await openTiles(input, inputs, options, area);
    const isCloud = opened.some(({ cloud }) => cloud);
    const rasters = isCloud ? [await readClouds(opened, inputs, options, area)] : opened;
    if (!isCloud && options.returns === 'ground' && !options.ground) {
      onWarning?.(`${option('returns')} is not used, as ${opened[0].name} is not a point cloud.`, 'DOUBTFUL_OPTION');
    }
    const isMosaic = rasters.length > 1 || rasters[0].frame !== undefined;
    const raster = isMosaic
      ? await (await import('./grids/join-tiles.js')).joinTiles(rasters, inputs, options, area)
      : rasters[0];
    const createSource = (layer: Raster, reader: RasterReader, warn?: WarningHandler): OpenedGrid['source'] => {
      const header = createHeader(layer, reader, warn);
      const run = { name: layer.name, threads, signal, onProgress, memory: inputs.memory };
      const read = createWindowReader(reader as unknown as BlockReader, header, run);
      const close = (): Promise<void> => {
        // The descriptors in its blocks may come to stand for other files.
        reader.blocks = (): never => {
          throw new SightlineError('READ_FAILED', 'The grid has been closed. Open it again.');
        };
        return inputs.close();
      };
      return { ...header, ...copyOrigin({ ...rasters[0], ...layer }), files, read, close };
    };
    const reader = createBlockReader(raster, isMosaic ? undefined : nodata);
    const source = createSource(raster, reader, onWarning);
    if (!source.crs && options.crs === undefined) warnIfDegrees(source, onWarning);
    const description = await describeFiles(input, options, area);
    const gridding = isCloud && { cellSize: options.cellSize };
    source.read.description = description && { ...description, ...gridding, header: formatHeader(source) };
    if (raster.ground) {
      const [ground, whole] = [createSource(raster.ground, createBlockReader(raster.ground)), source.read.description];
      ground.read.description = whole && { kind: 'ground', source: whole, header: formatHeader(ground) };
      source.ground = ground;
    } else if (rasters.some(({ ground }) => ground)) {
      const remedy = `Save them with ${option('band', 2)} as one file, and give that as ${option('ground')}.`;
      warnAloud(onWarning)(
        `The tiles' bands of bare ground are not joined, and so not used. ${remedy}`,
        'UNUSED_INPUT',
      );
    }
    return { source, reader, raster: Object.assign(raster, { project: rasters[0].project }) };
  } catch (error) {
    await inputs.close();
    throw error;
  }
}

/** Opens the input without the steps that it implies, which a description lists apart. */
export async function openUnchanged(input: Input, options: OpenGridOptions): Promise<GridSource> {
  checkOptions(options, GRID_SOURCE_OPTIONS);
  return (await openInput(input, options, new AreaFinder(options))).source;
}

/** Opens the option `ground`, for the area that the surface's own `input` was opened for. */
async function withGround(
  surface: GridSource,
  input: OpenedGrid['source'],
  options: OpenGridOptions,
  area: AreaFinder,
): Promise<GridSource> {
  const around: AreaCallback = ({ crs }) => area.find(input.crs, input.zUnit).then(() => area.find(crs));
  const opened = await openUnchanged(options.ground as Input, { ...options, band: undefined, around });
  try {
    return await (await import('./grids/project.js')).addGround(surface, opened.ground ?? opened, options);
  } catch (error) {
    await opened.close();
    throw error;
  }
}

/** @internal `reader` and `raster` are the input's, before any step. */
export async function openGridInDetail(
  input: Input,
  options: OpenGridOptions,
  readClouds?: CloudReader,
): Promise<OpenedGrid> {
  checkOptions(options, GRID_SOURCE_OPTIONS);
  const area = new AreaFinder(options);
  const opened = await openInput(input, options, area, readClouds);
  let source: GridSource = opened.source;
  try {
    // Each step takes a source, with its `ground`, and gives one that closes it.
    const project = options.project ?? opened.raster.project;
    if (project || (options.cellSize && !opened.raster.gridded))
      source = await (await import('./grids/project.js')).projectGrid(source, { ...options, project }, area);
    if (options.ground) source = await withGround(source, opened.source, options, area);
    if (options.seaLevel !== undefined || options.screens || options.screenHeight !== undefined)
      source = await (await import('./steps/apply.js')).applyHeightSteps(source, options);
    return { ...opened, source: source as OpenedGrid['source'] };
  } catch (error) {
    await source.close();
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
  checkOptions(options, GRID_SOURCE_OPTIONS);
  // A text grid reports progress as it is opened, and that is nine tenths of the work.
  let [start, span, done] = [0, 0.9, 0];
  const onProgress = (fraction: number): void => {
    done = start + span * fraction;
    options.onProgress?.(done);
  };
  const { read, close, files: _files, ground, ...header } = await openGrid(input, { ...options, onProgress });
  try {
    [start, span] = [done, (1 - done) / (ground ? 2 : 1)];
    const data = await read(wholeWindow(header));
    warnOfUndeclaredNodata(data, header, options.onWarning);
    if (!ground) return { data, ...header };
    start = done;
    const { nodata, zUnit, resampled } = ground;
    return {
      data,
      ...header,
      ground: {
        ...header,
        nodata,
        zUnit,
        ...(resampled && { resampled }),
        data: await ground.read(wholeWindow(header)),
      },
    };
  } finally {
    await close();
  }
}
