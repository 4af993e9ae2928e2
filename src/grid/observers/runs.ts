// The cells that one observer sees, packed small. Its window is read row after row, with one spare cell after each
// row. The lengths of the hidden and the visible stretches follow in turn, hidden first, each in LEB128.
//
//     . # # .|        3 × 4 cells, each row with its spare one,
//     # # . .|   ->   give the lengths 1 2 2 2 6 1 1
//     . . . #|
import type { GridWindow } from '../../raster/grid.js';

/** Calls `visit` with each run's row, its first column and the column after its last. */
export function forEachRun(
  runs: Uint8Array,
  { column, row, width }: GridWindow,
  visit: (row: number, first: number, end: number) => void,
): void {
  // `place` counts from the start of the current row.
  let [place, first, inside] = [0, 0, false];
  for (let at = 0; at < runs.length; inside = !inside) {
    let byte = runs[at++];
    place += byte & 127;
    for (let scale = 128; byte >= 128; scale *= 128) {
      byte = runs[at++];
      place += (byte & 127) * scale;
    }
    if (inside) visit(row, column + first, column + place);
    else {
      for (; place > width; place -= width + 1) row++;
      first = place;
    }
  }
}
