// Cumulative and total viewsheds whose chunks are done by workers. This machine cuts the job up and joins the results.
import { SightlineError } from '../core/errors.js';
import {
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
import { computeTotal, type StreamedTotal, type TotalOptions, type TotalRouting } from '../grid/total/total.js';
import { estimateCellCost, STRIP_ROWS, samplesIn, type TotalPlan } from '../grid/total/total-rows.js';
import { type Task, unpackRows, unpackViews, type Views } from './protocol.js';
import { loadPeers } from './redis.js';
import { type Chunks, Submission } from './submission.js';
import { type GridFiles, isPlainGrid, recordGrid } from './terrain-files.js';

/** Where a job runs, and on what. */
export interface ClusterJob {
  queue: string;
  terrain: GridFiles;
  ground?: GridFiles;
}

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

async function withSubmission<T>(
  job: ClusterJob,
  options: TerrainOptions,
  work: (start: Start) => Promise<T>,
): Promise<T & ClusterFacts> {
  const submission = new Submission({ queue: job.queue, signal: options.signal, onWarning: options.onWarning });
  // The packages take as long to load as a large terrain does to check, so the two go side by side.
  const checking = { threads: options.threads, signal: options.signal, meanwhile: async () => loadPeers() };
  const [terrain, ground] = [
    await recordGrid(job.terrain, checking),
    job.ground && (await recordGrid(job.ground, checking)),
  ];
  const isPlain = isPlainGrid(job.terrain.source) && (!job.ground || isPlainGrid(job.ground.source));
  let mayResume = false;
  try {
    const result = await work(async (task, chunks) => {
      await submission.start({ task, terrain, ground, sight: sightOptionsOf(options) }, chunks, isPlain);
      return submission;
    });
    return { ...result, cluster: submission.counts };
  } catch (error) {
    // Bad input will be fixed, and the job is then another.
    mayResume = !(error instanceof SightlineError && ['INVALID_INPUT', 'INVALID_OBSERVER'].includes(error.code));
    throw error;
  } finally {
    await submission.close(mayResume);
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
