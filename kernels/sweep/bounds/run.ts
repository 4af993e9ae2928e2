// Takes one sector of a mask outward between two bounds on its horizon, which is far quicker on rough ground than to
// merge every layer into the horizon itself. It goes in runs of up to some hundreds of layers:
//
//   exact horizon ──► bins.ts ──► layer.ts, for each layer ──► merge the few layers ──► exact horizon
//                     two lines   look-back.ts, where the      that are still above
//                     in a bin    lines cannot decide          the lower lines
//
// The lines only choose what to test, so the result does not depend on where runs end.
import { gatherFrom, layerBuffer } from '../buffers';
import { blockEnd, isWithinLimits, skipHidden } from '../culling';
import { skipFacing } from '../facing';
import { lowestSlope, REPLACED } from '../horizon';
import { greater, lesser } from '../lanes';
import { CLEAR, MIXED, mergeLayer, rebuildHorizon, resume, startLayers, state } from '../layers';
import { unbroken } from '../obstacles';
import { fetchPatch, gather, kFirst, kLast } from '../octant';
import {
  cellModel,
  drop,
  eye,
  ground,
  hasTargetElevation,
  mode,
  resultRows,
  surface,
  TOLERANCE,
  targetHeight,
  VISIBLE,
  xx,
  yy,
} from '../scene';
import { firstTarget, highCell, lastTarget, lowCell } from '../span';
import { countVisible, markVisible } from '../targets';
import {
  addRecord,
  binWidth,
  boundHorizon,
  cellAfter,
  chooseBins,
  FRACTION_BITS,
  firstRay,
  GROUP_BYTES,
  groups,
  LAYER_LINE,
  lowerLines,
  MAX_RECORDS,
  NO_SLOPE,
  ONE,
  RIGHT,
  ROUNDING,
  recordAt,
  recordLayers,
  UPPER_LINE,
} from './bins';
import { boundLayer, crossRays, possibleBins, visibleBins } from './layer';
import { effort, isVisibleOverRecords, resetEffort } from './look-back';
import { fillTables, layerPart, MAX_LAYERS, measureLayers, resultParts, tops } from './slopes';

/** A run ends early once its walks back have cost more than a merge would, as on a plane through the eye. */
const MAX_EFFORT = 2048;
const FETCHED_LAYERS = 16;

/** Whether the current octant is a mask of targets on the surface, with numbers that Float32 and the bins can hold. */
export function canUseBounds(): bool {
  const size = abs(eye) + abs(targetHeight) + abs(drop) * (xx + yy) * f64(kLast) * f64(kLast);
  return mode === VISIBLE && !cellModel && ground === surface && !hasTargetElevation() && size < 1e9 && kLast < 1 << 18;
}

/** Decides the targets of layer k that lie between their lines, and marks the visible ones. */
function writeTargets(k: i32, record: i32, lift: f32, uncertainty: f32): void {
  const first = firstTarget(k);
  const count = u32(lastTarget(k) - first + 1);
  const step = binWidth * k;
  const start = i32(u64(firstRay) * u32(k) + (ONE - 1) - (u64(first) << FRACTION_BITS));
  let visible = visibleBins;
  for (let bins = possibleBins & ~visible; bins; bins &= bins - 1) {
    const bin = i32(ctz(bins));
    const i = (start + bin * step) >> FRACTION_BITS;
    if (u32(i) < count) visible |= u64(isVisibleOverRecords(k, first + i, bin, record, lift, uncertainty)) << bin;
  }
  const layer = layerPart(resultRows, 0, k);
  const parts = resultParts + (first << 2);
  const allAreTargets = isWithinLimits(k);
  let marked = 0;
  for (; visible; visible &= visible - 1) {
    const i = (start + i32(ctz(visible)) * step) >> FRACTION_BITS;
    if (u32(i) >= count) continue;
    // The byte is seldom in the cache, so it is read only if it may be nodata.
    const at = layer + load<u32>(parts + (i << 2));
    if (allAreTargets) store<u8>(at, 1);
    marked += allAreTargets ? 1 : markVisible(at, true);
  }
  countVisible(marked);
}

/** A bit for each bin in which a line is above the lower line at either ray. */
function binsAboveLower(line: usize): u64 {
  let bins: u64 = 0;
  let group = groups * GROUP_BYTES;
  do {
    group -= GROUP_BYTES;
    const left = f32x4.lt(v128.load(lowerLines + group), v128.load(line + group));
    const right = f32x4.lt(v128.load(lowerLines + group, RIGHT), v128.load(line + group, RIGHT));
    bins = (bins << 4) | u32(i32x4.bitmask(v128.or(left, right)));
  } while (group > 0);
  return bins;
}

/**
 * Brings the exact horizon up to layer `far`. What lies under a lower line is under the layer that the line came from,
 * and that layer is merged. A join is under it if both the layers at its ends are.
 */
function mergeRecords(records: i32, far: i32): void {
  let before = binsAboveLower(recordAt(0) + UPPER_LINE);
  let clear = false;
  for (let record = 1; record <= records; record++) {
    const own = binsAboveLower(recordAt(record) + LAYER_LINE);
    const bins = own | before;
    before = own;
    if (!bins) continue;
    // Merge the cells from the first such bin to the last, in doubles.
    const k = load<i32>(recordLayers + (record << 2));
    const low = max(cellAfter(i32(ctz(bins)), k) - 1, lowCell(k));
    const high = min(cellAfter(64 - i32(clz(bins)), k), highCell(k));
    if (low > high) continue;
    const behind = k > kFirst ? layerBuffer(k - 1) : 0;
    if (behind) gather(surface, k - 1, low, high, behind);
    gather(surface, k, low, high, layerBuffer(k));
    clear = mergeLayer(k, low, high, layerBuffer(k), behind) === REPLACED && unbroken && k === far;
  }
  resume(clear ? CLEAR : MIXED, 0, 0);
}

/** As `skipHidden`, but the layer before k must be hidden too, since the joins start from it. */
function skipHiddenWithJoins(lowest: f64, k: i32, stop: i32): i32 {
  return lowest > NO_SLOPE ? max(skipHidden(lowest, k - 1, stop), k) : k;
}

/** Does one run from layer k toward `far`, and gives the layer after it. The sector's last run needs no merge. */
function sweepRun(k: i32, far: i32, lowest: f32, isLast: bool): i32 {
  chooseBins(far);
  boundHorizon();
  fillTables(k - 1, far);
  resetEffort();
  let records = 0;
  // The last layers that were fetched, measured and given a record.
  let fetched = 0;
  let measured = k - 2;
  let recorded = k - 1;
  let lastSize: f32 = 0;
  while (k <= far && records < MAX_RECORDS - 8 && effort < MAX_EFFORT) {
    // Go a block of layers at a time. After a layer in shadow, try to pass over whole blocks.
    if (recorded < k - 1) k = skipHiddenWithJoins(lowest, k, far);
    if (k > far) break;
    const end = min(blockEnd(k), far);
    if (end > fetched) {
      fetched = min(k + FETCHED_LAYERS - 1, far);
      fetchPatch(surface.rows, surface.shift, k, lowCell(k), fetched, highCell(fetched));
    }
    // The first layer's joins start in the block before, so the margin allows for that too.
    const ownSize = measureLayers(max(measured + 1, k - 1), end);
    const size = greater(ownSize, lastSize);
    const margin = ROUNDING * size;
    lastSize = ownSize;
    measured = end;
    for (; k <= end; k++) {
      const top = load<f32>(tops + (k << 2));
      const topBefore = load<f32>(tops + ((k - 1) << 2));
      const lift = f32(targetHeight + TOLERANCE) / f32(k);
      const uncertainty = margin + ROUNDING * abs(lift);
      // Pass over a layer whose targets, segments and joins are all under every lower line, or are all nodata.
      if (greater(greater(top, top + lift), topBefore) + uncertainty < lowest || top === -Infinity) continue;
      // A layer that was passed over has no line, so this layer's line covers the joins' ends in it.
      const floor = recorded < k - 1 ? greater(-size, lesser(topBefore, lowest)) : -size;
      crossRays(k, recordAt(records), floor);
      lowest = boundLayer(k, recordAt(records), margin, lift, uncertainty);
      if (possibleBins) writeTargets(k, records, lift, uncertainty);
      addRecord(++records, k, margin);
      recorded = k;
    }
  }
  if (k <= far || !isLast) mergeRecords(records, k - 1);
  return k;
}

/** Takes the current sector through the layers from k to `stop`, which `isLast` says is its end. */
export function advanceBetweenBounds(k: i32, stop: i32, isLast: bool): void {
  // Culling also looks at the layer before the first.
  startLayers(max(k - 1, 1));
  while (k <= stop) {
    // Ground in full view needs no bounds.
    if (state === CLEAR) {
      k = skipFacing(k, stop);
      if (k > stop) return;
      gatherFrom(k);
      rebuildHorizon(k);
      resume(MIXED, 0, 0);
    }
    const lowest = lowestSlope();
    k = skipHiddenWithJoins(lowest, k, stop);
    if (k > stop) return;
    const far = min(stop, k + MAX_LAYERS - 2);
    k = sweepRun(k, far, f32(max(lowest - ROUNDING * abs(lowest), NO_SLOPE)), isLast && far === stop);
  }
}
