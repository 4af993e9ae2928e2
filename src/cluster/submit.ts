// Cumulative and total viewsheds whose chunks are done by workers. This machine cuts the job up and joins the results.
import { SightlineError } from '../core/errors.js';
import type { Options } from '../core/options/declarations.js';
import {
  type Cumulative,
  type CumulativeOptions,
  type CumulativeRouting,
  computeCumulative,
  type StreamedCumulative,
} from '../grid/cumulative/cumulative.js';
import type { ObserverSet } from '../grid/observers/observer-set.js';
import type { TerrainOptions } from '../grid/observers/options.js';
import { sightOptionsOf } from '../grid/options.js';
import type { Rows } from '../grid/sweep/band-task.js';
import { TILE } from '../grid/total/slices.js';
import {
  computeTotal,
  type StreamedTotal,
  type Total,
  type TotalOptions,
  type TotalRouting,
} from '../grid/total/total.js';
import { estimateCellCost, STRIP_ROWS, samplesIn, type TotalPlan } from '../grid/total/total-rows.js';
import { openGrid } from '../io/open-grid.js';
import { OPEN_GRID_OPTIONS } from '../io/options.js';
import type { GridSink } from '../raster/sink.js';
import type { GridSource } from '../raster/source.js';
import { type Task, unpackRows, unpackViews, type Views } from './protocol.js';
import { loadPeers } from './redis.js';
import { type Chunks, Submission } from './submission.js';
import { checkPaths, findVersion, recordGrid } from './terrain-files.js';

type Paths = string | readonly string[];

const { band, nodata, crs, zUnit, encoding } = OPEN_GRID_OPTIONS;
const READING_OPTIONS = { band, nodata, crs, zUnit, encoding };

/** `band`, `nodata`, `crs`, `zUnit` and `encoding` are those of `openGrid`, for terrain that is given by its path. */
export interface ClusterOptions extends Options<typeof READING_OPTIONS> {
  /** The URL of Redis. */
  queue: string;
  /** The bare ground: its path, or a source that `openGrid` opened from one. */
  ground?: string | GridSource;
}

/** The paths of a terrain, or a source that `openGrid` opened from them. */
export type ClusterTerrain = Paths | GridSource;
export type OnCluster<Local> = Omit<Local, 'ground' | 'scratch'> & ClusterOptions;

export interface ClusterFacts {
  /** How many chunks (`shares`) the job was cut into, and how many of them an earlier run had done. */
  cluster: { shares: number; resumed: number };
}

/** The cells that one chunk looks over at most, which is a few seconds of work. */
const CHUNK_CELLS = 2 ** 30;
/** A job is cut into at least about this many chunks. */
const MIN_CHUNKS = 32;
const [MIN_OBSERVERS, MAX_OBSERVERS] = [4, 1024];

type Start = (task: Task, chunks: Chunks) => Promise<Submission>;

/** Opens and records the terrain, has `compute` run the job, and cleans up in Redis however that ends. */
async function withSubmission<Local extends TerrainOptions, Result>(
  given: ClusterTerrain,
  options: OnCluster<Local>,
  compute: (terrain: GridSource, local: Local, start: Start) => Promise<Result>,
): Promise<Result & ClusterFacts> {
  const { queue, ground: givenGround, band, nodata, crs, zUnit, encoding, ...others } = options;
  const { memory, threads, signal, onWarning } = others as TerrainOptions;
  const opened: GridSource[] = [];
  const open = async (grid: ClusterTerrain, band?: number): Promise<GridSource> => {
    if (typeof (grid as GridSource)?.read === 'function') return grid as GridSource;
    checkPaths([grid].flat());
    opened.push(
      await openGrid(grid as Paths, { band, nodata, crs, zUnit, encoding, memory, threads, signal, onWarning }),
    );
    return opened[opened.length - 1];
  };
  const submission = new Submission({ queue, signal, onWarning });
  let mayResume = false;
  try {
    const surface = await open(given, band);
    const bare = givenGround ? await open(givenGround) : surface.ground;
    const sources = bare ? [surface, bare] : [surface];
    // The packages take as long to load as a large terrain does to check, so the two go side by side.
    const checking = { threads, signal, meanwhile: async () => loadPeers() };
    const terrain = await recordGrid(sources[0], checking);
    const ground = sources[1] && (await recordGrid(sources[1], checking));
    const version = Math.max(findVersion(surface, terrain), bare && ground ? findVersion(bare, ground) : 1);
    const local = { ...others, ground: sources[1] } as unknown as Local;
    const result = await compute(sources[0], local, async (task, chunks) => {
      await submission.start({ task, terrain, ground, sight: sightOptionsOf(local) }, chunks, version);
      return submission;
    });
    return { ...result, cluster: submission.counts };
  } catch (error) {
    // Bad input will be fixed, and the job is then another.
    mayResume = !(error instanceof SightlineError && ['INVALID_INPUT', 'INVALID_OBSERVER'].includes(error.code));
    throw error;
  } finally {
    await submission.close(mayResume);
    for (const source of opened) await source.close();
  }
}

/** The turn at which each chunk starts, then the end. Chunks shrink toward the end, so that workers finish together. */
function divideObservers({ order, cells }: ObserverSet): number[] {
  const most = Math.min(Math.ceil((CHUNK_CELLS * order.length) / cells), MAX_OBSERVERS);
  const starts = [0];
  for (let turn = 0; turn < order.length; starts.push(turn)) {
    const size = Math.max(Math.min(Math.ceil((order.length - turn) / MIN_CHUNKS), most), MIN_OBSERVERS);
    turn = Math.min(turn + size, order.length);
  }
  return starts;
}

function remoteViews(start: Start, height: number): CumulativeRouting['remote'] {
  return async (observerSet) => {
    const starts = divideObservers(observerSet);
    const workOf: Chunks['workOf'] = (chunk) => ({
      observers: Array.from(observerSet.order.subarray(starts[chunk], starts[chunk + 1]), (index) =>
        observerSet.placed(index),
      ),
      survey: chunk === 0 || undefined,
    });
    const submission = await start(
      { kind: 'cumulative', largest: observerSet.largest },
      { count: starts.length - 1, workOf },
    );
    let chunk = -1;
    let current: Views = { views: [] };
    const advanceTo = async (turn: number): Promise<Views> => {
      while (turn >= starts[chunk + 1]) {
        chunk++;
        const count = starts[chunk + 1] - starts[chunk];
        current = unpackViews(await submission.result(chunk), count, chunk === 0 ? height : 0);
      }
      return current;
    };
    return {
      viewAt: async (turn) => (await advanceTo(turn)).views[turn - starts[chunk]],
      completeRows: async () => (await advanceTo(0)).completeRows,
    };
  };
}

/** A power of two, so that chunks fill the strips; and whole tiles of an estimate. */
function rowsPerChunk(plan: TotalPlan): number {
  const { width, height } = plan.grid;
  const rows = Math.min(CHUNK_CELLS / (width * estimateCellCost(plan)), height / MIN_CHUNKS, STRIP_ROWS);
  return Math.max(2 ** Math.floor(Math.log2(rows)), plan.slicing ? TILE.height : 1);
}

function remoteRows(start: Start): TotalRouting['remote'] {
  return async (plan) => {
    const { width, height } = plan.grid;
    const step = rowsPerChunk(plan);
    const rowsOf = (chunk: number): Rows => [chunk * step, Math.min((chunk + 1) * step, height)];
    const chunks = { count: Math.ceil(height / step), workOf: (chunk: number) => ({ rows: rowsOf(chunk) }) };
    const submission = await start({ kind: 'total', directions: plan.slicing?.directions }, chunks);
    return async ([first, end], onProgress) => {
      const strip = { data: new Float32Array((end - first) * width), exact: [] as number[] };
      for (let chunk = first / step; chunk * step < end; chunk++) {
        const rows = rowsOf(chunk);
        const { data, exact } = unpackRows(
          await submission.result(chunk),
          samplesIn(plan, rows).length,
          (rows[1] - rows[0]) * width,
        );
        strip.data.set(data, (rows[0] - first) * width);
        strip.exact.push(...exact);
        onProgress?.((rows[1] - first) / (end - first));
      }
      return strip;
    };
  };
}

/**
 * Computes `cumulativeViewshed` of terrain files that every worker has a copy of. The result is the same.
 * @example
 * const options = { queue: 'redis://localhost:6379', observers: [[-84.2308, 36.1983]], radius: 5000 };
 * const { data, cluster } = await cumulativeOnCluster('examples/jacksboro.tif', options);
 */
export function cumulativeOnCluster(
  terrain: ClusterTerrain,
  options: OnCluster<CumulativeOptions> & { sink: GridSink },
): Promise<StreamedCumulative & ClusterFacts>;
export function cumulativeOnCluster(
  terrain: ClusterTerrain,
  options: OnCluster<CumulativeOptions>,
): Promise<Cumulative & ClusterFacts>;
export function cumulativeOnCluster(
  terrain: ClusterTerrain,
  options: OnCluster<CumulativeOptions>,
): Promise<StreamedCumulative> {
  return withSubmission(terrain, options, (source, local: CumulativeOptions, start) =>
    computeCumulative(source, local, { remote: remoteViews(start, source.height) }),
  );
}

/**
 * Computes `totalViewshed` of terrain files that every worker has a copy of. The result is the same.
 * @example
 * const { data } = await totalOnCluster('examples/jacksboro.tif', { queue: 'redis://localhost:6379', radius: 400 });
 */
export function totalOnCluster(
  terrain: ClusterTerrain,
  options: OnCluster<TotalOptions> & { sink: GridSink },
): Promise<StreamedTotal & ClusterFacts>;
export function totalOnCluster(
  terrain: ClusterTerrain,
  options: OnCluster<TotalOptions>,
): Promise<Total & ClusterFacts>;
export function totalOnCluster(terrain: ClusterTerrain, options: OnCluster<TotalOptions>): Promise<StreamedTotal> {
  return withSubmission(terrain, options, (source, local: TotalOptions, start) =>
    computeTotal(source, local, { remote: remoteRows(start) }),
  );
}
