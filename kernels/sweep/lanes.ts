// Maxima, minima and rounding for numbers that are never NaN. WebAssembly's own scalar instructions for these are slow,
// as they must mind NaN, overflow and the sign of zero.

/** For a number from 0 to 2⁵². Adding 2⁵² leaves the nearest integer in the low bits. */
export function roundToInteger(value: f64): i64 {
  return reinterpret<i64>(value + 4503599627370496.0) & ((i64(1) << 52) - 1);
}

export function greater(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function lesser(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
}

export function greatestOfFour(four: v128): f32 {
  const two = f32x4.pmax(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(two, v128.shuffle<f32>(two, two, 1, 0, 3, 2)), 0);
}

export function leastOfFour(four: v128): f32 {
  const two = f32x4.pmin(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(two, v128.shuffle<f32>(two, two, 1, 0, 3, 2)), 0);
}

export function greaterOfTwo(two: v128): f64 {
  return f64x2.extract_lane(f64x2.pmax(two, v128.shuffle<f64>(two, two, 1, 0)), 0);
}

export function lesserOfTwo(two: v128): f64 {
  return f64x2.extract_lane(f64x2.pmin(two, v128.shuffle<f64>(two, two, 1, 0)), 0);
}
