// A stack of the spans that make up the front of the radial sort.

/**
 * A span has an edge and four numbers: its first and last direction, and the slopes of the targets at the two ends of
 * the near edge that it came in by. Where those are not known, as after a gap, the edge is `~triangle`.
 */
export class Spans {
  count = 0;
  edges = new Int32Array(256);
  numbers = new Float64Array(4 * 256);
  /** 1 where the near edge is itself the horizon. Putting it into the `Horizon` is deferred until the ground turns away. */
  deferred = new Uint8Array(256);

  /** Makes room for `more` spans. */
  reserve(more: number): void {
    const { edges, numbers, deferred } = this;
    if (this.count + more <= edges.length) return;
    this.edges = new Int32Array(2 * (this.count + more));
    this.numbers = new Float64Array(4 * this.edges.length);
    this.deferred = new Uint8Array(this.edges.length);
    this.deferred.set(deferred);
    this.edges.set(edges);
    this.numbers.set(numbers);
  }

  /** Gives the place of its numbers. */
  push(edge: number, from: number, to: number): number {
    this.reserve(1);
    const at = 4 * this.count;
    this.deferred[this.count] = 0;
    this.edges[this.count++] = edge;
    this.numbers[at] = from;
    this.numbers[at + 1] = to;
    return at;
  }

  triangleOf(span: number): number {
    const edge = this.edges[span];
    return edge < 0 ? ~edge : (edge / 3) | 0;
  }

  /** Triangle, from and to of each, from the bottom up. */
  list(): number[][] {
    return Array.from({ length: this.count }, (_, i) => [
      this.triangleOf(i),
      this.numbers[4 * i],
      this.numbers[4 * i + 1],
    ]);
  }
}
