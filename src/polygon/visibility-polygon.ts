import { checkKnown, checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import { castRay, findChain, notSimple, outsideError, type RayCast } from './chain.js';
import { detach } from './edge-kinds.js';
import { traceOutline } from './outline.js';
import { QueryPoint } from './query-point.js';
import { MAX_COORDINATE, toDoubles } from './ring.js';
import { splitIntoRuns } from './runs.js';
import { faultOf } from './simple.js';
import { viewByStack } from './stack.js';

export interface VisibilityPolygonOptions {
  /**
   * Whether to make sure that the ring is simple, which takes many times longer than the query. Default: only for rings
   * of up to 1,000 vertices.
   */
  check?: boolean;
}

const MAX_CHECKED = 1000;

/** @internal */
export function checkObserver(observer: unknown): Pair {
  const point = checkPair('observer', observer);
  if (Math.abs(point[0]) + Math.abs(point[1]) < MAX_COORDINATE) return point;
  throw invalidOption('observer', 'two numbers below 1e60', observer);
}

/** @internal Checks a query's arguments, and casts its first ray. */
export function startQuery(
  ring: ArrayLike<number>,
  observer: Pair,
  options: VisibilityPolygonOptions,
): { query: QueryPoint; runs: Int32Array; cast: RayCast } {
  const points = toDoubles('The ring', ring);
  checkKnown(options, ['check']);
  const query = new QueryPoint(points, ...checkObserver(observer));
  const runs = splitIntoRuns(query);
  const cast = castRay(query, runs);
  const { check = ring.length <= 2 * MAX_CHECKED } = options;
  const fault = (check || ring.length < 6) && faultOf(query.points);
  if (fault) throw notSimple(fault);
  return { query, runs, cast };
}

/**
 * The part of a simple polygon that can be seen from a point in it or on its border, in linear time. Rings are x0, y0,
 * x1, y1, ..., without the first vertex repeated. The one given may be wound either way; the result runs
 * counter-clockwise.
 */
export function visibilityPolygon(
  ring: ArrayLike<number>,
  observer: Pair,
  options: VisibilityPolygonOptions = {},
): Float64Array {
  const { query, runs, cast } = startQuery(ring, observer, options);
  const chain = findChain(query, cast);
  if (!chain) throw outsideError(query);
  return detach(traceOutline(viewByStack(query, chain, runs)).ring);
}
