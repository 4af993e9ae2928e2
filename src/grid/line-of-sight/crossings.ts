// The obstacles that one straight line from the observer's centre meets, in each model. kernels/lines walks the same ones.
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
 * Visits the columns and rows of centres that the line crosses between its ends, nearest first.
 *
 *     E---o---o---o      E  the eye      T  the end      o  a centre
 *     |   x   |   |      x  a crossing, whose height is interpolated between the two centres beside it
 *     o---o-x-o---o
 *     |   |   x   |
 *     o---o---o---T
 */
function crossGridlines([dx, dy]: Pair, visit: CrossingVisitor): void {
  const [columns, rows, right, down] = [Math.abs(dx), Math.abs(dy), Math.sign(dx), Math.sign(dy)];
  for (let column = 1, row = 1; column < columns || row < rows; ) {
    // `lead` is negative if the next column comes before the next row. It is a whole number, so 0 is exactly a centre.
    const lead = column * rows - row * columns;
    const [x, y] = [right * column, down * row];
    if (lead < 0) visit(column / columns, x, y - down, x, lead + columns ? y : y - down, (lead + columns) / columns);
    else if (lead > 0) visit(row / rows, x - right, y, rows - lead ? x : x - right, y, (rows - lead) / rows);
    else visit(column / columns, x, y, x, y, 0);
    if (lead <= 0) column++;
    if (lead >= 0) row++;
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
  else crossGridlines(end, visit);
}
