// Tests one layer's targets against the lines of their bins, and raises the lines by that layer, four bins at a time.
//
//                 ● centre            A bin is at most a cell wide, so it holds one centre or none. Within the bin the
//     ● ─ ─ ┬───╱ ╲───┬ ─ ●           layer is straight but for that centre. A join starts at a centre of this layer
//   left    │ gap     │               and ends at one of the layer before, which is under the upper line already.
//        left ray  right ray
//
// Upper line. A straight thing that is under a line at both its ends is under it throughout. So it is enough to raise
// the line over each ray's crossing of a segment or join, and over the centre. The line's ends only ever rise.
// Lower line. The layer's chord, lowered until it is under the centre, is under the layer and so under the horizon.
// It takes the old line's place if its middle is higher. Next to nodata it is NaN, and never does.
// Rounding. With M as in slopes.ts, positions exact, and errors counted in roundings of M: a slope is wrong by 8, a
// crossing by 10 more, a chord by 6 more, and a line's ends, which are under 3 M, by 8 more. To evaluate a line adds
// 4 roundings of each end in proportion to its weight, so 12. That makes 44, and `margin` is 64.
import { leastOfFour } from '../lanes';
import {
  binWidth,
  FRACTION_BITS,
  firstRay,
  GROUP_BYTES,
  groups,
  LAYER_LINE,
  lowerLines,
  ONE,
  RECORD_BYTES,
  RIGHT,
  UPPER_LINE,
} from './bins';
import { LAYER_BYTES, slopesAt } from './slopes';

/** Of the last layer, a bit for each bin whose target is sure to be visible, and for each whose target may be. */
export let visibleBins: u64 = 0;
export let possibleBins: u64 = 0;

function lineAt(left: v128, right: v128, leftWeight: v128, rightWeight: v128): v128 {
  return f32x4.add(f32x4.mul(left, leftWeight), f32x4.mul(right, rightWeight));
}

// What `crossRays` finds for each group. It borrows the spare half of the lower lines and the room of the next record.
const GROUND = 32;
const PEAK = 48;
const CENTRE = RECORD_BYTES;
const GAP = RECORD_BYTES + 16;

/**
 * Finds where the left rays cross layer k: the slope of its segment, the higher of that and any join, the slope of the
 * bin's centre if it has one, and how many cells on the centre lies. No peak is under `floor`, which stands in for nodata.
 * As a loop of its own, this lets the processor overlap more of the work.
 */
export function crossRays(k: i32, previous: usize, floor: f32): void {
  const step = binWidth * k;
  const start = u64(firstRay) * u32(k) + (ONE - 1);
  const firstCell = i32(start >> FRACTION_BITS) - 1;
  const before = slopesAt(k - 1);
  const lowers = lowerLines;
  const end = groups * GROUP_BYTES;
  let position = i32(start) & (ONE - 1);
  let group = 0;
  // V8 moves constants out of a loop only if its test is at the end.
  do {
    // Pick the cells on each side of the left rays. Four rays lie among five cells, so a swizzle does for a gather.
    const cell = firstCell + (position >> FRACTION_BITS);
    const rays = i32x4.add(i32x4.splat(position & (ONE - 1)), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
    const offsets = i32x4.shr_u(rays, FRACTION_BITS);
    const picks = i32x4.add(i32x4.mul(offsets, i32x4.splat(0x04040404)), i32x4.splat(0x03020100));
    const gap = f32x4.mul(f32x4.convert_i32x4_s(v128.andnot(i32x4.splat(ONE - 1), rays)), f32x4.splat(1 / f32(ONE)));
    const left = i8x16.swizzle(v128.load(before + (cell << 2), LAYER_BYTES), picks);
    const right = i8x16.swizzle(v128.load(before + (cell << 2), LAYER_BYTES + 4), picks);
    const behind = i8x16.swizzle(v128.load(before + (cell << 2)), picks);

    // Find each ray's slope at the segment, and at the left cell's join if that reaches it. All bits set is NaN.
    const ground = f32x4.add(right, f32x4.mul(gap, f32x4.sub(left, right)));
    const js = f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(cell), offsets));
    const along = f32x4.mul(f32x4.sub(f32x4.splat(1), gap), f32x4.splat(f32(k - 1)));
    const join = f32x4.add(left, f32x4.mul(f32x4.div(along, js), f32x4.sub(behind, left)));
    const peak = f32x4.pmax(f32x4.pmax(f32x4.splat(floor), ground), v128.or(join, f32x4.lt(js, along)));
    v128.store(lowers + group, ground, GROUND);
    v128.store(lowers + group, peak, PEAK);
    v128.store(previous + group, v128.or(right, f32x4.le(f32x4.splat(f32(step) * (1 / f32(ONE))), gap)), CENTRE);
    v128.store(previous + group, gap, GAP);
    position += 4 * step;
    group += GROUP_BYTES;
  } while (group < end);
}

/**
 * After `crossRays`, writes layer k's record after `previous`, and gives the lowest point of the lower lines. A target's
 * slope is `lift` above its ground's, give or take `uncertainty`.
 */
export function boundLayer(k: i32, previous: usize, margin: f32, lift: f32, uncertainty: f32): f32 {
  const width = f32x4.splat(f32(binWidth * k) * (1 / f32(ONE)));
  const perWidth = f32x4.div(f32x4.splat(1), width);
  const margins = f32x4.splat(margin);
  const zero = f32x4.splat(0);
  const lowers = lowerLines;
  let nextGround = zero;
  let nextPeak = zero;
  let lowest = f32x4.splat(Infinity);
  let visible: u64 = 0;
  let possible: u64 = 0;
  let group = groups * GROUP_BYTES;
  do {
    // Go from right to left, as a bin's right ray is the next one's left ray.
    group -= GROUP_BYTES;
    const ground = v128.load(lowers + group, GROUND);
    const peak = v128.load(lowers + group, PEAK);
    const groundRight = v128.shuffle<f32>(ground, nextGround, 1, 2, 3, 4);
    const peakRight = v128.shuffle<f32>(peak, nextPeak, 1, 2, 3, 4);
    nextGround = ground;
    nextPeak = peak;
    const centre = v128.load(previous + group, CENTRE);
    const gap = v128.load(previous + group, GAP);
    const rightWeight = f32x4.mul(gap, perWidth);
    const leftWeight = f32x4.mul(f32x4.sub(width, gap), perWidth);

    // Test the targets against the upper line, and raise it.
    const upperLeft = v128.load(previous + group, UPPER_LINE);
    const upperRight = v128.load(previous + group, UPPER_LINE + RIGHT);
    const upper = lineAt(upperLeft, upperRight, leftWeight, rightWeight);
    visible = (visible << 4) | u32(i32x4.bitmask(f32x4.lt(upper, f32x4.add(centre, f32x4.splat(lift - uncertainty)))));
    const bulge = f32x4.sub(centre, lineAt(peak, peakRight, leftWeight, rightWeight));
    const up = f32x4.add(margins, f32x4.pmax(zero, bulge));
    const overLeft = f32x4.add(peak, up);
    const overRight = f32x4.add(peakRight, up);
    v128.store(previous + group, overLeft, RECORD_BYTES + LAYER_LINE);
    v128.store(previous + group, overRight, RECORD_BYTES + LAYER_LINE + RIGHT);
    v128.store(previous + group, f32x4.pmax(upperLeft, overLeft), RECORD_BYTES + UPPER_LINE);
    v128.store(previous + group, f32x4.pmax(upperRight, overRight), RECORD_BYTES + UPPER_LINE + RIGHT);

    // Do the same for the lower line.
    let lowerLeft = v128.load(lowers + group);
    let lowerRight = v128.load(lowers + group, RIGHT);
    const lower = lineAt(lowerLeft, lowerRight, leftWeight, rightWeight);
    possible =
      (possible << 4) | u32(i32x4.bitmask(f32x4.le(lower, f32x4.add(centre, f32x4.splat(lift + uncertainty)))));
    const dip = f32x4.sub(lineAt(ground, groundRight, leftWeight, rightWeight), centre);
    const down = f32x4.add(margins, f32x4.pmax(zero, dip));
    const underLeft = f32x4.sub(ground, down);
    const underRight = f32x4.sub(groundRight, down);
    const higher = f32x4.lt(f32x4.add(lowerLeft, lowerRight), f32x4.add(underLeft, underRight));
    lowerLeft = v128.bitselect(underLeft, lowerLeft, higher);
    lowerRight = v128.bitselect(underRight, lowerRight, higher);
    v128.store(lowers + group, lowerLeft);
    v128.store(lowers + group, lowerRight, RIGHT);
    lowest = f32x4.pmin(lowest, f32x4.pmin(lowerLeft, lowerRight));
  } while (group > 0);
  visibleBins = visible;
  possibleBins = possible;
  return leastOfFour(lowest);
}
