// Picks a sparse lattice of cells out of a terrain of any size, in little memory.
import type { Item } from '../core/parallel/job.js';
import { defineTask, loadTask } from '../core/parallel/tasks.js';
import { sharedBuffer, shareOut } from '../core/parallel/threads.js';
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { METRES_PER_UNIT } from '../core/units.js';
import { placeIn } from '../grid/reach.js';
import { type Block, type BlockReader, type BlockSamples, blockReaderOf } from './blocks.js';
import type { Grid, GridSource, GridWindow } from './grid.js';
import { nodataTest, sampleTypeOf } from './samples.js';

/** Heights in metres, NaN for voids, where some columns and rows cross. Both lists rise. */
export interface Lattice {
  columns: Int32Array;
  rows: Int32Array;
  heights: Float32Array;
}

/** How samples become heights. */
type Meaning = Pick<BlockReader, 'nodata' | 'scale' | 'offset'> & { unit: number };

const CELLS_AT_ONCE = 2 ** 21;

/** The places in a rising list of the values from `first` up to `first + count`. */
function placesOf(list: Int32Array, first: number, count: number): [first: number, end: number] {
  return [placeIn(list, first), placeIn(list, first + count)];
}

function pick({ columns, rows, heights }: Lattice, area: GridWindow, samples: BlockSamples, meaning: Meaning): void {
  const { data, stride } = samples;
  const { scale, offset, unit } = meaning;
  const isVoid = nodataTest(meaning.nodata, sampleTypeOf(data));
  const [left, right] = placesOf(columns, area.column, area.width);
  const [top, bottom] = placesOf(rows, area.row, area.height);
  for (let row = top; row < bottom; row++) {
    const start = (rows[row] - area.row) * stride - area.column;
    for (let i = left; i < right; i++) {
      const value = data[start + columns[i]];
      if (!isVoid(value)) heights[row * columns.length + i] = (value * scale + offset) * unit;
    }
  }
}

interface PickJob extends Pick<BlockReader, 'decoder' | 'config' | 'scratchBytes'> {
  lattice: Lattice;
  meaning: Meaning;
  blocks: Block[];
}

let scratch = new Uint8Array(0);

async function pickFromBlocks(job: PickJob): Promise<Item<void>> {
  const decode = await (await loadTask(job.decoder))(job.config);
  if (scratch.length < job.scratchBytes) scratch = new Uint8Array(job.scratchBytes);
  return (index) => pick(job.lattice, job.blocks[index], decode(job.blocks[index], scratch), job.meaning);
}

const pickTask = defineTask('raster/sample-cells', 'pick', pickFromBlocks);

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
  const { nodata, scale = 1, offset = 0 } = reader ?? { nodata: terrain.nodata };
  const meaning = { nodata, scale, offset, unit: METRES_PER_UNIT[terrain.zUnit ?? 'm'] };
  if ('data' in terrain) {
    pick(lattice, { ...terrain, column: 0, row: 0 }, { data: terrain.data, stride: terrain.width }, meaning);
    return lattice;
  }
  const width = columns[columns.length - 1] - columns[0] + 1;
  const wanted = ({ row, height }: GridWindow): boolean => new Set(placesOf(rows, row, height)).size > 1;
  for (let first = 0, end = 0; first < rows.length; first = end) {
    const last = Math.min(rows[first] + Math.floor(CELLS_AT_ONCE / width), terrain.height - 1);
    [, end] = placesOf(rows, 0, reader?.rowsAround(last)[1] ?? last + 1);
    const band = { column: columns[0], row: rows[first], width, height: rows[end - 1] - rows[first] + 1 };
    if (reader) {
      const { decoder, config, scratchBytes } = reader;
      const blocks = (await reader.blocks(band, wanted)).filter(({ ref }) => ref !== undefined);
      await shareOut(pickTask, { decoder, config, scratchBytes, lattice, meaning, blocks }, blocks.length, {
        threads,
        signal,
      });
    } else pick(lattice, band, { data: await terrain.read(band), stride: width }, meaning);
    await yieldToEventLoop(signal);
    onProgress?.(end / rows.length);
  }
  return lattice;
}
