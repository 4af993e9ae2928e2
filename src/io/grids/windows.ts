// The geometry of the rectangles of cells that tiles cover.
import type { GridWindow } from '../../raster/grid.js';
import { overlap } from '../../raster/transform.js';

/** What is left of `area` without `hole`, which lies within it. */
export function subtract({ column, row, width, height }: GridWindow, hole: GridWindow): GridWindow[] {
  const [right, bottom] = [hole.column + hole.width, hole.row + hole.height];
  return [
    { column, row, width, height: hole.row - row },
    { column, row: bottom, width, height: row + height - bottom },
    { column, row: hole.row, width: hole.column - column, height: hole.height },
    { column: right, row: hole.row, width: column + width - right, height: hole.height },
  ].filter((part) => part.width > 0 && part.height > 0);
}

/** What is left of `area` without the holes, which may lie anywhere. */
export function subtractAll(area: GridWindow, holes: readonly GridWindow[]): GridWindow[] {
  let left = [area];
  for (const hole of holes) {
    left = left.flatMap((part) => {
      const shared = overlap(part, hole);
      return shared ? subtract(part, shared) : [part];
    });
  }
  return left;
}

/** The least window that holds them all. */
export function encloseWindows(windows: readonly GridWindow[]): GridWindow {
  let [column, row, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const window of windows) {
    [column, row] = [Math.min(column, window.column), Math.min(row, window.row)];
    [right, bottom] = [Math.max(right, window.column + window.width), Math.max(bottom, window.row + window.height)];
  }
  return { column, row, width: right - column, height: bottom - row };
}

/** For each tile that lies under others, those others. `tiles` are listed top first. */
export function findOverlaps<Tile extends GridWindow>(tiles: Tile[]): Map<Tile, Tile[]> {
  const above = new Map<Tile, Tile[]>(tiles.map((tile) => [tile, []]));
  const fromWest = [...tiles.entries()].sort(([, a], [, b]) => a.column - b.column);
  for (const [at, [depth, tile]] of fromWest.entries()) {
    for (let next = at + 1; fromWest[next]?.[1].column < tile.column + tile.width; next++) {
      const [otherDepth, other] = fromWest[next];
      if (overlap(tile, other)) above.get(depth > otherDepth ? tile : other)?.push(depth > otherDepth ? other : tile);
    }
  }
  return above;
}
