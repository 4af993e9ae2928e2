// Writes the results of a sector's targets.
import { columnOf, columnStep, pairAt, rowOf, rowStep, steep } from './octant';
import { HEIGHT, hasTargetElevation, mode, resultRows, rowAt, TOLERANCE, targetHeight, VISIBLE } from './scene';
import { firstTarget, lastTarget, t0, t1 } from './span';
import { clearsHorizon, countVisible, markRunVisible, markVisible, writeCell } from './targets';

/** Marks as visible all the targets from layer `near` to `far`, a row at a time. */
export function markLayersVisible(near: i32, far: i32): void {
  if (steep) {
    for (let k = near; k <= far; k++) {
      const first = firstTarget(k);
      markRunVisible(rowOf(k, first), columnOf(k, first), lastTarget(k) - first + 1, columnStep);
    }
    return;
  }
  for (let j = firstTarget(near), end = lastTarget(far); j <= end; j++) {
    const first = max(i32(f64(j) / t1) + 1, near);
    const last = f64(j) >= t0 * f64(far) ? far : i32(f64(j) / t0);
    markRunVisible(rowOf(first, j), columnOf(first, j), last - first + 1, columnStep);
  }
}

/** Writes the results of the targets from `low` to `high`, given each one's horizon slope, lowered ground and, for cells, distance. */
export function writeLayer(k: i32, low: i32, high: i32, slopes: usize, heights: usize, distances: usize): void {
  const depth = f64(k);
  const across = steep ? columnStep : 0;
  const down = steep ? 0 : rowStep;
  const end = high << 3;
  let column = columnOf(k, low);
  let row = rowOf(k, low);
  if ((mode !== VISIBLE && mode !== HEIGHT) || hasTargetElevation()) {
    for (let at = low << 3; at <= end; at += 8, column += across, row += down) {
      writeCell(column, row, shortfallAt(at, depth, slopes, heights, distances));
    }
    return;
  }
  const rows = resultRows;
  const raised = targetHeight;
  let count = 0;
  if (mode === VISIBLE) {
    // A hidden target's byte is right already, and is seldom in the cache.
    for (let marked = findVisibleTargets(depth, low, high, slopes, heights, distances); marked; marked &= marked - 1) {
      const i = ctz(marked);
      count += markVisible(rowAt(rows, row + i * down) + column + i * across, true);
    }
  } else {
    for (let at = low << 3; at <= end; at += 8, column += across, row += down) {
      const shortfall = shortfallAt(at, depth, slopes, heights, distances);
      const cell = rowAt(rows, row) + (column << 2);
      if (load<i32>(cell) !== 0) continue;
      count += i32(clearsHorizon(shortfall, raised));
      if (shortfall > TOLERANCE) store<f32>(cell, f32(shortfall));
    }
  }
  countVisible(count);
}

function shortfallAt(at: i32, depth: f64, slopes: usize, heights: usize, distances: usize): f64 {
  return load<f64>(slopes + at) * (distances ? load<f64>(distances + at) : depth) - load<f64>(heights + at);
}

/** `clearsHorizon` for the targets from `low` to `high`, a bit for each. */
function findVisibleTargets(depth: f64, low: i32, high: i32, slopes: usize, heights: usize, distances: usize): i32 {
  const raised = f64x2.splat(targetHeight);
  let marked = 0;
  for (let j = low; j <= high; j += 2) {
    const run = distances ? v128.load(distances + (j << 3)) : f64x2.splat(depth);
    const shortfall = f64x2.sub(f64x2.mul(pairAt(slopes + (j << 3)), run), v128.load(heights + (j << 3)));
    marked |= i64x2.bitmask(f64x2.le(f64x2.sub(shortfall, raised), f64x2.splat(TOLERANCE))) << (j - low);
  }
  return marked & ((1 << (high - low + 1)) - 1);
}
