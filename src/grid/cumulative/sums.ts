// The sums of a cumulative viewshed: what each observer adds, and how finished rows leave for the sink.
import { SightlineError } from '../../core/errors.js';
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { shareOut } from '../../core/parallel/threads.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { GridWindow } from '../../raster/grid.js';
import type { GridSink } from '../../raster/sink.js';
import type { ObserverSet } from '../observers/observer-set.js';
import type { CachedTerrain } from '../row-cache/cached-terrain.js';
import { maskBytesOf } from '../row-cache/plan.js';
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
  /** The cells that are not voids. */
  targetCells: number;
  /** Those whose sum is not 0. */
  visibleCells: number;
  greatest: number;
}

const FLOAT32_MOST = 3.4e38;
const FINISH_ROWS = 16;

export function weightsOf(observerSet: ObserverSet, warn: WarningHandler | undefined): Weights {
  let [weighted, total, least] = [false, 0, Infinity];
  for (let index = 0; index < observerSet.length; index++) {
    const { weight } = observerSet.entry(index);
    weighted ||= weight !== undefined;
    total += Math.abs(weight ?? 1);
    if (weight !== 0) least = Math.min(least, Math.abs(weight ?? 1));
  }
  if (total > FLOAT32_MOST) {
    throw new SightlineError('LIMIT_EXCEEDED', 'The weights add up to more than Float32 holds. Scale them down.');
  }
  const unit = weighted ? 2 ** Math.max(Math.ceil(Math.log2(total)) - 61, -1000) : 1;
  if (weighted && least < unit * 2 ** 20) {
    warn?.(`Weights are rounded to multiples of ${unit.toPrecision(2)}, which coarsens the smallest, ${least}.`);
  }
  return { weighted, unit, amountOf: (index) => Math.round((observerSet.entry(index).weight ?? 1) / unit) };
}

/** Adds runs that were made elsewhere. */
export function addRuns(hold: RowCache, runs: Uint8Array, window: GridWindow, amount: number): void {
  const { column, row, width, height } = window;
  const { runs: at } = hold.desks[0];
  if (runs.length <= maskBytesOf(window)) {
    new Uint8Array(hold.scratch.workspace.memory.buffer, at, runs.length).set(runs);
    if (kernelFor(hold).addRuns(at, runs.length, column, row, width, height, amount)) return;
  }
  throw new SightlineError('INVALID_INPUT', "A worker's result does not fit its observer. Run the job again.");
}

/** Rows of the result, and the buffer that takes them. */
interface Slab {
  at: number;
  rows: Rows;
}

interface FinishJob {
  hold: RowCache;
  /** One after another, and each `slabRows` high but for the grid's last. */
  slabs: Slab[];
  slabRows: number;
  unit: number;
}

function finishRows({ hold, slabs, slabRows, unit }: FinishJob): Item<SumTotals> {
  const { width, height } = hold.grid;
  return (index: number): SumTotals => {
    const kernel = kernelFor(hold);
    const voidRows = new Uint8Array(hold.scratch.workspace.memory.buffer, hold.voidRows, height);
    const { at, rows } = slabs[Math.floor((index * FINISH_ROWS) / slabRows)];
    const first = slabs[0].rows[0] + index * FINISH_ROWS;
    let targetCells = 0;
    for (let row = first; row < Math.min(first + FINISH_ROWS, rows[1]); row++) {
      targetCells += kernel.finishSums(row, width, at + 4 * width * (row - rows[0]), unit, voidRows[row] !== 0);
    }
    return { targetCells, greatest: kernel.greatestSum(), visibleCells: kernel.takeSeenCells() };
  };
}

const finishTask = defineTask('grid/cumulative/sums', 'finish', finishRows);

/** Finishes slabs of held rows. They wait in buffers, so that the sink can take them while the workers sweep on. */
export class SumWriter {
  private readonly free: number[];
  private readonly waiting: Slab[] = [];

  constructor(
    private readonly held: CachedTerrain,
    private readonly job: { weights: Weights; totals: SumTotals },
    private readonly sink: GridSink,
  ) {
    const { hold, plan } = held;
    this.free = Array.from({ length: plan.slabs }, () =>
      reserve(hold.scratch.workspace, 4 * hold.grid.width * plan.slabRows),
    );
  }

  /** Takes whole slabs, as many at once as there are buffers, since the threads must meet for each lot. */
  readonly finish = async ([first, end]: Rows): Promise<void> => {
    const { slabRows } = this.held.plan;
    for (let row = first; row < end; ) {
      if (this.free.length === 0) await this.flush();
      const slabs: Slab[] = [];
      for (; row < end && this.free.length > 0; row += slabRows)
        slabs.push({ at: this.free.pop() as number, rows: [row, Math.min(row + slabRows, end)] });
      await this.fill(slabs);
    }
  };

  readonly flush = async (): Promise<void> => {
    const { scratch, grid } = this.held.hold;
    const Samples = this.job.weights.weighted ? Float32Array : Uint32Array;
    for (const { at, rows } of this.waiting.splice(0)) {
      const height = rows[1] - rows[0];
      await this.sink.write({
        row: rows[0],
        height,
        data: new Samples(scratch.workspace.memory.buffer, at, height * grid.width),
      });
      this.free.push(at);
    }
  };

  private async fill(slabs: Slab[]): Promise<void> {
    const { hold, plan, sharing } = this.held;
    const { weights, totals } = this.job;
    const job = { hold, slabs, slabRows: plan.slabRows, unit: weights.unit };
    const count = Math.ceil((slabs[slabs.length - 1].rows[1] - slabs[0].rows[0]) / FINISH_ROWS);
    for (const part of await shareOut(finishTask, job, count, sharing)) {
      totals.targetCells += part.targetCells;
      totals.visibleCells += part.visibleCells;
      totals.greatest = Math.max(totals.greatest, part.greatest);
    }
    this.waiting.push(...slabs);
  }
}
