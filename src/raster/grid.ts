import { SightlineError } from '../core/errors.js';
import { checkChoice, checkCount, checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import { WARNING_OPTIONS } from '../core/options/common.js';
import type { OptionDeclarations, Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { Z_UNITS } from '../core/units.js';
import { warnAloud } from '../core/warnings.js';
import type { GridHeader, GridWindow, Transform } from './header.js';
import { type GridData, sampleTypeOf } from './samples.js';
import type { GridFiles, GridOrigin, GridSource } from './source.js';

export type { GridFiles, GridHeader, GridSource, GridWindow, Transform };

/** A grid in memory, row after row from the top. */
export interface Grid<Data extends GridData = GridData> extends GridHeader, GridOrigin {
  data: Data;
  /** Bare ground on the same cells, for an analysis that is given no `ground`. */
  ground?: Grid;
}

const CREATE_GRID_OPTIONS = {
  data: {
    type: types.object<GridData | readonly number[]>(),
    required: true,
    help: 'the heights, row after row from the top; a typed array is not copied',
  },
  width: { type: types.count(), required: true, help: 'the number of columns' },
  height: { type: types.count(), required: true, help: 'the number of rows' },
  cellSize: {
    type: types.object<number | Pair>(),
    default: 1,
    help: 'one size, or two; the lower left corner is then 0, 0',
  },
  transform: { type: types.object<Transform>(), help: 'places the cells on the map, in place of `cellSize`' },
  crs: { type: types.object<GridHeader['crs']>(), help: 'without one, a unit of x and y counts as a metre' },
  nodata: { type: types.number('value'), help: 'the value that marks a missing cell, as NaN and the infinities do' },
  zUnit: { type: types.object<GridHeader['zUnit']>(), default: 'm', help: 'the unit of the heights' },
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface CreateGridOptions extends Options<typeof CREATE_GRID_OPTIONS> {}

/** What a result or an open source has besides, so that either can be spread into the options. */
const OTHER_FIELDS = 'summary views read close files'.split(' ');

function warnOfIgnoredOptions(options: CreateGridOptions): void {
  const warn = warnAloud(options.onWarning);
  const names = Object.keys(CREATE_GRID_OPTIONS);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name) || OTHER_FIELDS.includes(name)) continue;
    const meant = names.find((known) => known.toLowerCase() === name.toLowerCase().replaceAll('_', ''));
    const hint = meant ? `Did you mean ${meant}?` : `The options are ${names.join(', ')}.`;
    warn(`createGrid has no option ${name}, so it is ignored. ${hint}`, 'DOUBTFUL_OPTION');
  }
  if (options.transform && options.cellSize !== undefined) {
    warn('createGrid was given both transform and cellSize, so cellSize is ignored.', 'DOUBTFUL_OPTION');
  }
}

function createTransform(cellSize: number | Pair, height: number): Transform {
  const [across, down] = checkPair('cellSize', typeof cellSize === 'number' ? [cellSize, cellSize] : cellSize);
  if (across <= 0 || down <= 0) throw invalidOption('cellSize', 'above 0', cellSize);
  return [0, across, 0, height * down, 0, -down];
}

/** JSON writes NaN as null, which a typed array would take for a height of 0. */
const nanIfNull = (height: number | null): number => height ?? Number.NaN;

/**
 * Makes a grid in memory from an array of heights.
 * @example
 * const terrain = createGrid({ data: [0, 0, 5, 0, 1, 2], width: 3, height: 2, cellSize: 30 });
 */
export function createGrid(options: CreateGridOptions): Grid {
  const { width, height, cellSize = 1, crs, nodata, zUnit } = options;
  warnOfIgnoredOptions(options);
  const data = Array.isArray(options.data) ? Float64Array.from(options.data, nanIfNull) : (options.data as GridData);
  const transform = options.transform ?? createTransform(cellSize, checkCount('height', height));
  const grid = { data, width, height, transform, crs, nodata, zUnit };
  checkGrid(grid);
  return grid;
}

/** Refuses a grid whose parts do not fit together. */
export function checkGrid(grid: Grid | GridSource): void {
  if (typeof grid !== 'object' || grid === null || !('data' in grid || 'read' in grid)) {
    throw invalidOption('The terrain', 'a grid from createGrid, readGrid or openGrid', grid);
  }
  const { width, height, transform: t, nodata, zUnit } = grid;
  const cells = checkCount('width', width) * checkCount('height', height);
  if (t?.length !== 6 || !t.every(Number.isFinite) || t[1] * t[5] === t[2] * t[4]) {
    throw invalidOption('transform', 'six finite numbers that give each cell an area', t);
  }
  if (nodata !== undefined && typeof nodata !== 'number') throw invalidOption('nodata', 'a number', nodata);
  if (zUnit !== undefined) checkChoice('zUnit', zUnit, Z_UNITS);
  if (!('data' in grid)) return;
  sampleTypeOf(grid.data);
  if (grid.data.length !== cells) {
    throw new SightlineError(
      'INVALID_INPUT',
      `A grid of ${width} × ${height} has ${cells} cells, but data holds ${grid.data.length}. Check width and height.`,
    );
  }
}
