// Directed edges that may overlap and cross, and how they are cut until they meet only at their ends.
import Flatbush from 'flatbush';
import { isPause, type Steps, sortInSteps } from '../../steps.js';
import { orient } from '../predicates.js';

/** x, y and perhaps z. */
export type Position = number[];
/** A line, or a ring without its first position repeated. */
export type Path = Position[];

export interface Edge {
  /** Its ends, in the order of `compare`. The side that is left of the way from `low` to `high` counts as above. */
  low: Position;
  high: Position;
  /** How much more often it is walked from `low` to `high` than back. */
  weight: number;
  /** Its place in the input, by which the result keeps the input's order. */
  order: number;
  /** Where other edges meet it. */
  cuts?: Position[];
}

export const compare = (a: Position, b: Position): number => a[0] - b[0] || a[1] - b[1];

/** The point at `fraction` of the way from `a` to `b`. */
export const between = (a: Position, b: Position, fraction: number): Position =>
  a.map((part, axis) => (1 - fraction) * part + fraction * b[axis]);

export const turn = (a: Position, b: Position, c: Position): number => orient(a[0], a[1], b[0], b[1], c[0], c[1]);

export function createEdge(from: Position, to: Position, weight: number, order: number): Edge {
  return compare(from, to) <= 0
    ? { low: from, high: to, weight, order, cuts: undefined }
    : { low: to, high: from, weight: -weight, order, cuts: undefined };
}

/** Sorts the edges by their starts, and adds up those that coincide. Those that come to nothing are dropped. */
export function* mergeEqualEdges(edges: Edge[]): Steps<Edge[]> {
  const kept: Edge[] = [];
  for (const edge of yield* sortInSteps(edges, (a, b) => compare(a.low, b.low) || compare(a.high, b.high))) {
    const last = kept.at(-1);
    if (last && compare(last.low, edge.low) === 0 && compare(last.high, edge.high) === 0) last.weight += edge.weight;
    else if (isPause(kept.push(edge))) yield;
  }
  return kept.filter(({ low, high, weight }) => weight !== 0 && compare(low, high) !== 0);
}

export function addCut(edge: Edge, position: Position): void {
  edge.cuts ??= [];
  edge.cuts.push(position);
}

const straddles = ({ low, high }: Edge, other: Edge): boolean =>
  Math.sign(turn(low, high, other.low)) * Math.sign(turn(low, high, other.high)) < 0;

export const crosses = (a: Edge, b: Edge): boolean => straddles(a, b) && straddles(b, a);

function boxOf({ low, high }: Edge): [number, number, number, number] {
  return [low[0], Math.min(low[1], high[1]), high[0], Math.max(low[1], high[1])];
}

/** How far a vertex is from an edge; infinite unless a detour through it has two legs shorter than the edge. */
function detourTo([x, y]: Position, { low, high }: Edge): number {
  if ((low[0] - x) * (high[0] - x) + (low[1] - y) * (high[1] - y) > 0) return Infinity;
  return Math.abs(turn(low, high, [x, y])) / Math.hypot(high[0] - low[0], high[1] - low[1]);
}

/** Leads one edge through an end of the other if that is within `slack`, and else both through a new vertex. */
function uncross(a: Edge, b: Edge, slack: number): void {
  const [nearest] = [a, b]
    .flatMap((edge, i) => {
      const { low, high } = [b, a][i];
      return [low, high].map((end) => ({ edge, end, distance: detourTo(end, edge) }));
    })
    .filter(({ distance }) => distance <= slack)
    .sort((first, second) => first.distance - second.distance);
  if (nearest) {
    addCut(nearest.edge, nearest.end);
    return;
  }
  const [before, after] = [turn(b.low, b.high, a.low), turn(b.low, b.high, a.high)];
  const crossing = between(a.low, a.high, before / (before - after));
  for (const edge of [a, b]) {
    // An edge along an axis should stay so.
    const box = boxOf(edge);
    for (const axis of [0, 1]) crossing[axis] = Math.min(Math.max(crossing[axis], box[axis]), box[axis + 2]);
    addCut(edge, crossing);
  }
}

/** Marks every crossing of one of the suspects with any edge. */
export function* cutCrossings(edges: readonly Edge[], suspects: readonly Edge[], slack: number): Steps<void> {
  const index = new Flatbush(edges.length);
  for (const edge of edges) if (isPause(index.add(...boxOf(edge)))) yield;
  index.finish();
  const done = new Set<Edge>();
  for (const suspect of suspects) {
    if (isPause(done.add(suspect).size)) yield;
    for (const found of index.search(...boxOf(suspect))) {
      if (!done.has(edges[found]) && crosses(suspect, edges[found])) uncross(suspect, edges[found], slack);
    }
  }
}

/** The pieces of an edge between its cuts. */
export function splitAtCuts(edge: Edge): Edge[] {
  const { low, high, weight, order, cuts } = edge;
  if (!cuts) return [edge];
  const axis = high[0] - low[0] >= Math.abs(high[1] - low[1]) ? 0 : 1;
  const way = Math.sign(high[axis] - low[axis]);
  const stops = [low, ...cuts.sort((a, b) => way * (a[axis] - b[axis])), high];
  return stops.slice(1).map((to, i) => createEdge(stops[i], to, weight, order));
}
