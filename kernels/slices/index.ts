// The visibility index along parallel slices of a terrain, eight observers at a time. A slice in one direction meets
// the grid in the same way from every centre, so one table of stations serves all, and neighbours lie side by side.

/** One obstacle along a slice. src/grid/line-of-sight/ray-samples.ts fills these. */
@unmanaged
class Station {
  /** From the observer's cell to the two centres that it lies between, in bytes, and how far toward the second. */
  near!: i32;
  far!: i32;
  share!: f32;
  /** 1 / distance. */
  inverse!: f32;
  /** The slope that curvature takes off, and that the target height adds. */
  fall!: f32;
  lift!: f32;
  /** How many cells a target here stands for. */
  weight!: f32;
}

const STATION_BYTES: usize = offsetof<Station>();

/** From a cell of the surface to the same cell of the ground, in bytes. */
let toGround: usize = 0;
let lowSlope: f32 = 0;
let highSlope: f32 = 0;
/** The eye is `sampler` times the ground, plus `raise`. */
let sampler: f32 = 1;
let raise: f32 = 0;

export function setView(groundOffset: usize, low: f32, high: f32, share: f32, eye: f32): void {
  toGround = groundOffset;
  lowSlope = low;
  highSlope = high;
  sampler = share;
  raise = eye;
}

function splat(at: usize): v128 {
  return v128.load32_splat(at);
}

function slopeTo(near: usize, far: usize, share: v128, level: v128, inverse: v128, fall: v128): v128 {
  const height = v128.load(near);
  const between = f32x4.add(f32x4.sub(height, level), f32x4.mul(f32x4.sub(v128.load(far), height), share));
  return f32x4.sub(f32x4.mul(between, inverse), fall);
}

function eyesAt(cell: usize): v128 {
  return f32x4.add(f32x4.mul(v128.load(cell + toGround), f32x4.splat(sampler)), f32x4.splat(raise));
}

/** Lanes whose target is no void, and within the pitch limits. */
function isTarget(target: v128, obstacle: v128): v128 {
  const inPitch = v128.and(f32x4.ge(target, f32x4.splat(lowSlope)), f32x4.le(target, f32x4.splat(highSlope)));
  return v128.and(inPitch, f32x4.eq(obstacle, obstacle));
}

/** `General` is 8 bytes wide when there is a separate ground or a limit on pitch, so each case is compiled apart. */
function walkEight<General>(cell: usize, first: usize, end: usize, out: usize): void {
  const eyesA = eyesAt(cell);
  const eyesB = eyesAt(cell + 16);
  let horizonA = f32x4.splat(-Infinity);
  let horizonB = horizonA;
  let seenA = v128.load(out);
  let seenB = v128.load(out, 16);
  for (let at = first; at < end; at += STATION_BYTES) {
    const near = cell + changetype<Station>(at).near;
    const far = cell + changetype<Station>(at).far;
    const share = splat(at + offsetof<Station>('share'));
    const inverse = splat(at + offsetof<Station>('inverse'));
    const fall = splat(at + offsetof<Station>('fall'));
    const a = slopeTo(near, far, share, eyesA, inverse, fall);
    const b = slopeTo(near + 16, far + 16, share, eyesB, inverse, fall);
    const lift = splat(at + offsetof<Station>('lift'));
    const weight = splat(at + offsetof<Station>('weight'));
    if (sizeof<General>() === 8) {
      const targetA = f32x4.add(slopeTo(near + toGround, far + toGround, share, eyesA, inverse, fall), lift);
      const targetB = f32x4.add(slopeTo(near + toGround + 16, far + toGround + 16, share, eyesB, inverse, fall), lift);
      seenA = f32x4.add(seenA, v128.and(v128.and(f32x4.ge(targetA, horizonA), isTarget(targetA, a)), weight));
      seenB = f32x4.add(seenB, v128.and(v128.and(f32x4.ge(targetB, horizonB), isTarget(targetB, b)), weight));
    } else {
      seenA = f32x4.add(seenA, v128.and(f32x4.ge(f32x4.add(a, lift), horizonA), weight));
      seenB = f32x4.add(seenB, v128.and(f32x4.ge(f32x4.add(b, lift), horizonB), weight));
    }
    // pmax keeps its first operand when the second is NaN, so a void never blocks.
    horizonA = f32x4.pmax(horizonA, a);
    horizonB = f32x4.pmax(horizonB, b);
  }
  v128.store(out, seenA);
  v128.store(out, seenB, 16);
}

/** Adds, for `count` observers side by side from `cell`, the weights that each sees among the stations of one slice. */
export function walkSlices(cell: usize, count: i32, first: usize, end: usize, out: usize): void {
  const general = toGround !== 0 || lowSlope > -Infinity || highSlope < Infinity;
  for (let done = 0; done < count; done += 8, cell += 32, out += 32) {
    if (general) walkEight<u64>(cell, first, end, out);
    else walkEight<u32>(cell, first, end, out);
  }
}
