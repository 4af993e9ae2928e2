// The outline of a HATCH, which is how GDAL and QGIS write a polygon to DXF. Its pattern is not read.
import { boxAround } from '../../core/geometry/union.js';
import { placeInRing } from '../../polygon/ring.js';
import { bulged, RADIANS, splinePoints, sweep } from './dxf-curves.js';
import type { Entity, Shape } from './dxf-entities.js';
import type { Position } from './features.js';

/** The group codes that start a loop, start an edge, and follow the last loop. */
const [LOOP, EDGE, STYLE] = [92, 72, 75];
/** A loop's flags. A text box keeps the pattern clear of lettering. */
const [POLYLINE, TEXT_BOX] = [2, 8];
const [LINE, ARC, ELLIPSE, SPLINE] = [1, 2, 3, 4];

/** Angles are true ones, even on an ellipse, and count the way that the edge turns. */
function curve(edge: Entity, [x, y]: Position, ratio: number): Position[] {
  const minor = edge.number(73, 1) ? ratio : -ratio;
  const [start, end] = [50, 51]
    .map((code) => edge.number(code) * RADIANS)
    .map((angle) => Math.atan2(Math.sin(angle) / ratio, Math.cos(angle)));
  return sweep(
    edge.point(10),
    [
      [x, y, 0],
      [-y * minor, x * minor, 0],
    ],
    start,
    end,
  );
}

function edgePoints(edge: Entity): Position[] | undefined {
  const kind = edge.number(EDGE);
  if (kind === LINE) return [edge.point(10), edge.point(11)];
  if (kind === ARC) return curve(edge, [edge.number(40), 0], 1);
  if (kind === ELLIPSE) return curve(edge, edge.point(11), edge.number(40, 1));
  return kind === SPLINE ? splinePoints(edge, edge.number(94, 3), edge.numbers(42)) : undefined;
}

function loopPoints(loop: Entity): Position[] | undefined {
  if (loop.number(LOOP) & POLYLINE) {
    return bulged(
      loop.split(10).map((at) => [at.number(10), at.number(20), 0, at.number(42)]),
      true,
    );
  }
  const ring: Position[] = [];
  for (const edge of loop.split(EDGE)) {
    const points = edgePoints(edge);
    if (!points) return undefined;
    const last = ring.at(-1);
    const gap = (to: Position): number => (last ? Math.hypot(to[0] - last[0], to[1] - last[1]) : 0);
    if (gap(points[points.length - 1]) < gap(points[0])) points.reverse();
    // An edge starts where the last ended, give or take rounding.
    for (const point of points.slice(last ? 1 : 0)) ring.push(point);
  }
  const [first, last] = [ring[0], ring[ring.length - 1]];
  const [west, south, east, north] = boxAround(ring.map(([x, y]) => [x, y]));
  if (first && Math.hypot(last[0] - first[0], last[1] - first[1]) < 1e-6 * (east - west + north - south)) ring.pop();
  return ring;
}

/** A loop that lies within an odd number of others is a hole in the innermost of them. */
function nest(loops: Position[][]): Shape[] {
  const flats = loops.map((loop) => loop.flatMap((point) => point.slice(0, 2)));
  const boxes = flats.map((flat) => boxAround([flat]));
  const holds = (outer: number, inner: number): boolean => {
    if (boxes[outer].some((side, i) => (i < 2 ? side > boxes[inner][i] : side < boxes[inner][i]))) return false;
    const clear = loops[inner].find(([x, y]) => placeInRing(flats[outer], x, y) !== 0);
    return clear !== undefined && placeInRing(flats[outer], clear[0], clear[1]) > 0;
  };
  const around = loops.map((_, inner) => [...loops.keys()].filter((outer) => outer !== inner && holds(outer, inner)));
  const shapes = loops.map((path) => ({ type: 'polygon' as const, path, holes: [] as Position[][], planar: true }));
  return shapes.filter(({ path }, i) => {
    const depth = around[i].length;
    const owner = depth % 2 === 1 ? around[i].find((outer) => around[outer].length === depth - 1) : undefined;
    if (owner !== undefined) shapes[owner].holes.push(path);
    return owner === undefined;
  });
}

/** Undefined if the outline is missing, or has an edge that cannot be read. */
export function hatch(entity: Entity): Shape[] | undefined {
  const z = entity.number(30);
  const loops: Position[][] = [];
  for (const loop of entity.split(LOOP, [STYLE, 98])) {
    if (loop.number(LOOP) & TEXT_BOX) continue;
    const points = loopPoints(loop);
    if (!points) return undefined;
    if (points.length > 2) loops.push(points.map(([x, y]) => [x, y, z]));
  }
  return loops.length > 0 ? nest(loops) : undefined;
}
