// Computes rows of a total viewshed. A cluster's workers do so too, and every row comes out the same wherever it is made.
import { checkCount, checkNumber, invalidOption, type Pair } from '../../core/options/checks.js';
import { chooseThreads, sharedBuffer, shareOut } from '../../core/parallel/threads.js';
import { groundFrame } from '../../crs/ground.js';
import { centreOf, resolveMiddle } from '../observers/options.js';
import type { SightOptions } from '../options.js';
import type { CachedTerrain } from '../row-cache/cached-terrain.js';
import type { CacheDemand } from '../row-cache/plan.js';
import type { RowCache } from '../row-cache/row-cache.js';
import type { Rows } from '../sweep/band-task.js';
import type { HeightInput } from '../sweep/height-store.js';
import { computeMetric, type Viewpoint, windowAround } from '../viewpoint.js';
import { CELLS_PER_THREAD } from '../warm-up.js';
import { type Slicing, slicingBytes } from './slices.js';
import { countTiles, type TotalJob, totalTask } from './total-task.js';

/** All that decides a total viewshed but the heights. */
export interface TotalPlan extends Pick<TotalJob, 'viewpoint' | 'trueSector' | 'eye' | 'slicing' | 'samples'> {
  grid: RowCache['grid'];
  reach: Pair;
}

export interface TotalRows {
  data: Float32Array;
  /** The exact index of each sample that lies in the rows; NaN for nodata. */
  exact: number[];
}

/** Makes up to `STRIP_ROWS` rows. Their `data` lasts until the next call. */
export type RowMaker = (rows: Rows, onProgress?: (done: number) => void) => Promise<TotalRows>;

/** The most rows made in one go. It is a multiple of a tile's height. */
export const STRIP_ROWS = 32;
const MAX_DIRECTIONS = 4096;
const SAMPLES = 500;
const LATTICE = [0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1];

/** The most columns and rows that the radius takes in, wherever on the grid a cell is smallest. */
async function measureReach(grid: RowCache['grid'], radius: number): Promise<Pair> {
  const most = [0, 0];
  for (const across of LATTICE) {
    for (const down of LATTICE) {
      const frame = await groundFrame(grid.crs, ...centreOf(grid, across * (grid.width - 1), down * (grid.height - 1)));
      // The margin covers the scale between the points looked at.
      const { column, row } = windowAround([0, 0], computeMetric(grid, frame), radius * (grid.crs ? 1.03 : 1));
      [most[0], most[1]] = [Math.max(most[0], -column), Math.max(most[1], -row)];
    }
  }
  return [Math.min(most[0], grid.width - 1), Math.min(most[1], grid.height - 1)];
}

/** One cell from each equal stretch of the grid, scattered by the golden ratio. */
function pickSamples(cells: number): number[] {
  const count = Math.min(SAMPLES, cells);
  return Array.from({ length: count }, (_, i) => {
    const [first, end] = [i, i + 1].map((stretch) => Math.floor((stretch * cells) / count));
    return first + Math.floor(((i * i * 0.6180339887498949) % 1) * (end - first));
  });
}

export async function planTotal(
  grid: RowCache['grid'],
  options: SightOptions & { directions?: number },
): Promise<TotalPlan> {
  const { directions, observerHeight, observerElevation } = options;
  const viewpoint: Viewpoint = await resolveMiddle(grid, grid.crs, options);
  const reach = await measureReach(grid, checkNumber('radius', options.radius, 0));
  const trueSector =
    options.north === 'true' ? (await resolveMiddle(grid, grid.crs, { ...options, north: 'grid' })).azimuth : undefined;
  const plan = { grid, viewpoint, trueSector, reach, eye: { observerHeight, observerElevation } };
  if (directions === undefined) return { ...plan, samples: [] };
  if (checkCount('directions', directions) > MAX_DIRECTIONS)
    throw invalidOption('directions', `at most ${MAX_DIRECTIONS}`, directions);
  const slicing: Slicing = { directions, reach };
  return { ...plan, slicing, samples: pickSamples(grid.width * grid.height) };
}

/** The work of one cell, in cells swept. */
export function estimateCellCost({ reach, slicing }: TotalPlan): number {
  return slicing ? (slicing.directions * (reach[0] + reach[1])) / 16 + 1 : 4 * reach[0] * reach[1] + 1000;
}

export async function computeDemand(
  plan: TotalPlan,
  inputs: HeightInput[],
  threads: number | undefined,
): Promise<CacheDemand> {
  const { grid, reach, slicing } = plan;
  // To the cache, a strip of observers looks over one window.
  const largest = {
    width: Math.min(2 * reach[0] + 1, grid.width),
    height: Math.min(2 * reach[1] + 2 + STRIP_ROWS, grid.height),
  };
  return {
    inputs,
    largest,
    threads: await chooseThreads(threads, (grid.width * grid.height * estimateCellCost(plan)) / (8 * CELLS_PER_THREAD)),
    otherBytes: 12 * STRIP_ROWS * grid.width,
    threadBytes: slicing ? slicingBytes(slicing, inputs.length) : 0,
  };
}

export const samplesIn = ({ grid, samples }: TotalPlan, [first, end]: Rows): number[] =>
  samples.filter((cell) => cell >= first * grid.width && cell < end * grid.width);

export function createRowMaker(cached: CachedTerrain, plan: TotalPlan): RowMaker {
  const { grid, reach, viewpoint, trueSector, eye, slicing } = plan;
  const strip = new Float32Array(sharedBuffer(4 * STRIP_ROWS * grid.width));
  return async (rows, onProgress) => {
    await cached.require([Math.max(rows[0] - reach[1] - 1, 0), Math.min(rows[1] + reach[1] + 1, grid.height)]);
    const out = strip.subarray(0, (rows[1] - rows[0]) * grid.width);
    const job = { cache: cached.cache, viewpoint, trueSector, eye, slicing, rows, out, samples: samplesIn(plan, rows) };
    const tiles = countTiles(job);
    const results = await shareOut(totalTask, job, tiles + job.samples.length, { ...cached.threading, onProgress });
    return { data: out, exact: results.slice(tiles) as number[] };
  };
}
