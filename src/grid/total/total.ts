// The total viewshed: how many cells each cell sees.
import { option } from '../../core/errors.js';
import { checkOptions, type Options } from '../../core/options/declarations.js';
import { yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { type GridSink, streamTo } from '../../raster/sink.js';
import { wholeWindow } from '../../raster/transform.js';
import { type Assumptions, assumptionsOf, checkGrids } from '../observers/options.js';
import { formatShare } from '../reach.js';
import { type CachedTerrain, withCachedTerrain } from '../row-cache/cached-terrain.js';
import { type PlanOverrides, planRowCache, prepareInputs } from '../row-cache/plan.js';
import { SeaCheck } from '../sea-check.js';
import type { Rows } from '../sweep/band-task.js';
import { memoryAllowed } from '../sweep/budget.js';
import { warnOfBentSightLines, withOwnGround } from '../terrain-checks.js';
import { windowAround } from '../viewpoint.js';
import { TOTAL_OPTIONS } from './options.js';
import {
  computeDemand,
  createRowMaker,
  planTotal,
  type RowMaker,
  STRIP_ROWS,
  samplesIn,
  type TotalPlan,
} from './total-rows.js';

export interface TotalOptions extends Options<typeof TOTAL_OPTIONS> {
  /** Takes the result as it is made, and is closed with the summary. The call then gives no `data`. */
  sink?: GridSink<TotalSummary>;
}

/** How far an estimate is from the exact index, as a fraction of it, on a sample of cells spread over the grid. */
export interface EstimateError {
  samples: number;
  median: number;
  /** Nine in ten are within this. */
  percentile90: number;
  /** That of the sample's sum: positive when the estimates run high. */
  bias: number;
}

export interface TotalSummary extends Assumptions {
  /** The cells that are not nodata, and the range and mean of their values. */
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

type Statistics = Pick<TotalSummary, 'cells' | 'least' | 'mean' | 'greatest' | 'error'>;

/** @internal */
export interface TotalRouting {
  /** Has the rows made on other machines. */
  remote?(plan: TotalPlan): Promise<RowMaker>;
  overrides?: PlanOverrides;
}

/**
 * Counts the cells within a radius that each cell of a grid sees, itself included: its visibility index.
 * @example
 * const terrain = createGrid({ data: [0, 0, 9, 0, 0], width: 5, height: 1 });
 * const { data } = await totalViewshed(terrain, { radius: 10 }); // 3, 3, 5, 3, 3
 */
export function totalViewshed(
  terrain: Grid | GridSource,
  options: TotalOptions & { sink: GridSink },
): Promise<StreamedTotal>;
export function totalViewshed(terrain: Grid | GridSource, options: TotalOptions): Promise<Total>;
export function totalViewshed(terrain: Grid | GridSource, options: TotalOptions): Promise<StreamedTotal> {
  return computeTotal(terrain, options, {});
}

function measureError(pairs: [estimate: number, exact: number][]): EstimateError | null {
  if (pairs.length === 0) return null;
  const errors = Float64Array.from(
    pairs,
    ([estimate, exact]) => Math.abs(estimate - exact) / Math.max(exact, 1),
  ).sort();
  const [estimated, exact] = [0, 1].map((i) => pairs.reduce((sum, pair) => sum + pair[i], 0));
  const [median, percentile90] = [0.5, 0.9].map((fraction) => errors[Math.floor(fraction * errors.length)]);
  return { samples: pairs.length, median, percentile90, bias: (estimated - exact) / Math.max(exact, 1) };
}

/** Rows near the top and the bottom look over less, which the time left must allow for. */
function workIn({ grid, reach, slicing }: TotalPlan, [first, end]: Rows): number {
  let work = 0;
  for (let row = first; row < end; row++)
    work += slicing ? 1 : 1 + Math.min(row, reach[1]) + Math.min(grid.height - 1 - row, reach[1]);
  return work;
}

/** Takes the counts of every cell from `make`, a strip at a time, and reduces them to a grid and its statistics. */
async function writeStrips(
  cached: CachedTerrain,
  plan: TotalPlan,
  make: RowMaker,
  sink: GridSink,
  { onProgress, onWarning, signal }: TotalOptions,
): Promise<Statistics> {
  const { width, height } = plan.grid;
  const all = workIn(plan, [0, height]);
  const pairs: [number, number][] = [];
  // The sea is looked for in one view that takes in the whole grid.
  const sea = new SeaCheck(plan.grid);
  const unlimited = { window: wholeWindow(plan.grid), radius: Infinity, innerRadius: 0, azimuth: [0, 360] } as const;
  const scene = { ...cached.cache, viewpoint: { ...plan.viewpoint, ...unlimited, groundElevation: Number.NaN } };
  let [cells, sum, least, greatest, done] = [0, 0, Infinity, 0, 0];
  for (let row = 0; row < height; row += STRIP_ROWS) {
    const rows: Rows = [row, Math.min(row + STRIP_ROWS, height)];
    const work = workIn(plan, rows);
    const { data, exact } = await make(rows, (fraction) => onProgress?.((done + fraction * work) / all));
    done += work;
    await cached.require(rows);
    sea.add(scene, rows);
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
  sea.warn(onWarning);
  return {
    cells,
    least: Math.min(least, greatest),
    mean: sum / Math.max(cells, 1),
    greatest,
    error: measureError(pairs),
  };
}

/** Some cells always lie near the edge. It is worth a warning when most do. */
function warnOfEdges({ grid, viewpoint }: TotalPlan, onWarning: WarningHandler | undefined): void {
  const { column, row } = windowAround([0, 0], viewpoint.metric, viewpoint.radius);
  const inner =
    (Math.max(grid.width + 2 * column, 0) * Math.max(grid.height + 2 * row, 0)) / (grid.width * grid.height);
  if (inner >= 0.5) return;
  onWarning?.(
    `For ${formatShare(1 - inner)} of the cells the radius reaches past the terrain's edge, so they count too few. ` +
      `Add more terrain, or give a smaller ${option('radius')}.`,
    'INCOMPLETE_COVERAGE',
  );
}

/** @internal */
export async function computeTotal(
  terrain: Grid | GridSource,
  options: TotalOptions,
  { remote, overrides }: TotalRouting,
): Promise<StreamedTotal | Total> {
  checkOptions(options, TOTAL_OPTIONS);
  options = withOwnGround(terrain, options);
  const { ground, sink, onWarning, directions = null } = options;
  const grid = await checkGrids(terrain, options);
  const plan = await planTotal(grid, options);
  if (onWarning) warnOfBentSightLines(plan.viewpoint, grid, grid.crs, onWarning);
  warnOfEdges(plan, onWarning);

  // Plan the row cache. With remote rows it only serves to check the heights, a strip at a time.
  const demand = await computeDemand(plan, await prepareInputs(terrain, ground), remote ? 1 : options.threads);
  if (remote) Object.assign(demand, { largest: { width: 1, height: STRIP_ROWS }, threadBytes: 0 });
  demand.otherBytes += sink ? (sink.workingBytes ?? 0) : 4 * grid.width * grid.height;
  const cachePlan = { ...planRowCache(demand, await memoryAllowed(options.memory)), ...overrides };
  const { threads } = cachePlan;

  const header = { ...grid, nodata: Number.NaN };
  const sinkHeader = { ...header, sampleType: 'float32', bandHeight: STRIP_ROWS, threads } as const;
  const { result: summary, data } = await streamTo(sink, sinkHeader, (out) =>
    withCachedTerrain(grid, cachePlan, options, async (cached) => {
      const make = remote ? await remote(plan) : createRowMaker(cached, plan);
      const statistics = await writeStrips(cached, plan, make, out, options);
      return { ...assumptionsOf(plan.viewpoint), ...statistics, directions, threads };
    }),
  );
  return { ...header, ...(data && { data: data as Float32Array }), summary };
}
