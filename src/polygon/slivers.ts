// Removes slivers from an outline. Points that are collinear as typed decimals are seldom so as doubles, which leaves
// spikes and shadows too thin for their two sides to be told apart.
import { EdgeKind, type Outline } from './edge-kinds.js';
import { type Point, roundingAt } from './ring.js';

/** No edge that spans a wider angle counts as a sliver. */
const MAX_SLIVER_ANGLE = 1e-8;

/** Whether the edge from vertex b to c, beside a window, is so narrow that rounding explains it. */
function isSliver(ring: Float64Array, { x, y }: Point, b: number, c: number): boolean {
  const across = (ring[b] - x) * (ring[c + 1] - y) - (ring[b + 1] - y) * (ring[c] - x);
  const along = (ring[b] - x) * (ring[c] - x) + (ring[b + 1] - y) * (ring[c + 1] - y);
  if (across > MAX_SLIVER_ANGLE * along) return false;
  const around = [(b || ring.length) - 2, b, c, (c + 2) % ring.length];
  const nearest = Math.min(...around.map((at) => Math.hypot(ring[at] - x, ring[at + 1] - y) || Infinity));
  return across * nearest <= along * (roundingAt(x, y) + roundingAt(nearest, nearest));
}

function isRepeat(ring: Float64Array, b: number, c: number): boolean {
  return Math.abs(ring[b] - ring[c]) + Math.abs(ring[b + 1] - ring[c + 1]) <= roundingAt(ring[b], ring[b + 1]);
}

/** Keeps the vertices that pass a test, in place. A edge that loses its end takes on `joined` of the two kinds. */
function keep(
  outline: Outline,
  passes: (at: number) => boolean,
  joined: (first: EdgeKind, second: EdgeKind) => EdgeKind,
): Outline {
  const { ring, kinds } = outline;
  const passed = kinds.map((_, at) => Number(passes(at)));
  const first = passed.indexOf(1);
  const wrapped = kinds.slice(0, Math.max(first, 0));
  let count = 0;
  for (let at = first; at >= 0 && at < kinds.length; at++) {
    if (passed[at]) {
      ring[2 * count] = ring[2 * at];
      ring[2 * count + 1] = ring[2 * at + 1];
      kinds[count++] = kinds[at];
    } else kinds[count - 1] = joined(kinds[count - 1], kinds[at]);
  }
  for (const kind of wrapped) kinds[count - 1] = joined(kinds[count - 1], kind);
  return { ring: ring.subarray(0, 2 * count), kinds: kinds.subarray(0, count) };
}

/** Makes one edge of each run along a sight line, and then one vertex of any two that coincide. */
function joinWindows(outline: Outline, { x, y }: Point): Outline {
  const { ring, kinds } = outline;
  const isCorner = (at: number): boolean =>
    Math.min(kinds[at], kinds[(at || kinds.length) - 1]) < EdgeKind.Window ||
    (ring[2 * at] === x && ring[2 * at + 1] === y);
  const joined = keep(outline, isCorner, Math.max);
  const isNew = (at: number): boolean => !isRepeat(ring, 2 * at, (2 * at || joined.ring.length) - 2);
  return keep(joined, isNew, (_, second) => second);
}

/** Turns the slivers next to a window into windows, going one way round. Says whether there were any. */
function absorb({ ring, kinds }: Outline, window: number, way: number, query: Point): boolean {
  const count = kinds.length;
  for (let at = window, found = false; ; found = true) {
    at = at + way < 0 ? count - 1 : at + way < count ? at + way : 0;
    if (kinds[at] >= EdgeKind.Window || !isSliver(ring, query, 2 * at, at + 1 < count ? 2 * at + 2 : 0)) return found;
    kinds[at] = EdgeKind.Window;
  }
}

/** `windows` lists the edges that run along sight lines. The outline is changed in place. */
export function removeSlivers(outline: Outline, windows: readonly number[], query: Point): Outline {
  const { ring } = outline;
  let found = false;
  for (const at of windows) {
    if (isRepeat(ring, 2 * at, 2 * at + 2 < ring.length ? 2 * at + 2 : 0)) found = true;
    if (absorb(outline, at, 1, query)) found = true;
    if (absorb(outline, at, -1, query)) found = true;
  }
  return found ? joinWindows(outline, query) : outline;
}
