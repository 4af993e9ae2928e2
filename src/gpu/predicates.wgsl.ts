// The questions of `QueryPoint`, for a GPU, which has no doubles.
//
// Each test is first made in 32-bit floats, on coordinates shifted to the observer, with a bound on its error. What the
// bound cannot settle is worked out in whole numbers from the bits of the doubles themselves, so every answer is the
// one that the CPU gives.
export const PREDICATES: string = /* wgsl */ `
// Each vertex as two doubles. The observer comes after the ring, and then a point due east of it.
@group(0) @binding(1) var<storage, read> doubles: array<vec4u>;
// The same less the observer, scaled to at most 1, and rounded without losing a sign.
@group(0) @binding(2) var<storage, read> floats: array<vec2f>;

// A double is a number of up to 53 bits times a power of two, read here in digits of 13 bits. It spans at most five of
// them, so six products add at most 30 × 2²⁶ to a column, which fits an i32.
const DIGIT_BITS = 13;

fn exponentOf(number: vec2u) -> i32 {
  return max(i32((number.y >> 20u) & 0x7ffu), 1);
}

fn digitOf(number: vec2u, place: i32) -> i32 {
  let high = (number.y & 0xfffffu) | select(0x100000u, 0u, (number.y & 0x7ff00000u) == 0u);
  let bit = DIGIT_BITS * place - exponentOf(number);
  var bits = 0u;
  if (bit <= 0) {
    bits = number.x << u32(-bit);
  } else if (bit < 32) {
    bits = (number.x >> u32(bit)) | (high << u32(32 - bit));
  } else {
    bits = high >> u32(bit - 32);
  }
  return i32(bits & 0x1fffu) * select(1, -1, (number.y >> 31u) == 1u);
}

fn isZero(number: vec2u) -> bool {
  return (number.x | (number.y << 1u)) == 0u;
}

// The sign of the sum of x[i] × (y[i + 1] − y[i + 2]), by long multiplication from the lowest column up.
fn exactSide(corners: vec3i) -> i32 {
  var columns = vec2i(1000, 0);
  var carry = 0;
  var rest = 0;
  // Column -1 only finds which columns the products reach.
  for (var column = -1; column <= columns.y; column = select(column + 1, columns.x, column < 0)) {
    for (var term = 0; term < 6; term++) {
      let x = doubles[corners[term / 2]].xy;
      let y = doubles[corners[(term / 2 + 1 + term % 2) % 3]].zw;
      if (isZero(x) || isZero(y)) { continue; }
      let lowest = vec2i(exponentOf(x), exponentOf(y)) / DIGIT_BITS;
      let offset = column - lowest.x - lowest.y;
      columns = vec2i(min(columns.x, lowest.x + lowest.y), max(columns.y, lowest.x + lowest.y + 8));
      for (var i = max(offset - 4, 0); i <= min(offset, 4); i++) {
        carry += (1 - 2 * (term % 2)) * digitOf(x, lowest.x + i) * digitOf(y, lowest.y + offset - i);
      }
    }
    rest |= carry & 0x1fff;
    carry >>= u32(DIGIT_BITS);
  }
  return select(sign(carry), 1, carry == 0 && rest != 0);
}

// 1 if three vertices turn counter-clockwise, -1 if clockwise, and 0 if they are in line.
fn side(a: i32, b: i32, c: i32) -> i32 {
  if (a == b || b == c || a == c) { return 0; }
  let u = floats[b] - floats[a];
  let v = floats[c] - floats[a];
  // Twice what rounding can do, in either direction: WGSL promises no rounding mode.
  let uError = (abs(floats[a]) + abs(floats[b])) * 0x1p-21;
  let vError = (abs(floats[a]) + abs(floats[c])) * 0x1p-21;
  // The last term covers what underflow loses.
  let bound = dot(uError, abs(v.yx) + vError.yx) + dot(abs(u), vError.yx) + 0x1p-90;
  let area = u.x * v.y - u.y * v.x;
  if (abs(area) > bound) { return select(-1, 1, area > 0); }
  atomicAdd(&tally.exactTests, 1);
  return exactSide(vec3i(a, b, c));
}

fn turn(a: i32, b: i32) -> i32 {
  return side(job.vertices, a, b);
}

fn halfOf(vertex: i32) -> i32 {
  let point = floats[vertex];
  return select(1, 0, point.y > 0 || (point.y == 0 && point.x > 0));
}

// Whether the edge xy is in front of the edge zw. Both run counter-clockwise, over some common directions.
fn isNearer(ends: vec4i) -> bool {
  var sides = vec4i();
  // One call in a loop compiles to a quarter of the code that four would.
  for (var i = 0; i < 4; i++) {
    sides[i] = side(ends[i & 2], ends[(i & 2) + 1], ends[i ^ 2]);
    if (i == 1 && sides.x * sides.y >= 0) { return sides.x + sides.y < 0; }
  }
  return sides.z + sides.w > 0;
}
`;
