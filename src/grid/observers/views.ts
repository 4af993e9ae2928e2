// The one stream of (observer, view) behind cumulative viewsheds and siting.
//
//     made by                                          reduced by
//     this machine's threads (below)       \           count or weight (cumulative/sums.ts)
//     scratch files (cumulative/spooled.ts) >- views -> cover (siting/site.ts)
//     a cluster (cluster/submit.ts)        /           packing for Redis (cluster/session.ts)
//
// Observers are taken from the top of the terrain down, while the row cache moves down under them.
import { SightlineError } from '../../core/errors.js';
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { shareOut } from '../../core/parallel/threads.js';
import { yieldToEventLoop } from '../../core/run.js';
import type { GridWindow } from '../../raster/grid.js';
import { type CachedTerrain, floorTo } from '../row-cache/cached-terrain.js';
import { type Allowance, type CacheDemand, type CachePlan, maskBytes } from '../row-cache/plan.js';
import { type CellCounts, kernelFor, type ResolvedHeader, type RowCache, sweepView } from '../row-cache/row-cache.js';
import { SeaCheck } from '../sea-check.js';
import type { Rows } from '../sweep/band-task.js';
import type { Viewpoint } from '../viewpoint.js';
import type { ObserverSet } from './observer-set.js';
import type { TerrainOptions } from './options.js';

/** What one observer sees. */
export interface View extends CellCounts {
  /** The visible cells, as runs.ts packs them. It may be empty where the stream adds them to the sums itself. */
  runs: Uint8Array;
}

export interface PlacedObserver {
  /** Its place in the caller's list, and in the set's `order`. */
  index: number;
  turn: number;
  viewpoint: Viewpoint;
}

export interface ViewReducer {
  add(observer: PlacedObserver, view: View): void;
  /** If given, the stream adds this to the row cache's sum of each cell that an observer sees. */
  amountOf?(index: number): number;
  /** Takes every row, from the top down in whole slabs, once no observer is left that may see it. */
  finishRows?(terrain: CachedTerrain, rows: Rows): Promise<void>;
  /** Called while other threads or machines are busy, and at the end. */
  flush?(): Promise<void>;
}

/** What a stream is planned from. */
export interface StreamJob {
  grid: ResolvedHeader;
  observerSet: ObserverSet;
  demand: CacheDemand;
  allowed: Allowance;
  options: TerrainOptions;
}

/** A stream of views that is planned but not started, so that a sink can be told of its threads and strips. */
export interface ViewStream extends Pick<CachePlan, 'threads' | 'slabRows'> {
  reduce(reducer: Required<ViewReducer>): Promise<void>;
}

/** Views that are being made on other machines. */
export interface RemoteViews {
  /** They are asked for in the set's order. */
  viewAt(turn: number): Promise<View>;
  /** The `completeRows` of a machine that has the terrain cached, if it tells them. It is asked before any view. */
  completeRows(): Promise<Uint8Array | undefined>;
}

export const NO_RUNS = new Uint8Array(0);
/** The observers that each thread is given at once. Small batches keep the JavaScript heap small. */
const BATCH = 128;
/** The size of a batch whose runs are all kept until it ends. */
const RUNS_BATCH = 64;

interface ViewJob {
  cache: RowCache;
  viewpoints: Viewpoint[];
  /** What each adds to the cache's sums. Without these, each gives its runs instead. */
  amounts?: number[];
}

/** Each thread sweeps whole observers, so none waits for another. */
function sweepViews({ cache, viewpoints, amounts }: ViewJob, thread: number): Item<View> {
  const { runs: at, mask } = cache.buffers[thread];
  return (index: number): View => {
    const { column, row, width, height } = viewpoints[index].window;
    const counts = sweepView(cache, viewpoints[index], thread);
    const kernel = kernelFor(cache);
    const bytes = kernel.packRuns(mask, (width + 1) * height, at);
    if (!amounts) return { ...counts, runs: new Uint8Array(cache.scratch.workspace.memory.buffer, at, bytes).slice() };
    kernel.addRuns(at, bytes, column, row, width, height, amounts[index]);
    return { ...counts, runs: NO_RUNS };
  };
}

const viewTask = defineTask('grid/observers/views', 'views', sweepViews);

/** Adds runs that another machine made to the cache's sums. */
function addRemoteRuns(cache: RowCache, runs: Uint8Array, window: GridWindow, amount: number): void {
  const { column, row, width, height } = window;
  const { runs: at } = cache.buffers[0];
  if (runs.length <= maskBytes(window)) {
    new Uint8Array(cache.scratch.workspace.memory.buffer, at, runs.length).set(runs);
    if (kernelFor(cache).addRuns(at, runs.length, column, row, width, height, amount)) return;
  }
  throw new SightlineError('INVALID_INPUT', "A worker's result does not fit its observer. Run the job again.");
}

interface StreamOptions {
  remote?: RemoteViews;
  onProgress?: (done: number) => void;
  /** False on a cluster's worker, which leaves invalid observers for the submitter to find and name. */
  reportsInvalid?: boolean;
}

/** Gives the view of each valid observer to `reducer`, then refuses or warns of the invalid ones. */
export async function reduceViews(
  terrain: CachedTerrain,
  observerSet: ObserverSet,
  reducer: ViewReducer,
  { remote, onProgress, reportsInvalid = true }: StreamOptions,
): Promise<void> {
  const { order, tops, ends } = observerSet;
  const { cache, plan, options } = terrain;
  const { amountOf, finishRows, flush } = reducer;
  const batchSize = amountOf ? BATCH * plan.threads : RUNS_BATCH;
  const sea = new SeaCheck(cache.grid, order.length);
  const report = (turn: number): void => onProgress?.(turn / (order.length + 1));

  const sweepHere = async (batch: PlacedObserver[]): Promise<void> => {
    const amounts = amountOf && batch.map(({ index }) => amountOf(index));
    const views = await shareOut(
      viewTask,
      { cache, viewpoints: batch.map(({ viewpoint }) => viewpoint), amounts },
      batch.length,
      {
        ...terrain.threading,
        onProgress: (done) => report(batch[0].turn + done * batch.length),
        meanwhile: flush,
      },
    );
    for (const [i, view] of views.entries()) reducer.add(batch[i], view);
  };
  const collect = async (batch: PlacedObserver[], views: RemoteViews): Promise<void> => {
    await flush?.();
    for (const observer of batch) {
      const view = await views.viewAt(observer.turn);
      if (amountOf) addRemoteRuns(cache, view.runs, observer.viewpoint.window, amountOf(observer.index));
      reducer.add(observer, view);
      report(observer.turn + 1);
    }
  };
  let finished = 0;
  const finishUpTo = async (end: number): Promise<void> => {
    while (finishRows && !observerSet.isDoomed && finished < end) {
      await terrain.require([finished, Math.min(finished + plan.slabRows, end)]);
      const rows: Rows = [finished, end <= terrain.rows[1] ? end : floorTo(terrain.rows[1], plan.slabRows)];
      await finishRows(terrain, rows);
      finished = rows[1];
    }
  };

  // With remote views, heights only show nodata and buried eyes, so rows that are known to be complete are not decoded.
  // A terrain that is cached whole is decoded all the same, to find an observer on nodata without waiting for a worker.
  if (plan.rows < cache.grid.height && !observerSet.hasElevations) terrain.knownComplete = await remote?.completeRows();
  for (let first = 0, end = 0; first < order.length; first = end) {
    // Finish the rows above the next observer, and move the cache down to its window.
    await finishUpTo(floorTo(tops[order[first]], plan.slabRows));
    await terrain.require([tops[order[first]], ends[order[first]]]);
    while (end < order.length && ends[order[end]] <= terrain.rows[1]) end++;
    // Look for observers on nodata first, as they are better found before hours of work than after.
    const looksAhead = !observerSet.options.skipInvalid && (end - first > batchSize || observerSet.isDoomed);
    for (const index of looksAhead ? order.subarray(first, end) : []) {
      await observerSet.checkGround(index, terrain.sampler);
      await yieldToEventLoop(options.signal);
    }
    // Stand the observers whose windows are cached on the ground, and take their views, a batch at a time.
    for (let turn = first; turn < end && !observerSet.isDoomed; ) {
      const batch: PlacedObserver[] = [];
      for (const stop = Math.min(turn + batchSize, end); turn < stop; turn++) {
        const viewpoint = await observerSet.resolve(order[turn], terrain.sampler);
        if (!viewpoint) continue;
        batch.push({ index: order[turn], turn, viewpoint });
        sea.add({ scratch: cache.scratch, stores: cache.stores, viewpoint }, terrain.rows, turn, terrain.knownComplete);
      }
      await yieldToEventLoop(options.signal);
      if (batch.length > 0 && !observerSet.isDoomed) await (remote ? collect(batch, remote) : sweepHere(batch));
    }
  }
  if (reportsInvalid) observerSet.reportInvalid();
  sea.warn(options.onWarning);
  await finishUpTo(cache.grid.height);
  await flush?.();
}
