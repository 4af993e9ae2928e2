// The sum of many viewsheds. A row holds each cell's difference from the one to its left, so a run of any length costs
// two additions. Counts are 32-bit; weights are 64-bit multiples of a small unit.
//
//   runs          ━━━━━━━━━
//                       ━━━━━━
//   stored     0 +1  0 +1 −1 −1      sums   0  1  1  2  1  0
import { lock, rowLock, unlock } from './heap';
import { ground, heightAt, rowAt, surface } from './scene';

let rows: usize = 0;
let weighted = false;

export function setSums(table: usize, hasWeights: bool): void {
  rows = table;
  weighted = hasWeights;
}

export function clearSums(first: i32, end: i32, width: i32): void {
  for (let row = first; row < end; row++) memory.fill(rowAt(rows, row), 0, (width + 1) << (weighted ? 3 : 2));
}

function addAt<T extends number>(at: usize, amount: T): void {
  store<T>(at, load<T>(at) + amount);
}

/** Adds `amount`, a whole number, to the cells of a row from `first` up to `end`. No other thread may be adding. */
export function addRun(row: i32, first: u32, end: u32, amount: f64): void {
  const at = rowAt(rows, row);
  if (weighted) {
    addAt<i64>(at + (first << 3), i64(amount));
    addAt<i64>(at + (end << 3), -i64(amount));
  } else {
    addAt<i32>(at + (first << 2), 1);
    addAt<i32>(at + (end << 2), -1);
  }
}

/** Reads a number of packed runs. The low half is the number, and the high half its bytes. */
function numberAt(at: usize): u64 {
  const two = u32(load<u16>(at));
  if ((two & 0x8080) !== 0x8080) {
    // Without a branch, as whether there is a second byte cannot be predicted.
    const more = (two >> 7) & 1;
    return u64((two & 127) | (((two >> 8) << 7) & (0 - more))) | (u64(1 + more) << 32);
  }
  let value: u32 = 0;
  let bytes: u32 = 0;
  for (let byte: u32 = 128; byte >= 128 && bytes < 5; bytes++) {
    byte = load<u8>(at + bytes);
    value |= (byte & 127) << (7 * bytes);
  }
  return u64(value) | (u64(bytes) << 32);
}

/**
 * Adds packed runs that lie in a window, and says whether they all did. Other threads may be adding too, so it locks
 * each row in turn: an atomic addition would wait out every cache miss.
 */
export function addRuns(at: usize, bytes: u32, column: i32, row: i32, width: u32, height: u32, amount: f64): bool {
  const end = at + bytes;
  let down: u32 = 0;
  let place: u32 = 0;
  let fits = true;
  lock(rowLock(row));
  while (fits && at < end) {
    const hidden = numberAt(at);
    const visible = numberAt(at + usize(hidden >> 32));
    at += usize(hidden >> 32) + usize(visible >> 32);
    place += u32(hidden);
    if (place > width) {
      unlock(rowLock(row + down));
      down += place / (width + 1);
      lock(rowLock(row + down));
      place %= width + 1;
    }
    fits = down < height && u32(visible) <= width - place;
    if (fits) addRun(row + down, column + place, column + place + u32(visible), amount);
    place += u32(visible);
  }
  unlock(rowLock(row + down));
  return fits && at === end;
}

/** Among the cells finished since `takeSeenCells`: how many have a sum above 0, and the greatest sum. */
let seenCells: f64 = 0;
let greatest: f64 = 0;

export function greatestSum(): f64 {
  return greatest;
}

export function takeSeenCells(): f64 {
  const seen = seenCells;
  seenCells = 0;
  greatest = 0;
  return seen;
}

/** Turns differences into running sums, four at a time. */
function finishCounts(from: usize, width: i32, out: usize): void {
  const zero = i32x4.splat(0);
  let carry = zero;
  let most = zero;
  let seen = zero;
  let i = 0;
  for (; i + 4 <= width; i += 4) {
    let sums = v128.load(from + (i << 2));
    sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 3, 4, 5, 6));
    sums = i32x4.add(i32x4.add(sums, v128.shuffle<i32>(zero, sums, 2, 3, 4, 5)), carry);
    v128.store(out + (i << 2), sums);
    carry = v128.shuffle<i32>(sums, sums, 3, 3, 3, 3);
    most = i32x4.max_u(most, sums);
    seen = i32x4.sub(seen, i32x4.gt_s(sums, zero));
  }
  most = i32x4.max_u(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
  seen = i32x4.add(seen, v128.shuffle<i32>(seen, seen, 2, 3, 0, 1));
  greatest = max(greatest, f64(max<u32>(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1))));
  seenCells += f64(i32x4.extract_lane(seen, 0) + i32x4.extract_lane(seen, 1));
  for (let sum: u32 = i32x4.extract_lane(carry, 0); i < width; i++) {
    sum += load<u32>(from + (i << 2));
    store<u32>(out + (i << 2), sum);
    greatest = max(greatest, f64(sum));
    seenCells += f64(sum !== 0);
  }
}

function finishWeights(from: usize, width: i32, out: usize, unit: f64): void {
  let sum: i64 = 0;
  let most: i64 = 0;
  let seen = 0;
  for (let i = 0; i < width; i++) {
    sum += load<i64>(from + (i << 3));
    store<f32>(out + (i << 2), f32(f64(sum) * unit));
    most = max(most, sum);
    seen += i32(sum !== 0);
  }
  greatest = max(greatest, f64(f32(f64(most) * unit)));
  seenCells += f64(seen);
}

/** Writes a row's sums at `out`, with all bits set for nodata, and gives the number of other cells. */
export function finishSums(row: i32, width: i32, out: usize, unit: f64, hasNodata: bool): i32 {
  if (weighted) finishWeights(rowAt(rows, row), width, out, unit);
  else finishCounts(rowAt(rows, row), width, out);
  let cells = width;
  for (let column = 0; hasNodata && column < width; column++) {
    if (!isNaN(heightAt(surface, column, row) + heightAt(ground, column, row))) continue;
    store<i32>(out + (column << 2), -1);
    cells--;
  }
  return cells;
}
