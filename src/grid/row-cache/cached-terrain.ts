// A ring of whole rows that moves down a terrain. Observers are taken from the top down, so each row is decoded once,
// and memory depends on the radius and not on the terrain's height or the number of observers.
import { withFileName } from '../../core/errors.js';
import { shareOut, startWorkers } from '../../core/parallel/threads.js';
import { yieldToEventLoop } from '../../core/run.js';
import { type WarningHandler, warningOnce } from '../../core/warnings.js';
import { wholeWindow } from '../../raster/transform.js';
import type { ObserverSet } from '../observers/observer-set.js';
import { SeaCheck } from '../sea-check.js';
import type { Rows } from '../sweep/band-task.js';
import { checkHeightRange, createHeightStore, createRing } from '../sweep/height-store.js';
import { PEAK_BLOCK } from '../sweep/kernel.js';
import { type Load, startLoad } from '../sweep/load.js';
import { createScratch, stageOf } from '../sweep/scene.js';
import { kernelOf, reserve, type Workspace, withWorkspace } from '../sweep/workspace.js';
import type { ElevationSampler, Viewpoint } from '../viewpoint.js';
import { holdTask, phasesOf } from './load-task.js';
import { type HoldPlan, leastRows, maskBytesOf, readRowsOf } from './plan.js';
import { footingOn, kernelFor, type RowCache } from './row-cache.js';

export interface HoldOptions {
  signal?: AbortSignal;
  onWarning?: WarningHandler;
}

/** An observer standing on held ground. */
export interface PlacedObserver {
  /** Its place in the caller's list, and in the roster's order. */
  index: number;
  turn: number;
  sight: Viewpoint;
}

export interface Visitor {
  /** Takes some observers whose windows are held. */
  visit(stands: PlacedObserver[]): Promise<void>;
  /** Takes every row of the terrain, from the top down in whole slabs, once no observer is left that may see it. */
  leave?(rows: Rows): Promise<void>;
}

/** The sights that exist at once, for each thread. So few die young, and the heap stays small. */
const BATCH = 128;

const floorTo = (value: number, step: number): number => value - (value % step);

function createHold(workspace: Workspace, grid: RowCache['grid'], plan: HoldPlan): RowCache {
  const { inputs, threads, rows, largest, sumBytes } = plan;
  const scratch = createScratch(workspace, threads, inputs);
  const stores = inputs.map((input) => createHeightStore(workspace, input, wholeWindow(grid), rows));
  const desks = Array.from({ length: threads }, () => {
    const runs = reserve(workspace, maskBytesOf(largest));
    return { runs, mask: runs + 64, table: reserve(workspace, 4 * grid.height) };
  });
  const sums = sumBytes && {
    table: createRing(workspace, grid.height, rows, 16 * Math.ceil(((grid.width + 1) * sumBytes) / 16)),
    weighted: sumBytes === 8,
  };
  const voidRows = reserve(workspace, grid.height);
  new Uint8Array(workspace.memory.buffer, voidRows, grid.height).fill(0);
  return { grid, scratch, stores, voidRows, desks, largest, sums };
}

export class CachedTerrain {
  private rows: Rows = [0, 0];
  private readonly warn: WarningHandler;
  private hasWarned = false;
  /** Another machine's `solidRows`. Such rows are not decoded, so it serves only to sum views that are made there. */
  knownSolid?: Uint8Array;

  constructor(
    readonly hold: RowCache,
    readonly plan: HoldPlan,
    private readonly options: HoldOptions,
  ) {
    this.warn = warningOnce((message) => {
      this.hasWarned = true;
      options.onWarning?.(message);
    });
  }

  /** For `shareOut`. */
  get sharing(): { threads: number; signal?: AbortSignal } {
    return { threads: this.plan.threads, signal: this.options.signal };
  }

  /** A byte for each row of the terrain: 1 if it is held, and has neither a void nor a height that draws a warning. */
  solidRows(): Uint8Array {
    const { scratch, voidRows, grid } = this.hold;
    const [first, end] = this.hasWarned ? [0, 0] : this.rows;
    const mayBeVoid = new Uint8Array(scratch.workspace.memory.buffer, voidRows, grid.height);
    return mayBeVoid.map((flag, row) => Number(!flag && row >= first && row < end));
  }

  /** Makes sure that rows are held: a slab at most, and one window's height. Rows of earlier slabs may be dropped. */
  async reach([top, bottom]: Rows): Promise<void> {
    const [first, end] = this.rows;
    if (top >= first && bottom <= end) return;
    const start = this.plan.rows >= this.hold.grid.height ? 0 : floorTo(top, this.plan.slabRows);
    const fresh: Rows = [start >= first && start < end ? end : start, this.endFrom(start)];
    // Should the load fail, nothing counts as held.
    this.rows = [0, 0];
    await this.load(fresh);
    this.rows = [start, fresh[1]];
  }

  /** Takes a roster's observers in order, and stands each on the ground. It ends by settling the roster. */
  async passOver(observerSet: ObserverSet, { visit, leave }: Visitor): Promise<void> {
    const { order, tops, ends } = observerSet;
    const { slabRows } = this.plan;
    const batch = BATCH * this.plan.threads;
    const { scratch, stores, grid } = this.hold;
    const sea = new SeaCheck(grid.crs, order.length);
    let left = 0;
    const leaveUpTo = async (end: number): Promise<void> => {
      while (leave && !observerSet.isDoomed && left < end) {
        await this.reach([left, Math.min(left + slabRows, end)]);
        const rows: Rows = [left, end <= this.rows[1] ? end : floorTo(this.rows[1], slabRows)];
        await leave(rows);
        left = rows[1];
      }
    };
    for (let turn = 0; turn < order.length; ) {
      await leaveUpTo(floorTo(tops[order[turn]], slabRows));
      await this.reach([tops[order[turn]], ends[order[turn]]]);
      const first = turn;
      while (turn < order.length && ends[order[turn]] <= this.rows[1]) turn++;
      // An observer on a void is better found before hours of work than after.
      const looksAhead = !observerSet.skipsInvalid && (turn - first > batch || observerSet.isDoomed);
      for (let next = first; next < turn && looksAhead; next += batch) await this.stand(observerSet, next, turn);
      for (let next = first; next < turn && !observerSet.isDoomed; next += batch) {
        const stands = await this.stand(observerSet, next, turn);
        for (const { sight, turn } of stands) sea.add({ scratch, stores, sight }, this.rows, turn, this.knownSolid);
        if (stands.length > 0 && !observerSet.isDoomed) await visit(stands);
      }
    }
    observerSet.settle();
    sea.warn(this.options.onWarning);
    await leaveUpTo(this.hold.grid.height);
  }

  /** The valid observers of one batch, from the turn `first` and before `end`. */
  private async stand(observerSet: ObserverSet, first: number, end: number): Promise<PlacedObserver[]> {
    const held = footingOn(this.hold);
    const elevationAt: ElevationSampler['elevationAt'] = (column, row) =>
      this.knownSolid?.[row] ? 0 : held.elevationAt(column, row);
    const sampler = { ...held, elevationAt };
    const stands: PlacedObserver[] = [];
    for (let turn = first; turn < Math.min(first + BATCH * this.plan.threads, end); turn++) {
      const index = observerSet.order[turn];
      const sight = await observerSet.sightOf(index, sampler);
      if (sight) stands.push({ index, turn, sight });
    }
    await yieldToEventLoop(this.options.signal);
    return stands;
  }

  /** As far down as there is room, but at the edge of a block where that spares decoding it twice. */
  private endFrom(start: number): number {
    const { rows, inputs, largest, slabRows } = this.plan;
    const fullest = start + rows;
    if (fullest >= this.hold.grid.height) return this.hold.grid.height;
    const edge = inputs[0].reader?.rowsAround(fullest)[0] ?? fullest;
    return floorTo(edge >= start + leastRows(largest, slabRows) ? edge : fullest, PEAK_BLOCK);
  }

  private async load(rows: Rows): Promise<void> {
    const { hold } = this;
    const { width } = hold.grid;
    if (this.knownSolid?.subarray(...rows).every(Boolean)) {
      kernelFor(hold).clearSums(...rows, width);
      return;
    }
    const loads: Load[] = [];
    for (const [i, input] of this.plan.inputs.entries()) {
      const step = input.reader ? Infinity : readRowsOf(width);
      for (let row = rows[0]; row < rows[1]; row += step) {
        const part = { store: hold.stores[i], rows: { column: 0, row, width, height: Math.min(step, rows[1] - row) } };
        const load = await startLoad(stageOf(hold.scratch, 0), input, part, () => true);
        if (load) loads.push(load);
      }
    }
    const job = { hold, loads, rows };
    await shareOut(holdTask, job, phasesOf(job), this.sharing);
    const check = (i: number): void =>
      checkHeightRange(kernelOf(hold.scratch.workspace), hold.stores[i], rows, this.warn);
    check(0);
    if (hold.stores.length > 1) await withFileName('--ground', () => check(1));
  }
}

export async function withCachedTerrain<T>(
  grid: RowCache['grid'],
  plan: HoldPlan,
  options: HoldOptions,
  work: (held: CachedTerrain) => Promise<T>,
): Promise<T> {
  await startWorkers(plan.threads);
  return withWorkspace(plan.workspaceBytes, (workspace) =>
    work(new CachedTerrain(createHold(workspace, grid, plan), plan, options)),
  );
}
