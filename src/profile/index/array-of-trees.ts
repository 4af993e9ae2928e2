// PARAOT, section 4 of the paper. The array-of-trees of Atallah, Goodrich and Kosaraju holds the sweep's search tree as
// it stands at every moment, so the sweep's queries can be answered in any order, on any thread.
import type { Ground } from '../ground.js';
import { type Allocate, isAboveRay, overlaps, type Side } from './side.js';

/**
 * A row for each level, from the leaves up. A node's stretch of its row has an entry for each of its keys, in order of
 * time, and each entry is the root of that node's tree just after the insertion.
 */
export interface ArrayOfTrees {
  /** How many of the entries so far came from the left child, which gives the pointers into both children. */
  fromLeft: Int32Array[];
  /** The greatest key so far. */
  greatest: Int32Array[];
  /** The times of the row being built and of the one below, by turns. */
  times: Int32Array[];
}

const treeHeight = (size: number): number => 32 - Math.clz32(size - 1);

/** Room for `length` entries in all, of trees with at most `most` keys. */
export function createTrees(length: number, most: number, allocate: Allocate): ArrayOfTrees {
  const rows = (count: number): Int32Array[] =>
    Array.from({ length: count }, () => new Int32Array(allocate(4 * length)));
  return { fromLeft: rows(treeHeight(most) + 1), greatest: rows(treeHeight(most) + 1), times: rows(2) };
}

export function treesAt({ fromLeft, greatest, times }: ArrayOfTrees, start: number): ArrayOfTrees {
  const from = (rows: Int32Array[]): Int32Array[] => rows.map((row) => row.subarray(start));
  return { fromLeft: from(fromLeft), greatest: from(greatest), times: from(times) };
}

/** Builds on leaves that are sorted by key, by a merge sort on time. */
function buildLevels(trees: ArrayOfTrees, size: number): void {
  for (let level = 1, half = 1; half < size; level++, half *= 2) {
    const [below, times] = [trees.times[~level & 1], trees.times[level & 1]];
    const [keys, greatest, fromLeft] = [trees.greatest[level - 1], trees.greatest[level], trees.fromLeft[level]];
    for (let start = 0; start < size; start += 2 * half) {
      const middle = Math.min(start + half, size);
      const end = Math.min(middle + half, size);
      for (let i = start, j = middle, to = start; to < end; to++) {
        times[to] = j === end || (i < middle && below[i] < below[j]) ? below[i++] : below[j++];
        fromLeft[to] = i - start;
        greatest[to] = keys[j > middle ? j - 1 : i - 1];
      }
    }
  }
}

/** The trees of the first sweep, whose keys are the side's own half-lines from the top down. */
export function buildOnPositions(trees: ArrayOfTrees, { order, size }: Side): void {
  for (let time = 0; time < size; time++) {
    trees.times[0][order[time]] = time;
    trees.greatest[0][time] = time;
  }
  buildLevels(trees, size);
}

/** The trees of the second sweep, whose keys are π. */
export function buildOnPi(trees: ArrayOfTrees, { order, first, size }: Side, otherSize: number): void {
  const starts = new Int32Array(otherSize + 2);
  for (let q = 0; q < size; q++) starts[first[q] + 1]++;
  for (let key = 1; key <= otherSize; key++) starts[key] += starts[key - 1];
  for (let time = 0; time < size; time++) {
    const key = first[order[time]];
    trees.times[0][starts[key]] = time;
    trees.greatest[0][starts[key]++] = key;
  }
  buildLevels(trees, size);
}

/** The key that the last `rank` found. */
let found = 0;

/** Among the first `time` keys to be inserted, how many come before the first that `holds` is true of. */
function rank(
  { fromLeft, greatest }: ArrayOfTrees,
  size: number,
  time: number,
  holds: (key: number) => boolean,
): number {
  let level = treeHeight(size);
  if (!holds(greatest[level][time - 1])) return time;
  let start = 0;
  let before = 0;
  for (let entries = time; level > 0; level--) {
    const inLeft = fromLeft[level][start + entries - 1];
    if (inLeft > 0 && holds(greatest[level - 1][start + inLeft - 1])) entries = inLeft;
    else {
      before += inLeft;
      entries -= inLeft;
      start += 1 << (level - 1);
    }
  }
  found = greatest[0][start];
  return before;
}

/** Finds the root to search: how many of the other side's half-lines the sweep has met when it reaches p. */
function findTime(ground: Ground, side: Side, p: number, other: Side): number {
  let low = 1;
  for (let high = other.size; low < high; ) {
    const middle = (low + high) >> 1;
    if (overlaps(ground, side, p, other, other.order[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Some of a side's queries, against the other side's trees. */
export interface Queries {
  side: Side;
  other: Side;
  trees: ArrayOfTrees;
  counts: Uint32Array;
  from: number;
  to: number;
}

/** Section 3.2.1: finds π and the half-lines below each endpoint. Each one's root is kept in `spare`. */
export function queryBelow(ground: Ground, { side, other, trees, counts, from, to }: Queries): void {
  for (let p = from; p < to; p++) {
    const time = findTime(ground, side, p, other);
    const below = time - rank(trees, other.size, time, (q) => isAboveRay(ground, side, p, other.vertices[q]));
    side.spare[p] = time;
    side.first[p] = below > 0 ? found : other.size;
    counts[side.vertices[p]] += below;
  }
}

/** Section 3.2.2: adds the endpoints above each half-line, and takes off the union. */
export function queryAbove({ side, other, trees, counts, from, to }: Queries): void {
  for (let p = from; p < to; p++) {
    const union = side.spare[p];
    counts[side.vertices[p]] += rank(trees, other.size, union, (pi) => pi > p) - union;
  }
}
