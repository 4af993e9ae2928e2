// The heights along lines across a terrain of any size. It is read by tiles, and those used longest ago make room.
import type { Pair } from '../../core/options.js';
import type { WarningHandler } from '../../core/run.js';
import { METRES_PER_UNIT } from '../../core/units.js';
import type { Grid, GridSource } from '../grid.js';
import { type GridData, sampleTypeOf, voidTest } from '../samples.js';
import { checkExtremes } from '../sweep/height-store.js';

const SHIFT = 7;
const SIDE = 1 << SHIFT;
/** At most, as samples may be Float64. */
export const TILE_BYTES = 8 * SIDE * SIDE;

/** The most tiles that one line across a grid needs. */
export const tilesPerLine = ({ width, height }: Grid | GridSource): number =>
  Math.min(4 * Math.ceil(Math.max(width, height) / SIDE), Math.ceil(width / SIDE) * Math.ceil(height / SIDE));

export class HeightTiles {
  /** In order of use. */
  private readonly tiles = new Map<number, GridData>();
  private readonly across: number;
  private readonly unit: number;
  /** The type of the samples is known once a tile has been read. */
  private isVoid?: (sample: number) => boolean;
  private lastKey = -1;
  private last: GridData = new Float32Array(0);

  constructor(
    private readonly grid: Grid | GridSource,
    private readonly mostTiles: number,
    private readonly warn: WarningHandler | undefined,
  ) {
    this.across = Math.ceil(grid.width / SIDE);
    this.unit = METRES_PER_UNIT[grid.zUnit ?? 'm'];
  }

  /** Reads the cells within one of the line between two cells, which may be off the grid. */
  async fetchLine([column, row]: Pair, [toColumn, toRow]: Pair): Promise<void> {
    const steps = Math.max(1, Math.ceil(Math.max(Math.abs(toColumn - column), Math.abs(toRow - row)) / (SIDE / 2)));
    const span = (from: number, to: number, step: number, size: number): Pair => {
      const [a, b] = [from + ((to - from) * step) / steps, from + ((to - from) * (step + 1)) / steps];
      return [
        Math.max(Math.floor(Math.min(a, b)) - 1, 0) >> SHIFT,
        Math.min(Math.ceil(Math.max(a, b)) + 1, size - 1) >> SHIFT,
      ];
    };
    for (let step = 0; step < steps; step++) {
      const [left, right] = span(column, toColumn, step, this.grid.width);
      const [top, bottom] = span(row, toRow, step, this.grid.height);
      for (let y = top; y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const key = y * this.across + x;
          this.keep(key, this.tiles.get(key) ?? (await this.read(x * SIDE, y * SIDE)));
        }
      }
    }
  }

  /** Metres; NaN for a void or off the grid. */
  at(column: number, row: number): number {
    const { width, height } = this.grid;
    if (column < 0 || row < 0 || column >= width || row >= height) return Number.NaN;
    const key = (row >> SHIFT) * this.across + (column >> SHIFT);
    if (key !== this.lastKey) [this.lastKey, this.last] = [key, this.tiles.get(key) as GridData];
    const stride = Math.min(SIDE, width - (column & -SIDE));
    const sample = this.last[(row & (SIDE - 1)) * stride + (column & (SIDE - 1))];
    return this.isVoid?.(sample) ? Number.NaN : sample * this.unit;
  }

  private keep(key: number, tile: GridData): void {
    const { tiles } = this;
    tiles.delete(key);
    tiles.set(key, tile);
    if (tiles.size > this.mostTiles) tiles.delete(tiles.keys().next().value as number);
  }

  private async read(column: number, row: number): Promise<GridData> {
    const { grid, unit } = this;
    const [width, height] = [Math.min(SIDE, grid.width - column), Math.min(SIDE, grid.height - row)];
    const tile = 'data' in grid ? grid.data.slice(0, width * height) : await grid.read({ column, row, width, height });
    for (let i = 0; 'data' in grid && i < height; i++) {
      const start = (row + i) * grid.width + column;
      tile.set(grid.data.subarray(start, start + width), i * width);
    }
    this.isVoid ??= voidTest(grid.nodata, sampleTypeOf(tile));
    let [lowest, highest] = [Infinity, -Infinity];
    for (let i = 0; i < tile.length; i++) {
      if (this.isVoid(tile[i])) continue;
      lowest = Math.min(lowest, tile[i] * unit);
      highest = Math.max(highest, tile[i] * unit);
    }
    checkExtremes([lowest, highest], { unit, scale: 1, offset: 0 }, this.warn);
    return tile;
  }
}
