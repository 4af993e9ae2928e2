// The obstacles that one straight line from the observer's centre meets, in each model.
import type { Pair } from '../../core/options/checks.js';
import type { Metric, Viewpoint } from '../viewpoint.js';

/**
 * Takes one obstacle. It lies `along` of the way from the eye to the line's end, and its height is `fraction` of the way
 * from that of the centre at (dx, dy) to that of the one at (nextDx, nextDy). With a fraction of 0 the two are the same.
 */
export type CrossingVisitor = (
  along: number,
  dx: number,
  dy: number,
  nextDx: number,
  nextDy: number,
  fraction: number,
) => void;

export function squaredDistance(metric: Metric, dx: number, dy: number): number {
  // Unpacking the metric would take longer than the sum.
  const right = metric[0] * dx + metric[2] * dy;
  const up = metric[1] * dx + metric[3] * dy;
  return right * right + up * up;
}

/**
 * Visits the columns and rows of centres that the line crosses between its ends, nearest first. `first` and `last` count
 * steps along its longer axis, and keep only the crossings after the one and up to the other.
 *
 *     E---o---o---o      E  the eye      T  the end      o  a centre
 *     |   x   |   |      x  a crossing, whose height is interpolated between the two centres beside it
 *     o---o-x-o---o
 *     |   |   x   |
 *     o---o---o---T
 */
export function crossGridlines(dx: number, dy: number, visit: CrossingVisitor, first = 0, last = Infinity): void {
  const columns = Math.abs(dx);
  const rows = Math.abs(dy);
  const right = dx < 0 ? -1 : 1;
  const down = dy < 0 ? -1 : 1;
  const steps = Math.max(columns, rows, 1);
  const lastColumn = Math.min(Math.floor((Math.min(last, steps) * columns) / steps), columns - 1) | 0;
  const lastRow = Math.min(Math.floor((Math.min(last, steps) * rows) / steps), rows - 1) | 0;
  let column = (((first * columns) / steps) | 0) + 1;
  let row = (((first * rows) / steps) | 0) + 1;
  // `lead` is negative if the next column comes before the next row. It is a whole number, so 0 is exactly a centre.
  for (let lead = (column * rows - row * columns) | 0; column <= lastColumn || row <= lastRow; ) {
    const isColumn = lead <= 0;
    const isRow = lead >= 0;
    const x = (right * (isColumn ? column : column - 1)) | 0;
    const y = (down * (isRow ? row : row - 1)) | 0;
    const fraction = isColumn ? (isRow ? 0 : (lead + columns) / columns) : (rows - lead) / rows;
    const along = isColumn ? column / columns : row / rows;
    visit(along, x, y, fraction && isRow ? x + right : x, fraction && isColumn ? y + down : y, fraction);
    if (isColumn) column++;
    if (isRow) row++;
    lead += (isColumn ? rows : 0) - (isRow ? columns : 0);
  }
}

/** Visits every cell whose interior the line crosses, but its first and last. Each stands at the distance of its centre. */
function crossCells([dx, dy]: Pair, metric: Metric, visit: CrossingVisitor): void {
  const [columns, rows, right, down] = [Math.abs(dx), Math.abs(dy), Math.sign(dx), Math.sign(dy)];
  const length = Math.sqrt(squaredDistance(metric, dx, dy));
  for (let column = 0, row = 0; length > 0; ) {
    const lead = (2 * column + 1) * rows - (2 * row + 1) * columns;
    if (lead <= 0) column++;
    if (lead >= 0) row++;
    if (column === columns && row === rows) return;
    const [x, y] = [right * column, down * row];
    visit(Math.sqrt(squaredDistance(metric, x, y)) / length, x, y, x, y, 0);
  }
}

/** `end` is a whole number of columns and rows from the observer. */
export function forEachCrossing(
  { model, metric }: Pick<Viewpoint, 'model' | 'metric'>,
  end: Pair,
  visit: CrossingVisitor,
): void {
  if (model === 'cell') crossCells(end, metric, visit);
  else crossGridlines(end[0], end[1], visit);
}
