// Tidies the clipping library's polygons, which have slivers, and rings that touch themselves.

import { type Steps, stage } from '../steps.js';
import { orient } from './predicates.js';
import { ringArea, ringLength } from './union.js';
import { validPolygonsInSteps } from './valid/polygons.js';

/** Drops the corners that lie within `slack` of the line through their neighbours, such as the tips of slivers. */
function removeSpikes(ring: Float64Array, slack: number): number[] {
  const kept: number[] = [];
  const isSpike = (a: number, b: number, c: number): boolean => {
    const reach = Math.max(...[a, c].map((end) => Math.hypot(kept[end] - kept[b], kept[end + 1] - kept[b + 1])));
    return Math.abs(orient(kept[a], kept[a + 1], kept[b], kept[b + 1], kept[c], kept[c + 1])) <= slack * reach;
  };
  for (let at = 0; at < ring.length; at += 2) {
    kept.push(ring[at], ring[at + 1]);
    while (kept.length >= 6 && isSpike(kept.length - 6, kept.length - 4, kept.length - 2)) kept.splice(-4, 2);
  }
  while (kept.length >= 6) {
    if (isSpike(kept.length - 4, kept.length - 2, 0)) kept.splice(-2);
    else if (isSpike(kept.length - 2, 0, 2)) kept.splice(0, 2);
    else break;
  }
  return kept;
}

/** Valid polygons, with no spike, crack or ring as thin as `slack`. Outer rings run counter-clockwise, holes clockwise. */
export function* simplePolygons(rings: readonly ArrayLike<number>[], slack: number): Steps<Float64Array[][]> {
  const loops: number[][] = [];
  for (const ring of (yield* stage(0, 0.5, validPolygonsInSteps(rings))).flat()) {
    const loop = removeSpikes(ring, slack);
    if (loop.length >= 6 && Math.abs(ringArea(loop)) > slack * ringLength(loop)) loops.push(loop);
    yield;
  }
  // Dropping a corner moves an edge, perhaps across a vertex that touched it.
  return yield* stage(0.5, 1, validPolygonsInSteps(loops));
}
