// What the result holds for each cell. A cell is first marked as a target or not, and its result is written later.
import {
  ANGLE,
  columnRight,
  columnUp,
  ELEVATION,
  eyeColumn,
  eyeRow,
  firstColumn,
  fromRight,
  fromUp,
  ground,
  hasLimits,
  heightAt,
  highSlope,
  innerSquared,
  lastColumn,
  lowered,
  lowSlope,
  mode,
  outerSquared,
  resultRows,
  rowAt,
  rowRight,
  rowUp,
  span,
  squaredDistance,
  surface,
  TOLERANCE,
  targetHeightOver,
  toRight,
  toUp,
  VISIBLE,
  xx,
  xy,
} from './scene';

/** An angle this many radians outside a limit is on it. */
const ANGLE_TOLERANCE: f64 = 1e-11;

let visibleCount = 0;

export function countVisible(count: i32): void {
  visibleCount += count;
}

/** The targets that this thread has found visible since it was last asked. */
export function takeVisibleCount(): i32 {
  const count = visibleCount;
  visibleCount = 0;
  return count;
}

function isInAzimuth(dx: f64, dy: f64): bool {
  const right = columnRight * dx + rowRight * dy;
  const up = columnUp * dx + rowUp * dy;
  const tolerance = ANGLE_TOLERANCE * (abs(right) + abs(up));
  const afterFrom = fromUp * right - fromRight * up >= -tolerance;
  const beforeTo = toRight * up - toUp * right >= -tolerance;
  if (span > 180) return afterFrom || beforeTo;
  // A sector of no width must not take in the opposite ray.
  return afterFrom && beforeTo && (span > 45 || fromRight * right + fromUp * up > 0);
}

/** Whether a cell that lies within the radius has heights, and is within the other limits. */
function isTarget(column: i32, row: i32): bool {
  const height = heightAt(ground, column, row);
  if (isNaN(height) || isNaN(heightAt(surface, column, row))) return false;
  const dx = f64(column - eyeColumn);
  const dy = f64(row - eyeRow);
  const squared = squaredDistance(dx, dy);
  if (squared < innerSquared) return false;
  if (squared === 0) return true;
  if (span < 360 && !isInAzimuth(dx, dy)) return false;
  if (lowSlope === -Infinity && highSlope === Infinity) return true;
  const rise = lowered(height, squared) + targetHeightOver(height);
  const distance = sqrt(squared);
  const tolerance = ANGLE_TOLERANCE * (distance + abs(rise));
  return rise >= lowSlope * distance - tolerance && rise <= highSlope * distance + tolerance;
}

function isInRadius(column: i32, row: i32): bool {
  return squaredDistance(f64(column - eyeColumn), f64(row - eyeRow)) <= outerSquared;
}

/** The last column within the radius on the way from `inside` to `edge`. `estimate` saves most of the search. */
function radiusEdge(inside: i32, edge: i32, estimate: f64, row: i32): i32 {
  const step = edge < inside ? -1 : 1;
  let column = inside + step * i32(min(estimate, f64(abs(edge - inside))));
  while (!isInRadius(column, row)) column -= step;
  while (column !== edge && isInRadius(column + step, row)) column += step;
  return column;
}

/** Fills bytes. `memory.fill` calls out of WebAssembly, which takes longer than to fill a short row. */
function fillBytes(at: usize, value: u8, count: i32): void {
  if (count > 512) memory.fill(at, value, count);
  else if (count < 16) for (let i = 0; i < count; i++) store<u8>(at + i, value);
  else for (let i = 0; i < count; i += 16) v128.store(at + min(i, count - 16), i8x16.splat(value));
}

function findNodata(at: usize): v128 {
  const four = v128.load(at);
  return f32x4.ne(four, four);
}

/** Sets to nodata the results of a row's NaN heights in Float32, sixteen cells at a time, and counts them. */
function markNodata(heights: usize, result: usize, column: i32, end: i32): i32 {
  let count = 0;
  for (; column < end; column += 16) {
    const at = heights + (column << 2);
    const front = i16x8.narrow_i32x4_s(findNodata(at), findNodata(at + 16));
    const nodata = i8x16.narrow_i16x8_s(front, i16x8.narrow_i32x4_s(findNodata(at + 32), findNodata(at + 48)));
    if (!v128.any_true(nodata)) continue;
    count += popcnt(i8x16.bitmask(nodata));
    if (mode === VISIBLE) v128.store(result + column, nodata);
    else for (let i: usize = 0; i < 64; i += 16) v128.store(result + (column << 2) + i, findNodata(at + i));
  }
  return count;
}

/** Sets a row's targets to 0 and its other cells to nodata, and counts the targets. All bits set is 255, or NaN. */
export function prepareRow(row: i32, hasNodata: bool): i32 {
  const shift = mode === VISIBLE ? 0 : 2;
  const result = rowAt(resultRows, row);
  // Find the columns within the radius, outward from the one nearest the eye.
  const closest = f64(eyeColumn) + nearest((-xy * f64(row - eyeRow)) / (2 * xx));
  const middle = i32(min(max(closest, f64(firstColumn)), f64(lastColumn)));
  const reached = isInRadius(middle, row);
  const halfChord = sqrt((outerSquared - squaredDistance(closest - f64(eyeColumn), f64(row - eyeRow))) / xx);
  const first = reached ? radiusEdge(middle, firstColumn, halfChord, row) : firstColumn;
  const end = reached ? radiusEdge(middle, lastColumn, halfChord, row) + 1 : firstColumn;
  fillBytes(result + (firstColumn << shift), 255, (first - firstColumn) << shift);
  fillBytes(result + (first << shift), 0, (end - first) << shift);
  fillBytes(result + (end << shift), 255, (lastColumn + 1 - end) << shift);

  // Take out the cells that are nodata, or outside another limit.
  let count = end - first;
  const limited = hasLimits();
  if (hasNodata || limited) {
    let column = first;
    if (!limited && ground === surface && surface.shift === 2) {
      column += (end - first) & ~15;
      count -= markNodata(rowAt(surface.rows, row), result, first, column);
    }
    for (; column < end; column++) {
      if (isTarget(column, row)) continue;
      if (shift) store<i32>(result + (column << 2), -1);
      else store<u8>(result + column, 255);
      count--;
    }
  }
  if (row === eyeRow && eyeColumn >= first && eyeColumn < end) writeCell(eyeColumn, row, -Infinity);
  return count;
}

/** Whether a target is visible if it stands `raised` above ground that is `shortfall` below its horizon. */
export function clearsHorizon(shortfall: f64, raised: f64): bool {
  return shortfall - raised <= TOLERANCE;
}

function pitchTo(column: i32, row: i32): f64 {
  const squared = squaredDistance(f64(column - eyeColumn), f64(row - eyeRow));
  const height = heightAt(ground, column, row);
  return Math.atan2(lowered(height, squared) + targetHeightOver(height), sqrt(squared)) * (180 / Math.PI);
}

/** Sets the mask's byte at `at`, and gives 1 if it is a visible target. Nodata, which is 255, stays as it is. */
export function markVisible(at: usize, visible: bool): i32 {
  const value = load<u8>(at) | u8(visible);
  store<u8>(at, value);
  return i32(value === 1);
}

/** Writes the result of a cell whose ground lies `shortfall` metres below its horizon. */
export function writeCell(column: i32, row: i32, shortfall: f64): void {
  const result = rowAt(resultRows, row);
  const visible = clearsHorizon(shortfall, targetHeightOver(heightAt(ground, column, row)));
  if (mode === VISIBLE) {
    visibleCount += markVisible(result + column, visible);
    return;
  }
  const at = result + (column << 2);
  if (load<i32>(at) !== 0) return;
  visibleCount += i32(visible);
  let value = shortfall > TOLERANCE ? shortfall : 0;
  if (mode === ELEVATION) value += heightAt(ground, column, row);
  else if (mode === ANGLE) value = visible ? pitchTo(column, row) : NaN;
  store<f32>(at, f32(value));
}

/** Writes `count` cells of a row as above their horizons, from `column` on in steps of 1 or -1. */
export function markRunVisible(row: i32, column: i32, count: i32, step: i32): void {
  const first = step > 0 ? column : column - count + 1;
  if (mode !== VISIBLE) {
    for (let i = 0; i < count; i++) writeCell(first + i, row, -Infinity);
    return;
  }
  // Another thread may own the very next byte, so no store reaches past the run.
  const start = rowAt(resultRows, row) + first;
  const ones = u64.MAX_VALUE / 255;
  let marked = 0;
  if (count < 8) {
    for (let i = 0; i < count; i++) marked += markVisible(start + i, true);
  } else {
    const tail = load<u64>(start + count - 8);
    for (let i = 0; i + 8 <= count; i += 8) {
      const eight = load<u64>(start + i);
      marked += i32(popcnt<u64>(~eight & ones));
      store<u64>(start + i, eight | ones);
    }
    marked += i32(popcnt<u64>(((~tail & ones) >> 8) >> u64(56 - 8 * (count & 7))));
    store<u64>(start + count - 8, tail | ones);
  }
  visibleCount += marked;
}
