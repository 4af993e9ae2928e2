// Files inside gzip and zip archives. Each is unpacked only when it is first read.
import { type DeflateWrapper, inflateStream } from '#file-host';
import { SightlineError } from '../../core/errors.js';
import { formatSize } from '../../core/units.js';
import { type ByteSource, chunksOf, damaged, type Extent, siblingAmong, viewOf } from './byte-source.js';
import type { Inputs } from './inputs.js';
import { keptSource, MAX_KEPT_BYTES, readHead } from './kept-source.js';

const MAX_DIRECTORY = 16 << 20;
const [DIRECTORY_END, DIRECTORY_ENTRY, LOCAL_ENTRY] = [0x06054b50, 0x02014b50, 0x04034b50];
const [ZIP64_LOCATOR, ZIP64_END, ZIP64_FIELD] = [0x07064b50, 0x06064b50, 1];

/** Inflates a stream, refusing one that is damaged or longer than `most`. */
export async function* inflateAtMost(
  chunks: AsyncIterable<Uint8Array>,
  wrapper: DeflateWrapper,
  most: number,
  tooLong = (): SightlineError => damaged('its data inflates past its stated size'),
): AsyncGenerator<Uint8Array, void> {
  let length = 0;
  try {
    for await (const chunk of inflateStream(chunks, wrapper)) {
      length += chunk.length;
      if (length > most) throw tooLong();
      yield chunk;
    }
  } catch (error) {
    throw error instanceof SightlineError ? error : damaged('its compressed data is corrupt or cut short');
  }
}

function tooLarge(largest: number): SightlineError {
  return new SightlineError('LIMIT_EXCEEDED', `It unpacks to over ${formatSize(largest)}. Crop or simplify it.`);
}

const inflateGzip = (source: ByteSource): AsyncIterable<Uint8Array> =>
  inflateAtMost(chunksOf(source), 'gzip', Infinity);

async function openGzip(source: ByteSource, inputs: Inputs, largest: number): Promise<ByteSource> {
  const name = source.name.replace(/\.gz$/i, '');
  const sibling: ByteSource['sibling'] = (fileName) => source.sibling(fileName);
  const unpack = (most: number, tooLong?: () => SightlineError): Promise<Extent> =>
    inputs.keep(inflateAtMost(chunksOf(source), 'gzip', most, tooLong));
  if (source.size < 18) throw damaged('it is cut short');
  // The size at the end is only of the last member, and wraps at 4 GB. It is trusted for an SRTM tile's square of
  // cells, so that a folder of them opens without unpacking any.
  const stated = viewOf(await source.read(source.size - 4, 4)).getUint32(0, true);
  if (/\.hgt$/i.test(name) && stated > 0 && Number.isInteger(Math.sqrt(stated / 2))) {
    return keptSource(
      { name, size: stated, sibling, packed: true },
      () => unpack(stated),
      () => inflateGzip(source),
    );
  }
  const extent = await unpack(largest, () => tooLarge(largest));
  return keptSource({ name, size: extent.length, sibling, packed: true }, async () => extent);
}

/** Only the head of the file in a gzip, with the way to the whole of it. */
export async function openGzipLater(source: ByteSource, inputs: Inputs): Promise<ByteSource> {
  const head = await readHead(inflateGzip(source));
  return {
    name: source.name.replace(/\.gz$/i, ''),
    size: head.length,
    packed: true,
    sibling: (fileName) => source.sibling(fileName),
    read: async (offset, length) => head.subarray(offset, offset + length),
    whole: () => openGzip(source, inputs, MAX_KEPT_BYTES),
  };
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function updateCrc(start: number, bytes: Uint8Array): number {
  let crc = ~start;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

const unsupportedZip = (feature: string): SightlineError =>
  new SightlineError('UNSUPPORTED', `Sightline does not read ${feature}. Unzip it first.`);

const readUint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

/** A member's size, packed size and place. In Zip64, those that are all ones stand in one of the `extra` fields. */
function readMeasures(entry: DataView, extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== ZIP64_FIELD)
    at += 4 + extra.getUint16(at + 2, true);
  return [24, 20, 42].map((field) => {
    if (entry.getUint32(field, true) !== 0xffffffff) return entry.getUint32(field, true);
    at += 8;
    if (at + 4 > extra.byteLength) throw damaged("the zip's directory is corrupt");
    return readUint64(extra, at - 4);
  });
}

/** The bytes of the member that `entry`, a record of the directory, describes. */
async function* unzip(
  source: ByteSource,
  entry: DataView,
  [size, packedSize, start]: number[],
): AsyncGenerator<Uint8Array, void> {
  const method = entry.getUint16(10, true);
  if (entry.getUint16(8, true) & 1) throw unsupportedZip('encrypted zip files');
  if (method !== 0 && method !== 8) throw unsupportedZip('zip files compressed other than by Deflate');
  const local = viewOf(await source.read(start, 30));
  if (local.byteLength < 30 || local.getUint32(0, true) !== LOCAL_ENTRY)
    throw damaged('a member of the zip is missing');
  const offset = start + 30 + local.getUint16(26, true) + local.getUint16(28, true);
  const packed = chunksOf(source, { offset, length: Math.min(packedSize, source.size - offset) });
  let crc = 0;
  for await (const chunk of method === 0 ? packed : inflateAtMost(packed, 'deflate-raw', size)) {
    crc = updateCrc(crc, chunk);
    yield chunk;
  }
  if (crc !== entry.getInt32(16, true)) throw damaged('a member of the zip fails its checksum');
}

async function readZipDirectory(source: ByteSource): Promise<Uint8Array> {
  const tail = viewOf(await source.read(Math.max(0, source.size - 65_577), 65_577));
  let at = tail.byteLength - 22;
  while (at >= 0 && tail.getUint32(at, true) !== DIRECTORY_END) at--;
  if (at < 0) throw damaged('the zip is cut short');
  let [length, offset] = [tail.getUint32(at + 12, true), tail.getUint32(at + 16, true)];
  if (at >= 20 && tail.getUint32(at - 20, true) === ZIP64_LOCATOR) {
    const end = viewOf(await source.read(readUint64(tail, at - 12), 56));
    if (end.byteLength < 56 || end.getUint32(0, true) !== ZIP64_END) throw damaged("the zip's directory is corrupt");
    [length, offset] = [readUint64(end, 40), readUint64(end, 48)];
  }
  if (length > MAX_DIRECTORY) throw unsupportedZip('zip files with this many members');
  if (offset + length > source.size) throw damaged('the zip is cut short');
  return source.read(offset, length);
}

/** The upper half of code page 437. */
const DOS_LETTERS =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';
/** Folders, and the hidden files that macOS and Windows add. */
const NOT_DATA = /\/$|(^|\/)(\.[^/]|(desktop\.ini|thumbs\.db)$)/i;

/** Windows zips names in its own code page. Read as 437 they may look wrong, but those that differ stay apart. */
function memberPath(bytes: Uint8Array): string {
  let path = new TextDecoder().decode(bytes);
  if (path.includes('\ufffd'))
    path = Array.from(bytes, (byte) => DOS_LETTERS[byte - 128] ?? String.fromCharCode(byte)).join('');
  // Windows PowerShell writes backslashes.
  return path.replaceAll('\\', '/').replace(/\p{Cc}/gu, ' ');
}

async function openZip(source: ByteSource, inputs: Inputs, largest: number): Promise<ByteSource[]> {
  const directory = await readZipDirectory(source);
  const members: ByteSource[] = [];
  for (let at = 0; at + 46 <= directory.length; ) {
    const entry = viewOf(directory.subarray(at, at + 46));
    if (entry.getUint32(0, true) !== DIRECTORY_ENTRY) throw damaged("the zip's directory is corrupt");
    const nameEnd = at + 46 + entry.getUint16(28, true);
    const path = memberPath(directory.slice(at + 46, nameEnd));
    at = nameEnd + entry.getUint16(30, true) + entry.getUint16(32, true);
    const measures = readMeasures(entry, viewOf(directory.subarray(nameEnd, nameEnd + entry.getUint16(30, true))));
    const [size] = measures;
    if (NOT_DATA.test(path)) continue;
    const name = `${source.name}/${path}`;
    const file = { name, size, sibling: siblingAmong(members, name), packed: true };
    const unpack = (): Promise<Extent> =>
      size > largest ? Promise.reject(tooLarge(largest)) : inputs.keep(unzip(source, entry, measures));
    members.push(keptSource(file, unpack, size > largest ? undefined : () => unzip(source, entry, measures)));
  }
  return members;
}

/** The files in a gzip or zip archive, sidecars included. None is unpacked to more than `largest` bytes. */
export async function openArchive(source: ByteSource, inputs: Inputs, largest = MAX_KEPT_BYTES): Promise<ByteSource[]> {
  const [first] = await source.read(0, 1);
  return first === 0x1f ? [await openGzip(source, inputs, largest)] : openZip(source, inputs, largest);
}
