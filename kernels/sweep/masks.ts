// Gets loaded rows and their results ready for the sweep. For one observer among many, it also packs the finished mask.
import { findStripPeaks } from './peaks';
import { firstColumn, firstRow, ground, Heights, lastColumn, lastRow, resultRows, surface } from './scene';
import { prepareRow } from './targets';

/**
 * Finds the peaks of the rows from `first` to `end`, and marks out the targets of those from `firstPrepared` to
 * `endPrepared` while their heights are in the cache. Gives the number of targets.
 */
export function prepareRows(first: i32, end: i32, firstPrepared: i32, endPrepared: i32, width: i32): f64 {
  let targets: f64 = 0;
  while (first < end) {
    const next = min((first & ~7) + 8, end);
    let hasNodata = findStripPeaks(surface, first, next - first, width);
    if (ground !== surface && findStripPeaks(ground, first, next - first, width)) hasNodata = true;
    for (let row = max(first, firstPrepared); row < min(next, endPrepared); row++)
      targets += prepareRow(row, hasNodata);
    first = next;
  }
  return targets;
}

/** Finds the peaks of whole strips of rows, and sets a byte at `nodataRows` for each row of a strip that holds nodata. */
export function findCachedPeaks(heights: Heights, first: i32, end: i32, width: i32, nodataRows: usize): void {
  for (; first < end; first += 8) {
    const count = min(8, end - first);
    if (findStripPeaks(heights, first, count, width)) memory.fill(nodataRows + first, 1, count);
  }
}

/**
 * Lays the window's result out at `mask` and marks its targets, giving their number. Each row ends with a spare cell
 * that is never visible, so that no run passes from one row to the next.
 */
export function openMask(mask: usize, nodataRows: usize): f64 {
  const width = lastColumn - firstColumn + 1;
  let targets: f64 = 0;
  for (let row = firstRow; row <= lastRow; row++, mask += width + 1) {
    store<u32>(resultRows + (row << 2), mask - firstColumn);
    store<u8>(mask + width, 0);
    targets += prepareRow(row, load<bool>(nodataRows + row));
  }
  return targets;
}

function putNumber(out: usize, value: u32): usize {
  for (; value >= 128; value >>= 7) store<u8>(out++, u8(value | 128));
  store<u8>(out, u8(value));
  return out + 1;
}

function visibleAt(at: usize): v128 {
  return i8x16.eq(v128.load(at), i8x16.splat(1));
}

/**
 * Packs a mask as src/grid/observers/runs.ts describes, and gives the bytes written. A number takes no more bytes than the
 * cells that it counts, so `out` may lie just before the mask. The 64 bytes after the mask are overwritten.
 */
export function packRuns(mask: usize, cells: u32, out: usize): u32 {
  const start = out;
  let edge: u32 = 0;
  let inside: u64 = 0;
  memory.fill(mask + cells, 0, 64);
  for (let cell: u32 = 0; cell < cells; cell += 64) {
    const a = visibleAt(mask + cell);
    const b = visibleAt(mask + cell + 16);
    const c = visibleAt(mask + cell + 32);
    const d = visibleAt(mask + cell + 48);
    if (!inside && !v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    const bits = u64(low) | (u64(u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16))) << 32);
    for (let changes = bits ^ ((bits << 1) | inside); changes; changes &= changes - 1) {
      const next = cell + u32(ctz(changes));
      out = putNumber(out, next - edge);
      edge = next;
    }
    inside = bits >> 63;
  }
  return u32(out - start);
}
