// A profile cut from a grid, on the same ground as the gridline model's: between two cell centres, with a vertex
// wherever the line crosses a row or a column of centres.

import { SightlineError } from '../core/errors.js';
import { REFRACTION } from '../core/eye.js';
import type { Pair } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { yieldToEventLoop } from '../core/run.js';
import { formatNumber, formatPoint } from '../core/units.js';
import { groundFrame, isOnEarth } from '../crs/ground.js';
import { pointPlacer, suggestPointFix } from '../crs/points.js';
import { checkTerrain, warnOfBentSightLines } from '../grid/terrain-checks.js';
import { cellAt, computeMetric, createSampler, type ElevationSampler } from '../grid/viewpoint.js';
import type { Grid, GridSource } from '../raster/grid.js';
import { readHeights } from '../raster/heights.js';
import { boundsOf, toMap, warnIfDegrees } from '../raster/transform.js';
import { DecimalList, joinLists } from './decimals.js';
import { EXTRACT_PROFILE_OPTIONS, type ExtractProfileOptions } from './options.js';
import type { Profile } from './profile.js';

/** Distances from the start, and heights, in metres. */
export interface ExtractedProfile extends Profile {
  x: Float64Array;
  heights: Float64Array;
  /** The two centres, in the grid's coordinates. */
  ends: [Pair, Pair];
  /** The refraction that was used, with `curvature`. */
  refraction?: number;
}

/** A source is read in squares of this many cells. */
const WINDOW = 256;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

async function endCell(sampler: ElevationSampler, name: 'from' | 'to', options: ExtractProfileOptions): Promise<Pair> {
  const { grid, crs } = sampler;
  const point = (await pointPlacer(options, crs, [options[name]]))(options[name], name);
  const [column, row] = cellAt(sampler, point);
  if (column >= 0 && column < grid.width && row >= 0 && row < grid.height) return [column, row];
  const [west, south, east, north] = boundsOf(grid).map((side) => formatNumber(side, 10));
  throw new SightlineError(
    'INVALID_OBSERVER',
    `The line's end at ${formatPoint(point)} is outside the grid, which covers x ${west} to ${east} and y ${south} to ${north}. ` +
      (suggestPointFix(point, boundsOf(grid), crs) ?? 'Move it.'),
  );
}

/** Gives cells' heights in metres, and refuses nodata. It keeps the last few squares that it read. */
function heightReader(terrain: Grid | GridSource): (column: number, row: number) => Promise<number> {
  const squares = new Map<number, Float64Array>();
  const side = 'data' in terrain ? 1 : WINDOW;
  return async (column, row) => {
    const [left, top] = [column - (column % side), row - (row % side)];
    const window = {
      column: left,
      row: top,
      width: Math.min(side, terrain.width - left),
      height: Math.min(side, terrain.height - top),
    };
    const key = top * terrain.width + left;
    const square = squares.get(key) ?? (await readHeights(terrain, window));
    if (squares.set(key, square).size > 4) squares.delete([...squares.keys()][0]);
    const height = square[(row - top) * window.width + column - left];
    if (!Number.isNaN(height)) return height;
    throw new SightlineError(
      'INVALID_INPUT',
      `The line crosses nodata at ${formatPoint(toMap(terrain.transform, column + 0.5, row + 0.5))}, and a profile cannot have gaps. ` +
        'Move the line, or fill the gaps with gdal_fillnodata.',
    );
  };
}

/** The line is `ticks` long, so that every crossing falls on a whole tick. Gives the ground at one. */
async function heightAtTick(
  read: ReturnType<typeof heightReader>,
  [start, end]: Pair[],
  tick: number,
  ticks: number,
): Promise<number> {
  const travelled = [0, 1].map((axis) => tick * Math.abs(end[axis] - start[axis]));
  const signs = [0, 1].map((axis) => Math.sign(end[axis] - start[axis]));
  const [column, row] = [0, 1].map((axis) => start[axis] + signs[axis] * Math.floor(travelled[axis] / ticks));
  const [pastColumn, pastRow] = travelled.map((distance) => distance % ticks);
  const near = await read(column, row);
  if (pastColumn + pastRow === 0) return near;
  const far = await (pastColumn > 0 ? read(column + signs[0], row) : read(column, row + signs[1]));
  return near + ((far - near) * (pastColumn + pastRow)) / ticks;
}

/**
 * Cuts a profile from a grid along a straight line.
 *
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const { x, heights } = await extractProfile(terrain, { from: [-84.2308, 36.1983], to: [-84.184, 36.33] });
 */
export async function extractProfile(
  terrain: Grid | GridSource,
  options: ExtractProfileOptions,
): Promise<ExtractedProfile> {
  checkOptions(options, EXTRACT_PROFILE_OPTIONS);
  const { curvature = false, signal } = options;
  const sampler = createSampler(terrain, await checkTerrain(terrain, undefined));
  const refraction = options.refraction ?? (isOnEarth(sampler.crs) ? REFRACTION : 0);
  if (!sampler.crs) warnIfDegrees(terrain, options.onWarning);
  const cells = [await endCell(sampler, 'from', options), await endCell(sampler, 'to', options)];
  const [from, to] = cells.map(([column, row]) => toMap(terrain.transform, column + 0.5, row + 0.5));
  const [columns, rows] = [0, 1].map((axis) => cells[1][axis] - cells[0][axis]);
  if (columns === 0 && rows === 0)
    throw new SightlineError('INVALID_OPTION', 'Both ends of the line are in one cell. Move them apart.');

  const frame = await groundFrame(sampler.crs, (from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
  const metric = computeMetric(terrain, frame);
  const [[column, row], end] = cells;
  const line = {
    column,
    row,
    window: { column: end[0], row: end[1], width: 1, height: 1 },
    metric,
    frame,
    radius: Infinity,
  };
  if (sampler.crs && options.onWarning) warnOfBentSightLines(line, terrain, sampler.crs, options.onWarning);
  const length = Math.hypot(metric[0] * columns + metric[2] * rows, metric[1] * columns + metric[3] * rows);
  const [across, down] = [Math.abs(columns) || Math.abs(rows), Math.abs(rows) || Math.abs(columns)];
  const ticks = (across * down) / greatestDivisor(across, down);
  // A tick is a short decimal, so that its multiples are exact and even slopes stay straight, in a file too.
  const tickLength = Number((length / ticks).toPrecision(Math.max(6, 15 - String(ticks).length)));
  const drop = curvature ? (1 - refraction) / (2 * frame.radius) : 0;
  const read = heightReader(terrain);
  const [x, heights] = [new DecimalList(), new DecimalList()];
  const nextMultiple = (tick: number, count: number): number => tick - (tick % (ticks / count)) + ticks / count;
  for (let tick = 0; tick <= ticks; tick = Math.min(nextMultiple(tick, across), nextMultiple(tick, down))) {
    await yieldToEventLoop(signal);
    if (x.length % WINDOW === 0) options.onProgress?.(tick / ticks);
    const distance = tick * tickLength;
    x.push(distance.toPrecision(15));
    heights.push(String((await heightAtTick(read, cells, tick, ticks)) - drop * distance ** 2));
  }
  options.onProgress?.(1);
  return { ...joinLists(x, heights), ends: [from, to], ...(curvature && { refraction }) };
}
