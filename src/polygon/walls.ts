// A scene's polygons and lines, checked and copied into one list of points.
import { SightlineError } from '../core/errors.js';
import { flattenGeoJson, type GeoJson, isGeoJson } from '../core/geometry/geojson.js';
import { type Bounds, boxAround } from '../core/geometry/union.js';
import { invalidOption } from '../core/options/checks.js';
import { sharedBuffer } from '../core/parallel/threads.js';
import type { CrsInput } from '../crs/crs.js';
import { badCoordinate, MAX_COORDINATE, roundingAt, toDoubles } from './ring.js';
import { withoutRepeats } from './simple.js';
import type { XyUnit } from './units.js';

/** Every edge of these is a wall. Rings and lines are x0, y0, x1, y1, ... */
export interface Shapes {
  /** Each is an outer ring, then its holes; wound either way, and closed or not. */
  polygons?: readonly (readonly ArrayLike<number>[])[];
  /** A closed line that is the only shape counts as a polygon. */
  lines?: readonly ArrayLike<number>[];
  crs?: CrsInput;
  /** The unit of x and y where there is no CRS, by which results are measured in metres. Default: metres. */
  xyUnit?: XyUnit;
}

/** Flat shapes, or GeoJSON, whose points play no part. Add a CRS or a unit to it as in `{ ...geojson, crs }`. */
export type ShapesInput = Shapes | (GeoJson & Pick<Shapes, 'crs' | 'xyUnit'>);

/** GeoJSON of 2008 names its CRS in an object. */
export function toShapes(input: ShapesInput): Shapes {
  if (!isGeoJson(input)) return input;
  const named = (input.crs as { properties?: { name?: string } } | undefined)?.properties?.name;
  return { ...flattenGeoJson('The scene', input), crs: named ?? input.crs, xyUnit: input.xyUnit };
}

export interface Path {
  /** The offsets that it spans among the points. */
  start: number;
  end: number;
  /** The number of the polygon that it is a ring of, or LINE. */
  polygon: number;
}

export const LINE = -1;

export interface Walls {
  points: Float64Array;
  paths: Path[];
  bounds: Bounds;
  /** Points closer than this may be the same point, rounded differently. */
  rounding: number;
}

const MAX_VERTICES = 2 ** 25;

function checkList<T>(name: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list) && typeof list[0] !== 'number') return list;
  throw invalidOption(name, 'a list of flat lists', Array.isArray(list) ? 'a list of numbers' : typeof list);
}

function checkPath(name: string, path: ArrayLike<number>, isRing: boolean): Float64Array {
  const numbers = toDoubles(name, path);
  for (let at = 0; at < numbers.length; at++) {
    if (!(Math.abs(numbers[at]) < MAX_COORDINATE / 2)) throw badCoordinate(name, at);
  }
  return withoutRepeats(numbers, isRing);
}

export function gatherWalls(shapes: Shapes): Walls {
  if (typeof shapes !== 'object' || !(shapes?.polygons || shapes?.lines)) {
    throw invalidOption('The shapes', 'an object with polygons or lines', typeof shapes);
  }
  const rings = checkList('polygons', shapes.polygons ?? []).flatMap((list, polygon) =>
    checkList(`polygons[${polygon}]`, list).map((ring) => ({
      path: checkPath(`polygons[${polygon}]`, ring, true),
      polygon,
    })),
  );
  const lines = checkList('lines', shapes.lines ?? []).map((line, index) => ({
    path: checkPath(`lines[${index}]`, line, false),
    polygon: LINE,
  }));
  const all = [...rings, ...lines].filter(({ path }) => path.length >= 4);
  if (all.length === 0) throw new SightlineError('INVALID_INPUT', 'There are no walls. Give polygons or lines.');
  const closed = withoutRepeats(all[0].path, true);
  if (all.length === 1 && closed.length < all[0].path.length && closed.length >= 6)
    all[0] = { path: closed, polygon: 0 };

  let length = 0;
  const paths = all.map(({ path, polygon }) => {
    length += path.length;
    return { start: length - path.length, end: length, polygon };
  });
  if (length > 2 * MAX_VERTICES) {
    throw new SightlineError('LIMIT_EXCEEDED', 'A scene may have 33 million vertices at most. Crop or simplify it.');
  }
  const points = new Float64Array(all.length === 1 ? sharedBuffer(8 * length) : new ArrayBuffer(8 * length));
  for (const [index, { path }] of all.entries()) points.set(path, paths[index].start);
  const bounds = boxAround([points]);
  const largest = Math.max(...bounds.map(Math.abs));
  return { points, paths, bounds, rounding: roundingAt(largest, largest) };
}

/** Calls `visit` with the two ends of each wall, and its path's `polygon`. */
export function forEachWall({ paths }: Walls, visit: (a: number, b: number, polygon: number) => void): void {
  for (const { start, end, polygon } of paths) {
    for (let b = start + 2; b < end; b += 2) visit(b - 2, b, polygon);
    if (polygon !== LINE) visit(end - 2, start, polygon);
  }
}
