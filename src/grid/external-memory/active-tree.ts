/**
 * Van Kreveld's active structure: a balanced search tree of the cells on the sweep line, in its leaves by distance, with
 * the steepest slope of its subtree in each node. Every key is known beforehand, as the keys are rings, so the tree is
 * built perfectly balanced and never rotates. Node n has the children 2n and 2n + 1.
 */
export class ActiveTree {
  private readonly steepest: Float64Array;
  private readonly firstLeaf: number;

  static bytesFor(rings: number): number {
    return 16 * 2 ** Math.ceil(Math.log2(rings));
  }

  constructor(rings: number) {
    this.steepest = new Float64Array(ActiveTree.bytesFor(rings) / 8).fill(-Infinity);
    this.firstLeaf = this.steepest.length >> 1;
  }

  insert(ring: number, slope: number): void {
    const { steepest } = this;
    for (let node = this.firstLeaf + ring; node > 0 && steepest[node] < slope; node >>= 1) steepest[node] = slope;
  }

  delete(ring: number): void {
    const { steepest } = this;
    let slope = -Infinity;
    for (let node = this.firstLeaf + ring; node > 0 && steepest[node] > slope; node >>= 1) {
      steepest[node] = slope;
      if (steepest[node ^ 1] > slope) slope = steepest[node ^ 1];
    }
  }

  /** The steepest of the cells nearer than a ring: those in the subtrees to the left of its path. */
  steepestBefore(ring: number): number {
    const { steepest } = this;
    let slope = -Infinity;
    // Each turn drops the levels at which the path is a left child, as they have nothing to their left.
    for (let node = this.firstLeaf + ring; ; node--) {
      node >>= 31 - Math.clz32(node & -node);
      if (node === 1) return slope;
      if (steepest[node - 1] > slope) slope = steepest[node - 1];
    }
  }
}
