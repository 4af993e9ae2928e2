// Cuts a sector into bins of equal width, and keeps two straight lines in each: one that is nowhere under the horizon,
// and one that is nowhere above it. A line is stored as its Float32 slopes at the bin's two rays.
//
//   slope   ──────────────  upper line     A target above the upper line is visible,
//            ╱╲    ╱╲_╱╲    horizon        one between the lines is left to look-back.ts,
//           ──────────────  lower line     and one under the lower line is hidden.
//           │     bin    │
//        left ray     right ray
import { last, OPEN, PIECE, pieces, slopeOnPiece } from '../horizon';
import { greaterOfTwo, lesserOfTwo } from '../lanes';
import { t0, t1 } from '../span';

/** Directions, and positions along a layer, are integers with 24 bits after the point. So they are exact. */
export const FRACTION_BITS = 24;
export const ONE = 1 << FRACTION_BITS;
/** A line's slope where nothing blocks. */
export const NO_SLOPE: f32 = -1e20;
/** A line is moved outward by this fraction of the slopes that it comes from: 64 Float32 roundings. */
export const ROUNDING: f32 = 1.0 / 262144.0;

// Bins come in groups of four, one to a SIMD lane. The last lane of the last group only supplies the last ray.
// Each layer that may reach the horizon leaves a record, with two lines for each group. Record 0 is the exact horizon's.
/** A line over the record's own layer. */
export const LAYER_LINE = 0;
/** The upper line, once that layer is in it. */
export const UPPER_LINE = 32;
/** From a line's four left slopes to its four right ones. */
export const RIGHT = 16;
export const GROUP_BYTES = 64;
export const RECORD_BYTES = 12 * GROUP_BYTES;
export const MAX_RECORDS = 448;

export let groups = 0;
export let firstRay = 0;
export let binWidth = 0;
/** The lower lines, laid out as a record is. */
export let lowerLines: usize = 0;
/** Each record's k, and its margin for rounding. Both lists have room before their start. */
export let recordLayers: usize = 0;
export let recordMargins: usize = 0;
let records: usize = 0;

export function setBinBuffers(at: usize): void {
  lowerLines = at;
  recordLayers = at + RECORD_BYTES + 64;
  recordMargins = recordLayers + 4 * MAX_RECORDS + 64;
  records = recordMargins + 4 * MAX_RECORDS;
}

export function recordAt(record: i32): usize {
  return records + record * RECORD_BYTES;
}

/** Notes a new record's layer. The first is repeated before the list's start, so any four can be read at once. */
export function addRecord(record: i32, k: i32, margin: f32): void {
  store<i32>(recordLayers + (record << 2), k);
  store<f32>(recordMargins + (record << 2), margin);
  if (record > 1) return;
  v128.store(recordLayers - 8, i32x4.splat(k));
  v128.store(recordMargins - 8, f32x4.splat(margin));
}

/** The offset of a bin's left slope in a line. */
export function binOffset(bin: i32): usize {
  return (bin >> 2) * GROUP_BYTES + ((bin & 3) << 2);
}

/** The first cell of layer k at or after a ray. */
export function cellAfter(ray: i32, k: i32): i32 {
  return i32((u64(firstRay + ray * binWidth) * u32(k) + (ONE - 1)) >> FRACTION_BITS);
}

/** Chooses bins that are at most a cell wide up to layer `far`. They reach just past t1, to take in the diagonal. */
export function chooseBins(far: i32): void {
  firstRay = i32(t0 * ONE);
  const width = i32(t1 * ONE) - firstRay;
  groups = (width / (ONE / far) + 5) >> 2;
  binWidth = width / (4 * groups - 1) + 1;
}

/** `outward` is 1 for a line that must stay above what it bounds, and -1 for one that must stay under it. */
function storeLine(at: usize, left: f64, rise: f64, outward: f64): void {
  left += outward * ROUNDING * (abs(left) + abs(rise));
  store<f32>(at, f32(left));
  store<f32>(at, f32(left + rise), RIGHT);
}

/** Starts both lines of each bin from the exact horizon: its chord, moved up or down until it clears every bend. */
export function boundHorizon(): void {
  const width = f64(binWidth) / ONE;
  const bins = 4 * groups - 1;
  let piece = pieces;
  let bin = 0;
  do {
    const from = t0 + f64(bin) * width;
    // Find the bin's first and last pieces.
    while (piece + PIECE < last && load<f64>(piece, PIECE) <= from) piece += PIECE;
    let end = piece;
    while (end + PIECE < last && load<f64>(end, PIECE) < from + width) end += PIECE;
    const left = slopeOnPiece(piece, from);
    const right = slopeOnPiece(end, from + width);
    // With open sky at either ray there is no chord, and the lines are level.
    const rise = left === OPEN || right === OPEN ? 0 : right - left;
    const tilt = rise * (1 / width);
    let low = f64x2(left, right - rise);
    let high = f64x2.pmax(low, f64x2.splat(NO_SLOPE));
    for (; piece < end; piece += PIECE) {
      // The horizon may jump at a bend, so take both its sides.
      const t = load<f64>(piece, PIECE);
      const sides = f64x2(slopeOnPiece(piece, t), slopeOnPiece(piece + PIECE, t));
      const atLeftRay = f64x2.sub(sides, f64x2.splat(tilt * (t - from)));
      low = f64x2.pmin(low, atLeftRay);
      high = f64x2.pmax(high, atLeftRay);
    }
    const offset = binOffset(bin);
    storeLine(records + UPPER_LINE + offset, greaterOfTwo(high), rise, 1);
    storeLine(lowerLines + offset, lesserOfTwo(f64x2.pmax(low, f64x2.splat(NO_SLOPE))), rise, -1);
  } while (++bin < bins);
  // Nothing in the spare lane is ever above its lines.
  storeLine(lowerLines + binOffset(bins), -NO_SLOPE, 0, 0);
  storeLine(records + UPPER_LINE + binOffset(bins), -NO_SLOPE, 0, 0);
}
