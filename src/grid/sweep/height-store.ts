// A terrain's heights in a workspace: metres with NaN for nodata, in a ring of rows, with the peak of each block.

import { MB, METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type BlockReader, blockReaderOf } from '../../raster/blocks.js';
import { checkExtremes } from '../../raster/common-nodata.js';
import type { Grid, GridSource, GridWindow } from '../../raster/grid.js';
import { nodataRange, SAMPLE_ARRAYS, SAMPLE_TYPES, type SampleType, sampleTypeOf } from '../../raster/samples.js';
import { PEAK_BLOCK, type SweepKernel } from './kernel.js';
import { getKernel, reserve, type Workspace } from './workspace.js';

/** How a terrain's samples become heights. */
export interface Encoding {
  sampleType: SampleType;
  nodata: number | undefined;
  scale: number;
  offset: number;
  unit: number;
}

/** A terrain, with what it takes to load it. */
export interface HeightInput {
  terrain: Grid | GridSource;
  reader: BlockReader | undefined;
  encoding: Encoding;
  /** The bytes of a stored height: 4 where Float32 holds it exactly, else 8. */
  cellBytes: number;
  /** The staging space that each thread needs. */
  scratchBytes: number;
}

/** Where a terrain's heights are stored. Plain data. */
export interface HeightStore {
  /** The kernel's `Heights`. */
  at: number;
  /** The terrain's cells that it is for. The kernel counts columns and rows from this window's corner. */
  window: GridWindow;
  encoding: Encoding;
}

export async function prepareHeightInput(terrain: Grid | GridSource, window: GridWindow): Promise<HeightInput> {
  const reader = blockReaderOf(terrain);
  const sampleType =
    reader?.sampleType ??
    sampleTypeOf('data' in terrain ? terrain.data : await terrain.read({ ...window, width: 1, height: 1 }));
  const { scale = 1, offset = 0, nodata } = reader ?? { nodata: terrain.nodata };
  const unit = METRES_PER_UNIT[terrain.zUnit ?? 'm'];
  const sampleBytes = SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT;
  const narrow = scale === 1 && offset === 0 && unit === 1 && (sampleBytes <= 2 || sampleType === 'float32');
  return {
    terrain,
    reader,
    encoding: { sampleType, nodata, scale, offset, unit },
    cellBytes: narrow ? 4 : 8,
    scratchBytes: Math.max(reader?.scratchBytes ?? 0, MB / 4, window.width * sampleBytes + 16),
  };
}

/** Rows start on cache lines, an odd number of them apart, so that a column does not fall into one cache set. */
const rowStride = (width: number, cellBytes: number): number => 64 * (Math.ceil((width * cellBytes) / 64) | 1);
/** A strip's peaks are followed by its lowest and highest height. */
const peakStride = (width: number): number => 8 * (Math.floor(width / PEAK_BLOCK) + 3);
const countStrips = (window: GridWindow, rows: number): number =>
  Math.min(Math.ceil(rows / PEAK_BLOCK) + 1, Math.ceil(window.height / PEAK_BLOCK));

/** The memory that `createHeightStore` takes. */
export function heightStoreBytes({ cellBytes }: HeightInput, window: GridWindow, rows: number): number {
  const strip = PEAK_BLOCK * rowStride(window.width, cellBytes) + peakStride(window.width);
  return countStrips(window, rows) * strip + 5 * window.height;
}

/** A table of `count` pointers to rows, which wraps round after `slots` of them. */
export function createRing(workspace: Workspace, count: number, slots: number, stride: number): number {
  const first = reserve(workspace, slots * stride);
  const at = reserve(workspace, 4 * count);
  getKernel(workspace).fillRing(at, count, slots, first, stride);
  return at;
}

/** Makes room for any `rows` rows on end of a window at once. */
export function createHeightStore(
  workspace: Workspace,
  input: HeightInput,
  window: GridWindow,
  rows: number,
): HeightStore {
  const { width, height } = window;
  const strips = countStrips(window, rows);
  const fields = [
    createRing(workspace, height, strips * PEAK_BLOCK, rowStride(width, input.cellBytes)),
    createRing(workspace, Math.ceil(height / PEAK_BLOCK), strips, peakStride(width)),
    Math.log2(input.cellBytes),
  ];
  const at = reserve(workspace, 4 * fields.length);
  new Uint32Array(workspace.memory.buffer, at, fields.length).set(fields);
  return { at, window, encoding: input.encoding };
}

export function useEncoding(kernel: SweepKernel, { sampleType, nodata, scale, offset, unit }: Encoding): void {
  // A nodata value with a fraction matches no integer sample, though it might once rounded to Float32.
  const possible = sampleType.startsWith('float') || Number.isInteger(nodata);
  const [low, high] = nodataRange(possible ? nodata : undefined, sampleType);
  kernel.setSamples(SAMPLE_TYPES.indexOf(sampleType), low, high, scale, offset, unit);
}

/** Checks prepared rows: refuses heights that cannot be ground, and warns of nodata that the file does not declare. */
export function checkHeightRange(
  kernel: SweepKernel,
  store: HeightStore,
  rows: readonly [number, number],
  warn?: WarningHandler,
): void {
  const { at, window, encoding } = store;
  const [lowest, highest] = [false, true].map((high) => kernel.extremeHeight(at, ...rows, window.width, high));
  checkExtremes([lowest, highest], encoding, warn);
}
