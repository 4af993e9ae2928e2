// The constrained Delaunay TIN of points and breaklines.

import Flatbush from 'flatbush';
import Constrainautor from '#constrainautor';
import { SightlineError } from '../../core/errors.js';
import { orient } from '../../core/geometry/predicates.js';
import { type Bounds, boxAround } from '../../core/geometry/union.js';
import { isPause, runSync, type Steps } from '../../core/steps.js';
import { formatPoint } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { lerp } from '../horizon-cut/view.js';
import { heightAt, indexMesh } from '../locate.js';
import type { Mesh, Tin } from '../tin.js';
import { distinctPoints, toMesh, triangulateInPlan, triangulatePoints } from './points.js';

type Point = [x: number, y: number, z: number];
type Segment = [Point, Point];

/** Points snap to each other and to lines within this fraction of the largest coordinate: 0.05 mm at a UTM northing. */
const SNAP = 1e-11;
/** Sightline warns of breaklines that cross at heights further apart than this. */
const HEIGHT_TOLERANCE = 0.01;

const boxOf = ([a, b]: Segment, margin: number): Bounds =>
  boxAround([a, b].map(([x, y]) => [x - margin, y - margin, x + margin, y + margin]));

const sideOf = ([a, b]: Segment, [x, y]: Point): number => orient(a[0], a[1], b[0], b[1], x, y);

/** Lays the vertices that have no height on the TIN of the points. */
function drape(xyz: ArrayLike<number>, lines: readonly ArrayLike<number>[], snap: number): Point[][] {
  let ground: Tin | undefined;
  const heightOf = (x: number, y: number): number => {
    ground ??= indexMesh(runSync(triangulatePoints(xyz, () => {})));
    const z = heightAt(ground, x, y, snap);
    if (!Number.isNaN(z)) return z;
    const cause = `A breakline has no height at ${formatPoint([x, y])}, and the points do not reach there.`;
    throw new SightlineError('INVALID_INPUT', `${cause} Give it heights, shorten it, or check its CRS.`);
  };
  return lines.map((line) =>
    Array.from({ length: line.length / 3 }, (_, i): Point => {
      const [x, y, z] = [line[3 * i], line[3 * i + 1], line[3 * i + 2]];
      return [x, y, Number.isNaN(z) ? heightOf(x, y) : z];
    }),
  );
}

/** Where segments cross, at the height of the higher. */
function findCrossings(segments: Segment[], warn: WarningHandler): Point[] {
  const index = new Flatbush(segments.length);
  for (const segment of segments) index.add(...boxOf(segment, 0));
  index.finish();
  const crossings: Point[] = [];
  const clashes: string[] = [];
  for (const [i, first] of segments.entries()) {
    for (const second of index.search(...boxOf(first, 0), (j) => j > i).map((j) => segments[j])) {
      const [a, b] = first.map((end) => sideOf(second, end));
      const [c, d] = second.map((end) => sideOf(first, end));
      if (a * b >= 0 || c * d >= 0) continue;
      const [x, y, z] = first[0].map((start, axis) => lerp(start, first[1][axis], a / (a - b)));
      const other = lerp(second[0][2], second[1][2], c / (c - d));
      if (Math.abs(z - other) > HEIGHT_TOLERANCE) clashes.push(formatPoint([x, y]));
      crossings.push([x, y, Math.max(z, other)]);
    }
  }
  if (clashes.length > 0) {
    warn(
      `Breaklines cross at different heights, and the higher is kept: ${clashes.length}, first at ${clashes[0]}.`,
      'REPAIRED_INPUT',
    );
  }
  return crossings;
}

function indexPoints(xyz: ArrayLike<number>): Flatbush {
  const index = new Flatbush(xyz.length / 3);
  for (let at = 0; at < xyz.length; at += 3) index.add(xyz[at], xyz[at + 1]);
  index.finish();
  return index;
}

/** All the vertices. A breakline's own take the place of any point that they stand on, and the highest of them wins. */
function mergePoints(xyz: ArrayLike<number>, nodes: Point[], snap: number): number[] {
  const ranked = nodes.toSorted((a, b) => b[2] - a[2]);
  const index = indexPoints(ranked.flat());
  const near = (x: number, y: number): number[] => index.search(x - snap, y - snap, x + snap, y + snap);
  const merged = ranked.filter(([x, y], i) => near(x, y).every((j) => j >= i)).flat();
  for (let at = 0; at < xyz.length; at += 3) {
    if (near(xyz[at], xyz[at + 1]).length === 0) merged.push(xyz[at], xyz[at + 1], xyz[at + 2]);
  }
  return merged;
}

/** The vertices that lie along a segment, in order. */
function verticesAlong(segment: Segment, vertices: Float64Array, index: Flatbush, snap: number): number[] {
  const [[x, y], [toX, toY]] = segment;
  const pointOf = (i: number): Point => [vertices[3 * i], vertices[3 * i + 1], 0];
  const along = (i: number): number => (vertices[3 * i] - x) * (toX - x) + (vertices[3 * i + 1] - y) * (toY - y);
  const reach = 2 * snap * Math.hypot(toX - x, toY - y);
  return index
    .search(...boxOf(segment, 2 * snap), (i) => Math.abs(sideOf(segment, pointOf(i))) <= reach)
    .sort((i, j) => along(i) - along(j));
}

export function* triangulateWithBreaklines(
  xyz: ArrayLike<number>,
  lines: readonly ArrayLike<number>[],
  warn: WarningHandler,
): Steps<Mesh> {
  let largest = 0;
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 3) largest = Math.max(largest, Math.abs(line[at]), Math.abs(line[at + 1]));
  }
  const snap = SNAP * largest;
  const draped = drape(xyz, lines, snap);
  const segments = draped.flatMap((line) => line.slice(1).map((end, i): Segment => [line[i], end]));
  if (segments.length === 0) return yield* triangulatePoints(xyz, warn);
  yield 0.1;

  // Triangulate the points with the breaklines' vertices and crossings.
  const vertices = distinctPoints(mergePoints(xyz, [...draped.flat(), ...findCrossings(segments, warn)], snap), warn);
  yield 0.3;
  const index = indexPoints(vertices);
  yield 0.4;
  const triangulation = triangulateInPlan(vertices);

  // Force an edge between each two vertices along a segment.
  const constrainer = new Constrainautor(triangulation);
  for (const [done, segment] of segments.entries()) {
    if (done === 0 || isPause(done)) yield 0.7 + (0.2 * done) / segments.length;
    const stops = verticesAlong(segment, vertices, index, snap);
    try {
      for (let i = 1; i < stops.length; i++) constrainer.constrainOne(stops[i - 1], stops[i]);
    } catch (cause) {
      const [from, to] = segment.map(([x, y]) => formatPoint([x, y]));
      const fault = `The breakline from ${from} to ${to} runs too close along another to be followed.`;
      throw new SightlineError('INVALID_INPUT', `${fault} Snap the two together, or remove one.`, { cause });
    }
  }
  return toMesh(vertices, triangulation);
}
