import { SightlineError } from '../core/errors.js';
import { checkOptions } from '../core/options/declarations.js';
import { chooseThreads, startWorkers } from '../core/parallel/threads.js';
import { throwIfAborted } from '../core/run.js';
import { formatCount } from '../core/units.js';
import { Ground } from './ground.js';
import type { Counts } from './index/counts.js';
import { allocatorFor } from './index/side.js';
import { VISIBILITY_INDEX_OPTIONS, type VisibilityIndexOptions } from './options.js';
import { createPolyline, type ProfileInput, readAxes } from './profile.js';

/** `index` is `left + right + 1`. */
export interface SidedIndex {
  index: Uint32Array;
  left: Uint32Array;
  right: Uint32Array;
}

/** A worker repays its start only with about this many vertices to itself. */
const VERTICES_PER_THREAD = { auto: 2 ** 17, parallel: 2 ** 13, naive: Infinity, redblue: Infinity, sweep: Infinity };
/** The array-of-trees takes 8 log₂ n bytes for each vertex, and the segment tree's lists fill the JavaScript heap. */
const MAX_FOR_PAPER = 2 ** 24;

/** @internal Lets tests force on a small profile what only a large one would need. */
export interface TestOverrides {
  chunk?: number;
  threads?: number;
}

/**
 * How many vertices each vertex of a profile sees, itself included. Exact on the numbers that it is given.
 *
 * @example
 * await visibilityIndex([0, 1, 2, 3]); // 2, 3, 3, 2
 */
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
  checkOptions(options, VISIBILITY_INDEX_OPTIONS);
  const { signal, onProgress } = options;
  throwIfAborted(signal);
  const [algorithm, grazingVisible] = [options.algorithm ?? 'auto', options.grazing === 'visible'];
  const axes = readAxes(profile, options);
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
  const polyline = createPolyline(axes, allocate);
  const counts = { left: new Uint32Array(allocate(4 * count)), right: new Uint32Array(allocate(4 * count)) };
  if (count === 0) return counts;
  const chunk = overrides.chunk ?? (algorithm === 'auto' ? 2 ** 14 : 2 ** 12);
  const job = { polyline, grazingVisible, counts, chunk };
  const run = { threads, signal, onProgress };
  if (algorithm === 'auto') await (await import('./index/auto.js')).countQuickly(job, run);
  else if (algorithm !== 'naive') await (await import('./index/paper.js')).countAsInPaper(job, algorithm, run);
  else await (await import('./index/naive.js')).countNaively(new Ground(polyline, grazingVisible), counts, run);
  return counts;
}
