// Decides a target that lies between its bin's two lines, by following its sight line back toward the eye.
//
//      ○ ─ ─ ─ exact horizon ─ ─ ─│─ ─│─│─│─ ─ ─│─│─ ●      Only layers with a record can hide it. The walk ends as soon
//                                 1   2 3 4     5 6         as the target is above the upper line of those that remain.
import { last, PIECE, pieces } from '../horizon';
import { roundToInteger } from '../lanes';
import { columnOf, jFirst, jLast, kFirst, rowOf, squaredAt } from '../octant';
import { heightAt, lowered, surface, targetHeight } from '../scene';
import { clearsHorizon } from '../targets';
import {
  binOffset,
  binWidth,
  FRACTION_BITS,
  firstRay,
  RIGHT,
  recordAt,
  recordLayers,
  recordMargins,
  UPPER_LINE,
} from './bins';
import { LAYER_BYTES, slopesAt } from './slopes';

/** A direction rounded up to this many bits still gives the right cell in every layer under 2¹⁸. */
const DIRECTION_BITS = 44;

/** The steps that did not end a walk, and the tests in doubles, since `resetEffort`. */
export let effort = 0;

export function resetEffort(): void {
  effort = 0;
}

function loweredAt(k: i32, j: i32): f64 {
  if (k < kFirst || j < jFirst || j > jLast) return NaN;
  return lowered(heightAt(surface, columnOf(k, j), rowOf(k, j)), squaredAt(f64(k), f64(j)));
}

/** Whether the piece of horizon a + b t hides the target at (k, j). A piece that touches nodata does not. */
function pieceHides(a: f64, b: f64, k: i32, j: i32): bool {
  const slope = a + b * (f64(j) * (1 / f64(k)));
  return !isNaN(slope) && !clearsHorizon(slope * f64(k) - loweredAt(k, j), targetHeight);
}

/** Tests one layer's segment and join in doubles, rounding just as `gridlinePieces` does. */
function layerHides(layer: i32, k: i32, j: i32): bool {
  effort++;
  const cell = i32((i64(j) * layer) / k);
  const past = j * layer - cell * k;
  const height = loweredAt(layer, cell);
  const rise = past ? loweredAt(layer, cell + 1) - height : 0;
  if (pieceHides((height - f64(cell) * rise) * (1 / f64(layer)), rise, k, j)) return true;
  if (past >= j) return false;
  const behind = loweredAt(layer - 1, cell);
  return pieceHides(height - behind, (behind - f64(layer - 1) * (height - behind)) / f64(cell), k, j);
}

function horizonHides(k: i32, j: i32): bool {
  let piece = pieces;
  for (const t = f64(j) / f64(k); piece + PIECE < last && load<f64>(piece, PIECE) <= t; ) piece += PIECE;
  return pieceHides(load<f64>(piece, 8), load<f64>(piece, 16), k, j);
}

/** Whether the target at (k, j) is visible over the records from `record` down. `lift` and `uncertainty` are as in layer.ts. */
export function isVisibleOverRecords(k: i32, j: i32, bin: i32, record: i32, lift: f32, uncertainty: f32): bool {
  const slope = load<f32>(slopesAt(k) + (j << 2)) + lift;
  const direction = roundToInteger((f64(j) / f64(k)) * f64(i64(1) << DIRECTION_BITS)) + 1;
  const step = binWidth * k;
  const gap = (j << FRACTION_BITS) - (firstRay + bin * binWidth) * k;
  for (; record > 0; effort++) {
    // In four layers at once, gather the cells on each side of the sight line, and the one behind the left cell.
    const at = recordLayers + ((record - 3) << 2);
    const layers = v128.load(at);
    const cell0 = i32((direction * load<u32>(at)) >> DIRECTION_BITS);
    const cell1 = i32((direction * load<u32>(at, 4)) >> DIRECTION_BITS);
    const cell2 = i32((direction * load<u32>(at, 8)) >> DIRECTION_BITS);
    const cell3 = i32((direction * load<u32>(at, 12)) >> DIRECTION_BITS);
    const at0 = slopesAt(load<i32>(at) - 1) + (cell0 << 2);
    const at1 = slopesAt(load<i32>(at, 4) - 1) + (cell1 << 2);
    const at2 = slopesAt(load<i32>(at, 8) - 1) + (cell2 << 2);
    const at3 = slopesAt(load<i32>(at, 12) - 1) + (cell3 << 2);
    const front = v128.load64_lane(at1, v128.load64_zero(at0, LAYER_BYTES), 1, LAYER_BYTES);
    const back = v128.load64_lane(at3, v128.load64_zero(at2, LAYER_BYTES), 1, LAYER_BYTES);
    const left = v128.shuffle<f32>(front, back, 0, 2, 4, 6);
    const right = v128.shuffle<f32>(front, back, 1, 3, 5, 7);
    const behind = v128.load32_lane(at3, v128.load32_lane(at2, v128.load32_lane(at1, v128.load32_zero(at0), 1), 2), 3);
    const cells = i32x4(cell0, cell1, cell2, cell3);

    // The line passes `past` / k of a cell beyond the left one, and crosses that cell's join if `past` is under j.
    const past = i32x4.sub(i32x4.mul(layers, i32x4.splat(j)), i32x4.mul(cells, i32x4.splat(k)));
    const fraction = f32x4.mul(f32x4.convert_i32x4_s(past), f32x4.splat(1 / f32(k)));
    const rise = v128.andnot(f32x4.sub(right, left), i32x4.eq(past, i32x4.splat(0)));
    const ground = f32x4.add(left, f32x4.mul(fraction, rise));
    const inner = f32x4.convert_i32x4_s(i32x4.add(layers, i32x4.splat(-1)));
    const along = f32x4.mul(fraction, f32x4.div(inner, f32x4.convert_i32x4_s(cells)));
    const join = v128.or(f32x4.add(left, f32x4.mul(along, f32x4.sub(behind, left))), i32x4.ge_s(past, i32x4.splat(j)));

    // A crossing that Float32 cannot tell from the target is tested in doubles.
    const over = f32x4.sub(f32x4.pmax(f32x4.pmax(f32x4.splat(-Infinity), ground), join), f32x4.splat(slope));
    const margins = f32x4.add(v128.load(recordMargins + ((record - 3) << 2)), f32x4.splat(uncertainty));
    const hiding = i32x4.bitmask(f32x4.lt(margins, over));
    for (let close = i32x4.bitmask(f32x4.le(f32x4.abs(over), margins)); close; close &= close - 1) {
      if (layerHides(load<i32>(at + (ctz(close) << 2)), k, j)) return false;
    }

    record = max(record - 4, 0);
    const line = recordAt(record) + binOffset(bin);
    const upper = load<f32>(line, UPPER_LINE) * f32(step - gap) + load<f32>(line, UPPER_LINE + RIGHT) * f32(gap);
    // One branch for both outcomes, as which of them comes cannot be predicted.
    if (hiding | i32(upper < (slope - uncertainty) * f32(step))) return hiding === 0;
  }
  return !horizonHides(k, j);
}
