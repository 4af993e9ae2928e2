// Counts the crossings of each of a set of red segments with blue ones, where no two of one colour cross, in
// O(n log n): the hereditary segment tree of Palazzi and Snoeyink, "Counting and reporting red/blue segment
// intersections". It knows nothing of profiles or half-lines.

/** The segments of one colour, numbered from the top down. */
export interface Segments {
  /** Segment s runs from the vertical cut `ends[2s]` to the cut `ends[2s + 1]`. */
  ends: Int32Array;
  /** For each end: of the other colour's segments over that cut, those numbered below this pass above it. */
  places: Int32Array;
  /** The result. */
  crossings: Uint32Array;
}

export interface Arrangement {
  /** Red, then blue. */
  colours: readonly Segments[];
  /** Cuts are numbered from the left, from 0 to this. */
  lastCut: number;
  isRedAbove(red: number, blue: number, cut: number): boolean;
}

/** What a slab inherits of one colour: the segments that enter it, and their ends inside it, both from the top down. */
interface SlabLists {
  segments: number[];
  ends: number[];
}

/** A node of the tree. Nodes are made as they are visited, so memory stays linear. */
interface Slab {
  left: number;
  right: number;
  colours: SlabLists[];
}

class Counter {
  /** How many long segments of the other colour pass above each end, once it is clipped to the slab in hand. */
  private readonly ranks: Int32Array[];
  private readonly changes: Int32Array;

  constructor(private readonly arrangement: Arrangement) {
    this.ranks = arrangement.colours.map(({ ends }) => new Int32Array(ends.length));
    this.changes = new Int32Array(Math.max(...this.ranks.map(({ length }) => length)) / 2 + 1);
  }

  visit(slab: Slab): void {
    const { left, right, colours } = slab;
    if (colours[0].segments.length === 0 || colours[1].segments.length === 0) return;
    const long: number[][] = [[], []];
    const short: number[][] = [[], []];
    for (const colour of [0, 1]) {
      const { ends } = this.arrangement.colours[colour];
      for (const s of colours[colour].segments)
        (ends[2 * s] <= left && ends[2 * s + 1] >= right ? long : short)[colour].push(s);
    }
    // Long reds meet every blue; long blues meet only the short reds, so that no pair is counted twice.
    this.countAgainstLong(slab, 1, colours[1].segments, long[0]);
    this.countAgainstLong(slab, 0, short[0], long[1]);
    if (right - left < 2) return;
    const middle = (left + right) >> 1;
    this.visit(this.createChild(slab, short, left, middle));
    this.visit(this.createChild(slab, short, middle, right));
  }

  private createChild(parent: Slab, short: number[][], left: number, right: number): Slab {
    const colours = this.arrangement.colours.map(({ ends }, colour) => ({
      segments: short[colour].filter((s) => ends[2 * s] < right && ends[2 * s + 1] > left),
      ends: parent.colours[colour].ends.filter((end) => ends[end] > left && ends[end] < right),
    }));
    return { left, right, colours };
  }

  /** Ranks the ends that are clipped to one of the slab's walls, by merging along it. */
  private rankOnWall(slab: Slab, colour: number, [segments, long]: number[][], which: 0 | 1): void {
    const { isRedAbove, colours } = this.arrangement;
    const { ends } = colours[colour];
    const cut = which === 0 ? slab.left : slab.right;
    let above = 0;
    for (const s of segments) {
      if (which === 0 ? ends[2 * s] > cut : ends[2 * s + 1] < cut) continue;
      while (above < long.length && (colour === 0 ? !isRedAbove(s, long[above], cut) : isRedAbove(long[above], s, cut)))
        above++;
      this.ranks[colour][2 * s + which] = above;
    }
  }

  /** A segment crosses just those long ones that pass above one of its ends and below the other. */
  private countAgainstLong(slab: Slab, colour: number, segments: number[], long: number[]): void {
    if (segments.length === 0 || long.length === 0) return;
    const { changes } = this;
    const { places, crossings } = this.arrangement.colours[colour];
    const ranks = this.ranks[colour];
    this.rankOnWall(slab, colour, [segments, long], 0);
    this.rankOnWall(slab, colour, [segments, long], 1);
    let above = 0;
    for (const end of slab.colours[colour].ends) {
      while (above < long.length && long[above] < places[end]) above++;
      ranks[end] = above;
    }
    for (let i = 0; i <= long.length; i++) changes[i] = 0;
    for (const s of segments) {
      crossings[s] += Math.abs(ranks[2 * s] - ranks[2 * s + 1]);
      changes[Math.min(ranks[2 * s], ranks[2 * s + 1])]++;
      changes[Math.max(ranks[2 * s], ranks[2 * s + 1])]--;
    }
    const theirs = this.arrangement.colours[1 - colour].crossings;
    for (let i = 0, crossed = 0; i < long.length; i++) {
      crossed += changes[i];
      theirs[long[i]] += crossed;
    }
  }
}

export function countCrossings(arrangement: Arrangement): void {
  const { lastCut } = arrangement;
  const colours = arrangement.colours.map(({ ends, places }) => {
    const lists: SlabLists = { segments: [], ends: [] };
    for (let end = 0; end < ends.length; end++) {
      if (end % 2 === 0) lists.segments.push(end / 2);
      if (ends[end] > 0 && ends[end] < lastCut) lists.ends.push(end);
    }
    lists.ends.sort((a, b) => places[a] - places[b]);
    return lists;
  });
  new Counter(arrangement).visit({ left: 0, right: lastCut, colours });
}
