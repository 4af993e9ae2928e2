// A file's strips or tiles ("chunks") as blocks of a handy size: short strips are grouped, and large chunks are cut.
import { SightlineError } from '../../core/errors.js';
import { formatSize, MB } from '../../core/units.js';
import type { Block } from '../../raster/blocks.js';
import type { GridWindow } from '../../raster/grid.js';
import { type ByteRange, type ByteSource, type Extent, extentsOf, partOf } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import { BLOCK_BYTES, type BlockRef, bytesPerRow, type Encoding, isPlain, type Storage } from './raster.js';

export interface ChunkLayout {
  width: number;
  height: number;
  /** A chunk is `encoding.width` cells wide. */
  encoding: Encoding;
  chunkRows: number;
  /** Where each chunk is, row after row. One of no length was never written. */
  offsets: ArrayLike<number>;
  lengths: ArrayLike<number>;
  /** Whether an unwritten chunk is nodata. Otherwise it holds zeros. */
  unwrittenIsNodata?: boolean;
}

/** Rows of one chunk. */
interface Slice {
  chunk: number;
  first: number;
  rows: number;
}

/** The blocks of a window as they are found, and the slice that each of `refs` needs. */
interface Listing {
  window: GridWindow;
  wanted(area: GridWindow): boolean;
  blocks: Block<BlockRef>[];
  refs: BlockRef[];
  slices: Slice[];
}

/** A compressed chunk that unpacks to more than this share of the memory is unpacked once, as a stream, and kept. */
const CHUNK_SHARE = 1 / 64;
const [LEAST_CHUNK_LIMIT, MAX_CHUNK_LIMIT] = [4 * MB, 32 * MB];
/** LERC cannot be streamed, and its decoder holds a chunk about this many times. */
const LERC_COPIES = 6;
/** What a thread takes on with each library: its code, and for LERC the garbage that it leaves. */
const [ZSTD_BYTES, LERC_BYTES] = [20 * MB, 56 * MB];

function workingBytesFor(encoding: Encoding, blockBytes: number): number {
  if (isPlain(encoding)) return 0;
  const zstd = encoding.compression.endsWith('zstd') ? ZSTD_BYTES + 3 * blockBytes : 0;
  return zstd + (encoding.compression.startsWith('lerc') ? LERC_BYTES + LERC_COPIES * blockBytes : MB + 2 * blockBytes);
}

export class ChunkedStorage implements Storage {
  readonly blockCells: number;
  readonly workingBytes: number;
  readonly codecs: Storage['codecs'];
  /** The encoding of the blocks, which have no compression if the chunks are streamed. */
  private readonly encoding: Encoding;
  private readonly streamed: boolean;
  private readonly rowBytes: number;
  private readonly blockRows: number;
  private readonly across: number;
  private readonly unpacked = new Map<number, Promise<Extent>>();

  constructor(
    private readonly source: ByteSource,
    private readonly layout: ChunkLayout,
    private readonly inputs: Inputs,
  ) {
    const { encoding, chunkRows, width, height } = layout;
    this.rowBytes = bytesPerRow(encoding);
    this.across = Math.ceil(width / encoding.width);
    const chunkBytes = this.rowBytes * chunkRows;
    const limit = Math.min(Math.max(inputs.memory * CHUNK_SHARE, LEAST_CHUNK_LIMIT), MAX_CHUNK_LIMIT);
    const isLerc = encoding.compression.startsWith('lerc');
    if (isLerc && chunkBytes > Math.min(Math.max(limit, inputs.memory / 16), 256 * MB)) {
      throw new SightlineError(
        'LIMIT_EXCEEDED',
        `Its LERC blocks of ${formatSize(chunkBytes)} are too large for the memory allowed. ` +
          'Save it in tiles: gdal_translate -co TILED=YES in.tif out.tif',
      );
    }
    this.streamed = encoding.compression !== 'none' && !isLerc && chunkBytes > limit;
    this.encoding = this.streamed ? { ...encoding, compression: 'none' } : encoding;

    const handyRows = Math.max(1, Math.floor(BLOCK_BYTES / this.rowBytes));
    const isPacked = this.encoding.compression !== 'none';
    if (!isPacked && chunkRows > 4 * handyRows) this.blockRows = handyRows;
    else this.blockRows = chunkRows * (this.across > 1 ? 1 : Math.max(1, Math.floor(handyRows / chunkRows)));
    const rows = Math.min(this.blockRows, height);
    this.blockCells = rows * encoding.width;
    this.codecs = isPlain(this.encoding) ? [] : [this.encoding.compression];
    this.workingBytes = workingBytesFor(this.encoding, Math.max(rows, isPacked ? chunkRows : 0) * this.rowBytes);
  }

  rowsAround(row: number): [number, number] {
    const { chunkRows, height } = this.layout;
    const period = Math.max(chunkRows, this.blockRows);
    const top = row - (row % period);
    const first = row - ((row - top) % this.blockRows);
    return [first, Math.min(first + this.blockRows, top + period, height)];
  }

  async blocks(window: GridWindow, wanted: (area: GridWindow) => boolean): Promise<Block<BlockRef>[]> {
    const listing: Listing = { window, wanted, blocks: [], refs: [], slices: [] };
    for (let row = window.row; row < window.row + window.height; ) {
      const [first, end] = this.rowsAround(row);
      this.listRow(listing, first, end);
      row = end;
    }
    const { blocks, refs, slices } = listing;
    (await this.locate(slices)).forEach((extent, index) => {
      this.addPiece(refs[index], extent, slices[index].rows);
    });
    return blocks;
  }

  private listRow(listing: Listing, first: number, end: number): void {
    const { column, width } = listing.window;
    const chunkWidth = this.encoding.width;
    for (let chunkColumn = Math.floor(column / chunkWidth); chunkColumn * chunkWidth < column + width; chunkColumn++) {
      const runs = this.runs(chunkColumn, first, end);
      for (let i = 0, row = first; i < runs.length; i++)
        row = this.listRun(listing, runs[i], chunkColumn * chunkWidth, row);
    }
  }

  /** Lists the block that a run makes, if the window meets it, and gives the row below it. */
  private listRun(
    { window, wanted, blocks, refs, slices }: Listing,
    run: Slice[],
    column: number,
    row: number,
  ): number {
    const { lengths, unwrittenIsNodata, width } = this.layout;
    const height = run.reduce((sum, { rows }) => sum + rows, 0);
    if (row + height <= window.row || row >= window.row + window.height) return row + height;
    const block: Block<BlockRef> = { column, row, width: Math.min(this.encoding.width, width - column), height };
    const written = lengths[run[0].chunk] > 0;
    blocks.push(block);
    if ((written || !unwrittenIsNodata) && wanted(block)) {
      block.ref = { encoding: this.encoding, pieces: [] };
      for (let i = 0; written && i < run.length; i++) {
        refs.push(block.ref);
        slices.push(run[i]);
      }
    }
    return row + height;
  }

  /** The slices that hold rows [first, end) in one column of chunks, in runs that are all written or all not. */
  private runs(chunkColumn: number, first: number, end: number): Slice[][] {
    const { chunkRows, lengths } = this.layout;
    const runs: Slice[][] = [];
    for (let row = first; row < end; ) {
      const chunk = Math.floor(row / chunkRows) * this.across + chunkColumn;
      const slice = { chunk, first: row % chunkRows, rows: Math.min(chunkRows - (row % chunkRows), end - row) };
      const run = runs.at(-1);
      if (run && lengths[run[0].chunk] > 0 === lengths[chunk] > 0) run.push(slice);
      else runs.push([slice]);
      row += slice.rows;
    }
    return runs;
  }

  private async locate(slices: Slice[]): Promise<Extent[]> {
    const { offsets, lengths } = this.layout;
    const { rowBytes } = this;
    if (!this.streamed) {
      const rangeOf = ({ chunk, first, rows }: Slice): ByteRange =>
        this.encoding.compression === 'none'
          ? { offset: offsets[chunk] + first * rowBytes, length: rows * rowBytes }
          : { offset: offsets[chunk], length: lengths[chunk] };
      return extentsOf(this.source, slices.map(rangeOf));
    }
    const extents: Extent[] = [];
    for (const { chunk, first, rows } of slices) {
      const whole = this.unpacked.get(chunk) ?? this.unpack(chunk);
      this.unpacked.set(chunk, whole);
      extents.push(partOf(await whole, first * rowBytes, rows * rowBytes));
    }
    return extents;
  }

  private async unpack(chunk: number): Promise<Extent> {
    const { offsets, lengths, encoding, chunkRows, height } = this.layout;
    const { unpackStream } = await import('./stream-codecs.js');
    const rows = Math.min(chunkRows, height - Math.floor(chunk / this.across) * chunkRows);
    const [extent] = await extentsOf(this.source, [{ offset: offsets[chunk], length: lengths[chunk] }]);
    return this.inputs.keep(unpackStream({ extent, rows }, encoding));
  }

  /** Uncompressed strips that follow each other in the file become one read. */
  private addPiece({ pieces }: BlockRef, extent: Extent, rows: number): void {
    const last = pieces.at(-1);
    const follows =
      last && last.extent.store === extent.store && last.extent.offset + last.extent.length === extent.offset;
    if (follows && this.encoding.compression === 'none') {
      last.extent = partOf(last.extent, 0, last.extent.length + extent.length);
      last.rows += rows;
    } else pieces.push({ extent, rows });
  }
}
