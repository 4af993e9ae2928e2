// Picks a sparse lattice of cells out of a terrain of any size, in little memory.
import { defineTask } from '../core/parallel/tasks.js';
import { sharedBuffer } from '../core/parallel/threads.js';
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { type Block, type BlockSamples, blockReaderOf, visitBlocks } from './blocks.js';
import type { Grid, GridSource, GridWindow } from './grid.js';
import { createHeightDecoder, type HeightEncoding, readSamples } from './heights.js';
import { sampleTypeOf } from './samples.js';
import { wholeWindow } from './transform.js';

/** Heights in metres, NaN for nodata, where some columns and rows cross. Both lists ascend. */
export interface Lattice {
  columns: Int32Array;
  rows: Int32Array;
  heights: Float32Array;
}

const CELLS_AT_ONCE = 2 ** 21;

/** The first index in an ascending list whose value is at least `value`. */
export function lowerBound(list: Int32Array, value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Fills the points of the lattice that lie in a block. */
function pick(area: Block, decode: (block: Block) => BlockSamples, job: Lattice & HeightEncoding): void {
  const { columns, rows, heights } = job;
  const { data, stride } = decode(area);
  const toMetres = createHeightDecoder(job, sampleTypeOf(data));
  const [left, right] = [lowerBound(columns, area.column), lowerBound(columns, area.column + area.width)];
  for (let row = lowerBound(rows, area.row); rows[row] < area.row + area.height; row++) {
    const start = (rows[row] - area.row) * stride - area.column;
    for (let i = left; i < right; i++) heights[row * columns.length + i] = toMetres(data[start + columns[i]]);
  }
}

const pickTask = defineTask('raster/sample-cells', 'pick', pick);

export async function sampleCells(
  terrain: Grid | GridSource,
  columns: Int32Array,
  rows: Int32Array,
  threads = 1,
  { signal, onProgress }: RunOptions = {},
): Promise<Lattice> {
  const heights = new Float32Array(sharedBuffer(4 * columns.length * rows.length)).fill(Number.NaN);
  const lattice = { columns, rows, heights };
  const reader = blockReaderOf(terrain);
  const { nodata, scale, offset }: HeightEncoding = reader ?? { nodata: terrain.nodata };
  const job = { ...lattice, nodata, scale, offset, zUnit: terrain.zUnit };
  if ('data' in terrain) {
    pick(wholeWindow(terrain), () => ({ data: terrain.data, stride: terrain.width }), job);
    return lattice;
  }
  const width = columns[columns.length - 1] - columns[0] + 1;
  const wanted = ({ row, height }: GridWindow): boolean => rows[lowerBound(rows, row)] < row + height;
  for (let first = 0, end = 0; first < rows.length; first = end) {
    const last = Math.min(rows[first] + Math.floor(CELLS_AT_ONCE / width), terrain.height - 1);
    end = lowerBound(rows, reader?.rowsAround(last)[1] ?? last + 1);
    const strip = { column: columns[0], row: rows[first], width, height: rows[end - 1] - rows[first] + 1 };
    if (reader) {
      const blocks = (await reader.blocks(strip, wanted)).filter(({ ref }) => ref !== undefined);
      await visitBlocks(reader, blocks, pickTask, job, { threads, signal });
    } else {
      const data = await readSamples(terrain, strip);
      pick(strip, () => ({ data, stride: width }), job);
    }
    await yieldToEventLoop(signal);
    onProgress?.(end / rows.length);
  }
  return lattice;
}
