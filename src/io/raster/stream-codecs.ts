// Decompression of a strip that is too large to hold, a little at a time.
import { readExtent } from '#file-host';
import { MB } from '../../core/units.js';
import { inflateAtMost } from '../bytes/archive.js';
import { damaged, partOf } from '../bytes/byte-source.js';
import { unpackBits } from './codecs.js';
import { CodecKernel } from './kernel.js';
import { bytesPerRow, type Encoding, type Piece } from './raster.js';

/** Fills `into` from a place in the strip, and returns the part filled. */
type ReadAt = (at: number, into: Uint8Array) => Uint8Array;

const STEP_BYTES = 1 << 16;
/** More than LZW can write between two Clear codes. */
const LZW_ROOM = 8 * MB;

function* steps(readAt: ReadAt): Generator<Uint8Array> {
  for (let at = 0; ; at += STEP_BYTES) {
    const bytes = readAt(at, new Uint8Array(STEP_BYTES));
    if (bytes.length === 0) return;
    yield bytes;
  }
}

function* streamPackBits(readAt: ReadAt): Generator<Uint8Array> {
  const [input, output] = [new Uint8Array(STEP_BYTES), new Uint8Array(4 * STEP_BYTES)];
  for (let at = 0; ; ) {
    const { read, written } = unpackBits(readAt(at, input), output);
    if (read === 0) return;
    at += read;
    yield output.subarray(0, written);
  }
}

/** Nothing after a Clear code depends on what came before it, so each step starts again from the last one. */
function* streamLzw(readAt: ReadAt): Generator<Uint8Array> {
  const kernel = new CodecKernel();
  const [input, output] = kernel.areas(4 * STEP_BYTES, LZW_ROOM);
  for (let at = 0, bit = 0; ; ) {
    const { length } = readAt(at, input);
    const written = kernel.run.lzw(input.byteOffset, length, output.byteOffset, output.length, bit);
    if (written < 0) return;
    const resume = kernel.run.lzwResumeBit();
    yield output.subarray(0, resume === bit ? written : kernel.run.lzwResumeLength());
    if (resume === bit) return;
    at += resume >> 3;
    bit = resume & 7;
  }
}

async function* streamZstd(readAt: ReadAt): AsyncGenerator<Uint8Array> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  let idle = 0;
  try {
    for (const chunk of decoder.decodeStreaming(steps(readAt))) {
      // On damaged input the decoder gives empty chunks for ever.
      idle = chunk.length > 0 ? 0 : idle + 1;
      if (idle > 64) return;
      yield chunk;
    }
  } catch {
    // The stream ended early, which the caller sees from its length.
  }
}

async function* streamDeflate(readAt: ReadAt, most: number): AsyncGenerator<Uint8Array> {
  const chunks = async function* (): AsyncGenerator<Uint8Array> {
    yield* steps(readAt);
  };
  yield* inflateAtMost(chunks(), 'deflate', most);
}

/** The piece's rows, still in the file's byte order and with its predictor. */
export async function* unpackStream({ extent, rows }: Piece, encoding: Encoding): AsyncGenerator<Uint8Array> {
  const readAt: ReadAt = (at, into) => {
    const length = Math.max(0, Math.min(into.length, extent.length - at));
    readExtent(partOf(extent, at, length), into, encoding.name);
    return into.subarray(0, length);
  };
  const most = encoding.maxRows * bytesPerRow(encoding);
  const streams = { packbits: streamPackBits, lzw: streamLzw, zstd: streamZstd, deflate: streamDeflate };
  let length = 0;
  for await (const chunk of streams[encoding.compression as keyof typeof streams](readAt, most)) {
    yield chunk.subarray(0, most - length);
    length += chunk.length;
    if (length > most) break;
  }
  if (length < rows * bytesPerRow(encoding))
    throw damaged('a compressed strip is corrupt, or short of its stated size');
}
