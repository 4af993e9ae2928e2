// What several observers see together.

import { unionRegions } from '../core/geometry/overlay.js';
import { boxAround, ringArea } from '../core/geometry/union.js';
import { invalidOption, type Pair } from '../core/options/checks.js';
import { SIGNAL_OPTIONS } from '../core/options/common.js';
import { checkOptions } from '../core/options/declarations.js';
import { runAsync, type StepOptions, type Steps } from '../core/steps.js';
import { crsOf } from '../crs/resolve.js';
import { type FreeSpace, OUTDOORS } from './free-space.js';
import { type Isovist, toScene } from './isovist.js';
import { Ruler } from './measure.js';
import type { Scene } from './scene.js';
import type { ShapesInput } from './walls.js';

export interface IsovistUnion {
  /** What any of them sees. Each polygon is an outer ring, then its holes. */
  polygons: Float64Array[][];
  /** In square metres. */
  area: number;
  /** The area of the rooms that they look into: all the space that no wall cuts off, out to the scene's bounds. */
  roomArea: number;
  /** The fraction of that which they see, from 0 to 1. */
  coverage: number;
}

type Seen = Pick<Isovist, 'observer' | 'ring'> & Partial<Pick<Isovist, 'algorithm'>>;

/** A sliver of an isovist with less than this fraction of its area may stray over a wall by rounding. */
const MIN_FRACTION = 1e-7;

/** A region of several wedges passes through its observer between them, which no valid polygon may. */
function splitWedges({ ring, observer: [x, y] }: Seen): Float64Array[][] {
  if (ring.length === 0) return [];
  if (ring[0] !== x || ring[1] !== y) return [[ring]];
  const starts = [0];
  for (let at = 2; at < ring.length; at += 2) if (ring[at] === x && ring[at + 1] === y) starts.push(at);
  return starts.map((start, index) => [ring.subarray(start, starts[index + 1])]);
}

function* findRoomsSeen(space: FreeSpace, isovists: readonly Seen[]): Steps<Set<number>> {
  const rooms = new Set<number>();
  for (const { observer, ring } of isovists) {
    const [x, y] = observer;
    const least = MIN_FRACTION * ringArea(ring);
    for (let b = 0, a = ring.length - 2; b < ring.length; a = b, b += 2) {
      if (ringArea([x, y, ring[a], ring[a + 1], ring[b], ring[b + 1]]) <= least) continue;
      rooms.add(space.roomAt([(x + ring[a] + ring[b]) / 3, (y + ring[a + 1] + ring[b + 1]) / 3]));
    }
    yield;
  }
  return rooms;
}

/**
 * The union of isovists of one scene, and how much of their rooms it covers.
 * @example
 * const scene = prepareScene(await readScene('examples/gallery.geojson'));
 * const views = [await isovist(scene, { observer: [4, 3] }), await isovist(scene, { observer: [12, 4] })];
 * const { area, coverage } = await isovistUnion(scene, views);
 */
export async function isovistUnion(
  shapes: Scene | ShapesInput,
  isovists: readonly Seen[],
  options: StepOptions = {},
): Promise<IsovistUnion> {
  checkOptions(options, SIGNAL_OPTIONS);
  const { signal } = options;
  if (!Array.isArray(isovists) || isovists.length === 0 || !isovists.every((seen) => seen?.ring && seen.observer)) {
    throw invalidOption('The isovists', 'a list of at least one result of isovist()', typeof isovists);
  }
  const scene = toScene(shapes, undefined);
  const { points } = scene.walls;
  const bounds = boxAround([scene.walls.bounds, ...isovists.map(({ observer }) => observer)]);
  const rings: Float64Array[] = isovists.map(({ ring }) => ring).filter((ring) => ring.length > 0);
  const origin: Pair = isovists[0].observer;
  const ruler = await Ruler.create({ crs: await crsOf(scene), xyUnit: scene.xyUnit }, origin, [bounds, ...rings]);
  const areaOf = (list: Float64Array[][]): number => list.flat().reduce((sum, ring) => sum + ruler.area(ring), 0);

  // Join the regions.
  const parts = rings.map((ring) => [
    ringArea(ring) < 0 ? ring.map((_, at) => ring[(ring.length - 1 - at) ^ 1]) : ring,
  ]);
  const polygons =
    parts.length > 1 ? await unionRegions(parts, { ...options, weld: true }) : isovists.flatMap(splitWedges);
  const area = areaOf(polygons);
  const resultOf = (roomArea: number, covered: number): IsovistUnion => {
    return { polygons, area, roomArea, coverage: roomArea > 0 ? Math.min(covered / roomArea, 1) : 0 };
  };
  // These algorithms ran in a simple polygon, which needs no triangulating.
  if (isovists.every(({ algorithm = 'expansion' }) => algorithm !== 'expansion')) {
    return resultOf(Math.abs(ruler.area(points)), area);
  }

  // Add up the rooms that they look into. Outdoors is the bounds less every other room.
  const space = await runAsync(scene.triangulate(), { signal });
  const rooms = await runAsync(findRoomsSeen(space, isovists), { signal });
  const isOutdoors = rooms.has(OUTDOORS);
  const box = [0, 1, 2, 1, 2, 3, 0, 3].map((side) => bounds[side]);
  let roomArea = isOutdoors ? ruler.area(box) : 0;
  space.forEachIndoorTriangle((corners, room) => {
    if (rooms.has(room) !== isOutdoors) roomArea += (isOutdoors ? -1 : 1) * ruler.area(corners);
  });
  const isEmpty = roomArea < MIN_FRACTION * ruler.area(box) && isOutdoors;
  return resultOf(
    isEmpty ? 0 : roomArea,
    isOutdoors ? areaOf(await unionRegions([polygons.flat()], { within: bounds, signal })) : area,
  );
}
