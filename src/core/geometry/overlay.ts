// The union of many regions, by Clipper2, which works on whole numbers.
//
// Clipper2 slows down with the edges that overlap, and cannot be interrupted. So regions are joined in pairs, up a
// binary tree, and a large pair is cut into tiles first. The seams between the tiles are dissolved at the end.
import type { Path64, Point64 } from 'clipper2-ts';
import { runAsync, type StepOptions, type Steps, stage } from '../steps.js';
import { simplePolygons } from './simple-rings.js';
import { type Bounds, boxAround } from './union.js';

/** Flat rings, x0, y0, x1, y1, ..., in any order: outer ones counter-clockwise and holes clockwise. */
export type Region = readonly ArrayLike<number>[];

interface UnionOptions extends StepOptions {
  /** Keeps only the part inside this box. */
  within?: Bounds;
  /** Regions that meet along a wall, give or take rounding, become one. */
  weld?: boolean;
  /** Lets tests cut small regions into tiles. */
  tileVertices?: number;
}

/** Points are snapped to at least this many steps across the input: 0.15 µm in 10 km, wherever it lies. */
const STEPS = 2 ** 36;
/** Welding grows the union by this many steps, and shrinks it again. */
const WELD = 256;
/** Spikes and cracks up to this many steps wide are left by rounding; the second figure is for welded regions. */
const [SLIVER, WELDED_SLIVER] = [4, 64];
const TILE_VERTICES = 4000;
/** A tile is cut off centre, so that no seam runs along a wall at a round coordinate. */
const CUT = 0.4871;

const countVertices = (paths: readonly Path64[]): number => paths.reduce((sum, path) => sum + path.length, 0);

/** The part of each ring where `side * (point[axis] - at)` is not negative, by Sutherland and Hodgman's method. */
function* clipToSide(paths: readonly Path64[], axis: 'x' | 'y', at: number, side: number): Steps<Path64[]> {
  const other = axis === 'x' ? 'y' : 'x';
  const crossing = (low: Point64, high: Point64): Point64 => {
    const along = Math.round(low[other] + ((at - low[axis]) / (high[axis] - low[axis])) * (high[other] - low[other]));
    return axis === 'x' ? { x: at, y: along } : { x: along, y: at };
  };
  const clipped: Path64[] = [];
  for (const path of paths) {
    if (!path.some((point) => side * (point[axis] - at) > 0)) continue;
    const kept: Path64 = [];
    let a = path[path.length - 1];
    for (const b of path) {
      if ((a[axis] - at) * (b[axis] - at) < 0) kept.push(a[axis] < at ? crossing(a, b) : crossing(b, a));
      if (side * (b[axis] - at) >= 0) kept.push(b);
      a = b;
    }
    clipped.push(kept);
  }
  yield;
  return clipped;
}

/** Applies `operate` to the paths, a tile of at most about `most` vertices at a time. */
function* byTiles(paths: Path64[], box: Bounds, most: number, operate: (tile: Path64[]) => Path64[]): Steps<Path64[]> {
  const count = countVertices(paths);
  const axis = box[2] - box[0] >= box[3] - box[1] ? 0 : 1;
  if (count > most && box[axis + 2] - box[axis] > WELD ** 2) {
    const at = Math.round(box[axis] + CUT * (box[axis + 2] - box[axis]));
    const low = yield* clipToSide(paths, axis ? 'y' : 'x', at, -1);
    const high = yield* clipToSide(paths, axis ? 'y' : 'x', at, 1);
    // Cutting does not help where most edges cross the cut.
    if (countVertices(low) + countVertices(high) < 1.5 * count) {
      const first = yield* byTiles(low, box.with(axis + 2, at) as Bounds, most, operate);
      return first.concat(yield* byTiles(high, box.with(axis, at) as Bounds, most, operate));
    }
  }
  yield;
  return count > 0 ? operate(paths) : [];
}

/**
 * What any of the regions covers, as valid polygons. Each is its outer ring, counter-clockwise, and then its holes,
 * clockwise, with no first vertex repeated.
 */
export async function unionRegions(regions: readonly Region[], options: UnionOptions = {}): Promise<Float64Array[][]> {
  const { within, weld, tileVertices = TILE_VERTICES } = options;
  const [west, south, east, north] = boxAround(regions.flat());
  const size = Math.max(east - west, north - south);
  if (!(size > 0)) return [];
  // The step is a power of two and the origin a multiple of it, so whole and half coordinates come back unchanged.
  const step = 2 ** Math.floor(Math.log2(size / STEPS));
  const origin = [west, south].map((side) => Math.round(side / step) * step);
  const snap = (value: number, axis: number): number => Math.round((value - origin[axis & 1]) / step);
  const box = [west, south, east, north].map(snap) as Bounds;
  const { Clipper64, ClipType, EndType, FillRule, inflatePaths, JoinType } = await import('clipper2-ts');

  const toPath = (ring: ArrayLike<number>): Path64 =>
    Array.from({ length: ring.length / 2 }, (_, i) => ({ x: snap(ring[2 * i], 0), y: snap(ring[2 * i + 1], 1) }));
  const toRing = (path: Path64): Float64Array =>
    new Float64Array(2 * path.length).map((_, at) => origin[at & 1] + path[at >> 1][at & 1 ? 'y' : 'x'] * step);
  const grow = (paths: Path64[], by: number): Path64[] => inflatePaths(paths, by, JoinType.Miter, EndType.Polygon);
  const unite = (paths: Path64[]): Path64[] => {
    const [clipper, united] = [new Clipper64(), [] as Path64[]];
    clipper.preserveCollinear = false;
    clipper.addSubject(paths);
    if (!clipper.execute(ClipType.Union, FillRule.Positive, united)) throw new Error('The union failed.');
    return united;
  };

  function* join(from: number, to: number): Steps<Path64[]> {
    if (to - from === 1) return regions[from].map(toPath);
    const middle = (from + to) >> 1;
    const paths = (yield* join(from, middle)).concat(yield* join(middle, to));
    const joined = yield* byTiles(paths, box, tileVertices, unite);
    yield to / regions.length;
    return joined;
  }

  function* compute(): Steps<Float64Array[][]> {
    // Join the regions, close the cracks between them, crop the result, and make it valid.
    let paths = yield* stage(0, 0.7, join(0, regions.length));
    if (regions.length === 1) paths = yield* byTiles(paths, box, tileVertices, unite);
    if (weld) paths = yield* byTiles(paths, box, tileVertices, (tile) => grow(grow(tile, WELD), -WELD));
    for (const [i, at] of (within ?? []).map(snap).entries()) {
      paths = yield* clipToSide(paths, i & 1 ? 'y' : 'x', at, i < 2 ? 1 : -1);
    }
    return yield* stage(0.7, 1, simplePolygons(paths.map(toRing), ((weld ? WELDED_SLIVER : SLIVER) * size) / STEPS));
  }
  return runAsync(compute(), options);
}
