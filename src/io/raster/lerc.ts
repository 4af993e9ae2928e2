// Esri's LERC, alone or wrapped in Deflate or ZSTD.
import type * as Lerc from 'lerc';
import { loadDecoder } from '#lerc';
import { SAMPLE_TYPES, viewSamples } from '../../raster/samples.js';
import { CodecKernel } from './kernel.js';
import type { Compression, Decompress, Encoding } from './raster.js';

let lerc: typeof Lerc;

function decodeBlob(
  blob: Uint8Array,
  output: Uint8Array,
  { type, width, bands, bits, kind, nodata }: Encoding,
): number {
  // The header is checked first, as the decoder allocates whatever it claims.
  const info = lerc.getBlobInfo(blob);
  const count = info.width * info.height * bands;
  const fits = info.width === width && info.depthCount === bands && (count * bits) / 8 <= output.length;
  if (!fits || info.bandCount !== 1 || SAMPLE_TYPES[info.dataType] !== type) return -1;
  const { pixels, mask } = lerc.decode(blob, { returnInterleaved: true });
  const samples = viewSamples(output, type, count);
  samples.set(pixels[0]);
  const blank = kind === 'float' ? Number.NaN : (nodata ?? 0);
  for (let cell = 0; mask && cell < mask.length; cell++) {
    if (!mask[cell]) samples.fill(blank, cell * bands, (cell + 1) * bands);
  }
  return samples.byteLength;
}

export async function loadLerc(compression: Compression, zstd?: Decompress): Promise<Decompress> {
  lerc = await loadDecoder();
  const kernel = new CodecKernel();
  const unwrap = (input: Uint8Array, room: number, encoding: Encoding): Uint8Array => {
    if (compression === 'lerc') return input;
    const [packed, blob] = kernel.areas(input.length, room);
    packed.set(input);
    const length =
      compression === 'lerc-zstd' && zstd
        ? zstd(packed, blob, encoding)
        : kernel.run.inflate(packed.byteOffset, packed.length, blob.byteOffset, room);
    return blob.subarray(0, Math.max(0, length));
  };
  return (input, output, encoding) => {
    try {
      return decodeBlob(unwrap(input, Math.ceil(1.5 * output.length) + 1024, encoding), output, encoding);
    } catch {
      // The decoder throws for every kind of damage.
      return -1;
    }
  };
}
