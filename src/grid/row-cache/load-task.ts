// Brings rows into a hold, as the threads share it: decode their blocks, then survey their strips.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import type { Rows } from '../sweep/band-task.js';
import { PEAK_BLOCK } from '../sweep/kernel.js';
import { blockLoader, type Load } from '../sweep/load.js';
import { stageOf } from '../sweep/scene.js';
import { kernelFor, type RowCache } from './row-cache.js';

export interface HoldJob {
  hold: RowCache;
  loads: Load[];
  /** Whole strips. */
  rows: Rows;
}

const SURVEY_ROWS = 2 * PEAK_BLOCK;

export function phasesOf({ loads, rows }: HoldJob): [blocks: number, surveys: number] {
  return [loads.reduce((sum, load) => sum + load.blocks.length, 0), Math.ceil((rows[1] - rows[0]) / SURVEY_ROWS)];
}

async function fillHold({ hold, loads, rows }: HoldJob, thread: number): Promise<Item<undefined>> {
  const { width } = hold.grid;
  const loaders = await Promise.all(loads.map((load) => blockLoader(stageOf(hold.scratch, thread), load)));
  const blocks = loads.flatMap((load, i) => load.blocks.map((block) => (): undefined => loaders[i](block)));
  return (index: number): undefined => {
    if (index < blocks.length) return blocks[index]();
    const kernel = kernelFor(hold);
    const first = rows[0] + (index - blocks.length) * SURVEY_ROWS;
    const end = Math.min(first + SURVEY_ROWS, rows[1]);
    for (const store of hold.stores) kernel.surveyHeld(store.at, first, end, width, hold.voidRows);
    if (hold.sums) kernel.clearSums(first, end, width);
  };
}

export const holdTask = defineTask('grid/row-cache/load-task', 'hold', fillHold);
