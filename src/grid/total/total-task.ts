// The visibility index of some rows, on several threads: exact by a sweep from each cell, or estimated by tiles.
import { EYE_HEIGHT } from '../../core/eye.js';
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { groundFrame } from '../../crs/ground.js';
import type { GridWindow } from '../../raster/grid.js';
import { overlap, wholeWindow } from '../../raster/transform.js';
import { centreOf } from '../observers/options.js';
import type { SightOptions } from '../options.js';
import { groundRow, heightsOf, type RowCache, sweepView } from '../row-cache/row-cache.js';
import type { Rows } from '../sweep/band-task.js';
import { computeMetric, toGridSector, type Viewpoint, windowAround } from '../viewpoint.js';
import { estimateTile, type Slicing, TILE } from './slices.js';

export interface TotalJob {
  cache: RowCache;
  /** The viewpoint of any one cell, which is moved to each in turn. */
  viewpoint: Viewpoint;
  /** The sector, where it counts from true north. That north differs from cell to cell. */
  trueSector?: Viewpoint['azimuth'];
  eye: Pick<SightOptions, 'observerHeight' | 'observerElevation'>;
  rows: Rows;
  /** Shared memory for those rows. */
  out: Float32Array;
  /** For an estimate. */
  slicing?: Slicing;
  /** Cells whose exact index is wanted too, numbered through the whole grid. Each is an item, after the tiles. */
  samples: number[];
}

/** An exact tile is a piece of a row, with about this many cells to look over in all. */
const ITEM_CELLS = 2 ** 20;

function chooseTileSize({ cache, slicing }: TotalJob): typeof TILE {
  const width = Math.min(Math.ceil(ITEM_CELLS / (cache.largest.width * cache.largest.height)), 256);
  return slicing ? TILE : { width, height: 1 };
}

export function countTiles(job: TotalJob): number {
  const { width, height } = chooseTileSize(job);
  return Math.ceil(job.cache.grid.width / width) * Math.ceil((job.rows[1] - job.rows[0]) / height);
}

function tileAt(job: TotalJob, index: number): GridWindow {
  const { width, height } = chooseTileSize(job);
  const across = Math.ceil(job.cache.grid.width / width);
  const [column, row] = [(index % across) * width, job.rows[0] + Math.floor(index / across) * height];
  return {
    column,
    row,
    width: Math.min(width, job.cache.grid.width - column),
    height: Math.min(height, job.rows[1] - row),
  };
}

function workOnTotal(job: TotalJob, thread: number): Item<number | undefined> {
  const { cache, rows, out, slicing, samples } = job;
  const { grid } = cache;
  const { observerElevation, observerHeight = EYE_HEIGHT } = job.eye;
  // One object serves every cell, as making a million would cost as much as sweeping a small radius.
  const viewpoint = { ...job.viewpoint };
  const moveTo = async (column: number, row: number): Promise<void> => {
    viewpoint.metric = computeMetric(grid, await groundFrame(grid.crs, ...centreOf(grid, column, row)));
    if (job.trueSector) viewpoint.azimuth = await toGridSector(job.trueSector, grid.crs, centreOf(grid, column, row));
    viewpoint.column = column;
    viewpoint.row = row;
    viewpoint.window = overlap(
      wholeWindow(grid),
      windowAround([column, row], viewpoint.metric, viewpoint.radius),
    ) as GridWindow;
  };
  /** Gives the ground of a row's cells, or NaN where either grid has nodata. */
  const createSampler = (row: number): ((column: number) => number) => {
    const [surface, ground] = [heightsOf(cache, cache.stores[0], row), groundRow(cache, row)];
    return (column) => ground[column] + 0 * surface[column];
  };
  const countFrom = async (column: number, row: number, ground: number): Promise<number> => {
    if (Number.isNaN(ground)) return Number.NaN;
    await moveTo(column, row);
    viewpoint.eye = observerElevation ?? ground + observerHeight;
    return sweepView(cache, viewpoint, thread).visible;
  };
  const tiles = countTiles(job);

  return async (index: number): Promise<number | undefined> => {
    if (index >= tiles) {
      const [column, row] = [samples[index - tiles] % grid.width, Math.floor(samples[index - tiles] / grid.width)];
      return countFrom(column, row, createSampler(row)(column));
    }
    const tile = tileAt(job, index);
    // Estimate the whole tile from the scale at its middle, or else sweep from each of its cells.
    await moveTo(tile.column + (tile.width >> 1), tile.row + (tile.height >> 1));
    const estimates = slicing && estimateTile(cache, viewpoint, job.eye, slicing, tile);
    for (let row = tile.row; row < tile.row + tile.height; row++) {
      const groundAt = createSampler(row);
      for (let column = tile.column; column < tile.column + tile.width; column++) {
        out[(row - rows[0]) * grid.width + column] = estimates
          ? estimates[(row - tile.row) * TILE.width + column - tile.column] + 0 * groundAt(column)
          : await countFrom(column, row, groundAt(column));
      }
    }
    return undefined;
  };
}

export const totalTask = defineTask('grid/total/total-task', 'total', workOnTotal);
