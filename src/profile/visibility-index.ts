import { SightlineError } from '../core/errors.js';
import { checkChoice, checkKnown, invalidOption } from '../core/options/checks.js';
import { chooseThreads, startWorkers } from '../core/parallel/threads.js';
import { type RunOptions, throwIfAborted } from '../core/run.js';
import { formatCount } from '../core/units.js';
import { type Grazing, INDEX_ALGORITHMS, type IndexAlgorithm } from './choices.js';
import { Ground } from './ground.js';
import type { Counts } from './index/counts.js';
import { allocatorFor } from './index/side.js';
import { axesOf, isGrazingVisible, type ProfileInput, type ProfileOptions, polylineOf } from './profile.js';

export interface VisibilityIndexOptions extends ProfileOptions, RunOptions {
  /** The choice never changes the result. Default `auto`, the fastest. */
  algorithm?: IndexAlgorithm;
  /** Whether a vertex exactly on a sight line `blocks` it, the default, or leaves it `visible`. */
  grazing?: Grazing;
  /** Also count what each vertex sees to its left and to its right. */
  sides?: boolean;
}

/** `index` is `left + right + 1`. */
export interface SidedIndex {
  index: Uint32Array;
  left: Uint32Array;
  right: Uint32Array;
}

const OPTIONS = ['x', 'algorithm', 'grazing', 'sides', 'threads', 'signal', 'onProgress'];

/** A worker repays its start only with about this many vertices to itself. */
const VERTICES_PER_THREAD = { auto: 2 ** 17, parallel: 2 ** 13, naive: Infinity, redblue: Infinity, sweep: Infinity };
/** The array-of-trees takes 8 log₂ n bytes for each vertex, and the segment tree's lists fill the JavaScript heap. */
const MAX_FOR_PAPER = 2 ** 24;

/** @internal Lets tests force on a small profile what only a large one would need. */
export interface TestOverrides {
  chunk?: number;
  threads?: number;
}

/** How many vertices each vertex of a profile sees, itself included. Exact on the numbers that it is given. */
export function visibilityIndex(
  profile: ProfileInput,
  options: VisibilityIndexOptions & { sides: true },
): Promise<SidedIndex>;
export function visibilityIndex(
  profile: ProfileInput,
  options?: VisibilityIndexOptions & { sides?: false },
): Promise<Uint32Array>;
export function visibilityIndex(
  profile: ProfileInput,
  options?: VisibilityIndexOptions,
): Promise<Uint32Array | SidedIndex>;
export async function visibilityIndex(
  profile: ProfileInput,
  options: VisibilityIndexOptions = {},
): Promise<Uint32Array | SidedIndex> {
  const { left, right } = await countSides(profile, options);
  const index = new Uint32Array(left.length);
  for (let i = 0; i < index.length; i++) index[i] = left[i] + right[i] + 1;
  // The copies are out of shared memory, which many web APIs refuse.
  return options.sides ? { index, left: new Uint32Array(left), right: new Uint32Array(right) } : index;
}

/** @internal */
export async function countSides(
  profile: ProfileInput,
  options: VisibilityIndexOptions,
  overrides: TestOverrides = {},
): Promise<Counts> {
  checkKnown(options, OPTIONS);
  const { signal, onProgress, sides = false } = options;
  throwIfAborted(signal);
  if (typeof sides !== 'boolean') throw invalidOption('sides', 'true or false', sides);
  const algorithm = checkChoice('algorithm', options.algorithm ?? 'auto', INDEX_ALGORITHMS);
  const grazingVisible = isGrazingVisible(options.grazing);
  const axes = axesOf(profile, options);
  const count = axes.heights.values.length;
  if (count > MAX_FOR_PAPER && (algorithm === 'parallel' || algorithm === 'redblue')) {
    throw new SightlineError(
      'LIMIT_EXCEEDED',
      `The ${algorithm} algorithm takes up to ${formatCount(MAX_FOR_PAPER)} vertices. Use auto.`,
    );
  }
  const threads = overrides.threads ?? (await chooseThreads(options.threads, count / VERTICES_PER_THREAD[algorithm]));
  await startWorkers(threads);

  const allocate = allocatorFor(threads);
  const polyline = polylineOf(axes, allocate);
  const counts = { left: new Uint32Array(allocate(4 * count)), right: new Uint32Array(allocate(4 * count)) };
  if (count === 0) return counts;
  const job = {
    polyline,
    grazingVisible,
    counts,
    chunk: overrides.chunk ?? (algorithm === 'auto' ? 2 ** 14 : 2 ** 12),
  };
  const run = { threads, signal, onProgress };
  if (algorithm === 'auto') await (await import('./index/auto.js')).countQuickly(job, run);
  else if (algorithm !== 'naive') await (await import('./index/paper.js')).countAsInPaper(job, algorithm, run);
  else await (await import('./index/naive.js')).countNaively(new Ground(polyline, grazingVisible), counts, run);
  return counts;
}
