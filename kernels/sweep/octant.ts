// One eighth of the plane. A cell lies k steps from the observer along the octant's major axis and j ≤ k along its
// minor one; the cells of one k are a layer.
//
//      j            ●      t = j / k is a cell's direction, from 0 on the axis to 1 on the diagonal.
//      │        ●   ●
//      │    ●   ●   ●
//      ○────●───●───●── k
import { greaterOfTwo } from './lanes';
import { peakBetween } from './peaks';
import {
  drop,
  eye,
  eyeColumn,
  eyeRow,
  firstColumn,
  firstRow,
  Heights,
  lastColumn,
  lastRow,
  rowAt,
  xx,
  xy,
  yy,
} from './scene';

/** Whether layers are rows; otherwise they are columns. */
export let steep = false;
export let columnStep = 1;
export let rowStep = 1;
/** The part of the octant that the window holds, inclusive. */
export let kFirst = 0;
export let kLast = 0;
export let jFirst = 0;
export let jLast = 0;
/** Two octants share each axis and each diagonal, and one of them writes the targets on it. */
export let ownsAxis = false;
export let ownsDiagonal = false;
/** The factors of k², j² and k · j in a squared distance. */
export let kk: f64 = 0;
export let jj: f64 = 0;
export let kj: f64 = 0;

export function setOctant(rowLayers: bool, across: i32, down: i32): void {
  steep = rowLayers;
  columnStep = across;
  rowStep = down;
  const nearColumn = across > 0 ? firstColumn - eyeColumn : eyeColumn - lastColumn;
  const farColumn = across > 0 ? lastColumn - eyeColumn : eyeColumn - firstColumn;
  const nearRow = down > 0 ? firstRow - eyeRow : eyeRow - lastRow;
  const farRow = down > 0 ? lastRow - eyeRow : eyeRow - firstRow;
  kFirst = max(steep ? nearRow : nearColumn, 1);
  kLast = steep ? farRow : farColumn;
  jFirst = max(steep ? nearColumn : nearRow, 0);
  jLast = steep ? farColumn : farRow;
  ownsAxis = (steep ? across : down) > 0;
  ownsDiagonal = steep;
  kk = steep ? yy : xx;
  jj = steep ? xx : yy;
  kj = xy * f64(across * down);
}

export function columnOf(k: i32, j: i32): i32 {
  return eyeColumn + columnStep * (steep ? j : k);
}

export function rowOf(k: i32, j: i32): i32 {
  return eyeRow + rowStep * (steep ? k : j);
}

/** The same sum as `squaredDistance`. */
export function squaredAt(k: f64, j: f64): f64 {
  return kk * (k * k) + jj * (j * j) + kj * (k * j);
}

export function peakOver(heights: Heights, k0: i32, j0: i32, k1: i32, j1: i32): f64 {
  return peakBetween(heights, columnOf(k0, j0), rowOf(k0, j0), columnOf(k1, j1), rowOf(k1, j1));
}

function copyLayer<T>(rows: usize, k: i32, low: i32, high: i32, to: usize): void {
  const end = to + ((high - low + 1) << 3);
  const offset = columnOf(k, low) * sizeof<T>();
  if (steep) {
    const step = columnStep * sizeof<T>();
    for (let at = rowAt(rows, rowOf(k, low)) + offset; to < end; to += 8, at += step) store<f64>(to, f64(load<T>(at)));
  } else {
    const step = rowStep << 2;
    for (let row = rows + (rowOf(k, low) << 2); to < end; to += 8, row += step) {
      store<f64>(to, f64(load<T>(load<u32>(row) + offset)));
    }
  }
}

/**
 * Puts the heights of layer k from `low` to `high`, as `lowered` gives them, at `layer + 8 j`, and gives the greatest.
 * It also writes one place past them.
 */
export function gather(heights: Heights, k: i32, low: i32, high: i32, layer: usize): f64 {
  const start = layer + (low << 3);
  const end = layer + ((high + 1) << 3);
  if (heights.shift === 2) copyLayer<f32>(heights.rows, k, low, high, start);
  else copyLayer<f64>(heights.rows, k, low, high, start);
  store<f64>(end, NaN);

  const level = f64x2.splat(eye);
  let top = f64x2.splat(-Infinity);
  if (drop === 0) {
    for (let at = start; at < end; at += 16) {
      const two = f64x2.sub(pairAt(at), level);
      v128.store(at, two);
      top = f64x2.pmax(top, two);
    }
  } else {
    const ks = f64x2.splat(f64(k));
    const along = f64x2.splat(kk * (f64(k) * f64(k)));
    let js = f64x2(f64(low), f64(low + 1));
    for (let at = start; at < end; at += 16, js = f64x2.add(js, f64x2.splat(2))) {
      const across = f64x2.mul(f64x2.splat(jj), f64x2.mul(js, js));
      const squared = f64x2.add(f64x2.add(along, across), f64x2.mul(f64x2.splat(kj), f64x2.mul(ks, js)));
      const two = f64x2.sub(f64x2.sub(pairAt(at), f64x2.mul(f64x2.splat(drop), squared)), level);
      v128.store(at, two);
      top = f64x2.pmax(top, two);
    }
  }
  return greaterOfTwo(top);
}

/** Two numbers that were just stored one by one; a single wide load would stall until both stores were done. */
export function pairAt(at: usize): v128 {
  return v128.load64_lane(at + 8, v128.load64_zero(at), 1);
}

/** Has the processor fetch a patch's rows all at once, where layer after layer would wait for each in turn. */
export function fetchPatch(table: usize, shift: u32, k0: i32, j0: i32, k1: i32, j1: i32): void {
  const near = columnOf(k0, j0) << shift;
  const far = columnOf(k1, j1) << shift;
  const middle = (near + far) >> 1;
  const rowA = rowOf(k0, j0);
  const rowB = rowOf(k1, j1);
  for (let row = min(rowA, rowB), end = max(rowA, rowB); row <= end; row++) {
    const at = rowAt(table, row);
    load<u8>(at + near);
    load<u8>(at + middle);
    load<u8>(at + far);
  }
}
