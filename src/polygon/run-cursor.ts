import { type Chain, firstHalf } from './chain.js';
import type { QueryPoint } from './query-point.js';

/** Whether a search stops at a vertex in the very direction sought, or only at one past it. */
export const Stop = {
  At: 0,
  Past: 1,
} as const;
export type Stop = (typeof Stop)[keyof typeof Stop];

/** The chain, a run at a time. */
export class RunCursor {
  /** The current run goes from vertex a to b, turning this way round the observer. */
  a = 0;
  b: number;
  turn = 0;
  halfA = 0;
  halfB: number;
  private edgesLeft: number;
  /** The next run's place among `starts`. */
  private index: number;
  private readonly stride: number;
  private readonly length: number;

  constructor(
    private readonly query: QueryPoint,
    chain: Chain,
    private readonly starts: Int32Array,
  ) {
    this.b = chain.first;
    this.halfB = firstHalf(query, chain);
    this.edgesLeft = chain.edges;
    this.stride = chain.step;
    this.length = query.points.length;
    const edge = chain.step > 0 ? chain.first : this.after(chain.first);
    this.index = 0;
    while (this.index + 1 < starts.length && starts[this.index + 1] <= edge) this.index++;
  }

  after(vertex: number): number {
    return this.wrap(vertex + this.stride);
  }

  before(vertex: number): number {
    return this.wrap(vertex - this.stride);
  }

  /** Takes the next run that is not in line with the observer. */
  step(): boolean {
    const { query, starts, stride, length } = this;
    while (this.edgesLeft > 0) {
      const { b: a, index } = this;
      const isLast = index + 1 === starts.length;
      const span = stride > 0 ? (isLast ? length : starts[index + 1]) - a : (a || length) - starts[index];
      const edges = Math.min(span >> 1, this.edgesLeft);
      const b = this.wrap(a + stride * edges);
      this.index = stride > 0 ? (isLast ? 0 : index + 1) : (index || starts.length) - 1;
      this.edgesLeft -= edges;
      this.b = b;
      const turn = query.turn(a, b);
      if (turn === 0) continue;
      this.a = a;
      this.turn = turn;
      this.halfA = this.halfB;
      if (query.halfOf(b) !== (this.halfB & 1)) this.halfB += turn;
      return true;
    }
    return false;
  }

  /** The end of the edge with which the run from a to b, turning this way, reaches a direction that it spans. */
  reach(a: number, b: number, way: number, direction: number, stop: Stop): number {
    let short = a;
    let far = b;
    while (this.after(short) !== far) {
      const middle = ((short + far) >> 2) << 1;
      if (way * this.query.order(middle, direction) >= stop) far = middle;
      else short = middle;
    }
    return far;
  }

  private wrap(offset: number): number {
    return offset >= this.length ? 0 : offset < 0 ? this.length - 2 : offset;
  }
}
