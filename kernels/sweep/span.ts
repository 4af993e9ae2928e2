// The directions of the sector in hand, and the cells that they take in.
import { POINT } from './horizon';
import { jFirst, jLast, ownsAxis, ownsDiagonal } from './octant';

/** A sector is split once it is wider than this many cells. */
export const WIDEST = 16;
/** Between bounds it is split at this width, unless it would end within the next, which is all that the bins allow. */
export const WIDEST_BOUNDED = 30;
export const WIDEST_AT_END = 46;
/** While all its ground faces the eye it may grow wider. src/grid/sweep/kernel.ts allows for this. */
export const WIDEST_FACING = 64;

/** The directions run from t0 up to t1. Both are whole numbers over a power of two, so t · k is exact. */
export let t0: f64 = 0;
export let t1: f64 = 0;

/** The same with 32 bits after the point, since rounding an integer is far quicker than converting a double. */
let fixed0: u64 = 0;
let fixed1: u64 = 0;

export function setSpan(from: f64, to: f64): void {
  t0 = from;
  t1 = to;
  fixed0 = u64(from * 4294967296.0);
  fixed1 = u64(to * 4294967296.0);
}

function floorOf(t: u64, k: i32): i32 {
  return i32((t * u32(k)) >> 32);
}

function ceilingOf(t: u64, k: i32): i32 {
  return i32((t * u32(k) + u32.MAX_VALUE) >> 32);
}

/** Where the horizon of a sector up to t ends: the last of an octant also holds the diagonal. */
export function endOf(t: f64): f64 {
  return t === 1 ? 1 + POINT : t;
}

/** The cells of layer k that bear on the sector. */
export function lowCell(k: i32): i32 {
  return max(floorOf(fixed0, k), jFirst);
}

export function highCell(k: i32): i32 {
  return min(ceilingOf(fixed1, k), jLast);
}

/** Those that it settles. */
export function firstTarget(k: i32): i32 {
  return max(ceilingOf(fixed0, k), max(jFirst, i32(!ownsAxis)));
}

export function lastTarget(k: i32): i32 {
  return min(ceilingOf(fixed1, k) - i32(t1 < 1 || !ownsDiagonal), jLast);
}

/** Whether the window holds the sector's whole width at layer k, given that it did at an earlier one. */
export function staysInWindow(k: i32): bool {
  return ceilingOf(fixed1, k) <= jLast;
}
