// From the visible edges, in order round the observer, to the border of the visible region. This is the one place where
// points are computed and so rounded, and every algorithm ends here.
//
//   -------- hit - - - -      A window is the part of a sight line between the corner that it grazes (its base) and
//            /                the wall that it then hits. Between two visible edges there is either a shared vertex
//      base +------           or one window.
//          /
//         q
import { orient } from '../core/geometry/predicates.js';
import type { Chain } from './chain.js';
import { createOutlineStore, EdgeKind, type Outline } from './edge-kinds.js';
import { EAST, type QueryPoint } from './query-point.js';
import { removeSlivers } from './slivers.js';

/** How one visible edge gives way to the next. */
export const Transition = {
  /** They share a vertex. */
  Vertex: 0,
  /** The first ends in the direction where the second starts. */
  Aligned: 1,
  /** The first ends in front of the second: its end is the base of a window. */
  Out: 2,
  /** The second starts in front of the first. */
  In: 3,
} as const;
export type Transition = (typeof Transition)[keyof typeof Transition];

export interface VisibleEdges {
  /** The ends of each edge, counter-clockwise round the observer. */
  starts: Int32Array;
  ends: Int32Array;
  count: number;
  /** Given when each is a whole run of edges: the step from one of its vertices to the next. */
  step?: number;
  /** Each edge's transition with the one before, if that is already known. */
  transitions?: Uint8Array;
}

export interface View extends VisibleEdges {
  query: QueryPoint;
  /** For an observer on the border: vertices in the first and last directions that it sees. */
  fan?: readonly [number, number];
  /** Edges that start at a lower offset are no walls: they stand for open space. */
  firstWall: number;
}

/** Every view is made here, so that all have one hidden class in V8, which keeps their users fast. */
export function createView(query: QueryPoint, edges: VisibleEdges, fan: View['fan'], firstWall: number): View {
  const { starts, ends, step = 0, transitions } = edges;
  // All the way round, the first edge may show again at the end.
  const wraps = !fan && starts[edges.count - 1] === starts[0] && ends[edges.count - 1] === ends[0];
  return { query, starts, ends, count: wraps ? edges.count - 1 : edges.count, step, transitions, fan, firstWall };
}

export function createChainView(query: QueryPoint, { from, to }: Chain, edges: VisibleEdges): View {
  return createView(query, edges, from === EAST ? undefined : [from, to], 0);
}

/** Below this many vertices, a loop copies faster than `TypedArray.set`. */
const SHORT_COPY = 24;
let transitionScratch = new Uint8Array(0);
const createOutline = createOutlineStore();

class Tracer {
  readonly ring: Float64Array;
  readonly kinds: Uint8Array;
  readonly windows: number[] = [];
  private size = 0;

  constructor(
    private readonly query: QueryPoint,
    vertices: number,
  ) {
    ({ ring: this.ring, kinds: this.kinds } = createOutline(vertices));
  }

  addQueryPoint(): void {
    this.ring.set([this.query.x, this.query.y], 2 * this.take(EdgeKind.Window));
  }

  addVertex(a: number, kind: EdgeKind): void {
    const at = this.take(kind);
    this.ring[2 * at] = this.query.points[a];
    this.ring[2 * at + 1] = this.query.points[a + 1];
  }

  /** The vertices of a run between its two ends. */
  addInner(start: number, count: number, step: number): void {
    const { ring, size } = this;
    const { points } = this.query;
    this.size += count;
    if (step > 0 && count > SHORT_COPY) {
      ring.set(points.subarray(start + 2, start + 2 + 2 * count), 2 * size);
      return;
    }
    for (let to = 2 * size, from = start + step, end = 2 * this.size; to < end; to += 2, from += step) {
      ring[to] = points[from];
      ring[to + 1] = points[from + 1];
    }
  }

  /** Where the sight line through `base` meets the edge ab. */
  addHit(base: number, a: number, b: number, kind: EdgeKind): void {
    const { points, x, y } = this.query;
    const before = orient(x, y, points[base], points[base + 1], points[a], points[a + 1]);
    const after = orient(x, y, points[base], points[base + 1], points[b], points[b + 1]);
    // Measuring from the nearer end keeps the point on the edge, and dividing last keeps whole numbers whole.
    const near = Math.abs(before) <= Math.abs(after) ? a : b;
    const part = near === a ? before : after;
    const at = this.take(kind);
    this.ring[2 * at] = points[near] + ((points[b] - points[a]) * part) / (before - after);
    this.ring[2 * at + 1] = points[near + 1] + ((points[b + 1] - points[a + 1]) * part) / (before - after);
  }

  private take(kind: EdgeKind): number {
    if (kind === EdgeKind.Window) this.windows.push(this.size);
    this.kinds[this.size] = kind;
    return this.size++;
  }
}

/** How many vertices lie between the ends of a run. The edge that closes the ring is always alone. */
function innerCount(start: number, end: number, step: number): number {
  return step === 0 ? 0 : Math.max(((step > 0 ? end - start : start - end) >> 1) - 1, 0);
}

function secondVertex(start: number, end: number, step: number): number {
  return innerCount(start, end, step) > 0 ? start + step : end;
}

function penultimateVertex(start: number, end: number, step: number): number {
  return innerCount(start, end, step) > 0 ? end - step : start;
}

function classifyTransitions({ query, starts, ends, count, step = 0, fan }: View): Uint8Array {
  if (transitionScratch.length < count) transitionScratch = new Uint8Array(2 * count);
  const transitions = transitionScratch;
  for (let next = fan ? 1 : 0, last = fan ? 0 : count - 1; next < count; last = next++) {
    const b = ends[last];
    const c = starts[next];
    if (b === c) transitions[next] = Transition.Vertex;
    else if (query.turn(b, c) === 0) transitions[next] = query.isSame(b, c) ? Transition.Vertex : Transition.Aligned;
    else {
      const isOut = query.isNearer(penultimateVertex(starts[last], b, step), b, c, secondVertex(c, ends[next], step));
      transitions[next] = isOut ? Transition.Out : Transition.In;
    }
  }
  return transitions;
}

function countVertices({ starts, ends, count, step = 0, fan }: View, transitions: Uint8Array): number {
  let vertices = fan ? count + 2 : count;
  for (let next = fan ? 1 : 0; next < count; next++) vertices += Number(transitions[next] !== Transition.Vertex);
  for (let next = 0; step !== 0 && next < count; next++) vertices += innerCount(starts[next], ends[next], step);
  return vertices;
}

/** The outline may last only until the next call. */
export function traceOutline(view: View): Outline {
  const { query, starts, ends, count, step = 0, transitions = classifyTransitions(view), fan, firstWall } = view;
  const tracer = new Tracer(query, countVertices(view, transitions));
  for (let next = 0, last = count - 1; next < count; last = next++) {
    const start = starts[next];
    const kind = start < firstWall ? EdgeKind.Open : EdgeKind.Wall;
    const transition = transitions[next];
    const opens = next === 0 && fan !== undefined;
    // End the previous edge, where a window leaves it.
    if (opens) tracer.addQueryPoint();
    else if (transition === Transition.In)
      tracer.addHit(start, penultimateVertex(starts[last], ends[last], step), ends[last], EdgeKind.Window);
    else if (transition !== Transition.Vertex) tracer.addVertex(ends[last], EdgeKind.Window);
    // Start this edge, at its own vertex or where a window lands on it.
    if (opens || transition === Transition.Out) {
      tracer.addHit(opens ? fan[0] : ends[last], start, secondVertex(start, ends[next], step), kind);
    } else tracer.addVertex(start, kind);
    if (step !== 0) tracer.addInner(start, innerCount(start, ends[next], step), step);
  }
  const end = ends[count - 1];
  if (fan) tracer.addHit(fan[1], penultimateVertex(starts[count - 1], end, step), end, EdgeKind.Window);
  return removeSlivers({ ring: tracer.ring, kinds: tracer.kinds }, tracer.windows, query);
}
