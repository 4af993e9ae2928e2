// Where shadow rays meet the ground and each other.
import { toIntegers } from '../../core/geometry/predicates.js';
import { type Ground, UNDERFLOW } from '../ground.js';

/** The line from a viewpoint through the vertex where it lost sight of the ground: the paper's ρ(p, v). */
export interface Ray {
  viewpoint: number;
  /** The height of the eye. */
  eye: number;
  horizon: number;
}

/** A ray, and the left vertex of an edge that it meets. */
export interface Crossing {
  ray: Ray;
  edge: number;
}

/** The share of an edge that `crossingX` may be off by. */
export const CROSSING_ERROR = 2 ** -36;

/** The x of a crossing, from whole numbers, so that the order of two crossings is never the wrong way round. */
export function exactCrossingX({ x, heights }: Ground, { ray, edge }: Crossing): number {
  const [eyeX, horizonX, fromX, toX] = toIntegers([x[ray.viewpoint], x[ray.horizon], x[edge], x[edge + 1]]);
  const [eye, horizon, from, to] = toIntegers([ray.eye, heights[ray.horizon], heights[edge], heights[edge + 1]]);
  const above = (atX: bigint, height: bigint): bigint =>
    (horizonX - eyeX) * (height - eye) - (horizon - eye) * (atX - eyeX);
  const [start, end] = [above(fromX, from), above(toX, to)];
  return along(x, edge, Number((start << 200n) / (start - end)) / 2 ** 200);
}

function along(x: Float64Array, edge: number, share: number): number {
  const length = x[edge + 1] - x[edge];
  if (length === Infinity) return (1 - share) * x[edge] + share * x[edge + 1];
  return share >= 1 ? x[edge + 1] : Math.min(x[edge] + Math.max(share, 0) * length, x[edge + 1]);
}

export function crossingX(ground: Ground, crossing: Crossing): number {
  const { x, heights } = ground;
  const { ray, edge } = crossing;
  const run = x[ray.horizon] - x[ray.viewpoint];
  const rise = heights[ray.horizon] - ray.eye;
  const lift = run * (heights[edge] - ray.eye);
  const drop = rise * (x[edge] - x[ray.viewpoint]);
  const [fall, climb] = [rise * (x[edge + 1] - x[edge]), run * (heights[edge + 1] - heights[edge])];
  const error = 2 ** -50 * (Math.abs(lift) + Math.abs(drop) + Math.abs(fall) + Math.abs(climb)) + UNDERFLOW;
  if (!(error < CROSSING_ERROR * Math.abs(fall - climb))) return exactCrossingX(ground, crossing);
  return along(x, edge, (lift - drop) / (fall - climb));
}

/** Whether ray `a` is at least as high as ray `b` over a vertex. Both run the same way. */
export function isAtLeastAsHigh({ x, heights }: Ground, a: Ray, b: Ray, vertex: number): boolean {
  const climb = ({ viewpoint, eye, horizon }: Ray): number => {
    const run = x[horizon] - x[viewpoint];
    return Number.isFinite(run) ? (heights[horizon] - eye) * ((x[vertex] - x[viewpoint]) / run) : Number.NaN;
  };
  const [climbA, climbB, lead] = [climb(a), climb(b), a.eye - b.eye];
  const estimate = lead + (climbA - climbB);
  const error = 2 ** -49 * (Math.abs(lead) + Math.abs(climbA) + Math.abs(climbB)) + UNDERFLOW;
  if (Math.abs(estimate) > error) return estimate > 0;
  const [at, aX, aToX, bX, bToX] = toIntegers(
    [vertex, a.viewpoint, a.horizon, b.viewpoint, b.horizon].map((i) => x[i]),
  );
  const [aEye, aTo, bEye, bTo] = toIntegers([a.eye, heights[a.horizon], b.eye, heights[b.horizon]]);
  const [aRun, bRun] = [aToX - aX, bToX - bX];
  return (aEye - bEye) * aRun * bRun + (aTo - aEye) * (at - aX) * bRun >= (bTo - bEye) * (at - bX) * aRun;
}
