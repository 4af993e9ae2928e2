// Makes one block of a resampled grid, on any thread: decode the input under it into a sheet, then blend.
import { defineTask, loadTask } from '../../core/parallel/tasks.js';
import { compileKernel, createMemory, instantiate, PAGE_BYTES } from '../../core/wasm.js';
import { binaries } from '../../generated/resample.js';
import type { Block, BlockDecoder, BlockReader, BlockSamples } from '../../raster/blocks.js';
import type { GridWindow } from '../../raster/grid.js';
import { nodataRange, SAMPLE_ARRAYS, SAMPLE_TYPES } from '../../raster/samples.js';
import { overlap } from '../../raster/transform.js';
import { MAX_SHEET_CELLS, type Patch } from './patches.js';

export const [BLOCK_WIDTH, BLOCK_HEIGHT] = [512, 256];

/** A block of the input. Several blocks of the result need it, so the threads share it in a slot of the cache. */
export interface InputBlock {
  block: Block;
  /** Tells it from the others that have had its slot. */
  id: number;
}

export interface ResampleRef {
  patch: Patch;
  sheet: GridWindow;
  inputs: InputBlock[];
}

export interface ResampleConfig extends Pick<BlockReader, 'decoder' | 'config' | 'sampleType' | 'nodata'> {
  /** From a sample to metres. */
  scale: number;
  offset: number;
  /** For each slot: a lock, the id of the block in it, and that block's stride. */
  slots: Int32Array;
  cache: Uint8Array;
}

/** See kernels/resample. */
interface ResampleKernel {
  placeSamples(type: number, ...places: number[]): void;
  resample(terms: number, sheet: number, ...places: number[]): void;
}

const TERMS_AT = PAGE_BYTES;
const RESULT_AT = TERMS_AT + 256;
const SHEET_AT = RESULT_AT + 4 * BLOCK_WIDTH * BLOCK_HEIGHT;
const STAGE_AT = SHEET_AT + 4 * MAX_SHEET_CELLS;
const STAGE_BYTES = PAGE_BYTES;
export const KERNEL_BYTES = STAGE_AT + STAGE_BYTES + 16;
/** After so many milliseconds a thread stops waiting for another's block, and decodes it itself. */
const PATIENCE = 200;

let loaded: { kernel: ResampleKernel; buffer: ArrayBuffer } | undefined;

function loadKernel(): NonNullable<typeof loaded> {
  const memory = createMemory(false);
  memory.grow(Math.ceil(KERNEL_BYTES / PAGE_BYTES));
  return { kernel: instantiate(compileKernel(binaries, false), memory), buffer: memory.buffer };
}

async function createDecoder(config: ResampleConfig): Promise<BlockDecoder<ResampleRef>> {
  const { sampleType, scale, offset, slots, cache } = config;
  const decode = await (await loadTask(config.decoder))(config.config);
  loaded ??= loadKernel();
  const { kernel, buffer } = loaded;
  const Samples = SAMPLE_ARRAYS[sampleType];
  const size = Samples.BYTES_PER_ELEMENT;
  const [type, [low, high]] = [SAMPLE_TYPES.indexOf(sampleType), nodataRange(config.nodata, sampleType)];
  const slotCount = slots.length / 3;
  const slotBytes = cache.length / slotCount;

  function place({ data, stride }: BlockSamples, block: Block, sheet: GridWindow): void {
    const { column, row, width, height } = overlap(block, sheet) as GridWindow;
    // Rows are copied fastest between places that lie alike among 8-byte words.
    const pitch = stride <= 2 * width ? stride : width + ((stride - width) % (8 / size));
    const step = Math.floor(STAGE_BYTES / size / pitch);
    for (let y = row; y < row + height; y += step) {
      const rows = Math.min(step, row + height - y);
      const first = (y - block.row) * stride + column - block.column;
      const at = STAGE_AT + ((data.byteOffset + first * size) % 8);
      const stage = new Samples(buffer, at, rows * pitch);
      if (pitch === stride) stage.set(data.subarray(first, first + (rows - 1) * stride + width));
      else
        for (let r = 0; r < rows; r++)
          stage.set(data.subarray(first + r * stride, first + r * stride + width), r * pitch);
      const to = SHEET_AT + 4 * ((y - sheet.row) * sheet.width + column - sheet.column);
      kernel.placeSamples(type, at, pitch * size, to, 4 * sheet.width, width, rows, low, high, scale, offset);
    }
  }

  /** Places a block by way of its slot. Gives false if another thread holds that for longer than `wait` ms. */
  function placeCached({ block, id }: InputBlock, sheet: GridWindow, wait: number): boolean {
    const slot = id % slotCount;
    while (Atomics.compareExchange(slots, 3 * slot, 0, 1) !== 0) {
      if (wait === 0 || Atomics.wait(slots, 3 * slot, 1, wait) === 'timed-out') return false;
    }
    try {
      const bytes = cache.subarray(slot * slotBytes, (slot + 1) * slotBytes);
      const data = new Samples(bytes.buffer, bytes.byteOffset, slotBytes / size);
      if (slots[3 * slot + 1] !== id) {
        slots[3 * slot + 1] = 0;
        const samples = decode(block, bytes);
        const count = (block.height - 1) * samples.stride + block.width;
        if (samples.data.buffer !== data.buffer) data.set(samples.data.subarray(0, count));
        else if (samples.data.byteOffset > data.byteOffset)
          data.copyWithin(0, (samples.data.byteOffset - data.byteOffset) / size);
        slots.set([id, samples.stride], 3 * slot + 1);
      }
      place({ data, stride: slots[3 * slot + 2] }, block, sheet);
      return true;
    } finally {
      Atomics.store(slots, 3 * slot, 0);
      Atomics.notify(slots, 3 * slot);
    }
  }

  return ({ column, row, width, height, ref }, scratch) => {
    const { patch, sheet, inputs } = ref as ResampleRef;
    // All ones is a NaN, and bytes are filled fastest.
    new Uint8Array(buffer, SHEET_AT, 4 * sheet.width * sheet.height).fill(255);
    // Leave until last the blocks that other threads are decoding.
    for (const input of inputs.filter((input) => slotCount === 0 || !placeCached(input, sheet, 0))) {
      if (slotCount === 0 || !placeCached(input, sheet, PATIENCE))
        place(decode(input.block, scratch), input.block, sheet);
    }
    new Float64Array(buffer, TERMS_AT, 18).set(patch.terms as number[]);
    const stride = 4 * Math.ceil(width / 4);
    const from = [sheet.column - patch.origin[0], sheet.row - patch.origin[1], sheet.width, sheet.height];
    kernel.resample(
      TERMS_AT,
      SHEET_AT,
      ...from,
      RESULT_AT,
      4 * stride,
      column - patch.column,
      row - patch.row,
      width,
      height,
    );
    return { data: new Float32Array(buffer, RESULT_AT, stride * height), stride };
  };
}

export const decoderTask = defineTask('io/resample/decoder', 'decoder', createDecoder);
