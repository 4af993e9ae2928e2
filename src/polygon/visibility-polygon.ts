import { flattenGeoJson, type GeoJson, isGeoJson } from '../core/geometry/geojson.js';
import { checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { castRay, findChain, notSimple, outsideError, type RayCast } from './chain.js';
import { detach } from './edge-kinds.js';
import { VISIBILITY_POLYGON_OPTIONS, type VisibilityPolygonOptions } from './options.js';
import { traceOutline } from './outline.js';
import { QueryPoint } from './query-point.js';
import { MAX_COORDINATE, toDoubles } from './ring.js';
import { splitIntoRuns } from './runs.js';
import { faultOf } from './simple.js';
import { viewByStack } from './stack.js';

const MAX_CHECKED = 1000;

/** @internal */
export function checkObserver(observer: unknown): Pair {
  const point = checkPair('observer', isGeoJson(observer) ? flattenGeoJson('The observer', observer).points : observer);
  if (Math.abs(point[0]) + Math.abs(point[1]) < MAX_COORDINATE) return point;
  throw invalidOption('observer', 'two numbers below 1e60', observer);
}

/** The one ring of a GeoJSON polygon or line, without the position that closes it. */
function onlyRing(input: GeoJson): number[] {
  const { polygons, lines } = flattenGeoJson('The ring', input);
  const [ring, ...others] = [...polygons.flat(), ...lines];
  if (!ring || others.length > 0)
    throw invalidOption('The ring', 'one polygon without holes (isovist takes any)', input.type);
  return ring[0] === ring.at(-2) && ring[1] === ring.at(-1) ? ring.slice(0, -2) : ring;
}

/** @internal Checks a query's arguments, and casts its first ray. */
export function startQuery(
  ring: ArrayLike<number> | GeoJson,
  observer: Pair | GeoJson,
  options: VisibilityPolygonOptions,
): { query: QueryPoint; runs: Int32Array; cast: RayCast } {
  const points = toDoubles('The ring', isGeoJson(ring) ? onlyRing(ring) : ring);
  checkOptions(options, VISIBILITY_POLYGON_OPTIONS);
  const query = new QueryPoint(points, ...checkObserver(observer));
  const runs = splitIntoRuns(query);
  const cast = castRay(query, runs);
  const { check = points.length <= 2 * MAX_CHECKED } = options;
  const fault = (check || points.length < 6) && faultOf(query.points);
  if (fault) throw notSimple(fault);
  return { query, runs, cast };
}

/**
 * The part of a simple polygon that can be seen from a point in it or on its border, in linear time. Rings are x0, y0,
 * x1, y1, ..., without the first vertex repeated. The one given may be wound either way, and may be GeoJSON; the
 * result runs counter-clockwise.
 * @example
 * visibilityPolygon([0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4], [3, 1]); // an L-shaped room, less the corner at 2,4
 */
export function visibilityPolygon(
  ring: ArrayLike<number> | GeoJson,
  observer: Pair | GeoJson,
  options: VisibilityPolygonOptions = {},
): Float64Array {
  const { query, runs, cast } = startQuery(ring, observer, options);
  const chain = findChain(query, cast);
  if (!chain) throw outsideError(query);
  return detach(traceOutline(viewByStack(query, chain, runs)).ring);
}
