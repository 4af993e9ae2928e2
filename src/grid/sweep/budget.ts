// Fits a viewshed into the memory allowed, by the height of its bands and, if it must, its number of threads.
import { option, SightlineError } from '../../core/errors.js';
import { checkCount } from '../../core/options/checks.js';
import { formatSize, MB, parseSize } from '../../core/units.js';
import type { GridWindow } from '../../raster/grid.js';
import { type HeightInput, heightStoreBytes } from './height-store.js';
import { KERNEL_SCRATCH_BYTES, TRAILING_ROWS } from './kernel.js';
import { MAX_WORKSPACE_BYTES } from './workspace.js';

/** What the calling thread and a worker grow by as they run: compiled code, and garbage not yet collected. */
const MAIN_BYTES = 32 * MB;
const WORKER_BYTES = 32 * MB;
/** The suspended sectors take up to about this much for each cell of the window's rim. */
const HORIZON_BYTES = 192;
/** Larger bands need less bookkeeping, but their memory takes time to map, and they leave the processor's caches. */
const BAND_CELLS = 2 ** 21;
const SLAB_ROWS = 256;
/** A GeoTIFF tile is a multiple of this high. */
const MIN_ROWS = 16;

export interface Demand {
  inputs: HeightInput[];
  window: GridWindow;
  /** The bytes of one row of the result. */
  rowBytes: number;
  /** Memory that the job takes besides, such as a result kept whole. */
  otherBytes: number;
  threads: number;
}

export interface Budget {
  threads: number;
  bandRows: number;
  slabRows: number;
  /** The most that the workspace may grow to. */
  workspaceBytes: number;
}

type Shape = Omit<Budget, 'workspaceBytes'>;

/** Only the calling thread can read a terrain without blocks, so it keeps a band ahead of the others. */
export const loadsAhead = (inputs: HeightInput[], threads: number): boolean =>
  threads > 1 && inputs.every(({ reader }) => !reader);

/** The rows of heights that the sweep holds at once. */
export function heldRows(inputs: HeightInput[], { threads, bandRows }: Pick<Shape, 'threads' | 'bandRows'>): number {
  return (loadsAhead(inputs, threads) ? 2 : 1) * bandRows + TRAILING_ROWS;
}

function workspaceNeed({ inputs, window, rowBytes }: Demand, { threads, bandRows, slabRows }: Shape): number {
  const held = heldRows(inputs, { threads, bandRows });
  const stores = inputs.reduce((sum, input) => sum + heightStoreBytes(input, window, held), 0);
  // Slabs lie under the held rows and the band before, and the one with the observer's row waits for the second side.
  const slabs =
    Math.min(Math.ceil((2 * bandRows + TRAILING_ROWS) / slabRows) + 2, Math.ceil(window.height / slabRows) + 2) *
    slabRows *
    rowBytes;
  const scratch = threads * (KERNEL_SCRATCH_BYTES + Math.max(...inputs.map((input) => input.scratchBytes)));
  return stores + slabs + scratch + HORIZON_BYTES * (window.width + 2 * window.height) + 2 * MB;
}

/** The memory that a job takes outside its workspace. */
export function needOutside(
  { inputs, window, otherBytes }: Pick<Demand, 'inputs' | 'window' | 'otherBytes'>,
  { threads, bandRows }: Pick<Shape, 'threads' | 'bandRows'>,
): number {
  // A source without blocks gives each band as a new array, and the one before may not be collected yet.
  const reading = inputs.map(({ reader, terrain }) =>
    reader ? threads * reader.workingBytes : 'data' in terrain ? 0 : 16 * bandRows * window.width,
  );
  return MAIN_BYTES + (threads - 1) * WORKER_BYTES + otherBytes + reading.reduce((sum, bytes) => sum + bytes);
}

/** The ways to run a job, fastest first. Slabs shrink before bands, as a band lower than a block decodes it twice. */
function* listShapes({ inputs, window, threads: most }: Demand): Generator<Shape> {
  const [first, end] = inputs[0].reader?.rowsAround(window.row) ?? [0, 1];
  // Bands are cut at the edges of blocks, so room for part of a block would be wasted.
  const blockRows = Math.min(end - first, 2048);
  const idealRows = Math.min(
    blockRows * Math.ceil(Math.max(BAND_CELLS / window.width, 128) / blockRows),
    window.height,
  );
  for (let bandRows = Math.max(idealRows, MIN_ROWS); bandRows >= MIN_ROWS / 2; bandRows >>= 1) {
    for (let threads = most; threads >= 1; threads = Math.floor(threads / 2)) {
      for (let slabRows = SLAB_ROWS; slabRows >= MIN_ROWS; slabRows /= 2) yield { threads, bandRows, slabRows };
    }
  }
}

/** Asked for once, as the answer takes longer than a small viewshed. */
let machineMemory: number | undefined;

/** The ceiling in bytes, and how much of it is taken already. The default is half the machine's, for the job alone. */
export async function memoryAllowed(memory: number | string | undefined): Promise<{ ceiling: number; used: number }> {
  machineMemory ??= (await import('#thread-host')).machineMemory();
  if (memory === undefined) return { ceiling: machineMemory / 2, used: 0 };
  const ceiling = typeof memory === 'string' ? parseSize('memory', memory) : checkCount('memory', memory);
  return { ceiling, used: (await import('#thread-host')).residentMemory() };
}

export function tooLittleMemory(ceiling: number, least: number): SightlineError {
  // The process's own size varies a little from run to run.
  const enough = formatSize(least + 4 * MB);
  return new SightlineError(
    'LIMIT_EXCEEDED',
    `${formatSize(ceiling)} of memory is too little for this job. The least that would do is ${option('memory', enough)}.`,
  );
}

export async function planBudget(demand: Demand, memory: number | string | undefined): Promise<Budget> {
  const { ceiling, used } = await memoryAllowed(memory);
  let least = Infinity;
  for (const shape of listShapes(demand)) {
    const outside = used + needOutside(demand, shape);
    const inside = workspaceNeed(demand, shape);
    if (inside > MAX_WORKSPACE_BYTES) continue;
    if (outside + inside <= ceiling) return Object.assign(shape, { workspaceBytes: ceiling - outside });
    least = Math.min(least, outside + inside);
  }
  if (least < Infinity) throw tooLittleMemory(ceiling, least);
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    `The rows of this terrain are too long to sweep. Give a smaller ${option('radius')}.`,
  );
}
