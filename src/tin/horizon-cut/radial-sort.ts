// The radial sort of Horizon-Cut: a star-shaped polygon grows from the observer, one triangle at a time.
//
// Its front is a row of spans, each a triangle that lies next beyond the polygon and the directions in which it does.
// A protruding triangle has one span, and is taken at once. An intruding one waits until its spans have all arrived
// and merged. The row is worked from its first direction on, so a span only ever waits for later ones, and two stacks
// hold it: the spans that wait, and those still to examine. Within a wedge no cycle can stall the sort.

//
//        /\               ____......____
//   ____/__\____  front       \    /        A protruding triangle (left) meets the front along one edge. An
//                              \  /         intruding one (right) meets it along two, and fills a notch in it.
//        eye                    \/
import { GRAZE, type HorizonCut, WITHIN_CHORDS } from './cut.js';
import { Face } from './face.js';
import { bridgeGaps, FROM_OBSERVER, type Reentries } from './gaps.js';
import { emptyHorizon, Horizon } from './horizon.js';
import { Spans } from './spans.js';
import { Quarter, type TinView, type Wedge } from './view.js';

/** A wedge that was split off part way, with all that is needed to go on. */
export interface WedgeState extends Wedge {
  /** Triangle, from and to of each span, in order of direction. */
  front?: number[];
  horizon?: Float64Array;
}

/** A bin of the horizon is about this many far triangles wide. */
const BIN_TRIANGLES = 12;
/** A triangle is clearly face up if its slope rises by this. The allowance for grazing cannot add as much beyond 1 m. */
const FACE_UP = 2e-6;
/** The corner after and before each corner, as two bits each. A branch here would be mispredicted half the time. */
const NEXT = 0b001001;
const PREVIOUS = 0b010010;

// The indexes of the constants in `terms`.
const X = 0;
const Y = 1;
const UX = 2;
const UY = 3;
const VX = 4;
const VY = 5;
const Z_SCALE = 6;
const LIFT = 7;
const DROP = 8;
const RADIUS_SQUARED = 9;
const END = 10;

/** Sorts the wedges of one quarter, one after another, passing each triangle to the cut as soon as it is taken. */
export class RadialSort {
  from = -1;
  to = 1;
  private readonly pending = new Spans();
  private readonly waiting = new Spans();
  private readonly frame: Quarter;
  private readonly face: Face;
  private readonly gaps: Map<number, Reentries>;
  /** The most that a target stands above its ground. */
  private readonly lift: number;
  /** Where `fastForward` keeps its constants: an object's fields are boxed, and slower to read. */
  private readonly terms: Float64Array;

  constructor(
    private readonly view: TinView,
    private readonly quarter: number,
    private readonly cutter: HorizonCut,
  ) {
    this.frame = new Quarter(view, quarter);
    this.face = new Face(view, this.frame);
    this.gaps = bridgeGaps(view, this.frame);
    this.lift = Math.max(view.targetHeight, 0) + GRAZE;
    const { ux, uy, vx, vy } = this.frame;
    const { x, y, zScale, eye, drop, radius } = view;
    this.terms = Float64Array.of(
      x,
      y,
      ux,
      uy,
      vx,
      vy,
      zScale,
      this.lift - eye,
      drop,
      WITHIN_CHORDS * radius * radius,
      1,
    );
  }

  /** The length of the front and the horizon together. The adaptive partition splits a wedge when this is high. */
  get load(): number {
    return this.pending.count + this.waiting.count + this.cutter.horizon.count;
  }

  begin({ from, to, front = this.firstFront(), horizon }: WedgeState): void {
    this.from = from;
    this.to = to;
    this.terms[END] = to;
    const bins = Math.ceil(Math.sqrt(this.view.triangles.length / 3) / BIN_TRIANGLES);
    this.cutter.horizon = new Horizon(horizon ?? emptyHorizon(from, to), bins);
    this.pending.count = 0;
    this.waiting.count = 0;
    this.pushSpans(front, from, to);
  }

  /** Keeps the first half of the front and gives up the second, if the front can be halved. */
  split(): WedgeState | undefined {
    const { quarter, from, to } = this;
    for (const spans of [this.waiting, this.pending]) {
      for (let span = 0; span < spans.count; span++) {
        this.face.load(spans.triangleOf(span));
        this.flushDeferred(spans, span);
      }
    }
    const front = [...this.waiting.list(), ...this.pending.list().reverse()].flat();
    const middle = front[3 * Math.floor(front.length / 6) + 1];
    if (!(middle > front[1] && middle < to)) return undefined;
    const { horizon } = this.cutter;
    this.begin({ quarter, from, to: middle, front, horizon: horizon.slice(from, middle) });
    return { quarter, from: middle, to, front, horizon: horizon.slice(middle, to) };
  }

  /** Examines about `steps` spans. False once the wedge is done. */
  advance(steps: number): boolean {
    const { pending, waiting } = this;
    for (let left = steps; left > 0; left--) {
      pending.reserve(left + 1);
      waiting.reserve(left);
      left = this.fastForward(left);
      if (pending.count + waiting.count === 0) return false;
      this.examine();
    }
    return true;
  }

  /**
   * Does what `examine` would, for as long as each triangle must wait, is clearly hidden or clearly shows. Gives the
   * steps left. Nearly all triangles go this way, so it reads only the one new corner: the apex beyond the near edge.
   */
  private fastForward(steps: number): number {
    const { pending, waiting, terms } = this;
    const { vertices, triangles, twinEdges } = this.view;
    const { horizon, fragments } = this.cutter;
    const { floors, binsPerUnit } = horizon;
    const { edges, numbers, deferred } = pending;
    const { edges: waitingEdges, numbers: waitingNumbers, deferred: waitingDeferred } = waiting;
    let top = pending.count - 1;
    let waits = waiting.count;
    let left = steps;
    for (; left > 0 && top >= 0 && edges[top] >= 0; left--) {
      const edge = edges[top];
      const first = 3 * ((edge / 3) | 0);
      const toApex = first + ((NEXT >> (2 * (edge - first))) & 3);
      const fromApex = first + ((PREVIOUS >> (2 * (edge - first))) & 3);
      const at = 4 * top;
      const to = numbers[at + 1];
      let from = numbers[at];
      let t = from;
      let slope = 0.5;
      // Of a deferred triangle, how far its slope rises from the near side to the far, times the width of the span.
      let rise = 0;
      const merges = waits > 0 && waitingEdges[waits - 1] === toApex && waitingNumbers[4 * waits - 3] === from;
      // Find the slope at the third corner: from the waiting span that this one merges with, or from the apex.
      if (merges) {
        if (waitingDeferred[waits - 1] !== deferred[top]) break;
        from = waitingNumbers[4 * waits - 4];
        t = from;
        slope = waitingNumbers[4 * waits - 2];
        if (deferred[top])
          rise =
            (slope - numbers[at + 2]) * (to - numbers[at]) + (numbers[at + 3] - numbers[at + 2]) * (numbers[at] - t);
      } else {
        const apex = 3 * triangles[fromApex];
        const dx = vertices[apex] - terms[X];
        const dy = vertices[apex + 1] - terms[Y];
        const u = terms[UX] * dx + terms[UY] * dy;
        const v = terms[VX] * dx + terms[VY] * dy;
        if (u <= 0 || u * u + v * v > terms[RADIUS_SQUARED]) break;
        t = v / u;
        if (waits > 0 && waitingEdges[waits - 1] === ~((edge / 3) | 0)) break;
        // Make an intruding triangle wait for its other span.
        if (t > to && to < terms[END]) {
          waitingEdges[waits] = edge;
          waitingDeferred[waits] = deferred[top];
          waitingNumbers[4 * waits] = from;
          waitingNumbers[4 * waits + 1] = to;
          waitingNumbers[4 * waits++ + 2] = numbers[at + 2];
          top--;
          continue;
        }
        slope = (vertices[apex + 2] * terms[Z_SCALE] + terms[LIFT] - terms[DROP] * (u * u + v * v)) / u;
        if (deferred[top] && t > from && t < to)
          rise = (slope - numbers[at + 2]) * (to - t) + (slope - numbers[at + 3]) * (t - from);
      }
      // Leave to `examine` a triangle on the boundary, or one that the horizon may cut.
      if ((twinEdges[fromApex] | (merges ? 0 : twinEdges[toApex])) < 0) break;
      if (deferred[top]) {
        if (rise <= FACE_UP * (to - from)) break;
        fragments.addWhole((edge / 3) | 0);
      } else {
        const floor = (to - from) * binsPerUnit <= 1 ? floors[((from + 1) * binsPerUnit) | 0] : -Infinity;
        const isDeep = slope < floor && numbers[at + 2] < floor && numbers[at + 3] < floor;
        if (!isDeep && !horizon.hides(from, to, Math.max(slope, numbers[at + 2], numbers[at + 3]))) break;
      }

      // Move the front across the far edge, or across both.
      if (merges) waits--;
      if (t <= from) {
        edges[top] = twinEdges[fromApex];
        numbers[at] = from;
        numbers[at + 2] = slope;
      } else if (t >= to) {
        edges[top] = twinEdges[toApex];
        numbers[at + 3] = slope;
      } else {
        deferred[top + 1] = deferred[top];
        edges[top++] = twinEdges[fromApex];
        edges[top] = twinEdges[toApex];
        numbers[at + 4] = from;
        numbers[at + 5] = t;
        numbers[at + 6] = numbers[at + 2];
        numbers[at + 7] = slope;
        numbers[at] = t;
        numbers[at + 2] = slope;
      }
    }
    pending.count = top + 1;
    waiting.count = waits;
    return left;
  }

  /** Takes the triangle of the next span, or has it wait. */
  private examine(): void {
    const { pending, waiting, face } = this;
    // A span that still waits at the end does so for directions that have passed the radius.
    const spans = pending.count > 0 ? pending : waiting;
    const triangle = spans.triangleOf(--spans.count);
    const to = spans.numbers[4 * spans.count + 1];
    let from = spans.numbers[4 * spans.count];
    face.load(triangle);
    this.flushDeferred(spans, spans.count);
    // Merge with the waiting span of the same triangle, and wait again if more of it is to come.
    const top = waiting.count - 1;
    if (top >= 0 && waiting.triangleOf(top) === triangle && waiting.numbers[4 * top + 1] === from) {
      this.flushDeferred(waiting, top);
      from = waiting.numbers[4 * top];
      waiting.count = top;
    }
    if (spans === pending && to < this.to && to < face.last) {
      waiting.push(~triangle, from, to);
      return;
    }
    // Cut the triangle, and move the front across its far edges.
    const outcome = this.cutter.cut(face, this.quarter, from, to);
    if (outcome === 'beyond') return;
    for (let i = face.far.count - 1; i >= 0; i--) {
      const k = face.far.edges[i];
      const isFast = this.leave(k, from, to);
      if (outcome !== 'whole') continue;
      if (isFast && this.mayDefer(k)) pending.deferred[pending.count - 1] = 1;
      else this.cutter.makeHorizon(face, k, 0);
    }
  }

  /** Whether all ground that rises on from a far edge shows: it is then only the horizon that could hide it. */
  private mayDefer(k: number): boolean {
    const { targetHeight, innerRadius } = this.view;
    return targetHeight === 0 && innerRadius === 0 && Math.min(this.face.u[k], this.face.u[(k + 1) % 3]) > 1;
  }

  /** Puts the near edge of a deferred span of the face being processed into the horizon. */
  private flushDeferred(spans: Spans, span: number): void {
    if (spans.deferred[span]) this.cutter.makeHorizon(this.face, spans.edges[span] % 3, 1);
    spans.deferred[span] = 0;
  }

  /** Moves the front across a far edge of the face being processed. True if that makes one span that `fastForward` can take. */
  private leave(k: number, spanFrom: number, spanTo: number): boolean {
    const { face, pending, lift } = this;
    const from = Math.max(spanFrom, face.from[k]);
    const to = Math.min(spanTo, face.to[k]);
    if (from >= to) return false;
    const twin = this.view.twinEdges[3 * face.triangle + k];
    const next = (NEXT >> (2 * k)) & 3;
    const isFast = twin >= 0 && face.u[k] > 0 && face.u[next] > 0 && (to === face.to[k] || to === this.to);
    if (isFast) {
      const at = pending.push(twin, from, to);
      pending.numbers[at + 2] = (face.z[k] + lift) / face.u[k];
      pending.numbers[at + 3] = (face.z[next] + lift) / face.u[next];
    } else if (twin >= 0) pending.push(~((twin / 3) | 0), from, to);
    else this.pushSpans(this.gaps.get(3 * face.triangle + k) ?? [], from, to);
    return isFast;
  }

  private pushSpans(spans: readonly number[], from: number, to: number): void {
    for (let at = spans.length - 3; at >= 0; at -= 3) {
      const low = Math.max(from, spans[at + 1]);
      const high = Math.min(to, spans[at + 2]);
      if (low < high) this.pending.push(~spans[at], low, high);
    }
  }

  private firstFront(): number[] {
    const { face } = this;
    const spans = this.view.star.map((triangle) => {
      face.load(triangle);
      return [triangle, Math.max(face.first, -1), Math.min(face.last, 1)];
    });
    const reentries = this.gaps.get(FROM_OBSERVER) ?? [];
    for (let at = 0; at < reentries.length; at += 3) spans.push(reentries.slice(at, at + 3));
    return spans
      .filter(([, from, to]) => from < to)
      .sort((a, b) => a[1] - b[1])
      .flat();
  }
}
