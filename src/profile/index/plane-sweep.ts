// SWEEP, section 3.2 of the paper. A half-line crosses those that pass below its endpoint and whose own endpoints are
// above it. Two sweeps count the two sets, and their union is simply the half-lines that overlap it in x.
import type { Ground } from '../ground.js';
import { type Counts, countsAcross } from './counts.js';
import { isAboveRay, overlaps, type Side } from './side.js';

/** A search tree with subtree sizes. Its keys are known beforehand, so it is built balanced and never rotates. */
class RankTree {
  /** What the last search found. */
  key = 0;
  private sizes = new Int32Array(0);
  /** The greatest key under each node. */
  private greatest = new Int32Array(0);
  private leaves = 1;

  /** Empties it, for keys from 0 to `most`. */
  reset(most: number): void {
    this.leaves = 1 << (32 - Math.clz32(most));
    if (this.sizes.length < 2 * this.leaves) {
      this.sizes = new Int32Array(2 * this.leaves);
      this.greatest = new Int32Array(2 * this.leaves);
    }
    for (let node = 0; node < 2 * this.leaves; node++) this.sizes[node] = this.greatest[node] = 0;
  }

  insert(key: number): void {
    for (let node = this.leaves + key; node > 0; node >>= 1) {
      this.sizes[node]++;
      if (key > this.greatest[node]) this.greatest[node] = key;
    }
  }

  /** How many keys come before the first that `holds` is true of. It must be true of all after that. */
  rank(holds: (key: number) => boolean): number {
    const { sizes, greatest, leaves } = this;
    if (sizes[1] === 0 || !holds(greatest[1])) return sizes[1];
    let node = 1;
    let before = 0;
    while (node < leaves) {
      node *= 2;
      if (sizes[node] === 0 || !holds(greatest[node])) before += sizes[node++];
    }
    this.key = node - leaves;
    return before;
  }
}

const tree = new RankTree();

/** Meets a side's endpoints in turn, with the tree holding a key for each half-line of the other that the line cuts. */
function sweep(
  ground: Ground,
  [side, other]: readonly Side[],
  keyOf: (q: number) => number,
  meet: (p: number, cut: number) => void,
): void {
  for (let rank = side.size - 1, cut = 0; rank >= 0; rank--) {
    const p = side.order[rank];
    while (cut < other.size && overlaps(ground, side, p, other, other.order[cut]))
      tree.insert(keyOf(other.order[cut++]));
    meet(p, cut);
  }
}

/** Section 3.2.1: finds π for each endpoint, and how many half-lines pass below it. */
export function sweepBelow(ground: Ground, side: Side, other: Side, found?: (p: number, below: number) => void): void {
  tree.reset(other.size - 1);
  sweep(
    ground,
    [side, other],
    (q) => q,
    (p, cut) => {
      const below = cut - tree.rank((q) => isAboveRay(ground, side, p, other.vertices[q]));
      side.first[p] = below > 0 ? tree.key : other.size;
      found?.(p, below);
    },
  );
}

/** Section 3.2.2: counts the endpoints above each half-line by their π, and takes off the union. */
function sweepAbove(ground: Ground, side: Side, other: Side, counts: Uint32Array): void {
  tree.reset(side.size);
  sweep(
    ground,
    [side, other],
    (q) => other.first[q],
    (p, union) => {
      counts[side.vertices[p]] += tree.rank((pi) => pi > p) - union;
    },
  );
}

export function countBySweep(ground: Ground, red: Side, blue: Side, counts: Counts): void {
  for (const [side, other] of [
    [red, blue],
    [blue, red],
  ]) {
    const own = countsAcross(counts, side);
    sweepBelow(ground, side, other, (p, below) => {
      own[side.vertices[p]] += below;
    });
  }
  sweepAbove(ground, red, blue, counts.right);
  sweepAbove(ground, blue, red, counts.left);
}
