// From a block's stored bytes to its samples: decompression, byte order, predictors and the choice of band.
import { readExtent } from '#file-host';
import { SightlineError } from '../../core/errors.js';
import { type GridData, viewSamples } from '../../raster/samples.js';
import { damaged } from '../bytes/byte-source.js';
import { CodecKernel } from './kernel.js';
import { type BlockRef, bytesPerRow, type Compression, type Decompress, type Encoding, isWholeType } from './raster.js';

const kernel = new CodecKernel();
const { run } = kernel;

/** Stops at the last whole run that fits. */
export function unpackBits(input: Uint8Array, output: Uint8Array): { read: number; written: number } {
  let [read, written] = [0, 0];
  while (read < input.length) {
    const header = input[read];
    const count = header < 128 ? header + 1 : header > 128 ? 257 - header : 0;
    const next = read + 1 + (header < 128 ? count : Math.min(count, 1));
    if (next > input.length || written + count > output.length) break;
    const step = header < 128 ? 1 : 0;
    for (let from = read + 1, end = written + count; written < end; from += step) output[written++] = input[from];
    read = next;
  }
  return { read, written };
}

const decompressors: Partial<Record<Compression, Decompress>> = {
  packbits: (input, output) => unpackBits(input, output).written,
  lzw: (input, output) => run.lzw(input.byteOffset, input.length, output.byteOffset, output.length, 0),
  deflate: (input, output) => run.inflate(input.byteOffset, input.length, output.byteOffset, output.length),
};

let drain: MessagePort | undefined;

/**
 * Frees an array now, by sending it to a closed port. The ZSTD library returns a new one for each block, and left to the
 * collector those come to 40 MB on each thread.
 */
function release({ buffer }: ArrayBufferView): void {
  if (!drain) {
    drain = new MessageChannel().port1;
    drain.close();
  }
  drain.postMessage(null, [buffer as ArrayBuffer]);
}

async function loadZstd(): Promise<Decompress> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  return (input, output) => {
    // A failure comes back as a slice of negative length, which is empty.
    const bytes = decoder.decode(input, output.length);
    const { length } = bytes;
    output.set(bytes);
    release(bytes);
    return length;
  };
}

function corrupt({ name, compression }: Encoding): SightlineError {
  const { message } = damaged(`a block of ${compression.toUpperCase()} data is corrupt, or not of its stated size`);
  return new SightlineError('INVALID_INPUT', `${name}: ${message}`);
}

/** Leaves the rows in this machine's byte order, and returns where they now start. */
function undoPredictor(rows: Uint8Array, encoding: Encoding, spare: Uint8Array): Uint8Array {
  const { predictor, bigEndian, bits, bands } = encoding;
  const size = bits / 8;
  const rowBytes = bytesPerRow(encoding);
  const start = rows.byteOffset;
  if (predictor === 3) {
    // The spare row lies just before the first, so each row moves up into the room that the one before has left.
    for (let at = 0; at < rows.length; at += rowBytes) {
      run.undoFloatDifferences(start + at, rowBytes, size, bands, spare.byteOffset + at);
    }
    return new Uint8Array(rows.buffer, spare.byteOffset, rows.length);
  }
  if (bigEndian && [16, 24, 32, 64].includes(bits)) run.swapBytes(start, rows.length, size);
  for (let at = 0; predictor === 2 && at < rows.length; at += rowBytes) {
    run.undoDifferences(start + at, rowBytes, size, bands);
  }
  return rows;
}

function halfToFloat(half: number): number {
  const exponent = (half >> 10) & 31;
  const fraction = half & 1023;
  const special = fraction === 0 ? Infinity : Number.NaN;
  const size =
    exponent === 31 ? special : exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return half & 0x8000 ? -size : size;
}

/** Reads sample `index` of the row at byte `row`, for the types that no typed array holds. */
function oddSampleReader(bytes: Uint8Array, { kind, bits }: Encoding): (row: number, index: number) => number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (kind === 'float') return (row, index) => halfToFloat(view.getUint16(row + 2 * index, true));
  if (bits === 64) {
    const high = (at: number): number => (kind === 'int' ? view.getInt32(at, true) : view.getUint32(at, true));
    return (row, index) => view.getUint32(row + 8 * index, true) + 2 ** 32 * high(row + 8 * index + 4);
  }
  return (row, index) => {
    let value = 0;
    for (let bit = index * bits, end = bit + bits; bit < end; bit++) {
      value = 2 * value + ((bytes[row + (bit >> 3)] >> (7 - (bit & 7))) & 1);
    }
    return kind === 'int' && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  };
}

function pickSamples(bytes: Uint8Array, encoding: Encoding, scratch: Uint8Array): GridData {
  const { type, width, bands, band } = encoding;
  const rowBytes = bytesPerRow(encoding);
  const count = (bytes.length / rowBytes) * width;
  if (isWholeType(encoding) && bands === 1) return viewSamples(bytes, type, count);
  const picked = viewSamples(scratch, type, count);
  if (isWholeType(encoding)) {
    const all = viewSamples(bytes, type, count * bands);
    for (let i = 0; i < count; i++) picked[i] = all[i * bands + band];
    return picked;
  }
  const sample = oddSampleReader(bytes, encoding);
  for (let row = 0, i = 0; i < count; row += rowBytes) {
    for (let column = 0; column < width; column++) picked[i++] = sample(row, column * bands + band);
  }
  return picked;
}

function unpack({ encoding, pieces }: BlockRef, scratch: Uint8Array): GridData {
  const rowBytes = bytesPerRow(encoding);
  const decompress = decompressors[encoding.compression];
  const length = pieces.reduce((sum, { rows }) => sum + rows * rowBytes, 0);
  const room = decompress ? encoding.maxRows * rowBytes : 0;
  const longest = decompress ? pieces.reduce((most, { extent }) => Math.max(most, extent.length), 0) : 0;
  const lastStart = length - pieces[pieces.length - 1].rows * rowBytes;
  const [spare, output, input] = kernel.areas(rowBytes, Math.max(length, lastStart + room), longest);
  let at = 0;
  for (const { extent, rows } of pieces) {
    readExtent(extent, decompress ? input : output.subarray(at), encoding.name);
    const written = decompress?.(input.subarray(0, extent.length), output.subarray(at, at + room), encoding);
    if (written !== undefined && written < rows * rowBytes) throw corrupt(encoding);
    at += rows * rowBytes;
  }
  return pickSamples(undoPredictor(output.subarray(0, length), encoding, spare), encoding, scratch);
}

/** Gives the function that decodes blocks in these compressions. Its samples last until its next call. */
export async function loadCodecs(compressions: readonly Compression[]): Promise<typeof unpack> {
  for (const compression of compressions) {
    if (compression.endsWith('zstd')) decompressors.zstd ??= await loadZstd();
    if (compression === 'enlarged') decompressors.enlarged ??= (await import('./tile-image.js')).enlarge;
    if (compression === 'png' || compression === 'webp') {
      decompressors[compression] ??= await (await import('./tile-image.js')).loadImageCodec(compression, release);
    }
    if (!compression.startsWith('lerc') || decompressors[compression]) continue;
    const { loadLerc } = await import('./lerc.js');
    decompressors[compression] = await loadLerc(compression, decompressors.zstd);
  }
  return unpack;
}
