// Takes one sector outward, layer by layer: test the layer's targets against the horizon, then raise the horizon.
// To merge a layer into the horizon is slow, so each state has a short cut that proves the merge needless:
//
//            ╱╲                   CLEAR: clearing.ts and facing.ts, while the ground rises in full view
//    ○     ╱    ╲  ╱╲             MIXED: crests.ts and shadow.ts, around a crest
//   ─────╱        ╲╱  ╲______     BELOW: culling.ts, deep in shadow
//     CLEAR    MIXED     BELOW
import {
  buffer,
  CANDIDATE,
  DISTANCES,
  gatherBehind,
  gathered,
  gatherFrom,
  gatherLayer,
  layerBefore,
  layerBuffer,
  MARKS,
  SLOPES,
  TARGET_GROUND,
} from './buffers';
import { clearsLayerBefore } from './clearing';
import { climbed, crestJoins, falling, findCrests } from './crests';
import { blockEnd, boundDistances, heightUnder, skipHidden } from './culling';
import { MIN_PATCH, skipFacing, targetsAreOnSurface } from './facing';
import { lowestSlope, openHorizon, REPLACED, raise, sampleHorizon, UNCHANGED } from './horizon';
import { cellPieces, gridlinePieces, measureDistances, unbroken } from './obstacles';
import { fetchPatch, gather, jFirst, kLast } from './octant';
import { writeLayer } from './results';
import { cellModel, ground, hasTargetElevation, mode, resultRows, surface, targetHeight, VISIBLE } from './scene';
import { staysUnder } from './shadow';
import { firstTarget, highCell, horizonEnd, lastTarget, lowCell, staysInWindow, t0, t1 } from './span';

/** Slopes count as equal when they part by less than this many metres at the farthest layer. */
const SLACK: f64 = 1e-10;
const FETCHED_LAYERS = 16;

/** The states of a sector. In this one its last layer is partly above the horizon, or near it. */
export const MIXED = 0;
/** Its last layer is below the horizon's lowest point. */
export const BELOW = 1;
/** Its last layer is the horizon, and the list of pieces is not kept. */
export const CLEAR = 2;

export let state = MIXED;
/** The last layer's segments that are not merged yet. They matter only if the next layer falls away behind them. */
export let deferredSegments: u32 = 0;
/** The last layer's joins that must still be merged. They wait for those segments, so that one merge serves both. */
export let deferredJoins: u32 = 0;
/** The horizon's lowest slope. */
let lowest: f64 = 0;
let slack: f64 = 0;
/** The layer whose horizon slopes are in their buffer. */
let sampled = 0;

/** Restores the state that a sector was suspended in. */
export function resume(savedState: i32, savedSegments: u32, savedJoins: u32): void {
  state = savedState;
  deferredSegments = savedSegments;
  deferredJoins = savedJoins;
}

/** The horizon's slope toward each of layer k's targets. */
function horizonAt(k: i32): usize {
  const slopes = buffer(SLOPES, lowCell(k));
  if (sampled !== k) sampleHorizon(f64(k), firstTarget(k), lastTarget(k), slopes, buffer(MARKS, 0));
  sampled = k;
  return slopes;
}

/** Raises the horizon by the cells of layer k from `low` to `high`, and by their joins to `behind` unless that is 0. */
export function mergeLayer(k: i32, low: i32, high: i32, layer: usize, behind: usize): i32 {
  const candidate = buffer(CANDIDATE, 0);
  const end = cellModel
    ? cellPieces(candidate, k, low, high, layer, buffer(DISTANCES, low))
    : gridlinePieces(candidate, k, low, high, layer, behind);
  return raise(candidate, end, slack);
}

/** Merges as `mergeLayer` does, and says whether those cells are now the whole horizon. */
function raiseBy(k: i32, low: i32, high: i32, layer: usize, behind: usize): bool {
  const change = mergeLayer(k, low, high, layer, behind);
  if (change !== UNCHANGED) lowest = lowestSlope();
  return change === REPLACED && (cellModel || unbroken);
}

/** Turns the layer before k, which has stood for the horizon, into pieces. */
export function rebuildHorizon(k: i32): void {
  const low = lowCell(k - 1);
  const high = highCell(k - 1);
  openHorizon(t0, horizonEnd(t1));
  if (cellModel) measureDistances(k - 1, low, high, buffer(DISTANCES, low));
  lowest = -Infinity;
  raiseBy(k - 1, low, high, layerBefore(k), 0);
}

/** Raises the horizon by those segments of layer k that are `needed`, and by its deferred joins. */
function flushDeferred(k: i32, needed: u32): void {
  const low = lowCell(k);
  const cells = rotr<u32>(needed | deferredJoins, low) & ((1 << (highCell(k) - low)) - 1);
  if (!cells) return;
  raiseBy(k, low + ctz(cells), low + 32 - clz(cells), gatherBehind(k), deferredJoins ? gatherBehind(k - 1) : 0);
}

/** `staysUnder` and `findCrests` need every centre of the sector to be a target, and to have a neighbour in the window. */
function isInterior(k: i32): bool {
  return t0 > 0 && t1 < 1 && t0 * f64(k - 1) >= f64(jFirst) && staysInWindow(k) && layerBefore(k) !== 0;
}

/** Whether both ends of a layer are above the horizon, which makes it likely to replace it. */
function endsAbove(k: i32, layer: usize): bool {
  const slopes = horizonAt(k);
  const first = firstTarget(k) << 3;
  const final = lastTarget(k) << 3;
  return (
    load<f64>(layer + first) > load<f64>(slopes + first) * f64(k) &&
    load<f64>(layer + final) > load<f64>(slopes + final) * f64(k)
  );
}

/** Writes the results of layer k's targets, unless all are under `limit`. `top` is the layer's greatest height. */
function testTargets(k: i32, layer: usize, top: f64, limit: f64): void {
  const low = lowCell(k);
  const targetGround = ground === surface ? layer : buffer(TARGET_GROUND, low);
  const targetGroundTop = ground === surface ? top : gather(ground, k, low, highCell(k), targetGround);
  if (mode === VISIBLE && !hasTargetElevation() && targetGroundTop + targetHeight < limit) return;
  if (cellModel) measureDistances(k, low, highCell(k), buffer(DISTANCES, low));
  writeLayer(k, firstTarget(k), lastTarget(k), horizonAt(k), targetGround, cellModel ? buffer(DISTANCES, low) : 0);
}

/** Does one layer in the gridline model. */
function sweepGridlines(k: i32): void {
  const layer = layerBuffer(k);
  const top = gatherLayer(k);
  // While each layer clears the one before, it is the horizon.
  if (state === CLEAR) {
    if (clearsLayerBefore(k, t0, t1, layer, layerBefore(k), buffer(SLOPES, lowCell(k))) && staysInWindow(k)) {
      sampled = k;
      testTargets(k, layer, top, -Infinity);
      return;
    }
    rebuildHorizon(k);
  }

  const limit = heightUnder(lowest, k, k);
  // A join from a layer that is not below the horizon may rise through it.
  let raises = top >= limit || state !== BELOW;
  const interior = raises && isInterior(k);
  // Ground that a sight line climbs over hides no target that stands on or above the surface.
  const byCrests = interior && targetsAreOnSurface();
  if (byCrests) findCrests(k, layer, layerBefore(k));
  // Complete the horizon up to the layer before, and test this layer's targets against it.
  if (deferredSegments | deferredJoins) flushDeferred(k - 1, byCrests ? deferredSegments & falling : deferredSegments);
  testTargets(k, layer, top, limit);

  // Merge this layer now, defer the parts of it that may be crests, or leave it out.
  if (byCrests) raises = top >= limit && !falling && endsAbove(k, layer);
  else if (interior) raises = !staysUnder(k, firstTarget(k), lastTarget(k), layer, layerBefore(k), horizonAt(k), slack);
  const defers = byCrests && !raises;
  deferredSegments = defers && top >= limit ? climbed : 0;
  deferredJoins = defers ? crestJoins : 0;
  if (raises && raiseBy(k, lowCell(k), highCell(k), layer, layerBefore(k))) state = CLEAR;
  else state = top < limit && !deferredJoins ? BELOW : MIXED;
}

/** Does one layer in the cell model. */
function sweepCells(k: i32): void {
  // The pieces are still valid unless a layer was passed over.
  if (state === CLEAR && gathered === k) rebuildHorizon(k);
  const low = lowCell(k);
  const layer = layerBuffer(k);
  const top = gatherLayer(k);
  const limit = heightUnder(lowest, k, k);
  testTargets(k, layer, top, limit);
  if (top >= limit && sampled !== k) measureDistances(k, low, highCell(k), buffer(DISTANCES, low));
  state = top >= limit && raiseBy(k, low, highCell(k), layer, 0) ? CLEAR : MIXED;
}

function fetchLayers(near: i32, far: i32): void {
  fetchPatch(surface.rows, surface.shift, near, lowCell(near), far, highCell(far));
  if (mode === VISIBLE && state === BELOW) return;
  fetchPatch(resultRows, mode === VISIBLE ? 0 : 2, near, lowCell(near), far, highCell(far));
}

/** Gets ready to take the current sector on from layer k. */
export function startLayers(k: i32): void {
  boundDistances(k);
  lowest = lowestSlope();
  slack = cellModel ? 0 : SLACK / f64(kLast);
  gatherFrom(k);
  sampled = 0;
}

/** Takes the current sector through the layers from `k` to `stop`. */
export function advance(k: i32, stop: i32): void {
  startLayers(k);
  // A short cut that fails is not tried again at once.
  for (let nextTry = k, unfetched = k; k <= stop; k++) {
    if (k >= nextTry) {
      const from = k;
      if (state === CLEAR) {
        k = skipFacing(k, stop);
        nextTry = k + MIN_PATCH;
      } else if (mode === VISIBLE && (state === BELOW || cellModel)) {
        k = skipHidden(lowest, k, stop);
        nextTry = blockEnd(k) + 1;
      }
      if (k > stop) break;
      if (k > from) gatherFrom(k);
    }
    if (k >= unfetched) {
      unfetched = min(k + FETCHED_LAYERS, stop + 1);
      fetchLayers(k, unfetched - 1);
    }
    if (cellModel) sweepCells(k);
    else sweepGridlines(k);
  }
}
