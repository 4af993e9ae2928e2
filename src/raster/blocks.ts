// How a source lets any thread decode its cells: the calling thread lists blocks as plain data, and each thread makes
// its own decoder for them.
import type { Item } from '../core/parallel/job.js';
import { defineTask, loadTask, type Task } from '../core/parallel/tasks.js';
import { shareOut } from '../core/parallel/threads.js';
import type { RunOptions } from '../core/run.js';
import type { GridHeader, GridWindow } from './header.js';
import type { GridData, SampleType } from './samples.js';

/** A rectangle of the grid that is decoded in one go. It is plain data, and may overhang the window asked for. */
export interface Block<Ref = unknown> extends GridWindow {
  /** What the decoder needs to find the block, such as its place in the file. Absent when it is all nodata. */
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

/** The cells of a source, as blocks. */
export interface BlockReader<Config = unknown, Ref = unknown> {
  /** The type of the samples that the decoder gives. */
  sampleType: SampleType;
  /** The sample that marks nodata. It is the source's own `nodata`, which is NaN instead where samples are scaled. */
  nodata?: number;
  /** A height is `sample * scale + offset`, in the source's `zUnit`. */
  scale: number;
  offset: number;
  scratchBytes: number;
  /** The most memory that one thread's decoder holds besides `scratch`. */
  workingBytes: number;
  /** Makes a decoder from `config`, which is plain data. It is called on any thread for every strip, so keep it cheap. */
  decoder: Task<(config: Config) => BlockDecoder<Ref> | Promise<BlockDecoder<Ref>>>;
  config: Config;
  /** The rows that share their blocks with `row`, as [first, end). Strips are cut at these edges where memory allows. */
  rowsAround(row: number): [first: number, end: number];
  /** Blocks that cover the window without overlap. Those that `wanted` refuses are not fetched, and have no `ref`. */
  blocks(window: GridWindow, wanted: (area: GridWindow) => boolean): Promise<Block<Ref>[]>;
}

export const isScaled = ({ scale = 1, offset = 0 }: { scale?: number; offset?: number }): boolean =>
  scale !== 1 || offset !== 0;

/** The `nodata` of a source that has these blocks. */
export const sourceNodata = (reader: Pick<BlockReader, 'nodata' | 'scale' | 'offset'>): number | undefined =>
  isScaled(reader) && reader.nodata !== undefined ? Number.NaN : reader.nodata;

/** A terrain's blocks. It has none once its `read` or its `nodata` is replaced, and is then read through `read`. */
export function blockReaderOf(terrain: GridHeader & { read?: { blocks?: BlockReader } }): BlockReader | undefined {
  const reader = 'data' in terrain ? undefined : terrain.read?.blocks;
  return reader && Object.is(terrain.nodata, sourceNodata(reader)) ? reader : undefined;
}

/** Cuts a window into squares of at most `side` cells. */
export function splitWindow({ column, row, width, height }: GridWindow, side: number): GridWindow[] {
  const parts: GridWindow[] = [];
  for (let y = 0; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      const size = { width: Math.min(side, width - x), height: Math.min(side, height - y) };
      parts.push({ column: column + x, row: row + y, ...size });
    }
  }
  return parts;
}

/** Does something with one block, on any thread. `decode` is only for blocks that have a `ref`. */
export type BlockVisitor<Settings, Result = void, Ref = unknown> = (
  block: Block<Ref>,
  decode: (block: Block<Ref>) => BlockSamples,
  settings: Settings,
) => Result;

interface VisitJob extends Pick<BlockReader, 'decoder' | 'config' | 'scratchBytes'> {
  blocks: Block[];
  visitor: Task<unknown>;
  settings: unknown;
}

/** Decoding never waits, so all the jobs on a thread can share one buffer. */
let scratch = new Uint8Array(0);

const visitTask = defineTask('raster/blocks', 'visit', async (job: VisitJob): Promise<Item<unknown>> => {
  const decode = await (await loadTask(job.decoder))(job.config);
  const visit = (await loadTask(job.visitor)) as BlockVisitor<unknown, unknown>;
  if (scratch.length < job.scratchBytes) scratch = new Uint8Array(job.scratchBytes);
  return (index) => visit(job.blocks[index], (block) => decode(block, scratch), job.settings);
});

/** Shares out blocks among the threads, and gives what `visitor` returns for each. */
export function visitBlocks<Config, Ref, Settings, Result>(
  { decoder, config, scratchBytes }: BlockReader<Config, Ref>,
  blocks: Block<Ref>[],
  visitor: Task<BlockVisitor<Settings, Result, Ref>>,
  settings: Settings,
  run: RunOptions & { threads: number },
): Promise<Result[]> {
  const job = { decoder, config, scratchBytes, blocks, visitor, settings } as VisitJob;
  return shareOut(visitTask, job, blocks.length, run) as Promise<Result[]>;
}
