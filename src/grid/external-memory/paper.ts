// The three algorithms of Haverkort, Toma and Zhuang, "Computing Visibility on Terrains in External Memory".
import type { RunOptions } from '../../core/run.js';
import type { BandFeed } from '../sweep/band-feed.js';
import type { ResultSlabs } from '../sweep/result-slabs.js';
import { Cells } from './cells.js';
import { Disk } from './disk.js';
import { distribution } from './distribution.js';
import { external } from './external.js';
import type { ExternalJob, Job } from './job.js';
import { kreveld } from './kreveld.js';
import type { PaperPlan } from './plan.js';
import { type HorizonSource, measureRows, writeRows } from './terrain-rows.js';

/** Records of every width divide this many doubles, and any one cell's fit in it. */
const MIN_BLOCK = 24;
/** About 256 kB: larger transfers are no faster. */
const MAX_BLOCK = 1365 * MIN_BLOCK;
/** The fewest blocks that can be merged and distributed with, and the fewest that serve well. */
const MIN_BLOCKS = 12;
const USUAL_BLOCKS = 32;

function externalJob(job: Job, { scratch, workingBytes }: PaperPlan): ExternalJob {
  const doubles = workingBytes / 8;
  const block = Math.min(MIN_BLOCK * Math.max(Math.floor(doubles / USUAL_BLOCKS / MIN_BLOCK), 1), MAX_BLOCK);
  const blocks = Math.max(Math.floor(doubles / block), MIN_BLOCKS);
  const memory = new Float64Array(blocks * block);
  const cut = Math.floor(blocks / 4) * block;
  const disk = new Disk(scratch, block, job.signal);
  return { ...job, disk, answerMemory: memory.subarray(0, cut), eventMemory: memory.subarray(cut) };
}

/** Does what `sweep` does, by one of the paper's algorithms. */
export async function sweepByPaper(
  feed: BandFeed,
  slabs: ResultSlabs,
  plan: PaperPlan,
  onProgress: RunOptions['onProgress'],
): Promise<Disk['traffic'] & { algorithm: PaperPlan['algorithm']; recursionDepth: number }> {
  const { algorithm } = plan;
  const stage = (from: number, to: number) => (done: number) => onProgress?.(from + (to - from) * done);
  const write = (horizons: HorizonSource): Promise<void> => writeRows(feed, slabs, horizons, stage(0.875, 1));
  const job: Job = {
    cells: new Cells(feed.scene.viewpoint),
    scanGrid: (longest) => measureRows(feed, longest, stage(0, 0.5)),
    signal: feed.options.signal,
    onProgress: stage(0.5, 0.875),
  };
  if (algorithm === 'kreveld') {
    await write(await kreveld(job));
    return { algorithm, bytesRead: 0, bytesWritten: 0, recursionDepth: 0 };
  }
  const onDisk = externalJob(job, plan);
  try {
    const { horizons, recursionDepth } =
      algorithm === 'external' ? { horizons: await external(onDisk), recursionDepth: 0 } : await distribution(onDisk);
    await write(horizons);
    return { algorithm, ...onDisk.disk.traffic, recursionDepth };
  } finally {
    await onDisk.disk.clear();
  }
}
