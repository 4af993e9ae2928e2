// The paper's active blocking edge segment sequence (ABESS): a linked list of pieces, in order of direction.
import { NumberList } from '../number-list.js';
import { lerp } from './view.js';

// A segment: the direction, slope, distance ahead and elevation of each of its ends.
export const T0 = 0;
export const T1 = 1;
export const S0 = 2;
const S1 = 3;
export const U0 = 4;
export const U1 = 5;
export const E0 = 6;
export const E1 = 7;
export const SEGMENT = 8;
// A piece: a whole segment, so that cutting it loses no precision; the directions where it counts; its least slope there.
export const FROM = 8;
export const TO = 9;
const FLOOR = 10;
export const PIECE = 11;

/** The slope of open sky, where nothing blocks. It is finite so that it can be interpolated. */
export const OPEN = -1e150;
/** A segment this close to the horizon takes its place, so that rounding does not split level ground into many pieces. */
const TIE = 1e-14;
/** A floor holds this fraction of a bin beyond its own, as rounding may put a direction in the wrong one. */
const MARGIN = 1e-6;

/** The one piece of a horizon where nothing blocks yet. */
export const emptyHorizon = (from: number, to: number): number[] => [from, to, OPEN, OPEN, 0, 0, 0, 0, from, to, OPEN];

function slopeOf(data: Float64Array, at: number, t: number): number {
  return lerp(data[at + S0], data[at + S1], (t - data[at + T0]) / (data[at + T1] - data[at + T0]));
}

/** The upper envelope of segments in (t, s). Searches start where the last one ended, as the radial order moves little. */
export class Horizon {
  count = 0;
  private readonly store = new NumberList();
  private readonly next: number[] = [];
  private readonly previous: number[] = [];
  private readonly free: number[] = [];
  private cursor = 0;
  private readonly from: number;
  private readonly to: number;
  /** The directions fall into bins. Each has a slope that the horizon is above, there and all through the next bin. */
  readonly floors: Float64Array;
  readonly binsPerUnit: number;
  /** 1 where the horizon has risen since the floor was found. */
  private readonly stale: Uint8Array;

  /** `pieces` are those of `slice` or `emptyHorizon`. */
  constructor(pieces: ArrayLike<number>, binsPerUnit = 1) {
    this.from = pieces[FROM];
    this.to = pieces[pieces.length - PIECE + TO];
    this.binsPerUnit = binsPerUnit;
    this.floors = new Float64Array(2 * binsPerUnit + 1).fill(OPEN);
    this.stale = new Uint8Array(this.floors.length).fill(1);
    this.count = pieces.length / PIECE;
    this.store.extend(pieces.length);
    this.store.data.set(pieces);
    for (let piece = 0; piece < this.count; piece++) {
      this.previous.push(piece - 1);
      this.next.push(piece + 1 < this.count ? piece + 1 : -1);
    }
  }

  /** The piece that covers the directions just after `t`. */
  seek(t: number): number {
    const { data } = this.store;
    let piece = this.cursor;
    while (data[piece * PIECE + FROM] > t) piece = this.previous[piece];
    while (data[piece * PIECE + TO] <= t) piece = this.next[piece];
    this.cursor = piece;
    return piece;
  }

  endOf(piece: number): number {
    return this.store.data[piece * PIECE + TO];
  }

  slopeAt(piece: number, t: number): number {
    return slopeOf(this.store.data, piece * PIECE, t);
  }

  /** Whether the horizon is above a slope in every direction from `from` to `to`. */
  hides(from: number, to: number, slope: number): boolean {
    const { data } = this.store;
    for (let piece = this.seek(from); ; piece = this.next[piece]) {
      const at = piece * PIECE;
      if (data[at + FLOOR] <= slope) {
        const lowest = data[at + S0] < data[at + S1] ? Math.max(from, data[at + FROM]) : Math.min(to, data[at + TO]);
        if (slopeOf(data, at, lowest) <= slope) return false;
      }
      if (data[at + TO] >= to) break;
    }
    const bin = ((from + 1) * this.binsPerUnit) | 0;
    if (this.stale[bin] && (to - from) * this.binsPerUnit <= 1) this.findFloor(bin);
    return true;
  }

  /** Whether a segment is nowhere more than `slack` below the horizon. */
  isUnder(segment: Float64Array, slack: number): boolean {
    const { data } = this.store;
    for (let piece = this.seek(segment[T0]); ; piece = this.next[piece]) {
      const at = piece * PIECE;
      const from = Math.max(data[at + FROM], segment[T0]);
      const to = Math.min(data[at + TO], segment[T1]);
      if (slopeOf(data, at, from) > slopeOf(segment, 0, from) + slack) return false;
      if (slopeOf(data, at, to) > slopeOf(segment, 0, to) + slack) return false;
      if (to === segment[T1]) return true;
    }
  }

  /** Puts in a segment that is known to be above the horizon. */
  replace(segment: Float64Array): void {
    const { store } = this;
    let piece = this.seek(segment[T0]);
    if (store.data[piece * PIECE + FROM] < segment[T0]) piece = this.split(piece, segment[T0]);
    let last = piece;
    while (this.endOf(last) < segment[T1]) last = this.next[last];
    if (this.endOf(last) > segment[T1]) this.split(last, segment[T1]);
    this.overwrite(piece, segment, -1);
    while (this.endOf(piece) < segment[T1]) this.overwrite(this.next[piece], segment, piece);
  }

  /** Puts in the sections of a segment that are above the horizon, in place of what they cover. */
  raise(segment: Float64Array): void {
    const end = segment[T1];
    let written = -1;
    for (let from = segment[T0]; from < end; ) {
      const piece = this.seek(from);
      const to = Math.min(this.endOf(piece), end);
      const before = slopeOf(segment, 0, from) - this.slopeAt(piece, from);
      const after = slopeOf(segment, 0, to) - this.slopeAt(piece, to);
      // Narrow the interval to where the segment is the higher.
      let low = from;
      let high = to;
      if (before < -TIE || after < -TIE) {
        if (before > TIE) high = lerp(from, to, before / (before - after));
        else if (after > TIE) low = lerp(from, to, before / (before - after));
        else high = low;
      }
      if (low < high) written = this.overwrite(this.isolate(piece, low, high), segment, written);
      from = to;
    }
  }

  /** The pieces from `from` to `to`, as plain data. */
  slice(from: number, to: number): Float64Array {
    const pieces = new NumberList();
    for (let t = from; t < to; ) {
      const piece = this.seek(t);
      const at = pieces.extend(PIECE);
      for (let i = 0; i < PIECE; i++) pieces.data[at + i] = this.store.data[piece * PIECE + i];
      pieces.data[at + FROM] = t;
      t = Math.min(this.endOf(piece), to);
      pieces.data[at + TO] = t;
    }
    return pieces.data.slice(0, pieces.length);
  }

  private findFloor(bin: number): void {
    const { data } = this.store;
    const from = Math.max((bin - MARGIN) / this.binsPerUnit - 1, this.from);
    const to = Math.min((bin + 2 + MARGIN) / this.binsPerUnit - 1, this.to);
    let floor = Infinity;
    for (let piece = this.seek(from); piece >= 0 && data[piece * PIECE + FROM] < to; piece = this.next[piece]) {
      const at = piece * PIECE;
      const lowest = data[at + S0] < data[at + S1] ? Math.max(from, data[at + FROM]) : Math.min(to, data[at + TO]);
      floor = Math.min(floor, slopeOf(data, at, lowest));
    }
    this.floors[bin] = floor;
    this.stale[bin] = 0;
  }

  /** Cuts a piece down to the directions from `low` to `high`, leaving the rest of it on either side. */
  private isolate(whole: number, low: number, high: number): number {
    const piece = low > this.store.data[whole * PIECE + FROM] ? this.split(whole, low) : whole;
    if (high < this.endOf(piece)) this.split(piece, high);
    return piece;
  }

  /** Ends a piece at `t`, and gives the new one that follows it. */
  private split(piece: number, t: number): number {
    const added = this.free.pop() ?? this.store.extend(PIECE) / PIECE;
    const { data } = this.store;
    for (let i = 0; i < PIECE; i++) data[added * PIECE + i] = data[piece * PIECE + i];
    data[piece * PIECE + TO] = t;
    data[added * PIECE + FROM] = t;
    this.link(added, this.next[piece]);
    this.link(piece, added);
    this.count++;
    return added;
  }

  /** Makes a piece part of `segment`, joining it to the piece `written` just before if they meet. */
  private overwrite(piece: number, segment: Float64Array, written: number): number {
    const { data } = this.store;
    const joins = written >= 0 && this.next[written] === piece;
    const kept = joins ? written : piece;
    const at = kept * PIECE;
    if (joins) {
      data[at + TO] = data[piece * PIECE + TO];
      this.link(written, this.next[piece]);
      this.free.push(piece);
      this.count--;
    } else for (let i = 0; i < SEGMENT; i++) data[at + i] = segment[i];
    data[at + FLOOR] = Math.min(segment[S0], segment[S1]);
    const last = ((data[at + TO] + 1) * this.binsPerUnit) | 0;
    for (let bin = ((data[at + FROM] + 1) * this.binsPerUnit) | 0; bin <= last; bin++) this.stale[bin] = 1;
    this.cursor = kept;
    return kept;
  }

  private link(first: number, second: number): void {
    this.next[first] = second;
    if (second >= 0) this.previous[second] = first;
  }
}
