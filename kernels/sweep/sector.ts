// A wedge is the unit of work for a thread: a list of sectors that split as they widen, each with a short horizon of
// its own. Between bands a sector is suspended in the heap, so any thread can take it on.
//
//                    ┌────────
//          ┌─────────┤            Each line parts two sectors. A sector is halved when it has grown too many cells wide.
//     ○────┤         └────────
//          └──────────────────

import { setBinBuffers } from './bounds/bins';
import { advanceBetweenBounds, canUseBounds } from './bounds/run';
import { SLOPE_BUFFER_BYTES, setSlopeBuffers } from './bounds/slopes';
import { setLayerBuffers } from './buffers';
import { leastStretch } from './culling';
import { skipFacing } from './facing';
import { allocate, chooseSizeClass, noticeGrowth, release, returnSpares } from './heap';
import { copyPieces, last, loadBuffers, loadHorizon, openHorizon, pieces, saveBuffers } from './horizon';
import { advance, CLEAR, deferredJoins, deferredSegments, MIXED, resume, state } from './layers';
import { jFirst, jLast, kFirst, kLast, steep } from './octant';
import { outerSquared } from './scene';
import { horizonEnd, MAX_BOUNDED_WIDTH, MAX_FACING_WIDTH, MAX_FINAL_WIDTH, MAX_WIDTH, setSpan } from './span';

/** A suspended sector. Its horizon's pieces follow it in memory. */
@unmanaged
class Sector {
  next!: usize;
  sizeClass!: u32;
  /** The next layer to do. */
  k!: i32;
  state!: i32;
  deferredSegments!: u32;
  deferredJoins!: u32;
  t0!: f64;
  t1!: f64;
}

const HEADER: usize = offsetof<Sector>();
let scratch: usize = 0;

/** Gives this thread its scratch space, whose first 16 bytes start as zeros. */
export function setScratch(at: usize): void {
  scratch = at;
  setLayerBuffers(at + 64);
  setSlopeBuffers(at + 8192);
  setBinBuffers(at + 8192 + SLOPE_BUFFER_BYTES);
}

/** Stores the current horizon and state as a new sector, ahead of `next` in its list. */
function suspend(next: usize, t0: f64, t1: f64, k: i32): usize {
  const bytes = last - pieces + 8;
  const sizeClass = chooseSizeClass(u32(HEADER + bytes));
  const at = allocate(sizeClass);
  const sector = changetype<Sector>(at);
  sector.next = next;
  sector.sizeClass = sizeClass;
  sector.k = k;
  sector.state = state;
  sector.deferredSegments = deferredSegments;
  sector.deferredJoins = deferredJoins;
  sector.t0 = t0;
  sector.t1 = t1;
  copyPieces(at + HEADER, pieces, bytes);
  return at;
}

/** Starts the wedge of directions from t0 up to t1, and gives its list. */
export function openWedge(t0: f64, t1: f64): usize {
  loadBuffers(scratch);
  openHorizon(t0, horizonEnd(t1));
  saveBuffers(scratch);
  resume(MIXED, 0, 0);
  return suspend(0, t0, t1, 1);
}

/** The first layer from k on in which the sector meets the window, which the observer may be outside. */
function firstLayer(t1: f64, k: i32): f64 {
  return max(f64(max(k, kFirst)), jFirst > 0 ? floor(f64(jFirst - 1) / t1) + 1 : 0);
}

/** The last layer in which the sector has a target. */
function lastLayer(t0: f64, t1: f64): f64 {
  if (jLast < jFirst) return 0;
  const inRadius = ceil(sqrt(outerSquared / leastStretch(t0, t1)));
  return min(min(f64(kLast), inRadius), t0 > 0 ? floor(f64(jLast) / t0) : Infinity);
}

/** The last layer whose cells all lie within `reach` rows of the observer. */
function lastLayerInReach(t1: f64, reach: i32): f64 {
  if (steep) return f64(reach);
  return reach >= jLast ? Infinity : floor(f64(reach) / t1);
}

/** Takes each sector of a list as far as the rows within `reach` allow, and gives the list of those that go on. */
export function sweepWedge(list: usize, reach: i32): usize {
  noticeGrowth();
  loadBuffers(scratch);
  const bounded = canUseBounds();
  let waiting: usize = 0;
  while (list) {
    const at = list;
    const sector = changetype<Sector>(at);
    const t0 = sector.t0;
    const t1 = sector.t1;
    const end = lastLayer(t0, t1);
    const reached = min(end, lastLayerInReach(t1, reach));
    let k = firstLayer(t1, sector.k);
    let widest =
      f64(!bounded ? MAX_WIDTH : end * (t1 - t0) > MAX_FINAL_WIDTH ? MAX_BOUNDED_WIDTH : MAX_FINAL_WIDTH) / (t1 - t0);
    list = sector.next;
    resume(sector.state, sector.deferredSegments, sector.deferredJoins);
    setSpan(t0, t1);

    // A sector in full view need not split yet, as long as its ground faces the eye.
    if (k > widest && k <= end && state === CLEAR) {
      const widestFacing = f64(MAX_FACING_WIDTH) / (t1 - t0);
      if (k <= reached) k = f64(skipFacing(i32(k), i32(min(reached, widestFacing))));
      sector.k = i32(k);
      // If only the band's edge stopped it, it waits unsplit.
      if (k > reached) widest = widestFacing;
    }

    // Advance the sector, or else split it, or else leave it for the next band. One that has ended is dropped.
    const stop = min(reached, widest);
    if (k <= stop) {
      loadHorizon(at + HEADER, t0, horizonEnd(t1));
      if (bounded) advanceBetweenBounds(i32(k), i32(stop), stop >= end);
      else advance(i32(k), i32(stop));
      if (state === CLEAR) openHorizon(t0, horizonEnd(t1));
      if (stop < end) list = suspend(list, t0, t1, i32(stop) + 1);
    } else if (k <= end && k > widest) {
      const middle = (t0 + t1) / 2;
      loadHorizon(at + HEADER, middle, horizonEnd(t1));
      list = suspend(list, middle, t1, i32(k));
      loadHorizon(at + HEADER, t0, middle);
      list = suspend(list, t0, middle, i32(k));
    } else if (k <= end) {
      sector.next = waiting;
      waiting = at;
      continue;
    }
    release(at, sector.sizeClass);
  }
  saveBuffers(scratch);
  returnSpares();
  return waiting;
}
