// The exact grid sweep. src/grid/sweep/kernel.ts describes these functions for their callers.
//
//   place.ts, peaks.ts ──► targets.ts ──► sector.ts ─┬─► bounds/run.ts    masks of targets on the surface
//   load the heights       marks the      splits and └─► layers.ts        all else: merges into horizon.ts
//                          targets        suspends

export { measureRow, writeRow } from './cell-slopes';
export { isHeapFull, reserve, resetHeap } from './heap';
export { findCachedPeaks, openMask, packRuns, prepareRows } from './masks';
export { setOctant } from './octant';
export { extremeHeight } from './peaks';
export { fillNodata, fillRing, placeRows, setSamples } from './place';
export {
  setAzimuth,
  setHeights,
  setMetric,
  setPitch,
  setRadii,
  setResult,
  setTargets,
  setViewpoint,
  setWindow,
} from './scene';
export { openWedge, setScratch, sweepWedge } from './sector';
export { addRun, addRuns, clearSums, finishSums, greatestSum, setSums, takeSeenCells } from './sums';
export { prepareRow, takeVisibleCount } from './targets';
