// Exact signs for finite doubles: a quick estimate with an error bound, then exact arithmetic if it is too close to call.
import { orient2d } from 'robust-predicates';

/**
 * `left - right`, each a rounded product of two rounded differences, has the right sign when it is larger than this
 * share of `|left + right|` (Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric
 * Predicates").
 */
export const CROSS_ERROR = (3 + 2 ** -49) * 2 ** -53;

/**
 * Positive when a, b, c turn counter-clockwise with y up, negative when clockwise, and 0 only when they are exactly in
 * line. The size is close to twice the triangle's area.
 */
export function orient(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const left = (bx - ax) * (cy - ay);
  const right = (by - ay) * (cx - ax);
  const estimate = left - right;
  if (Math.abs(estimate) > CROSS_ERROR * Math.abs(left + right)) return estimate;
  return 0 - orient2d(ax, ay, bx, by, cx, cy);
}

const bits = new DataView(new ArrayBuffer(8));

/** The numbers times one power of two that makes them all whole, for predicates of a higher degree than `orient`. */
export function toIntegers(numbers: readonly number[]): bigint[] {
  const parts = numbers.map((number) => {
    bits.setFloat64(0, Math.abs(number));
    const exponent = bits.getUint16(0) >> 4;
    const digits = (bits.getBigUint64(0) & (2n ** 52n - 1n)) | (exponent > 0 ? 2n ** 52n : 0n);
    return { digits: number < 0 ? -digits : digits, exponent: number === 0 ? 2047 : Math.max(exponent, 1) };
  });
  const least = Math.min(...parts.map(({ exponent }) => exponent));
  return parts.map(({ digits, exponent }) => digits << BigInt(exponent - least));
}
