// The heights along lines across a terrain of any size. It is read by tiles, and those used longest ago make room.
import type { Pair } from '../../core/options/checks.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import { METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { checkExtremes } from '../../raster/common-nodata.js';
import type { Grid, GridSource } from '../../raster/grid.js';
import { type GridData, nodataTest, SAMPLE_ARRAYS, sampleTypeOf } from '../../raster/samples.js';

const SHIFT = 7;
const SIDE = 1 << SHIFT;
/** At most, as samples may be Float64. */
export const TILE_BYTES = 8 * SIDE * SIDE;
/** Memory is taken for this many tiles at a time. */
const SHELF_TILES = 64;

/** The most tiles that one line across a grid needs. */
export const tilesPerLine = ({ width, height }: Grid | GridSource): number =>
  Math.min(4 * Math.ceil(Math.max(width, height) / SIDE), Math.ceil(width / SIDE) * Math.ceil(height / SIDE));

/** The tiles that are held, as plain data that any thread can read. */
export interface HeldTiles {
  width: number;
  height: number;
  /** Each tile's slot, in order of use. */
  slots: Map<number, number>;
  /** Heights in the terrain's unit, and its voids as they are stored. A tile's rows are `SIDE` apart. */
  shelves: GridData[];
  unit: number;
  nodata: number | undefined;
}

/** Reads heights from held tiles. It is good until others are fetched. */
export class Heights {
  private readonly across: number;
  private readonly isVoid: (sample: number) => boolean;
  private key = -1;
  private shelf: GridData;
  private start = 0;

  constructor(private readonly held: HeldTiles) {
    this.across = Math.ceil(held.width / SIDE);
    this.shelf = held.shelves[0] ?? new Float32Array(0);
    this.isVoid = nodataTest(held.nodata, sampleTypeOf(this.shelf));
  }

  /** Metres; NaN for a void or off the grid. */
  at(column: number, row: number): number {
    const { held } = this;
    if (column < 0 || row < 0 || column >= held.width || row >= held.height) return Number.NaN;
    const key = (row >> SHIFT) * this.across + (column >> SHIFT);
    if (key !== this.key) this.turnTo(key);
    const sample = this.shelf[this.start + ((row & (SIDE - 1)) << SHIFT) + (column & (SIDE - 1))];
    return this.isVoid(sample) ? Number.NaN : sample * held.unit;
  }

  private turnTo(key: number): void {
    const slot = this.held.slots.get(key) as number;
    this.key = key;
    this.shelf = this.held.shelves[Math.floor(slot / SHELF_TILES)];
    this.start = (slot % SHELF_TILES) * SIDE * SIDE;
  }
}

export class HeightTiles {
  readonly held: HeldTiles;
  private readonly across: number;
  private readonly count: number;
  /** How often a tile has been asked for since `release`. */
  private uses = 0;

  constructor(
    private readonly grid: Grid | GridSource,
    private readonly bytes: number,
    private readonly warn: WarningHandler | undefined,
  ) {
    const { width, height, nodata } = grid;
    this.across = Math.ceil(width / SIDE);
    this.count = this.across * Math.ceil(height / SIDE);
    this.held = { width, height, slots: new Map(), shelves: [], unit: METRES_PER_UNIT[grid.zUnit ?? 'm'], nodata };
  }

  /** Until the first tile shows the size of a sample, it is taken to be the largest. */
  private get mostTiles(): number {
    return Math.floor(this.bytes / (SIDE * SIDE * (this.held.shelves[0]?.BYTES_PER_ELEMENT ?? 8)));
  }

  /** Whether one more line, and the ground under two observers, can be fetched with no tile since `release` lost. */
  get hasRoom(): boolean {
    return this.count <= this.mostTiles || this.uses + tilesPerLine(this.grid) + 8 <= this.mostTiles;
  }

  /** The lines fetched so far are no longer needed. */
  release(): void {
    this.uses = 0;
  }

  /** Reads the cells within one of the line between two cells, which may be off the grid. */
  async fetchLine([column, row]: Pair, [toColumn, toRow]: Pair): Promise<void> {
    const steps = Math.max(1, Math.ceil(Math.max(Math.abs(toColumn - column), Math.abs(toRow - row)) / (SIDE / 2)));
    const span = (from: number, to: number, step: number): Pair => {
      const [a, b] = [from + ((to - from) * step) / steps, from + ((to - from) * (step + 1)) / steps];
      return [Math.floor(Math.min(a, b)) - 1, Math.ceil(Math.max(a, b)) + 1];
    };
    for (let step = 0; step < steps; step++) {
      const [[left, right], [top, bottom]] = [span(column, toColumn, step), span(row, toRow, step)];
      await this.fetchWindow([left, top], [right, bottom]);
    }
  }

  /** Reads the cells from one corner to the other, which may be off the grid. There is always room for four tiles. */
  async fetchWindow([left, top]: Pair, [right, bottom]: Pair): Promise<void> {
    const { slots, width, height } = this.held;
    for (let y = Math.max(top, 0) >> SHIFT; y <= Math.min(bottom, height - 1) >> SHIFT; y++) {
      for (let x = Math.max(left, 0) >> SHIFT; x <= Math.min(right, width - 1) >> SHIFT; x++) {
        const key = y * this.across + x;
        const slot = slots.get(key) ?? (await this.read(x * SIDE, y * SIDE));
        slots.delete(key);
        slots.set(key, slot);
        this.uses++;
      }
    }
  }

  private freeSlot(): number {
    const { slots } = this.held;
    if (slots.size < this.mostTiles) return slots.size;
    const [[oldest, slot]] = slots;
    slots.delete(oldest);
    return slot;
  }

  /** Gives the slot that it put the tile in. */
  private async read(column: number, row: number): Promise<number> {
    const { grid } = this;
    const { shelves, unit } = this.held;
    const [width, height] = [Math.min(SIDE, grid.width - column), Math.min(SIDE, grid.height - row)];
    const [samples, first, stride] =
      'data' in grid
        ? [grid.data, row * grid.width + column, grid.width]
        : [await grid.read({ column, row, width, height }), 0, width];
    const type = sampleTypeOf(samples);
    const slot = this.freeSlot();
    if (slot === shelves.length * SHELF_TILES) {
      const length = Math.min(SHELF_TILES, this.count - slot) * SIDE * SIDE;
      shelves.push(new SAMPLE_ARRAYS[type](sharedBuffer(length * samples.BYTES_PER_ELEMENT), 0, length));
    }
    const tile = shelves[Math.floor(slot / SHELF_TILES)].subarray((slot % SHELF_TILES) * SIDE * SIDE);
    const isVoid = nodataTest(grid.nodata, type);
    let [lowest, highest] = [Infinity, -Infinity];
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const sample = samples[first + y * stride + x];
        tile[y * SIDE + x] = sample;
        if (isVoid(sample)) continue;
        if (sample < lowest) lowest = sample;
        if (sample > highest) highest = sample;
      }
    }
    checkExtremes([lowest * unit, highest * unit], { unit, scale: 1, offset: 0 }, this.warn);
    return slot;
  }
}
