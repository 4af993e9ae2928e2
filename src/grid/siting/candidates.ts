// Finds places worth trying as observers. After Franklin and Vogt, "Multiple observer siting on terrain with
// intervisibility or lo-res data", each block of the terrain offers its best, so that they do not crowd on one ridge.
// A block is four squares; the highest cell of each is tried, and the one that sees most is kept.
//
//     +-----+-----+
//     |  x  |    x|     x  a probe: the highest cell of its square
//     +-----+-----+     X  the probe that sees most: the block's candidate
//     |X    |  x  |
//     +-----+-----+
import type { Pair } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import { centreOf } from '../observers/options.js';
import type { CachedTerrain } from '../row-cache/cached-terrain.js';
import { groundRow, heightsOf, type RowCache } from '../row-cache/row-cache.js';
import type { Rows } from '../sweep/band-task.js';
import { measureCellArea, type Viewpoint } from '../viewpoint.js';
import type { CellSet } from './cell-set.js';

export interface Probes {
  points: Pair[];
  /** The block of each. */
  blocks: number[];
}

/** The cells swept for all probes together, which sets their number between the next two. */
const PROBE_CELLS = 5e8;
const [MIN_PROBES, MAX_PROBES] = [1024, 8192];
const PROBES_PER_SITE = 16;

/** Takes the nodata cells of cached rows out of a set. */
export function removeNodata(cache: RowCache, [first, end]: Rows, cells: CellSet): void {
  const nodataRows = new Uint8Array(cache.scratch.workspace.memory.buffer, cache.nodataRows, cache.grid.height);
  for (let row = first; row < end; row++) {
    for (const store of nodataRows[row] ? cache.stores : []) {
      const heights = heightsOf(cache, store, row);
      for (let column = 0; column < heights.length; column++)
        if (Number.isNaN(heights[column])) cells.remove(row, column, column + 1);
    }
  }
}

/** The side of a square. Under a small radius it is small enough for the candidates to reach everywhere. */
export function squareSide({ window, radius, metric }: Viewpoint, wantedCells: number, count = 1): number {
  const affordable = Math.min(Math.max(PROBE_CELLS / (window.width * window.height), MIN_PROBES), MAX_PROBES);
  const side = Math.ceil(Math.sqrt(wantedCells / Math.max(affordable, PROBES_PER_SITE * count)));
  return Math.max(1, Math.min(side, Math.floor(radius / Math.sqrt(measureCellArea(metric)) / 4)));
}

/** The highest wanted cell of each square. With squares of one cell, every cell is a block of its own. */
export async function findProbes(
  cached: CachedTerrain,
  wanted: CellSet,
  side: number,
  onProgress: (done: number) => void,
): Promise<Probes> {
  const { cache } = cached;
  const { width, height } = cache.grid;
  const across = Math.ceil(width / side);
  const probes: Probes = { points: [], blocks: [] };
  const [tops, places] = [new Float64Array(across).fill(-Infinity), new Int32Array(2 * across)];
  for (let row = 0; row < height; row++) {
    await cached.require([row, row + 1]);
    await yieldToEventLoop(cached.options.signal);
    removeNodata(cache, [row, row + 1], wanted);
    // Track the highest cell of each square in this row of squares.
    const ground = groundRow(cache, row);
    for (let square = 0, column = 0; square < across; square++) {
      for (const end = Math.min(column + side, width); column < end; column++) {
        if (!(ground[column] > tops[square]) || !wanted.has(column, row)) continue;
        tops[square] = ground[column];
        places[2 * square] = column;
        places[2 * square + 1] = row;
      }
    }
    if ((row + 1) % side !== 0 && row + 1 < height) continue;
    // Keep them once the row of squares ends.
    onProgress((row + 1) / height);
    for (let square = 0; square < across; square++) {
      if (tops[square] === -Infinity) continue;
      probes.blocks.push(side > 1 ? (Math.floor(row / side) >> 1) * across + (square >> 1) : probes.points.length);
      probes.points.push(centreOf(cache.grid, places[2 * square], places[2 * square + 1]));
    }
    tops.fill(-Infinity);
  }
  return probes;
}
