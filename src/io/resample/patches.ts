// Where the cells of one grid lie on another. Converting every cell would be slow, so a rectangle of cells (a patch)
// takes the quadratic through nine converted points, and is halved until that also fits four points between them.
//
//   o───────o───────o
//   │   ×   │   ×   │    o  fitted
//   o───────o───────o    ×  checked
//   │   ×   │   ×   │
//   o───────o───────o
import type { Pair } from '../../core/options/checks.js';
import type { GridHeader, GridWindow } from '../../raster/grid.js';
import { overlap } from '../../raster/transform.js';

/** From a cell of the result to a position on the input, where centres are whole numbers. NaN if it has none. */
export type CellMap = (column: number, row: number) => Pair;

export interface Patch extends GridWindow {
  /** A cell of the input. Positions count from it, so that Float32 holds them. */
  origin: Pair;
  /** The coefficient of iᵃjᵇ, for the patch's cell (i, j), is at 3a + b for x, and nine later for y. None if it is all off the input. */
  terms?: number[];
}

/** The most that a checked point may be off, in cells of the input or the result, whichever are smaller. */
const TOLERANCE = 0.002;
/** The most cells of the input under one patch, in all and along a side. */
export const MAX_SHEET_CELLS = 2 ** 19;
const MAX_SHEET_SIDE = 2048;

/** The coefficients of the quadratic that has three values at 0, span / 2 and span. */
function fitQuadratic([first, middle, last]: number[], span: number): number[] {
  if (span === 0) return [first, 0, 0];
  return [first, (4 * middle - 3 * first - last) / span, (2 * (first + last - 2 * middle)) / span ** 2];
}

/** The powers 1, t and t² at two values of t. With unequal values they give a Bézier control point. */
const blossom = (s: number, t = s): number[] => [1, (s + t) / 2, s * t];

function evaluate(terms: number[], axis: number, across: number[], down: number[]): number {
  let sum = 0;
  for (let k = 0; k < 9; k++) sum += terms[9 * axis + k] * across[Math.floor(k / 3)] * down[k % 3];
  return sum;
}

/** The cells of the input that `part` of a patch draws on. A curve lies within the box of its control points. */
export function findSheet(patch: Patch, part: GridWindow, margin = 1): GridWindow {
  const controls = (first: number, count: number): number[][] => {
    const last = first + count - 1;
    return [blossom(first), blossom(first, last), blossom(last)];
  };
  const [across, down] = [
    controls(part.column - patch.column, part.width),
    controls(part.row - patch.row, part.height),
  ];
  const [[column, width], [row, height]] = [0, 1].map((axis) => {
    const values = across.flatMap((i) => down.map((j) => evaluate(patch.terms as number[], axis, i, j)));
    const first = Math.floor(Math.min(...values) - margin);
    return [patch.origin[axis] + first, Math.ceil(Math.max(...values) + margin) + 1 - first];
  });
  return { column, row, width, height };
}

/** Covers an area of the result with patches. */
export function fitPatches(map: CellMap, input: GridHeader, area: GridWindow): Patch[] {
  const { column, row, width, height } = area;
  const [across, down] = [width - 1, height - 1];
  const nodes = [0, 0.5, 1].map((u) => [0, 0.5, 1].map((v) => map(column + u * across, row + v * down)));
  const origin: Pair = [Math.round(nodes[1][1][0]), Math.round(nodes[1][1][1])];
  if (nodes.flat().every(([x]) => Number.isNaN(x))) return [{ ...area, origin }];

  // Fit down each column of points, then across.
  const terms = [0, 1].flatMap((axis) => {
    const columns = nodes.map((points) =>
      fitQuadratic(
        points.map((point) => point[axis] - origin[axis]),
        down,
      ),
    );
    const byPower = [0, 1, 2].map((b) =>
      fitQuadratic(
        columns.map((fitted) => fitted[b]),
        across,
      ),
    );
    return [0, 1, 2].flatMap((a) => byPower.map((fitted) => fitted[a]));
  });
  let error = 0;
  for (const i of [0.21 * across, 0.79 * across]) {
    for (const j of [0.21 * down, 0.79 * down]) {
      const [x, y] = map(column + i, row + j).map(
        (at, axis) => at - origin[axis] - evaluate(terms, axis, blossom(i), blossom(j)),
      );
      error = Math.max(error, Math.hypot(x, y));
    }
  }

  const patch = { ...area, origin, terms };
  const whole = { column: 0, row: 0, width: input.width, height: input.height };
  if (error >= 0 && !overlap(findSheet(patch, area, 1 + 4 * error), whole)) return [{ ...area, origin }];
  const sheet = findSheet(patch, area);
  const isSmall =
    sheet.width * sheet.height <= MAX_SHEET_CELLS && Math.max(sheet.width, sheet.height) <= MAX_SHEET_SIDE;
  const step = Math.min(1, Math.hypot(terms[3], terms[12]) || 1, Math.hypot(terms[1], terms[10]) || 1);
  if (width * height === 1 || (isSmall && error <= TOLERANCE * Math.max(step, 0.01))) return [patch];
  const [columns, rows] = width >= height ? [width >> 1, 0] : [0, height >> 1];
  return [
    { column, row, width: columns || width, height: rows || height },
    { column: column + columns, row: row + rows, width: width - columns, height: height - rows },
  ].flatMap((half) => fitPatches(map, input, half));
}
