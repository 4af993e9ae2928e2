// How many rows of a terrain to cache at once, and on how many threads, within the memory allowed.
import { option, SightlineError } from '../../core/errors.js';
import { MB } from '../../core/units.js';
import type { Grid, GridSource } from '../../raster/grid.js';
import { wholeWindow } from '../../raster/transform.js';
import { needOutside, tooLittleMemory } from '../sweep/budget.js';
import { type HeightInput, heightStoreBytes, prepareHeightInput } from '../sweep/height-store.js';
import { KERNEL_SCRATCH_BYTES, PEAK_BLOCK } from '../sweep/kernel.js';
import { MAX_WORKSPACE_BYTES } from '../sweep/workspace.js';
import type { Size } from './row-cache.js';

/** The cells that a source without blocks is asked for at a time. */
const READ_CELLS = 2 ** 19;
/** Each move down the terrain makes the threads wait for each other, so it should bring in this many cells for each. */
const STEP_CELLS = 2 ** 22;
const MAX_STEP_CELLS = 2 ** 24;
/** The sectors that one thread has open. */
const HORIZON_BYTES = 2 * MB;

export interface CacheDemand {
  inputs: HeightInput[];
  /** Holds any one observer's window. */
  largest: Size;
  threads: number;
  /** The bytes of a cell's sum, where views are summed. */
  sumBytes?: 4 | 8;
  /** Caches the whole terrain if that fits. */
  whole?: boolean;
  /** Memory that the job takes besides, and that each thread does. */
  otherBytes: number;
  threadBytes?: number;
}

export interface CachePlan extends CacheDemand {
  /** The most rows cached. */
  rows: number;
  /** The cached rows start at a multiple of this, and results leave in strips this high. */
  slabRows: number;
  /** How many finished slabs of sums may wait for the sink. */
  slabs: number;
  workspaceBytes: number;
  /** What is left of the memory allowed. */
  spareBytes: number;
}

/** The ceiling on memory, and how much of it was taken before the job. */
export interface Allowance {
  ceiling: number;
  used: number;
}

/** Lets tests force on a small grid what only a large one would need. */
export type PlanOverrides = Partial<Pick<CachePlan, 'threads' | 'rows' | 'slabRows'>>;

type Shape = Pick<CachePlan, 'threads' | 'rows' | 'slabRows' | 'slabs'>;

export function prepareInputs(
  terrain: Grid | GridSource,
  ground: Grid | GridSource | undefined,
): Promise<HeightInput[]> {
  return Promise.all(
    (ground ? [terrain, ground] : [terrain]).map((grid) => prepareHeightInput(grid, wholeWindow(grid))),
  );
}

export const rowsPerRead = (width: number): number => Math.ceil(READ_CELLS / width);
/** A mask has a spare cell in each row, and room on both sides for its packing. */
export const maskBytes = ({ width, height }: Size): number => (width + 1) * height + 192;
/** The rows that hold any window which starts in the first slab. */
export const leastRows = (largest: Size, slabRows: number): number => largest.height + slabRows + PEAK_BLOCK;

function workspaceNeed({ inputs, largest, sumBytes }: CacheDemand, { threads, rows, slabRows, slabs }: Shape): number {
  const window = wholeWindow(inputs[0].terrain);
  const stores = inputs.reduce((sum, input) => sum + heightStoreBytes(input, window, rows), 0);
  const sums = sumBytes ? (rows * sumBytes + 4 * slabs * slabRows) * (window.width + 16) : 0;
  const stage = Math.max(...inputs.map((input) => input.scratchBytes));
  return (
    stores +
    sums +
    threads * (KERNEL_SCRATCH_BYTES + stage + maskBytes(largest) + 4 * window.height + HORIZON_BYTES) +
    5 * window.height +
    MB
  );
}

/** The ways to cache a terrain, fastest first. */
function* shapesFor({ inputs, largest, threads: most, whole }: CacheDemand): Generator<Shape> {
  const { width, height } = inputs[0].terrain;
  if (whole) yield { threads: most, rows: height, slabRows: 256, slabs: 1 };
  for (let threads = most; threads >= 1; threads >>= 1) {
    const roomy = Math.max(largest.height / 4, Math.min(threads * STEP_CELLS, MAX_STEP_CELLS) / width, 512);
    for (let step = Math.ceil(roomy); step >= 8; step >>= 1) {
      const slabRows = Math.max(16, Math.min(256, 2 ** Math.floor(Math.log2(step / 2))));
      yield {
        threads,
        rows: Math.min(leastRows(largest, slabRows) + step, height),
        slabRows,
        slabs: Math.min(Math.ceil(step / slabRows), 4),
      };
    }
  }
}

export function leastWorkspace(demand: CacheDemand): number {
  return Math.min(...Array.from(shapesFor(demand), (shape) => workspaceNeed(demand, shape)));
}

/** Gives the fastest plan that fits, or else the least memory that would do, which is Infinity if none would. */
export function fitRowCache(demand: CacheDemand, { ceiling, used }: Allowance): CachePlan | number {
  const window = wholeWindow(demand.inputs[0].terrain);
  const bandRows = Math.min(rowsPerRead(window.width), window.height);
  let least = Infinity;
  for (const shape of shapesFor(demand)) {
    const { threads } = shape;
    const outside =
      used + needOutside({ ...demand, window }, { threads, bandRows }) + threads * (demand.threadBytes ?? 0);
    const inside = workspaceNeed(demand, shape);
    if (inside > MAX_WORKSPACE_BYTES) continue;
    const spareBytes = ceiling - outside - inside;
    if (spareBytes >= 0) return { ...demand, ...shape, workspaceBytes: inside + spareBytes, spareBytes };
    least = Math.min(least, outside + inside);
  }
  return least;
}

/** As `fitRowCache`, but it refuses a job that does not fit. */
export function planRowCache(demand: CacheDemand, allowed: Allowance): CachePlan {
  const plan = fitRowCache(demand, allowed);
  if (typeof plan !== 'number') return plan;
  if (plan < Infinity) throw tooLittleMemory(allowed.ceiling, plan);
  const cause = 'The rows of terrain that one observer looks over take more than 4GB.';
  throw new SightlineError('LIMIT_EXCEEDED', `${cause} Give a smaller ${option('radius')}, or crop the terrain.`);
}
