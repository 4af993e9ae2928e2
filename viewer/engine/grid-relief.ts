// A grid's ground: its heights, its summit and its form in 3D.
import type { Grid, GridHeader } from 'sightline';
import { METRES_PER_UNIT } from 'sightline';
import { nearestCentre, toCells, toMap } from '../shared/cells.js';
import type { Surface } from '../shared/messages.js';
import { type Plan, type Point, toPlan } from '../shared/plan.js';

/** The most vertices along a side of the 3D view. */
const SURFACE_SIDE = 420;

/** Metres; NaN for nodata, or off the grid. */
export type Heights = (column: number, row: number) => number;

export function createHeightReader({ data, width, height, nodata = Number.NaN, zUnit }: Grid): Heights {
  const blank = data instanceof Float32Array ? Math.fround(nodata) : nodata;
  const metres = METRES_PER_UNIT[zUnit ?? 'm'];
  return (column, row) => {
    if (column < 0 || row < 0 || column >= width || row >= height) return Number.NaN;
    const value = data[row * width + column];
    return value === blank || !Number.isFinite(value) ? Number.NaN : value * metres;
  };
}

export function heightUnder({ transform }: GridHeader, heightAt: Heights, point: Point): number {
  const [column, row] = toCells(transform, point);
  return heightAt(Math.floor(column), Math.floor(row));
}

/** The highest cell in the middle of the grid, or else in all of it. */
export function findSummit(grid: Grid, heightAt: Heights): Point {
  const { width, height, transform } = grid;
  let [highest, column, row] = [-Infinity, width / 2, height / 2];
  for (const margin of [0.3, 0]) {
    for (let y = Math.floor(margin * height); y < (1 - margin) * height; y++) {
      for (let x = Math.floor(margin * width); x < (1 - margin) * width; x++) {
        if (heightAt(x, y) > highest) [highest, column, row] = [heightAt(x, y), x + 0.5, y + 0.5];
      }
    }
    if (highest > -Infinity) break;
  }
  return nearestCentre(grid, toMap(transform, column, row));
}

export function buildSurface({ width, height, transform }: Grid, heightAt: Heights, plan: Plan): Surface {
  const [columns, rows] = [width, height].map((cells) => {
    const count = Math.min(cells, SURFACE_SIDE);
    return Array.from({ length: count }, (_, i) => Math.round((i * (cells - 1)) / Math.max(count - 1, 1)));
  });
  const positions = new Float32Array(3 * columns.length * rows.length);
  const triangles: number[] = [];
  let vertex = 0;
  for (const row of rows) {
    for (const column of columns) {
      const place = toPlan(plan, toMap(transform, column + 0.5, row + 0.5));
      positions.set([...place, heightAt(column, row)], 3 * vertex);
      const [a, b, c, d] = [vertex - columns.length - 1, vertex - columns.length, vertex - 1, vertex++];
      const isWhole = row > 0 && column > 0 && [a, b, c, d].every((corner) => !Number.isNaN(positions[3 * corner + 2]));
      if (isWhole) triangles.push(a, c, b, b, c, d);
    }
  }
  return { positions, triangles: Uint32Array.from(triangles) };
}
