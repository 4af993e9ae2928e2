// What one layer adds to the horizon, in each model. A layer's heights lie at `layer + 8 j`.
//
//        ●───────●  j + 1      A segment links two centres of one layer.
//                │ segment     A join links a centre to the one with the same j in the layer before.
//        ●───────●  j
//      k − 1 join k
import { OPEN, POINT_WIDTH, putPiece } from './horizon';
import { jLast, squaredAt } from './octant';

/** Whether the last pieces made were the layer's own segments alone, without a gap. */
export let unbroken = false;

function endPieces(out: usize, t: f64): usize {
  const end = putPiece(out, t, OPEN, 0);
  store<f64>(end, Infinity);
  return end;
}

/**
 * The gridline model. With s = height / k, a segment on the ground stays straight in (t, s). Between the directions of
 * two centres lie the segment along the layer, and the one that joins the first centre to the layer before. They start
 * together, so whichever is higher where the join ends is the higher throughout. `before` is 0 to leave the joins out.
 */
export function gridlinePieces(out: usize, k: i32, low: i32, high: i32, layer: usize, before: usize): usize {
  const depth = f64(k);
  const inverse = 1 / depth;
  const inner = depth - 1;
  let broken = false;
  out = putPiece(out, 0, OPEN, 0);
  for (let j = low; j < high; j++) {
    const across = f64(j);
    const t = across / depth;
    const height = load<f64>(layer + (j << 3));
    const b = load<f64>(layer + (j << 3), 8) - height;
    const a = (height - across * b) * inverse;
    const behind = before && j > 0 ? load<f64>(before + (j << 3)) : NaN;
    const climb = height - behind;
    if (isNaN(b)) {
      broken = true;
      if (isNaN(height)) out = putPiece(out, t, OPEN, 0);
      else if (isNaN(climb)) out = putPiece(putPiece(out, t, height * inverse, 0), t + POINT_WIDTH, OPEN, 0);
      else out = putPiece(putPiece(out, t, climb, (behind - inner * climb) / across), across / inner, OPEN, 0);
    } else if (behind > a * inner + b * across) {
      broken = true;
      out = putPiece(putPiece(out, t, climb, (behind - inner * climb) / across), across / inner, a, b);
    } else out = putPiece(out, t, a, b);
  }
  // The last centre matters only on the diagonal, or on the axis of a grid one cell wide. Elsewhere it is outside the
  // sector, or on the grid's edge, beyond every later target.
  let t = f64(high) / depth;
  const height = load<f64>(layer + (high << 3));
  if (isNaN(height)) broken = true;
  else if (high === k || jLast === 0) {
    out = putPiece(out, t, height * inverse, 0);
    t += POINT_WIDTH;
  }
  unbroken = !broken;
  return endPieces(out, t);
}

/**
 * The cell model: a level step for each cell, over the directions strictly between its two outer corners. Neighbours'
 * steps overlap, and the overlap goes to the higher. Each cell's distance lies at `distances + 8 j`.
 */
export function cellPieces(out: usize, k: i32, low: i32, high: i32, layer: usize, distances: usize): usize {
  const far = f64(2 * k + 1);
  const near = f64(2 * k - 1);
  let slopeBefore = OPEN;
  out = putPiece(out, 0, OPEN, 0);
  for (let j = low; j <= high; j++) {
    let slope = load<f64>(layer + (j << 3)) / load<f64>(distances + (j << 3));
    if (isNaN(slope)) slope = OPEN;
    const corner = f64(2 * j - 1);
    const ownStart = reinterpret<i64>(corner / far + POINT_WIDTH);
    const endBefore = reinterpret<i64>(corner / near);
    const start = select<i64>(ownStart, endBefore, slope > slopeBefore);
    out = putPiece(out, j > 0 ? reinterpret<f64>(start) : 0, slope, 0);
    slopeBefore = slope;
  }
  return endPieces(out, f64(2 * high + 1) / near);
}

export function measureDistances(k: i32, low: i32, high: i32, to: usize): void {
  for (let j = low; j <= high; j++) store<f64>(to + (j << 3), sqrt(squaredAt(f64(k), f64(j))));
}
