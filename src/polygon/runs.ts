// A run is edges in a row that all turn the same way round the observer, and stay on one side of its y. Directions along
// it are in order, so it can be searched by halving, and copied whole. Any other edge is a run alone.
import { CROSS_ERROR } from '../core/geometry/predicates.js';
import { compileKernel, createMemory, instantiate, PAGE_BYTES } from '../core/wasm.js';
import { binaries } from '../generated/runs.js';
import type { QueryPoint } from './query-point.js';
import { MAX_COORDINATE } from './ring.js';
import { createScratch } from './scratch.js';

interface Kernel {
  findRuns(...numbers: number[]): number;
}

/** The kernel takes so many edges at a time that they stay in the nearest cache. */
const BATCH = 1024;
const POINTS_AT = PAGE_BYTES;
const STARTS_AT = POINTS_AT + 16 * (BATCH + 2);

function loadKernel(): Kernel & { points: Float64Array; starts: Int32Array } {
  const memory = createMemory(false);
  memory.grow(1);
  const { findRuns } = instantiate<Kernel>(compileKernel(binaries, false), memory);
  const points = new Float64Array(memory.buffer, POINTS_AT, 2 * (BATCH + 2));
  return { findRuns, points, starts: new Int32Array(memory.buffer, STARTS_AT, BATCH) };
}

let kernel: ReturnType<typeof loadKernel> | undefined;
const scratch = createScratch();

/**
 * The first vertex of each run among the edges from offset `start` up to `end`, in the ring's own order. The edge that
 * closes the ring is a run alone. The list lasts until the next call.
 */
export function splitIntoRuns({ points: ring, x, y }: QueryPoint, start = 0, end: number = ring.length): Int32Array {
  kernel ??= loadKernel();
  const { findRuns, points, starts } = kernel;
  const runs = new Int32Array(scratch(2 * (end - start)), 0, (end - start) / 2);
  const last = Math.min(end, ring.length - 2);
  let count = 0;
  for (let base = start; base < last; base += 2 * BATCH) {
    const edges = Math.min(BATCH, (last - base) / 2);
    points.set(ring.subarray(base, base + 2 * edges + 2));
    const found = findRuns(POINTS_AT, edges, base, STARTS_AT, x, y, CROSS_ERROR, MAX_COORDINATE);
    runs.set(starts.subarray(0, found), count);
    count += found;
  }
  if (end > last && end > start) runs[count++] = last;
  return runs.subarray(0, count);
}
