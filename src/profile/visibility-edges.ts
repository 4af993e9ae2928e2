// The edges of the visibility graph, in O(n log² n + edges) time and O(n) memory.
import { checkOptions } from '../core/options/declarations.js';
import { yieldToEventLoop } from '../core/run.js';
import { Ground } from './ground.js';
import { shootRays } from './index/dominance.js';
import { BLOCK, createReach, findCriticalRays, findReach, gatherSide } from './index/reach.js';
import { createLists, privateBuffer, type Side, sideAt, sortRays } from './index/side.js';
import { listSplits } from './index/splits.js';
import { VISIBILITY_EDGES_OPTIONS, type VisibilityEdgesOptions } from './options.js';
import { createPolyline, type ProfileInput, readAxes } from './profile.js';

const BATCH_LENGTH = 2 ** 16;
/** An empty batch, which lets the event loop turn where edges are few. */
const PAUSE = new Uint32Array(0);

class Batch {
  private length = 0;
  private readonly pairs: Uint32Array;

  /** It has room to finish any one vertex. */
  constructor(count: number) {
    this.pairs = new Uint32Array(BATCH_LENGTH + 2 * count);
  }

  add(from: number, to: number): void {
    this.pairs[this.length++] = from;
    this.pairs[this.length++] = to;
  }

  isFull(): boolean {
    return this.length >= BATCH_LENGTH;
  }

  take(): Uint32Array {
    const taken = this.pairs.slice(0, this.length);
    this.length = 0;
    return taken;
  }
}

function* edgesInBlocks(ground: Ground, farthest: Int32Array, batch: Batch): Generator<Uint32Array, void> {
  for (let eye = 0; eye < ground.count; eye++) {
    const last = Math.min(farthest[eye], eye | (BLOCK - 1));
    for (let target = eye + 1, horizon = target; target <= last; target++) {
      if (target > horizon && !ground.clears(eye, horizon, target, 1)) continue;
      horizon = target;
      batch.add(eye, target);
    }
    if (batch.isFull()) yield batch.take();
  }
}

/** Lists the pairs that `countDominance` counts. A blue that the reds have passed is unlinked when it is next met. */
function* edgesAcross(red: Side, blue: Side, batch: Batch): Generator<Uint32Array, void> {
  const inward = blue.spare;
  for (let q = 0; q < blue.size; q++) inward[q] = q - 1;
  for (let p = red.size - 1, outermost = blue.size - 1; p >= 0; p--) {
    for (let q = outermost, previous = -1; q >= red.first[p]; q = inward[q]) {
      if (blue.first[q] <= p) {
        batch.add(red.vertices[p], blue.vertices[q]);
        previous = q;
      } else if (previous < 0) outermost = inward[q];
      else inward[previous] = inward[q];
    }
    if (batch.isFull()) yield batch.take();
  }
}

function* findEdges(ground: Ground): Generator<Uint32Array, void> {
  const { count } = ground;
  const batch = new Batch(count);
  const sides = [1, -1].map((step) => sideAt(createLists(count), 0, step));
  const reach = sides.map(() => createReach(count, privateBuffer));
  for (const [colour, { step }] of sides.entries()) {
    findReach(ground, reach[colour], step);
    yield PAUSE;
  }
  yield* edgesInBlocks(ground, reach[0].farthest, batch);
  for (let half = BLOCK; half < count; half *= 2) {
    for (const split of listSplits(0, count, half)) {
      for (const [colour, side] of sides.entries()) {
        gatherSide(reach[colour], split, side);
        findCriticalRays(ground, side);
        sortRays(ground, side);
      }
      for (const colour of [0, 1]) shootRays(ground, sides[colour], sides[1 - colour]);
      yield* edgesAcross(sides[0], sides[1], batch);
    }
    yield PAUSE;
  }
  yield batch.take();
}

/**
 * Every pair of vertices that see each other, once, in batches of i₀, j₀, i₁, j₁, ... with i < j. The pairs are not
 * sorted. Each batch is computed when it is asked for, and is the caller's to keep.
 *
 * @example
 * for await (const pairs of visibilityEdges([4, 1, 3])) console.log(pairs); // 0, 1, 0, 2, 1, 2
 */
export async function* visibilityEdges(
  profile: ProfileInput,
  options: VisibilityEdgesOptions = {},
): AsyncGenerator<Uint32Array, void> {
  checkOptions(options, VISIBILITY_EDGES_OPTIONS);
  const ground = new Ground(createPolyline(readAxes(profile, options)), options.grazing === 'visible');
  if (ground.count < 2) return;
  for (const batch of findEdges(ground)) {
    await yieldToEventLoop(options.signal);
    if (batch.length > 0) yield batch;
  }
}
