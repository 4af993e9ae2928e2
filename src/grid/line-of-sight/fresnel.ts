// How near the ground comes to a radio link, below it or beside it, as a fraction of the first Fresnel zone's radius.
import type { Pair } from '../../core/options/checks.js';
import type { GridHeader } from '../../raster/grid.js';
import { measureCellArea, type Viewpoint } from '../viewpoint.js';
import { squaredDistance } from './crossings.js';
import type { CellBox, Heights } from './height-tiles.js';

/** How the ground stands to the first Fresnel zone. */
export interface FresnelClearance {
  /**
   * The least distance from the line to the ground, across it in any direction, over the zone's radius at that place.
   * It is negative where the line passes under the ground, and null if there is no ground between the ends.
   */
  ratio: number | null;
  /** How far along the line that place is, and how far to its right (negative: left) that ground lies. */
  distance: number | null;
  offset: number | null;
  /** Whether the ratio is at least 0.6, the usual rule for a radio link. */
  clear: boolean;
}

/** A line to a target's `cell`. `rise` is the target's height above the eye, after curvature has lowered it. */
export interface Link {
  sight: Viewpoint;
  cell: Pair;
  rise: number;
  wavelength: number;
}

const CLEAR_RATIO = 0.6;

export const judgeRatio = (ratio: number, distance: number, offset: number): FresnelClearance => ({
  ratio,
  distance,
  offset,
  clear: ratio >= CLEAR_RATIO,
});

/** The side of the squares of cells that are searched in turn. With its neighbours, one lies in at most four tiles. */
const BLOCK = 64;
/** The first search reaches this many cells to each side. */
const FIRST_REACH = 32;

/** The columns of row `y`, both from the eye's, where a measure that grows by `steps` is within a step of `low` to `high`. */
function findSpan(steps: Pair, y: number, low: number, high: number): Pair {
  const margin = Math.abs(steps[0]) + Math.abs(steps[1]);
  const a = (low - margin - steps[1] * y) / steps[0] || 0;
  const b = (high + margin - steps[1] * y) / steps[0] || 0;
  return [Math.floor(Math.min(a, b)), Math.ceil(Math.max(a, b))];
}

/**
 * Ground is measured in the link's own axes: `t` from 0 at the eye to 1 at the target, `u` metres to the right, and `v`
 * metres below, square to the line. Everything under the ground is solid, so a negative `v` counts as 0. The zone's
 * radius is `scale` √(t (1 − t)).
 */
class ZoneSearch {
  /** The least (u² + v²) / (t (1 − t)) so far, and the `t` and `u` where it was found, if not under the line. */
  least: number;
  place?: Pair;
  readonly length: number;
  readonly scale: number;
  /** What a step of one column, and of one row, adds to `t` and to `u`. */
  readonly along: Pair;
  readonly across: Pair;
  private readonly cosine: number;

  constructor(
    private readonly link: Link,
    ratio: number,
  ) {
    const { metric: m, column, row } = link.sight;
    const [dx, dy] = [link.cell[0] - column, link.cell[1] - row];
    const [right, up] = [m[0] * dx + m[2] * dy, m[1] * dx + m[3] * dy];
    const length = Math.hypot(right, up);
    this.length = length;
    this.along = [(m[0] * right + m[1] * up) / length ** 2, (m[2] * right + m[3] * up) / length ** 2];
    this.across = [(m[0] * up - m[1] * right) / length, (m[2] * up - m[3] * right) / length];
    this.cosine = length / Math.hypot(length, link.rise);
    this.scale = Math.sqrt((link.wavelength * length) / this.cosine);
    this.least = (ratio * this.scale) ** 2;
  }

  /** No ground farther than this to the side can be nearer than the nearest so far. */
  get reach(): number {
    return Math.sqrt(this.least) / 2;
  }

  /** The columns of a row whose cells, or the segments to their neighbours, may be within `reach`. */
  findColumns(row: number, reach: number, width: number): Pair {
    const { column, row: eyeRow } = this.link.sight;
    const ahead = findSpan(this.along, row - eyeRow, 0, 1);
    const beside = findSpan(this.across, row - eyeRow, -reach, reach);
    return [
      Math.max(column + Math.max(ahead[0], beside[0]), 0),
      Math.min(column + Math.min(ahead[1], beside[1]), width - 1),
    ];
  }

  /** Tries the centre of each cell, and the segments from it to the next column and row. */
  searchRow(heights: Heights, row: number, first: number, last: number): void {
    const { along, across, link } = this;
    const y = row - link.sight.row;
    for (let column = first; column <= last; column++) {
      const x = column - link.sight.column;
      const t = along[0] * x + along[1] * y;
      const u = across[0] * x + across[1] * y;
      const v = this.depthAt(heights, x, y);
      if (Number.isNaN(v)) continue;
      if (link.sight.model === 'cell') {
        // A cell stands across the line, as wide as it looks from there. Those that the line crosses are already judged.
        const gap = Math.abs(u) - (Math.abs(across[0]) + Math.abs(across[1])) / 2;
        if (gap > -1e-9) this.tryPoint(t, Math.sign(u) * Math.max(gap, 0), v);
        continue;
      }
      this.tryPoint(t, u, v);
      this.trySegment(t, u, v, along[0], across[0], this.depthAt(heights, x + 1, y) - v);
      this.trySegment(t, u, v, along[1], across[1], this.depthAt(heights, x, y + 1) - v);
    }
  }

  /** The `v` of a centre. It is NaN for nodata, and for the two ends, whose own ground never blocks. */
  private depthAt(heights: Heights, x: number, y: number): number {
    const { sight, cell, rise } = this.link;
    const column = sight.column + x;
    const row = sight.row + y;
    if ((x === 0 && y === 0) || (column === cell[0] && row === cell[1])) return Number.NaN;
    const height = heights.at(column, row) - sight.drop * squaredDistance(sight.metric, x, y) - sight.eye;
    return ((this.along[0] * x + this.along[1] * y) * rise - height) * this.cosine;
  }

  private tryPoint(t: number, u: number, v: number): void {
    const squared = u * u + (v > 0 ? v * v : 0);
    if (t < 1e-12 || t > 1 - 1e-12 || squared >= this.least * t * (1 - t)) return;
    this.least = squared / (t * (1 - t));
    this.place = [t, u];
  }

  /** Along a segment the measure is one quadratic over another, so it turns only at the roots of a third. */
  private trySegment(t: number, u: number, v: number, dt: number, du: number, dv: number): void {
    const side = Math.max(Math.abs(u) - Math.abs(du), 0);
    const below = Math.max(Math.min(v, v + dv), 0);
    if (!(side * side + below * below < this.least * Math.min(t * (1 - t) + Math.abs(dt * (1 - 2 * t)), 0.25))) return;
    const [d, e, f] = [-dt * dt, dt * (1 - 2 * t), t * (1 - t)];
    // Solve once for the part that is below the line, and once for the part above.
    for (let k = 1; k >= 0; k--) {
      const [a, b, c] = [du * du + k * dv * dv, 2 * (u * du + k * v * dv), u * u + k * v * v];
      const [p, q, r] = [a * e - b * d, a * f - c * d, b * f - c * e];
      const w = -(q + (q < 0 ? -1 : 1) * Math.sqrt(Math.max(q * q - p * r, 0)));
      for (const s of [w / p, r / w]) if (s > 0 && s < 1) this.tryPoint(t + s * dt, u + s * du, v + s * dv);
    }
  }
}

/**
 * Takes the clearance straight under a line, and gives that to the nearest ground on any side. It yields each box of cells
 * that it is about to search, and is resumed with heights that cover the box.
 *
 *        . . . . . . . .        the band that is searched, which widens until it holds
 *     E ----------------- T     every place that could be nearer than the nearest so far
 *        . . . # . . . .        # ground beside the line
 */
export function* searchBeside(
  link: Link,
  under: FresnelClearance,
  { width, height }: Pick<GridHeader, 'width' | 'height'>,
): Generator<CellBox, FresnelClearance, Heights> {
  if ((under.ratio ?? 1) <= 0) return under;
  const search = new ZoneSearch(link, under.ratio ?? Infinity);
  if (search.length === 0) return under;
  const { sight, cell } = link;
  const [perColumn, perRow] = search.across.map(Math.abs);
  const farthest = perColumn * (width + Math.abs(sight.column)) + perRow * (height + Math.abs(sight.row));
  const rowsPerMetre = Math.hypot(sight.metric[0], sight.metric[1]) / measureCellArea(sight.metric);
  // Widen the band by stages, as near ground that is found early narrows the search.
  for (let limit = FIRST_REACH * (perColumn + perRow); ; limit *= 4) {
    const margin = Math.ceil(Math.min(limit, search.reach) * rowsPerMetre) + 2;
    const end = Math.min(Math.max(sight.row, cell[1]) + margin + 1, height);
    for (let top = Math.max(Math.min(sight.row, cell[1]) - margin, 0); top < end; top += BLOCK) {
      const spans = Array.from({ length: Math.min(BLOCK, end - top) }, (_, i) =>
        search.findColumns(top + i, Math.min(limit, search.reach), width),
      );
      const used = spans.filter((span) => span[0] <= span[1]);
      const right = Math.max(...used.map((span) => span[1]));
      for (let left = Math.min(...used.map((span) => span[0])); left <= right; left += BLOCK) {
        const heights = yield [left, top, Math.min(left + BLOCK, right + 1), top + spans.length];
        for (const [i, [first, last]] of spans.entries())
          search.searchRow(heights, top + i, Math.max(first, left), Math.min(last, left + BLOCK - 1));
      }
    }
    if (limit >= Math.min(search.reach, farthest)) break;
  }
  if (!search.place) return under;
  return judgeRatio(Math.sqrt(search.least) / search.scale, search.place[0] * search.length, search.place[1]);
}
