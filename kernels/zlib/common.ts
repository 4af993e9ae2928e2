// What the kernels that inflate and deflate have in common.

/** Deflate writes its codes from the most significant bit. */
export function reverseBits(code: u32, length: u32): u32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - length);
}

function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}

/** Joins the two sums of an Adler-32 checksum: that of the bytes, and that of the running sums. */
export function joinSums(low: u64, high: u64): u32 {
  return <u32>(((high % 65521) << 16) | (low % 65521));
}

export function adler32(start: usize, end: usize): u32 {
  let low: u64 = 1;
  let high: u64 = 0;
  let at = start;
  while (end - at >= 16) {
    // In 128 steps no column's sum outgrows a signed 16-bit lane.
    const length = min<usize>((end - at) & ~15, 128 * 16);
    let sums = i32x4.splat(0);
    let earlier = sums;
    let left = sums;
    let right = sums;
    for (const stop = at + length; at < stop; at += 16) {
      const first = v128.load8x8_u(at);
      const second = v128.load8x8_u(at, 8);
      earlier = i32x4.add(earlier, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.add(first, second)));
      left = i16x8.add(left, first);
      right = i16x8.add(right, second);
    }
    const weighted = i32x4.add(
      i32x4.dot_i16x8_s(left, i16x8(16, 15, 14, 13, 12, 11, 10, 9)),
      i32x4.dot_i16x8_s(right, i16x8(8, 7, 6, 5, 4, 3, 2, 1)),
    );
    high = (high + low * length + 16 * sumOfLanes(earlier) + sumOfLanes(weighted)) % 65521;
    low = (low + sumOfLanes(sums)) % 65521;
  }
  for (; at < end; at++) {
    low += load<u8>(at);
    high += low;
  }
  return joinSums(low, high);
}
