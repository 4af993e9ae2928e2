// A line swept across edges from west to east. It finds where they meet; and if that is only at their ends, which of
// them border the ground that they wind round, and how those join up.
//
//       :      winding 0
//    <--:---                  Going up the line, each edge adds its weight to the winding number. An edge is a
//       :      winding 1      border where that changes between 0 or less (outside) and more than 0 (inside).
//    ---:-->
//       :      winding 0
import { isPause, type Steps, sortInSteps } from '../../steps.js';
import { addCut, compare, crosses, type Edge, type Position, turn } from './edges.js';
import { LongList } from './long-list.js';

/** An edge with the inside on just one side, directed so that this is its left. */
export interface Border {
  from: Position;
  order: number;
  isUnderInside: boolean;
  /** Where the inside is below it: a border that was swept earlier, of the same piece of ground. */
  floor?: Border;
  /** The next one round the same piece of ground. */
  next?: Border;
}

/** An edge on the line. */
interface Slot {
  edge: Edge;
  /** How often the edges wind round the ground just above it. */
  winding: number;
  border?: Border;
  /** Its own border, or else the nearest one below. */
  floor?: Border;
}

export class Sweep {
  /** In the order that they were met: by their western ends, and then from the bottom up. */
  readonly borders: Border[] = [];
  /** Each crossing has one of these edges. They leave the line, so that the rest stay in order. */
  readonly suspects: Edge[] = [];
  private readonly line = new LongList<Slot>();

  /** The edges are sorted by their starts. One that passes through a vertex is given a cut there. */
  *run(edges: readonly Edge[]): Steps<this> {
    const ends = yield* sortInSteps(
      edges.map(({ high }) => high),
      compare,
    );
    for (let start = 0, end = 0, step = 0; end < ends.length; step++) {
      const vertex = start < edges.length && compare(edges[start].low, ends[end]) <= 0 ? edges[start].low : ends[end];
      const starting: Edge[] = [];
      while (start < edges.length && compare(edges[start].low, vertex) === 0) starting.push(edges[start++]);
      while (end < ends.length && compare(ends[end], vertex) === 0) end++;
      this.pass(vertex, starting);
      if (isPause(step)) yield end / ends.length;
    }
    return this;
  }

  private pass(vertex: Position, starting: Edge[]): void {
    const { line } = this;
    const first = this.countBelow(vertex);
    let last = first;
    for (; last < line.length && this.side(last, vertex) === 0; last++) {
      const { edge } = line.at(last);
      if (compare(edge.high, vertex) === 0) continue;
      addCut(edge, vertex);
      starting.push(edge);
    }
    let below = line.at(first - 1);
    const added = starting
      .sort((a, b) => turn(vertex, b.high, a.high))
      .map((edge) => {
        below = this.slotAbove(below, edge);
        return below;
      });
    joinAt(vertex, added, line.splice(first, last - first, added));
    this.dropCrossings(first + added.length);
    this.dropCrossings(first);
  }

  private slotAbove(below: Slot | undefined, edge: Edge): Slot {
    const under = below?.winding ?? 0;
    const winding = under + edge.weight;
    const floor = below?.floor;
    if (winding > 0 === under > 0) return { edge, winding, border: undefined, floor };
    const border = { from: edge.low, order: edge.order, isUnderInside: winding > 0, floor, next: undefined };
    this.borders.push(border);
    return { edge, winding, border, floor: border };
  }

  /** Positive if the vertex is above the edge at this place on the line. */
  private side(place: number, vertex: Position): number {
    const { low, high } = this.line.at(place).edge;
    return compare(high, vertex) === 0 ? 0 : turn(low, high, vertex);
  }

  private countBelow(vertex: Position): number {
    let low = 0;
    for (let high = this.line.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.side(middle, vertex) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Edges are neighbours on the line some time before they cross (Shamos and Hoey). */
  private dropCrossings(place: number): void {
    const { line } = this;
    while (place > 0 && place < line.length && crosses(line.at(place - 1).edge, line.at(place).edge)) {
      this.suspects.push(line.splice(place, 1)[0].edge);
    }
  }
}

/** Round a vertex, borders arrive and leave by turns. Each that arrives is followed by the next one clockwise. */
function joinAt(vertex: Position, starting: readonly Slot[], ending: Slot[]): void {
  const around = [...starting, ...ending.reverse()].filter(({ border }) => border);
  for (const [place, { edge, border }] of around.entries()) {
    if (!border) continue;
    if (border.isUnderInside === (compare(edge.low, vertex) === 0)) border.from = vertex;
    else border.next = around.at(place - 1)?.border;
  }
}
