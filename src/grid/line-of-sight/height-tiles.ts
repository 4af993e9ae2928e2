// Caches the heights along lines across a terrain of any size: square tiles, of which the least recently used make room.
import type { Pair } from '../../core/options/checks.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import { METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { checkExtremes } from '../../raster/common-nodata.js';
import type { Grid, GridSource } from '../../raster/grid.js';
import { type GridData, nodataRange, nodataTest, SAMPLE_ARRAYS, sampleTypeOf } from '../../raster/samples.js';

const SHIFT = 7;
const SIDE = 1 << SHIFT;
/** A tile keeps the peak of each block of 8 × 8 cells. */
const BLOCK_SHIFT = 3;
const BLOCKS = SIDE >> BLOCK_SHIFT;
/** A line is walked in chunks of this many steps, so the box around a chunk is fetched with it. */
export const CHUNK = 8;
const MARGIN = CHUNK + 2;
/** Memory is allocated in pages of this many tiles. */
const PAGE_TILES = 64;

/** The memory that a tile takes. The default is for the largest samples, Float64. */
export const tileBytes = (sampleBytes = 8): number => sampleBytes * SIDE * SIDE + 8 * BLOCKS * BLOCKS;

/** The most tiles that one line across a grid needs. */
export const tilesPerLine = ({ width, height }: Grid | GridSource): number =>
  Math.min(4 * Math.ceil(Math.max(width, height) / SIDE), Math.ceil(width / SIDE) * Math.ceil(height / SIDE));

/** The cells from one corner to the other, inclusive. It may reach off the grid. */
export type CellBox = readonly [left: number, top: number, right: number, bottom: number];

/** The cached tiles, as plain data that any thread can read. */
export interface CachedTiles {
  width: number;
  height: number;
  /** Each tile's slot, by its number in row order. The least recently used comes first. */
  slots: Map<number, number>;
  /** Samples as they are stored, a tile's rows being `SIDE` apart, and the blocks' peaks in metres. */
  pages: { samples: GridData; peaks: Float64Array }[];
  unit: number;
  nodata: number | undefined;
  /** False while every cell read so far is ground at or above 0 m. */
  mayHoldSea: boolean;
}

/** Adds to `keys` the number of each tile that a box touches, unless it is among the last few there. */
function addTiles(keys: number[], { width, height }: CachedTiles, box: CellBox): number[] {
  const across = Math.ceil(width / SIDE);
  for (let y = Math.max(box[1], 0) >> SHIFT; y <= Math.min(box[3], height - 1) >> SHIFT; y++) {
    for (let x = Math.max(box[0], 0) >> SHIFT; x <= Math.min(box[2], width - 1) >> SHIFT; x++)
      if (!keys.includes(y * across + x, -4)) keys.push(y * across + x);
  }
  return keys;
}

/** Reads heights from cached tiles. It is valid until other tiles are fetched. */
export class Heights {
  private readonly across: number;
  private readonly nodata: Float64Array;
  /** The tile that was read last: its number, its page and its place in that. */
  private key = -1;
  private page: CachedTiles['pages'][number];
  private place = 0;

  constructor(readonly tiles: CachedTiles) {
    this.across = Math.ceil(tiles.width / SIDE);
    this.page = tiles.pages[0];
    this.nodata = Float64Array.from(nodataRange(tiles.nodata, this.page ? sampleTypeOf(this.page.samples) : 'float64'));
  }

  /** Metres; NaN for nodata or off the grid. */
  at(column: number, row: number): number {
    const { tiles, nodata } = this;
    if (column < 0 || row < 0 || column >= tiles.width || row >= tiles.height) return NaN;
    this.selectTile(column, row);
    const sample = this.page.samples[(this.place * SIDE + (row & (SIDE - 1))) * SIDE + (column & (SIDE - 1))];
    return (sample >= nodata[0] && sample <= nodata[1]) || !Number.isFinite(sample) ? NaN : sample * tiles.unit;
  }

  /** A height that no cell between two corners exceeds; −∞ if their blocks are all nodata. */
  peak(x0: number, y0: number, x1: number, y1: number): number {
    const left = Math.max(Math.min(x0, x1), 0) >> BLOCK_SHIFT;
    const right = Math.min(Math.max(x0, x1), this.tiles.width - 1) >> BLOCK_SHIFT;
    const bottom = Math.min(Math.max(y0, y1), this.tiles.height - 1) >> BLOCK_SHIFT;
    let peak = -Infinity;
    for (let y = Math.max(Math.min(y0, y1), 0) >> BLOCK_SHIFT; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        this.selectTile(x << BLOCK_SHIFT, y << BLOCK_SHIFT);
        const height = this.page.peaks[(this.place * BLOCKS + (y & (BLOCKS - 1))) * BLOCKS + (x & (BLOCKS - 1))];
        if (height > peak) peak = height;
      }
    }
    return peak;
  }

  has(box: CellBox): boolean {
    return addTiles([], this.tiles, box).every((key) => this.tiles.slots.has(key));
  }

  private selectTile(column: number, row: number): void {
    const key = (row >> SHIFT) * this.across + (column >> SHIFT);
    if (key === this.key) return;
    const slot = this.tiles.slots.get(key) as number;
    this.key = key;
    this.page = this.tiles.pages[Math.floor(slot / PAGE_TILES)];
    this.place = slot % PAGE_TILES;
  }
}

export class HeightTiles {
  readonly cached: CachedTiles;
  private readonly count: number;
  /** How often a tile has been asked for since `release`. */
  private uses = 0;

  constructor(
    private readonly grid: Grid | GridSource,
    private readonly bytes: number,
    private readonly warn: WarningHandler | undefined,
  ) {
    const { width, height, nodata } = grid;
    const unit = METRES_PER_UNIT[grid.zUnit ?? 'm'];
    this.count = Math.ceil(width / SIDE) * Math.ceil(height / SIDE);
    this.cached = { width, height, slots: new Map(), pages: [], unit, nodata, mayHoldSea: false };
  }

  private get maxTiles(): number {
    return Math.floor(this.bytes / tileBytes(this.cached.pages[0]?.samples.BYTES_PER_ELEMENT));
  }

  /** Whether one more line, and the ground under two observers, can be fetched with no tile since `release` lost. */
  get hasRoom(): boolean {
    return this.count <= this.maxTiles || this.uses + tilesPerLine(this.grid) + 8 <= this.maxTiles;
  }

  /** Says that the lines fetched so far are no longer needed. */
  release(): void {
    this.uses = 0;
  }

  /** Reads the cells near the line between two cells, which may be off the grid. It may return at once. */
  fetchLine(from: Pair, to: Pair): Promise<void> | undefined {
    if (this.cached.slots.size === this.count && this.count <= this.maxTiles) return undefined;
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1) / (SIDE / 2));
    // Cover each step with a box that also holds the corners of the walk's chunks.
    const halfWidth = Math.abs(dx) / steps / 2 + MARGIN;
    const halfHeight = Math.abs(dy) / steps / 2 + MARGIN;
    const keys: number[] = [];
    for (let step = 0.5; step < steps; step++) {
      const x = from[0] + (dx * step) / steps;
      const y = from[1] + (dy * step) / steps;
      addTiles(keys, this.cached, [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight]);
    }
    return this.count <= this.maxTiles && keys.every((key) => this.cached.slots.has(key))
      ? undefined
      : this.fetch(keys);
  }

  /** There is always room for a box that touches four tiles. */
  fetchBox(box: CellBox): Promise<void> {
    return this.fetch(addTiles([], this.cached, box));
  }

  private async fetch(keys: readonly number[]): Promise<void> {
    const { slots } = this.cached;
    for (const key of keys) {
      const slot = slots.get(key) ?? (await this.read(key));
      slots.delete(key);
      slots.set(key, slot);
      this.uses++;
    }
  }

  private freeSlot(): number {
    const { slots } = this.cached;
    if (slots.size < this.maxTiles) return slots.size;
    const [[oldest, slot]] = slots;
    slots.delete(oldest);
    return slot;
  }

  /** Gives the slot that it put the tile in. */
  private async read(key: number): Promise<number> {
    const { grid, cached } = this;
    const { pages, unit } = cached;
    const across = Math.ceil(grid.width / SIDE);
    const [column, row] = [(key % across) * SIDE, Math.floor(key / across) * SIDE];
    const [width, height] = [Math.min(SIDE, grid.width - column), Math.min(SIDE, grid.height - row)];
    const [samples, first, stride] =
      'data' in grid
        ? [grid.data, row * grid.width + column, grid.width]
        : [await grid.read({ column, row, width, height }), 0, width];
    const type = sampleTypeOf(samples);
    const slot = this.freeSlot();
    if (slot === pages.length * PAGE_TILES) {
      const tiles = Math.min(PAGE_TILES, this.count - slot);
      const buffer = sharedBuffer(tiles * tileBytes(samples.BYTES_PER_ELEMENT));
      const peaks = new Float64Array(buffer, 0, tiles * BLOCKS * BLOCKS);
      pages.push({ peaks, samples: new SAMPLE_ARRAYS[type](buffer, peaks.byteLength, tiles * SIDE * SIDE) });
    }
    const [page, place] = [pages[Math.floor(slot / PAGE_TILES)], slot % PAGE_TILES];
    const peaks = page.peaks.subarray(place * BLOCKS * BLOCKS, (place + 1) * BLOCKS * BLOCKS).fill(-Infinity);
    const isNodata = nodataTest(grid.nodata, type);
    let lowest = Infinity;
    for (let y = 0; y < height; y++) {
      const line = samples.subarray(first + y * stride, first + y * stride + width);
      page.samples.set(line, (place * SIDE + y) * SIDE);
      for (let x = 0; x < width; x++) {
        const metres = isNodata(line[x]) ? NaN : line[x] * unit;
        const block = (y >> BLOCK_SHIFT) * BLOCKS + (x >> BLOCK_SHIFT);
        if (!(metres >= 0)) cached.mayHoldSea = true;
        if (metres < lowest) lowest = metres;
        if (metres > peaks[block]) peaks[block] = metres;
      }
    }
    checkExtremes([lowest, Math.max(...peaks)], { unit, scale: 1, offset: 0 }, this.warn);
    return slot;
  }
}
