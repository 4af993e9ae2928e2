// Counts a grid's nodata cells and finds its range of heights, a block at a time.
import { defineTask } from '../../core/parallel/tasks.js';
import type { RunOptions } from '../../core/run.js';
import { type Block, type BlockSamples, visitBlocks } from '../../raster/blocks.js';
import type { GridHeader } from '../../raster/grid.js';
import { addStatistics, emptyStatistics, nodataRange, type SampleStatistics } from '../../raster/samples.js';
import type { RasterReader } from './block-reader.js';
import type { BlockRef } from './raster.js';
import { chooseReadThreads } from './read-window.js';

export type Survey = SampleStatistics;

const STRIP_CELLS = 1 << 25;

function surveyBlock(
  block: Block<BlockRef>,
  decode: (block: Block<BlockRef>) => BlockSamples,
  nodata: number[],
): SampleStatistics {
  const { ref } = block;
  const total = emptyStatistics();
  const cells = block.width * block.height;
  if (!ref) return { ...total, nodataCells: cells };
  // A tiny sparse file can claim any number of equal cells, so one stands for them all.
  const isUniform = ref.pieces?.length === 0 && !ref.masks && !ref.beneath?.length;
  const part = isUniform ? { ...block, width: 1, height: 1 } : block;
  const { data, stride } = decode(part);
  for (let row = 0; row < part.height; row++)
    addStatistics(total, data.subarray(row * stride, row * stride + part.width), nodata);
  if (isUniform) total.nodataCells *= cells;
  return total;
}

const surveyTask = defineTask('io/raster/survey', 'surveyBlock', surveyBlock);

export async function surveyGrid(
  reader: RasterReader,
  { width, height }: GridHeader,
  options: RunOptions,
): Promise<Survey> {
  const nodata = nodataRange(reader.nodata, reader.sampleType);
  const threads = await chooseReadThreads(reader, width * height, options.threads);
  const total = emptyStatistics();
  for (let row = 0; row < height; ) {
    // Strips end where blocks do, so that none is counted twice.
    const [, end] = reader.rowsAround(Math.min(row + Math.floor(STRIP_CELLS / width), height - 1));
    const blocks = await reader.blocks({ column: 0, row, width, height: end - row }, () => true);
    const surveys = await visitBlocks(reader, blocks, surveyTask, nodata, { threads, signal: options.signal });
    for (const { nodataCells, lowest, highest } of surveys) {
      total.nodataCells += nodataCells;
      total.lowest = Math.min(total.lowest, lowest);
      total.highest = Math.max(total.highest, highest);
    }
    row = end;
    options.onProgress?.(row / height);
  }
  return total;
}
