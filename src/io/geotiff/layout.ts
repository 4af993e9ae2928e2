// How one image of a TIFF is stored, checked against the file before any of it is read.
import { SightlineError } from '../../core/errors.js';
import { MB } from '../../core/units.js';
import type { SampleType } from '../../raster/samples.js';
import { damaged } from '../bytes/byte-source.js';
import type { ChunkLayout } from '../raster/chunked-storage.js';
import {
  bytesPerRow,
  type Compression,
  checkSize,
  type Encoding,
  isWholeType,
  LONGEST_SIDE,
} from '../raster/raster.js';
import { type Directory, TAG } from './directory.js';

const COMPRESSIONS: Readonly<Record<number, Compression>> = {
  1: 'none',
  5: 'lzw',
  8: 'deflate',
  32773: 'packbits',
  32946: 'deflate',
  34887: 'lerc',
  50000: 'zstd',
};
const OTHER_COMPRESSIONS: Readonly<Record<number, string>> = {
  6: 'JPEG',
  7: 'JPEG',
  34925: 'LZMA',
  50001: 'WebP',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};
/** The most that a byte can unpack to. */
const BEST_RATIOS: Partial<Record<Compression, number>> = {
  none: 1,
  packbits: 64,
  deflate: 1032,
  lzw: 2800,
  zstd: 45_000,
};
const KINDS: readonly (Encoding['kind'] | undefined)[] = [undefined, 'uint', 'int', 'float', 'uint'];
const YCBCR = 6;
const LONGEST_ROW = 64 * MB;

async function unsupported({ file }: Directory, what: string, command?: string): Promise<SightlineError> {
  return (await import('../bytes/foreign.js')).convertFirst(file.source, what, command);
}

async function readCompression(image: Directory): Promise<Compression> {
  const code = await image.number(TAG.compression, 1);
  const compression = COMPRESSIONS[code];
  if (!compression)
    throw await unsupported(image, `TIFFs compressed by ${OTHER_COMPRESSIONS[code] ?? `method ${code}`}`);
  if ((await image.number(TAG.fillOrder, 1)) !== 1) throw await unsupported(image, 'TIFFs with their bits reversed');
  if (compression !== 'lerc') return compression;
  const [, wrapper] = await image.numbers(TAG.lercParameters);
  return wrapper === 1 ? 'lerc-deflate' : wrapper === 2 ? 'lerc-zstd' : 'lerc';
}

async function readSampleType(image: Directory): Promise<Pick<Encoding, 'type' | 'kind' | 'bits'>> {
  if ((await image.number(TAG.photometric, 1)) === YCBCR && (await image.number(TAG.subsampling, 2)) > 1) {
    throw await unsupported(image, 'TIFFs of subsampled colours');
  }
  const bits = await image.number(TAG.bitsPerSample, 1);
  const kind = KINDS[await image.number(TAG.sampleFormat, 1)];
  const isUniform = (await image.numbers(TAG.bitsPerSample)).every((other) => other === bits);
  const isKnown = kind === 'float' ? [16, 32, 64].includes(bits) : (bits >= 1 && bits <= 32) || bits === 64;
  if (!kind || !isKnown || !isUniform) {
    const what = `TIFFs of ${bits}-bit ${kind ?? 'complex'} samples`;
    throw await unsupported(image, what, 'gdal_translate -ot Float64 FILE dem.tif');
  }
  const width = bits <= 8 ? 8 : bits <= 16 && kind !== 'float' ? 16 : 32;
  return { kind, bits, type: bits === 64 ? 'float64' : (`${kind}${width}` as SampleType) };
}

async function readPredictor(image: Directory, compression: Compression, bits: number): Promise<number> {
  // As in libtiff, the tag means nothing to the other compressions.
  const predictor = ['lzw', 'deflate', 'zstd'].includes(compression) ? await image.number(TAG.predictor, 1) : 1;
  if (predictor === 1 || ([2, 3].includes(predictor) && [8, 16, 32, 64].includes(bits))) return predictor;
  throw await unsupported(image, `predictor ${predictor} on ${bits}-bit samples`);
}

/** Refuses chunks that lie outside the file, or are too short or too long for their cells. */
function checkChunks({ width, height, encoding, chunkRows, offsets, lengths }: ChunkLayout, fileSize: number): void {
  const across = Math.ceil(width / encoding.width);
  const rowBytes = bytesPerRow(encoding);
  const ratio = BEST_RATIOS[encoding.compression] ?? Infinity;
  const longest = encoding.compression === 'none' ? Infinity : 2 * encoding.maxRows * rowBytes + MB;
  for (let chunk = 0; chunk < offsets.length; chunk++) {
    const [offset, length] = [offsets[chunk], lengths[chunk]];
    if (length === 0) continue;
    const isPlaced = Number.isInteger(offset) && Number.isInteger(length) && offset >= 8 && length > 0;
    if (!isPlaced || offset + length > fileSize) throw damaged('it is cut short, or its blocks lie past its end');
    const rows = Math.min(chunkRows, height - Math.floor(chunk / across) * chunkRows);
    if (length * ratio < rows * rowBytes) throw damaged('its header claims more cells than its blocks hold');
    if (length > longest) throw damaged('a block is far longer than its cells need');
  }
}

/** Whether uncompressed strips follow each other without a gap. Taking thousands of them as one saves much time. */
function isOneStrip({ height, encoding, chunkRows, offsets, lengths }: ChunkLayout): boolean {
  const rowBytes = bytesPerRow(encoding);
  const step = chunkRows * rowBytes;
  const last = offsets.length - 1;
  for (let strip = 0; strip < last; strip++)
    if (lengths[strip] !== step || offsets[strip + 1] !== offsets[strip] + step) return false;
  return lengths[last] >= height * rowBytes - last * step;
}

/** `band` counts from 0. */
export async function readLayout(image: Directory, band: number): Promise<ChunkLayout> {
  const { source, little } = image.file;
  const [width, height] = [await image.number(TAG.width, 0), await image.number(TAG.height, 0)];
  checkSize(width, height);
  const isTiled = image.has(TAG.tileWidth);
  const chunkWidth = isTiled ? await image.number(TAG.tileWidth, 0) : width;
  const statedRows = isTiled
    ? await image.number(TAG.tileHeight, 0)
    : (await image.number(TAG.rowsPerStrip, 0)) || height;
  const chunkRows = isTiled ? statedRows : Math.min(statedRows, height);
  if (Math.min(chunkWidth, chunkRows) < 1 || Math.max(chunkWidth, chunkRows) > LONGEST_SIDE) {
    throw damaged(`its tiles are said to be ${chunkWidth} × ${chunkRows} cells`);
  }
  const bands = await image.number(TAG.samplesPerPixel, 1);
  const isPlanar = (await image.number(TAG.planarConfiguration, 1)) === 2;
  const compression = await readCompression(image);
  const sample = await readSampleType(image);
  const encoding: Encoding = {
    name: source.name,
    compression,
    predictor: await readPredictor(image, compression, sample.bits),
    bigEndian: !little,
    ...sample,
    bands: isPlanar ? 1 : bands,
    band: isPlanar ? 0 : band,
    width: chunkWidth,
    maxRows: chunkRows,
  };
  const rowBytes = bytesPerRow(encoding);
  if (rowBytes > LONGEST_ROW) {
    throw new SightlineError('LIMIT_EXCEEDED', 'A stored row may be 64MB at most. Save the band on its own, in tiles.');
  }
  if (compression.startsWith('lerc') && !isWholeType(encoding)) throw damaged('LERC cannot hold its type of sample');
  // Some writers pad a lone strip to its stated height.
  if (statedRows * rowBytes <= MB) encoding.maxRows = statedRows;

  const count = Math.ceil(width / chunkWidth) * Math.ceil(height / chunkRows);
  const first = isPlanar ? band * count : 0;
  const table = async (tileTag: number, stripTag: number): Promise<Float64Array> => {
    const values = await image.numbers(image.has(tileTag) ? tileTag : stripTag);
    if (values.length < first + count) throw damaged('its header claims more blocks than it lists');
    return values.subarray(first, first + count);
  };
  const offsets = await table(TAG.tileOffsets, TAG.stripOffsets);
  const lengths = await table(TAG.tileLengths, TAG.stripLengths);
  const layout = { width, height, encoding, chunkRows, offsets, lengths };
  if (compression === 'none' && !isTiled && isOneStrip(layout)) {
    const whole = { chunkRows: height, offsets: [offsets[0]], lengths: [height * rowBytes] };
    Object.assign(layout, whole);
  }
  checkChunks(layout, source.size);
  return layout;
}
