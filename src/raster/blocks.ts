// How a file-backed source lets worker threads decode its blocks. A source without this is read through `read`.
import type { Task } from '../core/parallel/tasks.js';
import type { Grid, GridSource, GridWindow } from './grid.js';
import type { GridData, SampleType } from './samples.js';

/** A rectangle of the grid that is decoded in one go. It is plain data, and may overhang the window asked for. */
export interface Block<Ref = unknown> extends GridWindow {
  /** What the decoder needs to find the block, such as its place in the file. Absent when it is all void. */
  ref?: Ref;
}

/** A block's stored values in this machine's byte order. Row r starts at `r * stride`. */
export interface BlockSamples {
  data: GridData;
  stride: number;
}

/**
 * Decodes one block. The samples need last only until the next call on the same thread. `scratch` is 16-byte aligned,
 * holds `scratchBytes`, and may be shared memory; samples returned as a view of it are spared a copy.
 */
export type BlockDecoder<Ref = unknown> = (block: Block<Ref>, scratch: Uint8Array) => BlockSamples;

export interface BlockReader<Config = unknown, Ref = unknown> {
  /** The type of the samples that the decoder gives. */
  sampleType: SampleType;
  /** The stored value that marks a void, to be read by `nodataRange`. */
  nodata?: number;
  /** A height is `sample * scale + offset`, in the source's `zUnit`. */
  scale: number;
  offset: number;
  scratchBytes: number;
  /** The most memory that one thread's decoder holds besides `scratch`. */
  workingBytes: number;
  /** Makes a decoder from `config`, on any thread. It is called for every band, so it must be cheap. */
  decoder: Task<(config: Config) => BlockDecoder<Ref> | Promise<BlockDecoder<Ref>>>;
  config: Config;
  /** The rows that share their blocks with `row`, as [first, end). Bands are cut at these edges where memory allows. */
  rowsAround(row: number): [first: number, end: number];
  /** Blocks that cover the window without overlap. Those that `wanted` refuses are not fetched, and have no `ref`. */
  blocks(window: GridWindow, wanted: (area: GridWindow) => boolean): Promise<Block<Ref>[]>;
}

const readers = new WeakMap<object, BlockReader>();

/** Offers a source's blocks to the threads, without adding to the source's public shape. */
export function attachBlockReader<Config, Ref>(source: GridSource, reader: BlockReader<Config, Ref>): GridSource {
  readers.set(source, reader as unknown as BlockReader);
  return source;
}

export function blockReaderOf(terrain: Grid | GridSource): BlockReader | undefined {
  return readers.get(terrain);
}
