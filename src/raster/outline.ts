// Traces the edges of a set of cells as polygons, from the runs of cells in each row.
//
// Run r has two upright edges: 2r on its left, walked downward, and 2r + 1 on its right, walked upward.
// Linking each edge to the next, along the lines between rows, closes them into rings.
//
//   +--<--+              row 0: one run, with edges 0 and 1
//   0 # # 1
//   +--+  +--<--+        row 1: one run, with edges 2 and 3
//      2 # # #  3
//      +--->----+        the ring is 0, 2, 3, 1
import { option, SightlineError } from '../core/errors.js';
import { isPause, type Steps, stage } from '../core/steps.js';
import { lowerBound } from './sample-cells.js';
import type { GridData } from './samples.js';

/** Which of a viewshed's values mean a visible target. It throws where they cannot tell. */
export function visibilityTest(how: {
  mode?: string;
  targetHeight?: number | null;
  targetElevation?: number | null;
}): (value: number) => boolean {
  const { mode = 'visible', targetHeight, targetElevation } = how;
  if (mode === 'visible') return (value) => value === 1;
  if (mode === 'angle') return () => true;
  // The values are what a target needs: a height of at least 0, or an elevation.
  const hasElevation = typeof targetElevation === 'number';
  const target = hasElevation ? targetElevation : (targetHeight ?? 0);
  if (mode === 'elevation' ? hasElevation : !hasElevation && target >= 0) {
    return (value) => value <= Math.fround(target + 1e-6);
  }
  throw new SightlineError(
    'INVALID_OPTION',
    `With these targets ${option('mode', mode)} does not tell which cells are visible. Make the polygons in a run without ${option('mode')}.`,
  );
}

/** Cells that are joined by their sides. */
export interface Region {
  cells: number;
  /** The outer ring, then the holes: flat columns and rows of corners. No ring touches itself. */
  rings: Int32Array[];
}

interface Runs {
  /** The column of each edge. */
  columns: Int32Array;
  /** The first edge of each row, and then the number of edges. */
  rowStarts: Int32Array;
}

/** For one row, the column where each run of chosen cells starts, and the one after its end. */
export function findRuns(row: GridData, isChosen: (value: number) => boolean): Int32Array {
  const columns: number[] = [];
  let inside = false;
  for (let column = 0; column < row.length; ) {
    const value = row[column];
    if (isChosen(value) !== inside) {
      inside = !inside;
      columns.push(column);
    }
    column++;
    while (column < row.length && row[column] === value) column++;
  }
  if (inside) columns.push(row.length);
  return Int32Array.from(columns);
}

function joinRows(rows: readonly Int32Array[]): Runs {
  const rowStarts = new Int32Array(rows.length + 1);
  for (const [row, edges] of rows.entries()) rowStarts[row + 1] = rowStarts[row] + edges.length;
  const columns = new Int32Array(rowStarts[rows.length]);
  for (const [row, edges] of rows.entries()) columns.set(edges, rowStarts[row]);
  return { columns, rowStarts };
}

/** For each run, the first run of its region, by union-find. */
function* labelRegions({ columns, rowStarts }: Runs): Steps<Int32Array> {
  const parents = new Int32Array(columns.length / 2);
  for (let run = 0; run < parents.length; run++) parents[run] = run;
  const findRoot = (start: number): number => {
    let run = start;
    while (parents[run] !== run) {
      parents[run] = parents[parents[run]];
      run = parents[run];
    }
    return run;
  };
  for (let row = 1; row + 1 < rowStarts.length; row++) {
    for (
      let above = rowStarts[row - 1], below = rowStarts[row];
      above < rowStarts[row] && below < rowStarts[row + 1];
    ) {
      if (columns[above] < columns[below + 1] && columns[below] < columns[above + 1]) {
        const a = findRoot(above / 2);
        const b = findRoot(below / 2);
        parents[Math.max(a, b)] = Math.min(a, b);
      }
      if (columns[above + 1] < columns[below + 1]) above += 2;
      else below += 2;
    }
    yield;
  }
  for (let run = 0; run < parents.length; run++) parents[run] = parents[parents[run]];
  return parents;
}

/** Links the edges that meet the line above `row`, writing each one's successor into `next`. */
function linkAlong(row: number, { columns, rowStarts }: Runs, regions: Int32Array, next: Int32Array): void {
  const middle = rowStarts[row];
  const end = rowStarts[row + 1] ?? middle;
  /** An edge from which a level stretch of the outline runs to the right. */
  let waiting = -1;
  const meet = (edge: number): void => {
    const arrives = edge < middle === (edge % 2 === 0);
    if (waiting >= 0) next[arrives ? edge : waiting] = arrives ? waiting : edge;
    waiting = waiting < 0 ? edge : -1;
  };
  for (let above = rowStarts[row - 1] ?? 0, below = middle; above < middle || below < end; ) {
    if (below === end || (above < middle && columns[above] < columns[below])) meet(above++);
    else if (above === middle || columns[below] < columns[above]) meet(below++);
    else {
      // Where two cells touch at a corner only, the outline turns round each if their regions differ, and
      // otherwise round the two cells between. Either way, two different rings pass through the corner.
      const joined = regions[above >> 1] === regions[below >> 1];
      const aboveFirst = (above % 2 === 1) !== joined;
      meet(aboveFirst ? above : below);
      meet(aboveFirst ? below : above);
      above++;
      below++;
    }
  }
}

/** The corners of the ring that starts at the top of a left edge. Clears its edges from `next`. */
function walkRing(first: number, { columns, rowStarts }: Runs, next: Int32Array): Int32Array {
  const corners: number[] = [];
  let row = lowerBound(rowStarts, first + 1) - 1;
  for (let edge = first; next[edge] >= 0; ) {
    const following = next[edge];
    next[edge] = -1;
    row += edge % 2 === 0 ? 1 : -1;
    if (columns[edge] !== columns[following]) corners.push(columns[edge], row, columns[following], row);
    edge = following;
  }
  return Int32Array.from(corners);
}

/**
 * Gives `visit` the regions, from the top down, as valid polygons by the OGC's rules. `rows` are from `findRuns`.
 * Progress goes by runs, of which one region may hold nearly all.
 */
export function* traceRegions(rows: readonly Int32Array[], visit: (region: Region) => Steps<void>): Steps<void> {
  // Find the region of each run, then link the edges along every line between rows.
  const runs = joinRows(rows);
  const regions = yield* labelRegions(runs);
  const next = new Int32Array(runs.columns.length);
  for (let row = 0; row <= rows.length; row++) {
    linkAlong(row, runs, regions, next);
    yield;
  }

  // Chain each region's runs behind its first, whose left edge lies on the outer ring.
  const chain = new Int32Array(regions.length).fill(-1);
  for (let run = regions.length - 1; run >= 0; run--) {
    if (regions[run] === run) continue;
    chain[run] = chain[regions[run]];
    chain[regions[run]] = run;
  }

  // Walk the rings of one region after another.
  for (let first = 0, traced = 0; first < regions.length; first++) {
    if (regions[first] !== first) continue;
    const region: Region = { cells: 0, rings: [] };
    const before = traced;
    for (let run = first; run >= 0; run = chain[run]) {
      region.cells += runs.columns[2 * run + 1] - runs.columns[2 * run];
      if (next[2 * run] >= 0) region.rings.push(walkRing(2 * run, runs, next));
      if (isPause(traced++)) yield before / regions.length;
    }
    yield* stage(before / regions.length, traced / regions.length, visit(region));
  }
}
