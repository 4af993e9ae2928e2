// PNG and WebP images whose colours stand for heights. They are decoded here, since a browser's canvas may alter colours.
import { option, SightlineError } from '../../core/errors.js';
import { formatCount } from '../../core/units.js';
import { damaged, viewOf } from '../bytes/byte-source.js';
import type { Decompress, TileEncoding } from './raster.js';

export interface ImageHeader {
  format: 'PNG' | 'WebP';
  width: number;
  height: number;
}

/** Red, green, blue and perhaps alpha, for each pixel. */
type Pixels = Uint8Array | Uint8ClampedArray;

export const MAX_IMAGE_SIDE = 2048;
export const MAX_IMAGE_BYTES = 1 << 25;
/** A height is `(65536 R + 256 G + B - zero) / stepsPerMetre`. */
const SCALES = { terrarium: { zero: 32768 * 256, stepsPerMetre: 256 }, mapbox: { zero: 100_000, stepsPerMetre: 10 } };
/** The ground of the Earth, the Moon and Mars lies within these heights. Colours in the wrong encoding give none of them. */
const [LOWEST, HIGHEST] = [-12_000, 25_000];

const readTag = (bytes: Uint8Array, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));

export const refuseLossy = (format: string): SightlineError =>
  new SightlineError(
    'UNSUPPORTED',
    `It is ${format}, whose colours cannot be heights. Use tiles in PNG or lossless WebP.`,
  );

function inspectPng(bytes: Uint8Array): ImageHeader {
  if (bytes.length < 45 || readTag(bytes, bytes.length - 8) !== 'IEND') throw damaged('the PNG is cut short');
  const [depth, colourType] = bytes.subarray(24);
  if (colourType !== 3 && !(depth === 8 && colourType & 2)) {
    const remedy = 'If its values are heights, convert it with gdal_translate.';
    throw new SightlineError(
      'UNSUPPORTED',
      `It is a grey or 16-bit PNG, and tiles of heights are 8-bit RGB. ${remedy}`,
    );
  }
  return { format: 'PNG', width: viewOf(bytes).getUint32(16), height: viewOf(bytes).getUint32(20) };
}

function inspectWebp(bytes: Uint8Array): ImageHeader {
  const view = viewOf(bytes);
  if (view.getUint32(4, true) + 8 > bytes.length) throw damaged('the WebP is cut short');
  for (let at = 12; at + 13 <= bytes.length; at += 8 + 2 * Math.ceil(view.getUint32(at + 4, true) / 2)) {
    if (readTag(bytes, at) === 'VP8 ') throw refuseLossy('lossy WebP');
    if (readTag(bytes, at) !== 'VP8L') continue;
    const sizes = view.getUint32(at + 9, true);
    return { format: 'WebP', width: (sizes & 0x3fff) + 1, height: ((sizes >> 14) & 0x3fff) + 1 };
  }
  throw damaged('the WebP holds no still image');
}

/** Reads an image's size, and refuses one that is incomplete or cannot hold heights. */
export function inspectImage(bytes: Uint8Array): ImageHeader {
  const [first, second, third] = [0, 4, 8].map((at) => readTag(bytes, at));
  if (first.startsWith('\xff\xd8\xff') || second === 'ftyp') throw refuseLossy(second === 'ftyp' ? 'AVIF' : 'JPEG');
  if (first !== '\x89PNG' && !(first === 'RIFF' && third === 'WEBP')) {
    throw new SightlineError('INVALID_INPUT', 'It is not a PNG or WebP image. Check the address of the tiles.');
  }
  const header = first === 'RIFF' ? inspectWebp(bytes) : inspectPng(bytes);
  const { width, height } = header;
  if (Math.min(width, height) > 0 && Math.max(width, height) <= MAX_IMAGE_SIDE) return header;
  const limit = `a tile may have 1 to ${formatCount(MAX_IMAGE_SIDE)} a side`;
  throw new SightlineError('LIMIT_EXCEEDED', `It has ${width} × ${height} pixels, and ${limit}. Use smaller tiles.`);
}

/** Fills `heights`, and gives how many more of them are impossible than possible. Black and transparent are nodata. */
function convertColours(pixels: Pixels, heights: Float32Array, encoding: TileEncoding): number {
  const { zero, stepsPerMetre } = SCALES[encoding];
  const channels = pixels.length / heights.length;
  let impossible = 0;
  for (let cell = 0, at = 0; cell < heights.length; cell++, at += channels) {
    const code = (pixels[at] << 16) | (pixels[at + 1] << 8) | pixels[at + 2];
    const height = (code - zero) / stepsPerMetre;
    const isNodata = code === 0 || (channels === 4 && pixels[at + 3] === 0);
    heights[cell] = isNodata ? Number.NaN : height;
    if (!isNodata) impossible += height < LOWEST || height > HIGHEST ? 1 : -1;
  }
  return impossible;
}

/** Each format gives the function from an image's bytes to its pixels, which fails in its own way on damage. */
const PIXEL_DECODERS = {
  async png() {
    const { convertIndexedToRgb, decode } = await import('fast-png');
    return (bytes: Uint8Array): Pixels => {
      const png = decode(bytes, { checkCrc: true });
      return png.palette && png.channels === 1 ? convertIndexedToRgb(png) : (png.data as Pixels);
    };
  },
  async webp() {
    const webp = await (await import('#webp')).loadDecoder();
    return (bytes: Uint8Array): Pixels | undefined => webp.decode(bytes)?.data;
  },
};

/** The codec of one image format, which gives 32-bit floats. `release` frees an array at once. */
export async function loadImageCodec(format: 'png' | 'webp', release: (pixels: Pixels) => void): Promise<Decompress> {
  const decode = await PIXEL_DECODERS[format]();
  return (input, output, { name, width, maxRows, tileEncoding = 'terrarium' }) => {
    const heights = new Float32Array(output.buffer, output.byteOffset, width * maxRows);
    let pixels: Pixels | undefined;
    try {
      pixels = decode(input);
    } catch {
      return -1;
    }
    if (pixels?.length !== 3 * heights.length && pixels?.length !== 4 * heights.length) return -1;
    if (convertColours(pixels, heights, tileEncoding) <= 0) {
      release(pixels);
      return heights.byteLength;
    }
    const other = tileEncoding === 'mapbox' ? 'terrarium' : 'mapbox';
    const fits = convertColours(pixels, heights, other) <= 0;
    const remedy = fits ? `Try ${option('tileEncoding', other)}.` : 'It may be a picture: use tiles of heights.';
    throw new SightlineError(
      'INVALID_INPUT',
      `${name}: As ${tileEncoding}, its colours give impossible heights. ${remedy}`,
    );
  };
}

/**
 * The codec of a tile that is cut from a coarser one, bilinearly. Its input is 32-bit floats: the side of a square of
 * coarse cells, a fine cell's size in those, the place of the first fine centre among their centres, and the cells.
 */
export const enlarge: Decompress = (input, output, { width }) => {
  const [side, step, left, top] = new Float32Array(input.buffer, input.byteOffset, 4);
  const coarse = new Float32Array(input.buffer, input.byteOffset + 16, side * side);
  const fine = new Float32Array(output.buffer, output.byteOffset, width * width);
  for (let row = 0, cell = 0; row < width; row++) {
    const y = top + row * step;
    const down = y - Math.floor(y);
    for (let column = 0; column < width; column++) {
      const x = left + column * step;
      const across = x - Math.floor(x);
      const at = Math.floor(y) * side + Math.floor(x);
      const upper = coarse[at] + across * (coarse[at + 1] - coarse[at]);
      const lower = coarse[at + side] + across * (coarse[at + side + 1] - coarse[at + side]);
      fine[cell++] = upper + down * (lower - upper);
    }
  }
  return fine.byteLength;
};
