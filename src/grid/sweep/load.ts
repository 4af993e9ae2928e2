// Brings rows of a terrain into its store: a file's blocks on any thread, anything else on the calling one.
import { copyBytes } from '../../core/copy.js';
import { SightlineError } from '../../core/errors.js';
import { loadTask } from '../../core/parallel/tasks.js';
import type { Block, BlockDecoder, BlockReader, BlockSamples } from '../../raster/blocks.js';
import type { GridWindow } from '../../raster/grid.js';
import { SAMPLE_ARRAYS, sampleTypeOf } from '../../raster/samples.js';
import { overlap } from '../../raster/transform.js';
import { type HeightInput, type HeightStore, useEncoding } from './height-store.js';
import type { Area } from './kernel.js';
import { getKernel, type Workspace } from './workspace.js';

/** One thread's staging space in a workspace. */
export interface Stage {
  workspace: Workspace;
  at: number;
  bytes: number;
}

/** The blocks that fill some rows of a store. Plain data. */
export interface Load extends Pick<BlockReader, 'decoder' | 'config'> {
  store: HeightStore;
  rows: GridWindow;
  blocks: Block[];
}

function areaIn({ window }: HeightStore, { column, row, width, height }: GridWindow): Area {
  return [column - window.column, row - window.row, width, height];
}

/** Copies `part` of the terrain into the store, from samples that start at the cell `origin`. */
function place(stage: Stage, store: HeightStore, samples: BlockSamples, origin: GridWindow, part: GridWindow): void {
  const { data, stride } = samples;
  const { buffer } = stage.workspace.memory;
  const kernel = getKernel(stage.workspace);
  const [column, row, width, height] = areaIn(store, part);
  const size = data.BYTES_PER_ELEMENT;
  const first = (part.row - origin.row) * stride + part.column - origin.column;
  useEncoding(kernel, store.encoding);
  if (data.buffer === buffer) {
    kernel.placeRows(store.at, data.byteOffset + first * size, stride * size, column, row, width, height);
    return;
  }
  // Into shared memory, `set` copies byte by byte unless both sides lie alike among 8-byte words. So rows are padded.
  const padded = stride === width ? width : width + ((stride - width) % (8 / size));
  const step = Math.floor((stage.bytes - 8) / (padded * size));
  for (let done = 0; done < height; done += step) {
    const count = Math.min(step, height - done);
    const start = first + done * stride;
    const at = stage.at + ((data.byteOffset + start * size) % 8);
    const staged = new SAMPLE_ARRAYS[store.encoding.sampleType](buffer, at, count * padded);
    if (stride === width) copyBytes(data.subarray(start, start + count * width), staged, 0);
    else {
      for (let r = 0, from = start; r < count; r++, from += stride)
        staged.set(data.subarray(from, from + width), r * padded);
    }
    kernel.placeRows(store.at, at, padded * size, column, row + done, width, count);
  }
}

/** Loads rows of a terrain that has no blocks at once; for one that has, lists the blocks for `blockLoader`. */
export async function startLoad(
  stage: Stage,
  { terrain, reader }: HeightInput,
  { store, rows }: Pick<Load, 'store' | 'rows'>,
  wanted: (area: GridWindow) => boolean,
): Promise<Load | undefined> {
  if (reader)
    return { store, rows, blocks: await reader.blocks(rows, wanted), decoder: reader.decoder, config: reader.config };
  if ('data' in terrain)
    place(stage, store, { data: terrain.data, stride: terrain.width }, { ...rows, column: 0, row: 0 }, rows);
  else {
    const data = await terrain.read(rows);
    if (data?.length !== rows.width * rows.height || sampleTypeOf(data) !== store.encoding.sampleType) {
      throw new SightlineError(
        'INVALID_INPUT',
        "A source's read must give one cell for each of its window, always of one type.",
      );
    }
    place(stage, store, { data, stride: rows.width }, rows, rows);
  }
  return undefined;
}

/** Gives the function that decodes and stores one block of a load on this thread. */
export async function blockLoader(stage: Stage, load: Load): Promise<(block: Block) => undefined> {
  const { store, rows } = load;
  const decode: BlockDecoder = await (await loadTask(load.decoder))(load.config);
  return (block: Block): undefined => {
    const part = overlap(block, rows);
    if (!part) return;
    if (block.ref === undefined) getKernel(stage.workspace).fillNodata(store.at, ...areaIn(store, part));
    else {
      const scratch = new Uint8Array(stage.workspace.memory.buffer, stage.at, stage.bytes);
      place(stage, store, decode(block, scratch), block, part);
    }
  };
}
