// How many observers see each cell.
import { SightlineError } from '../../core/errors.js';
import { checkKnown } from '../../core/options/checks.js';
import { chooseThreads, shareOut } from '../../core/parallel/threads.js';
import { throwIfAborted } from '../../core/run.js';
import { MB } from '../../core/units.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import type { ScratchStorage } from '../../raster/scratch-storage.js';
import { type GridSink, type SinkHeader, streamTo } from '../../raster/sink.js';
import {
  OBSERVER_SET_OPTIONS,
  ObserverSet,
  type ObserverSetOptions,
  type Observers,
  type SnapFacts,
} from '../observers/observer-set.js';
import {
  assumptionsOf,
  headerOf,
  type ListAssumptions,
  middleSight,
  SNAP_SHARE,
  stageOf,
  TERRAIN_OPTIONS,
} from '../observers/options.js';
import { type View, viewTask } from '../observers/view-task.js';
import { type CachedTerrain, type PlacedObserver, withCachedTerrain } from '../row-cache/cached-terrain.js';
import { type Allowance, type CacheDemand, type HoldPlan, inputsOf, planRowCache } from '../row-cache/plan.js';
import type { RowCache, Tally } from '../row-cache/row-cache.js';
import type { Snapped } from '../snap.js';
import { memoryAllowed } from '../sweep/budget.js';
import { checkTerrain } from '../terrain-checks.js';
import { measureCellArea, type Viewpoint } from '../viewpoint.js';
import { CELLS_PER_THREAD } from '../viewshed/viewshed.js';
import { addRuns, type SumTotals, SumWriter, type Weights, weightsOf } from './sums.js';

export interface CumulativeOptions extends ObserverSetOptions {
  observers: Observers;
  /** Takes the result as it is made; the call then gives no `data`. */
  sink?: GridSink;
  /** Where views wait when the rows that one observer looks over do not fit in `memory`. Without it, that is refused. */
  scratch?: ScratchStorage;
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

/** @internal Views that are being made elsewhere. */
export interface RemoteViews {
  /** They are asked for in the roster's order. */
  viewAt(turn: number): Promise<View>;
  /** The `solidRows` of a machine that holds the terrain, if it tells them. It is asked before any view. */
  solidRows(): Promise<Uint8Array | undefined>;
}

/** @internal */
export type Remote = (observerSet: ObserverSet) => Promise<RemoteViews>;

/** @internal What every route to the sums works from. */
export interface CumulativeJob {
  grid: RowCache['grid'];
  observerSet: ObserverSet;
  weights: Weights;
  options: CumulativeOptions;
  totals: SumTotals;
  record(index: number, sight: Viewpoint, tally: Tally): void;
}

/** @internal */
export interface Route extends Pick<HoldPlan, 'threads' | 'slabRows'> {
  run(sink: GridSink): Promise<void>;
}

const OPTIONS = ['observers', ...TERRAIN_OPTIONS, ...OBSERVER_SET_OPTIONS, 'sink', 'scratch'];
const VOID_COUNT = 2 ** 32 - 1;
/** Setting up one observer costs about as much as sweeping this many cells. */
const OBSERVER_CELLS = 2 ** 12;
/** A job that looks over the terrain this many times holds it whole, so as to find any observer on a void at once. */
const LONG_JOB = 64;

/** How many observers see each cell of a grid, or the sum of their weights. It is the sum of their exact viewsheds. */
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

async function sumHeld(job: CumulativeJob, held: CachedTerrain, sink: GridSink, remote?: Remote): Promise<void> {
  const { observerSet, weights, record } = job;
  const { hold } = held;
  const writer = new SumWriter(held, job, sink);
  const report = (turn: number): void => job.options.onProgress?.(turn / (observerSet.order.length + 1));
  const sweep = async (stands: PlacedObserver[]): Promise<void> => {
    const amounts = stands.map(({ index }) => weights.amountOf(index));
    const onProgress = (share: number): void => report(stands[0].turn + share * stands.length);
    const sharing = { ...held.sharing, onProgress, meanwhile: writer.flush };
    const tallies = await shareOut(
      viewTask,
      { hold, sights: stands.map(({ sight }) => sight), amounts },
      stands.length,
      sharing,
    );
    for (const [i, { index, sight }] of stands.entries()) record(index, sight, tallies[i]);
  };
  const collect = async (stands: PlacedObserver[], views: RemoteViews): Promise<void> => {
    await writer.flush();
    for (const { index, turn, sight } of stands) {
      const view = await views.viewAt(turn);
      addRuns(hold, view.runs, sight.window, weights.amountOf(index));
      record(index, sight, view);
      report(turn + 1);
    }
  };
  const views = observerSet.isDoomed ? undefined : await remote?.(observerSet);
  // The heights here only show the voids, and eyes under the ground. A terrain that is held whole is decoded all the
  // same, so that an observer on a void is found without waiting for a worker.
  if (held.plan.rows < hold.grid.height && !observerSet.hasElevations) held.knownSolid = await views?.solidRows();
  await held.passOver(observerSet, {
    visit: views ? (stands) => collect(stands, views) : sweep,
    leave: writer.finish,
  });
  await writer.flush();
}

/** @internal `overrides` lets tests force on a small grid what only a large one would need. */
export interface CumulativeWays {
  remote?: Remote;
  overrides?: Partial<Pick<HoldPlan, 'threads' | 'rows' | 'slabRows'>> & { spool?: boolean };
}

async function planRoute(
  job: CumulativeJob,
  demand: CacheDemand,
  allowed: Allowance,
  ways: CumulativeWays,
): Promise<Route> {
  const { grid, options } = job;
  const { scratch } = options;
  try {
    const plan = { ...planRowCache(demand, allowed), ...ways.overrides };
    const run: Route['run'] = (sink) =>
      withCachedTerrain(grid, plan, options, (held) => sumHeld(job, held, sink, ways.remote));
    if (!plan.spool) return { ...plan, run };
  } catch (error) {
    if (!scratch || ways.remote || !(error instanceof SightlineError)) throw error;
  }
  return (await import('./spooled.js')).planSpooled(job, demand, allowed, scratch as ScratchStorage);
}

/** @internal */
export async function computeCumulative(
  terrain: Grid | GridSource,
  options: CumulativeOptions,
  ways: CumulativeWays,
): Promise<StreamedCumulative | Cumulative> {
  checkKnown(options, OPTIONS);
  throwIfAborted(options.signal);
  const grid = headerOf(terrain, await checkTerrain(terrain, options.ground));
  const assumptions = assumptionsOf(await middleSight(grid, grid.crs, options));
  const start = options.snap === undefined ? 0 : SNAP_SHARE;
  const observerSet = await ObserverSet.create(
    options.observers,
    grid,
    options,
    'observer',
    options.ground ?? terrain,
    stageOf(options, 0, start),
  );
  if (observerSet.order.length === 0) observerSet.settle();
  observerSet.warnOfShortTerrain();
  const weights = weightsOf(observerSet, options.onWarning);
  const { weighted } = weights;
  const column = (): Float64Array => new Float64Array(observerSet.length).fill(Number.NaN);
  const views = { targetCells: column(), visibleCells: column(), visibleArea: column() };
  const record: CumulativeJob['record'] = (index, { metric }, { targets, visible }) => {
    views.targetCells[index] = targets;
    views.visibleCells[index] = visible;
    views.visibleArea[index] = visible * measureCellArea(metric);
  };
  const job = {
    grid,
    observerSet,
    weights,
    options: { ...options, onProgress: stageOf(options, start, 1) },
    record,
    totals: { targetCells: 0, visibleCells: 0, greatest: 0 },
  };

  const cells = grid.width * grid.height;
  const work = ways.remote ? 0 : observerSet.cells + OBSERVER_CELLS * observerSet.length;
  const demand: CacheDemand = {
    inputs: await inputsOf(terrain, options.ground),
    largest: observerSet.largest,
    threads: await chooseThreads(options.threads, (work + cells) / CELLS_PER_THREAD),
    sumBytes: weighted ? 8 : 4,
    whole: observerSet.cells > LONG_JOB * cells,
    // Thousands of sights make the heap's young generation grow.
    otherBytes:
      (options.sink ? (options.sink.workingBytes ?? 0) : 4 * cells) + (observerSet.length > 1000 ? 32 * MB : 0),
  };
  const { threads, slabRows, run } = await planRoute(job, demand, await memoryAllowed(options.memory), ways);

  const header = { ...grid, nodata: weighted ? Number.NaN : VOID_COUNT };
  const sinkHeader: SinkHeader = {
    ...header,
    sampleType: weighted ? 'float32' : 'uint32',
    bandHeight: slabRows,
    threads,
  };
  const { data } = await streamTo(options.sink, sinkHeader, run);
  options.onProgress?.(1);
  const counted = {
    observers: observerSet.length - observerSet.invalid,
    skipped: observerSet.invalid,
    weighted,
    ...observerSet.snapFacts,
  };
  const snaps = options.snap === undefined ? {} : { snaps: observerSet.snapped };
  const result = {
    ...header,
    summary: { ...counted, ...assumptions, ...job.totals, threads },
    views: { ...views, ...snaps },
  };
  return data ? { ...result, data: data as Cumulative['data'] } : result;
}
