// A simple polygon as a chain that starts at a visible point and winds counter-clockwise round the observer.
//
// A direction along the chain is a vertex and its "half": how many half-turns from east the chain has made on reaching
// it. That is the angular displacement of the papers, with no angle ever computed.
//
//   half 0       An edge that crosses the line through q counter-clockwise adds 1 to the half, and one that crosses
//   --- q ---    clockwise takes 1 away. So a chain that spirals has halves above 2, or below 0.
//   half 1
import { SightlineError } from '../core/errors.js';
import { EAST, type QueryPoint } from './query-point.js';
import { badCoordinate, FuzzyPoint, firstOutside, isCounterClockwise, MAX_COORDINATE, roundingAt } from './ring.js';

/** Plain data, so that threads can share it. */
export interface Chain {
  /** Its first vertex. */
  first: number;
  /** From one vertex to the next: -2 if the ring runs clockwise. */
  step: number;
  /** How many edges it has. Round an observer inside, the first edge comes again at the end. */
  edges: number;
  /** The directions between which the observer sees: EAST and EAST, or along the border that it stands on. */
  from: number;
  fromHalf: number;
  to: number;
  toHalf: number;
}

/** What a ray due east from the observer meets. An edge is known by its first vertex in the ring's own order. */
export interface RayCast {
  /** The edges that pass from on or below the ray to above it, or back. */
  crossings: number[];
  winding: number;
  /** An edge that the observer is on, or -1. */
  touched: number;
}

/** Casts the ray at each run's first edge, as only an edge that is a run alone can meet it, or have bad coordinates. */
export function castRay(query: QueryPoint, runs: Int32Array): RayCast {
  const { points: ring, x, y } = query;
  const cast: RayCast = { crossings: [], winding: 0, touched: -1 };
  for (let run = 0; run < runs.length; run++) {
    const a = runs[run];
    const b = a + 2 < ring.length ? a + 2 : 0;
    const ay = ring[a + 1];
    const by = ring[b + 1];
    if (!(Math.abs(ring[a]) + Math.abs(ay) < MAX_COORDINATE)) throw badCoordinate('the ring', a);
    if ((ay - y) * (by - y) > 0 || (ring[a] < x && ring[b] < x)) continue;
    const turn = query.turn(a, b);
    if (turn === 0 && (ring[a] <= x || ring[b] <= x)) cast.touched = a;
    else if (ay > y !== by > y && turn > 0 === by > ay) {
      cast.crossings.push(a);
      cast.winding += turn;
    }
  }
  return cast;
}

/** The paper's first phase: the nearest of the edges that the ray crosses is visible. */
export function nearestCrossing(query: QueryPoint, crossings: readonly number[]): number {
  const { points: ring, y } = query;
  let [nearest, low, high] = [-1, 0, 0];
  for (const a of crossings) {
    const b = (a + 2) % ring.length;
    const lower = ring[a + 1] > y ? b : a;
    if (nearest >= 0 && !query.isNearer(lower, a + b - lower, low, high)) continue;
    nearest = a;
    low = lower;
    high = a + b - lower;
  }
  return nearest;
}

/** The chain round an observer inside, from the edge that `nearestCrossing` found. */
export function chainFromEdge({ points: ring }: QueryPoint, edge: number, winding: number): Chain {
  const first = winding > 0 ? edge : (edge + 2) % ring.length;
  return { first, step: 2 * winding, edges: ring.length / 2 + 1, from: EAST, fromHalf: 0, to: EAST, toHalf: 2 };
}

function chainFromBorder(query: QueryPoint, edge: number, fuzzy: FuzzyPoint): Chain {
  const ring = query.points;
  const step = isCounterClockwise(ring) ? 2 : -2;
  const [ahead, behind] = [firstOutside(ring, fuzzy, (edge + 2) % ring.length, 2), firstOutside(ring, fuzzy, edge, -2)];
  const [from, to] = step > 0 ? [ahead, behind] : [behind, ahead];
  const fromHalf = query.halfOf(from);
  const halves = query.halfOf(to) !== fromHalf ? 1 : query.turn(from, to) > 0 ? 0 : 2;
  const edges = ((behind - ahead + ring.length) % ring.length) / 2;
  return { first: from, step, edges, from, fromHalf, to, toHalf: fromHalf + halves };
}

export function notSimple(cause: string): SightlineError {
  const remedy = 'Repair it, or use the algorithm auto, which takes any walls.';
  return new SightlineError('INVALID_INPUT', `This is not a simple polygon: ${cause}. ${remedy}`);
}

/**
 * The chain of an observer on the border, or outside it by no more than rounding explains. Undefined for one strictly
 * inside, and null for one outside.
 */
export function borderChain(query: QueryPoint, { touched, winding }: RayCast): Chain | undefined | null {
  const { points: ring, x, y } = query;
  if (touched >= 0) return chainFromBorder(query, touched, new FuzzyPoint(x, y, 0));
  if (Math.abs(winding) === 1) return undefined;
  if (winding !== 0) throw notSimple('it winds round the observer more than once');
  const fuzzy = new FuzzyPoint(
    x,
    y,
    ring.reduce((most, value) => Math.max(most, roundingAt(value, value)), 0),
  );
  for (let a = 0; a < ring.length; a += 2) {
    if (fuzzy.touches(ring, a, (a + 2) % ring.length)) return chainFromBorder(query, a, fuzzy);
  }
  return null;
}

export function outsideError({ x, y }: QueryPoint): SightlineError {
  const remedy = 'Move it inside, or use the algorithm auto, which also looks at polygons from outside.';
  return new SightlineError('INVALID_OBSERVER', `The observer ${x},${y} is outside the polygon. ${remedy}`);
}

/** Null for an observer outside. */
export function findChain(query: QueryPoint, cast: RayCast): Chain | null {
  const border = borderChain(query, cast);
  return border === undefined ? chainFromEdge(query, nearestCrossing(query, cast.crossings), cast.winding) : border;
}

/** The half of the chain's first vertex, which for an observer inside is at or just short of east. */
export function firstHalf(query: QueryPoint, { first, from, fromHalf }: Chain): number {
  return from === EAST ? 0 - query.halfOf(first) : fromHalf;
}

/** The vertex after `position` edges of the chain. */
export function vertexAt({ first, step }: Chain, ringLength: number, position: number): number {
  return (first + step * position + 2 * ringLength) % ringLength;
}
