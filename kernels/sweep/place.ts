// Copies a source's samples into the stored heights: metres, with NaN for nodata.
import { invalidateBlocks, putBlock } from './peaks';
import { Heights, rowAt } from './scene';

let type = 0;
let nodataLow: f64 = 0;
let nodataHigh: f64 = 0;
let scale: f64 = 1;
let offset: f64 = 0;
let unit: f64 = 1;

/** `sampleType` counts as in src/raster/samples.ts. Samples from `low` to `high` are nodata. */
export function setSamples(sampleType: i32, low: f64, high: f64, factor: f64, addend: f64, metres: f64): void {
  type = sampleType;
  nodataLow = low;
  nodataHigh = high;
  scale = factor;
  offset = addend;
  unit = metres;
}

function loadFour<T>(at: usize): v128 {
  if (isFloat<T>()) return v128.load(at);
  if (sizeof<T>() === 2) return f32x4.convert_i32x4_s(isSigned<T>() ? v128.load16x4_s(at) : v128.load16x4_u(at));
  if (isSigned<T>()) return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(v128.load8x8_s(at)));
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
}

/** Four samples that are metres already, and that Float32 holds exactly. All bits set is a NaN. */
function fourHeights<T>(at: usize, low: v128, high: v128): v128 {
  const four = loadFour<T>(at);
  const nodata = v128.and(f32x4.ge(four, low), f32x4.le(four, high));
  return v128.or(four, isFloat<T>() ? v128.or(nodata, f32x4.eq(f32x4.abs(four), f32x4.splat(Infinity))) : nodata);
}

function placeNarrow<T>(from: usize, to: usize, count: i32): void {
  const low = f32x4.splat(f32(nodataLow));
  const high = f32x4.splat(f32(nodataHigh));
  let i = 0;
  for (; i + 4 <= count; i += 4) v128.store(to + (i << 2), fourHeights<T>(from + i * sizeof<T>(), low, high));
  for (; i < count; i++) store<f32>(to + (i << 2), f32(inMetres(f64(load<T>(from + i * sizeof<T>())))));
}

/**
 * Places whole blocks of one strip and finds their peaks on the way, which spares peaks.ts a second trip to memory.
 * The samples are copied as they are, and only a block whose range allows nodata is copied again with care.
 */
function placeBlocks<T>(from: usize, stride: u32, to: usize, step: u32, peaks: usize, blocks: i32): void {
  const low = f32(nodataLow);
  const high = f32(nodataHigh);
  for (; blocks > 0; blocks--, from += 8 * sizeof<T>(), to += 32, peaks += 8) {
    let peak = f32x4.splat(-Infinity);
    let trough = f32x4.splat(Infinity);
    let sum = f32x4.splat(0);
    for (let r = 0, source = from, target = to; r < 8; r++, source += stride, target += step) {
      const left = loadFour<T>(source);
      const right = loadFour<T>(source + 4 * sizeof<T>());
      v128.store(target, left);
      v128.store(target, right, 16);
      peak = f32x4.pmax(peak, f32x4.pmax(left, right));
      trough = f32x4.pmin(trough, f32x4.pmin(left, right));
      if (isFloat<T>()) sum = f32x4.add(sum, f32x4.add(left, right));
    }
    putBlock(peaks, peak, trough);
    const finite = i32x4.all_true(f32x4.lt(f32x4.abs(sum), f32x4.splat(Infinity)));
    if (finite && !(load<f32>(peaks) >= low && load<f32>(peaks, 4) <= high)) continue;
    for (let r: u32 = 0; r < 8; r++) placeNarrow<T>(from + r * stride, to + r * step, 8);
    store<f32>(peaks, NaN, 4);
  }
}

function inMetres(sample: f64): f64 {
  return (sample >= nodataLow && sample <= nodataHigh) || !isFinite(sample) ? NaN : (sample * scale + offset) * unit;
}

function placeWide<T>(from: usize, to: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(to + (i << 3), inMetres(f64(load<T>(from + i * sizeof<T>()))));
}

type RowCopier = (from: usize, to: usize, count: i32) => void;

/** Going through a pointer keeps each a small function of its own, so only the one in use is ever compiled. */
function copierFor(narrow: bool): RowCopier {
  if (type === 0) return narrow ? (f, t, n) => placeNarrow<i8>(f, t, n) : (f, t, n) => placeWide<i8>(f, t, n);
  if (type === 1) return narrow ? (f, t, n) => placeNarrow<u8>(f, t, n) : (f, t, n) => placeWide<u8>(f, t, n);
  if (type === 2) return narrow ? (f, t, n) => placeNarrow<i16>(f, t, n) : (f, t, n) => placeWide<i16>(f, t, n);
  if (type === 3) return narrow ? (f, t, n) => placeNarrow<u16>(f, t, n) : (f, t, n) => placeWide<u16>(f, t, n);
  if (type === 4) return (f, t, n) => placeWide<i32>(f, t, n);
  if (type === 5) return (f, t, n) => placeWide<u32>(f, t, n);
  if (type === 6) return narrow ? (f, t, n) => placeNarrow<f32>(f, t, n) : (f, t, n) => placeWide<f32>(f, t, n);
  return (f, t, n) => placeWide<f64>(f, t, n);
}

type BlockCopier = (from: usize, stride: u32, to: usize, step: u32, peaks: usize, blocks: i32) => void;

function blockCopier(): BlockCopier {
  if (type === 0) return (f, s, t, d, p, n) => placeBlocks<i8>(f, s, t, d, p, n);
  if (type === 1) return (f, s, t, d, p, n) => placeBlocks<u8>(f, s, t, d, p, n);
  if (type === 2) return (f, s, t, d, p, n) => placeBlocks<i16>(f, s, t, d, p, n);
  if (type === 3) return (f, s, t, d, p, n) => placeBlocks<u16>(f, s, t, d, p, n);
  return (f, s, t, d, p, n) => placeBlocks<f32>(f, s, t, d, p, n);
}

function placeCells(heights: Heights, from: usize, stride: u32, column: i32, row: i32, width: i32, height: i32): void {
  if (width === 0) return;
  const copy = copierFor(heights.shift === 2);
  for (let r = row; r < row + height; r++, from += stride)
    copy(from, rowAt(heights.rows, r) + (column << heights.shift), width);
  invalidateBlocks(heights, column, row, width, height);
}

/** `from` is the first sample, and its rows lie `stride` bytes apart. */
export function placeRows(
  heights: Heights,
  from: usize,
  stride: u32,
  column: i32,
  row: i32,
  width: i32,
  height: i32,
): void {
  const left = (column + 7) & ~7;
  const right = (column + width) & ~7;
  const size = type < 2 ? 1 : type < 4 ? 2 : 4;
  for (const end = row + height; row < end; ) {
    const count = min(8 - (row & 7), end - row);
    if (count < 8 || left >= right || heights.shift !== 2) placeCells(heights, from, stride, column, row, width, count);
    else {
      const to = rowAt(heights.rows, row);
      const step = u32(rowAt(heights.rows, row + 1) - to);
      const peaks = rowAt(heights.peakRows, row >> 3) + left;
      blockCopier()(from + (left - column) * size, stride, to + (left << 2), step, peaks, (right - left) >> 3);
      placeCells(heights, from, stride, column, row, left - column, 8);
      placeCells(heights, from + (right - column) * size, stride, right, row, column + width - right, 8);
    }
    row += count;
    from += count * stride;
  }
}

export function fillNodata(heights: Heights, column: i32, row: i32, width: i32, height: i32): void {
  for (let r = row; r < row + height; r++) {
    memory.fill(rowAt(heights.rows, r) + (column << heights.shift), 255, width << heights.shift);
  }
  invalidateBlocks(heights, column, row, width, height);
}

/** Fills a table of `count` rows that lie `stride` apart from `first`, wrapping round after `slots` of them. */
export function fillRing(table: usize, count: i32, slots: i32, first: u32, stride: u32): void {
  for (let row = 0; row < count; row++) store<u32>(table + (row << 2), first + u32(row % slots) * stride);
}
