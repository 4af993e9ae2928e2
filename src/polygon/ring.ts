// Rings and lines as flat lists: x0, y0, x1, y1, ... A vertex is known by the offset of its x.
import { SightlineError } from '../core/errors.js';
import { orient } from '../core/geometry/predicates.js';
import { invalidOption } from '../core/options/checks.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Products of larger coordinates could overflow. */
export const MAX_COORDINATE = 1e60;

export function badCoordinate(name: string, offset: number): SightlineError {
  const cause = `Vertex ${offset >> 1} of ${name} is not a pair of finite numbers below 1e60.`;
  return new SightlineError('INVALID_INPUT', `${cause} Give a flat list: x0, y0, x1, y1, ...`);
}

/** A caller's flat list as doubles, copied only if it is of another type. What is no number becomes NaN, not 0. */
export function toDoubles(name: string, path: ArrayLike<number>): Float64Array {
  if (!(typeof path?.length === 'number' && path.length % 2 === 0 && typeof (path[0] ?? 0) === 'number')) {
    throw invalidOption(name, 'a flat list x0, y0, x1, y1, ...', Array.isArray(path) ? 'this list' : typeof path);
  }
  if (path instanceof Float64Array) return path;
  const doubles = new Float64Array(path);
  if (ArrayBuffer.isView(path)) return doubles;
  for (let at = 0; at < doubles.length; at++)
    if (typeof path[at] !== 'number' && Number.isNaN(Number.parseFloat(String(path[at])))) doubles[at] = Number.NaN;
  return doubles;
}

/** How far the rounding of decimals may move a point, among coordinates of this size. */
export function roundingAt(x: number, y: number): number {
  return (Math.abs(x) + Math.abs(y)) * 2 ** -51;
}

/** 1 if the point is inside the ring by the even-odd rule, 0 if it is on it, and -1 if it is outside. Exact. */
export function placeInRing(ring: ArrayLike<number>, x: number, y: number): number {
  let place = -1;
  for (let b = 0, a = ring.length - 2; b < ring.length; a = b, b += 2) {
    const ay = ring[a + 1];
    const by = ring[b + 1];
    if ((ay < y && by < y) || (ay > y && by > y) || (ring[a] < x && ring[b] < x)) continue;
    const side = orient(ring[a], ay, ring[b], by, x, y);
    if (side === 0 && (ring[a] <= x || ring[b] <= x)) return 0;
    if (ay > y !== by > y && side > 0 === by > ay) place = -place;
  }
  return place;
}

/** A point with a tolerance: whatever comes within `reach` of it on both axes touches it. */
export class FuzzyPoint {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly reach: number,
  ) {}

  contains(path: Float64Array, a: number): boolean {
    return Math.abs(path[a] - this.x) <= this.reach && Math.abs(path[a + 1] - this.y) <= this.reach;
  }

  /** Whether the segment between two vertices passes through. */
  touches(path: Float64Array, a: number, b: number): boolean {
    const { x, y, reach } = this;
    const ax = path[a];
    const ay = path[a + 1];
    const bx = path[b];
    const by = path[b + 1];
    if ((ay - y > reach && by - y > reach) || (y - ay > reach && y - by > reach)) return false;
    if ((ax - x > reach && bx - x > reach) || (x - ax > reach && x - bx > reach)) return false;
    return Math.abs(orient(x, y, ax, ay, bx, by)) <= reach * (Math.abs(bx - ax) + Math.abs(by - ay));
  }
}

/** Whether a simple ring runs counter-clockwise, from the turn at its lowest vertex. */
export function isCounterClockwise(ring: Float64Array): boolean {
  let low = 0;
  for (let a = 2; a < ring.length; a += 2) {
    if (ring[a + 1] < ring[low + 1] || (ring[a + 1] === ring[low + 1] && ring[a] < ring[low])) low = a;
  }
  const corner = new FuzzyPoint(ring[low], ring[low + 1], 0);
  const [before, after] = [firstOutside(ring, corner, low, -2), firstOutside(ring, corner, low, 2)];
  return orient(ring[before], ring[before + 1], corner.x, corner.y, ring[after], ring[after + 1]) > 0;
}

/** The first vertex off the fuzzy point, going round the ring from `start` by `step`. */
export function firstOutside(ring: Float64Array, fuzzy: FuzzyPoint, start: number, step: number): number {
  let at = start;
  for (let left = ring.length; left > 0 && fuzzy.contains(ring, at); left -= 2)
    at = (at + step + ring.length) % ring.length;
  return at;
}
