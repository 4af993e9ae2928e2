// The work on one band, as the threads share it: decode its blocks, survey its strips, then sweep its wedges.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { PEAK_BLOCK, type SweepKernel } from './kernel.js';
import { blockLoader, type Load } from './load.js';
import { enterScene, type Scene, stageOf } from './scene.js';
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
  /** A wedge's parked sectors. */
  list?: number;
}

const SURVEY_ROWS = 4 * PEAK_BLOCK;
const firstSurveyRow = ({ rows }: BandJob): number => rows[0] - (rows[0] % PEAK_BLOCK);

/** The number of items in each phase. */
export function phasesOf(job: BandJob): [blocks: number, surveys: number, wedges: number] {
  const blocks = job.loads.reduce((sum, load) => sum + load.blocks.length, 0);
  return [blocks, Math.ceil((job.rows[1] - firstSurveyRow(job)) / SURVEY_ROWS), job.wedges.length];
}

/** A strip that the band shares with the one before is surveyed again, whole. */
function survey(kernel: SweepKernel, job: BandJob, index: number): Report {
  const { rows, held, prepared } = job;
  const start = firstSurveyRow(job) + index * SURVEY_ROWS;
  const end = Math.min(start + SURVEY_ROWS, PEAK_BLOCK * Math.ceil(rows[1] / PEAK_BLOCK), held[1]);
  const { width } = job.scene.stores[0].window;
  const targets = kernel.surveyRows(Math.max(start, held[0]), end, prepared[0], prepared[1], width);
  return { targets, visible: kernel.takeVisibleCount() };
}

async function workOnBand(job: BandJob, thread: number): Promise<Item<Report | undefined>> {
  const kernel = enterScene(job.scene, thread);
  const stage = stageOf(job.scene.scratch, thread);
  const loaders = await Promise.all(job.loads.map((load) => blockLoader(stage, load)));
  const blocks = job.loads.flatMap((load, i) => load.blocks.map((block) => (): undefined => loaders[i](block)));
  const [, surveys] = phasesOf(job);
  return (index: number): Report | undefined => {
    if (index < blocks.length) return blocks[index]();
    if (index < blocks.length + surveys) return survey(kernel, job, index - blocks.length);
    const list = sweepWedge(kernel, job.wedges[index - blocks.length - surveys], job.reach);
    return { list, visible: kernel.takeVisibleCount() };
  };
}

export const bandTask = defineTask('grid/sweep/band-task', 'band', workOnBand);
