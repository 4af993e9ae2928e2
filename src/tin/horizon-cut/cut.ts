// The visibility step of Horizon-Cut (De Floriani, Montani and Scopigno, "Parallelizing Visibility Computations on
// Triangulated Terrains"): cut each triangle by the horizon so far, then raise the horizon by its edges.
//
//   slope                /\  visible          Seen from the eye, the horizon is the upper envelope of all the edges so
//     ^     ___/\_______/__\____  horizon     far. Triangles come from near to far, so the part of one above the
//     |                /____\  hidden         horizon is visible, and its far edges then join the envelope.
//     +---------------------------> direction
import type { Face } from './face.js';
import type { VisibleFragments } from './fragments.js';
import { E0, emptyHorizon, Horizon, S0, SEGMENT, T0, U0 } from './horizon.js';
import { type ClipSurface, FAR, NEAR, NOISE, SPOKE, Strip, TRAPEZOID } from './strip.js';
import type { TinView } from './view.js';

/** Ground this many metres below the horizon still shows, if it is seen edge on. */
export const GRAZE = 1e-6;
/**
 * A triangle that rises less than this many metres across the sight lines is seen edge on. Any other is cut with no
 * allowance, which would only add a sliver behind every ridge.
 */
const EDGE_ON = 1e-3;
/** The chords of a quarter of a circle. They stay within 0.004 % of the radius. */
const CHORDS = 90;
/** A point is inside the chords if its squared distance is below this fraction of the squared radius. */
export const WITHIN_CHORDS = 0.9999;
/** Keeps slopes finite on an edge that passes under the observer. */
const NEAREST = 1e-30;

/** The inside (1) or outside (-1) of a circle about the observer. A chord is straight in (t, 1 / u). */
function circleBound(radius: number, side: 1 | -1): ClipSurface {
  const envelope = new Horizon(emptyHorizon(-1, 1));
  const angleOf = (chord: number): number => (Math.PI / 2) * (chord / CHORDS - 0.5);
  const directionOf = (chord: number): number =>
    chord % CHORDS === 0 ? Math.sign(angleOf(chord)) : Math.tan(angleOf(chord));
  for (let chord = 0; chord < CHORDS; chord++) {
    const slopes = [chord, chord + 1].map((end) => 1 / Math.cos(angleOf(end)));
    envelope.raise(Float64Array.of(directionOf(chord), directionOf(chord + 1), ...slopes, 0, 0, 0, 0));
  }
  return { envelope, zWeight: 0, constant: side * radius, uWeight: -side };
}

/** A face is `beyond` the radius, `done` with, or shows `whole`: the caller then makes its far edges the horizon. */
type Outcome = 'beyond' | 'done' | 'whole';

export class HorizonCut {
  private readonly sight: ClipSurface;
  private readonly outer: ClipSurface | undefined;
  private readonly inner: ClipSurface | undefined;
  private readonly strips = [new Strip(), new Strip(), new Strip(), new Strip()];
  private readonly segment = new Float64Array(SEGMENT);
  private readonly foot: Float64Array;

  constructor(
    private readonly view: TinView,
    readonly fragments: VisibleFragments,
  ) {
    this.sight = { envelope: new Horizon(emptyHorizon(-1, 1)), zWeight: 1, constant: GRAZE, uWeight: -1 };
    this.outer = view.radius < Infinity ? circleBound(view.radius, 1) : undefined;
    this.inner = view.innerRadius > 0 ? circleBound(view.innerRadius, -1) : undefined;
    this.foot = Float64Array.of(0, view.ground - view.eye, view.ground);
  }

  get horizon(): Horizon {
    return this.sight.envelope;
  }

  set horizon(horizon: Horizon) {
    this.sight.envelope = horizon;
  }

  /** Deals with the part of a face between two directions. */
  cut(face: Face, quarter: number, from: number, to: number): Outcome {
    const { view, strips, sight } = this;
    const afterGap = this.followsGap(face);
    const rise = face.rise();
    const edgeOn = !(Math.abs(rise) > EDGE_ON);
    const faceDown = rise < 0 && !edgeOn && face.near.count > 0;
    const inRange = this.isInRange(face);
    // Deal first with the faces that are hidden whole or visible whole.
    if (faceDown && !afterGap && inRange && view.targetHeight <= 0) return 'done';
    const isEntire = from <= face.first && to >= face.last;
    if (rise > 0 && isEntire && inRange && view.targetHeight >= 0 && this.clearsHorizon(face)) {
      this.fragments.addWhole(face.triangle);
      return 'whole';
    }

    // Cut the face into trapezoids, and clip them to the radius.
    strips[0].cover(face, from, to, this.foot);
    const ground = this.outer ? strips[1].clip(strips[0], this.outer) : strips[0];
    if (ground.length === 0) return 'beyond';
    if (afterGap) this.raiseBy(ground, NEAR);
    sight.constant = view.targetHeight + (edgeOn ? GRAZE : 0);
    // Keep what is above the horizon.
    // Rounding leaves slivers between points in a row. They block, but have no area to show.
    if (!face.isSliver()) {
      const visible = strips[3].clip(this.inner ? strips[2].clip(ground, this.inner) : ground, sight);
      if (!isEntire) this.fragments.addBorderParts(face, quarter, visible);
      else if (visible.intact) this.fragments.addWhole(face.triangle);
      else this.fragments.addPart(face, quarter, visible);
    }
    // Raise the horizon by the far edges.
    this.raiseBy(ground, FAR);
    return 'done';
  }

  /** Puts in an edge that is known to be above the horizon. `first` is as for `toSegment`. */
  makeHorizon(face: Face, edge: number, first: number): void {
    this.horizon.replace(this.toSegment(face, edge, first));
  }

  /** A face-up triangle whose near edges clear the horizon shows whole. */
  private clearsHorizon(face: Face): boolean {
    const { horizon } = this;
    const { near, u } = face;
    if (near.count === 0) return false;
    const slack = NOISE / (u[0] + u[1] + u[2]);
    for (let i = 0; i < near.count; i++)
      if (!horizon.isUnder(this.toSegment(face, near.edges[i], 1), slack)) return false;
    return true;
  }

  /** An edge as a segment. `first` is the end that comes first in direction: 1 for a near edge, 0 for a far one. */
  private toSegment(face: Face, edge: number, first: number): Float64Array {
    const { segment } = this;
    for (let end = 0; end < 2; end++) {
      const corner = (edge + (end ^ first)) % 3;
      segment[T0 + end] = face.t[corner];
      segment[S0 + end] = face.z[corner] / face.u[corner];
      segment[U0 + end] = face.u[corner];
      segment[E0 + end] = face.elevation[corner];
    }
    return segment;
  }

  /** True only if neither circle cuts the face. */
  private isInRange({ u, v }: Face): boolean {
    const { radius, innerRadius } = this.view;
    for (let k = 0; k < 3; k++) {
      if (u[k] <= innerRadius || u[k] * u[k] + v[k] * v[k] > WITHIN_CHORDS * radius * radius) return false;
    }
    return true;
  }

  /** Whether a near edge is on the border, so that no triangle before has put it in the horizon. */
  private followsGap({ near, triangle }: Face): boolean {
    for (let i = 0; i < near.count; i++) if (this.view.twinEdges[3 * triangle + near.edges[i]] < 0) return true;
    return false;
  }

  private raiseBy({ data, length }: Strip, side: number): void {
    const { segment } = this;
    for (let at = 0; at < length; at += TRAPEZOID) {
      for (let end = 0; end < 2; end++) {
        const spoke = at + end * SPOKE;
        segment[T0 + end] = data[spoke];
        segment[S0 + end] = data[spoke + side + 1] / Math.max(data[spoke + side], NEAREST);
        segment[U0 + end] = data[spoke + side];
        segment[E0 + end] = data[spoke + side + 2];
      }
      this.horizon.raise(segment);
    }
  }
}
