// A source's `read`, made from its blocks.
import { onNode } from '#file-host';
import { withFileName } from '../../core/errors.js';
import type { RunOptions } from '../../core/run.js';
import type { BlockReader } from '../../raster/blocks.js';
import type { GridHeader, GridSource } from '../../raster/grid.js';
import type { WindowReader } from '../../raster/source.js';
import type { RasterReader } from './block-reader.js';

/** `name` is what errors call the input. */
type Reading = RunOptions & { name: string; memory: number };

const blocksByReader = new WeakMap<WindowReader, { reader: BlockReader; run: Reading }>();

export function createWindowReader(reader: BlockReader, header: GridHeader, run: Reading): WindowReader {
  const read: WindowReader = async (window) => {
    const { readWindow } = await import('./read-window.js');
    return withFileName(run.name, () => readWindow(reader as unknown as RasterReader, header, window, run));
  };
  // A browser's workers cannot read the files.
  if (onNode) read.blocks = reader;
  blocksByReader.set(read, { reader, run });
  return read;
}

/** The blocks behind a source that `createWindowReader` reads, in a browser too. */
export const findBlocks = ({ read }: GridSource): { reader: BlockReader; run: Reading } | undefined =>
  blocksByReader.get(read);
