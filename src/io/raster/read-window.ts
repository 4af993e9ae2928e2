// Gathers a window's blocks into one array.
import { onNode } from '#file-host';
import { SightlineError } from '../../core/errors.js';
import { invalidOption } from '../../core/options/checks.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { chooseThreads, sharedBuffer } from '../../core/parallel/threads.js';
import type { RunOptions } from '../../core/run.js';
import { formatCount, formatSize } from '../../core/units.js';
import { type Block, type BlockSamples, isScaled, sourceNodata, visitBlocks } from '../../raster/blocks.js';
import type { GridHeader, GridWindow } from '../../raster/grid.js';
import { type GridData, nodataRange, SAMPLE_ARRAYS } from '../../raster/samples.js';
import { overlap } from '../../raster/transform.js';
import type { RasterReader } from './block-reader.js';
import { remapSamples } from './decoder.js';
import type { BlockRef, Remap } from './raster.js';

interface Gathering {
  window: GridWindow;
  data: GridData;
  /** What nodata cells are written as. */
  blank: number;
  remap?: Remap;
}

/** Reading this many cells takes about as long as starting a worker. */
const [PACKED_CELLS_A_THREAD, PLAIN_CELLS_A_THREAD] = [4e6, 16e6];
const MAX_CELLS = 2 ** 32 - 1;

function gather(
  block: Block<BlockRef>,
  decode: (block: Block<BlockRef>) => BlockSamples,
  { window, data, blank, remap }: Gathering,
): void {
  const { column, row, width, height } = overlap(block, window) as GridWindow;
  const samples = block.ref ? decode(block) : undefined;
  for (let y = row; y < row + height; y++) {
    const to = (y - window.row) * window.width + column - window.column;
    if (!samples) {
      data.fill(blank, to, to + width);
      continue;
    }
    const from = (y - block.row) * samples.stride + column - block.column;
    data.set(samples.data.subarray(from, from + width), to);
    if (remap) remapSamples(data.subarray(to, to + width), remap, blank);
  }
}

const gatherTask = defineTask('io/raster/read-window', 'gather', gather);

function checkWindow(window: GridWindow, grid: GridHeader): void {
  const { column, row, width, height } = window ?? {};
  const isWhole = [column, row, width - 1, height - 1].every((value) => Number.isInteger(value) && value >= 0);
  if (isWhole && column + width <= grid.width && row + height <= grid.height) return;
  const expected = `a column, row, width and height within the grid's ${grid.width} × ${grid.height} cells`;
  throw invalidOption('The window', expected, JSON.stringify(window));
}

/** The threads that reading so many cells is worth. */
export function chooseReadThreads({ config }: RasterReader, cells: number, asked?: number): Promise<number> {
  return chooseThreads(
    asked,
    onNode ? cells / (config.codecs?.length === 0 ? PLAIN_CELLS_A_THREAD : PACKED_CELLS_A_THREAD) : 1,
  );
}

/** Scaled values come as doubles with NaN for nodata; others as they are stored, every nodata cell equal to `nodata`. */
export async function readWindow(
  reader: RasterReader,
  header: GridHeader,
  window: GridWindow,
  options: RunOptions & { memory: number },
): Promise<GridData> {
  checkWindow(window, header);
  const { scale, offset } = reader;
  const Samples = SAMPLE_ARRAYS[isScaled(reader) ? 'float64' : reader.sampleType];
  const cells = window.width * window.height;
  const bytes = cells * Samples.BYTES_PER_ELEMENT;
  if (bytes > options.memory || cells > MAX_CELLS) {
    throw new SightlineError(
      'LIMIT_EXCEEDED',
      `Its ${formatCount(cells)} cells take ${formatSize(bytes)}, which is more than can be held in the ` +
        `${formatSize(options.memory)} allowed. Use openGrid, which reads a part at a time.`,
    );
  }
  const blocks = await reader.blocks(window, () => true);
  const threads = await chooseReadThreads(reader, cells, options.threads);
  const data = threads > 1 ? new Samples(sharedBuffer(bytes), 0, cells) : new Samples(cells);
  const nodataRanges = nodataRange(reader.nodata, reader.sampleType);
  const remap =
    isScaled(reader) || nodataRanges[0] < nodataRanges[1] ? { nodataRanges: [nodataRanges], scale, offset } : undefined;
  const job = { window, data, blank: sourceNodata(reader) ?? Number.NaN, remap };
  await visitBlocks(reader, blocks, gatherTask, job, { ...options, threads });
  return data;
}
