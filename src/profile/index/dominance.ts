// Bipartite visibility as a count of dominance.
//
// Let first(p) be the nearest position across the split that lies above p's critical ray. Then p and q see each other
// exactly when q ≥ first(p) and p ≥ first(q): the two rays then cross between those two vertices, which leaves each of
// p and q above the other's ray. So one search for each ray does all the geometry, and the rest is whole numbers.
//
//     p . . . c . . . . | . . . . . f        c  the vertex on p's critical ray
//                       |    o  o            f  first(p): the nearer vertices across the split (o) are under the ray
import type { Ground } from '../ground.js';
import { isAboveRay, overlaps, type Side } from './side.js';

/**
 * Fills `side.first`, once both sides are sorted. It takes the rays from the steepest down. The vertices whose
 * half-lines overlap a ray's stand ever higher above it as they go outward, so they can be searched by halves.
 */
export function shootRays(ground: Ground, side: Side, other: Side): void {
  const { size, vertices, order } = other;
  // A Fenwick tree of the outermost position in each span that overlaps, or 0. Position 0 is tried apart.
  const outermost = other.spare.fill(0, 0, size);
  const widest = 1 << (31 - Math.clz32(size));
  for (let rank = side.size - 1, entered = 1; rank >= 0; rank--) {
    const p = side.order[rank];
    if (isAboveRay(ground, side, p, vertices[0])) {
      side.first[p] = 0;
      continue;
    }
    for (; entered < size && overlaps(ground, side, p, other, order[entered]); entered++) {
      const q = order[entered];
      for (let node = q; node < size && outermost[node] < q; node += node & -node) outermost[node] = q;
    }
    let below = 0;
    for (let span = widest; span > 0; span >>= 1) {
      if (below + span >= size) continue;
      const q = outermost[below + span];
      if (q === 0 || !isAboveRay(ground, side, p, vertices[q])) below += span;
    }
    side.first[p] = below + 1;
  }
}

/** Adds what each of a side's vertices sees across the split. It overwrites the rays, whose lists it reuses. */
export function countDominance(side: Side, other: Side, counts: Uint32Array): void {
  const { size, first, vertices } = side;
  // For each p, a linked list of the q with first(q) = p.
  const heads = side.critical.fill(-1, 0, size);
  const next = other.order;
  for (let q = 0; q < other.size; q++) {
    const p = other.first[q];
    if (p === size) continue;
    next[q] = heads[p];
    heads[p] = q;
  }
  // A Fenwick tree that counts the positions below a given one.
  const tree = other.spare.fill(0, 0, other.size);
  for (let p = 0, entered = 0; p < size; p++) {
    for (let q = heads[p]; q >= 0; q = next[q], entered++) {
      for (let node = q; node < other.size; node |= node + 1) tree[node]++;
    }
    let seen = entered;
    for (let node = first[p]; node > 0; node &= node - 1) seen -= tree[node - 1];
    counts[vertices[p]] += seen;
  }
}
