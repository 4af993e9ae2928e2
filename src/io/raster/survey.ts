// Counts a grid's voids and finds its range of heights, a block at a time.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { shareOut } from '../../core/parallel/threads.js';
import type { RunOptions } from '../../core/run.js';
import type { Block, BlockSamples } from '../../raster/blocks.js';
import type { GridHeader } from '../../raster/grid.js';
import { nodataRange } from '../../raster/samples.js';
import type { RasterReader } from './block-reader.js';
import { createDecoder, type DecoderConfig } from './decoder.js';
import type { BlockRef } from './raster.js';
import { threadsFor } from './read-window.js';

/** In stored values. With no heights at all, `lowest` is above `highest`. */
export interface Survey {
  voids: number;
  lowest: number;
  highest: number;
}

const BAND_CELLS = 1 << 25;
let scratch = new Uint8Array(0);

function surveyBlock({ width, height }: Block, { data, stride }: BlockSamples, [low, high]: number[]): Survey {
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

async function surveyBlocks(job: {
  config: DecoderConfig;
  scratchBytes: number;
  blocks: Block<BlockRef>[];
}): Promise<Item<Survey>> {
  const { config, scratchBytes, blocks } = job;
  const decode = await createDecoder(config);
  const voids = nodataRange(config.nodata, config.sampleType);
  if (scratch.length < scratchBytes) scratch = new Uint8Array(scratchBytes);
  return (index) => {
    const block = blocks[index];
    const { ref } = block;
    const cells = block.width * block.height;
    if (!ref) return { voids: cells, lowest: Infinity, highest: -Infinity };
    if (ref.pieces.length > 0 || ref.masks || ref.beneath?.length)
      return surveyBlock(block, decode(block, scratch), voids);
    // A tiny sparse file can claim any number of equal cells, so one stands for them all.
    const one = { ...block, width: 1, height: 1 };
    const survey = surveyBlock(one, decode(one, scratch), voids);
    return { ...survey, voids: survey.voids * cells };
  };
}

const surveyTask = defineTask('io/raster/survey', 'surveyBlocks', surveyBlocks);

export async function surveyGrid(
  reader: RasterReader,
  { width, height }: GridHeader,
  options: RunOptions,
): Promise<Survey> {
  const { config, scratchBytes } = reader;
  const threads = await threadsFor(reader, width * height, options.threads);
  const total: Survey = { voids: 0, lowest: Infinity, highest: -Infinity };
  for (let row = 0; row < height; ) {
    // Bands end where blocks do, so that none is counted twice.
    const [, end] = reader.rowsAround(Math.min(row + Math.floor(BAND_CELLS / width), height - 1));
    const blocks = await reader.blocks({ column: 0, row, width, height: end - row }, () => true);
    const job = { config, scratchBytes, blocks };
    for (const { voids, lowest, highest } of await shareOut(surveyTask, job, blocks.length, {
      threads,
      signal: options.signal,
    })) {
      total.voids += voids;
      total.lowest = Math.min(total.lowest, lowest);
      total.highest = Math.max(total.highest, highest);
    }
    row = end;
    options.onProgress?.(row / height);
  }
  return total;
}
