// Rows of a terrain in a workspace, as every thread sees them.
import type { Crs } from '../../crs/crs.js';
import type { GridHeader } from '../../raster/grid.js';
import type { HeightStore } from '../sweep/height-store.js';
import type { SweepKernel } from '../sweep/kernel.js';
import { enterScene, type Scratch } from '../sweep/scene.js';
import { planWedges, sweepWedge } from '../sweep/wedges.js';
import { getKernel } from '../sweep/workspace.js';
import type { Viewpoint } from '../viewpoint.js';

export type ResolvedHeader = GridHeader & { crs?: Crs; credit?: string; seaLevel?: number };
export type Size = Pick<GridHeader, 'width' | 'height'>;

/** Plain data. Its numbers are pointers into the workspace. */
export interface RowCache {
  grid: ResolvedHeader;
  scratch: Scratch;
  /** The surface, then the ground if there is one. */
  stores: HeightStore[];
  /** A byte for each row, set if nodata may lie in it. */
  nodataRows: number;
  /** Each thread's mask, and its table of that mask's rows. Packed runs are put at `runs`, just before the mask. */
  buffers: { runs: number; mask: number; table: number }[];
  largest: Size;
  /** The table of the rows of sums, where views are summed. */
  sums?: { table: number; weighted: boolean };
}

/** How many targets an observer has, and sees. */
export interface CellCounts {
  targets: number;
  visible: number;
}

/** Further than any sight line runs. */
const WHOLE_REACH = 2 ** 30;

/** A cached row in metres, with NaN for nodata. It is not a copy, and is valid until the cache moves. */
export function heightsOf(
  { scratch }: Pick<RowCache, 'scratch'>,
  store: HeightStore,
  row: number,
): Float32Array | Float64Array {
  const { buffer } = scratch.workspace.memory;
  const [table, , shift] = new Uint32Array(buffer, store.at, 3);
  const [at] = new Uint32Array(buffer, table + 4 * row, 1);
  return new (shift === 2 ? Float32Array : Float64Array)(buffer as ArrayBuffer, at, store.window.width);
}

/** The same for the ground that observers and targets stand on. */
export const groundRow = (cache: RowCache, row: number): Float32Array | Float64Array =>
  heightsOf(cache, cache.stores[cache.stores.length - 1], row);

/** This thread's kernel, told where the heights and the sums are. */
export function kernelFor({ scratch, stores, sums }: RowCache): SweepKernel {
  const kernel = getKernel(scratch.workspace);
  kernel.setHeights(stores[0].at, stores[stores.length - 1].at);
  if (sums) kernel.setSums(sums.table, sums.weighted);
  return kernel;
}

/** Sweeps one whole viewshed into this thread's mask. The rows of its window must be cached. */
export function sweepView(cache: RowCache, viewpoint: Viewpoint, thread: number): CellCounts {
  const { scratch, stores, largest } = cache;
  const { mask, table } = cache.buffers[thread];
  if (viewpoint.window.width > largest.width || viewpoint.window.height > largest.height) {
    throw new Error("An observer's window is larger than was planned for.");
  }
  const kernel = enterScene({ scratch, viewpoint, stores, resultRows: table, mode: 0 }, thread);
  const targets = kernel.openMask(mask, cache.nodataRows);
  for (const side of [1, -1] as const)
    for (const wedge of planWedges(viewpoint, side)) sweepWedge(kernel, wedge, WHOLE_REACH);
  return { targets, visible: kernel.takeVisibleCount() };
}
