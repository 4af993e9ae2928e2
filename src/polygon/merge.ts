// Chain merging on the CPU, as the paper's section 7 proposes: each thread takes a chain of n / p edges, not one edge.
import type { Work } from '../core/parallel/job.js';
import { defineTask } from '../core/parallel/tasks.js';
import { type ShareOptions, sharedBuffer, shareOut } from '../core/parallel/threads.js';
import { type Chain, castRay, findChain, nearestCrossing, type RayCast } from './chain.js';
import { type MergeMemory, Merger, type VisibilityChain } from './merge-chains.js';
import { createChainView, type View } from './outline.js';
import { QueryPoint } from './query-point.js';
import { splitIntoRuns } from './runs.js';

/** A worker repays its start only with about this many edges to itself. */
export const EDGES_PER_THREAD = 2 ** 15;

type CastInput = Pick<MergeMemory, 'ring' | 'x' | 'y'> & { parts: number };
/** `halves` has the half-turns that each thread's chain makes. */
type MergeInput = { memory: MergeMemory; halves: Int32Array };

const cutAt = (count: number, part: number, parts: number): number => Math.floor((count * part) / parts);

const castTask = defineTask<Work<CastInput, RayCast>>('polygon/merge', 'cast', ({ ring, x, y, parts }) => (part) => {
  const query = new QueryPoint(ring, x, y);
  const [start, end] = [part, part + 1].map((cut) => 2 * cutAt(ring.length / 2, cut, parts));
  const cast = castRay(query, splitIntoRuns(query, start, end));
  return { ...cast, crossings: cast.crossings.length > 0 ? [nearestCrossing(query, cast.crossings)] : [] };
});

const mergeTask = defineTask<Work<MergeInput, VisibilityChain | undefined>>('polygon/merge', 'merge', (input) => {
  const { memory, halves } = input;
  const merger = new Merger(memory);
  return (item) => {
    const part = item % halves.length;
    const [start, end] = [part, part + 1].map((cut) => cutAt(memory.chain.edges, cut, halves.length));
    if (item < halves.length) {
      halves[part] = merger.rotate(start, end);
      return undefined;
    }
    const earlier = halves.subarray(0, part).reduce((sum, count) => sum + count, 0);
    merger.unwind(start, end, earlier);
    return merger.visibilityChain(start, end);
  };
});

async function findStart(query: QueryPoint, options: ShareOptions): Promise<Chain | null> {
  const { threads, signal } = options;
  const input = { ring: query.points, x: query.x, y: query.y, parts: threads };
  const casts = await shareOut(castTask, input, threads, { threads, signal });
  return findChain(query, {
    crossings: casts.flatMap((cast) => cast.crossings),
    winding: casts.reduce((sum, cast) => sum + cast.winding, 0),
    touched: Math.max(...casts.map((cast) => cast.touched)),
  });
}

function createMemory({ points: ring, x, y }: QueryPoint, chain: Chain): MergeMemory {
  const length = chain.edges + 3;
  const buffer = sharedBuffer(21 * length);
  const [vertices, halves, froms, nexts, previous] = [0, 1, 2, 3, 4].map(
    (index) => new Int32Array(buffer, 4 * index * length, length),
  );
  vertices.set([chain.from, chain.to], chain.edges + 1);
  halves.set([chain.fromHalf, chain.toHalf], chain.edges + 1);
  return { ring, x, y, chain, vertices, halves, froms, nexts, previous, turns: new Int8Array(buffer, 20 * length) };
}

/** The ring is simple, and lies in a `sharedBuffer`. Undefined for an observer outside it. */
export async function viewByMerging(query: QueryPoint, options: ShareOptions): Promise<View | undefined> {
  // Find a visible edge to start from.
  const chain = await findStart(query, options);
  if (!chain) return undefined;
  const { threads } = options;
  // Rotate the polygon to start there, and find the visibility chain of each thread's edges.
  const memory = createMemory(query, chain);
  const input = { memory, halves: new Int32Array(sharedBuffer(4 * threads)) };
  const chains = (await shareOut(mergeTask, input, [threads, threads], options)).slice(threads);
  // Merge the threads' chains in pairs.
  const merger = new Merger(memory);
  for (let length = 1; length < threads; length *= 2) {
    for (let even = 0; even < threads; even += 2 * length)
      chains[even] = merger.merge(chains[even], chains[even + length]);
  }
  return createChainView(query, chain, merger.compact(chains[0]));
}
