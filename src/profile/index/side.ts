// One half of a split range, with its critical rays (Afshani et al., section 2).
//
//    position   2   1   0 | 0   1   2       Positions count outward from the split, and each half looks toward it,
//               ─ step 1 →|← step −1 ─      so one piece of code serves the red half and, mirrored, the blue.
import { sharedBuffer } from '../../core/parallel/threads.js';
import { type Ground, UNDERFLOW } from '../ground.js';

/** A side's lists, indexed by position. */
export interface SideLists {
  vertices: Int32Array;
  /** The vertex that each one's critical ray passes through. Position 0 has none: its ray points straight down. */
  critical: Int32Array;
  /** The rays' rounded slopes toward the split. They are the dual endpoints' x, negated for the blue half. */
  rises: Float64Array;
  /** The positions by increasing rise. */
  order: Int32Array;
  /** The first position of the other side that lies above each ray, or that side's size: the paper's π. */
  first: Int32Array;
  spare: Int32Array;
}

export interface Side extends SideLists {
  step: number;
  size: number;
}

export type Allocate = (bytes: number) => ArrayBufferLike;
export const privateBuffer: Allocate = (bytes) => new ArrayBuffer(bytes);
export const allocatorFor = (threads: number): Allocate => (threads > 1 ? sharedBuffer : privateBuffer);

export function createLists(length: number, allocate: Allocate = privateBuffer): SideLists {
  const [vertices, critical, order, first, spare] = [0, 1, 2, 3, 4].map(() => new Int32Array(allocate(4 * length)));
  return { vertices, critical, rises: new Float64Array(allocate(8 * length)), order, first, spare };
}

/** A side that uses the lists from `start` on. */
export function sideAt(lists: SideLists, start: number, step: number): Side {
  return {
    vertices: lists.vertices.subarray(start),
    critical: lists.critical.subarray(start),
    rises: lists.rises.subarray(start),
    order: lists.order.subarray(start),
    first: lists.first.subarray(start),
    spare: lists.spare.subarray(start),
    step,
    size: 0,
  };
}

/** Whether a vertex beyond the split lies above the critical ray of position p. */
export function isAboveRay(ground: Ground, side: Side, p: number, vertex: number): boolean {
  return p === 0 || ground.clears(side.vertices[p], side.critical[p], vertex, side.step);
}

/** Three roundings go into a rise. */
const RISE_ERROR = 2 ** -50;

const differ = (a: number, b: number): boolean => Math.abs(a - b) > RISE_ERROR * Math.abs(a + b) + UNDERFLOW;

function risesMore(ground: Ground, side: Side, p: number, q: number): boolean {
  const { rises, vertices, critical } = side;
  if (differ(rises[p], rises[q])) return rises[p] > rises[q];
  return side.step * ground.cross(vertices[q], critical[q], vertices[p], critical[p]) > 0;
}

/** Whether the dual half-lines of p, and of the other side's q, share some x. */
export function overlaps(ground: Ground, side: Side, p: number, other: Side, q: number): boolean {
  if (p === 0 || q === 0) return true;
  if (differ(side.rises[p], -other.rises[q])) return side.rises[p] < -other.rises[q];
  const turn = side.step * ground.cross(side.vertices[p], side.critical[p], other.critical[q], other.vertices[q]);
  return ground.grazingVisible ? turn >= 0 : turn > 0;
}

/** Sorts `order` from `start` to `end`, in linear time if it is in order already. */
function mergeSort(ground: Ground, side: Side, start: number, end: number): void {
  const { order, spare } = side;
  const middle = (start + end) >> 1;
  if (middle - start > 1) mergeSort(ground, side, start, middle);
  if (end - middle > 1) mergeSort(ground, side, middle, end);
  if (!risesMore(ground, side, order[middle - 1], order[middle])) return;
  for (let i = start; i < middle; i++) spare[i] = order[i];
  for (let i = start, j = middle, to = start; i < middle; to++) {
    order[to] = j < end && risesMore(ground, side, spare[i], order[j]) ? order[j++] : spare[i++];
  }
}

/** Fills `rises` and `order`. */
export function sortRays(ground: Ground, side: Side): void {
  const { x, heights } = ground;
  const { vertices, critical, rises, order, size, step } = side;
  order[0] = 0;
  for (let p = 1; p < size; p++) {
    const run = step * (x[critical[p]] - x[vertices[p]]);
    rises[p] = run < Infinity ? (heights[critical[p]] - heights[vertices[p]]) / run : Number.NaN;
    // Start in reverse order: the farther out a vertex is, the more steeply it tends to look down.
    order[size - p] = p;
  }
  if (size > 2) mergeSort(ground, side, 1, size);
}
