// Loads rows into a row cache on several threads: decode their blocks, then scan each strip for its peaks and nodata.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import type { Rows } from '../sweep/band-task.js';
import { PEAK_BLOCK } from '../sweep/kernel.js';
import { blockLoader, type Load } from '../sweep/load.js';
import { getStage } from '../sweep/scene.js';
import { kernelFor, type RowCache } from './row-cache.js';

export interface LoadJob {
  cache: RowCache;
  loads: Load[];
  /** Whole strips. */
  rows: Rows;
}

const SCAN_ROWS = 2 * PEAK_BLOCK;

export function countPhases({ loads, rows }: LoadJob): [blocks: number, scans: number] {
  return [loads.reduce((sum, load) => sum + load.blocks.length, 0), Math.ceil((rows[1] - rows[0]) / SCAN_ROWS)];
}

async function loadRows({ cache, loads, rows }: LoadJob, thread: number): Promise<Item<undefined>> {
  const { width } = cache.grid;
  const loaders = await Promise.all(loads.map((load) => blockLoader(getStage(cache.scratch, thread), load)));
  const blocks = loads.flatMap((load, i) => load.blocks.map((block) => (): undefined => loaders[i](block)));
  return (index: number): undefined => {
    if (index < blocks.length) return blocks[index]();
    const kernel = kernelFor(cache);
    const first = rows[0] + (index - blocks.length) * SCAN_ROWS;
    const end = Math.min(first + SCAN_ROWS, rows[1]);
    for (const store of cache.stores) kernel.findCachedPeaks(store.at, first, end, width, cache.nodataRows);
    if (cache.sums) kernel.clearSums(first, end, width);
  };
}

export const loadTask = defineTask('grid/row-cache/load-task', 'load', loadRows);
