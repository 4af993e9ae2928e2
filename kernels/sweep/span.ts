// The directions of the current sector, and the cells that they take in.
import { POINT_WIDTH } from './horizon';
import { jFirst, jLast, ownsAxis, ownsDiagonal } from './octant';

/** A sector is split once it is wider than this many cells. */
export const MAX_WIDTH = 16;
/** Between bounds it is split at this width. */
export const MAX_BOUNDED_WIDTH = 30;
/** It is not split again if it will end within this width, which is the most that the bins of bounds/bins.ts allow. */
export const MAX_FINAL_WIDTH = 46;
/** While all its ground faces the eye it may grow wider. src/grid/sweep/kernel.ts allows for this. */
export const MAX_FACING_WIDTH = 64;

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

function floorProduct(t: u64, k: i32): i32 {
  return i32((t * u32(k)) >> 32);
}

function ceilProduct(t: u64, k: i32): i32 {
  return i32((t * u32(k) + u32.MAX_VALUE) >> 32);
}

/** Where the horizon of a sector up to t ends: the last of an octant also holds the diagonal. */
export function horizonEnd(t: f64): f64 {
  return t === 1 ? 1 + POINT_WIDTH : t;
}

/** The cells of layer k that bear on the sector. */
export function lowCell(k: i32): i32 {
  return max(floorProduct(fixed0, k), jFirst);
}

export function highCell(k: i32): i32 {
  return min(ceilProduct(fixed1, k), jLast);
}

/** The cells of layer k whose results the sector writes. */
export function firstTarget(k: i32): i32 {
  return max(ceilProduct(fixed0, k), max(jFirst, i32(!ownsAxis)));
}

export function lastTarget(k: i32): i32 {
  return min(ceilProduct(fixed1, k) - i32(t1 < 1 || !ownsDiagonal), jLast);
}

/** Whether the window holds the sector's whole width at layer k, given that it did at an earlier one. */
export function staysInWindow(k: i32): bool {
  return ceilProduct(fixed1, k) <= jLast;
}
