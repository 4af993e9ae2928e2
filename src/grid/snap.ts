// Moves an observer to the highest cell nearby, since a summit's coordinates seldom fall on the grid's summit.
import { checkNumber, type Pair } from '../core/options/checks.js';
import { yieldToEventLoop } from '../core/run.js';
import type { Crs } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';
import type { Grid, GridSource } from '../raster/grid.js';
import { readHeights } from '../raster/heights.js';
import { overlap, toMap, wholeWindow } from '../raster/transform.js';
import { cellAt, computeMetric, TOLERANCE, windowAround } from './viewpoint.js';

export interface Snapped {
  point: Pair;
  /** In metres, from the centre of the cell that held the point. */
  distance: number;
}

/** The most cells that are read at once. */
const STRIP_CELLS = 2 ** 20;

/**
 * The centre of the highest cell within `reach` metres of the point's own: of equals the nearest, then the first row by
 * row. The point stays if that is its own cell, or if no cell in reach has a height.
 */
export async function snapObserver(
  ground: Grid | GridSource,
  crs: Crs | undefined,
  point: Pair,
  reach: number,
  signal?: AbortSignal,
): Promise<Snapped> {
  checkNumber('snap', reach, 0);
  const [column, row] = cellAt({ grid: ground, crs }, point);
  const centreOf = (x: number, y: number): Pair => toMap(ground.transform, x + 0.5, y + 0.5);
  // A point far off the grid may be off the map too, so it is measured at the nearest cell.
  const within = (at: number, size: number): number => Math.max(0, Math.min(at, size - 1));
  const frame = await groundFrame(crs, ...centreOf(within(column, ground.width), within(row, ground.height)));
  const metric = computeMetric(ground, frame);
  const window = overlap(wholeWindow(ground), windowAround([column, row], metric, reach));
  let [best, highest] = [{ point, distance: 0 }, -Infinity];
  if (!window) return best;
  const [end, step] = [window.row + window.height, Math.ceil(STRIP_CELLS / window.width)];
  for (let top = window.row; top < end; top += step) {
    await yieldToEventLoop(signal);
    const strip = { ...window, row: top, height: Math.min(step, end - top) };
    const heights = await readHeights(ground, strip);
    for (let y = 0; y < strip.height; y++) {
      for (let x = 0; x < strip.width; x++) {
        const height = heights[y * strip.width + x];
        if (!(height >= highest)) continue;
        const [dx, dy] = [strip.column + x - column, top + y - row];
        const distance = Math.sqrt((metric[0] * dx + metric[2] * dy) ** 2 + (metric[1] * dx + metric[3] * dy) ** 2);
        if (distance > reach + TOLERANCE || (height === highest && distance > best.distance - TOLERANCE)) continue;
        best = { point: distance > 0 ? centreOf(column + dx, row + dy) : point, distance };
        highest = height;
      }
    }
  }
  return best;
}
