// What facing.ts is to the gridline model, for the cell model. The directions of a cell are covered by the cell behind
// it and by that one's neighbour away from the axis. Where both are steeper, they are visible, and
// replace it in the horizon.
//
//      a ── b      With layers as rows, c and d must be steeper than a. With layers as columns, b and d must.
//      │    │
//      c ── d
import { columnStep, kj, rowStep, steep } from './octant';
import { drop, eye, eyeColumn, eyeRow, rowAt, surface, xx, yy } from './scene';

/** Well above the error of a slope in Float32, as a fraction of its operands. */
const ROUNDING: f32 = 2e-6;

/**
 * Whether every cell from layer k0 up to k1, and from j0 to j1, is sure to be less steep than the two behind it. Nodata,
 * a near tie or a patch under four cells wide gives false, and is left to the exact test.
 */
export function cellsSteepen(k0: i32, k1: i32, j0: i32, j1: i32): bool {
  const x0 = steep ? j0 : k0;
  const x1 = steep ? j1 : k1;
  const y0 = steep ? k0 : j0;
  const y1 = steep ? k1 : j1;
  // On a much sheared grid the terms of a distance cancel, and at the ends of its range Float32 loses digits.
  if (x1 - x0 < 4 || kj * kj > xx * yy || min(xx, yy) < 1e-12 || max(xx, yy) > 1e12) return false;
  const one = f32x4.splat(1);
  const lanes = columnStep > 0 ? f32x4(0, 1, 2, 3) : f32x4(3, 2, 1, 0);
  const level = f32x4.splat(f32(eye));
  const curve = f32x4.splat(f32(drop));
  const rounding = f32x4.splat(ROUNDING);
  let steepen = i32x4.splat(-1);

  for (let next = x0; next < x1; next += 4) {
    const x = min(next, x1 - 4);
    const near = (eyeColumn + (columnStep > 0 ? x : -x - 3)) << 2;
    const xa = f32x4.add(f32x4.splat(f32(x)), lanes);
    const xb = f32x4.add(xa, one);
    const alongA = f32x4.mul(f32x4.splat(f32(xx)), f32x4.mul(xa, xa));
    const alongB = f32x4.mul(f32x4.splat(f32(xx)), f32x4.mul(xb, xb));
    const shear = f32x4.splat(f32(kj));
    const down = f32x4.splat(f32(yy));
    let ys = f32x4.splat(f32(y0));
    // The most that the slopes of the row before may be.
    let a = f32x4.splat(-Infinity);
    let b = a;
    for (let y = y0; y <= y1; y++, ys = f32x4.add(ys, one)) {
      const at = rowAt(surface.rows, eyeRow + rowStep * y) + near;
      const across = f32x4.mul(down, ys);
      const squaredC = f32x4.add(alongA, f32x4.mul(ys, f32x4.add(across, f32x4.mul(shear, xa))));
      const squaredD = f32x4.add(alongB, f32x4.mul(ys, f32x4.add(across, f32x4.mul(shear, xb))));
      const heightC = v128.load(at);
      const heightD = v128.load(at + (columnStep << 2));
      const perC = f32x4.div(one, f32x4.sqrt(squaredC));
      const perD = f32x4.div(one, f32x4.sqrt(squaredD));
      const fallC = f32x4.mul(curve, squaredC);
      const fallD = f32x4.mul(curve, squaredD);
      const c = f32x4.sub(f32x4.sub(heightC, level), fallC);
      const d = f32x4.sub(f32x4.sub(heightD, level), fallD);
      const doubtC = f32x4.mul(rounding, sumMagnitudes(heightC, level, fallC));
      const doubtD = f32x4.mul(rounding, sumMagnitudes(heightD, level, fallD));
      const leastD = f32x4.mul(f32x4.sub(d, doubtD), perD);
      const mostC = f32x4.mul(f32x4.add(c, doubtC), perC);
      const behind = steep
        ? v128.and(f32x4.gt(f32x4.mul(f32x4.sub(c, doubtC), perC), a), f32x4.gt(leastD, b))
        : f32x4.gt(leastD, mostC);
      steepen = v128.and(steepen, v128.and(behind, f32x4.gt(leastD, a)));
      a = mostC;
      b = f32x4.mul(f32x4.add(d, doubtD), perD);
    }
    if (!i32x4.all_true(steepen)) return false;
  }
  return true;
}

function sumMagnitudes(height: v128, level: v128, fall: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.abs(height), f32x4.abs(fall)), f32x4.add(f32x4.abs(level), f32x4.splat(1e-9)));
}
