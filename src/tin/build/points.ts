// The Delaunay TIN of bare points, laid out in memory so that what is close on the ground is close there too.
import Delaunator from 'delaunator';
import { SightlineError } from '../../core/errors.js';
import { orient } from '../../core/geometry/predicates.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import type { Steps } from '../../core/steps.js';
import { formatCount } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Mesh } from '../tin.js';
import { findDuplicates, ranksByKey } from './hashing.js';

export type Triangulation = Delaunator<Float64Array>;

/** Spreads the low 16 bits over the even places. */
function spread(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** The place of each point along a Z-order curve. */
function rankByZOrder(xyz: ArrayLike<number>): Uint32Array {
  const keys = new Uint32Array(xyz.length / 3);
  const side = 2 ** Math.min(Math.ceil(Math.log2(keys.length + 1) / 2), 12);
  for (let axis = 0; axis < 2; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < xyz.length; at += 3) {
      low = Math.min(low, xyz[at]);
      high = Math.max(high, xyz[at]);
    }
    const scale = (side - 0.5) / (high - low);
    for (let i = 0; i < keys.length; i++) keys[i] |= spread(((xyz[3 * i + axis] - low) * scale) | 0) << axis;
  }
  return ranksByKey(keys, side * side);
}

/** The highest point at each x, y, in their order along a curve over the ground. */
export function distinctPoints(xyz: ArrayLike<number>, warn: WarningHandler): Float64Array {
  const sorted = new Float64Array(sharedBuffer(8 * xyz.length));
  const ranks = rankByZOrder(xyz);
  for (let i = 0; i < ranks.length; i++) for (let k = 0; k < 3; k++) sorted[3 * ranks[i] + k] = xyz[3 * i + k];
  const places = findDuplicates(sorted, 2);
  let count = 0;
  let lower = 0;
  for (let i = 0; i < places.length; i++) {
    const isNew = places[i] === i;
    places[i] = isNew ? count++ : places[places[i]];
    const at = 3 * places[i];
    if (!isNew && sorted[3 * i + 2] !== sorted[at + 2]) lower++;
    if (isNew || sorted[3 * i + 2] > sorted[at + 2]) for (let k = 0; k < 3; k++) sorted[at + k] = sorted[3 * i + k];
  }
  if (lower > 0)
    warn(`Points under a higher one at the same x and y are left out: ${formatCount(lower)}.`, 'REPAIRED_INPUT');
  return sorted.subarray(0, 3 * count);
}

export function triangulateInPlan(vertices: Float64Array): Triangulation {
  const plan = new Float64Array((2 * vertices.length) / 3);
  for (let i = 0; 2 * i < plan.length; i++) {
    plan[2 * i] = vertices[3 * i];
    plan[2 * i + 1] = vertices[3 * i + 1];
  }
  const triangulation = plan.length >= 6 ? new Delaunator(plan) : undefined;
  if (triangulation && triangulation.triangles.length > 0) return triangulation;
  const cause = plan.length < 6 ? 'There are fewer than three points' : 'The points all lie in one line';
  throw new SightlineError(
    'INVALID_INPUT',
    `${cause}, so they make no surface. For heights along a line use sightline profile.`,
  );
}

/** Turns Delaunator's clockwise triangles round and orders them by their vertices, without any that has no area. */
export function toMesh(vertices: Float64Array, { triangles: corners, halfedges }: Triangulation): Mesh {
  const last = vertices.length / 3;
  const keys = new Uint32Array(corners.length / 3);
  let count = 0;
  for (let i = 0; i < keys.length; i++) {
    const a = 3 * corners[3 * i];
    const b = 3 * corners[3 * i + 1];
    const c = 3 * corners[3 * i + 2];
    const turn = orient(vertices[a], vertices[a + 1], vertices[b], vertices[b + 1], vertices[c], vertices[c + 1]);
    keys[i] = turn < 0 ? Math.min(a, b, c) / 3 : last;
    if (turn < 0) count++;
  }
  const ranks = ranksByKey(keys, last + 1);
  const triangles = new Uint32Array(sharedBuffer(12 * count));
  const twinEdges = new Int32Array(sharedBuffer(12 * count));
  for (let i = 0; i < ranks.length; i++) {
    for (let k = 0; k < 3 && ranks[i] < count; k++) {
      const twin = halfedges[3 * i + 2 - k];
      const across = twin < 0 ? count : ranks[(twin / 3) | 0];
      triangles[3 * ranks[i] + k] = corners[3 * i + ((3 - k) % 3)];
      twinEdges[3 * ranks[i] + k] = across < count ? 3 * across + 2 - (twin % 3) : -1;
    }
  }
  return { vertices, triangles, twinEdges };
}

export function* triangulatePoints(xyz: ArrayLike<number>, warn: WarningHandler): Steps<Mesh> {
  const vertices = distinctPoints(xyz, warn);
  yield 0.2;
  const triangulation = triangulateInPlan(vertices);
  yield 0.8;
  return toMesh(vertices, triangulation);
}
