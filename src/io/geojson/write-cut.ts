// Cuts lines and polygons at the antimeridian, as RFC 7946 asks.

import { between, type Path, type Position } from '../../core/geometry/valid/edges.js';
import { isPause, runSync, type Steps } from '../../core/steps.js';
import { MAX_DECIMALS, mapPaths, roundPosition, samePlace, signedArea } from './write-path.js';

type Edge = [from: Position, to: Position];

const CORNERS: Path = [
  [180, -90],
  [180, 90],
  [-180, 90],
  [-180, -90],
];

/** Which side of the world's border a position is on, counter-clockwise from the east; -1 for none. */
const sideOf = ([lon, lat]: Position): number => [lon === 180, lat === 90, lon === -180, lat === -90].indexOf(true);

/** The edges of a line whose longitudes run on past ±180, split there and brought back within them. */
function* wrappedEdges(line: Path, edges: Edge[] = []): Steps<Edge[]> {
  const add = (...ends: Edge): void => {
    const turns = 360 * Math.round((ends[0][0] + ends[1][0]) / 720);
    const [from, to] = ends.map(([lon, ...rest]) => roundPosition([lon - turns, ...rest], MAX_DECIMALS));
    if (!samePlace(from, to) || from[2] !== to[2]) edges.push([from, to]);
  };
  for (let i = 1; i < line.length; i++) {
    const [a, b] = [line[i - 1], line[i]];
    const way = Math.sign(b[0] - a[0]);
    let from = a;
    for (let cut = 360 * Math.floor((way * a[0] + 180) / 360) + 180; cut < way * b[0]; cut += 360) {
      const crossing = between(a, b, (way * cut - a[0]) / (b[0] - a[0]));
      crossing[0] = way * cut;
      add(from, crossing);
      from = crossing;
    }
    add(from, b);
    if (isPause(edges.length)) yield;
  }
  return edges;
}

export function cutLine(line: Path): Path[] {
  const parts: Path[] = [];
  for (const [from, to] of runSync(wrappedEdges(line))) {
    const part = parts.at(-1);
    if (part && samePlace(part[part.length - 1], from)) part.push(to);
    else parts.push([from, to]);
  }
  return parts;
}

/** The stretches of the world's border, walked counter-clockwise, that lie inside the polygon: all of them, if `layers` is 1. */
function borderEdges(edges: Edge[], layers: 0 | 1): Edge[] {
  // The polygon is on the left of its edges, so the border is inside from where one arrives to where one leaves.
  const stops = [
    ...edges
      .filter(([from, to]) => sideOf(from) >= 0 || sideOf(to) >= 0)
      .flatMap(([from, to]) => [
        { at: from, change: -1 },
        { at: to, change: 1 },
      ]),
    ...CORNERS.map((at) => ({ at, change: 0 })),
  ].filter(({ at }) => sideOf(at) >= 0);
  stops.sort(
    ({ at: a }, { at: b }) => sideOf(a) - sideOf(b) || [a[1] - b[1], b[0] - a[0], b[1] - a[1], a[0] - b[0]][sideOf(a)],
  );
  const stretches: { edge: Edge; depth: number }[] = [];
  let depth = 0;
  for (const [i, { at, change }] of stops.entries()) {
    depth += change;
    const next = stops[(i + 1) % stops.length].at;
    if (!samePlace(at, next)) stretches.push({ edge: [at, next], depth });
  }
  const outside = stretches.reduce((least, stretch) => Math.min(least, stretch.depth), Infinity);
  const height = edges[0]?.[0][2];
  const withHeight = (at: Position): Position => (height === undefined || at.length > 2 ? at : [...at, height]);
  return stretches.flatMap(({ edge, depth }) =>
    new Array<Edge>(depth + layers - outside).fill(edge.map(withHeight) as Edge),
  );
}

/**
 * The edges of a polygon's parts within ±180. Each loop ends with its first position again, 360° away if it goes round a
 * pole, and has the polygon on its left.
 */
export function* cutPolygon(loops: Path[]): Steps<Edge[]> {
  const isInner = ([from, to]: Edge): boolean => !samePlace(from, to) && sideOf(between(from, to, 0.5)) < 0;
  const wrapped: Edge[] = [];
  for (const loop of loops) yield* wrappedEdges(loop, wrapped);
  const inner = yield* mapPaths(wrapped, isInner);
  const edges = wrapped.filter((_, i) => inner[i]);
  const parts = [...edges, ...borderEdges(edges, 0)];
  // Only its area shows that a polygon holds the whole border.
  const isClosed = loops.every((loop) => samePlace(loop[0], loop[loop.length - 1]));
  const area = loops.reduce((sum, loop) => sum + signedArea(loop), 0);
  const areas = yield* mapPaths(parts, (part) => signedArea([[0, 0], ...part]));
  const missing = areas.reduce((rest, part) => rest - part, area);
  return isClosed && missing > signedArea(CORNERS) / 2 ? [...edges, ...borderEdges(edges, 1)] : parts;
}
