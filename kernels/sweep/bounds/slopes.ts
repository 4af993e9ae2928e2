// Turns the layers of a run into Float32 slopes. A cell's address is a part for its layer plus a part for its j, which
// comes from a table, so one loop serves all eight octants.
import { greatestOfFour } from '../lanes';
import { columnOf, columnStep, jFirst, jj, jLast, kFirst, kj, kk, rowOf, rowStep, steep } from '../octant';
import { drop, eye, resultRows, rowAt, surface } from '../scene';
import { highCell, lowCell } from '../span';
import { cellAfter, groups } from './bins';

/** The most layers in a run, with the one before it. */
export const MAX_LAYERS = 640;
/** From a cell's slope to that of the same j in the next layer. */
export const LAYER_BYTES = 208;
const TABLE_BYTES = 4 * (MAX_LAYERS + 64);
export const SLOPE_BUFFER_BYTES = 4 * TABLE_BYTES + (LAYER_BYTES + 4) * MAX_LAYERS + 256;

let buffers: usize = 0;
/** At 4 j in these: the part of a height's address, that of a result's, and j's own fall from curvature. */
let heightParts: usize = 0;
export let resultParts: usize = 0;
const FALLS = 2 * TABLE_BYTES;
/** At 4 k: the layer's greatest slope. */
export let tops: usize = 0;
let slopes: usize = 0;

export function setSlopeBuffers(at: usize): void {
  buffers = at;
}

/** The layer's part of an address in a table of rows. */
export function layerPart(rows: usize, shift: u32, k: i32): usize {
  return steep ? rowAt(rows, rowOf(k, 0)) : usize(columnOf(k, 0) << shift);
}

/** Layer k's slopes, shifted so that cell j lies at 4 j. */
export function slopesAt(k: i32): usize {
  return slopes + k * LAYER_BYTES;
}

/**
 * Fills the tables for the layers from `near` to `far`. A cell outside the window falls by NaN, which makes it nodata.
 * One that is only outside the sector repeats its neighbour, as its row may not be loaded.
 */
export function fillTables(near: i32, far: i32): void {
  const first = cellAfter(0, near) - 1;
  const low = lowCell(near);
  const high = highCell(far);
  heightParts = buffers - (first << 2);
  resultParts = heightParts + TABLE_BYTES;
  slopes = heightParts + 4 * TABLE_BYTES - near * LAYER_BYTES;
  tops = buffers + 3 * TABLE_BYTES - (near << 2);
  const end = cellAfter(4 * groups - 1, far) + 4;
  const origin = steep ? columnOf(0, 0) : rowOf(0, 0);
  const step = steep ? columnStep : rowStep;
  const heights = surface.rows;
  const shift = surface.shift;
  const fall = f32(drop * jj);
  const edge = jFirst > 0 ? jFirst : -1;
  const inside = u32(jLast - edge);
  let j = first;
  do {
    const at = heightParts + (j << 2);
    const place = origin + step * min(max(j, low), high);
    store<u32>(at, steep ? usize(place << shift) : rowAt(heights, place));
    store<u32>(at, steep ? usize(place) : rowAt(resultRows, place), TABLE_BYTES);
    store<f32>(at, u32(j - edge) > inside ? NaN : fall * f32(j) * f32(j), FALLS);
  } while (++j < end);
}

function loadFloats(layer: usize, parts: usize): v128 {
  let four = v128.load32_zero(layer + load<u32>(parts));
  four = v128.load32_lane(layer + load<u32>(parts, 4), four, 1);
  four = v128.load32_lane(layer + load<u32>(parts, 8), four, 2);
  return v128.load32_lane(layer + load<u32>(parts, 12), four, 3);
}

function loadDoubles(layer: usize, parts: usize, level: f64): v128 {
  const two = v128.load64_lane(layer + load<u32>(parts, 4), v128.load64_zero(layer + load<u32>(parts)), 1);
  return f32x4.demote_f64x2_zero(f64x2.sub(two, f64x2.splat(level)));
}

function measure<T>(near: i32, far: i32): f32 {
  // The eye is taken off in two parts, so that the error grows with the height above the eye, not above the sea.
  const level = f32(eye);
  let largest = f32x4.splat(0);
  let k = near;
  do {
    const first = cellAfter(0, k) - 1;
    const depth = f64(k);
    const layer = layerPart(surface.rows, surface.shift, max(k, kFirst));
    const inverse = f32x4.splat(k < kFirst ? NaN : 1 / f32(k));
    const fall = f32x4.splat(f32(drop * kk * depth * depth + (eye - level)));
    const shear = f32x4.splat(f32(drop * kj * depth));
    const end = f32x4.splat(f32(cellAfter(4 * groups - 1, k)));
    const toSlopes = slopesAt(k) - heightParts;
    let js = f32x4.add(f32x4.splat(f32(first)), f32x4(0, 1, 2, 3));
    let top = f32x4.splat(-Infinity);
    let at = heightParts + (first << 2);
    let cells = cellAfter(4 * groups - 1, k) - first;
    do {
      const heights =
        sizeof<T>() === 4
          ? f32x4.sub(loadFloats(layer, at), f32x4.splat(level))
          : v128.shuffle<f32>(loadDoubles(layer, at, level), loadDoubles(layer, at + 8, level), 0, 1, 4, 5);
      const lowering = f32x4.add(f32x4.add(fall, v128.load(at, FALLS)), f32x4.mul(shear, js));
      // Lanes past the sector become NaN, which pmax ignores as its second operand.
      const four = v128.or(f32x4.mul(f32x4.sub(heights, lowering), inverse), f32x4.lt(end, js));
      v128.store(at + toSlopes, four);
      top = f32x4.pmax(top, four);
      largest = f32x4.pmax(largest, f32x4.abs(four));
      js = f32x4.add(js, f32x4.splat(4));
      at += 16;
      cells -= 4;
    } while (cells >= 0);
    store<f32>(tops + (k << 2), greatestOfFour(top));
  } while (++k <= far);
  const falls = abs(drop) * (kk + jj + abs(kj)) * f64(far + 2) * f64(far + 2) + abs(eye - level);
  return greatestOfFour(largest) + f32((2 * falls + 1e-4) / f64(max(near, 1)));
}

/**
 * Finds the slopes of the layers from `near` to `far`. A layer before the window is all nodata.
 *
 * Gives their size M: the largest slope, plus twice the terms that curvature takes off, which may cancel. No operand on
 * the way to a slope is over M, so a slope is wrong by under 8 roundings of M. The 1e-4 m is for the error of doubles.
 */
export function measureLayers(near: i32, far: i32): f32 {
  return surface.shift === 2 ? measure<f32>(near, far) : measure<f64>(near, far);
}
