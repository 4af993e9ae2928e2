// The sums of a cumulative viewshed: what each observer adds, and how finished rows leave for the sink.
import { SightlineError } from '../../core/errors.js';
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { shareOut } from '../../core/parallel/threads.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { GridSink } from '../../raster/sink.js';
import type { ObserverSet } from '../observers/observer-set.js';
import type { CachedTerrain } from '../row-cache/cached-terrain.js';
import { kernelFor, type RowCache } from '../row-cache/row-cache.js';
import type { Rows } from '../sweep/band-task.js';
import { reserve } from '../sweep/workspace.js';

/** Weights are added as whole numbers of a unit, so that no sum depends on the order in which threads reach it. */
export interface Weights {
  weighted: boolean;
  unit: number;
  amountOf(index: number): number;
}

export interface SumTotals {
  /** The cells that are not nodata. */
  targetCells: number;
  /** Those whose sum is not 0. */
  visibleCells: number;
  greatest: number;
}

const MAX_FLOAT32 = 3.4e38;
const FINISH_ROWS = 16;

export function scaleWeights(observerSet: ObserverSet, warn: WarningHandler | undefined): Weights {
  let [weighted, total, least] = [false, 0, Infinity];
  for (let index = 0; index < observerSet.length; index++) {
    const { weight } = observerSet.entry(index);
    weighted ||= weight !== undefined;
    total += Math.abs(weight ?? 1);
    if (weight !== 0) least = Math.min(least, Math.abs(weight ?? 1));
  }
  if (total > MAX_FLOAT32) {
    throw new SightlineError('LIMIT_EXCEEDED', 'The weights add up to more than Float32 holds. Scale them down.');
  }
  // Choose the finest unit at which the greatest possible sum still fits in 64 bits.
  const unit = weighted ? 2 ** Math.max(Math.ceil(Math.log2(total)) - 61, -1000) : 1;
  if (weighted && least < unit * 2 ** 20) {
    warn?.(
      `Weights are rounded to multiples of ${unit.toPrecision(2)}, which coarsens the smallest, ${least}.`,
      'APPROXIMATE',
    );
  }
  return { weighted, unit, amountOf: (index) => Math.round((observerSet.entry(index).weight ?? 1) / unit) };
}

/** Rows of the result, and the buffer that takes them. */
interface Slab {
  at: number;
  rows: Rows;
}

interface FinishJob {
  cache: RowCache;
  /** One after another, and each `slabRows` high but for the grid's last. */
  slabs: Slab[];
  slabRows: number;
  unit: number;
}

function finishRows({ cache, slabs, slabRows, unit }: FinishJob): Item<SumTotals> {
  const { width, height } = cache.grid;
  return (index: number): SumTotals => {
    const kernel = kernelFor(cache);
    const nodataRows = new Uint8Array(cache.scratch.workspace.memory.buffer, cache.nodataRows, height);
    const { at, rows } = slabs[Math.floor((index * FINISH_ROWS) / slabRows)];
    const first = slabs[0].rows[0] + index * FINISH_ROWS;
    let targetCells = 0;
    for (let row = first; row < Math.min(first + FINISH_ROWS, rows[1]); row++) {
      targetCells += kernel.finishSums(row, width, at + 4 * width * (row - rows[0]), unit, nodataRows[row] !== 0);
    }
    return { targetCells, greatest: kernel.greatestSum(), visibleCells: kernel.takeSeenCells() };
  };
}

const finishTask = defineTask('grid/cumulative/sums', 'finish', finishRows);

/** Finishes slabs of cached rows. They wait in buffers, so that the sink can take them while the threads sweep on. */
export class SumWriter {
  readonly totals: SumTotals = { targetCells: 0, visibleCells: 0, greatest: 0 };
  private readonly waiting: Slab[] = [];
  private free: number[] = [];
  private cache!: RowCache;

  constructor(
    private readonly weights: Weights,
    private readonly sink: GridSink,
  ) {}

  /** Takes whole slabs, as many at once as there are buffers, since the threads must meet for each lot. */
  readonly finishRows = async ({ cache, plan, threading }: CachedTerrain, [first, end]: Rows): Promise<void> => {
    const { slabRows } = plan;
    const { totals } = this;
    const slabBytes = 4 * cache.grid.width * slabRows;
    if (!this.cache) this.free = Array.from({ length: plan.slabs }, () => reserve(cache.scratch.workspace, slabBytes));
    this.cache = cache;
    for (let row = first; row < end; ) {
      if (this.free.length === 0) await this.flush();
      const slabs: Slab[] = [];
      for (; row < end && this.free.length > 0; row += slabRows)
        slabs.push({ at: this.free.pop() as number, rows: [row, Math.min(row + slabRows, end)] });
      const count = Math.ceil((Math.min(row, end) - slabs[0].rows[0]) / FINISH_ROWS);
      for (const part of await shareOut(
        finishTask,
        { cache, slabs, slabRows, unit: this.weights.unit },
        count,
        threading,
      )) {
        totals.targetCells += part.targetCells;
        totals.visibleCells += part.visibleCells;
        totals.greatest = Math.max(totals.greatest, part.greatest);
      }
      this.waiting.push(...slabs);
    }
  };

  /** Writes the finished slabs to the sink. */
  readonly flush = async (): Promise<void> => {
    const Samples = this.weights.weighted ? Float32Array : Uint32Array;
    for (const { at, rows } of this.waiting.splice(0)) {
      const { scratch, grid } = this.cache;
      const height = rows[1] - rows[0];
      const data = new Samples(scratch.workspace.memory.buffer, at, height * grid.width);
      await this.sink.write({ row: rows[0], height, data });
      this.free.push(at);
    }
  };
}
