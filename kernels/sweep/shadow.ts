// The short cut for ground just behind a crest: too high for culling, yet with nothing to add to the horizon. It serves
// where crests.ts cannot, as targets may lie under the surface.
//
//   slope   ──╱╲──╲__╱──    horizon
//           ●───●───●───●   layer k
import { last, PIECE, pieces } from './horizon';

/**
 * Whether the segments of layer k, and its joins, stay under the horizon. Two broken lines need comparing only at their
 * bends. The horizon's slope toward each centre from `first` to `final` lies at `slopes + 8 j`, and the far end of each
 * join is part of the horizon already. Nodata fails every comparison.
 */
export function staysUnder(
  k: i32,
  first: i32,
  final: i32,
  layer: usize,
  before: usize,
  slopes: usize,
  slack: f64,
): bool {
  const depth = f64(k);
  let under = 1;
  for (let at = first << 3; at <= final << 3; at += 8)
    under &= i32(load<f64>(layer + at) <= load<f64>(slopes + at) * depth);
  if (!under) return false;

  const inner = depth - 1;
  let left: f64 = Infinity;
  for (let at = pieces, end = last; at <= end; at += PIECE) {
    const t = load<f64>(at);
    const right = at < end ? load<f64>(at, 8) + load<f64>(at, 16) * t : Infinity;
    const bend = (f64x2.extract_lane(f64x2.pmin(f64x2.splat(left), f64x2.splat(right)), 0) + slack) * depth;
    left = load<f64>(at, 8) + load<f64>(at, 16) * load<f64>(at, PIECE);
    // The sector's end belongs with the segment that leads up to it.
    const across = at < end ? floor(t * depth) : ceil(t * depth) - 1;
    const share = t * depth - across;
    const j = i32(across) << 3;
    const height = load<f64>(layer + j);
    const room = bend - height;
    under &= i32(room >= (load<f64>(layer + j, 8) - height) * share);
    const joinRise = load<f64>(before + j) * depth - height * inner;
    under &= i32(room * across >= joinRise * share) | i32(share * inner > across + 0.01);
  }
  return under !== 0;
}
