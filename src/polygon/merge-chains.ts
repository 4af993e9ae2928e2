// Visibility chains and their merging, after Shoja and Ghodsi, "GPU-Based Parallel Algorithm for Computing Point
// Visibility Inside Simple Polygons".
//
// The visibility chain of a run of edges is what would show if the rest of the polygon were not there. Edges of both
// turns are opaque here, as with Atallah, Wagener and Chen. Then a chain covers one range of directions without a gap,
// and no edge shows in two pieces, so a chain is a list linked through its edges' own slots.
//
//   far    ----a----                      Two chains, drawn by direction (across) and distance (up). Where they
//                ------b------      =>    overlap, the nearer edge is kept:   ---a--
//   near                                                                            ------b------
import { type Chain, firstHalf, vertexAt } from './chain.js';
import type { VisibleEdges } from './outline.js';
import { QueryPoint } from './query-point.js';

/** What the threads share. Lists are indexed by position along the chain; an edge has that of its first vertex. */
export interface MergeMemory {
  ring: Float64Array;
  x: number;
  y: number;
  chain: Chain;
  /** The rotated polygon: the vertex at each position. The two after the last are the chain's `from` and `to`. */
  vertices: Int32Array;
  halves: Int32Array;
  turns: Int8Array;
  /** The position in whose direction each edge starts to show. */
  froms: Int32Array;
  nexts: Int32Array;
  previous: Int32Array;
}

export interface VisibilityChain {
  head: number;
  tail: number;
  /** The position in whose direction it ends. */
  to: number;
}

const NONE = -1;

export class Merger {
  private readonly query: QueryPoint;

  constructor(private readonly memory: MergeMemory) {
    this.query = new QueryPoint(memory.ring, memory.x, memory.y);
  }

  /** Rotates the edges from `start` up to `end` into place, and gives the half-turns that they make. */
  rotate(start: number, end: number): number {
    const { query } = this;
    const { ring, chain, vertices, turns } = this.memory;
    let halves = 0;
    let a = vertexAt(chain, ring.length, start);
    vertices[start] = a;
    for (let edge = start; edge < end; edge++) {
      const ahead = a + chain.step;
      const b = ahead >= ring.length ? 0 : ahead < 0 ? ring.length - 2 : ahead;
      vertices[edge + 1] = b;
      turns[edge] = query.turn(a, b);
      if (query.halfOf(a) !== query.halfOf(b)) halves += turns[edge];
      a = b;
    }
    return halves;
  }

  /** Numbers the halves of those edges' vertices, once the half-turns of all earlier edges are known. */
  unwind(start: number, end: number, earlier: number): void {
    const { chain, vertices, halves, turns } = this.memory;
    let half = firstHalf(this.query, chain) + earlier;
    halves[start] = half;
    for (let edge = start; edge < end; edge++) {
      if (this.query.halfOf(vertices[edge + 1]) !== (half & 1)) half += turns[edge];
      halves[edge + 1] = half;
    }
  }

  /** The visibility chain of the edges from `start` up to `end`, if any of them lies in the directions seen. */
  visibilityChain(start: number, end: number): VisibilityChain | undefined {
    if (end - start <= 1) return end > start ? this.chainOfEdge(start) : undefined;
    const middle = (start + end) >> 1;
    return this.merge(this.visibilityChain(start, middle), this.visibilityChain(middle, end));
  }

  /** Merges the chains of two runs of edges that share a vertex. Only their common directions are visited. */
  merge(even: VisibilityChain | undefined, odd: VisibilityChain | undefined): VisibilityChain | undefined {
    if (!even || !odd) return even ?? odd;
    const { froms, nexts, previous } = this.memory;
    const first = this.compare(froms[even.head], froms[odd.head]) <= 0 ? even : odd;
    const second = first === even ? odd : even;
    if (this.compare(first.to, froms[second.head]) > 0) return this.interleave(first, second);
    nexts[first.tail] = second.head;
    previous[second.head] = first.tail;
    second.head = first.head;
    return second;
  }

  compact(whole: VisibilityChain | undefined): VisibleEdges {
    const { vertices, nexts, froms: starts, previous: ends } = this.memory;
    let count = 0;
    for (let edge = whole?.head ?? NONE; edge !== NONE; edge = nexts[edge]) {
      starts[count] = vertices[edge];
      ends[count++] = vertices[edge + 1];
    }
    return { starts, ends, count };
  }

  private chainOfEdge(edge: number): VisibilityChain | undefined {
    const { chain, turns, froms, nexts, previous } = this.memory;
    if (turns[edge] === 0) return undefined;
    const low = turns[edge] > 0 ? edge : edge + 1;
    const high = 2 * edge + 1 - low;
    const from = chain.edges + 1;
    const to = chain.edges + 2;
    if (this.compare(low, to) >= 0 || this.compare(high, from) <= 0) return undefined;
    froms[edge] = this.compare(low, from) < 0 ? from : low;
    nexts[edge] = NONE;
    previous[edge] = NONE;
    return { head: edge, tail: edge, to: this.compare(high, to) > 0 ? to : high };
  }

  /** `second` starts within the directions of `first`. Between each two directions, the nearer edge is kept. */
  private interleave(first: VisibilityChain, second: VisibilityChain): VisibilityChain {
    const { froms, nexts, previous } = this.memory;
    // Walk back from the first chain's tail to where the overlap starts.
    let direction = froms[second.head];
    let a = first.tail;
    while (this.compare(froms[a], direction) > 0) a = previous[a];
    let b = second.head;
    let head = first.head;
    let tail = this.compare(froms[a], direction) < 0 ? a : previous[a];
    // Linking overwrites an edge's successor, so that is read on reaching the edge.
    let afterA = nexts[a];
    let afterB = nexts[b];
    for (;;) {
      // Append the nearer of the two current edges.
      const nearer = b === NONE || (a !== NONE && this.isNearer(a, b)) ? a : b;
      if (nearer !== tail) {
        if (tail === NONE) head = nearer;
        else nexts[tail] = nearer;
        previous[nearer] = tail;
        froms[nearer] = direction;
        tail = nearer;
      }
      if (a === NONE || b === NONE) return { ...(a === NONE ? second : first), head };
      // Step past whichever edge ends first.
      const endA = afterA === NONE ? first.to : froms[afterA];
      const endB = afterB === NONE ? second.to : froms[afterB];
      const order = this.compare(endA, endB);
      direction = order <= 0 ? endA : endB;
      if (order <= 0) a = afterA;
      if (order >= 0) b = afterB;
      if (a === NONE && b === NONE) break;
      if (order <= 0 && a !== NONE) afterA = nexts[a];
      if (order >= 0 && b !== NONE) afterB = nexts[b];
    }
    nexts[tail] = NONE;
    return { head, tail, to: direction };
  }

  private compare(a: number, b: number): number {
    const { vertices, halves } = this.memory;
    return halves[a] - halves[b] || this.query.order(vertices[a], vertices[b]);
  }

  private isNearer(a: number, b: number): boolean {
    const { vertices, turns } = this.memory;
    const backA = turns[a] < 0 ? 1 : 0;
    const backB = turns[b] < 0 ? 1 : 0;
    return this.query.isNearer(
      vertices[a + backA],
      vertices[a + 1 - backA],
      vertices[b + backB],
      vertices[b + 1 - backB],
    );
  }
}
