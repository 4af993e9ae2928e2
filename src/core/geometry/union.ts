// The measures of flat rings and polygons.

/** An outer ring, then its holes. Each is x0, y0, x1, y1, ..., wound either way, and closed or not. */
export type Rings = readonly ArrayLike<number>[];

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
