// The greatest height of each 8 × 8 block, by which the sweep passes over hidden ground without looking at its cells.
//
// A row of blocks is a strip. It keeps two Float32 for each block, its peak and its trough, then two Float64, its own
// lowest and highest height. A block that is placed in one go and has no nodata gets its peak and trough then. A trough
// of NaN marks the others, which are left to `findStripPeaks`.
import { Heights, heightAt, rowAt } from './scene';

let lowest: f64 = 0;
let highest: f64 = 0;

/** Stores the greatest of `peak` and the least of `trough` at `at`. */
export function putBlock(at: usize, peak: v128, trough: v128): void {
  // The troughs are negated, so that one maximum serves both.
  const down = f32x4.neg(trough);
  let both = f32x4.pmax(v128.shuffle<f32>(peak, down, 0, 4, 1, 5), v128.shuffle<f32>(peak, down, 2, 6, 3, 7));
  both = f32x4.pmax(both, v128.shuffle<f32>(both, both, 2, 3, 0, 1));
  v128.store64_lane(at, v128.xor(both, f32x4(0, -0.0, 0, 0)), 0);
}

/** Leaves to `findStripPeaks` every block that holds one of these cells. */
export function invalidateBlocks(heights: Heights, column: i32, row: i32, width: i32, height: i32): void {
  for (let strip = row >> 3; strip << 3 < row + height; strip++) {
    const peaks = rowAt(heights.peakRows, strip);
    for (let block = column >> 3; block << 3 < column + width; block++) store<f32>(peaks + (block << 3), NaN, 4);
  }
}

/** Finds the peaks of whole Float32 blocks of `count` rows that lie `stride` bytes apart, and says whether any holds nodata. */
function findFloatPeaks(at: usize, stride: usize, count: i32, peaks: usize, blocks: i32): bool {
  let least = f32x4.splat(Infinity);
  let most = f32x4.splat(-Infinity);
  let nodata = i32x4.splat(0);
  for (const end = peaks + (blocks << 3); peaks < end; peaks += 8, at += 32) {
    let range = v128.load64_zero(peaks);
    if (isNaN(load<f32>(peaks, 4))) {
      let peak = f32x4.splat(-Infinity);
      let trough = f32x4.splat(Infinity);
      for (let r = 0, cell = at; r < count; r++, cell += stride) {
        const left = v128.load(cell);
        const right = v128.load(cell, 16);
        // pmax and pmin keep their first operand when the second is NaN.
        peak = f32x4.pmax(f32x4.pmax(peak, left), right);
        trough = f32x4.pmin(f32x4.pmin(trough, left), right);
        nodata = v128.or(nodata, v128.or(f32x4.ne(left, left), f32x4.ne(right, right)));
      }
      putBlock(peaks, peak, trough);
      range = v128.load64_zero(peaks);
      store<f32>(peaks, NaN, 4);
    }
    most = f32x4.pmax(most, range);
    least = f32x4.pmin(least, range);
  }
  highest = f64(f32x4.extract_lane(most, 0));
  lowest = f64(f32x4.extract_lane(least, 1));
  return v128.any_true(nodata);
}

function roundedUp(height: f64): f32 {
  return height > -Infinity ? f32(height + abs(height) * 2e-7 + 1e-30) : -Infinity;
}

/** The same for Float64. */
function findDoublePeaks(at: usize, stride: usize, count: i32, peaks: usize, blocks: i32): bool {
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  let nodata = i32x4.splat(0);
  for (let block = 0; block < blocks; block++) {
    let peak = f64x2.splat(-Infinity);
    for (let r = 0, cell = at + (block << 6); r < count; r++, cell += stride) {
      for (let pair: usize = 0; pair < 64; pair += 16) {
        const two = v128.load(cell + pair);
        peak = f64x2.pmax(peak, two);
        least = f64x2.pmin(least, two);
        nodata = v128.or(nodata, f64x2.ne(two, two));
      }
    }
    most = f64x2.pmax(most, peak);
    store<f32>(peaks + (block << 3), roundedUp(max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1))));
  }
  lowest = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
  highest = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  return v128.any_true(nodata);
}

/** Finds the peaks of `count` rows from `row`, all in one row of blocks, and says whether they hold nodata. */
export function findStripPeaks(heights: Heights, row: i32, count: i32, width: i32): bool {
  const at = rowAt(heights.rows, row);
  const stride = rowAt(heights.rows, row + count - 1) - rowAt(heights.rows, row + max(count - 2, 0));
  const peaks = rowAt(heights.peakRows, row >> 3);
  const blocks = width >> 3;
  let nodata =
    heights.shift === 2
      ? findFloatPeaks(at, stride, count, peaks, blocks)
      : findDoublePeaks(at, stride, count, peaks, blocks);
  let peak: f64 = -Infinity;
  for (let r = row; r < row + count; r++) {
    for (let column = blocks << 3; column < width; column++) {
      const height = heightAt(heights, column, r);
      if (isNaN(height)) nodata = true;
      if (height > peak) peak = height;
      if (height < lowest) lowest = height;
    }
  }
  store<f32>(peaks + (blocks << 3), roundedUp(peak));
  store<f64>(peaks + (blocks << 3), lowest, 8);
  store<f64>(peaks + (blocks << 3), max(highest, peak), 16);
  return nodata;
}

/** The lowest height in the strips that hold the rows from `first` to `end`, or the highest. */
export function extremeHeight(heights: Heights, first: i32, end: i32, width: i32, high: bool): f64 {
  let extreme: f64 = high ? -Infinity : Infinity;
  for (let strip = first >> 3; strip << 3 < end; strip++) {
    const range = rowAt(heights.peakRows, strip) + ((width >> 3) << 3);
    extreme = high ? max(extreme, load<f64>(range, 16)) : min(extreme, load<f64>(range, 8));
  }
  return extreme;
}

/** The greatest peak of the blocks that hold the cells from one corner to the other, given in either order. */
export function peakBetween(heights: Heights, columnA: i32, rowA: i32, columnB: i32, rowB: i32): f64 {
  const first = (min(columnA, columnB) >> 3) << 3;
  const last = (max(columnA, columnB) >> 3) << 3;
  let peak = f32x4.splat(-Infinity);
  for (let row = min(rowA, rowB) >> 3, end = max(rowA, rowB) >> 3; row <= end; row++) {
    const peaks = rowAt(heights.peakRows, row);
    for (let at = first; at <= last; at += 8) peak = f32x4.pmax(peak, v128.load32_zero(peaks + at));
  }
  return f64(f32x4.extract_lane(peak, 0));
}
