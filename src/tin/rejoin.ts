// Takes the visible parts of a refined TIN back to the triangles that the caller knows.
import { simplePolygons } from '../core/geometry/simple-rings.js';
import { ringArea, ringLength } from '../core/geometry/union.js';
import type { Steps } from '../core/steps.js';
import { METRES_PER_UNIT } from '../core/units.js';
import { outerEdges, ringInPlan } from './dissolve.js';
import { nearestOn } from './locate.js';
import { NumberList } from './number-list.js';
import type { TinPolygons } from './options.js';
import { cornersOf, type Tin } from './tin.js';

/** Parts that cover all but this fraction of a triangle cover the whole of it. */
const WHOLE = 1e-11;
/** A crack no wider than this fraction of a triangle's perimeter is left by rounding. */
const CRACK = 2 ** -40;

/** The rings, in plan, of the parts of one triangle joined together; nothing if that leaves a hole. */
function* joinParts(corners: number[], parts: number[][]): Steps<ArrayLike<number>[] | undefined> {
  if (parts.reduce((sum, part) => sum + ringArea(part), 0) >= (1 - WHOLE) * ringArea(corners)) return [corners];
  const vertices = new NumberList();
  const offsets = new Uint32Array(parts.length + 1);
  for (const [i, part] of parts.entries()) {
    for (let at = 0; at < part.length; at += 2) vertices.push3(part[at], part[at + 1], 0);
    offsets[i + 1] = vertices.length / 3;
  }
  const slack = CRACK * ringLength(corners) + 4 * Number.EPSILON * Math.max(...corners.map(Math.abs));
  const polygons = yield* simplePolygons(outerEdges({ offsets, vertices: vertices.view() }), slack);
  return polygons.every((rings) => rings.length === 1) ? polygons.flat() : undefined;
}

/** `found` lies on a refinement of `tin`, in which each triangle is part of the one that `parents` gives. */
export function* rejoinPolygons(tin: Tin, parents: Uint32Array, found: TinPolygons): Steps<TinPolygons> {
  const partsOf = new Map<number, number[]>();
  const isSplit = new Uint8Array(tin.triangles.length / 3);
  for (const parent of parents.subarray(isSplit.length)) isSplit[parent] = 1;
  const [triangles, offsets, vertices] = [new NumberList(), new NumberList(), new NumberList()];
  offsets.push(0);
  const endRing = (triangle: number): void => {
    triangles.push(triangle);
    offsets.push(vertices.length / 3);
  };
  const keep = (polygon: number): void => {
    const from = found.vertices;
    for (let at = 3 * found.offsets[polygon]; at < 3 * found.offsets[polygon + 1]; at += 3) {
      vertices.push3(from[at], from[at + 1], from[at + 2]);
    }
    endRing(parents[found.triangles[polygon]]);
  };
  // Keep the parts of triangles that were not split, and group the others by their parent.
  for (let polygon = 0; polygon < found.triangles.length; polygon++) {
    const parent = parents[found.triangles[polygon]];
    if (!isSplit[parent]) keep(polygon);
    else if (!partsOf.get(parent)?.push(polygon)) partsOf.set(parent, [polygon]);
  }
  // Join each group into rings on its parent's plane.
  const zScale = METRES_PER_UNIT[tin.zUnit ?? 'm'];
  for (const [parent, parts] of partsOf) {
    const inPlan = parts.map((polygon) => ringInPlan(found, polygon));
    const rings = parts.length > 1 ? yield* joinParts(cornersOf(tin, parent), inPlan) : undefined;
    if (!rings) parts.forEach(keep);
    for (const ring of rings ?? []) {
      for (let at = 0; at < ring.length; at += 2) {
        vertices.push3(ring[at], ring[at + 1], zScale * nearestOn(tin, parent, ring[at], ring[at + 1]).z);
      }
      endRing(parent);
    }
    yield;
  }
  return {
    triangles: new Uint32Array(triangles.view()),
    offsets: new Uint32Array(offsets.view()),
    vertices: vertices.view().slice(),
  };
}
