// Counts a grid's voids and finds its range of heights, a block at a time.
import { defineTask } from '../../core/parallel/tasks.js';
import type { RunOptions } from '../../core/run.js';
import { type Block, type BlockSamples, visitBlocks } from '../../raster/blocks.js';
import type { GridHeader } from '../../raster/grid.js';
import { nodataRange } from '../../raster/samples.js';
import type { RasterReader } from './block-reader.js';
import type { BlockRef } from './raster.js';
import { chooseReadThreads } from './read-window.js';

/** In stored values. With no heights at all, `lowest` is above `highest`. */
export interface Survey {
  voids: number;
  lowest: number;
  highest: number;
}

const STRIP_CELLS = 1 << 25;

function surveySamples({ width, height }: Block, { data, stride }: BlockSamples, [low, high]: number[]): Survey {
  let voids = 0;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let row = 0; row < height; row++) {
    for (let i = row * stride, end = i + width; i < end; i++) {
      const value = data[i];
      if (!Number.isFinite(value) || (value >= low && value <= high)) voids++;
      else {
        if (value < lowest) lowest = value;
        if (value > highest) highest = value;
      }
    }
  }
  return { voids, lowest, highest };
}

function surveyBlock(
  block: Block<BlockRef>,
  decode: (block: Block<BlockRef>) => BlockSamples,
  nodata: number[],
): Survey {
  const { ref } = block;
  const cells = block.width * block.height;
  if (!ref) return { voids: cells, lowest: Infinity, highest: -Infinity };
  if (ref.pieces.length > 0 || ref.masks || ref.beneath?.length) return surveySamples(block, decode(block), nodata);
  // A tiny sparse file can claim any number of equal cells, so one stands for them all.
  const one = { ...block, width: 1, height: 1 };
  const survey = surveySamples(one, decode(one), nodata);
  return { ...survey, voids: survey.voids * cells };
}

const surveyTask = defineTask('io/raster/survey', 'surveyBlock', surveyBlock);

export async function surveyGrid(
  reader: RasterReader,
  { width, height }: GridHeader,
  options: RunOptions,
): Promise<Survey> {
  const nodata = nodataRange(reader.nodata, reader.sampleType);
  const threads = await chooseReadThreads(reader, width * height, options.threads);
  const total: Survey = { voids: 0, lowest: Infinity, highest: -Infinity };
  for (let row = 0; row < height; ) {
    // Strips end where blocks do, so that none is counted twice.
    const [, end] = reader.rowsAround(Math.min(row + Math.floor(STRIP_CELLS / width), height - 1));
    const blocks = await reader.blocks({ column: 0, row, width, height: end - row }, () => true);
    const surveys = await visitBlocks(reader, blocks, surveyTask, nodata, { threads, signal: options.signal });
    for (const { voids, lowest, highest } of surveys) {
      total.voids += voids;
      total.lowest = Math.min(total.lowest, lowest);
      total.highest = Math.max(total.highest, highest);
    }
    row = end;
    options.onProgress?.(row / height);
  }
  return total;
}
