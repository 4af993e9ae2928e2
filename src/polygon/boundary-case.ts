// The boundary case: an observer that stands on walls, and so looks only to one side of them.
//
//     A  |  B       The polygon edges that meet at q divide the directions into sectors. Each sector leads into some
//   -----q-----     set of polygons. The sectors of one such set are chosen, and neighbours among them are joined
//     outside       into fans.
import { SightlineError } from '../core/errors.js';
import { QueryPoint } from './query-point.js';
import { FuzzyPoint } from './ring.js';
import { forEachWall, LINE, type Walls } from './walls.js';

export interface BoundaryCase {
  /** The observer, moved onto a vertex if it is within rounding of one. */
  query: QueryPoint;
  /** The ends of the walls that it stands on. */
  incident: [number, number][];
  /** The directions that it looks in, counter-clockwise from one vertex to another. Undefined for all round. */
  fans?: [number, number][];
}

/** A polygon's edge from the observer to a vertex. */
interface IncidentEdge {
  vertex: number;
  polygon: number;
}

interface Sector {
  from: number;
  to: number;
  /** The polygons that it leads into, in the file's order. */
  polygons: number[];
}

function toggle(set: Set<number>, item: number): void {
  if (!set.delete(item)) set.add(item);
}

function snapToVertex({ points, rounding }: Walls, x: number, y: number): FuzzyPoint {
  const fuzzy = new FuzzyPoint(x, y, rounding);
  for (let a = 0; a < points.length; a += 2)
    if (fuzzy.contains(points, a)) return new FuzzyPoint(points[a], points[a + 1], rounding);
  return fuzzy;
}

/** Splits the directions at each incident edge. `inside` holds the polygons that lie just counter-clockwise of east. */
function splitIntoSectors(query: QueryPoint, spokes: IncidentEdge[], inside: Set<number>, rounding: number): Sector[] {
  const { points, x, y } = query;
  // A incident edge due east is the last to be crossed.
  const halfOf = (a: number): number => (points[a + 1] === y && points[a] > x ? 2 : query.halfOf(a));
  spokes.sort(({ vertex: a }, { vertex: b }) => halfOf(a) - halfOf(b) || query.order(a, b));
  return spokes.flatMap(({ vertex: from, polygon }, index) => {
    toggle(inside, polygon);
    const to = spokes[(index + 1) % spokes.length].vertex;
    return isSliver(query, from, to, rounding) ? [] : [{ from, to, polygons: [...inside].sort((a, b) => a - b) }];
  });
}

/** Two polygons that share a wall, but not its vertices, leave a gap or an overlap as thin as rounding. */
function isSliver({ points, x, y }: QueryPoint, a: number, b: number, rounding: number): boolean {
  const [ax, ay, bx, by] = [points[a] - x, points[a + 1] - y, points[b] - x, points[b + 1] - y];
  const across = Math.abs(ax * by - ay * bx);
  return ax * bx + ay * by > 0 && across <= rounding * (Math.hypot(ax, ay) + Math.hypot(bx, by));
}

/**
 * The observer looks into the first polygon that it is in or on. Where it is also on others, it looks into as few of
 * them as it can, so that it sees through no polygon's edge.
 */
function chooseSectors(sectors: Sector[], obstacles: boolean): Sector[] {
  const first = obstacles ? Infinity : Math.min(...sectors.map(({ polygons }) => polygons[0] ?? Infinity));
  const [best] = sectors
    .map(({ polygons }) => polygons)
    .filter((polygons) => (polygons[0] ?? Infinity) === first)
    .sort((a, b) => a.length - b.length || (a.map((polygon, i) => polygon - b[i]).find(Boolean) ?? 0));
  return sectors.filter(({ polygons }) => best && String(polygons) === String(best));
}

/** Joins the chosen sectors that lie side by side. At least one is not chosen. */
function joinSectors(sectors: readonly Sector[], chosen: ReadonlySet<Sector>): [number, number][] {
  const isChosen = (index: number): boolean => chosen.has(sectors[index % sectors.length]);
  return sectors.flatMap((sector, first): [number, number][] => {
    if (!isChosen(first) || isChosen(first + sectors.length - 1)) return [];
    let last = first;
    while (isChosen(last + 1)) last++;
    return [[sector.from, sectors[last % sectors.length].to]];
  });
}

/** It takes time in proportion to the whole scene. A polygon's inside is decided by the even-odd rule. */
export function resolveBoundaryCase(walls: Walls, [atX, atY]: readonly number[], obstacles: boolean): BoundaryCase {
  const { points } = walls;
  const fuzzy = snapToVertex(walls, atX, atY);
  const query = new QueryPoint(points, fuzzy.x, fuzzy.y);
  const incident: BoundaryCase['incident'] = [];
  const spokes: IncidentEdge[] = [];
  const inside = new Set<number>();
  // Find the walls through the observer, and cast a ray east for the polygons that contain it.
  forEachWall(walls, (a, b, polygon) => {
    const rises = points[b + 1] > fuzzy.y;
    if (fuzzy.touches(points, a, b)) {
      incident.push([a, b]);
      for (const vertex of polygon === LINE ? [] : [a, b])
        if (!fuzzy.contains(points, vertex)) spokes.push({ vertex, polygon });
    } else if (polygon !== LINE && points[a + 1] > fuzzy.y !== rises && query.turn(a, b) > 0 === rises) {
      toggle(inside, polygon);
    }
  });
  // Choose the sectors to look into.
  const sectors = splitIntoSectors(query, spokes, inside, walls.rounding);
  const chosen = chooseSectors(sectors, obstacles);
  if (sectors.length > 0 ? chosen.length === 0 : obstacles && inside.size > 0) {
    const remedy = 'Move it outside, or do not treat polygons as obstacles.';
    throw new SightlineError('INVALID_OBSERVER', `The observer ${atX},${atY} is inside an obstacle. ${remedy}`);
  }
  return { query, incident, fans: chosen.length < sectors.length ? joinSectors(sectors, new Set(chosen)) : undefined };
}
