// Saves a terrain as an analysis would see it, a strip at a time.
import { option, SightlineError } from '../core/errors.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { chooseThreads } from '../core/parallel/threads.js';
import { yieldToEventLoop } from '../core/run.js';
import { MB, METRES_PER_UNIT, parseSize } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { checkTerrain } from '../grid/terrain-checks.js';
import { measureCell, resolveViewpoint } from '../grid/viewpoint.js';
import { checkExtremes } from '../raster/common-nodata.js';
import type { Grid, GridHeader, GridSource, GridWindow } from '../raster/grid.js';
import { convertSamples, readSamples } from '../raster/heights.js';
import { addStatistics, emptyStatistics, sampleTypeOf } from '../raster/samples.js';
import { type SinkHeader, streamTo } from '../raster/sink.js';
import { toMap, wholeWindow, windowTransform } from '../raster/transform.js';
import type { ByteWriter } from './byte-writer.js';
import { WRITE_TERRAIN_OPTIONS } from './options.js';
import { AreaFinder } from './raster/area.js';
import { createGeoTiffSink } from './write-grid.js';

export interface WriteTerrainOptions extends Options<typeof WRITE_TERRAIN_OPTIONS> {}

/** What `writeTerrain` wrote. The heights and the count are those of the first band. */
export interface WrittenTerrain extends GridHeader {
  bands: number;
  /** Metres on the ground, at the middle. */
  cellSize: readonly [number, number];
  nodataCells: number;
  /** Null if every cell is nodata. */
  lowest: number | null;
  highest: number | null;
}

/** What the steps leave as garbage while a strip is read is counted too. */
const STRIP_BYTES_PER_CELL = 32;
const CELLS_PER_THREAD = 1e6;

/** Only the geometry is wanted, so the point may be on nodata. */
const placeOn = (grid: GridHeader, crs: Crs | undefined, point: readonly [number, number], radius?: number) =>
  resolveViewpoint({ grid, crs, elevationAt: async () => 0 }, point, { radius });

/** The cells that a viewshed from each point would read. */
async function findWindow(
  terrain: Grid | GridSource,
  crs: Crs | undefined,
  options: WriteTerrainOptions,
): Promise<GridWindow> {
  const finder = new AreaFinder(options);
  await finder.find(terrain.inputCrs ?? crs);
  const { points, radius } = await finder.find(crs);
  if (points.length === 0 && radius < Infinity)
    throw new SightlineError('INVALID_OPTION', `${option('radius')} needs its centre. Add ${option('around')}.`);
  if (radius === Infinity) return wholeWindow(terrain);
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (const point of points) {
    const { column, row, width, height } = (await placeOn(terrain, crs, point, radius)).window;
    [left, top] = [Math.min(left, column), Math.min(top, row)];
    [right, bottom] = [Math.max(right, column + width), Math.max(bottom, row + height)];
  }
  return { column: left, row: top, width: right - left, height: bottom - top };
}

/**
 * Saves a terrain as a GeoTIFF of Float32 metres, with NaN for nodata. One that has a separate `ground` gets it as band 2,
 * which `openGrid` reads as such. `around` and `radius` crop it.
 * @example
 * const source = await openGrid('examples/jacksboro.tif', { seaLevel: 300 });
 * await writeTerrain('flooded.tif', source, { around: '36.1983N 84.2308W', radius: 2000 });
 * await source.close();
 */
export async function writeTerrain(
  output: string | ByteWriter,
  terrain: Grid | GridSource,
  options: WriteTerrainOptions = {},
): Promise<WrittenTerrain> {
  checkOptions(options, WRITE_TERRAIN_OPTIONS);
  const { memory = 2048 * MB, overwrite, signal, onProgress, onWarning } = options;
  const crs = await checkTerrain(terrain, terrain?.ground);
  const window = await findWindow(terrain, crs, options);
  const { width, height } = window;
  const transform = windowTransform(terrain.transform, window);
  const { metric } = await placeOn(terrain, crs, toMap(transform, (width >> 1) + 0.5, (height >> 1) + 0.5));
  const layers = terrain.ground ? [terrain, terrain.ground] : [terrain];

  // A strip takes an eighth of the memory at most, and a TIFF's tiles are a multiple of 16 rows high.
  const rows = (typeof memory === 'string' ? parseSize('memory', memory) : memory) / 8 / (STRIP_BYTES_PER_CELL * width);
  const bandHeight = 2 ** Math.min(Math.max(Math.floor(Math.log2(rows)), 4), 8);
  const grid = { width, height, transform, crs, nodata: Number.NaN, zUnit: 'm' } as const;
  const header: SinkHeader = {
    ...grid,
    sampleType: 'float32',
    bandHeight,
    bandNames: terrain.ground && ['surface', 'ground'],
    credit: terrain.credit,
    threads: await chooseThreads(options.threads, Math.min((width * height) / CELLS_PER_THREAD, rows / 16)),
    isResult: false,
  };
  const statistics = emptyStatistics();
  const strip = new Float32Array(width * bandHeight);
  await streamTo(createGeoTiffSink(output, { overwrite, onWarning }), header, async (sink) => {
    for (let row = 0; row < height; row += bandHeight) {
      const part = { ...window, row: window.row + row, height: Math.min(bandHeight, height - row) };
      const data = strip.subarray(0, width * part.height);
      for (const [bandIndex, layer] of layers.entries()) {
        await yieldToEventLoop(signal);
        const samples = await readSamples(layer, part);
        convertSamples(samples, data, layer, sampleTypeOf(samples));
        if (bandIndex === 0) addStatistics(statistics, data, [Number.NaN, Number.NaN]);
        await sink.write({ row, height: part.height, data, bandIndex });
      }
      onProgress?.((row + part.height) / height);
    }
  });
  const { nodataCells } = statistics;
  const [lowest, highest] = nodataCells < width * height ? [statistics.lowest, statistics.highest] : [null, null];
  if (lowest !== null)
    checkExtremes(
      [statistics.lowest, statistics.highest],
      { scale: 1, offset: 0, unit: METRES_PER_UNIT[terrain.zUnit ?? 'm'] },
      onWarning,
    );
  return { ...grid, bands: layers.length, cellSize: measureCell(metric), nodataCells, lowest, highest };
}
