// Algorithm 1 of Afshani et al., "An Efficient Algorithm for the 1D Total Visibility-Index Problem", with each of its
// three ways to count crossings. Every vertex takes part in every merge, as in the paper.

import { defineTask } from '../../core/parallel/tasks.js';
import type { ShareOptions } from '../../core/parallel/threads.js';
import { Ground } from '../ground.js';
import {
  type ArrayOfTrees,
  buildOnPi,
  buildOnPositions,
  createTrees,
  type Queries,
  queryAbove,
  queryBelow,
  treesAt,
} from './array-of-trees.js';
import { countsAcross } from './counts.js';
import { type CriticalRays, dualize, sizeOfSide, updateRays } from './critical-rays.js';
import { countBySweep } from './plane-sweep.js';
import { countByRedBlue } from './red-blue.js';
import { allocatorFor, createLists, privateBuffer, type Side, type SideLists, sideAt } from './side.js';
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

export type PaperAlgorithm = 'redblue' | 'sweep' | 'parallel';

interface PaperJob extends IndexJob {
  algorithm: PaperAlgorithm;
  rays: CriticalRays;
  /** Room for the splits above the chunks, each side in the place of its own vertices. */
  lists: SideLists;
  trees: ArrayOfTrees;
}

/** The red side and the blue, and the trees of each. */
interface Workspace {
  sides: Side[];
  trees: ArrayOfTrees[];
}

function createQueries({ counts }: PaperJob, { sides, trees }: Workspace, colour: number): Queries {
  const side = sides[colour];
  return {
    side,
    other: sides[1 - colour],
    trees: trees[1 - colour],
    counts: countsAcross(counts, side),
    from: 0,
    to: side.size,
  };
}

function countByTrees(ground: Ground, job: PaperJob, workspace: Workspace): void {
  const { sides, trees } = workspace;
  const queries = [createQueries(job, workspace, 0), createQueries(job, workspace, 1)];
  for (const colour of [0, 1]) buildOnPositions(trees[colour], sides[colour]);
  for (const part of queries) queryBelow(ground, part);
  for (const colour of [0, 1]) buildOnPi(trees[colour], sides[colour], sides[1 - colour].size);
  for (const part of queries) queryAbove(part);
}

function merge(ground: Ground, job: PaperJob, split: Split, workspace: Workspace): void {
  const [red, blue] = workspace.sides;
  // Turn the critical rays into half-lines, count their crossings, and extend the rays to the merged range.
  dualize(ground, job.rays, split, red);
  dualize(ground, job.rays, split, blue);
  if (job.algorithm === 'parallel') countByTrees(ground, job, workspace);
  else (job.algorithm === 'sweep' ? countBySweep : countByRedBlue)(ground, red, blue, job.counts);
  updateRays(ground, job.rays, red, blue);
  updateRays(ground, job.rays, blue, red);
}

function createWorkspace({ lists, trees }: PaperJob, split: Split): Workspace {
  const sides = [sideAt(lists, split.start, 1), sideAt(lists, split.middle, -1)];
  for (const side of sides) side.size = sizeOfSide(split, side.step);
  return { sides, trees: [treesAt(trees, split.start), treesAt(trees, split.middle)] };
}

/** One side's share of a large merge by array-of-trees, in five phases. Its queries are shared out in chunks. */
function parallelSteps(ground: Ground, job: PaperJob, split: Split, colour: number): Plan {
  const workspace = createWorkspace(job, split);
  const queries = createQueries(job, workspace, colour);
  const { side, other } = queries;
  const build = (): void => {
    dualize(ground, job.rays, split, side);
    buildOnPositions(workspace.trees[colour], side);
  };
  return [
    [build],
    chunkSteps(side.size, job.chunk, (from, to) => queryBelow(ground, { ...queries, from, to })),
    [() => buildOnPi(workspace.trees[colour], side, other.size)],
    chunkSteps(side.size, job.chunk, (from, to) => queryAbove({ ...queries, from, to })),
    [() => updateRays(ground, job.rays, side, other)],
  ];
}

function createPlan(job: PaperJob): Plan {
  const ground = new Ground(job.polyline, job.grazingVisible);
  const { count } = ground;
  const most = Math.min(job.chunk, count);
  const workspace: Workspace = {
    sides: [1, -1].map((step) => sideAt(createLists(most), 0, step)),
    trees: job.algorithm === 'parallel' ? [0, 1].map(() => createTrees(most, most, privateBuffer)) : [],
  };
  const solveChunk = (start: number, end: number): void => {
    for (let half = 1; half < end - start; half *= 2) {
      for (const split of listSplits(start, end, half)) merge(ground, job, split, workspace);
    }
  };
  const plan: Plan = [chunkSteps(count, job.chunk, solveChunk)];
  for (const splits of upperLevels(count, job.chunk)) {
    if (job.algorithm === 'parallel') {
      const plans = splits.flatMap((split) => [0, 1].map((colour) => parallelSteps(ground, job, split, colour)));
      plan.push(...plans[0].map((_, phase) => plans.flatMap((ofSide) => ofSide[phase])));
    } else plan.push(splits.map((split) => () => merge(ground, job, split, createWorkspace(job, split))));
  }
  return plan;
}

const paperTask = defineTask('profile/index/paper', 'paper', (job: PaperJob) => indexSteps(createPlan(job)));

export async function countAsInPaper(basis: IndexJob, algorithm: PaperAlgorithm, run: ShareOptions): Promise<void> {
  const { count } = basis.polyline;
  const allocate = allocatorFor(run.threads);
  const upper = count > basis.chunk ? count : 0;
  const job: PaperJob = {
    ...basis,
    algorithm,
    rays: [0, 1].map(() => new Int32Array(allocate(4 * count))),
    lists: createLists(upper, allocate),
    trees: createTrees(algorithm === 'parallel' ? upper : 0, count, allocate),
  };
  await runPlan(paperTask, job, createPlan(job), run);
}
