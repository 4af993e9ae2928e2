// The obstacles that one straight line from the observer's centre meets, in each model.
import type { Pair } from '../../core/options/checks.js';
import type { Metric, Viewpoint } from '../viewpoint.js';

/**
 * Takes one obstacle. It lies `along` of the way from the eye to the line's end, and its height is `share` of the way
 * from that of the centre at (dx, dy) to that of the one at (nextDx, nextDy). With a share of 0 the two are the same.
 */
export type CrossingVisitor = (
  along: number,
  dx: number,
  dy: number,
  nextDx: number,
  nextDy: number,
  share: number,
) => void;

export function squaredDistance(metric: Metric, dx: number, dy: number): number {
  // Unpacking the metric would take longer than the sum.
  const right = metric[0] * dx + metric[2] * dy;
  const up = metric[1] * dx + metric[3] * dy;
  return right * right + up * up;
}

/** Every column and row of centres that the line crosses between its ends, nearest first. */
function crossGridlines([dx, dy]: Pair, visit: CrossingVisitor): void {
  const [columns, rows, right, down] = [Math.abs(dx), Math.abs(dy), Math.sign(dx), Math.sign(dy)];
  for (let column = 1, row = 1; column < columns || row < rows; ) {
    // Whole numbers, so a line through a centre is known to be so.
    const lead = column >= columns ? 1 : row >= rows ? -1 : column * rows - row * columns;
    if (lead <= 0) {
      const rest = (column * rows) % columns;
      const y = (down * (column * rows - rest)) / columns;
      visit(column / columns, right * column, y, right * column, rest ? y + down : y, rest / columns);
    } else {
      const rest = (row * columns) % rows;
      const x = (right * (row * columns - rest)) / rows;
      visit(row / rows, x, down * row, rest ? x + right : x, down * row, rest / rows);
    }
    if (lead <= 0) column++;
    if (lead >= 0) row++;
  }
}

/** Every cell whose interior the line crosses, but its first and last. Each stands at the distance of its centre. */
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
