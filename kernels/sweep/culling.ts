// Bounds that show ground to lie under the lowest point of a sector's horizon.
//
//          ╱╲ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─    the horizon's lowest slope
//   ○ ─ ─ ╱  ╲    ┌─────┐┌─────┐
//   _____╱    ╲___│_╱╲__││╱╲___│___      blocks whose peaks are under it are never read
import { columnOf, columnStep, jj, kj, kk, peakOver, rowOf, rowStep, steep } from './octant';
import {
  cellModel,
  drop,
  eye,
  ground,
  hasLimits,
  hasTargetElevation,
  outerSquared,
  surface,
  targetElevation,
  targetHeight,
} from './scene';
import { highCell, lowCell, t0, t1 } from './span';

/** Ground must be this many metres under the horizon to be passed over, so a near tie is always looked at. */
const MARGIN: f64 = 1e-5;

/** (distance / k)² in direction t. */
function stretch(t: f64): f64 {
  return kk + t * (kj + t * jj);
}

export function leastStretch(from: f64, to: f64): f64 {
  return stretch(min(max(-kj / (2 * jj), from), to));
}

/** Bounds on the stretch of the sector's cells, and on the run that their slopes are taken over, divided by k. */
let stretchLow: f64 = 0;
let stretchHigh: f64 = 0;
let runLow: f64 = 1;
let runHigh: f64 = 1;

/** Sets the bounds for the layers from k on. */
export function boundDistances(k: i32): void {
  const from = max(t0 - 1 / f64(k), 0);
  const to = min(t1 + 1 / f64(k), 1);
  stretchLow = leastStretch(from, to);
  stretchHigh = max(stretch(from), stretch(to));
  runLow = cellModel ? sqrt(stretchLow) : 1;
  runHigh = cellModel ? sqrt(stretchHigh) : 1;
}

/** Whether no limit leaves out any of the sector's cells in layer k. The spare layer allows for rounding. */
export function isWithinLimits(k: i32): bool {
  return !hasLimits() && f64(k + 1) * f64(k + 1) * stretchHigh < outerSquared;
}

/** A lowered height under this is below `slope` in every layer from `near` to `far`. */
export function heightUnder(slope: f64, near: i32, far: i32): f64 {
  return slope * (slope >= 0 ? f64(near) * runLow : f64(far) * runHigh) - MARGIN;
}

/** Whether the peaks of their blocks show that the layers from `near` to `far`, and their targets, are below `slope`. */
function areHidden(slope: f64, near: i32, far: i32): bool {
  const fall = drop * (drop >= 0 ? f64(near) * f64(near) * stretchLow : f64(far) * f64(far) * stretchHigh);
  const limit = heightUnder(slope, near, far) + eye + fall;
  const low = lowCell(near);
  const high = highCell(far);
  const peak = peakOver(surface, near, low, far, high);
  if (peak >= limit) return false;
  if (hasTargetElevation()) return targetElevation < limit;
  return (ground === surface ? peak : peakOver(ground, near, low, far, high)) + targetHeight < limit;
}

/** The last layer that lies in the same blocks as layer k. */
export function blockEnd(k: i32): i32 {
  const place = (steep ? rowOf(k, 0) : columnOf(k, 0)) & 7;
  return k + ((steep ? rowStep : columnStep) > 0 ? 7 - place : place);
}

/** The first layer from k on that the peaks cannot show to be hidden, or one past `stop`. */
export function skipHidden(slope: f64, k: i32, stop: i32): i32 {
  // Deep in a shadow, several blocks go at a time.
  let further = 0;
  while (k <= stop) {
    const far = min(blockEnd(k) + further, stop);
    if (areHidden(slope, k, far)) {
      k = far + 1;
      further = min(further + 8, 24);
    } else if (further > 0) further = 0;
    else break;
  }
  return k;
}
