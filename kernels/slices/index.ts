// The visibility index along parallel slices of a terrain. A slice in one direction meets the grid in the same way
// from every centre, so one table of stations serves all observers, and four neighbours share a vector: a ray packet.
//
// Stations are grouped into spans, and those into longer spans: a bounding volume hierarchy along the slice. All the
// packets of a tile go down it together. Each span drops those that it is hidden from, and only the rest are walked.
//
//                                            . ' horizon
//                                    . '  ___________
//                            . /\        |  /\       |   This span's peak lies under the horizon, so none of
//        eye   .   '     _____/  \_______|_/  \__/\__|   its stations is seen, and none raises the horizon.
//         |_____________/                |___________|

/** One obstacle along a slice, which is also a target. The caller fills these and the spans. */
@unmanaged
class Station {
  /** From the observer's cell to the two centres that it lies between, in bytes, and how far toward the second. */
  near!: i32;
  far!: i32;
  fraction!: f32;
  /** 1 / distance. */
  inverse!: f32;
  /** The slope that curvature takes off, and that the target height adds. */
  fall!: f32;
  lift!: f32;
  /** How many cells a target here stands for. */
  weight!: u32;
}

/** Consecutive stations of a slice, with bounds on them. */
@unmanaged
class Span {
  /** From the observer's cell to the peak of a square that holds all their centres, in bytes. */
  peak!: i32;
  /** Where its parts lie: shorter spans, or at level 0 the stations. */
  first!: usize;
  end!: usize;
  maxInverse!: f32;
  minInverse!: f32;
  minFall!: f32;
  /** At least 0, so that the bound holds for obstacles as well as targets. */
  maxLift!: f32;
}

/** Four observers side by side. */
@unmanaged
class Packet {
  eyes!: v128;
  /** The steepest slope so far in the present direction. */
  horizon!: v128;
  /** Where the first observer's cell of the surface lies, and its count of cells seen. */
  cell!: usize;
  count!: usize;
}

// The first page holds a tile's packets, up to 1,024, then a stack of lists of their addresses. The first lists all.
const PACKET_BYTES: usize = 48;
const PACKETS: usize = 1024;
const LISTS: usize = PACKETS + 1024 * PACKET_BYTES;
let packetCount: usize = 0;

/** From a cell of the surface to the same cell of the ground, in bytes. */
let toGround: usize = 0;
let lowSlope: f32 = 0;
let highSlope: f32 = 0;
/** The eye is `groundFactor` times the ground, plus `eyeHeight`. */
let groundFactor: f32 = 1;
let eyeHeight: f32 = 0;
/** No height of the patch, and no eye, is larger in size than this. */
let magnitude: f32 = 0;

export function startTile(groundOffset: usize, low: f32, high: f32, factor: f32, eye: f32): void {
  toGround = groundOffset;
  lowSlope = low;
  highSlope = high;
  groundFactor = factor;
  eyeHeight = eye;
  packetCount = 0;
}

/** Adds `width` observers side by side from `cell`. What they see is added to as many numbers from `count`. */
export function addObservers(cell: usize, width: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * width; at += 16) {
    const packet = changetype<Packet>(PACKETS + PACKET_BYTES * packetCount);
    const ground = v128.load(cell + at + toGround);
    packet.eyes = f32x4.add(f32x4.mul(ground, f32x4.splat(groundFactor)), f32x4.splat(eyeHeight));
    packet.cell = cell + at;
    packet.count = count + at;
    store<Packet>(LISTS + 4 * packetCount++, packet);
  }
}

/** Writes the peak of each single cell: the higher of surface and ground, or −∞ for nodata. Sets `magnitude`. */
export function startPeaks(surface: usize, peaks: usize, bytes: usize): void {
  let largest = f32x4.splat(1);
  for (let at: usize = 0; at < bytes; at += 16) {
    const top = v128.load(surface + at);
    const ground = v128.load(surface + at + toGround);
    // pmax keeps its first operand when the second is NaN, which is nodata.
    v128.store(peaks + at, f32x4.pmax(f32x4.pmax(f32x4.splat(-Infinity), top), ground));
    largest = f32x4.pmax(f32x4.pmax(largest, f32x4.abs(top)), f32x4.abs(ground));
  }
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  magnitude = max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1)) + abs(eyeHeight);
}

/**
 * Makes the peaks of squares twice as wide, each from four; `to` may be `from`. A square's peak is kept at its top left
 * cell. One that overhangs the patch takes in whatever follows in memory, which can only raise it.
 */
export function doublePeaks(from: usize, to: usize, bytes: usize, right: usize, down: usize): void {
  for (const end = from + bytes; from < end; from += 16, to += 16) {
    const upper = f32x4.pmax(v128.load(from), v128.load(from + right));
    v128.store(to, f32x4.pmax(f32x4.pmax(upper, v128.load(from + down)), v128.load(from + down + right)));
  }
}

/**
 * Lists, from `end` on, those packets of a list that the span may matter to, and returns where the new list ends.
 *
 * No slope that `walk` computes in the span exceeds the bound here. Without rounding that is plain: a station lies
 * between two centres, so it is no higher than the peak, and each other term takes its extreme. Rounding keeps order,
 * so it is enough to weigh the errors at those extremes. Let u = 2⁻²⁴ be the relative error of one operation, and
 * S = magnitude × maxInverse + |minFall| + maxLift. As a slope, no value in either function exceeds 2 S in size, so an
 * operation is off by 2 u S at most. There are seven in `walk` and five here: 24 u S in all, and the margin is 32 u S.
 *
 * So where the bound is under the horizon, walking would change nothing. A tie is kept, as a grazing line is visible.
 */
function cull(span: Span, list: usize, end: usize): usize {
  const peak = span.peak;
  const maxInverse = f32x4.splat(span.maxInverse);
  const minInverse = f32x4.splat(span.minInverse);
  const margin: f32 = 16 * f32.EPSILON * (magnitude * span.maxInverse + abs(span.minFall) + span.maxLift);
  const shift = f32x4.splat(span.maxLift - span.minFall + margin);
  let kept = end;
  for (; list < end; list += 4) {
    const packet = load<Packet>(list);
    const rise = f32x4.sub(v128.load(packet.cell + peak), packet.eyes);
    // A peak above the eye is steepest at the span's near end, and one below it at the far end.
    const bound = f32x4.add(f32x4.pmax(f32x4.mul(rise, maxInverse), f32x4.mul(rise, minInverse)), shift);
    // Write every packet, and step past only those that stay: a branch here would often be mispredicted.
    store<Packet>(kept, packet);
    kept += 4 * usize(i32x4.bitmask(f32x4.ge(bound, packet.horizon)) !== 0);
  }
  return kept;
}

function slopeTo(near: usize, far: usize, fraction: v128, eyes: v128, inverse: v128, fall: v128): v128 {
  const height = v128.load(near);
  const rise = f32x4.add(f32x4.sub(height, eyes), f32x4.mul(f32x4.sub(v128.load(far), height), fraction));
  return f32x4.sub(f32x4.mul(rise, inverse), fall);
}

/** Lanes whose target is within the upper limit on pitch, and has a surface over it. */
function isTarget(target: v128, obstacle: v128): v128 {
  return v128.and(f32x4.le(target, f32x4.splat(highSlope)), f32x4.eq(obstacle, obstacle));
}

/**
 * Walks two packets, which may be the same, over the stations from `first` to `end`. `General` is 8 bytes wide when
 * there is a separate ground or an upper limit on pitch, so each case is compiled apart.
 */
function walk<General>(a: Packet, b: Packet, first: usize, end: usize): void {
  const cellA = a.cell;
  const cellB = b.cell;
  const eyesA = a.eyes;
  const eyesB = b.eyes;
  let horizonA = a.horizon;
  let horizonB = b.horizon;
  let countA = v128.load(a.count);
  let countB = v128.load(b.count);
  for (let at = first; at < end; at += offsetof<Station>()) {
    const near = changetype<Station>(at).near;
    const far = changetype<Station>(at).far;
    const fraction = v128.load32_splat(at, offsetof<Station>('fraction'));
    const inverse = v128.load32_splat(at, offsetof<Station>('inverse'));
    const fall = v128.load32_splat(at, offsetof<Station>('fall'));
    const slopeA = slopeTo(cellA + near, cellA + far, fraction, eyesA, inverse, fall);
    const slopeB = slopeTo(cellB + near, cellB + far, fraction, eyesB, inverse, fall);
    // Count the targets that reach the horizon. Near the eye, where slices crowd, many stand for no cell.
    if (changetype<Station>(at).weight > 0) {
      const lift = v128.load32_splat(at, offsetof<Station>('lift'));
      const weight = v128.load32_splat(at, offsetof<Station>('weight'));
      if (sizeof<General>() === 8) {
        const groundA = cellA + toGround;
        const groundB = cellB + toGround;
        const targetA = f32x4.add(slopeTo(groundA + near, groundA + far, fraction, eyesA, inverse, fall), lift);
        const targetB = f32x4.add(slopeTo(groundB + near, groundB + far, fraction, eyesB, inverse, fall), lift);
        countA = i32x4.add(countA, v128.and(v128.and(f32x4.ge(targetA, horizonA), isTarget(targetA, slopeA)), weight));
        countB = i32x4.add(countB, v128.and(v128.and(f32x4.ge(targetB, horizonB), isTarget(targetB, slopeB)), weight));
      } else {
        countA = i32x4.add(countA, v128.and(f32x4.ge(f32x4.add(slopeA, lift), horizonA), weight));
        countB = i32x4.add(countB, v128.and(f32x4.ge(f32x4.add(slopeB, lift), horizonB), weight));
      }
    }
    // Raise the horizon. Nodata leaves it as it is.
    horizonA = f32x4.pmax(horizonA, slopeA);
    horizonB = f32x4.pmax(horizonB, slopeB);
  }
  a.horizon = horizonA;
  b.horizon = horizonB;
  v128.store(a.count, countA);
  v128.store(b.count, countB);
}

/** Two packets at a time share the loads of each station. An odd one at the end pairs with itself. */
function walkList<General>(first: usize, end: usize, list: usize, listEnd: usize): void {
  for (; list < listEnd; list += 8)
    walk<General>(load<Packet>(list), load<Packet>(min(list + 4, listEnd - 4)), first, end);
}

/** Takes a list of packets through the spans from `first` to `end`, nearest first. */
function traverse(first: usize, end: usize, level: i32, list: usize, listEnd: usize): void {
  const general = toGround !== 0 || highSlope < Infinity;
  for (let at = first; at < end; at += offsetof<Span>()) {
    const span = changetype<Span>(at);
    const keptEnd = cull(span, list, listEnd);
    if (keptEnd === listEnd) continue;
    if (level > 0) traverse(span.first, span.end, level - 1, listEnd, keptEnd);
    else if (general) walkList<u64>(span.first, span.end, listEnd, keptEnd);
    else walkList<u32>(span.first, span.end, listEnd, keptEnd);
  }
}

/** Adds to each observer's count the weights that it sees in one direction, whose longest spans are given. */
export function walkSlice(first: usize, end: usize, level: i32): void {
  // The lower limit on pitch hides what a horizon there would. A finite start lets spans of nodata be culled at once.
  const horizon = f32x4.splat(max(lowSlope, -f32.MAX_VALUE));
  const listEnd = LISTS + 4 * packetCount;
  for (let at = LISTS; at < listEnd; at += 4) load<Packet>(at).horizon = horizon;
  traverse(first, end, level, LISTS, listEnd);
}
