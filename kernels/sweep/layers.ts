// Takes one sector outward, layer by layer: test the layer's targets against the horizon, then raise the horizon.
import {
  buffer,
  DISTANCES,
  FEET,
  gathered,
  gatherFrom,
  gatherLayer,
  heightsOf,
  layerBefore,
  layerBuffer,
  MARKS,
  OFFER,
  SLOPES,
} from './buffers';
import { clearsLayerBefore } from './clearing';
import { climbed, crestJoins, falling, findCrests } from './crests';
import { blockEnd, boundDistances, heightUnder, skipHidden } from './culling';
import { SHORTEST_PATCH, showsWhenClear, skipFacing } from './facing';
import { lowestSlope, openHorizon, REPLACED, raise, sampleHorizon, UNCHANGED } from './horizon';
import { cellPieces, gridlinePieces, measureDistances, unbroken } from './obstacles';
import { fetchPatch, gather, jFirst, kLast } from './octant';
import { cellModel, ground, hasTargetElevation, mode, resultRows, surface, targetHeight, VISIBLE } from './scene';
import { settleLayer } from './settling';
import { staysUnder } from './shadow';
import { endOf, firstTarget, highCell, lastTarget, lowCell, staysInWindow, t0, t1 } from './span';

/** Slopes count as equal when they part by less than this many metres at the farthest layer. */
const SLACK: f64 = 1e-10;
const FETCHED_LAYERS = 16;

/** How the last layer done stands to the horizon. */
export const MIXED = 0;
/** It is below the horizon's lowest point. */
export const BELOW = 1;
/** It is the horizon, and the list of pieces is not kept. */
export const CLEAR = 2;

export let standing = MIXED;
/** The segments of the last layer that the horizon lacks. It needs them only if the next layer falls away behind them. */
export let owed: u32 = 0;
/** Its joins that the horizon lacks, and needs. They wait so that one merge serves both. */
export let owedJoins: u32 = 0;
/** The horizon's lowest slope. */
let lowest: f64 = 0;
let slack: f64 = 0;
/** The layer whose horizon slopes are in their buffer. */
let sampled = 0;

/** Takes up a sector as it was parked. */
export function resume(parkedStanding: i32, parkedOwed: u32, parkedJoins: u32): void {
  standing = parkedStanding;
  owed = parkedOwed;
  owedJoins = parkedJoins;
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
  const offer = buffer(OFFER, 0);
  const end = cellModel
    ? cellPieces(offer, k, low, high, layer, buffer(DISTANCES, low))
    : gridlinePieces(offer, k, low, high, layer, behind);
  return raise(offer, end, slack);
}

/** Merges as `mergeLayer` does, and says whether those cells are now the whole horizon. */
function raiseBy(k: i32, low: i32, high: i32, layer: usize, behind: usize): bool {
  const change = mergeLayer(k, low, high, layer, behind);
  if (change !== UNCHANGED) lowest = lowestSlope();
  return change === REPLACED && (cellModel || unbroken);
}

/** Turns the layer before k, which has stood for the horizon, into pieces. */
export function leaveClear(k: i32): void {
  const low = lowCell(k - 1);
  const high = highCell(k - 1);
  openHorizon(t0, endOf(t1));
  if (cellModel) measureDistances(k - 1, low, high, buffer(DISTANCES, low));
  lowest = -Infinity;
  raiseBy(k - 1, low, high, layerBefore(k), 0);
}

/** Raises the horizon by those segments of layer k that are `due`, and by its owed joins. */
function pay(k: i32, due: u32): void {
  const low = lowCell(k);
  const cells = rotr<u32>(due | owedJoins, low) & ((1 << (highCell(k) - low)) - 1);
  if (!cells) return;
  raiseBy(k, low + ctz(cells), low + 32 - clz(cells), heightsOf(k), owedJoins ? heightsOf(k - 1) : 0);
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

/** Settles layer k's targets, unless all are under `limit`. `top` is the layer's greatest height. */
function testTargets(k: i32, layer: usize, top: f64, limit: f64): void {
  const low = lowCell(k);
  const feet = ground === surface ? layer : buffer(FEET, low);
  const feetTop = ground === surface ? top : gather(ground, k, low, highCell(k), feet);
  if (mode === VISIBLE && !hasTargetElevation() && feetTop + targetHeight < limit) return;
  if (cellModel) measureDistances(k, low, highCell(k), buffer(DISTANCES, low));
  settleLayer(k, firstTarget(k), lastTarget(k), horizonAt(k), feet, cellModel ? buffer(DISTANCES, low) : 0);
}

function sweepGridlines(k: i32): void {
  const layer = layerBuffer(k);
  const top = gatherLayer(k);
  if (standing === CLEAR) {
    if (clearsLayerBefore(k, t0, t1, layer, layerBefore(k), buffer(SLOPES, lowCell(k))) && staysInWindow(k)) {
      sampled = k;
      testTargets(k, layer, top, -Infinity);
      return;
    }
    leaveClear(k);
  }

  const limit = heightUnder(lowest, k, k);
  // A join from a layer that is not below the horizon may rise through it.
  let raises = top >= limit || standing !== BELOW;
  const interior = raises && isInterior(k);
  // Ground that a sight line climbs over hides no target that stands on or above the surface.
  const byCrests = interior && showsWhenClear();
  if (byCrests) findCrests(k, layer, layerBefore(k));
  if (owed | owedJoins) pay(k - 1, byCrests ? owed & falling : owed);
  testTargets(k, layer, top, limit);

  if (byCrests) raises = top >= limit && !falling && endsAbove(k, layer);
  else if (interior) raises = !staysUnder(k, firstTarget(k), lastTarget(k), layer, layerBefore(k), horizonAt(k), slack);
  const defers = byCrests && !raises;
  owed = defers && top >= limit ? climbed : 0;
  owedJoins = defers ? crestJoins : 0;
  if (raises && raiseBy(k, lowCell(k), highCell(k), layer, layerBefore(k))) standing = CLEAR;
  else standing = top < limit && !owedJoins ? BELOW : MIXED;
}

function sweepCells(k: i32): void {
  // The pieces are still in hand unless a layer was passed over.
  if (standing === CLEAR && gathered === k) leaveClear(k);
  const low = lowCell(k);
  const layer = layerBuffer(k);
  const top = gatherLayer(k);
  const limit = heightUnder(lowest, k, k);
  testTargets(k, layer, top, limit);
  if (top >= limit && sampled !== k) measureDistances(k, low, highCell(k), buffer(DISTANCES, low));
  standing = top >= limit && raiseBy(k, low, highCell(k), layer, 0) ? CLEAR : MIXED;
}

function fetchLayers(near: i32, far: i32): void {
  fetchPatch(surface.rows, surface.shift, near, lowCell(near), far, highCell(far));
  if (mode === VISIBLE && standing === BELOW) return;
  fetchPatch(resultRows, mode === VISIBLE ? 0 : 2, near, lowCell(near), far, highCell(far));
}

/** Gets ready to take the sector in hand on from layer k. */
export function startLayers(k: i32): void {
  boundDistances(k);
  lowest = lowestSlope();
  slack = cellModel ? 0 : SLACK / f64(kLast);
  gatherFrom(k);
  sampled = 0;
}

/** Takes the sector in hand through the layers from `k` to `stop`. */
export function advance(k: i32, stop: i32): void {
  startLayers(k);
  // A short cut that fails is not tried again at once.
  for (let nextTry = k, unfetched = k; k <= stop; k++) {
    if (k >= nextTry) {
      const from = k;
      if (standing === CLEAR) {
        k = skipFacing(k, stop);
        nextTry = k + SHORTEST_PATCH;
      } else if (mode === VISIBLE && (standing === BELOW || cellModel)) {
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
