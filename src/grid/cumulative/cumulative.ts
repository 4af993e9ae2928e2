// How many observers see each cell.

import { checkOptions, type Options } from '../../core/options/declarations.js';
import { chooseThreads } from '../../core/parallel/threads.js';
import { MB } from '../../core/units.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import type { ScratchStorage } from '../../raster/scratch-storage.js';
import { type GridSink, streamTo } from '../../raster/sink.js';
import { ObserverSet, type SnapFacts } from '../observers/observer-set.js';
import { assumptionsOf, checkGrids, type ListAssumptions, progressStage, resolveMiddle } from '../observers/options.js';
import {
  type RemoteViews,
  reduceViews,
  type StreamJob,
  type ViewReducer,
  type ViewStream,
} from '../observers/views.js';
import { withCachedTerrain } from '../row-cache/cached-terrain.js';
import { type CacheDemand, fitRowCache, type PlanOverrides, planRowCache, prepareInputs } from '../row-cache/plan.js';
import type { Snapped } from '../snap.js';
import { memoryAllowed } from '../sweep/budget.js';
import { withOwnGround } from '../terrain-checks.js';
import { measureCellArea } from '../viewpoint.js';
import { CELLS_PER_THREAD } from '../warm-up.js';
import { CUMULATIVE_OPTIONS } from './options.js';
import { type SumTotals, SumWriter, scaleWeights } from './sums.js';

export interface CumulativeOptions extends Options<typeof CUMULATIVE_OPTIONS> {
  /** Takes the result as it is made, and is closed with the summary. The call then gives no `data`. */
  sink?: GridSink<CumulativeSummary>;
}

export interface CumulativeSummary extends ListAssumptions, SumTotals, SnapFacts {
  /** How many were counted, and how many were left out. */
  observers: number;
  skipped: number;
  weighted: boolean;
  threads: number;
}

/** A cumulative viewshed whose cells went to a sink. */
export interface StreamedCumulative extends GridHeader {
  summary: CumulativeSummary;
  /** What each observer sees, in the order given, with areas in square metres. NaN for one that was left out. */
  views: {
    targetCells: Float64Array;
    visibleCells: Float64Array;
    visibleArea: Float64Array;
    /** Only with `snap`: where each stood, in the grid's coordinates, and how many metres it moved. */
    snaps?: Snapped[];
  };
}

export interface Cumulative extends StreamedCumulative, Grid<Uint32Array | Float32Array> {}

/** @internal */
export interface CumulativeRouting {
  /** Has the views made on other machines. */
  remote?(observerSet: ObserverSet): Promise<RemoteViews>;
  overrides?: PlanOverrides & { spool?: boolean };
}

const NODATA_COUNT = 2 ** 32 - 1;
/** Setting up one observer costs about as much as sweeping this many cells. */
const OBSERVER_CELLS = 2 ** 12;
/** A job that looks over the terrain this many times caches it whole, so as to find any observer on nodata at once. */
const LONG_JOB = 64;

/**
 * Counts the observers that see each cell of a grid, or sums their weights. It is the sum of their exact viewsheds.
 * @example
 * const terrain = createGrid({ data: [0, 0, 9, 0, 0], width: 5, height: 1 });
 * const { data } = await cumulativeViewshed(terrain, { observers: [[0.5, 0.5], [4.5, 0.5]] }); // 1, 1, 2, 1, 1
 */
export function cumulativeViewshed(
  terrain: Grid | GridSource,
  options: CumulativeOptions & { sink: GridSink },
): Promise<StreamedCumulative>;
export function cumulativeViewshed(terrain: Grid | GridSource, options: CumulativeOptions): Promise<Cumulative>;
export function cumulativeViewshed(
  terrain: Grid | GridSource,
  options: CumulativeOptions,
): Promise<StreamedCumulative> {
  return computeCumulative(terrain, options, {});
}

/** Views come through the row cache if the rows under one observer fit in it, and otherwise through scratch files. */
async function planStream(
  job: StreamJob,
  scratch: ScratchStorage | undefined,
  { remote, overrides }: CumulativeRouting,
): Promise<ViewStream> {
  const { grid, observerSet, demand, allowed, options } = job;
  const fits = typeof fitRowCache(demand, allowed) !== 'number' && !overrides?.spool;
  if (!fits && scratch && !remote) return (await import('./spooled.js')).planSpooled(job, scratch);
  const plan = { ...planRowCache(demand, allowed), ...overrides };
  const reduce: ViewStream['reduce'] = (reducer) =>
    withCachedTerrain(grid, plan, options, async (terrain) => {
      const views = observerSet.isDoomed ? undefined : await remote?.(observerSet);
      await reduceViews(terrain, observerSet, reducer, { remote: views, onProgress: options.onProgress });
    });
  return { ...plan, reduce };
}

/** @internal */
export async function computeCumulative(
  terrain: Grid | GridSource,
  options: CumulativeOptions,
  routing: CumulativeRouting,
): Promise<StreamedCumulative | Cumulative> {
  checkOptions(options, CUMULATIVE_OPTIONS);
  options = withOwnGround(terrain, options);
  const { ground, sink, onProgress } = options;

  // Place the observers.
  const grid = await checkGrids(terrain, options);
  const assumptions = assumptionsOf(await resolveMiddle(grid, grid.crs, options));
  const observerSet = await ObserverSet.create(
    options.observers,
    grid,
    options,
    'observer',
    ground ?? terrain,
    onProgress,
  );
  if (observerSet.order.length === 0) observerSet.reportInvalid();
  observerSet.warnOfShortTerrain();
  const weights = scaleWeights(observerSet, options.onWarning);
  const { weighted, amountOf } = weights;

  // Plan the threads and the memory.
  const cells = grid.width * grid.height;
  const work = routing.remote ? 0 : observerSet.cells + OBSERVER_CELLS * observerSet.length;
  const demand: CacheDemand = {
    inputs: await prepareInputs(terrain, ground),
    largest: observerSet.largest,
    threads: await chooseThreads(options.threads, (work + cells) / CELLS_PER_THREAD),
    sumBytes: weighted ? 8 : 4,
    whole: observerSet.cells > LONG_JOB * cells,
    // Thousands of viewpoints make the heap's young generation grow.
    otherBytes: (sink ? (sink.workingBytes ?? 0) : 4 * cells) + (observerSet.length > 1000 ? 32 * MB : 0),
  };
  const allowed = await memoryAllowed(options.memory);
  const staged = { ...options, onProgress: progressStage(options, observerSet.progressUsed, 1) };
  const job = { grid, observerSet, demand, allowed, options: staged };
  const { threads, slabRows, reduce } = await planStream(job, options.scratch, routing);

  // Reduce the views to a sum for each cell, and a few figures for each observer.
  const column = (): Float64Array => new Float64Array(observerSet.length).fill(Number.NaN);
  const snaps = options.snap === undefined ? {} : { snaps: observerSet.snapped };
  const views = { targetCells: column(), visibleCells: column(), visibleArea: column(), ...snaps };
  const add: ViewReducer['add'] = ({ index, viewpoint }, { targets, visible }) => {
    views.targetCells[index] = targets;
    views.visibleCells[index] = visible;
    views.visibleArea[index] = visible * measureCellArea(viewpoint.metric);
  };
  const header = { ...grid, nodata: weighted ? Number.NaN : NODATA_COUNT };
  const sinkHeader = { ...header, sampleType: weighted ? 'float32' : 'uint32', bandHeight: slabRows, threads } as const;
  const { result: summary, data } = await streamTo(sink, sinkHeader, async (out) => {
    const { finishRows, flush, totals } = new SumWriter(weights, out);
    await reduce({ add, amountOf, finishRows, flush });
    onProgress?.(1);
    const { length, invalid: skipped, snapFacts } = observerSet;
    return { observers: length - skipped, skipped, weighted, ...snapFacts, ...assumptions, ...totals, threads };
  });
  return { ...header, summary, views, ...(data && { data: data as Cumulative['data'] }) };
}
