// Between a grid's coordinates and its cells.
import type { Transform } from 'sightline';
import type { Cells } from './messages.js';
import { type Point, roundTo } from './plan.js';

export function toMap([x, a, b, y, c, d]: Transform, column: number, row: number): Point {
  return [x + a * column + b * row, y + c * column + d * row];
}

/** The column and row of a point, with their fractions. */
export function toCells([left, a, b, top, c, d]: Transform, [x, y]: Point): Point {
  const area = a * d - b * c;
  return [((x - left) * d - (y - top) * b) / area, ((y - top) * a - (x - left) * c) / area];
}

/** The centre of the nearest cell, in no more digits than it takes to be well inside it. */
export function nearestCentre({ width, height, transform }: Cells, point: Point): Point {
  const [column, row] = toCells(transform, point);
  const middle = (place: number, count: number): number => Math.min(Math.max(Math.floor(place), 0), count - 1) + 0.5;
  const [x, y] = toMap(transform, middle(column, width), middle(row, height));
  const step = Math.min(Math.hypot(transform[1], transform[4]), Math.hypot(transform[2], transform[5])) / 10;
  return [roundTo(x, step), roundTo(y, step)];
}
