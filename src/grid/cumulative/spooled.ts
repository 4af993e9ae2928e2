// A cumulative viewshed whose observers look over more rows than memory holds. Each viewshed is streamed by strips, and
// its runs wait in a scratch file for each slab of the result. The slabs are then summed one by one.

import { option } from '../../core/errors.js';
import { startWorkers } from '../../core/parallel/threads.js';
import { yieldToEventLoop } from '../../core/run.js';
import { MB } from '../../core/units.js';
import { findRuns } from '../../raster/outline.js';
import { checkScratch, type ScratchFile, type ScratchStorage } from '../../raster/scratch-storage.js';
import type { GridBand, GridSink } from '../../raster/sink.js';
import { NO_RUNS, type StreamJob, type ViewReducer, type ViewStream } from '../observers/views.js';
import { type CachedTerrain, withCachedTerrain } from '../row-cache/cached-terrain.js';
import { leastWorkspace, planRowCache } from '../row-cache/plan.js';
import { type CellCounts, kernelFor } from '../row-cache/row-cache.js';
import { CheckedFeed, SeaCheck } from '../sea-check.js';
import { type Budget, planBudget } from '../sweep/budget.js';
import type { HeightInput } from '../sweep/height-store.js';
import { ResultSlabs } from '../sweep/result-slabs.js';
import { sweep } from '../sweep/sweep.js';
import { withWorkspace } from '../sweep/workspace.js';
import { createSampler, type Viewpoint } from '../viewpoint.js';

/** A run is its observer, its row, its first column and the column after its last. */
const RUN_FIELDS = 4;
const BUFFER_BYTES = MB;

class RunSpool {
  private readonly files = new Map<number, { file: ScratchFile; bytes: number }>();
  private readonly buffer = new Int32Array(BUFFER_BYTES / 4);
  /** The numbers waiting in the buffer, and the slab that they are for. */
  private filled = 0;
  private slab = 0;

  constructor(
    private readonly storage: ScratchStorage,
    private readonly slabRows: number,
  ) {}

  async add(observer: number, { window }: Viewpoint, strip: GridBand): Promise<void> {
    for (let i = 0; i < strip.height; i++) {
      const row = window.row + strip.row + i;
      const slab = Math.floor(row / this.slabRows);
      const edges = findRuns(strip.data.subarray(i * window.width, (i + 1) * window.width), (value) => value === 1);
      for (let edge = 0; edge < edges.length; edge += 2) {
        if (slab !== this.slab || this.filled === this.buffer.length) await this.flush();
        this.slab = slab;
        this.buffer.set([observer, row, window.column + edges[edge], window.column + edges[edge + 1]], this.filled);
        this.filled += RUN_FIELDS;
      }
    }
  }

  /** The runs of the slab that starts at `row`, a buffer at a time. */
  async *read(row: number): AsyncGenerator<Int32Array> {
    await this.flush();
    const kept = this.files.get(row / this.slabRows);
    for (let position = 0; kept && position < kept.bytes; position += BUFFER_BYTES) {
      const bytes = Math.min(BUFFER_BYTES, kept.bytes - position);
      await kept.file.read(new Uint8Array(this.buffer.buffer, 0, bytes), position);
      yield this.buffer.subarray(0, bytes / 4);
    }
  }

  async remove(): Promise<void> {
    for (const { file } of this.files.values()) await file.remove();
  }

  private async flush(): Promise<void> {
    if (this.filled === 0) return;
    const kept = this.files.get(this.slab) ?? { file: await this.storage.create(), bytes: 0 };
    this.files.set(this.slab, kept);
    await kept.file.append(new Uint8Array(this.buffer.buffer, 0, 4 * this.filled));
    kept.bytes += 4 * this.filled;
    this.filled = 0;
  }
}

/** Streams one viewshed by strips, within a budget that was made once for all. */
function streamView(
  viewpoint: Viewpoint,
  how: Budget & Pick<CheckedFeed, 'sea' | 'turn'> & { inputs: HeightInput[]; signal?: AbortSignal },
  sink: GridSink,
  onProgress: (done: number) => void,
): Promise<CellCounts> {
  const { inputs, slabRows } = how;
  const { window } = viewpoint;
  return withWorkspace(how.workspaceBytes, async (workspace) => {
    const slabs = new ResultSlabs(workspace, { extent: window, window, sampleType: 'uint8', slabRows }, sink);
    const feed = new CheckedFeed(workspace, { viewpoint, resultRows: slabs.table, mode: 0 }, inputs, how);
    [feed.sea, feed.turn] = [how.sea, how.turn];
    await sweep(feed, slabs, onProgress);
    return feed.counts;
  });
}

async function spoolViews(job: StreamJob, budget: Budget, spool: RunSpool, reducer: ViewReducer): Promise<void> {
  const { grid, observerSet, options } = job;
  const { inputs } = job.demand;
  const { order } = observerSet;
  const { signal } = options;
  const sampler = createSampler(inputs[inputs.length - 1].terrain, grid.crs);
  const sea = new SeaCheck(grid, order.length);
  // Look for observers on nodata before any long work.
  for (const index of observerSet.options.skipInvalid ? [] : order) {
    await yieldToEventLoop(signal);
    await observerSet.checkGround(index, sampler);
  }
  if (observerSet.isDoomed) observerSet.reportInvalid();
  await startWorkers(budget.threads);
  for (const [turn, index] of order.entries()) {
    const viewpoint = await observerSet.resolve(index, sampler);
    if (!viewpoint) continue;
    const sink: GridSink = { write: (strip) => spool.add(index, viewpoint, strip) };
    const onProgress = (done: number): void => options.onProgress?.((turn + done) / (order.length + 1));
    const counts = await streamView(viewpoint, { ...budget, inputs, signal, sea, turn }, sink, onProgress);
    reducer.add({ index, turn, viewpoint }, { ...counts, runs: NO_RUNS });
  }
  observerSet.reportInvalid();
  sea.warn(options.onWarning);
}

async function sumSpool(terrain: CachedTerrain, spool: RunSpool, reducer: Required<ViewReducer>): Promise<void> {
  const { cache, plan } = terrain;
  for (let row = 0; row < cache.grid.height; row += plan.slabRows) {
    const rows = [row, Math.min(row + plan.slabRows, cache.grid.height)] as const;
    await terrain.require(rows);
    for await (const runs of spool.read(row)) {
      await yieldToEventLoop(terrain.options.signal);
      const kernel = kernelFor(cache);
      for (let at = 0; at < runs.length; at += RUN_FIELDS)
        kernel.addRun(runs[at + 1], runs[at + 2], runs[at + 3], reducer.amountOf(runs[at]));
    }
    await reducer.finishRows(terrain, rows);
  }
  await reducer.flush();
}

export async function planSpooled(job: StreamJob, storage: ScratchStorage): Promise<ViewStream> {
  checkScratch(storage);
  const { grid, demand, options } = job;
  const { largest } = demand;
  const summing = {
    ...demand,
    largest: { width: 1, height: 1 },
    whole: false,
    otherBytes: demand.otherBytes + 2 * BUFFER_BYTES,
  };
  // The budget leaves room for the summing, so that the least memory which a refusal names is enough for both.
  const otherBytes = summing.otherBytes + leastWorkspace(summing);
  const window = { column: 0, row: 0, ...largest };
  const budget = await planBudget({ ...demand, window, rowBytes: largest.width, otherBytes }, options.memory);
  const plan = planRowCache({ ...summing, threads: budget.threads }, job.allowed);
  const reduce: ViewStream['reduce'] = async (reducer) => {
    options.onWarning?.(
      'The rows that one observer looks over do not fit in memory, so the terrain is read again for each. ' +
        `More ${option('memory')}, or a smaller ${option('radius')}, would be faster.`,
      'FALLBACK',
    );
    const spool = new RunSpool(storage, plan.slabRows);
    try {
      await spoolViews(job, budget, spool, reducer);
      await withCachedTerrain(grid, plan, options, (terrain) => sumSpool(terrain, spool, reducer));
    } finally {
      await spool.remove();
    }
  };
  return { ...plan, reduce };
}
