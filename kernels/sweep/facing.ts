// The wider short cut for ground in full view. Cut each square of four centres along its diagonal away from the eye.
// A layer clears the one before wherever both triangles between them face the eye, and that can be tested for a whole
// patch of Float32 heights at once, four squares at a time and in the order that they lie in memory.
//
//      a ── b      x and y count cells away from the observer.
//      │ ╲  │      abd faces the eye when (b − a) x_b + (d − b) y_a ≥ b − eye,
//      c ── d      and acd when (d − c) x_a + (c − a) y_c ≥ c − eye.
import { leastOfFour } from './lanes';
import { columnStep, rowStep, squaredAt, steep } from './octant';
import { markLayersVisible } from './results';
import {
  cellModel,
  drop,
  eye,
  eyeColumn,
  eyeRow,
  ground,
  hasTargetElevation,
  rowAt,
  surface,
  targetHeight,
  xx,
  yy,
} from './scene';
import { highCell, lowCell, staysInWindow } from './span';
import { cellsSteepen } from './steepening';

/** Well above the error of a few Float32 operations, as a fraction of their operands. */
const ROUNDING: f64 = 1e-6;
export const MIN_PATCH = 4;
const MAX_PATCH = 16;

/**
 * Whether all the ground between layers k0 and k1, from j0 to j1, is sure to face the eye. Nodata, a near tie or a
 * patch under four squares wide gives false, and is left to the exact test.
 */
function facesEye(k0: i32, k1: i32, j0: i32, j1: i32): bool {
  const x0 = steep ? j0 : k0;
  const x1 = steep ? j1 : k1;
  const y0 = steep ? k0 : j0;
  const y1 = steep ? k1 : j1;
  if (x1 - x0 < 4) return false;
  const step = columnStep;
  const table = surface.rows + ((eyeRow + rowStep * y0) << 2);
  const down = rowStep << 2;
  const one = f32x4.splat(1);
  const lanes = step > 0 ? f32x4(0, 1, 2, 3) : f32x4(3, 2, 1, 0);
  let least = f32x4.splat(Infinity);
  // Without their signs, floats sort as integers do, with NaN on top.
  let largest = i32x4.splat(0);

  // Find the least left side minus the right, over columns of four squares, and the largest operand.
  for (let next = x0; next < x1; next += 4) {
    const x = min(next, x1 - 4);
    const near = (eyeColumn + (step > 0 ? x : -x - 3)) << 2;
    const far = near + (step << 2);
    const xa = f32x4.add(f32x4.splat(f32(x)), lanes);
    const xb = f32x4.add(xa, one);
    let ya = f32x4.splat(f32(y0));
    let a = v128.load(rowAt(table, 0) + near);
    let b = v128.load(rowAt(table, 0) + far);
    let along = f32x4.mul(f32x4.sub(b, a), xb);
    largest = i32x4.max_s(largest, f32x4.abs(along));
    for (let row = table, count = y1 - y0; count > 0; count--) {
      row += down;
      const c = v128.load(rowAt(row, 0) + near);
      const d = v128.load(rowAt(row, 0) + far);
      const yc = f32x4.add(ya, one);
      const rise = f32x4.sub(d, c);
      const upper = f32x4.sub(f32x4.add(along, f32x4.mul(f32x4.sub(d, b), ya)), b);
      const lower = f32x4.sub(f32x4.add(f32x4.mul(rise, xa), f32x4.mul(f32x4.sub(c, a), yc)), c);
      least = f32x4.pmin(least, f32x4.pmin(upper, lower));
      along = f32x4.mul(rise, xb);
      largest = i32x4.max_s(largest, i32x4.max_s(f32x4.abs(along), f32x4.abs(c)));
      a = c;
      b = d;
      ya = yc;
    }
  }

  largest = i32x4.max_s(largest, v128.shuffle<i32>(largest, largest, 2, 3, 0, 1));
  largest = i32x4.max_s(largest, v128.shuffle<i32>(largest, largest, 1, 0, 3, 2));
  const error = ROUNDING * (4 * f64(f32x4.extract_lane(largest, 0)) + abs(eye) + 1);
  return f64(leastOfFour(least)) + eye >= error + curvatureCost(f64(k0), f64(k1), f64(j0), f64(j1));
}

/** The most that curvature tips a triangle of the patch away from the eye, as a height at the observer. */
function curvatureCost(k0: f64, k1: f64, j0: f64, j1: f64): f64 {
  if (drop <= 0) return -drop * (xx + yy);
  return drop * max(max(squaredAt(k0, j0), squaredAt(k0, j1)), max(squaredAt(k1, j0), squaredAt(k1, j1)));
}

/** Whether a target on ground that clears the horizon is sure to be visible. */
export function targetsAreOnSurface(): bool {
  return ground === surface && targetHeight >= 0 && !hasTargetElevation();
}

/** In a clear sector, marks the layers from k on that face the eye. Gives the first that may not, or one past `stop`. */
export function skipFacing(k: i32, stop: i32): i32 {
  if (!targetsAreOnSurface() || surface.shift !== 2) return k;
  // A patch that passes is followed by a longer one, and one that fails is tried again at half the length.
  let length = 2 * MIN_PATCH;
  while (k <= stop && length >= MIN_PATCH) {
    const far = min(k + length - 1, stop);
    const low = lowCell(k - 1);
    const high = highCell(far);
    if (staysInWindow(far) && (cellModel ? cellsSteepen(k - 1, far, low, high) : facesEye(k - 1, far, low, high))) {
      markLayersVisible(k, far);
      k = far + 1;
      length = length > MIN_PATCH ? MAX_PATCH : 0;
    } else length >>= 1;
  }
  return k;
}
