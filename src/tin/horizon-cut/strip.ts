// Part of a triangle, as trapezoids side by side, each between two directions from the observer.
//
//    \___|____/   far side       A spoke is the part of one ray from the eye that lies in the triangle. Two spokes
//     \  |   /                   bound a trapezoid. Clipping splits the trapezoids wherever the clip surface bends or
//      \_|__/     near side      crosses a side, and then shortens the spokes.
//       eye
import { NumberList } from '../number-list.js';
import type { Face } from './face.js';
import type { Horizon } from './horizon.js';
import { lerp, zeroCrossing } from './view.js';

// A trapezoid is two spokes. A spoke is a direction, then u, z and the elevation of its near end and of its far end.
export const NEAR = 1;
export const FAR = 4;
export const SPOKE = 7;
export const TRAPEZOID = 2 * SPOKE;

/** A clearance of less than this many metres is rounding. */
export const NOISE = 1e-9;

/** Keeps the points where `zWeight * z + constant + uWeight * envelope(t) * u` is 0 or more. */
export interface ClipSurface {
  envelope: Horizon;
  zWeight: number;
  constant: number;
  uWeight: number;
}

function clearance(bound: ClipSurface, level: number, points: Float64Array, at: number): number {
  const value = bound.zWeight * points[at + 1] + bound.constant + bound.uWeight * level * points[at];
  return Math.abs(value) < NOISE ? 0 : value;
}

/** How far along one side of a trapezoid the direction `t` lies. */
function fractionAt(data: Float64Array, at: number, side: number, t: number): number {
  if (t >= data[at + SPOKE]) return 1;
  return zeroCrossing(data[at + side] * (data[at] - t), data[at + SPOKE + side] * (data[at + SPOKE] - t));
}

/** The trapezoid that a clip surface is cutting through. */
const uncut = new Float64Array(TRAPEZOID);

/** The near or far side of `uncut`, and where the clip surface crosses it. */
class Side {
  /** The direction of the crossing; the side's last if there is none. */
  t = 0.5;
  /** How far along the side that is. Where a side points at the observer, the direction is too coarse to tell. */
  private fraction = 0.5;
  private keptBefore = false;

  constructor(private readonly side: number) {}

  /** Takes the clearances at its two ends. */
  measure(first: number, last: number): void {
    const { side } = this;
    const fraction = first * last < 0 ? first / (first - last) : 1;
    const turn = fraction < 1 ? zeroCrossing(uncut[SPOKE + side] * fraction, uncut[side] * (fraction - 1)) : 1;
    this.fraction = fraction;
    this.t = lerp(uncut[0], uncut[SPOKE], turn);
    this.keptBefore = first > 0 || (first === 0 && last >= 0);
  }

  isKept(justAfter: number): boolean {
    return justAfter < this.t === this.keptBefore;
  }

  pointAt(t: number, spokes: Float64Array, at: number): void {
    const { side } = this;
    const fraction = t === this.t ? this.fraction : fractionAt(uncut, 0, side, t);
    for (let i = side; i < side + 3; i++) spokes[at + i] = lerp(uncut[i], uncut[SPOKE + i], fraction);
  }
}

const nearSide = new Side(NEAR);
const farSide = new Side(FAR);

export class Strip extends NumberList {
  /** False once anything has been cut away. */
  intact = true;

  /** The part of a face between two directions. A face that holds the observer starts at `foot`. */
  cover(face: Face, from: number, to: number, foot: Float64Array): void {
    const { near, far } = face;
    this.length = 0;
    this.intact = true;
    for (let i = 0; i < far.count; i++) {
      const exit = far.edges[i];
      for (let j = 0; j < Math.max(near.count, 1); j++) {
        const entry = near.count > 0 ? near.edges[j] : exit;
        const low = Math.max(from, face.from[exit], face.from[entry]);
        const high = Math.min(to, face.to[exit], face.to[entry]);
        for (let end = 0; end < 2 && low < high; end++) {
          const at = this.extend(SPOKE);
          const t = end === 0 ? low : high;
          this.data[at] = t;
          face.pointOn(exit, t, this.data, at + FAR);
          if (near.count > 0) face.pointOn(entry, t, this.data, at + NEAR);
          else this.data.set(foot, at + NEAR);
        }
      }
    }
  }

  /** Becomes the part of `source` that a clip surface keeps. */
  clip(source: Strip, bound: ClipSurface): Strip {
    const { data } = source;
    const { envelope } = bound;
    this.length = 0;
    this.intact = source.intact;
    for (let at = 0; at < source.length; at += TRAPEZOID) {
      for (let from = data[at], end = data[at + SPOKE]; from < end; ) {
        const piece = envelope.seek(from);
        const to = Math.min(envelope.endOf(piece), end);
        this.addSpoke(data, at, from);
        this.addSpoke(data, at, to);
        this.clipLast(bound, piece);
        from = to;
      }
    }
    return this;
  }

  /** Adds the spoke in the direction `t` of the trapezoid at `at` in `source`. */
  private addSpoke(source: Float64Array, at: number, t: number): void {
    const to = this.extend(SPOKE);
    const { data } = this;
    if (t === source[at] || t === source[at + SPOKE]) {
      const from = t === source[at] ? at : at + SPOKE;
      for (let i = 0; i < SPOKE; i++) data[to + i] = source[from + i];
      return;
    }
    data[to] = t;
    for (let side = NEAR; side <= FAR; side += FAR - NEAR) {
      const fraction = fractionAt(source, at, side, t);
      for (let i = side; i < side + 3; i++) data[to + i] = lerp(source[at + i], source[at + SPOKE + i], fraction);
    }
  }

  /** Over one piece of its envelope, a clip surface is a plane. */
  private clipLast(bound: ClipSurface, piece: number): void {
    const { data } = this;
    const at = this.length - TRAPEZOID;
    const first = bound.envelope.slopeAt(piece, data[at]);
    const last = bound.envelope.slopeAt(piece, data[at + SPOKE]);
    const near0 = clearance(bound, first, data, at + NEAR);
    const far0 = clearance(bound, first, data, at + FAR);
    const near1 = clearance(bound, last, data, at + SPOKE + NEAR);
    const far1 = clearance(bound, last, data, at + SPOKE + FAR);
    if (near0 >= 0 && far0 >= 0 && near1 >= 0 && far1 >= 0) return;
    this.intact = false;
    this.length = at;
    if (near0 <= 0 && far0 <= 0 && near1 <= 0 && far1 <= 0) return;

    // Split the trapezoid where the surface crosses its near and far sides, and add what is kept of each part.
    for (let i = 0; i < TRAPEZOID; i++) uncut[i] = data[at + i];
    nearSide.measure(near0, near1);
    farSide.measure(far0, far1);
    const early = Math.min(nearSide.t, farSide.t);
    const late = Math.max(nearSide.t, farSide.t);
    this.addKept(bound, piece, uncut[0], early);
    this.addKept(bound, piece, early, late);
    this.addKept(bound, piece, late, uncut[SPOKE]);
  }

  /** Adds what a clip surface keeps of `uncut` between two directions, where it crosses neither side. */
  private addKept(bound: ClipSurface, piece: number, from: number, to: number): void {
    const keepsNear = nearSide.isKept(from);
    const keepsFar = farSide.isKept(from);
    if (from >= to || !(keepsNear || keepsFar)) return;
    for (let end = 0; end < 2; end++) {
      const t = end === 0 ? from : to;
      const at = this.extend(SPOKE);
      this.data[at] = t;
      nearSide.pointAt(t, this.data, at);
      farSide.pointAt(t, this.data, at);
      if (keepsNear !== keepsFar) this.shortenLast(bound, piece, keepsNear ? FAR : NEAR);
    }
  }

  /** Moves one end of the last spoke to where the clip surface crosses it. */
  private shortenLast(bound: ClipSurface, piece: number, side: number): void {
    const { data } = this;
    const at = this.length - SPOKE;
    const level = bound.envelope.slopeAt(piece, data[at]);
    const kept = at + NEAR + FAR - side;
    const inside = clearance(bound, level, data, kept);
    const outside = clearance(bound, level, data, at + side);
    if (outside >= 0) return;
    const fraction = zeroCrossing(Math.max(inside, 0), outside);
    for (let i = 0; i < 3; i++) data[at + side + i] = lerp(data[kept + i], data[at + side + i], fraction);
  }
}
