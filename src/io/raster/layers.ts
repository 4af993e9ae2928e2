// Decodes blocks that depend on others: those with a mask, and those of tiles that overlap or are resampled.
import { readExtent } from '#file-host';
import type { Block, BlockSamples } from '../../raster/blocks.js';
import { type GridData, SAMPLE_ARRAYS, viewSamples } from '../../raster/samples.js';
import { overlap } from '../../raster/transform.js';
import { interpolate } from './bilinear.js';
import type { BlockRef, Decode, DecoderConfig } from './raster.js';

/** This thread's buffers for blocks that wait on their layers, by depth. */
const buffers: ArrayBuffer[] = [];
/** Its buffer for the cells that a block is interpolated from. */
let original = new Uint8Array(0);

/** Calls `visit` for each row that two blocks share, with its first cell's index in each and its length. */
function forSharedRows(
  [a, aStride]: [Block, number],
  [b, bStride]: [Block, number],
  visit: (inA: number, inB: number, length: number) => void,
): void {
  const { column, row, width, height } = overlap(a, b) ?? { column: 0, row: 0, width: 0, height: 0 };
  for (let y = row; y < row + height; y++) {
    visit((y - a.row) * aStride + column - a.column, (y - b.row) * bStride + column - b.column, width);
  }
}

export function withLayers(decodeAlone: Decode, { sampleType, nodata = Number.NaN }: DecoderConfig): Decode {
  const isNodata = (value: number): boolean => value === nodata || !Number.isFinite(value);

  const setAside = (data: GridData, depth: number): GridData => {
    if (!(buffers[depth]?.byteLength >= data.byteLength)) buffers[depth] = new ArrayBuffer(data.byteLength);
    const copy = new SAMPLE_ARRAYS[sampleType](buffers[depth], 0, data.length);
    copy.set(data);
    return copy;
  };

  const decodeResampled = (
    { encoding, pieces, skip = 0, resample }: Required<BlockRef>,
    scratch: Uint8Array,
  ): BlockSamples => {
    const [{ extent, rows }] = pieces;
    const { stride, across, down } = resample;
    if (original.length < extent.length) original = new Uint8Array(extent.length);
    readExtent(extent, original, encoding.name);
    const data = viewSamples(scratch, sampleType, across[2] * down[2]);
    interpolate(viewSamples(original, encoding.type, rows * stride), stride, data, across, down);
    return { data: data.subarray(skip), stride: encoding.width };
  };

  const decode = (block: Block<BlockRef>, scratch: Uint8Array, depth = 0): BlockSamples => {
    const { masks = [], beneath = [], resample } = block.ref as BlockRef;
    const samples = resample ? decodeResampled(block.ref as Required<BlockRef>, scratch) : decodeAlone(block, scratch);
    if (masks.length + beneath.length === 0) return samples;
    const { stride } = samples;
    const data = setAside(samples.data, depth);
    // Blank the cells that a mask hides.
    for (const mask of masks) {
      const marks = decodeAlone(mask, scratch);
      forSharedRows([block, stride], [mask, marks.stride], (to, from, length) => {
        for (let i = 0; i < length; i++) if (marks.data[from + i] === 0) data[to + i] = nodata;
      });
    }
    // Fill what is still nodata from the tiles beneath, decoding each only if it is needed.
    for (const lower of beneath) {
      let shown: BlockSamples | undefined;
      forSharedRows([block, stride], [lower, (lower.ref as BlockRef).encoding.width], (to, from, length) => {
        for (let i = 0; i < length; i++) {
          if (!isNodata(data[to + i])) continue;
          shown ??= decode(lower, scratch, depth + 1);
          data[to + i] = shown.data[from + i];
        }
      });
    }
    return { data, stride };
  };
  return (block, scratch) => decode(block, scratch);
}
