// The work on one band, as the threads share it: decode its blocks, prepare its strips of rows, then sweep its wedges.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { PEAK_BLOCK, type SweepKernel } from './kernel.js';
import { blockLoader, type Load } from './load.js';
import { enterScene, getStage, type Scene } from './scene.js';
import { sweepWedge, type Wedge } from './wedges.js';

/** Rows of the stores, from the first up to the end. */
export type Rows = readonly [first: number, end: number];

export interface BandJob {
  scene: Scene;
  loads: Load[];
  /** The rows that this band brings in. */
  rows: Rows;
  /** Those, and the rows of earlier bands that are still held. */
  held: Rows;
  /** The rows of the result to mark out. */
  prepared: Rows;
  wedges: Wedge[];
  /** How many rows from the observer's are in. */
  reach: number;
}

export interface Report {
  targets?: number;
  visible?: number;
  /** A wedge's suspended sectors. */
  list?: number;
}

const PREPARE_ROWS = 4 * PEAK_BLOCK;
const firstStripRow = ({ rows }: BandJob): number => rows[0] - (rows[0] % PEAK_BLOCK);

/** The number of items in each phase. */
export function countPhaseItems(job: BandJob): [blocks: number, strips: number, wedges: number] {
  const blocks = job.loads.reduce((sum, load) => sum + load.blocks.length, 0);
  return [blocks, Math.ceil((job.rows[1] - firstStripRow(job)) / PREPARE_ROWS), job.wedges.length];
}

/** A strip that the band shares with the one before has its peaks found again, over all its rows. */
function prepareStrips(kernel: SweepKernel, job: BandJob, index: number): Report {
  const { rows, held, prepared } = job;
  const start = firstStripRow(job) + index * PREPARE_ROWS;
  const end = Math.min(start + PREPARE_ROWS, PEAK_BLOCK * Math.ceil(rows[1] / PEAK_BLOCK), held[1]);
  const { width } = job.scene.stores[0].window;
  const targets = kernel.prepareRows(Math.max(start, held[0]), end, prepared[0], prepared[1], width);
  return { targets, visible: kernel.takeVisibleCount() };
}

async function workOnBand(job: BandJob, thread: number): Promise<Item<Report | undefined>> {
  const kernel = enterScene(job.scene, thread);
  const stage = getStage(job.scene.scratch, thread);
  const loaders = await Promise.all(job.loads.map((load) => blockLoader(stage, load)));
  const blocks = job.loads.flatMap((load, i) => load.blocks.map((block) => (): undefined => loaders[i](block)));
  const [, strips] = countPhaseItems(job);
  return (index: number): Report | undefined => {
    if (index < blocks.length) return blocks[index]();
    if (index < blocks.length + strips) return prepareStrips(kernel, job, index - blocks.length);
    const list = sweepWedge(kernel, job.wedges[index - blocks.length - strips], job.reach);
    return { list, visible: kernel.takeVisibleCount() };
  };
}

export const bandTask = defineTask('grid/sweep/band-task', 'band', workOnBand);
