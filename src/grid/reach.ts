// The ground that an observer's radii and azimuth take in, by geometry alone.
import type { Pair } from '../core/options/checks.js';
import { formatLength } from '../core/units.js';
import type { GridHeader } from '../raster/grid.js';
import { TOLERANCE, type Viewpoint, windowAround } from './viewpoint.js';

const RADIANS = Math.PI / 180;
/** In degrees: rounding must not put a cell on a sector's edge outside it. */
const ANGLE_TOLERANCE = 1e-9;
/** A terrain that covers less of a circle than this gets a warning. */
export const ENOUGH_COVER = 0.99;
export const SHORT_REMEDY = 'Ground past its edge is not analysed. Add more terrain, or give a smaller radius.';

export const formatShare = (share: number): string =>
  share < 0.01 ? 'under 1 %' : `${Math.min(Math.round(100 * share), share < 1 ? 99 : 100)} %`;

export function describeCircle({ radius, azimuth }: Viewpoint): string {
  return `the ${azimuth[1] < 360 ? 'sector' : 'circle'} of radius ${formatLength(radius)}`;
}

/** Whether the cell so many columns and rows from the observer is within the radii and the azimuth. */
export function isInReach(
  { metric, radius, innerRadius, azimuth: [start, span] }: Viewpoint,
  dx: number,
  dy: number,
): boolean {
  const [right, up] = [metric[0] * dx + metric[2] * dy, metric[1] * dx + metric[3] * dy];
  const distance = Math.sqrt(right * right + up * up);
  if (distance > radius + TOLERANCE || distance < innerRadius - TOLERANCE) return false;
  if (span >= 360 || distance === 0) return true;
  return (
    (((Math.atan2(right, up) / RADIANS - start + ANGLE_TOLERANCE) % 360) + 360) % 360 <= span + 2 * ANGLE_TOLERANCE
  );
}

/** The columns and rows that one metre in a direction crosses. */
function stepToward({ metric }: Viewpoint, degrees: number): Pair {
  const [right, up] = [Math.sin(degrees * RADIANS), Math.cos(degrees * RADIANS)];
  const area = metric[0] * metric[3] - metric[1] * metric[2];
  return [(metric[3] * right - metric[2] * up) / area, (metric[0] * up - metric[1] * right) / area];
}

/** The fraction of the area within the radii and the azimuth that lies on the grid, summed over rays. 1 without a radius. */
export function shareOnGrid(sight: Viewpoint, { width, height }: GridHeader, rays = 360): number {
  const { column, row, metric, radius, innerRadius, azimuth, window } = sight;
  if (radius === Infinity) return 1;
  const whole = windowAround([column, row], metric, radius);
  if (whole.width === window.width && whole.height === window.height) return 1;
  // A ring of no width still has a length.
  const inner = Math.min(innerRadius, radius * (1 - 1e-6));
  let sum = 0;
  for (let ray = 0; ray < rays; ray++) {
    const [dx, dy] = stepToward(sight, azimuth[0] + (azimuth[1] * (ray + 0.5)) / rays);
    const [left, right] = [(-0.5 - column) / dx, (width - 0.5 - column) / dx];
    const [top, bottom] = [(-0.5 - row) / dy, (height - 0.5 - row) / dy];
    const near = Math.max(inner, Math.min(left, right), Math.min(top, bottom));
    const far = Math.min(radius, Math.max(left, right), Math.max(top, bottom));
    if (far > near) sum += (far / radius) ** 2 - (near / radius) ** 2;
  }
  return sum / rays / (1 - (inner / radius) ** 2);
}

/** The first index in an ascending list whose value is at least `value`. */
export function placeIn(list: Int32Array, value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `marks` has a byte for each crossing of the ascending `columns` and `rows`, row after row. Sets those in reach to 1. */
export function markReach(sight: Viewpoint, columns: Int32Array, rows: Int32Array, marks: Uint8Array): void {
  const { metric, window, azimuth } = sight;
  const [across, slant] = [metric[0] ** 2 + metric[1] ** 2, metric[0] * metric[2] + metric[1] * metric[3]];
  const area = metric[0] * metric[3] - metric[1] * metric[2];
  const radii = [sight.radius, sight.innerRadius].filter((radius) => radius > 0 && radius < Infinity);
  const edges = azimuth[1] < 360 ? [azimuth[0], azimuth[0] + azimuth[1]].map((edge) => stepToward(sight, edge)) : [];
  const [left, right] = [window.column, window.column + window.width].map((column) => placeIn(columns, column));
  for (let i = placeIn(rows, window.row); rows[i] < window.row + window.height; i++) {
    const dy = rows[i] - sight.row;
    // Along a row the answer changes only where it meets a circle or an edge of the sector.
    const crossings = edges.map(([x, y]) => (dy * x) / y || 0);
    for (const radius of radii) {
      const half = Math.sqrt(Math.max(across * radius ** 2 - (area * dy) ** 2, 0));
      crossings.push((-slant * dy - half) / across, (-slant * dy + half) / across);
    }
    // The cell nearest to a crossing is tested on its own.
    const cuts = [left, right];
    for (const dx of [...crossings, 0]) {
      const column = sight.column + Math.round(dx);
      cuts.push(placeIn(columns, column), placeIn(columns, column + 1));
    }
    cuts.sort((a, b) => a - b);
    for (let cut = 1; cut < cuts.length; cut++) {
      const [first, end] = [Math.max(cuts[cut - 1], left), Math.min(cuts[cut], right)];
      if (first >= end || !isInReach(sight, columns[first] - sight.column, dy)) continue;
      marks.fill(1, i * columns.length + first, i * columns.length + end);
    }
  }
}
