// Cumulative and total viewsheds whose shares are done by workers. This machine cuts the job up and joins the results.
import { SightlineError } from '../core/errors.js';
import {
  type CumulativeOptions,
  computeCumulative,
  type Remote,
  type StreamedCumulative,
} from '../grid/cumulative/cumulative.js';
import type { ObserverSet } from '../grid/observers/observer-set.js';
import type { TerrainOptions } from '../grid/observers/options.js';
import { sightOptionsOf } from '../grid/options.js';
import type { Rows } from '../grid/sweep/band-task.js';
import { TILE } from '../grid/total/slices.js';
import { computeTotal, type StreamedTotal, type TotalOptions, type TotalWays } from '../grid/total/total.js';
import { BAND_ROWS, cellCostOf, samplesIn, type TotalPlan } from '../grid/total/total-rows.js';
import { type Task, unpackRows, unpackViews, type Views } from './protocol.js';
import { loadPeers } from './redis.js';
import { type Shares, Submission } from './submission.js';
import { type GridFiles, isPlainGrid, recordOf } from './terrain-files.js';

/** Where a job runs, and on what. */
export interface ClusterJob {
  queue: string;
  terrain: GridFiles;
  ground?: GridFiles;
}

export interface ClusterFacts {
  /** The shares that the job was cut into, and how many of them an earlier run had done. */
  cluster: { shares: number; resumed: number };
}

/** The cells that one share looks over at most, which is a few seconds of work. */
const SHARE_CELLS = 2 ** 30;
/** A job is cut into at least about this many shares. */
const FEWEST_SHARES = 32;
const [FEWEST_OBSERVERS, MAX_OBSERVERS] = [4, 1024];

type Start = (task: Task, shares: Shares) => Promise<Submission>;

async function withSubmission<T>(
  job: ClusterJob,
  options: TerrainOptions,
  work: (start: Start) => Promise<T>,
): Promise<T & ClusterFacts> {
  const submission = new Submission({ queue: job.queue, signal: options.signal, onWarning: options.onWarning });
  // The packages take as long to load as a large terrain does to check, so the two go side by side.
  const checking = { threads: options.threads, signal: options.signal, meanwhile: async () => loadPeers() };
  const [terrain, ground] = [
    await recordOf(job.terrain, checking),
    job.ground && (await recordOf(job.ground, checking)),
  ];
  const isPlain = isPlainGrid(job.terrain.source) && (!job.ground || isPlainGrid(job.ground.source));
  let mayResume = false;
  try {
    const result = await work(async (task, shares) => {
      await submission.start({ task, terrain, ground, sight: sightOptionsOf(options) }, shares, isPlain);
      return submission;
    });
    return { ...result, cluster: submission.counts };
  } catch (error) {
    // Bad input will be mended, and the job is then another.
    mayResume = !(error instanceof SightlineError && ['INVALID_INPUT', 'INVALID_OBSERVER'].includes(error.code));
    throw error;
  } finally {
    await submission.close(mayResume);
  }
}

/** The turn at which each share starts, then the end. Shares shrink toward the end, so that workers finish together. */
function cutRoster({ order, cells }: ObserverSet): number[] {
  const most = Math.min(Math.ceil((SHARE_CELLS * order.length) / cells), MAX_OBSERVERS);
  const starts = [0];
  for (let turn = 0; turn < order.length; starts.push(turn)) {
    const size = Math.max(Math.min(Math.ceil((order.length - turn) / FEWEST_SHARES), most), FEWEST_OBSERVERS);
    turn = Math.min(turn + size, order.length);
  }
  return starts;
}

function remoteViews(start: Start, height: number): Remote {
  return async (observerSet) => {
    const starts = cutRoster(observerSet);
    const workOf: Shares['workOf'] = (share) => ({
      observers: Array.from(observerSet.order.subarray(starts[share], starts[share + 1]), (index) =>
        observerSet.placed(index),
      ),
      survey: share === 0 || undefined,
    });
    const submission = await start(
      { kind: 'cumulative', largest: observerSet.largest },
      { count: starts.length - 1, workOf },
    );
    let share = -1;
    let inHand: Views = { views: [] };
    const reach = async (turn: number): Promise<Views> => {
      while (turn >= starts[share + 1]) {
        share++;
        const count = starts[share + 1] - starts[share];
        inHand = unpackViews(await submission.result(share), count, share === 0 ? height : 0);
      }
      return inHand;
    };
    return {
      viewAt: async (turn) => (await reach(turn)).views[turn - starts[share]],
      solidRows: async () => (await reach(0)).solidRows,
    };
  };
}

/** A power of two, so that shares fill the bands; and whole tiles of an estimate. */
function rowsPerShare(plan: TotalPlan): number {
  const { width, height } = plan.grid;
  const rows = Math.min(SHARE_CELLS / (width * cellCostOf(plan)), height / FEWEST_SHARES, BAND_ROWS);
  return Math.max(2 ** Math.floor(Math.log2(rows)), plan.slicing ? TILE.height : 1);
}

function remoteRows(start: Start): TotalWays['remote'] {
  return async (plan) => {
    const { width, height } = plan.grid;
    const step = rowsPerShare(plan);
    const rowsOf = (share: number): Rows => [share * step, Math.min((share + 1) * step, height)];
    const shares = { count: Math.ceil(height / step), workOf: (share: number) => ({ rows: rowsOf(share) }) };
    const submission = await start({ kind: 'total', directions: plan.slicing?.directions }, shares);
    return async ([first, end], onProgress) => {
      const band = { data: new Float32Array((end - first) * width), exact: [] as number[] };
      for (let share = first / step; share * step < end; share++) {
        const rows = rowsOf(share);
        const { data, exact } = unpackRows(
          await submission.result(share),
          samplesIn(plan, rows).length,
          (rows[1] - rows[0]) * width,
        );
        band.data.set(data, (rows[0] - first) * width);
        band.exact.push(...exact);
        onProgress?.((rows[1] - first) / (end - first));
      }
      return band;
    };
  };
}

export function submitCumulative(
  job: ClusterJob,
  options: CumulativeOptions,
): Promise<StreamedCumulative & ClusterFacts> {
  return withSubmission(job, options, (start) =>
    computeCumulative(
      job.terrain.source,
      { ...options, ground: job.ground?.source },
      { remote: remoteViews(start, job.terrain.source.height) },
    ),
  );
}

export function submitTotal(job: ClusterJob, options: TotalOptions): Promise<StreamedTotal & ClusterFacts> {
  return withSubmission(job, options, (start) =>
    computeTotal(job.terrain.source, { ...options, ground: job.ground?.source }, { remote: remoteRows(start) }),
  );
}
