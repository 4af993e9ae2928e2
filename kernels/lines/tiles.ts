// Reads the tiles that src/grid/line-of-sight/height-tiles.ts caches. A tile is its blocks' peaks, then its samples.

const SHIFT = 7;
export const SIDE = 1 << SHIFT;
const BLOCK_SHIFT = 3;
const BLOCKS = SIDE >> BLOCK_SHIFT;
const PEAK_BYTES = 8 * BLOCKS * BLOCKS;

let width = 0;
let height = 0;
let unit: f64 = 1;
let isFloat64 = false;
/** A hash table with linear probing. An entry of 16 bytes holds a tile's column and row, then its address or 0. */
let table: usize = 0;
let mask = 0;
/** The tile that was read last. */
let lastKey: i64 = -1;
let lastTile: usize = 0;

export function setTiles(columns: i32, rows: i32, metresPerUnit: f64, sampleBytes: i32, at: usize, entries: i32): void {
  width = columns;
  height = rows;
  unit = metresPerUnit;
  isFloat64 = sampleBytes === 8;
  table = at;
  mask = entries - 1;
  lastKey = -1;
}

function findEntry(key: i64): usize {
  let entry = <i32>((key * 0x9e3779b97f4a7) >>> 32) & mask;
  while (load<u32>(table + 16 * entry, 8) && load<i64>(table + 16 * entry) !== key) entry = (entry + 1) & mask;
  return table + 16 * entry;
}

function tileKey(column: i32, row: i32): i64 {
  return ((<i64>(row >> SHIFT)) << 24) | (column >> SHIFT);
}

/** Enters the tile that holds a cell in the table. */
export function addTile(column: i32, row: i32, address: u32): void {
  const entry = findEntry(tileKey(column, row));
  store<i64>(entry, tileKey(column, row));
  store<u32>(entry, address, 8);
}

function findTile(column: i32, row: i32): usize {
  const key = tileKey(column, row);
  if (key !== lastKey) lastTile = load<u32>(findEntry(key), 8);
  lastKey = key;
  return lastTile;
}

export function cellInTile(column: i32, row: i32): i32 {
  return ((row & (SIDE - 1)) << SHIFT) + (column & (SIDE - 1));
}

export function heightInTile(tile: usize, cell: i32): f64 {
  return (isFloat64 ? load<f64>(tile + 8 * cell, PEAK_BYTES) : <f64>load<f32>(tile + 4 * cell, PEAK_BYTES)) * unit;
}

/**
 * Turns a tile's infinities and its samples from `low` to `high` into NaN, and finds its peaks. It writes three numbers at
 * `results`: the lowest height, the highest, and how many cells are nodata.
 */
export function finishTile(tile: usize, columns: i32, rows: i32, low: f64, high: f64, results: usize): void {
  let lowest = f64x2.splat(Infinity);
  let highest = f64x2.splat(-Infinity);
  let nodata = 0;
  for (let block = 0; block < BLOCKS * BLOCKS; block++) {
    const left = (block % BLOCKS) << BLOCK_SHIFT;
    const top = (block / BLOCKS) << BLOCK_SHIFT;
    const count = min(1 << BLOCK_SHIFT, columns - left);
    let peak = f64x2.splat(-Infinity);
    for (let row = top; row < min(top + (1 << BLOCK_SHIFT), rows); row++) {
      for (let cell = row * SIDE + left, end = cell + count; cell < end; cell++) {
        const sample = isFloat64 ? load<f64>(tile + 8 * cell, PEAK_BYTES) : <f64>load<f32>(tile + 4 * cell, PEAK_BYTES);
        if (abs(sample) < Infinity && !(sample >= low && sample <= high)) {
          peak = f64x2.pmax(peak, f64x2.splat(sample * unit));
          lowest = f64x2.pmin(lowest, f64x2.splat(sample * unit));
          continue;
        }
        nodata++;
        if (isFloat64) store<f64>(tile + 8 * cell, NaN, PEAK_BYTES);
        else store<f32>(tile + 4 * cell, NaN, PEAK_BYTES);
      }
    }
    store<f64>(tile + 8 * block, f64x2.extract_lane(peak, 0));
    highest = f64x2.pmax(highest, peak);
  }
  store<f64>(results, f64x2.extract_lane(lowest, 0));
  store<f64>(results, f64x2.extract_lane(highest, 0), 8);
  store<f64>(results, nodata, 16);
}

/** Metres; NaN for nodata or off the grid. */
export function heightAt(column: i32, row: i32): f64 {
  if (<u32>column >= <u32>width || <u32>row >= <u32>height) return NaN;
  return inline.always(heightInTile(inline.always(findTile(column, row)), inline.always(cellInTile(column, row))));
}

/** The tile that holds both of two cells, or 0. */
export function findCommonTile(x0: i32, y0: i32, x1: i32, y1: i32): usize {
  if (<u32>x0 >= <u32>width || <u32>y0 >= <u32>height || <u32>x1 >= <u32>width || <u32>y1 >= <u32>height) return 0;
  return ((x0 ^ x1) | (y0 ^ y1)) >> SHIFT ? 0 : inline.always(findTile(x0, y0));
}

function peakAt(tile: usize, column: i32, row: i32): v128 {
  const block = ((row >> BLOCK_SHIFT) & (BLOCKS - 1)) * BLOCKS + ((column >> BLOCK_SHIFT) & (BLOCKS - 1));
  return v128.load64_splat(tile + 8 * block);
}

function peakAcrossTiles(left: i32, top: i32, right: i32, bottom: i32): f64 {
  let peak = f64x2.splat(-Infinity);
  for (let corner = 0; corner < 4 && left <= right && top <= bottom; corner++) {
    const column = corner & 1 ? right : left;
    const row = corner & 2 ? bottom : top;
    peak = f64x2.pmax(peak, inline.always(peakAt(inline.always(findTile(column, row)), column, row)));
  }
  return f64x2.extract_lane(peak, 0);
}

/** A height that no cell of a box exceeds, or −∞. The box is at most 9 cells wide, so its corners meet all its blocks. */
export function peakBetween(x0: i32, y0: i32, x1: i32, y1: i32): f64 {
  const tile = inline.always(findCommonTile(x0, y0, x1, y1));
  if (!tile)
    return peakAcrossTiles(
      max(min(x0, x1), 0),
      max(min(y0, y1), 0),
      min(max(x0, x1), width - 1),
      min(max(y0, y1), height - 1),
    );
  const upper = f64x2.pmax(inline.always(peakAt(tile, x0, y0)), inline.always(peakAt(tile, x1, y0)));
  const lower = f64x2.pmax(inline.always(peakAt(tile, x0, y1)), inline.always(peakAt(tile, x1, y1)));
  return f64x2.extract_lane(f64x2.pmax(upper, lower), 0);
}
