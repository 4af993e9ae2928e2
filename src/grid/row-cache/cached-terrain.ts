// A ring of whole rows that moves down a terrain. Observers are taken from the top down, so each row is decoded once,
// and memory depends on the radius and not on the terrain's height or the number of observers.
//
//     finished    ..........
//     cached      ##########  <- starts at a multiple of `slabRows`
//                 ###[ o ]##  <- the window of the next observer
//                 ##########
//     not read    ..........
import { option, withFileName } from '../../core/errors.js';
import { shareOut, startWorkers } from '../../core/parallel/threads.js';
import { type WarningHandler, warningOnce } from '../../core/warnings.js';
import { wholeWindow } from '../../raster/transform.js';
import type { Rows } from '../sweep/band-task.js';
import { checkHeightRange, createHeightStore, createRing } from '../sweep/height-store.js';
import { PEAK_BLOCK } from '../sweep/kernel.js';
import { type Load, startLoad } from '../sweep/load.js';
import { createScratch, getStage } from '../sweep/scene.js';
import { getKernel, reserve, type Workspace, withWorkspace } from '../sweep/workspace.js';
import type { ElevationSampler } from '../viewpoint.js';
import { countPhases, loadTask } from './load-task.js';
import { type CachePlan, leastRows, maskBytes, rowsPerRead } from './plan.js';
import { groundRow, kernelFor, type RowCache } from './row-cache.js';

interface CacheOptions {
  signal?: AbortSignal;
  onWarning?: WarningHandler;
}

export const floorTo = (value: number, step: number): number => value - (value % step);

function createRowCache(workspace: Workspace, grid: RowCache['grid'], plan: CachePlan): RowCache {
  const { inputs, threads, rows, largest, sumBytes } = plan;
  const scratch = createScratch(workspace, threads, inputs);
  const stores = inputs.map((input) => createHeightStore(workspace, input, wholeWindow(grid), rows));
  const buffers = Array.from({ length: threads }, () => {
    const runs = reserve(workspace, maskBytes(largest));
    return { runs, mask: runs + 64, table: reserve(workspace, 4 * grid.height) };
  });
  const sums = sumBytes && {
    table: createRing(workspace, grid.height, rows, 16 * Math.ceil(((grid.width + 1) * sumBytes) / 16)),
    weighted: sumBytes === 8,
  };
  const nodataRows = reserve(workspace, grid.height);
  new Uint8Array(workspace.memory.buffer, nodataRows, grid.height).fill(0);
  return { grid, scratch, stores, nodataRows, buffers, largest, sums };
}

export class CachedTerrain {
  /** The rows that are cached. */
  rows: Rows = [0, 0];
  /** Reads the ground of cached rows. */
  readonly sampler: ElevationSampler;
  private readonly warn: WarningHandler;
  private hasWarned = false;
  /** Another machine's `completeRows`. Such rows are not decoded, so it serves only to sum views that are made there. */
  knownComplete?: Uint8Array;

  constructor(
    readonly cache: RowCache,
    readonly plan: CachePlan,
    readonly options: CacheOptions,
  ) {
    const elevationAt: ElevationSampler['elevationAt'] = (column, row) =>
      this.knownComplete?.[row] ? 0 : groundRow(cache, row)[column];
    this.sampler = { grid: cache.grid, crs: cache.grid.crs, elevationAt };
    this.warn = warningOnce((message, code) => {
      this.hasWarned = true;
      options.onWarning?.(message, code);
    });
  }

  /** For `shareOut`. */
  get threading(): { threads: number; signal?: AbortSignal } {
    return { threads: this.plan.threads, signal: this.options.signal };
  }

  /** A byte for each row of the terrain: 1 if it is cached, and has neither nodata nor a height that was warned of. */
  completeRows(): Uint8Array {
    const { scratch, nodataRows, grid } = this.cache;
    const [first, end] = this.hasWarned ? [0, 0] : this.rows;
    const mayHaveNodata = new Uint8Array(scratch.workspace.memory.buffer, nodataRows, grid.height);
    return mayHaveNodata.map((flag, row) => Number(!flag && row >= first && row < end));
  }

  /** Makes sure that rows are cached: a slab at most, and one window's height. Rows of earlier slabs may be dropped. */
  async require([top, bottom]: Rows): Promise<void> {
    const [first, end] = this.rows;
    if (top >= first && bottom <= end) return;
    const start = this.plan.rows >= this.cache.grid.height ? 0 : floorTo(top, this.plan.slabRows);
    const fresh: Rows = [start >= first && start < end ? end : start, this.endFrom(start)];
    // Should the load fail, nothing counts as cached.
    this.rows = [0, 0];
    await this.load(fresh);
    this.rows = [start, fresh[1]];
  }

  /** As far down as there is room, but at the edge of a block where that spares decoding it twice. */
  private endFrom(start: number): number {
    const { rows, inputs, largest, slabRows } = this.plan;
    const fullest = start + rows;
    if (fullest >= this.cache.grid.height) return this.cache.grid.height;
    const edge = inputs[0].reader?.rowsAround(fullest)[0] ?? fullest;
    return floorTo(edge >= start + leastRows(largest, slabRows) ? edge : fullest, PEAK_BLOCK);
  }

  private async load(rows: Rows): Promise<void> {
    const { cache } = this;
    const { width } = cache.grid;
    if (this.knownComplete?.subarray(...rows).every(Boolean)) {
      kernelFor(cache).clearSums(...rows, width);
      return;
    }
    // Read the rows' bytes here, then decode and scan them on every thread.
    const loads: Load[] = [];
    for (const [i, input] of this.plan.inputs.entries()) {
      const step = input.reader ? Infinity : rowsPerRead(width);
      for (let row = rows[0]; row < rows[1]; row += step) {
        const part = { store: cache.stores[i], rows: { column: 0, row, width, height: Math.min(step, rows[1] - row) } };
        const load = await startLoad(getStage(cache.scratch, 0), input, part, () => true);
        if (load) loads.push(load);
      }
    }
    const job = { cache, loads, rows };
    await shareOut(loadTask, job, countPhases(job), this.threading);
    const check = (i: number): void =>
      checkHeightRange(getKernel(cache.scratch.workspace), cache.stores[i], rows, this.warn);
    check(0);
    if (cache.stores.length > 1) await withFileName(option('ground'), () => check(1));
  }
}

export async function withCachedTerrain<T>(
  grid: RowCache['grid'],
  plan: CachePlan,
  options: CacheOptions,
  work: (cached: CachedTerrain) => Promise<T>,
): Promise<T> {
  await startWorkers(plan.threads);
  return withWorkspace(plan.workspaceBytes, (workspace) =>
    work(new CachedTerrain(createRowCache(workspace, grid, plan), plan, options)),
  );
}
