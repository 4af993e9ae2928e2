// What a grid is, apart from its cells.
import type { ZUnit } from '../core/units.js';
import type { CrsInput } from '../crs/crs.js';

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
  /** The value that marks nodata. NaN and the infinities always do. */
  nodata?: number;
  /** The unit of the heights. Default: metres. */
  zUnit?: ZUnit;
}

/** A rectangle of cells. */
export interface GridWindow {
  column: number;
  row: number;
  width: number;
  height: number;
}
