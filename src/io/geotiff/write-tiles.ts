// Cuts a strip of a result into tiles and compresses each into a zlib stream, with kernels/deflate.
import { copyBytes } from '../../core/copy.js';
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { sharedBuffer, shareOut } from '../../core/parallel/threads.js';
import { compileKernel, createMemory, instantiate, PAGE_BYTES } from '../../core/wasm.js';
import { binaries } from '../../generated/deflate.js';
import type { GridData } from '../../raster/samples.js';
import { TILE_WIDTH } from './write-directory.js';

export interface TiledStrip {
  /** Whole rows of the result. */
  data: GridData;
  width: number;
  tileHeight: number;
  /** TIFF's number for it: 1 for none, 2 for the horizontal one, 3 for the floating-point one. */
  predictor: number;
}

type Sizes = [width: number, height: number, tileWidth: number, tileHeight: number];

interface DeflateKernel {
  useMaskCodes(): void;
  deflateMask(from: number, stride: number, ...rest: [...Sizes, to: number]): number;
  deflateNoise(from: number, length: number, to: number): number;
  predictCounts(from: number, width: number, rows: number, to: number): void;
  predictFloats(from: number, width: number, rows: number, to: number): void;
}

const memory = createMemory(false);
const kernel = instantiate<DeflateKernel>(compileKernel(binaries, false), memory);

/** The kernel's memory, with room for an input after its first page, and for three times as much again. */
function roomFor(bytes: number): Uint8Array {
  const missing = 2 * PAGE_BYTES + 4 * bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  return new Uint8Array(memory.buffer);
}

/** Compressed tiles, end to end. */
export interface Tiles {
  bytes: Uint8Array;
  lengths: number[];
}

/** A mask takes so little time that sharing it out would take longer. */
function compressMask(mask: Uint8Array, { width, tileHeight }: TiledStrip): Tiles {
  const bytes = roomFor(Math.max(mask.length, TILE_WIDTH * tileHeight));
  const start = PAGE_BYTES + mask.length + 16;
  copyBytes(mask, bytes, PAGE_BYTES);
  kernel.useMaskCodes();
  const lengths: number[] = [];
  let to = start;
  for (let left = 0; left < width; left += TILE_WIDTH) {
    const part = Math.min(TILE_WIDTH, width - left);
    const end = kernel.deflateMask(PAGE_BYTES + left, width, part, mask.length / width, TILE_WIDTH, tileHeight, to);
    lengths.push(end - to);
    to = end;
  }
  return { bytes: bytes.subarray(start, to), lengths };
}

/** Each tile has a slot in `packed`, which the threads share. */
interface TileJob extends TiledStrip {
  packed: Uint8Array;
  first: number;
}

/** Noise that fits no code at all still takes under 9 bits a byte. */
const slotBytes = ({ data, tileHeight }: TiledStrip): number =>
  (9 / 8) * TILE_WIDTH * tileHeight * data.BYTES_PER_ELEMENT + 1024;

function compressTile(job: TileJob): Item<number> {
  const { data, width, tileHeight, predictor, packed, first } = job;
  const size = data.BYTES_PER_ELEMENT;
  const strip = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const rows = data.length / width;
  const rowBytes = TILE_WIDTH * size;
  const length = rowBytes * tileHeight;
  return (slot: number): number => {
    const bytes = roomFor(length);
    const [plain, predicted, to] = [PAGE_BYTES, PAGE_BYTES + length, PAGE_BYTES + 2 * length];
    const part = Math.min(rowBytes, width * size - (first + slot) * rowBytes);
    if (part < rowBytes || rows < tileHeight) bytes.fill(0, plain, predicted);
    for (let row = 0, at = (first + slot) * rowBytes; row < rows; row++, at += width * size) {
      bytes.set(strip.subarray(at, at + part), plain + row * rowBytes);
    }
    if (predictor === 2) kernel.predictCounts(plain, TILE_WIDTH, tileHeight, predicted);
    if (predictor === 3) kernel.predictFloats(plain, TILE_WIDTH, tileHeight, predicted);
    const end = kernel.deflateNoise(predictor > 1 ? predicted : plain, length, to);
    packed.set(bytes.subarray(to, end), slot * slotBytes(job));
    return end - to;
  };
}

const tileTask = defineTask('io/geotiff/write-tiles', 'tile', compressTile);

const TILES_AT_ONCE = 32;

/** Compresses the strips of one result. */
export class TileCompressor {
  private packed: Uint8Array = new Uint8Array(0);

  /** Gives a strip's tiles from left to right, some at a time. Each batch lasts until the next is asked for. */
  async *compress(strip: TiledStrip, threads: number): AsyncGenerator<Tiles> {
    if (strip.data instanceof Uint8Array) {
      yield compressMask(strip.data, strip);
      return;
    }
    const across = Math.ceil(strip.width / TILE_WIDTH);
    const slot = slotBytes(strip);
    if (this.packed.length === 0) this.packed = new Uint8Array(sharedBuffer(slot * Math.min(across, TILES_AT_ONCE)));
    const { packed } = this;
    // A strip in private memory would have to be copied to each worker.
    const sharing = { threads: strip.data.buffer instanceof ArrayBuffer ? 1 : threads };
    for (let first = 0; first < across; first += TILES_AT_ONCE) {
      const lengths = await shareOut(
        tileTask,
        { ...strip, packed, first },
        Math.min(TILES_AT_ONCE, across - first),
        sharing,
      );
      for (const [i, length] of lengths.entries())
        yield { bytes: packed.subarray(i * slot, i * slot + length), lengths: [length] };
    }
  }
}
