// The union of many polygons, by Clipper2, which works on whole numbers.
import type { Path64, PolyPath64 } from 'clipper2-ts';

/** An outer ring, then its holes. Each is x0, y0, x1, y1, ..., wound either way, and closed or not. */
export type Rings = readonly ArrayLike<number>[];

/** Points are snapped to at least this many steps across the input: 0.15 µm in 10 km, wherever it lies. */
const STEPS = 2 ** 36;
/** A ring no wider than this many steps is a crack that the snapping opened. */
const CRACK = 4;
/** Welding grows the union by this many steps, and shrinks it again. */
const WELD = 256;

/** The area of a flat ring, positive when it runs counter-clockwise. It stays precise far from the origin. */
export function ringArea(ring: ArrayLike<number>): number {
  const [x, y] = [ring[0], ring[1]];
  let twice = 0;
  for (let i = 4; i < ring.length; i += 2) {
    twice += (ring[i - 2] - x) * (ring[i + 1] - y) - (ring[i - 1] - y) * (ring[i] - x);
  }
  return twice / 2;
}

/** The area of polygons that do not overlap, less that of their holes. */
export function polygonsArea(polygons: readonly Rings[]): number {
  let area = 0;
  for (const rings of polygons) {
    for (const [index, ring] of rings.entries()) area += (index === 0 ? 1 : -1) * Math.abs(ringArea(ring));
  }
  return area;
}

export function ringLength(ring: ArrayLike<number>): number {
  let length = 0;
  for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
    length += Math.sqrt((ring[i] - ring[last]) ** 2 + (ring[i + 1] - ring[last + 1]) ** 2);
  }
  return length;
}

export type Bounds = [west: number, south: number, east: number, north: number];

/** The box round flat lists of x and y; inside out and infinite if there are no points. */
export function boxAround(paths: Iterable<ArrayLike<number>>): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      if (path[i] < west) west = path[i];
      if (path[i] > east) east = path[i];
      if (path[i + 1] < south) south = path[i + 1];
      if (path[i + 1] > north) north = path[i + 1];
    }
  }
  return [west, south, east, north];
}

/** The step is a power of two and the origin a multiple of it, so whole and half coordinates come back unchanged. */
function latticeFor([west, south, east, north]: Bounds): { x: number; y: number; step: number } {
  const step = 2 ** Math.floor(Math.log2(Math.max(east - west, north - south) / STEPS));
  return { x: Math.round(west / step) * step, y: Math.round(south / step) * step, step };
}

/**
 * What any of the polygons covers, as polygons that do not overlap: outer rings counter-clockwise, holes clockwise, and
 * no first vertex repeated. With `within`, only the part inside those polygons; with `less`, only the part outside.
 * With `weld`, polygons that meet along a wall, give or take rounding, become one.
 */
export async function unionPolygons(
  polygons: readonly Rings[],
  { within, less, weld }: { within?: readonly Rings[]; less?: readonly Rings[]; weld?: boolean } = {},
): Promise<Float64Array[][]> {
  const others = within ?? less ?? [];
  const { x, y, step } = latticeFor(boxAround([...polygons, ...others].flat()));
  if (!(step > 0)) return [];
  const { Clipper64, ClipType, EndType, FillRule, inflatePaths, JoinType, PolyTree64, union } = await import(
    'clipper2-ts'
  );

  const toPath = (ring: ArrayLike<number>, index: number): Path64 => {
    const path: Path64 = [];
    for (let i = 0; i < ring.length; i += 2) {
      path.push({ x: Math.round((ring[i] - x) / step), y: Math.round((ring[i + 1] - y) / step) });
    }
    return ringArea(ring) > 0 === (index === 0) ? path : path.reverse();
  };
  const clipper = new Clipper64();
  clipper.preserveCollinear = false;
  const paths = polygons.flatMap((rings) => rings.map(toPath));
  const grown = (list: Path64[], by: number): Path64[] => inflatePaths(list, by, JoinType.Miter, EndType.Polygon);
  clipper.addSubject(weld ? grown(grown(union(paths, FillRule.Positive), WELD), -WELD) : paths);
  clipper.addClip(others.flatMap((rings) => rings.map(toPath)));
  const tree = new PolyTree64();
  const operation = within ? ClipType.Intersection : ClipType.Difference;
  if (!clipper.execute(operation, FillRule.Positive, tree)) throw new Error('The union of the polygons failed.');

  const childrenOf = (parent: PolyPath64): { node: PolyPath64; ring: Float64Array }[] =>
    Array.from({ length: parent.count }, (_, index) => {
      const node = parent.child(index);
      const ring = Float64Array.from((node.polygon ?? []).flatMap((at) => [x + at.x * step, y + at.y * step]));
      return { node, ring };
    }).filter(({ ring }) => Math.abs(ringArea(ring)) > (CRACK * step * ringLength(ring)) / 2);
  const result: Float64Array[][] = [];
  const outers = childrenOf(tree);
  for (const { node, ring } of outers) {
    const holes = childrenOf(node);
    result.push([ring, ...holes.map((hole) => hole.ring)]);
    for (const hole of holes) for (const island of childrenOf(hole.node)) outers.push(island);
  }
  return result;
}
