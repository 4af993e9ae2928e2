// Polygons that are valid by the rules of OGC simple features: no ring crosses or touches itself, rings meet only at
// points, and each polygon's inside is all of a piece. Every test is exact on the doubles that are returned.
import { isPause, runSync, type Steps, sortInSteps } from '../../steps.js';
import {
  createEdge,
  cutCrossings,
  type Edge,
  mergeEqualEdges,
  type Path,
  type Position,
  splitAtCuts,
} from './edges.js';
import { type Border, Sweep } from './sweep.js';

/** A few units in the last place, as a fraction of the coordinates. */
const ROUNDING = 2 ** -50;

/**
 * Rounding a crossing bends its edges, which may then cross others. So each round snaps crossings to existing vertices
 * from twice as far. The rounds end, since a detour through such a vertex leaves only shorter edges.
 */
function* findBorders(given: Edge[]): Steps<Border[]> {
  let size = 0;
  for (const { low, high } of given) size = Math.max(size, -low[0], high[0], Math.abs(low[1]), Math.abs(high[1]));
  for (let edges = yield* mergeEqualEdges(given), slack = ROUNDING * size; ; slack *= 2) {
    const { borders, suspects } = yield* new Sweep().run(edges);
    if (suspects.length > 0) yield* cutCrossings(edges, suspects, slack);
    if (!edges.some(({ cuts }) => cuts)) return borders;
    edges = yield* mergeEqualEdges(edges.flatMap(splitAtCuts));
  }
}

/** Follows the borders, and closes a ring whenever a vertex comes round again. Gives each border's ring. */
function* traceRings(borders: readonly Border[]): Steps<Map<Border, Path>> {
  const rings = new Map<Border, Path>();
  for (const first of yield* sortInSteps([...borders], (a, b) => a.order - b.order)) {
    if (rings.has(first)) continue;
    const walk: Border[] = [];
    const places = new Map<Position, number>();
    let border = first;
    do {
      places.set(border.from, walk.push(border) - 1);
      if (isPause(rings.size + walk.length)) yield;
      if (!border.next || rings.has(border)) throw new Error('The lines do not close.');
      border = border.next;
      const place = places.get(border.from);
      if (place === undefined) continue;
      const loop = walk.splice(place);
      const ring = loop.map(({ from }) => from);
      for (const each of loop) {
        rings.set(each, ring);
        places.delete(each.from);
      }
    } while (border !== first);
  }
  return rings;
}

/**
 * The ground that the lines wind round counter-clockwise. They must close, alone or together, and may overlap, touch and
 * cross. Each polygon is its outer ring, counter-clockwise, and then its holes. Vertices are the given ones, but for
 * crossings, whose heights are interpolated.
 */
export function* polygonsWithinInSteps(lines: readonly Path[]): Steps<Path[][]> {
  const edges: Edge[] = [];
  for (const line of lines) {
    for (let i = 1; i < line.length; i++)
      if (isPause(edges.push(createEdge(line[i - 1], line[i], 1, edges.length)))) yield;
  }
  // Find the edges that have the inside on one side only, and link them into rings.
  const borders = yield* findBorders(edges);
  const rings = yield* traceRings(borders);
  const owners = new Map<Path | undefined, Path[]>();
  // Give each hole to its outer ring. The first of a ring's borders to be swept has the ring above it.
  for (const [index, border] of borders.entries()) {
    if (isPause(index)) yield;
    const ring = rings.get(border) as Path;
    if (owners.has(ring)) continue;
    const polygon = border.isUnderInside ? [] : (owners.get(rings.get(border.floor as Border)) as Path[]);
    polygon.push(ring);
    owners.set(ring, polygon);
  }
  const inOrder = [...new Set(rings.values())];
  return inOrder.map((ring) => owners.get(ring) as Path[]).filter(([outer], i) => outer === inOrder[i]);
}

export function toPath(flat: ArrayLike<number>, dimensions: number): Path {
  const path: Path = [];
  for (let i = 0; i < flat.length; i += dimensions) {
    path.push(dimensions === 2 ? [flat[i], flat[i + 1]] : [flat[i], flat[i + 1], flat[i + 2]]);
  }
  return path;
}

/** The same for flat rings, x0, y0, x1, y1, ..., of which holes run clockwise. */
export function* validPolygonsInSteps(rings: readonly ArrayLike<number>[]): Steps<Float64Array[][]> {
  const loops = rings.map((ring) => toPath(ring, 2)).map((path) => path.concat(path.slice(0, 1)));
  const flatten = (ring: Path): Float64Array => new Float64Array(2 * ring.length).map((_, at) => ring[at >> 1][at & 1]);
  return (yield* polygonsWithinInSteps(loops)).map((polygon) => polygon.map(flatten));
}

export const validPolygons = (rings: readonly ArrayLike<number>[]): Float64Array[][] =>
  runSync(validPolygonsInSteps(rings));
