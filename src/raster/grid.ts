import { SightlineError } from '../core/errors.js';
import { checkChoice, checkCount, checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import { Z_UNITS, type ZUnit } from '../core/units.js';
import { type WarningHandler, warnAloud } from '../core/warnings.js';
import type { CrsInput } from '../crs/crs.js';
import { type GridData, sampleTypeOf } from './samples.js';

/**
 * Places cells on the map, in GDAL's order: the corner of the cell at (column, row) is at
 * `x = t[0] + column * t[1] + row * t[2]`, `y = t[3] + column * t[4] + row * t[5]`.
 */
export type Transform = readonly [number, number, number, number, number, number];

/** Everything about a grid but its cells. */
export interface GridHeader {
  width: number;
  height: number;
  transform: Transform;
  /** Without one, a unit of x and y counts as a metre. */
  crs?: CrsInput;
  /** The value that marks a void. NaN and the infinities always do. */
  nodata?: number;
  /** The unit of the heights. Default: metres. */
  zUnit?: ZUnit;
}

/** A grid in memory, row after row from the top. */
export interface Grid<Data extends GridData = GridData> extends GridHeader {
  data: Data;
}

/** A rectangle of cells. */
export interface GridWindow {
  column: number;
  row: number;
  width: number;
  height: number;
}

/** The names of the files behind a grid. A member of a zip is `x.zip/member`. */
export interface GridFiles {
  rasters: string[];
  /** Only those that had a say in the grid. */
  sidecars: string[];
  /** The rasters in a folder or zip that are not terrain. */
  skipped: string[];
}

/** A grid that is read on demand. */
export interface GridSource extends GridHeader {
  /** The cells of a window that lies within the grid, row after row. */
  read(window: GridWindow): Promise<GridData>;
  /** Releases whatever the source holds open. */
  close(): Promise<void>;
  /** For a source that `openGrid` made. */
  files?: GridFiles;
}

export interface CreateGridOptions extends Omit<GridHeader, 'transform'> {
  /** Row after row from the top. A typed array is used as it is, not copied. */
  data: GridData | readonly number[];
  /** One size, or the width and height of a cell. The grid's lower left corner is then at 0, 0. Default 1. */
  cellSize?: number | Pair;
  /** Takes the place of `cellSize`. */
  transform?: Transform;
  /** Told of options that have no effect. Default: the console. */
  onWarning?: WarningHandler;
}

const GRID_OPTIONS = 'data width height cellSize transform crs nodata zUnit onWarning'.split(' ');
/** What a result or an open source has besides, so that either can be spread into the options. */
const OTHER_FIELDS = 'summary views read close files'.split(' ');

function warnOfIgnoredOptions(options: CreateGridOptions): void {
  const warn = warnAloud(options.onWarning);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || GRID_OPTIONS.includes(name) || OTHER_FIELDS.includes(name)) continue;
    const meant = GRID_OPTIONS.find((known) => known.toLowerCase() === name.toLowerCase().replaceAll('_', ''));
    const hint = meant ? `Did you mean ${meant}?` : `The options are ${GRID_OPTIONS.join(', ')}.`;
    warn(`createGrid has no option ${name}, so it is ignored. ${hint}`);
  }
  if (options.transform && options.cellSize !== undefined) {
    warn('createGrid was given both transform and cellSize, so cellSize is ignored.');
  }
}

function transformFor(cellSize: number | Pair, height: number): Transform {
  const [across, down] = checkPair('cellSize', typeof cellSize === 'number' ? [cellSize, cellSize] : cellSize);
  if (across <= 0 || down <= 0) throw invalidOption('cellSize', 'above 0', cellSize);
  return [0, across, 0, height * down, 0, -down];
}

/** JSON writes NaN as null, which a typed array would take for a height of 0. */
const voidIfNull = (height: number | null): number => height ?? Number.NaN;

export function createGrid(options: CreateGridOptions): Grid {
  const { width, height, cellSize = 1, crs, nodata, zUnit } = options;
  warnOfIgnoredOptions(options);
  const data = Array.isArray(options.data) ? Float64Array.from(options.data, voidIfNull) : (options.data as GridData);
  const transform = options.transform ?? transformFor(cellSize, checkCount('height', height));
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
