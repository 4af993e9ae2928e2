// The total viewshed: how many cells each cell sees.
import { SightlineError } from '../../core/errors.js';
import { checkKnown } from '../../core/options/checks.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { type GridSink, streamTo } from '../../raster/sink.js';
import { wholeWindow } from '../../raster/transform.js';
import {
  type Assumptions,
  assumptionsOf,
  headerOf,
  TERRAIN_OPTIONS,
  type TerrainOptions,
} from '../observers/options.js';
import { formatShare } from '../reach.js';
import { type CachedTerrain, withCachedTerrain } from '../row-cache/cached-terrain.js';
import { type HoldPlan, inputsOf, planRowCache } from '../row-cache/plan.js';
import { SeaCheck } from '../sea-check.js';
import type { Rows } from '../sweep/band-task.js';
import { memoryAllowed } from '../sweep/budget.js';
import { checkTerrain, warnOfBentSightLines } from '../terrain-checks.js';
import { windowAround } from '../viewpoint.js';
import { BAND_ROWS, demandOf, planTotal, rowMaker, samplesIn, type TotalPlan } from './total-rows.js';

export interface TotalOptions extends TerrainOptions {
  radius: number;
  /** Estimates the result from slices of the terrain in this many directions. Default: exact. */
  directions?: number;
  /** Takes the result as it is made; the call then gives no `data`. */
  sink?: GridSink;
}

/** How far an estimate is from the exact index, as a share of it, on a sample of cells spread over the grid. */
export interface EstimateError {
  samples: number;
  median: number;
  /** Nine in ten are within this. */
  percentile90: number;
  /** That of the sample's sum: positive when the estimates run high. */
  bias: number;
}

export interface TotalSummary extends Assumptions {
  /** The cells that are not voids, and the range and mean of their values. */
  cells: number;
  least: number;
  mean: number;
  greatest: number;
  /** Both are null for the exact result. */
  directions: number | null;
  error: EstimateError | null;
  threads: number;
}

/** A total viewshed whose cells went to a sink. */
export interface StreamedTotal extends GridHeader {
  summary: TotalSummary;
}

export interface Total extends StreamedTotal, Grid<Float32Array> {}

type RowMaker = ReturnType<typeof rowMaker>;
type Findings = Pick<TotalSummary, 'cells' | 'least' | 'mean' | 'greatest' | 'error'>;

/** @internal */
export interface TotalWays {
  /** Has the rows made elsewhere. */
  remote?(plan: TotalPlan): Promise<RowMaker>;
  /** Lets tests force on a small grid what only a large one would need. */
  overrides?: Partial<Pick<HoldPlan, 'threads' | 'rows' | 'slabRows'>>;
}

/** How many cells within a radius each cell of a grid sees, itself included: its visibility index. */
export function totalViewshed(
  terrain: Grid | GridSource,
  options: TotalOptions & { sink: GridSink },
): Promise<StreamedTotal>;
export function totalViewshed(terrain: Grid | GridSource, options: TotalOptions): Promise<Total>;
export function totalViewshed(terrain: Grid | GridSource, options: TotalOptions): Promise<StreamedTotal> {
  return computeTotal(terrain, options, {});
}

function errorOf(pairs: [estimate: number, exact: number][]): EstimateError | null {
  if (pairs.length === 0) return null;
  const errors = Float64Array.from(
    pairs,
    ([estimate, exact]) => Math.abs(estimate - exact) / Math.max(exact, 1),
  ).sort();
  const [estimated, exact] = [0, 1].map((i) => pairs.reduce((sum, pair) => sum + pair[i], 0));
  const [median, percentile90] = [0.5, 0.9].map((share) => errors[Math.floor(share * errors.length)]);
  return { samples: pairs.length, median, percentile90, bias: (estimated - exact) / Math.max(exact, 1) };
}

/** Rows near the top and the bottom look over less, which the time left must allow for. */
function workIn({ grid, reach, slicing }: TotalPlan, [first, end]: Rows): number {
  let work = 0;
  for (let row = first; row < end; row++)
    work += slicing ? 1 : 1 + Math.min(row, reach[1]) + Math.min(grid.height - 1 - row, reach[1]);
  return work;
}

async function writeBands(
  plan: TotalPlan,
  make: RowMaker,
  sink: GridSink,
  { onProgress, signal }: TotalOptions,
): Promise<Findings> {
  const { width, height } = plan.grid;
  const all = workIn(plan, [0, height]);
  const pairs: [number, number][] = [];
  let [cells, sum, least, greatest, done] = [0, 0, Infinity, 0, 0];
  for (let row = 0; row < height; row += BAND_ROWS) {
    const rows: Rows = [row, Math.min(row + BAND_ROWS, height)];
    const work = workIn(plan, rows);
    const { data, exact } = await make(rows, (share) => onProgress?.((done + share * work) / all));
    done += work;
    await yieldToEventLoop(signal);
    for (const [i, cell] of samplesIn(plan, rows).entries()) {
      if (!Number.isNaN(exact[i])) pairs.push([data[cell - row * width], exact[i]]);
    }
    for (const value of data) {
      if (Number.isNaN(value)) continue;
      cells++;
      sum += value;
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    await sink.write({ row, height: rows[1] - row, data });
  }
  return { cells, least: Math.min(least, greatest), mean: sum / Math.max(cells, 1), greatest, error: errorOf(pairs) };
}

/** Some cells always lie near the edge. It is worth a warning when most do. */
function warnOfEdges({ grid, sight }: TotalPlan, onWarning: WarningHandler | undefined): void {
  const { column, row } = windowAround([0, 0], sight.metric, sight.radius);
  const inner =
    (Math.max(grid.width + 2 * column, 0) * Math.max(grid.height + 2 * row, 0)) / (grid.width * grid.height);
  if (inner >= 0.5) return;
  onWarning?.(
    `For ${formatShare(1 - inner)} of the cells the radius reaches past the terrain's edge, so they count too few. ` +
      'Add more terrain, or give a smaller radius.',
  );
}

/** Also looks for the sea, in one view that takes in the whole grid. */
function checkedRowMaker(held: CachedTerrain, plan: TotalPlan, onWarning: WarningHandler | undefined): RowMaker {
  const { grid } = plan;
  const [make, sea] = [rowMaker(held, plan), new SeaCheck(grid.crs)];
  const all = { window: wholeWindow(grid), radius: Infinity, innerRadius: 0, azimuth: [0, 360] } as const;
  const scene = { ...held.hold, sight: { ...plan.sight, ...all, groundElevation: Number.NaN } };
  return async (rows, onProgress) => {
    const made = await make(rows, onProgress);
    sea.add(scene, rows);
    if (rows[1] === grid.height) sea.warn(onWarning);
    return made;
  };
}

/** @internal */
export async function computeTotal(
  terrain: Grid | GridSource,
  options: TotalOptions,
  { remote, overrides }: TotalWays,
): Promise<StreamedTotal | Total> {
  checkKnown(options, [...TERRAIN_OPTIONS, 'directions', 'sink']);
  const { ground, onWarning, directions = null } = options;
  throwIfAborted(options.signal);
  if (options.targetElevation !== undefined) {
    throw new SightlineError('INVALID_OPTION', 'A total viewshed takes no targetElevation. Give a targetHeight.');
  }
  const grid = headerOf(terrain, await checkTerrain(terrain, ground));
  const plan = await planTotal(grid, options);
  if (onWarning) warnOfBentSightLines(plan.sight, grid, grid.crs, onWarning);
  warnOfEdges(plan, onWarning);
  const demand = await demandOf(plan, await inputsOf(terrain, ground), options.threads);
  demand.otherBytes += options.sink ? (options.sink.workingBytes ?? 0) : 4 * grid.width * grid.height;
  const holding = remote ? undefined : { ...planRowCache(demand, await memoryAllowed(options.memory)), ...overrides };
  const threads = holding?.threads ?? 1;

  const header = { ...grid, nodata: Number.NaN };
  const sinkHeader = { ...header, sampleType: 'float32', bandHeight: BAND_ROWS, threads } as const;
  const { result, data } = await streamTo(options.sink, sinkHeader, async (sink) =>
    remote
      ? writeBands(plan, await remote(plan), sink, options)
      : withCachedTerrain(grid, holding as HoldPlan, options, (held) =>
          writeBands(plan, checkedRowMaker(held, plan, onWarning), sink, options),
        ),
  );
  const summary = { ...assumptionsOf(plan.sight), ...result, directions, threads };
  return data ? { ...header, data: data as Float32Array, summary } : { ...header, summary };
}
