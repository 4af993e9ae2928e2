// Turns an observer and the options into the plain numbers that the algorithms work from.

import { option, SightlineError } from '../core/errors.js';
import { EYE_HEIGHT, REFRACTION } from '../core/eye.js';
import { checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { formatNumber, formatPoint } from '../core/units.js';
import type { Crs, GroundFrame } from '../crs/crs.js';
import { type Compass, createCompass, groundFrame, isOnEarth } from '../crs/ground.js';
import { suggestPointFix } from '../crs/points.js';
import type { Grid, GridHeader, GridSource, GridWindow } from '../raster/grid.js';
import { readHeights } from '../raster/heights.js';
import { boundsOf, overlap, toCells, toMap, wholeWindow } from '../raster/transform.js';
import { type SightOptions, sightOptionsOf, VIEWPOINT_OPTIONS, type ViewshedModel } from './options.js';

/** A target this many metres below its horizon still shows, and a cell this far outside a radius is inside it. */
export const TOLERANCE = 1e-6;
/** Up to this many cells from the observer, doubles tell every two directions apart. */
const FARTHEST_CELL = 2 ** 22;

/** The metres to the right and up on the map that a step of one column covers, then those of one row. */
export type Metric = readonly [columnRight: number, columnUp: number, rowRight: number, rowUp: number];

/** One observer's position, limits and assumptions, as plain data. Lengths are metres. */
export interface Viewpoint {
  /** The observer's cell, which may be off the grid. */
  column: number;
  row: number;
  /** NaN over nodata or off the grid. */
  groundElevation: number;
  eye: number;
  targetHeight: number;
  /** If given, every target lies at this elevation, and `targetHeight` is 0. */
  targetElevation?: number;
  model: ViewshedModel;
  curvature: boolean;
  refraction: number;
  /** Curvature lowers a height by this times the square of its distance. */
  drop: number;
  frame: GroundFrame;
  metric: Metric;
  radius: number;
  innerRadius: number;
  /** Where the sector starts, from grid north whichever north was asked for, and how many degrees it runs clockwise. */
  azimuth: Pair;
  pitch: Pair;
  /** The cells of the terrain that the radius takes in. */
  window: GridWindow;
}

/** Gives the height of the ground that an observer stands on. */
export interface ElevationSampler {
  grid: GridHeader;
  crs: Crs | undefined;
  /** The ground of a cell of the grid in metres, or NaN. */
  elevationAt(column: number, row: number): number | Promise<number>;
  /** What messages call the point. Default `observer`. */
  role?: 'observer' | 'target' | 'candidate';
}

export function createSampler(grid: Grid | GridSource, crs: Crs | undefined): ElevationSampler {
  return {
    grid,
    crs,
    elevationAt: async (column, row) => (await readHeights(grid, { column, row, width: 1, height: 1 }))[0],
  };
}

function offGrid(
  { grid, crs, role = 'observer' }: ElevationSampler,
  [x, y]: Pair,
  cause: string,
  remedy: string,
): SightlineError {
  const [west, south, east, north] = boundsOf(grid).map((edge) => Number(formatNumber(edge, 10)));
  const hint = suggestPointFix([x, y], [west, south, east, north], crs) ?? remedy;
  const bounds = `which covers x ${west} to ${east} and y ${south} to ${north}`;
  return new SightlineError(
    'INVALID_OBSERVER',
    `The ${role} at ${formatPoint([x, y])} is ${cause} the grid, ${bounds}. ${hint}`,
  );
}

/** The cell that holds a point. A point on the grid's far edge belongs to the cell inside. */
export function cellAt({ grid, crs }: Pick<ElevationSampler, 'grid' | 'crs'>, [x, y]: Pair): Pair {
  const [west, , east] = crs?.geographic ? boundsOf(grid) : [x, x, x];
  // A grid may count longitude from 0 to 360.
  const turn = crs?.geographic ? 360 / crs.unit : 0;
  const onGrid = [x, x + turn, x - turn].find((other) => other >= west && other <= east) ?? x;
  const [column, row] = toCells(grid.transform, onGrid, y);
  const snap = (at: number, size: number): number =>
    at > -1e-9 && at < size + 1e-9 ? Math.max(0, Math.min(at, size - 1)) : at;
  return [Math.floor(snap(column, grid.width)), Math.floor(snap(row, grid.height))];
}

function checkLimits(options: SightOptions): Pick<Viewpoint, 'radius' | 'innerRadius' | 'azimuth' | 'pitch'> {
  const [radius, innerRadius] = [options.radius ?? Infinity, options.innerRadius ?? 0];
  if (innerRadius > radius) throw invalidOption('The inner radius', `at most the radius, ${radius}`, innerRadius);
  const [from, to] = options.azimuth ?? [0, 360];
  const pitch = checkPair('pitch', options.pitch ?? [-90, 90]);
  if (pitch[0] < -90 || pitch[1] > 90 || pitch[0] > pitch[1]) {
    throw invalidOption('The pitch', 'LOW,HIGH in that order, from -90 to 90', pitch);
  }
  return { radius, innerRadius, azimuth: [from, to - from >= 360 ? 360 : (((to - from) % 360) + 360) % 360], pitch };
}

export function measureCell([columnRight, columnUp, rowRight, rowUp]: Metric): Pair {
  return [Math.hypot(columnRight, columnUp), Math.hypot(rowRight, rowUp)];
}

export function measureCellArea([columnRight, columnUp, rowRight, rowUp]: Metric): number {
  return Math.abs(columnRight * rowUp - columnUp * rowRight);
}

export function computeMetric({ transform: t }: GridHeader, { xScale, yScale, shear }: GroundFrame): Metric {
  return [xScale * t[1], shear * t[1] + yScale * t[4], xScale * t[2], shear * t[2] + yScale * t[5]];
}

/** The cells about a cell that a circle takes in. */
export function windowAround([column, row]: Pair, metric: Metric, radius: number): GridWindow {
  const [across, down] = measureCell(metric);
  const reach = (radius + TOLERANCE) / measureCellArea(metric);
  const [columns, rows] = [down, across].map((side) => Math.min(Math.floor(reach * side), 2 ** 40));
  return { column: column - columns, row: row - rows, width: 2 * columns + 1, height: 2 * rows + 1 };
}

/** A list may hold thousands of observers, which share one. */
const compasses = new WeakMap<Crs, Promise<Compass | undefined>>();

/** A sector that counts from true north at a point, as one that counts from grid north. */
export async function toGridSector([start, span]: Pair, crs: Crs | undefined, point: Pair): Promise<Pair> {
  if (span >= 360) return [start, span];
  if (crs && !compasses.has(crs)) compasses.set(crs, createCompass(crs));
  const north = crs && (await compasses.get(crs))?.north(point);
  if (north) return [north.mirrored ? north.angle - start - span : north.angle + start, span];
  const cause = crs ? `True north is not known at ${formatPoint(point)} in ${crs.name}.` : 'True north needs a CRS.';
  throw new SightlineError(
    'INVALID_OPTION',
    `${cause} Name the grid's CRS with ${option('crs')}, or use ${option('north', 'grid')}.`,
  );
}

export async function resolveViewpoint(
  sampler: ElevationSampler,
  observer: Pair,
  options: SightOptions,
): Promise<Viewpoint> {
  const { grid, crs } = sampler;
  checkOptions(sightOptionsOf(options), VIEWPOINT_OPTIONS);
  const { observerHeight, observerElevation, targetElevation, north, curvature = crs !== undefined } = options;
  const limits = checkLimits(options);
  const model = options.model ?? 'gridline';
  const targetHeight = options.targetHeight ?? 0;
  const refraction = options.refraction ?? (isOnEarth(crs) ? REFRACTION : 0);

  // Stand the eye on the observer's cell.
  const [column, row] = cellAt(sampler, observer);
  const onGrid = column >= 0 && column < grid.width && row >= 0 && row < grid.height;
  const groundElevation = onGrid ? await sampler.elevationAt(column, row) : Number.NaN;
  const eye = observerElevation === undefined ? groundElevation + (observerHeight ?? EYE_HEIGHT) : observerElevation;
  if (Number.isNaN(eye)) {
    const remedy =
      sampler.role === 'target'
        ? 'Move it.'
        : `Move it, or give the height of the eye with ${option('observerElevation')}.`;
    throw offGrid(sampler, observer, onGrid ? 'on a nodata cell of' : 'outside', remedy);
  }
  const tooFar = (): SightlineError =>
    offGrid(
      sampler,
      observer,
      `more than ${FARTHEST_CELL} cells from part of`,
      `Move it closer, or give a ${option('radius')}.`,
    );
  if (Math.max(-column, column - grid.width, -row, row - grid.height) > FARTHEST_CELL) throw tooFar();

  // Measure the cells on the ground there, and crop the terrain to the radius.
  const centre = toMap(grid.transform, column + 0.5, row + 0.5);
  const frame = await groundFrame(crs, ...centre);
  if (north === 'true') limits.azimuth = await toGridSector(limits.azimuth, crs, centre);
  const metric = computeMetric(grid, frame);
  const window = overlap(wholeWindow(grid), windowAround([column, row], metric, limits.radius));
  if (!window)
    throw offGrid(sampler, observer, 'more than the radius from', `Move it, or give a larger ${option('radius')}.`);
  const farthest = Math.max(
    ...[window.column, window.column + window.width].map((edge) => Math.abs(edge - column)),
    ...[window.row, window.row + window.height].map((edge) => Math.abs(edge - row)),
  );
  if (farthest > FARTHEST_CELL) throw tooFar();
  const drop = curvature ? (1 - refraction) / (2 * frame.radius) : 0;
  const view = { column, row, groundElevation, eye, targetHeight, model, curvature, refraction, drop };
  return Object.assign(view, limits, { frame, metric, window, targetElevation });
}
