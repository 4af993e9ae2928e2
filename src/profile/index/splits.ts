// The divide and conquer of Algorithm 1, unrolled into phases that threads can share. Ranges are aligned powers of two.
import type { Work } from '../../core/parallel/job.js';
import type { Task } from '../../core/parallel/tasks.js';
import { type ShareOptions, shareOut } from '../../core/parallel/threads.js';
import type { Polyline } from '../ground.js';
import type { Counts } from './counts.js';

/** What each thread is told of an index. */
export interface IndexJob {
  polyline: Polyline;
  grazingVisible: boolean;
  counts: Counts;
  /** One thread does all the splits within a chunk of this many vertices: a power of two, of at least 64. */
  chunk: number;
}

/** The vertices from `start` up to `end`, split before `middle`. */
export interface Split {
  start: number;
  middle: number;
  end: number;
}

/** Every split within a range whose left half has `half` vertices. */
export function* listSplits(start: number, end: number, half: number): Generator<Split, void> {
  for (let from = start; from + half < end; from += 2 * half) {
    yield { start: from, middle: from + half, end: Math.min(from + 2 * half, end) };
  }
}

/** The splits above chunks of that size, level by level from the lowest. */
export function upperLevels(count: number, chunk: number): Split[][] {
  const levels: Split[][] = [];
  for (let half = chunk; half < count; half *= 2) levels.push([...listSplits(0, count, half)]);
  return levels;
}

/** Steps of a job, in phases: none starts before the phases ahead of its own have ended. */
export type Plan = (() => void)[][];

/** A step for each chunk of the vertices. */
export function chunkSteps(count: number, chunk: number, solve: (start: number, end: number) => void): Plan[number] {
  return Array.from(
    { length: Math.ceil(count / chunk) },
    (_, i) => () => solve(i * chunk, Math.min((i + 1) * chunk, count)),
  );
}

/** Has the threads do a job's plan. Each thread makes its own copy of the plan, through `task`. */
export async function runPlan<Job>(
  task: Task<Work<Job, void>>,
  job: Job,
  plan: Plan,
  run: ShareOptions,
): Promise<void> {
  const sizes = plan.map((phase) => phase.length);
  await shareOut(task, job, sizes, run);
}

/** The function that does a plan's steps by their numbers. */
export function indexSteps(plan: Plan): (index: number) => void {
  const steps = plan.flat();
  return (index) => steps[index]();
}
