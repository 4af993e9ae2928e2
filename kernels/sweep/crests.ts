// Finds the segments that may be crests. Cut the squares between two layers along their diagonals, as facing.ts does. A
// sight line climbs over a triangle that faces the eye and falls over one that does not, so the horizon needs only the
// segments that it climbs to and then falls from.
//
//      c ── d      A sight line enters by the segment ac or the join ab, and leaves by bd or cd.
//      │ ╱  │      It meets the inner triangle acd, if at all, before the outer one abd.
//      a ── b      a is cell j of layer k − 1, and b is cell j of layer k.
import { highCell, lowCell } from './span';

// These sets of cells have a bit for each j, modulo 32. Nodata counts as both climbing and falling.

/** The squares in which a sight line may fall. */
export let falling: u32 = 0;
/** The segments of layer k that a sight line may climb to. */
export let climbed: u32 = 0;
/** The joins that may be crests. */
export let crestJoins: u32 = 0;

function cellsBetween(first: i32, end: i32): u32 {
  return rotl<u32>((1 << (end - first)) - 1, first);
}

/** Fills in the sets for the squares between layer k and the one before, both wholly inside the window. */
export function findCrests(k: i32, layer: usize, before: usize): void {
  const first = lowCell(k - 1);
  const end = highCell(k);
  const depth = f64x2.splat(f64(k));
  const inner = f64x2.splat(f64(k - 1));
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let js = f64x2(f64(first), f64(first + 1));
  let outerUp: u32 = 0;
  let outerDown: u32 = 0;
  let innerUp: u32 = 0;
  let innerDown: u32 = 0;
  for (let j = first; j < end; j += 2) {
    const a = v128.load(before + (j << 3));
    const b = v128.load(layer + (j << 3));
    const c = v128.load(before + (j << 3), 8);
    const d = v128.load(layer + (j << 3), 8);
    const next = f64x2.add(js, one);
    // How far above the eye each triangle's plane passes.
    const overOuter = f64x2.sub(b, f64x2.add(f64x2.mul(f64x2.sub(b, a), depth), f64x2.mul(f64x2.sub(d, b), js)));
    const overInner = f64x2.sub(c, f64x2.add(f64x2.mul(f64x2.sub(d, c), inner), f64x2.mul(f64x2.sub(c, a), next)));
    outerUp |= rotl<u32>(i64x2.bitmask(f64x2.le(overOuter, zero)), j);
    outerDown |= rotl<u32>(i64x2.bitmask(f64x2.gt(overOuter, zero)), j);
    innerUp |= rotl<u32>(i64x2.bitmask(f64x2.le(overInner, zero)), j);
    innerDown |= rotl<u32>(i64x2.bitmask(f64x2.gt(overInner, zero)), j);
    js = f64x2.add(next, one);
  }
  // The sector's edge may miss a triangle of the first square and one of the last, and their corners are not gathered.
  const outers = cellsBetween(lowCell(k), end);
  const inners = cellsBetween(first, highCell(k - 1));
  falling = (~outerUp & outers) | (~innerUp & inners);
  climbed = (~outerDown | (~innerDown & inners)) & outers;
  crestJoins = rotl<u32>(~innerDown & inners, 1) & ~outerUp & outers;
}
