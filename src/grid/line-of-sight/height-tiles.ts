// Caches the heights along lines across a terrain of any size: square tiles, of which the least recently used make room.
// They lie in the memory of kernels/lines:
//
//     | the kernel's page | a page for each thread | hash table of tiles | tile | tile | ...
import { SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { trackSharedMemory } from '../../core/parallel/threads.js';
import { METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { compileKernel, createMemory, instantiate, PAGE_BYTES } from '../../core/wasm.js';
import { binaries } from '../../generated/lines.js';
import { blockReaderOf } from '../../raster/blocks.js';
import { checkExtremes } from '../../raster/common-nodata.js';
import type { Grid, GridSource, GridWindow } from '../../raster/grid.js';
import { readSamples } from '../../raster/heights.js';
import { type GridData, nodataRange, sampleTypeOf } from '../../raster/samples.js';

const SHIFT = 7;
const SIDE = 1 << SHIFT;
/** A tile starts with the peak of each block of 8 × 8 cells, in metres. Its samples follow as floats, with NaN for nodata. */
const PEAK_BYTES = 8 * (SIDE / 8) ** 2;
/** The cells this close to a line are fetched with it, which covers the kernel's box around each chunk. */
const MARGIN = 10;
/** A file's strip would be decoded again for each tile in it, so bands this wide are read, and the last few kept. */
const [BAND_WIDTH, MAX_BANDS] = [8 * SIDE, 8];
/** WebAssembly addresses 4 GB. */
const MAX_BYTES = 4e9;
/** A memory up to this size is kept for the next call, as making one takes longer than a line. */
const MAX_SPARE_BYTES = 2 ** 24;

/** The memory that a tile takes. */
export const tileBytes = (sampleBytes = 8): number => PEAK_BYTES + sampleBytes * SIDE * SIDE;

/** The most tiles that one line across a grid needs. */
export const tilesPerLine = ({ width, height }: Grid | GridSource): number =>
  Math.min(4 * Math.ceil(Math.max(width, height) / SIDE), Math.ceil(width / SIDE) * Math.ceil(height / SIDE));

/** The cells from one corner to the other, inclusive. It may reach off the grid. */
export type CellBox = readonly [left: number, top: number, right: number, bottom: number];

/** The cached tiles, as plain data that any thread can read. */
export interface CachedTiles {
  width: number;
  height: number;
  /** Each tile's address, by its number in row order. The least recently used comes first. */
  addresses: Map<number, number>;
  memory: WebAssembly.Memory;
  unit: number;
  /** 4 where Float32 holds every sample exactly, and otherwise 8. */
  sampleBytes: number;
  /** The hash table's address and number of entries. */
  table: Pair;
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

let module: WebAssembly.Module | undefined;
const kernels = new WeakMap<WebAssembly.Memory, LineKernel>();
const spareMemories: WebAssembly.Memory[] = [];

export type LineKernel = Record<
  'setTiles' | 'addTile' | 'finishTile' | 'setViewpoint' | 'walk',
  (...numbers: number[]) => void
>;

/** Each thread needs its own, which is valid until other tiles are fetched. */
export function loadKernel({ memory, width, height, unit, sampleBytes, table }: CachedTiles): LineKernel {
  module ??= compileKernel(binaries, true);
  const kernel = kernels.get(memory) ?? instantiate<LineKernel>(module, memory);
  kernels.set(memory, kernel);
  kernel.setTiles(width, height, unit, sampleBytes, ...table);
  return kernel;
}

const viewSamples = ({ memory, sampleBytes }: CachedTiles): Float32Array | Float64Array =>
  sampleBytes === 4 ? new Float32Array(memory.buffer) : new Float64Array(memory.buffer);

/** Reads heights from cached tiles. It is valid until other tiles are fetched. */
export class Heights {
  private readonly across: number;
  private readonly samples: Float32Array | Float64Array;
  /** The tile that was read last, and its first sample. */
  private key = -1;
  private start = 0;

  constructor(readonly tiles: CachedTiles) {
    this.across = Math.ceil(tiles.width / SIDE);
    this.samples = viewSamples(tiles);
  }

  /** Metres; NaN for nodata or off the grid. */
  at(column: number, row: number): number {
    const { tiles } = this;
    if (column < 0 || row < 0 || column >= tiles.width || row >= tiles.height) return NaN;
    const key = (row >> SHIFT) * this.across + (column >> SHIFT);
    if (key !== this.key) this.start = ((tiles.addresses.get(key) as number) + PEAK_BYTES) / tiles.sampleBytes;
    this.key = key;
    return this.samples[this.start + ((row & (SIDE - 1)) << SHIFT) + (column & (SIDE - 1))] * tiles.unit;
  }

  has(box: CellBox): boolean {
    return addTiles([], this.tiles, box).every((key) => this.tiles.addresses.has(key));
  }
}

export class HeightTiles {
  readonly cached: CachedTiles;
  private readonly count: number;
  /** How often a tile has been asked for since `release`. */
  private uses = 0;
  /** By the number of their first tile, oldest first. */
  private readonly bands = new Map<number, GridData>();
  /** The box around the tiles read so far, in tiles. */
  private readonly extent = { left: Infinity, top: Infinity, right: -1, bottom: -1 };

  constructor(
    private readonly grid: Grid | GridSource,
    private readonly bytes: number,
    private readonly warn?: WarningHandler,
    threads = 1,
  ) {
    const { width, height } = grid;
    const [memory, unit] = [spareMemories.pop() ?? createMemory(true), METRES_PER_UNIT[grid.zUnit ?? 'm']];
    this.count = Math.ceil(width / SIDE) * Math.ceil(height / SIDE);
    const entries = 2 << Math.ceil(Math.log2(Math.min(this.count, MAX_BYTES / tileBytes(4))));
    const table: Pair = [(1 + threads) * PAGE_BYTES, entries];
    this.cached = { width, height, addresses: new Map(), memory, unit, sampleBytes: 8, table, mayHoldSea: false };
    this.reserve(table[0] + 16 * entries);
  }

  private get maxTiles(): number {
    return Math.floor(Math.min(this.bytes, MAX_BYTES) / tileBytes(this.cached.sampleBytes));
  }

  /** Lists the cached tiles in the hash table, where the kernel finds them. */
  index(): CachedTiles {
    const { cached } = this;
    const { addTile } = loadKernel(cached);
    new Uint8Array(cached.memory.buffer, cached.table[0], 16 * cached.table[1]).fill(0);
    for (const [key, address] of cached.addresses) addTile(...this.findCorner(key), address);
    return cached;
  }

  close(): void {
    const { memory } = this.cached;
    if (memory.buffer.byteLength <= MAX_SPARE_BYTES && spareMemories.length < 2) spareMemories.push(memory);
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
    if (this.count <= this.maxTiles && this.isWellInside(from) && this.isWellInside(to)) return undefined;
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1) / (SIDE / 2));
    // Cover each step with a box that also holds the corners of the kernel's chunks.
    const halfWidth = Math.abs(dx) / steps / 2 + MARGIN;
    const halfHeight = Math.abs(dy) / steps / 2 + MARGIN;
    const keys: number[] = [];
    for (let step = 0.5; step < steps; step++) {
      const x = from[0] + (dx * step) / steps;
      const y = from[1] + (dy * step) / steps;
      addTiles(keys, this.cached, [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight]);
    }
    return this.count <= this.maxTiles && keys.every((key) => this.cached.addresses.has(key))
      ? undefined
      : this.fetch(keys);
  }

  /** Whether the tiles read so far fill a box, and that holds the cells within the margin of `cell`. */
  private isWellInside(cell: Pair): boolean {
    const { left, top, right, bottom } = this.extent;
    const { width, height, addresses } = this.cached;
    return (
      addresses.size === (right - left + 1) * (bottom - top + 1) &&
      Math.max(cell[0] - MARGIN, 0) >> SHIFT >= left &&
      Math.max(cell[1] - MARGIN, 0) >> SHIFT >= top &&
      Math.min(cell[0] + MARGIN, width - 1) >> SHIFT <= right &&
      Math.min(cell[1] + MARGIN, height - 1) >> SHIFT <= bottom
    );
  }

  /** There is always room for a box that touches four tiles. */
  fetchBox(box: CellBox): Promise<void> {
    return this.fetch(addTiles([], this.cached, box));
  }

  async readHeight(column: number, row: number): Promise<number> {
    const box = [column, row, column, row] as const;
    if (this.count > this.maxTiles || !new Heights(this.cached).has(box)) await this.fetchBox(box);
    return new Heights(this.cached).at(column, row);
  }

  private async fetch(keys: readonly number[]): Promise<void> {
    const { addresses } = this.cached;
    if (new Set(keys).size > this.maxTiles)
      throw new SightlineError(
        'LIMIT_EXCEEDED',
        'The terrain along one line takes more than 4 GB. Use a coarser grid.',
      );
    for (const key of keys) {
      const address = addresses.get(key) ?? (await this.read(key));
      addresses.delete(key);
      addresses.set(key, address);
      this.uses++;
    }
  }

  private findCorner(key: number): Pair {
    const across = Math.ceil(this.grid.width / SIDE);
    return [(key % across) * SIDE, Math.floor(key / across) * SIDE];
  }

  /** Grows the memory to hold `end` bytes, and by at least an eighth. */
  private reserve(end: number): void {
    const { memory } = this.cached;
    const size = memory.buffer.byteLength;
    if (end <= size) return;
    const pages = Math.ceil(Math.max(end - size, Math.min(size / 8, MAX_BYTES - size)) / PAGE_BYTES);
    memory.grow(pages);
    trackSharedMemory(memory, pages * PAGE_BYTES);
  }

  /** Gives the address of a new tile, or of the least recently used one. */
  private allocate(): number {
    const { addresses, table, sampleBytes } = this.cached;
    if (addresses.size >= this.maxTiles) {
      const [[oldest, address]] = addresses;
      addresses.delete(oldest);
      return address;
    }
    const address = table[0] + 16 * table[1] + addresses.size * tileBytes(sampleBytes);
    this.reserve(address + tileBytes(sampleBytes));
    return address;
  }

  /** Gives a tile's samples, and the step from one row of them to the next. */
  private async readCells(key: number, tile: GridWindow): Promise<[samples: GridData, stride: number]> {
    const { grid, bands } = this;
    const skip = tile.column % BAND_WIDTH;
    const band = { ...tile, column: tile.column - skip, width: Math.min(BAND_WIDTH, grid.width - tile.column + skip) };
    let samples = bands.get(key - skip / SIDE);
    if (!samples) {
      const blocks = await blockReaderOf(grid)?.blocks(band, () => false);
      if (!blocks?.every(({ width }) => width >= band.width)) return [await readSamples(grid, tile), tile.width];
      samples = await readSamples(grid, band);
      if (bands.size === MAX_BANDS) bands.delete([...bands.keys()][0]);
      bands.set(key - skip / SIDE, samples);
    }
    return [samples.subarray(skip), band.width];
  }

  /** Gives the address that it put the tile at. */
  private async read(key: number): Promise<number> {
    const { grid, cached, extent } = this;
    const { unit } = cached;
    const [column, row] = this.findCorner(key);
    const [width, height] = [Math.min(SIDE, grid.width - column), Math.min(SIDE, grid.height - row)];
    const [samples, stride] = await this.readCells(key, { column, row, width, height });
    const type = sampleTypeOf(samples);
    if (cached.addresses.size === 0 && (samples.BYTES_PER_ELEMENT < 4 || type === 'float32')) cached.sampleBytes = 4;
    const address = this.allocate();
    [extent.left, extent.right] = [Math.min(extent.left, column >> SHIFT), Math.max(extent.right, column >> SHIFT)];
    [extent.top, extent.bottom] = [Math.min(extent.top, row >> SHIFT), Math.max(extent.bottom, row >> SHIFT)];
    const tile = viewSamples(cached).subarray((address + PEAK_BYTES) / cached.sampleBytes);
    for (let y = 0; y < height; y++) tile.set(samples.subarray(y * stride, y * stride + width), y * SIDE);
    loadKernel(cached).finishTile(address, width, height, ...nodataRange(grid.nodata, type), PAGE_BYTES);
    const [lowest, highest, nodata] = new Float64Array(cached.memory.buffer, PAGE_BYTES, 3);
    cached.mayHoldSea ||= nodata > 0 || lowest < 0;
    checkExtremes([lowest, highest], { unit, scale: 1, offset: 0 }, this.warn);
    return address;
  }
}
