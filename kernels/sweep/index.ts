// The exact grid sweep. src/grid/sweep/kernel.ts describes these functions for their callers.
export { isHeapFull, reserve, resetHeap } from './heap';
export { setOctant } from './octant';
export { extremeHeight } from './peaks';
export { fillRing, fillVoid, placeRows, setSamples } from './place';
export {
  setAzimuth,
  setHeights,
  setMetric,
  setPitch,
  setRadii,
  setResult,
  setSight,
  setTargets,
  setWindow,
} from './scene';
export { openWedge, setScratch, sweepWedge } from './sector';
export { measureRow, settleRow } from './slopes';
export { addRun, addRuns, clearSums, finishSums, greatestSum, setSums, takeSeenCells } from './sums';
export { surveyRows } from './survey';
export { prepareRow, takeVisibleCount } from './targets';
export { openMask, packRuns, surveyHeld } from './views';
