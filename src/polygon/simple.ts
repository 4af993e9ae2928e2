// Whether a ring is simple, by Shamos and Hoey's sweep ("Geometric intersection problems"): edges that meet are
// neighbours on the sweep line some time before they do.
//
//    ----:------       The line moves from west to east, a vertex at a time, and keeps the edges that it cuts in order
//      --:-.  /        from the bottom up. Only edges that become neighbours in that order are tested for a crossing.
//    ----:--`/--
//      sweep line

import { orient } from '../core/geometry/predicates.js';
import type { Pair } from '../core/options/checks.js';

const MAX_BLOCK = 512;

/** Where the lines through ab and cd cross. */
export function intersectLines(points: Float64Array, [a, b, c, d]: readonly number[]): Pair {
  const before = orient(points[c], points[c + 1], points[d], points[d + 1], points[a], points[a + 1]);
  const after = orient(points[c], points[c + 1], points[d], points[d + 1], points[b], points[b + 1]);
  const along = (axis: number): number =>
    points[c + axis] === points[d + axis]
      ? points[c + axis]
      : points[a + axis] + ((points[b + axis] - points[a + axis]) * before) / (before - after);
  return [along(0), along(1)];
}

class Sweep {
  /** The edges on the sweep line from the bottom up, in blocks so that adding one moves few. */
  private readonly blocks: number[][] = [[]];

  constructor(private readonly ring: Float64Array) {}

  order(a: number, b: number): number {
    return this.ring[a] - this.ring[b] || this.ring[a + 1] - this.ring[b + 1];
  }

  /** Moves the line past a vertex, and gives the place of a fault that this shows. */
  pass(vertex: number): Pair | undefined {
    const { ring, blocks } = this;
    const before = (vertex || ring.length) - 2;
    const starting = [];
    if (this.order(before, vertex) > 0) starting.push(before);
    if (this.order(this.endOf(vertex), vertex) > 0) starting.push(vertex);
    // Find the vertex's place among the edges on the line.
    const number = Math.min(this.countBelow(vertex), blocks.length - 1);
    const block = blocks[number];
    const index = this.countBelow(vertex, block);
    while (index + 3 > block.length && number + 1 < blocks.length) block.push(...blocks.splice(number + 1, 1)[0]);

    // Replace the edges that end here by those that start here. Any other edge through the vertex is a fault.
    const ending = 2 - starting.length;
    const spread = ending === 0 ? this.side(before, this.endOf(vertex)) : 1;
    let through = 0;
    while (index + through < block.length && this.side(block[index + through], vertex) === 0) through++;
    if (through !== ending || spread === 0) return [ring[vertex], ring[vertex + 1]];
    if (ending === 1) block[index] = starting[0];
    else block.splice(index, ending, ...(spread > 0 ? starting : starting.reverse()));

    // Test the new neighbours below and above.
    const top = index + starting.length;
    const below = index > 0 ? block[index - 1] : blocks[number - 1]?.at(-1);
    const fault =
      this.crossing(below, block[index]) ?? (top > index ? this.crossing(block[top - 1], block[top]) : undefined);
    if (block.length > MAX_BLOCK) blocks.splice(number + 1, 0, block.splice(MAX_BLOCK / 2));
    if (block.length === 0 && blocks.length > 1) blocks.splice(number, 1);
    return fault;
  }

  /** How many edges of a block lie below a vertex; or, without a block, how many whole blocks. */
  private countBelow(vertex: number, block?: number[]): number {
    let low = 0;
    for (let high = block ? block.length : this.blocks.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      const edges = block ?? this.blocks[middle];
      if (this.side(edges[block ? middle : edges.length - 1], vertex) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private endOf(edge: number): number {
    return edge + 2 < this.ring.length ? edge + 2 : 0;
  }

  /** 1 if the vertex is above the edge's line, and -1 if below. */
  private side(edge: number, vertex: number): number {
    const { ring } = this;
    const end = this.endOf(edge);
    if (vertex === edge || vertex === end) return 0;
    const area = orient(ring[edge], ring[edge + 1], ring[end], ring[end + 1], ring[vertex], ring[vertex + 1]);
    return area === 0 ? 0 : area > 0 === this.order(end, edge) > 0 ? 1 : -1;
  }

  private crossing(first: number | undefined, second: number | undefined): Pair | undefined {
    if (first === undefined || second === undefined) return undefined;
    if (this.side(first, second) * this.side(first, this.endOf(second)) >= 0) return undefined;
    if (this.side(second, first) * this.side(second, this.endOf(first)) >= 0) return undefined;
    return intersectLines(this.ring, [first, this.endOf(first), second, this.endOf(second)]);
  }
}

/** The path less any vertex that repeats the one before; for a ring, the last is before the first. */
export function withoutRepeats(path: Float64Array, isRing: boolean): Float64Array {
  const repeats = (a: number, b: number): boolean => path[a] === path[b] && path[a + 1] === path[b + 1];
  let end = path.length;
  while (isRing && end > 2 && repeats(end - 2, 0)) end -= 2;
  for (let a = 2; a < end; a += 2) {
    if (repeats(a, a - 2)) return path.subarray(0, end).filter((_, at) => at < 2 || !repeats(at & ~1, (at & ~1) - 2));
  }
  return path.subarray(0, end);
}

/** What keeps a ring from being a simple polygon, and where. Vertices may repeat in a row, and may be in line. */
export function faultOf(path: Float64Array): string | undefined {
  const ring = withoutRepeats(path, true);
  if (ring.length < 6) return 'it has fewer than three different vertices';
  const sweep = new Sweep(ring);
  const vertices = new Int32Array(ring.length / 2).map((_, index) => 2 * index).sort((a, b) => sweep.order(a, b));
  for (let index = 0; index < vertices.length; index++) {
    const vertex = vertices[index];
    const isTwice = index + 1 < vertices.length && sweep.order(vertex, vertices[index + 1]) === 0;
    const place = isTwice ? [ring[vertex], ring[vertex + 1]] : sweep.pass(vertex);
    if (place) return `it crosses or touches itself at ${place.map((value) => Number(value.toPrecision(12)))}`;
  }
  return undefined;
}
