// Simplifies a grid by greedy insertion (Garland and Heckbert, "Fast Polygonal Approximation of Terrains and Height
// Fields").
import { option, SightlineError } from '../core/errors.js';
import { checkOptions } from '../core/options/declarations.js';
import { yieldToEventLoop } from '../core/run.js';
import { runAsync } from '../core/steps.js';
import { METRES_PER_UNIT } from '../core/units.js';
import { checkExtremes } from '../raster/common-nodata.js';
import { checkGrid, type Grid, type GridSource } from '../raster/grid.js';
import { nodataTest, sampleTypeOf } from '../raster/samples.js';
import { toMap, wholeWindow } from '../raster/transform.js';
import { createTinInSteps } from './create.js';
import { TIN_FROM_GRID_OPTIONS, type TinFromGridOptions } from './options.js';
import type { Tin } from './tin.js';

const MAX_CELLS = 250_000_000;
/** Soon after this, Delatin's lists outgrow a JavaScript array. */
const MAX_POINTS = 5_000_000;
/** Nodata cells are raised to this many times the relief above the ground, so that no triangle can span both and stay in bounds. */
const NODATA_HEIGHT = 1e5;

/** The heights, with every nodata cell raised to `plateau`. */
async function readHeights(
  grid: Grid | GridSource,
  error: number,
): Promise<{ heights: Float64Array; plateau: number }> {
  const data = 'data' in grid ? grid.data : await grid.read(wholeWindow(grid));
  const isNodata = nodataTest(grid.nodata, sampleTypeOf(data));
  const heights = new Float64Array(data);
  let [low, high] = [0, 0];
  for (let i = 0; i < heights.length; i++) {
    if (isNodata(heights[i])) heights[i] = Number.NaN;
    else if (heights[i] < low) low = heights[i];
    else if (heights[i] > high) high = heights[i];
  }
  const unit = METRES_PER_UNIT[grid.zUnit ?? 'm'];
  checkExtremes([low * unit, high * unit], { unit, scale: 1, offset: 0 });
  const plateau = NODATA_HEIGHT * (Math.max(-low, high) + error + 1);
  for (let i = 0; i < heights.length; i++) if (Number.isNaN(heights[i])) heights[i] = plateau;
  return { heights, plateau };
}

/**
 * A TIN on some of the centres of a grid's cells. Nodata cells become holes.
 * @example
 * const tin = await tinFromGrid(await readGrid('examples/jacksboro.tif'), { maxError: 50 });
 */
export async function tinFromGrid(grid: Grid | GridSource, options: TinFromGridOptions = {}): Promise<Tin> {
  checkGrid(grid);
  checkOptions(options, TIN_FROM_GRID_OPTIONS);
  const { width, height, transform, crs, zUnit } = grid;
  if (width * height > MAX_CELLS) {
    throw new SightlineError('LIMIT_EXCEEDED', 'A grid may have 250 million cells at most to become a TIN. Crop it.');
  }
  const noSurface = new SightlineError('INVALID_INPUT', 'No three cells with heights touch, so the grid makes no TIN.');
  if (width < 2 || height < 2) throw noSurface;
  const asked = (options.maxError ?? TIN_FROM_GRID_OPTIONS.maxError.default) / METRES_PER_UNIT[zUnit ?? 'm'];
  const { heights, plateau } = await readHeights(grid, asked);
  // Below this, what seems an error is rounding on the plateau.
  const allowed = Math.max(asked, plateau * 1e-15);

  // Insert the cell that is farthest from the TIN, until none is too far.
  const mesh = new (await import('delatin')).default(heights, width, height);
  const { coords } = mesh;
  for (let step = 0; mesh.getMaxError() > allowed; step++) {
    mesh.refine();
    if (step > 256 && step % 256 !== 0) continue;
    if (step > MAX_POINTS) {
      throw new SightlineError(
        'LIMIT_EXCEEDED',
        `The TIN would pass 5 million vertices. Give a larger ${option('maxError')}.`,
      );
    }
    // The vertices needed grow about as the inverse of the error.
    options.onProgress?.(Math.min(Math.max(allowed / mesh.getMaxError(), step / heights.length), 0.99));
    await yieldToEventLoop(options.signal);
  }

  // Keep the triangles that touch no nodata cell, and number their vertices.
  const xyz: number[] = [];
  const numbers = new Int32Array(coords.length / 2).fill(-1);
  const heightOf = (point: number): number => heights[coords[2 * point + 1] * width + coords[2 * point]];
  const triangles: number[] = [];
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const corners = mesh.triangles.slice(at, at + 3);
    if (corners.some((point) => heightOf(point) === plateau)) continue;
    for (const point of corners) {
      if (numbers[point] < 0) {
        numbers[point] = xyz.length / 3;
        xyz.push(...toMap(transform, coords[2 * point] + 0.5, coords[2 * point + 1] + 0.5), heightOf(point));
      }
      triangles.push(numbers[point]);
    }
  }
  if (triangles.length === 0) throw noSurface;
  const tin = await runAsync(createTinInSteps(xyz, { triangles, crs, zUnit }), { signal: options.signal });
  options.onProgress?.(1);
  return tin;
}
