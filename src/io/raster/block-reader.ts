// Chooses the one value that marks a raster's nodata, and offers its blocks to the threads.
import { withFileName } from '../../core/errors.js';
import type { BlockReader } from '../../raster/blocks.js';
import { FLOAT32_MAX, nodataRange, SAMPLE_ARRAYS, type SampleType } from '../../raster/samples.js';
import { decoderTask } from './decoder.js';
import type { BlockRef, DecoderConfig, Raster, Remap, Storage } from './raster.js';

export type RasterReader = BlockReader<DecoderConfig, BlockRef>;

/** A nodata value as cells of this type hold it, if they can. */
export function storedNodata(value: number | undefined, type: SampleType): number | undefined {
  if (value === undefined || type === 'float64') return value;
  if (type !== 'float32') return new SAMPLE_ARRAYS[type](1).fill(value)[0] === value ? value : undefined;
  const [low, high] = nodataRange(value, type);
  return Math.fround(low < high ? Math.min(Math.max(value, -FLOAT32_MAX), FLOAT32_MAX) : value);
}

/** The values that mark a raster's nodata: its own, then the caller's. */
export function listNodataValues({ nodata, otherNodata, sampleType }: Raster, extra?: number): number[] {
  const values = [nodata, otherNodata, extra].map((value) => storedNodata(value, sampleType));
  return [...new Set(values.filter((value) => value !== undefined))];
}

/** The least type that holds every value of these types, and NaN. */
export function chooseFloatType(types: readonly SampleType[]): SampleType {
  return types.every((type) => /8|16|float32/.test(type)) ? 'float32' : 'float64';
}

/** The storage's blocks, each with a remap. */
export function remapped(storage: Storage, remap: Remap): Storage['blocks'] {
  return async (window, wanted) => {
    const blocks = await storage.blocks(window, wanted);
    for (const { ref } of blocks) if (ref) ref.remap = remap;
    return blocks;
  };
}

/** `extraNodata` marks nodata as well as the raster's own value. */
export function createBlockReader(raster: Raster, extraNodata?: number): RasterReader {
  const { storage, scale = 1, offset = 0, hasGaps = false } = raster;
  const values = listNodataValues(raster, extraNodata);
  // NaN is always nodata, so a number is the better marker.
  const [nodata = values[0], ...others] = values.filter((value) => !Number.isNaN(value));
  const sampleType = hasGaps && nodata === undefined ? chooseFloatType([raster.sampleType]) : raster.sampleType;
  const blocks: Storage['blocks'] =
    others.length === 0
      ? (window, wanted) => storage.blocks(window, wanted)
      : remapped(storage, { nodataRanges: others.map((other) => nodataRange(other, sampleType)), scale: 1, offset: 0 });
  const scratchBytes = storage.blockCells * SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT;
  const layered = storage.layered === true;
  return {
    sampleType,
    nodata,
    scale,
    offset,
    scratchBytes,
    workingBytes: storage.workingBytes + (layered ? 2 * scratchBytes : 0),
    decoder: decoderTask,
    config: { sampleType, nodata, codecs: storage.codecs, layered },
    rowsAround: (row) => storage.rowsAround(row),
    blocks: (window, wanted) => withFileName(raster.name, () => blocks(window, wanted)),
  };
}
