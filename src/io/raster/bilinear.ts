// Bilinear interpolation between two grids whose rows and columns run the same way.
import type { GridData } from '../../raster/samples.js';

/** Along one axis: where the first new centre lies among the old centres, the step to the next, and how many there are. */
export type AxisMap = [first: number, step: number, count: number];

/** Rounds a position to a millionth of a cell, so that centres that coincide give the very same height. */
export const snapPosition = (position: number): number => Math.round(position * 2 ** 20) / 2 ** 20;

/**
 * Fills `to` from the rows of `from`, which must hold the four centres round each new one. As in GDAL, a new cell is NaN
 * if the old cell that holds its centre is; otherwise those of the four that are not NaN share the weight.
 */
export function interpolate(from: GridData, stride: number, to: GridData, across: AxisMap, down: AxisMap): void {
  const [xs, ys] = [across, down].map(([first, step, count]) =>
    Float64Array.from({ length: count }, (_, i) => snapPosition(first + i * step)),
  );
  let cell = 0;
  for (const y of ys) {
    const [start, v] = [Math.floor(y) * stride, y - Math.floor(y)];
    for (let i = 0; i < xs.length; i++) {
      const u = xs[i] - Math.floor(xs[i]);
      const at = start + Math.floor(xs[i]);
      const upper = from[at] + u * (from[at + 1] - from[at]);
      const lower = from[at + stride] + u * (from[at + stride + 1] - from[at + stride]);
      const height = upper + v * (lower - upper);
      to[cell++] = Number.isNaN(height) ? weighKnownCorners(from, at, stride, u, v) : height;
    }
  }
}

function weighKnownCorners(from: GridData, at: number, stride: number, u: number, v: number): number {
  if (Number.isNaN(from[at + (u < 0.5 ? 0 : 1) + (v < 0.5 ? 0 : stride)])) return Number.NaN;
  let [sum, total] = [0, 0];
  for (let corner = 0; corner < 4; corner++) {
    const height = from[at + (corner & 1) + (corner >> 1) * stride];
    if (Number.isNaN(height)) continue;
    const weight = (corner & 1 ? u : 1 - u) * (corner >> 1 ? v : 1 - v);
    sum += weight * height;
    total += weight;
  }
  return sum / total;
}
