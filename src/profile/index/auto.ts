// The fastest index: the paper's divide and conquer, on only the vertices that see across each split.
// O(n log² n) time at worst, and O(n) memory however many threads there are.

import { defineTask } from '../../core/parallel/tasks.js';
import type { ShareOptions } from '../../core/parallel/threads.js';
import { Ground } from '../ground.js';
import { type Counts, countsAcross } from './counts.js';
import { countDominance, shootRays } from './dominance.js';
import { BLOCK, createReach, findCriticalRays, findReach, gatherSide, type Reach } from './reach.js';
import { allocatorFor, createLists, type Side, type SideLists, sideAt, sortRays } from './side.js';
import {
  chunkSteps,
  type IndexJob,
  indexSteps,
  listSplits,
  type Plan,
  runPlan,
  type Split,
  upperLevels,
} from './splits.js';

interface AutoJob extends IndexJob {
  /** To the right, then to the left. */
  reach: Reach[];
  /** Room for the splits above the chunks, each side in the place of its own vertices. */
  lists: SideLists;
  /** The size of each of those sides, by the chunk that it starts in. */
  sizes: Int32Array;
}

/** Testing every pair is quicker than sorting while there are at most this many pairs for each vertex. */
const PAIRS_PER_VERTEX = 24;

const hasFewPairs = (a: Side, b: Side): boolean => a.size * b.size <= PAIRS_PER_VERTEX * (a.size + b.size);

/** Tests the pairs within each block, as the naive algorithm does. */
function countBlocks(ground: Ground, { counts: { left, right }, reach }: AutoJob, start: number, end: number): void {
  const { farthest } = reach[0];
  for (let eye = start; eye < end; eye++) {
    const last = Math.min(farthest[eye], eye | (BLOCK - 1));
    if (last === eye) continue;
    let horizon = eye + 1;
    let seen = 1;
    left[horizon]++;
    for (let target = eye + 2; target <= last; target++) {
      if (!ground.clears(eye, horizon, target, 1)) continue;
      horizon = target;
      seen++;
      left[target]++;
    }
    right[eye] = seen;
  }
}

/** Tests every pair across a split. */
function countPairs(ground: Ground, red: Side, blue: Side, { left, right }: Counts): void {
  const { vertices, size } = blue;
  for (let p = 0; p < red.size; p++) {
    const eye = red.vertices[p];
    let horizon = p === 0 ? -1 : red.critical[p];
    let seen = 0;
    for (let q = 0; q < size; q++) {
      const target = vertices[q];
      if (horizon >= 0 && !ground.clears(eye, horizon, target, 1)) continue;
      horizon = target;
      seen++;
      left[target]++;
    }
    right[eye] += seen;
  }
}

function solveSplit(ground: Ground, { reach, counts }: AutoJob, split: Split, [red, blue]: Side[]): void {
  // Keep only the vertices that see across the split.
  gatherSide(reach[0], split, red);
  gatherSide(reach[1], split, blue);
  findCriticalRays(ground, red);
  if (hasFewPairs(red, blue)) {
    countPairs(ground, red, blue, counts);
    return;
  }
  // Find where each ray first passes under the other side, and count the pairs that are above each other's rays.
  findCriticalRays(ground, blue);
  sortRays(ground, red);
  sortRays(ground, blue);
  shootRays(ground, red, blue);
  shootRays(ground, blue, red);
  countDominance(red, blue, counts.right);
  countDominance(blue, red, counts.left);
}

/** The same for a large split, as three steps for each side. */
function sideSteps(ground: Ground, job: AutoJob, split: Split, colour: number): (() => void)[] {
  const starts = [split.start, split.middle];
  const open = (which: number): Side => {
    const side = sideAt(job.lists, starts[which], 1 - 2 * which);
    side.size = job.sizes[starts[which] / job.chunk];
    return side;
  };
  const prepare = (): void => {
    const side = open(colour);
    gatherSide(job.reach[colour], split, side);
    job.sizes[starts[colour] / job.chunk] = side.size;
    findCriticalRays(ground, side);
    sortRays(ground, side);
  };
  const count = (side: Side): void => countDominance(side, open(1 - colour), countsAcross(job.counts, side));
  return [prepare, () => shootRays(ground, open(colour), open(1 - colour)), () => count(open(colour))];
}

function createPlan(job: AutoJob): Plan {
  const ground = new Ground(job.polyline, job.grazingVisible);
  const { count } = ground;
  const sides = [1, -1].map((step) => sideAt(createLists(Math.min(job.chunk, count)), 0, step));
  const solveChunk = (start: number, end: number): void => {
    countBlocks(ground, job, start, end);
    for (let half = BLOCK; half < end - start; half *= 2) {
      for (const split of listSplits(start, end, half)) solveSplit(ground, job, split, sides);
    }
  };
  // Find each vertex's reach, solve the chunks, and then merge them level by level.
  const plan: Plan = [
    job.reach.map((reach, colour) => () => findReach(ground, reach, 1 - 2 * colour)),
    chunkSteps(count, job.chunk, solveChunk),
  ];
  for (const splits of upperLevels(count, job.chunk)) {
    const steps = splits.flatMap((split) => [0, 1].map((colour) => sideSteps(ground, job, split, colour)));
    for (const phase of [0, 1, 2]) plan.push(steps.map((ofSide) => ofSide[phase]));
  }
  return plan;
}

const autoTask = defineTask('profile/index/auto', 'auto', (job: AutoJob) => indexSteps(createPlan(job)));

export async function countQuickly(basis: IndexJob, run: ShareOptions): Promise<void> {
  const { count } = basis.polyline;
  const allocate = allocatorFor(run.threads);
  const job: AutoJob = {
    ...basis,
    reach: [createReach(count, allocate), createReach(count, allocate)],
    lists: createLists(count > basis.chunk ? count : 0, allocate),
    sizes: new Int32Array(allocate(4 * Math.ceil(count / basis.chunk))),
  };
  await runPlan(autoTask, job, createPlan(job), run);
}
