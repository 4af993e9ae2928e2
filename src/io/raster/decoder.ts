// Decodes the blocks of every format, on any thread.
import { readExtent } from '#file-host';
import { defineTask } from '../../core/parallel/tasks.js';
import type { Block, BlockSamples } from '../../raster/blocks.js';
import { type GridData, viewSamples } from '../../raster/samples.js';
import { type BlockRef, type Decode, type DecoderConfig, isPlain, type Remap } from './raster.js';

function readPlain({ encoding, pieces }: BlockRef, scratch: Uint8Array): GridData {
  let length = 0;
  for (const { extent } of pieces) {
    readExtent(extent, scratch.subarray(length), encoding.name);
    length += extent.length;
  }
  return viewSamples(scratch, encoding.type, length / (encoding.bits / 8));
}

export function remapSamples(data: GridData, { nodataRanges, scale, offset }: Remap, nodata: number): void {
  const [[low, high] = [Number.NaN, Number.NaN], [low2, high2] = [low, high], [low3, high3] = [low, high]] =
    nodataRanges;
  for (let i = 0; i < data.length; i++) {
    const value = data[i];
    const isNodata =
      (value >= low && value <= high) || (value >= low2 && value <= high2) || (value >= low3 && value <= high3);
    data[i] = isNodata ? nodata : value * scale + offset;
  }
}

export async function createDecoder(config: DecoderConfig): Promise<Decode> {
  const { sampleType, nodata = Number.NaN, codecs } = config;
  // All loading is done here, so that decoding never waits and two jobs on one thread cannot interleave.
  const unpack = codecs.length > 0 ? await (await import('./codecs.js')).loadCodecs(codecs) : undefined;

  const decode = (block: Block<BlockRef>, scratch: Uint8Array): BlockSamples => {
    const ref = block.ref as BlockRef;
    const { encoding, pieces, skip = 0, remap } = ref;
    const stride = encoding.width;
    const count = (block.height - 1) * stride + block.width;
    let data: GridData;
    if (pieces.length === 0) data = viewSamples(scratch, sampleType, count).fill(0);
    else {
      data = unpack && !isPlain(encoding) ? unpack(ref, scratch) : readPlain(ref, scratch);
      if (skip > 0) data = data.subarray(skip);
      if (encoding.type !== sampleType) {
        const widened = viewSamples(scratch, sampleType, data.length);
        // In shared memory, set() need not notice that its source overlaps its target.
        widened.set(data.buffer === scratch.buffer ? data.slice() : data);
        data = widened;
      }
    }
    if (remap) remapSamples(data, remap, nodata);
    return { data, stride };
  };
  return config.layered ? (await import('./layers.js')).withLayers(decode, config) : decode;
}

export const decoderTask = defineTask('io/raster/decoder', 'decoder', createDecoder);
