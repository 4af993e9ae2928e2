// Bilinear resampling. A "sheet" is a rectangle of the input as Float32 metres, with NaN for nodata.

function convert<T>(from: usize, to: usize, count: i32, low: f64, high: f64, scale: f64, offset: f64): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    const sample = <f64>load<T>(from + i * sizeof<T>());
    const height = <f32>(sample * scale + offset);
    const isNodata = (sample >= low && sample <= high) || (isFloat<T>() && height - height !== 0);
    store<f32>(to + 4 * i, isNodata ? <f32>NaN : height);
  }
}

/** The commonest samples, whole metres in 16 bits, four at a time. Gives how many it did. */
function convertInt16(from: usize, to: usize, count: i32, nodata: f32): i32 {
  const whole = count & ~3;
  for (let i: usize = 0; i < <usize>whole; i += 4) {
    const heights = f32x4.convert_i32x4_s(v128.load16x4_s(from + 2 * i));
    v128.store(to + 4 * i, v128.or(heights, f32x4.eq(heights, f32x4.splat(nodata))));
  }
  return whole;
}

/** Writes rows of samples into a sheet. Strides are bytes, and samples from `low` to `high` are nodata. */
export function placeSamples(
  type: i32,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  width: i32,
  height: i32,
  low: f64,
  high: f64,
  scale: f64,
  offset: f64,
): void {
  for (let row = 0; row < height; row++, from += fromStride, to += toStride) {
    if (type === 0) convert<i8>(from, to, width, low, high, scale, offset);
    else if (type === 1) convert<u8>(from, to, width, low, high, scale, offset);
    else if (type === 2) {
      const done = scale === 1 && offset === 0 ? convertInt16(from, to, width, <f32>low) : 0;
      convert<i16>(from + 2 * done, to + 4 * done, width - done, low, high, scale, offset);
    } else if (type === 3) convert<u16>(from, to, width, low, high, scale, offset);
    else if (type === 4) convert<i32>(from, to, width, low, high, scale, offset);
    else if (type === 5) convert<u32>(from, to, width, low, high, scale, offset);
    else if (type === 6) convert<f32>(from, to, width, low, high, scale, offset);
    else convert<f64>(from, to, width, low, high, scale, offset);
  }
}

/** The polynomial c₀ + c₁t + c₂t², whose coefficients are at `at`. */
function evaluate(at: usize, t: f64): v128 {
  return f32x4.splat(<f32>(load<f64>(at) + t * (load<f64>(at, 8) + t * load<f64>(at, 16))));
}

/** A corner's height, or 0 for nodata, times its weight. */
function weigh(heights: v128, weights: v128): v128 {
  return v128.and(f32x4.mul(heights, weights), f32x4.eq(heights, heights));
}

/** Blends the corners that have heights. The result is nodata only where the nearest corner is. */
function blendAroundNodata(a: v128, b: v128, c: v128, d: v128, s: v128, t: v128): v128 {
  const one = f32x4.splat(1);
  const isRight = f32x4.ge(s, f32x4.splat(0.5));
  const nearest = v128.bitselect(
    v128.bitselect(d, c, isRight),
    v128.bitselect(b, a, isRight),
    f32x4.ge(t, f32x4.splat(0.5)),
  );
  const wa = v128.and(f32x4.mul(f32x4.sub(one, s), f32x4.sub(one, t)), f32x4.eq(a, a));
  const wb = v128.and(f32x4.mul(s, f32x4.sub(one, t)), f32x4.eq(b, b));
  const wc = v128.and(f32x4.mul(f32x4.sub(one, s), t), f32x4.eq(c, c));
  const wd = v128.and(f32x4.mul(s, t), f32x4.eq(d, d));
  // Counting from the nearest corner keeps level ground exactly level.
  const top = f32x4.add(weigh(f32x4.sub(a, nearest), wa), weigh(f32x4.sub(b, nearest), wb));
  const bottom = f32x4.add(weigh(f32x4.sub(c, nearest), wc), weigh(f32x4.sub(d, nearest), wd));
  return f32x4.add(nearest, f32x4.div(f32x4.add(top, bottom), f32x4.add(f32x4.add(wa, wb), f32x4.add(wc, wd))));
}

function lerp(from: v128, to: v128, share: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), share));
}

/**
 * Resamples `width` × `height` cells of a patch, from its cell (`column`, `row`) on, into rows of `stride` bytes, a
 * multiple of 16. `terms` holds the patch's 18 coefficients. The positions that they give count from a cell of the
 * input, from which the sheet's first cell is (`left`, `top`).
 */
export function resample(
  terms: usize,
  sheet: usize,
  left: i32,
  top: i32,
  sheetWidth: i32,
  sheetHeight: i32,
  to: usize,
  stride: usize,
  column: i32,
  row: i32,
  width: i32,
  height: i32,
): void {
  const minX = f32x4.splat(<f32>left);
  const minY = f32x4.splat(<f32>top);
  const maxX = f32x4.splat(<f32>(left + sheetWidth - 2));
  const maxY = f32x4.splat(<f32>(top + sheetHeight - 2));
  const below = <usize>(4 * sheetWidth);
  // Adding 2²³ leaves a whole number in the low bits of a Float32.
  const magic = f32x4.splat(8388608);
  for (let j = row; j < row + height; j++, to += stride) {
    const x0 = evaluate(terms, j);
    const x1 = evaluate(terms + 24, j);
    const x2 = evaluate(terms + 48, j);
    const y0 = evaluate(terms + 72, j);
    const y1 = evaluate(terms + 96, j);
    const y2 = evaluate(terms + 120, j);
    let i = f32x4.add(f32x4(0, 1, 2, 3), f32x4.splat(<f32>column));
    for (let at = to; at < to + 4 * width; at += 16, i = f32x4.add(i, f32x4.splat(4))) {
      // Find four positions, and the cells above and to the left of them.
      const x = f32x4.add(x0, f32x4.mul(i, f32x4.add(x1, f32x4.mul(i, x2))));
      const y = f32x4.add(y0, f32x4.mul(i, f32x4.add(y1, f32x4.mul(i, y2))));
      const cellX = f32x4.pmin(f32x4.pmax(f32x4.floor(x), minX), maxX);
      const cellY = f32x4.pmin(f32x4.pmax(f32x4.floor(y), minY), maxY);
      const index = f32x4.add(f32x4.mul(f32x4.sub(cellY, minY), f32x4.splat(<f32>sheetWidth)), f32x4.sub(cellX, minX));
      const places = i32x4.add(i32x4.shl(i32x4.sub(f32x4.add(index, magic), magic), 2), i32x4.splat(<i32>sheet));
      const p0 = <usize>i32x4.extract_lane(places, 0);
      const p1 = <usize>i32x4.extract_lane(places, 1);
      const p2 = <usize>i32x4.extract_lane(places, 2);
      const p3 = <usize>i32x4.extract_lane(places, 3);

      // Gather the corners: a and b above, c and d below.
      const top01 = v128.load64_lane(p1, v128.load64_zero(p0), 1);
      const top23 = v128.load64_lane(p3, v128.load64_zero(p2), 1);
      const low01 = v128.load64_lane(p1 + below, v128.load64_zero(p0 + below), 1);
      const low23 = v128.load64_lane(p3 + below, v128.load64_zero(p2 + below), 1);
      const a = v128.shuffle<f32>(top01, top23, 0, 2, 4, 6);
      const b = v128.shuffle<f32>(top01, top23, 1, 3, 5, 7);
      const c = v128.shuffle<f32>(low01, low23, 0, 2, 4, 6);
      const d = v128.shuffle<f32>(low01, low23, 1, 3, 5, 7);

      const s = f32x4.sub(x, cellX);
      const t = f32x4.sub(y, cellY);
      let heights = lerp(lerp(a, b, s), lerp(c, d, s), t);
      const lacking = f32x4.ne(heights, heights);
      if (v128.any_true(lacking)) heights = v128.bitselect(blendAroundNodata(a, b, c, d, s, t), heights, lacking);
      v128.store(at, heights);
    }
  }
}
