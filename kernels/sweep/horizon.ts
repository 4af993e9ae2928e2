// A sector's horizon: the steepest slope so far in each direction t, as a list of straight pieces.
//
// A piece is three numbers, t, a and b: from its t up to but not including the next piece's, the slope is a + b t.
//
//   slope    ╱╲      ____
//          ╱    ╲___│     ╲      Five pieces. The horizon jumps where nodata, or a cell's corner, ends an obstacle.
//         └──┴───┴──┴────┴─┴── t
//
// A last t ends the list. Directions of cells and corners are quotients of small integers, which division rounds alike
// when they are equal and apart when they are not, so a jump always falls on the right side of a target.
import { allocate, chooseSizeClass, release } from './heap';
import { lesserOfTwo, roundToInteger } from './lanes';

export const PIECE: usize = 24;
/** The slope where nothing blocks. */
export const OPEN: f64 = -1e200;
/** The width of a single direction: above a rounding step, and below the gap between any two cells or corners. */
export const POINT_WIDTH: f64 = 1.0 / 281474976710656.0;

/** The horizon being worked on, the t that ends it, and a buffer for its next state. */
export let pieces: usize = 0;
export let last: usize = 0;
let spare: usize = 0;
let sizeClass: u32 = 0;

/** Takes up the buffers that `saveBuffers` left at `at`, which starts as zeros. */
export function loadBuffers(at: usize): void {
  pieces = load<u32>(at);
  spare = load<u32>(at, 4);
  sizeClass = load<u32>(at, 8);
  last = pieces;
}

export function saveBuffers(at: usize): void {
  store<u32>(at, pieces);
  store<u32>(at, spare, 4);
  store<u32>(at, sizeClass, 8);
}

export function copyPieces(to: usize, from: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 8) store<u64>(to + i, load<u64>(from + i));
}

function grow(bytes: usize): void {
  const larger = chooseSizeClass(u32(bytes) * 2);
  const moved = allocate(larger);
  if (pieces) {
    copyPieces(moved, pieces, last - pieces + 8);
    release(pieces, sizeClass);
    release(spare, sizeClass);
  }
  last += moved - pieces;
  pieces = moved;
  spare = allocate(larger);
  sizeClass = larger;
}

function makeRoom(bytes: usize): void {
  if (bytes > usize(1) << sizeClass) grow(bytes);
}

export function putPiece(at: usize, t: f64, a: f64, b: f64): usize {
  store<f64>(at, t);
  store<f64>(at, a, 8);
  store<f64>(at, b, 16);
  return at + PIECE;
}

export function slopeOnPiece(piece: usize, t: f64): f64 {
  return load<f64>(piece, 8) + load<f64>(piece, 16) * t;
}

function copyPiece(to: usize, from: usize): usize {
  store<f64>(to, load<f64>(from));
  v128.store(to, v128.load(from, 8), 8);
  return to + PIECE;
}

export function openHorizon(start: f64, end: f64): void {
  makeRoom(2 * PIECE);
  last = putPiece(pieces, start, OPEN, 0);
  store<f64>(last, end);
}

/** Starts work on the part from `start` to `end` of a stored horizon. */
export function loadHorizon(from: usize, start: f64, end: f64): void {
  while (load<f64>(from, PIECE) <= start) from += PIECE;
  let bytes = PIECE;
  while (load<f64>(from + bytes) < end) bytes += PIECE;
  makeRoom(bytes + PIECE);
  copyPieces(pieces, from, bytes);
  last = pieces + bytes;
  store<f64>(pieces, start);
  store<f64>(last, end);
}

/** The lowest slope anywhere on the horizon. */
export function lowestSlope(): f64 {
  let least = f64x2.splat(Infinity);
  for (let at = pieces, end = last; at < end; at += PIECE) {
    const ends = v128.load64_lane(at + PIECE, v128.load64_zero(at), 1);
    least = f64x2.pmin(least, f64x2.add(v128.load64_splat(at, 8), f64x2.mul(v128.load64_splat(at, 16), ends)));
  }
  return lesserOfTwo(least);
}

/**
 * Puts the horizon's slope toward each cell of layer k, from `low` to `high`, at `to + 8 j`. Each piece marks the first
 * cell that it reaches, in the 96 bytes at `marks`; to walk the list from cell to cell would wait on every step.
 */
export function sampleHorizon(k: f64, low: i32, high: i32, to: usize, marks: usize): void {
  const none = i32x4.splat(0);
  v128.store(marks, none);
  v128.store(marks, none, 16);
  v128.store(marks, none, 32);
  v128.store(marks, none, 48);
  v128.store(marks, none, 64);
  // A piece that starts at a cell's direction, to within rounding, reaches it; one that starts a POINT later does not.
  const upward = 0.5 - k * (POINT_WIDTH / 4);
  let j = i32(roundToInteger(load<f64>(pieces) * k + upward));
  marks -= j << 2;
  for (let at = pieces, end = last; at < end; at += PIECE) {
    store<u32>(marks + (i32(roundToInteger(load<f64>(at) * k + upward)) << 2), at);
  }
  let piece: usize = 0;
  for (; j < low; j++) piece = max<usize>(piece, load<u32>(marks + (j << 2)));
  const step = 1 / k;
  for (let across = f64(j); j <= high; j++, across += 1) {
    piece = max<usize>(piece, load<u32>(marks + (j << 2)));
    store<f64>(to + (j << 3), slopeOnPiece(piece, across * step));
  }
}

/** What `raise` did to the horizon. */
export const UNCHANGED = 0;
export const RAISED = 1;
export const REPLACED = 2;

/**
 * Raises the horizon to the pieces from `candidate` to `candidateEnd`, which start at or before it and end at infinity.
 * The first and the last of them are open sky, under which the horizon is only copied.
 * Slopes within `slack` of each other count as equal, so that rounding cannot shred a horizon on a plane.
 */
export function raise(candidate: usize, candidateEnd: usize, slack: f64): i32 {
  makeRoom(2 * (last - pieces + candidateEnd - candidate) + 2 * PIECE);
  const end = last;
  let own = pieces;
  let out = spare;
  // Copy the pieces that end before the candidate starts.
  for (const start = load<f64>(candidate, PIECE); load<f64>(own, PIECE) <= start && own + PIECE < end; own += PIECE)
    out = copyPiece(out, own);
  let t = load<f64>(own);
  let previous: usize = 0;
  let anyWon = 0;
  let allWon = i32(own === pieces);
  while (load<f64>(candidate, PIECE) <= t) candidate += PIECE;
  // Walk both lists together, from one bend of either to the next, and keep the higher piece of each stretch.
  do {
    // Directions are never negative, so their bits sort as they do.
    const ownPieceEnd = load<i64>(own, PIECE);
    const candidatePieceEnd = load<i64>(candidate, PIECE);
    const next = reinterpret<f64>(select<i64>(ownPieceEnd, candidatePieceEnd, ownPieceEnd < candidatePieceEnd));
    const a = load<f64>(candidate, 8) - load<f64>(own, 8);
    const b = load<f64>(candidate, 16) - load<f64>(own, 16);
    const leadAtStart = a + b * t;
    const leadAtEnd = a + b * next;
    const wins = i32(leadAtStart > slack) | i32(leadAtEnd > slack);
    const loses = i32(leadAtStart < -slack) | i32(leadAtEnd < -slack);
    let winner = select<usize>(candidate, own, wins);
    if (wins & loses) {
      // The two cross: keep the one that is higher first, up to the crossing.
      const first = select<usize>(candidate, own, leadAtStart > 0);
      store<f64>(out, t);
      v128.store(out, v128.load(first, 8), 8);
      out += PIECE * usize(first !== previous);
      previous = first;
      winner = candidate + own - first;
      t += (next - t) * (leadAtStart / (leadAtStart - leadAtEnd));
      if (t > next) t = next;
      allWon = 0;
    }
    store<f64>(out, t);
    v128.store(out, v128.load(winner, 8), 8);
    out += PIECE * usize(winner !== previous);
    previous = winner;
    anyWon |= wins;
    allWon &= wins;
    own += PIECE * usize(ownPieceEnd <= candidatePieceEnd);
    candidate += PIECE * usize(candidatePieceEnd <= ownPieceEnd);
    t = next;
  } while (own < end && candidate + PIECE < candidateEnd);
  // Copy the pieces after the candidate.
  if (own < end) {
    allWon = 0;
    copyPiece(out, own);
    store<f64>(out, t);
    out += PIECE * usize(own !== previous);
    for (own += PIECE; own < end; own += PIECE) out = copyPiece(out, own);
  }
  store<f64>(out, load<f64>(end));
  const old = pieces;
  pieces = spare;
  spare = old;
  last = out;
  return anyWon + allWon;
}
