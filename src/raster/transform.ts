// Between map coordinates and cells.
import { option } from '../core/errors.js';
import type { Pair } from '../core/options/checks.js';
import type { WarningHandler } from '../core/warnings.js';
import type { Crs } from '../crs/crs.js';
import type { GridHeader, GridWindow, Transform } from './grid.js';

/** The map position of a point given in cells from the top left corner; a cell's centre is at + 0.5. */
export function toMap(t: Transform, column: number, row: number): Pair {
  return [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]];
}

/** The inverse of `toMap`. */
export function toCells(t: Transform, x: number, y: number): Pair {
  const dx = x - t[0];
  const dy = y - t[3];
  if (t[2] === 0 && t[4] === 0) return [dx / t[1], dy / t[5]];
  const area = t[1] * t[5] - t[2] * t[4];
  return [(dx * t[5] - dy * t[2]) / area, (dy * t[1] - dx * t[4]) / area];
}

/** The least box on the map that holds the grid. */
export function boundsOf({ transform, width, height }: GridHeader): [number, number, number, number] {
  const corners = [0, width].flatMap((column) => [0, height].map((row) => toMap(transform, column, row)));
  const xs = corners.map(([x]) => x);
  const ys = corners.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** The whole turns, in the CRS's unit, to add to a longitude to bring it nearest a grid. 0 where x is no longitude. */
export function longitudeShift({ transform, width, height }: GridHeader, crs: Crs | undefined, x: number): number {
  if (!crs?.geographic) return 0;
  const turn = 360 / crs.unit;
  return turn * Math.round((toMap(transform, width / 2, height / 2)[0] - x) / turn);
}

/** For a grid with no CRS: warns if it fits on the globe, with cells too fine for metres or of whole arc-minutes. */
export function warnIfDegrees(grid: GridHeader, warn: WarningHandler | undefined): void {
  const { transform: t } = grid;
  const cell = Math.max(Math.hypot(t[1], t[4]), Math.hypot(t[2], t[5]));
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-3 * value;
  // Sizes such as 0.1 and 0.25 are as likely to be metres.
  const isArc = cell < 0.02 || (cell < 0.5 && isWhole(cell * 120) && !isWhole(cell * 100));
  const [west, south, east, north] = boundsOf(grid);
  if (!isArc || Math.max(-west, east) > 360 + cell || Math.max(-south, north) > 90 + cell) return;
  warn?.(
    `The grid has no CRS, so its units count as metres, but they look like degrees. If so, add ${option('crs', 'EPSG:4326')}.`,
    'DOUBTFUL_CRS',
  );
}

/** Whether two grids have the same cells, to a hundredth of one. */
export function haveSameCells({ width, height, transform }: GridHeader, other: GridHeader): boolean {
  const isAligned = (column: number, row: number): boolean => {
    const [across, down] = toCells(transform, ...toMap(other.transform, column, row));
    return Math.hypot(across - column, down - row) < 0.01;
  };
  return (
    other.width === width && other.height === height && isAligned(0, 0) && isAligned(width, 0) && isAligned(0, height)
  );
}

export function wholeWindow({ width, height }: GridHeader): GridWindow {
  return { column: 0, row: 0, width, height };
}

/** The transform of a window cut from a grid. */
export function windowTransform(t: Transform, { column, row }: GridWindow): Transform {
  const [x, y] = toMap(t, column, row);
  return [x, t[1], t[2], y, t[4], t[5]];
}

/** The cells that two windows share, if any. */
export function overlap(a: GridWindow, b: GridWindow): GridWindow | undefined {
  const column = Math.max(a.column, b.column);
  const row = Math.max(a.row, b.row);
  const width = Math.min(a.column + a.width, b.column + b.width) - column;
  const height = Math.min(a.row + a.height, b.row + b.height) - row;
  return width > 0 && height > 0 ? { column, row, width, height } : undefined;
}
