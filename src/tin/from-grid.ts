// Simplifies a grid by greedy insertion (Garland and Heckbert, "Fast Polygonal Approximation of Terrains and Height
// Fields").
import { SightlineError } from '../core/errors.js';
import { checkKnown, checkNumber } from '../core/options/checks.js';
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { METRES_PER_UNIT } from '../core/units.js';
import { checkExtremes } from '../raster/common-nodata.js';
import { checkGrid, type Grid, type GridSource } from '../raster/grid.js';
import { nodataTest, sampleTypeOf } from '../raster/samples.js';
import { toMap, wholeWindow } from '../raster/transform.js';
import { createTin } from './create.js';
import type { Tin } from './tin.js';

export interface TinFromGridOptions extends Omit<RunOptions, 'threads'> {
  /** The most, in metres, that the TIN may pass above or below the centre of a cell. Default 1. */
  maxError?: number;
}

export const DEFAULT_MAX_ERROR = 1;
const MAX_CELLS = 250_000_000;
/** The lists that the refinement keeps outgrow the engine's arrays soon after. */
const MAX_POINTS = 5_000_000;
/** Voids stand this many times the relief above the ground, so that no triangle can span both and stay in bounds. */
const NODATA_HEIGHT = 1e5;

/** The heights, with every void raised to `plateau`. */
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

/** A TIN on some of the centres of a grid's cells. Voids become holes. */
export async function tinFromGrid(grid: Grid | GridSource, options: TinFromGridOptions = {}): Promise<Tin> {
  checkGrid(grid);
  checkKnown(options, ['maxError', 'signal', 'onProgress']);
  const { width, height, transform, crs, zUnit } = grid;
  if (width * height > MAX_CELLS) {
    throw new SightlineError('LIMIT_EXCEEDED', 'A grid may have 250 million cells at most to become a TIN. Crop it.');
  }
  const noSurface = new SightlineError('INVALID_INPUT', 'No three cells with heights touch, so the grid makes no TIN.');
  if (width < 2 || height < 2) throw noSurface;
  const asked = checkNumber('maxError', options.maxError ?? DEFAULT_MAX_ERROR, 0) / METRES_PER_UNIT[zUnit ?? 'm'];
  const { heights, plateau } = await readHeights(grid, asked);
  // Below this, what seems an error is rounding on the plateau.
  const allowed = Math.max(asked, plateau * 1e-15);
  const mesh = new (await import('delatin')).default(heights, width, height);
  const { coords } = mesh;
  for (let step = 0; mesh.getMaxError() > allowed; step++) {
    mesh.refine();
    if (step > 256 && step % 256 !== 0) continue;
    if (step > MAX_POINTS) {
      throw new SightlineError('LIMIT_EXCEEDED', 'The TIN would pass 5 million vertices. Give a larger --max-error.');
    }
    // The vertices needed grow about as the inverse of the error.
    options.onProgress?.(Math.min(Math.max(allowed / mesh.getMaxError(), step / heights.length), 0.99));
    await yieldToEventLoop(options.signal);
  }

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
  options.onProgress?.(1);
  return createTin(xyz, { triangles, crs, zUnit });
}
