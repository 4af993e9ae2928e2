// The functions of kernels/sweep. Pointers are byte offsets in a workspace's memory. Each thread has its own instance,
// which must be told the job through the `set` functions.

export interface SweepKernel {
  resetHeap(limit: number): void;
  reserve(bytes: number): number;
  isHeapFull(): number;

  setScratch(at: number): void;
  setHeights(surface: number, ground: number): void;
  setResult(rows: number, mode: number): void;
  setWindow(column: number, row: number, width: number, height: number): void;
  setViewpoint(column: number, row: number, eye: number, drop: number, cellModel: boolean): void;
  setTargets(height: number, elevation: number): void;
  setMetric(columnRight: number, columnUp: number, rowRight: number, rowUp: number): void;
  setRadii(inner: number, outer: number): void;
  setAzimuth(fromRight: number, fromUp: number, toRight: number, toUp: number, span: number): void;
  setPitch(lowSlope: number, highSlope: number): void;

  setSamples(type: number, nodataLow: number, nodataHigh: number, scale: number, offset: number, unit: number): void;
  placeRows(heights: number, from: number, stride: number, ...area: Area): void;
  fillNodata(heights: number, ...area: Area): void;
  fillRing(table: number, count: number, slots: number, first: number, stride: number): void;
  prepareRows(first: number, end: number, firstPrepared: number, endPrepared: number, width: number): number;
  extremeHeight(heights: number, first: number, end: number, width: number, highest: boolean): number;

  prepareRow(row: number, hasNodata: boolean): number;
  setOctant(steep: boolean, columnStep: number, rowStep: number): void;
  openWedge(t0: number, t1: number): number;
  sweepWedge(list: number, reach: number): number;
  takeVisibleCount(): number;

  measureRow(row: number, slopes: number, limits: number): void;
  writeRow(row: number, horizons: number): void;

  findCachedPeaks(heights: number, first: number, end: number, width: number, nodataRows: number): void;
  openMask(mask: number, nodataRows: number): number;
  packRuns(mask: number, cells: number, out: number): number;
  setSums(rows: number, weighted: boolean): void;
  clearSums(first: number, end: number, width: number): void;
  addRun(row: number, first: number, end: number, amount: number): void;
  addRuns(at: number, bytes: number, ...windowAndAmount: [...Area, amount: number]): number;
  finishSums(row: number, width: number, out: number, unit: number, hasNodata: boolean): number;
  greatestSum(): number;
  takeSeenCells(): number;
}

export type Area = [column: number, row: number, width: number, height: number];

/** The side of a block that has one peak. */
export const PEAK_BLOCK = 8;
/** How many rows behind the loaded ones a suspended sector may still need: its width, and two cells either side. */
export const TRAILING_ROWS = 68;
/** A thread's space for the current layers, most of it for the records of kernels/sweep/bounds. */
export const KERNEL_SCRATCH_BYTES = 512 * 1024;
