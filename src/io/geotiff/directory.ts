// The structure of TIFF and BigTIFF: a chain of directories, each a list of tagged values.
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, damaged } from '../bytes/byte-source.js';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripLengths: 279,
  planarConfiguration: 284,
  software: 305,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileLengths: 325,
  extraSamples: 338,
  sampleFormat: 339,
  subsampling: 530,
  pixelScale: 33550,
  tiePoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoAscii: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
  lercParameters: 50674,
} as const;

type ReadValue = (view: DataView, at: number, little: boolean) => number;

const readLong: ReadValue = (view, at, little) =>
  view.getUint32(at + (little ? 0 : 4), little) + 2 ** 32 * view.getUint32(at + (little ? 4 : 0), little);

/** Each field type's size and reader. */
const FIELDS: Readonly<Record<number, readonly [number, ReadValue]>> = {
  1: [1, (view, at) => view.getUint8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, little) => view.getUint16(at, little)],
  4: [4, (view, at, little) => view.getUint32(at, little)],
  5: [8, (view, at, little) => view.getUint32(at, little) / view.getUint32(at + 4, little)],
  6: [1, (view, at) => view.getInt8(at)],
  7: [1, (view, at) => view.getUint8(at)],
  8: [2, (view, at, little) => view.getInt16(at, little)],
  9: [4, (view, at, little) => view.getInt32(at, little)],
  10: [8, (view, at, little) => view.getInt32(at, little) / view.getInt32(at + 4, little)],
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  16: [8, readLong],
  17: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
};

/** The most values in a tag, and so the most strips or tiles. */
const MAX_VALUES = 1 << 23;
const MAX_ENTRIES = 4096;

interface Entry {
  type: number;
  count: number;
  /** The value if it fits, or else its place in the file. */
  field: DataView;
}

interface TiffFile {
  source: ByteSource;
  little: boolean;
  /** The bytes in an offset: 4, or 8 in BigTIFF. */
  wordSize: number;
}

async function readView({ source }: TiffFile, offset: number, length: number): Promise<DataView> {
  if (offset + length > source.size) throw damaged('it is cut short, or its directory points past its end');
  const bytes = await source.read(offset, length);
  return new DataView(bytes.buffer, bytes.byteOffset, length);
}

function readWord({ little, wordSize }: TiffFile, view: DataView, at: number): number {
  return wordSize === 8 ? readLong(view, at, little) : view.getUint32(at, little);
}

export class Directory {
  private constructor(
    readonly file: TiffFile,
    private readonly entries: Map<number, Entry>,
    private readonly nextOffset: number,
  ) {}

  static async first(source: ByteSource): Promise<Directory> {
    const head = await source.read(0, 8);
    const file = { source, little: head[0] === 0x49, wordSize: head[2] + head[3] === 43 ? 8 : 4 };
    if (file.wordSize === 8 && (head[file.little ? 4 : 5] !== 8 || head[4] + head[5] + head[6] + head[7] !== 8)) {
      throw damaged('its header is not that of a BigTIFF');
    }
    return Directory.at(file, readWord(file, await readView(file, file.wordSize, file.wordSize), 0));
  }

  private static async at(file: TiffFile, offset: number): Promise<Directory> {
    const { little, wordSize } = file;
    const countSize = wordSize === 8 ? 8 : 2;
    const head = await readView(file, offset, countSize);
    const count = wordSize === 8 ? readLong(head, 0, little) : head.getUint16(0, little);
    if (offset < 8 || count > MAX_ENTRIES) throw damaged('its directory is corrupt');
    const entrySize = 4 + 2 * wordSize;
    const view = await readView(file, offset + countSize, count * entrySize + wordSize);
    const entries = new Map<number, Entry>();
    for (let at = 0; at < count * entrySize; at += entrySize) {
      entries.set(view.getUint16(at, little), {
        type: view.getUint16(at + 2, little),
        count: readWord(file, view, at + 4),
        field: new DataView(view.buffer, view.byteOffset + at + 4 + wordSize, wordSize),
      });
    }
    return new Directory(file, entries, readWord(file, view, count * entrySize));
  }

  async next(): Promise<Directory | undefined> {
    return this.nextOffset === 0 ? undefined : Directory.at(this.file, this.nextOffset);
  }

  has(tag: number): boolean {
    return this.entries.has(tag);
  }

  /** A tag's values; none if it is absent. */
  async numbers(tag: number): Promise<Float64Array> {
    const entry = this.entries.get(tag);
    if (!entry) return new Float64Array(0);
    const view = await this.readBytes(tag, entry);
    const [size, read] = FIELDS[entry.type];
    const values = new Float64Array(entry.count);
    for (let i = 0; i < values.length; i++) values[i] = read(view, i * size, this.file.little);
    return values;
  }

  /** A tag's first value, which must be a whole number. */
  async number(tag: number, fallback: number): Promise<number> {
    const [value = fallback] = await this.numbers(tag);
    if (Number.isInteger(value) && value >= 0) return value;
    throw damaged(`its tag ${tag} holds ${value}`);
  }

  /** A tag's text, with a character for each byte where `exact`, since GeoTIFF's keys point into it. */
  async text(tag: number, exact = false): Promise<string | undefined> {
    const entry = this.entries.get(tag);
    if (!entry) return undefined;
    const view = await this.readBytes(tag, entry);
    const bytes = new Uint8Array(view.buffer, view.byteOffset, entry.count).slice();
    const text = exact
      ? Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')
      : new TextDecoder().decode(bytes);
    return exact ? text : text.split('\0', 1)[0];
  }

  private async readBytes(tag: number, { type, count, field }: Entry): Promise<DataView> {
    if (!FIELDS[type]) throw damaged(`its tag ${tag} is of the wrong type`);
    const length = count * FIELDS[type][0];
    if (length <= field.byteLength) return field;
    if (count > MAX_VALUES && length < this.file.source.size) {
      throw new SightlineError(
        'LIMIT_EXCEEDED',
        'A TIFF may have 8,388,608 strips or tiles at most. Use larger tiles.',
      );
    }
    return readView(this.file, readWord(this.file, field, 0), length);
  }
}
