// What each format's reader gives, and what the one block decoder takes.
import { option, SightlineError } from '../../core/errors.js';
import { formatCount, type ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import type { Block, BlockDecoder, BlockReader } from '../../raster/blocks.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import type { SampleType } from '../../raster/samples.js';
import { type ByteSource, breathingChunksOf, type Extent } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import type { OpenGridOptions } from '../options.js';
import type { LengthUnit } from '../text/quantities.js';
import type { AreaFinder } from './area.js';
import type { AxisMap } from './bilinear.js';

type TiffCompression = 'none' | 'packbits' | 'lzw' | 'deflate' | 'zstd' | 'lerc' | 'lerc-deflate' | 'lerc-zstd';
export type Compression = TiffCompression | 'png' | 'webp' | 'enlarged';
export type TileEncoding = 'terrarium' | 'mapbox';

/** How rows of samples are stored. */
export interface Encoding {
  /** The file, for messages. */
  name: string;
  compression: Compression;
  /** As TIFF numbers them: 1 for none. */
  predictor: number;
  bigEndian: boolean;
  /** The type that holds a sample, which is stored in `bits` bits. */
  type: SampleType;
  bits: number;
  kind: 'uint' | 'int' | 'float';
  /** The samples stored for each cell, and the one to read, from 0. */
  bands: number;
  band: number;
  /** The cells in a stored row, and the most rows that a piece may unpack to. */
  width: number;
  maxRows: number;
  /** What stands for a whole number that LERC has masked. */
  nodata?: number;
  /** How an image's colours stand for heights. */
  tileEncoding?: TileEncoding;
}

/** Rows that are compressed as one. */
export interface Piece {
  extent: Extent;
  rows: number;
}

/** Turns stored values into the terrain's, where a tile's differ or there is more than one nodata value. */
export interface Remap {
  nodataRanges: [low: number, high: number][];
  scale: number;
  offset: number;
}

export interface BlockRef {
  encoding: Encoding;
  /** From the top. With none, every cell is 0. */
  pieces: Piece[];
  /** The stored cells that come before the block's first, where it is a part of what is stored. */
  skip?: number;
  remap?: Remap;
  /** Present if the one piece is plain rows of `stride` other cells, from which the block's are interpolated. */
  resample?: { stride: number; across: AxisMap; down: AxisMap };
  /** Blocks whose zeros mark nodata in this one. */
  masks?: Block<BlockRef>[];
  /** Blocks of overlapping tiles, which show through this one's nodata. */
  beneath?: Block<BlockRef>[];
}

export interface DecoderConfig extends Pick<Storage, 'codecs' | 'layered'> {
  sampleType: SampleType;
  /** What every nodata cell is given as. */
  nodata?: number;
}

export type Decode = BlockDecoder<BlockRef>;

/** Returns the length of the output, or a negative number if the input is damaged or holds too much. */
export type Decompress = (input: Uint8Array, output: Uint8Array, encoding: Encoding) => number;

/** Where a raster's cells are kept. */
export interface Storage extends Pick<BlockReader<unknown, BlockRef>, 'rowsAround' | 'blocks' | 'workingBytes'> {
  /** The most cells that a block's stored rows hold. */
  blockCells: number;
  /** What must be loaded to decode the blocks. Empty if they can be used as they are read. */
  codecs: Compression[];
  /** True if any block has masks, or tiles beneath it. */
  layered?: boolean;
}

/** What a file or its sidecars may say of its cells. */
export interface RasterMetadata {
  transform?: Transform;
  crs?: Crs;
  zUnit?: ZUnit;
  nodata?: number;
  scale?: number;
  offset?: number;
}

/** `unsure` is a file of Sightline's that does not say what it holds, and could be either. */
export type Content = 'result' | 'terrain' | 'unsure';

/** What the header of a LAS or LAZ file says of its points. Each array holds x, y and z. */
export interface PointCloud {
  source: ByteSource;
  count: number;
  pointFormat: number;
  recordBytes: number;
  pointsAt: number;
  scale: number[];
  offset: number[];
  min: number[];
  max: number[];
  /** The records that say how the points are compressed, and where their octree is. */
  laszip?: Uint8Array;
  copc?: Uint8Array;
}

/** A source of a VRT. The window `from` of the file goes to the window `to` of the VRT; either may cut cells. */
export interface ListedTile {
  path: string;
  band: number;
  from?: GridWindow;
  to?: GridWindow;
  /** Earlier tiles show through this value, or with `usesMask` through the file's own nodata. */
  nodata?: number;
  usesMask: boolean;
}

export interface Raster extends RasterMetadata {
  name: string;
  format: string;
  /** For a text file: the unit that it states for x and y, and the columns used and unused. */
  xyUnit?: LengthUnit;
  columns?: string;
  /** How it is stored, in a few words. */
  layout?: string;
  width: number;
  height: number;
  bands?: number;
  sampleType: SampleType;
  /** True if cells may be nodata without holding `nodata`. */
  hasGaps?: boolean;
  /** True if it lists control points, which place it only once it is warped. */
  hasControlPoints?: boolean;
  content?: Content;
  /** A second value that marks nodata. */
  otherNodata?: number;
  /** For a VRT: the tiles that fill it, bottom first. */
  listed?: ListedTile[];
  /** For one of those tiles: the VRT. */
  frame?: Raster;
  /** True if no tile shows through its nodata. */
  isOpaque?: boolean;
  /** True if it is no file, and only fills a gap between tiles. */
  isBackground?: boolean;
  /** For a text tile of which only the header is read so far: reads the rest, and gives the type that holds it. */
  parse?(onProgress?: (done: number) => void): Promise<SampleType>;
  /** The notice that the data's licence asks for. */
  credit?: string;
  /** How its heights were resampled, in words, if they were. */
  resampled?: string;
  /** The default of the option `project`. */
  project?: 'local';
  /** Bare ground on the same cells. */
  ground?: Raster;
  /** Points that are yet to be gridded, along with those of the other files. */
  cloud?: PointCloud;
  /** How it was made from points, in words. Its cells are then of the option `cellSize` already. */
  gridded?: string;
  storage: Storage;
}

export interface RasterContext {
  inputs: Inputs;
  /** From 1. */
  band?: number;
  /** True when the caller names the CRS, so that the file's may be beyond understanding. */
  crsGiven: boolean;
  /** All the options of `openGrid`. */
  options?: OpenGridOptions;
  area?: AreaFinder;
  encoding?: string;
  /** True for one of several tiles, which the job may not need: a reader that can puts its work off, in `parse`. */
  isTile?: boolean;
  /** Collects the names of the sidecars that are used. */
  sidecars: Set<string>;
  warn: WarningHandler;
  /** Follows the parsing of a text grid. Other formats open at once. */
  onProgress?: (done: number) => void;
}

/** A text file's bytes, with progress from 0 to `share`. */
export async function* readTextChunks(
  source: ByteSource,
  context: RasterContext,
  share = 1,
): AsyncGenerator<Uint8Array> {
  let read = 0;
  for await (const chunk of breathingChunksOf(source, context.inputs.signal)) {
    yield chunk;
    read += chunk.length;
    context.onProgress?.((share * read) / source.size);
  }
}

/** The size that blocks are grouped or cut to: many to a strip, and within a core's cache. */
export const BLOCK_BYTES = 1 << 18;
export const LONGEST_SIDE = 1 << 22;

export function checkSize(width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side >= 1)) {
    throw new SightlineError('INVALID_INPUT', `The grid's size is given as ${width} × ${height}. Export it again.`);
  }
  if (Math.max(width, height) <= LONGEST_SIDE) return;
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    `The grid is ${formatCount(width)} × ${formatCount(height)} cells, and a side may have ` +
      `${formatCount(LONGEST_SIDE)} at most. Use a part of it.`,
  );
}

export function checkBand(band: number, bands: number): void {
  if (band <= bands) return;
  throw new SightlineError(
    'INVALID_OPTION',
    `There is no band ${band}: it has ${bands}. Choose another with ${option('band')}.`,
  );
}

export function bytesPerRow({ width, bands, bits }: Encoding): number {
  return Math.ceil((width * bands * bits) / 8);
}

/** Rows of one band in this machine's byte order. */
export function plainEncoding(name: string, type: SampleType, width: number): Encoding {
  const [, kind, bits] = /(\D+)(\d+)/.exec(type) as string[];
  const sample = { type, kind: kind as Encoding['kind'], bits: Number(bits) };
  return {
    name,
    compression: 'none',
    predictor: 1,
    bigEndian: false,
    ...sample,
    bands: 1,
    band: 0,
    width,
    maxRows: 0,
  };
}

/** True if samples are stored just as a typed array holds them, but for byte order. */
export function isWholeType({ type, kind, bits }: Encoding): boolean {
  return type === `${kind}${bits}`;
}

/** True if the stored bytes are the samples. */
export function isPlain(encoding: Encoding): boolean {
  const { compression, predictor, bigEndian, bands } = encoding;
  return compression === 'none' && predictor === 1 && !bigEndian && bands === 1 && isWholeType(encoding);
}
