// Stanford PLY (Turk, "The PLY Polygon File Format"), as text or binary in either byte order.
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, chunksOf, invalid, readAll, viewOf } from '../bytes/byte-source.js';
import { decodeText, excerpt } from '../text/decode.js';
import type { ReadContext } from '../text/read-text.js';
import { MAX_CORNERS, Surface } from './surface.js';
import { forEachWords } from './words.js';

interface NumberType {
  size: number;
  read(view: DataView, at: number, little: boolean): number;
}

interface Property {
  name: string;
  type: NumberType;
  /** The type of its length, if it is a list. */
  length?: NumberType;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

/** The numbers of a file in turn. */
interface Values {
  next(type: NumberType): number;
  skip(type: NumberType, count: number): void;
}

const FLOAT: NumberType = { size: 4, read: (view, at, little) => view.getFloat32(at, little) };
const TYPES: readonly [names: string, type: NumberType][] = [
  ['char int8', { size: 1, read: (view, at) => view.getInt8(at) }],
  ['uchar uint8', { size: 1, read: (view, at) => view.getUint8(at) }],
  ['short int16', { size: 2, read: (view, at, little) => view.getInt16(at, little) }],
  ['ushort uint16', { size: 2, read: (view, at, little) => view.getUint16(at, little) }],
  ['int int32', { size: 4, read: (view, at, little) => view.getInt32(at, little) }],
  ['uint uint32', { size: 4, read: (view, at, little) => view.getUint32(at, little) }],
  ['int64', { size: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) }],
  ['uint64', { size: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) }],
  ['float float32', FLOAT],
  ['double float64', { size: 8, read: (view, at, little) => view.getFloat64(at, little) }],
];
const LONGEST_HEADER = 1 << 18;
const LARGEST_BINARY = 2 ** 31 - 1;
const END_HEADER = /^[ \t]*end_header[ \t]*$/im;

const cutShort = (): SightlineError =>
  invalid('The file holds less than its header says.', 'Download or export it again.');

const findType = (name: string): NumberType | undefined =>
  TYPES.find(([names]) => names.split(' ').includes(name))?.[1];

function typeOf(name = ''): NumberType {
  const found = findType(name);
  if (found) return found;
  throw invalid(`The header has a property of the unknown type ${excerpt(name)}.`);
}

function readHeader(lines: string[], surface: Surface): { format: string; elements: Element[] } {
  const elements: Element[] = [];
  let format = '';
  for (const line of lines) {
    const [keyword, ...words] = line.trim().toLowerCase().split(/\s+/);
    if (keyword === 'format') format = words[0];
    else if (keyword === 'comment') surface.readComment(line.trim().slice(keyword.length));
    else if (keyword === 'element') {
      if (!/^\d{1,15}$/.test(words[1])) throw invalid(`The header's line ${excerpt(line)} gives no count.`);
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      const length = words[0] === 'list' ? typeOf(words.splice(0, 2)[1]) : undefined;
      // Some of the examples in Turk's description put the name first.
      const [type, name] = !findType(words[0]) && findType(words[1]) ? [words[1], words[0]] : words;
      elements.at(-1)?.properties.push({ name, type: typeOf(type), length });
    }
  }
  if (!/^(ascii|binary_(little|big)_endian)$/.test(format)) throw invalid('The header names no known format.');
  if (elements.some(({ name, count }) => name === 'tristrips' && count > 0)) {
    throw new SightlineError('UNSUPPORTED', 'Sightline does not read triangle strips. Save the mesh with plain faces.');
  }
  return { format, elements: elements.filter(({ count, properties }) => count > 0 && properties.length > 0) };
}

/** Gives the function that reads one record of an element. */
function recordReader({ name, properties }: Element, surface: Surface): (values: Values) => void {
  const wanted = name === 'vertex' ? [/^x$/, /^y$/, /^z$/] : name === 'face' ? [/^vertex_ind(ex|ices)$/] : [];
  const places = wanted.map((pattern) =>
    properties.findIndex((p) => pattern.test(p.name) && !p.length === (name === 'vertex')),
  );
  if (places.includes(-1))
    throw invalid(name === 'face' ? 'Its faces have no vertex_indices.' : 'Its vertices have no x, y and z.');
  const slots = properties.map((_, i) => places.indexOf(i));
  const point = [0, 0, 0];
  return (values) => {
    for (const [i, { type, length }] of properties.entries()) {
      const count = length ? values.next(length) : 1;
      if (!Number.isInteger(count) || count < 0)
        throw invalid(`A list in its ${excerpt(name)} has the length ${count}.`);
      if (slots[i] < 0) values.skip(type, count);
      else if (!length) point[slots[i]] = values.next(type);
      else {
        const corners: number[] = [];
        while (corners.length < Math.min(count, MAX_CORNERS + 1)) corners.push(values.next(type));
        surface.addFace(corners);
      }
    }
    if (name === 'vertex') surface.addVertex(point[0], point[1], point[2]);
  };
}

async function readText(source: ByteSource, elements: Element[], surface: Surface): Promise<void> {
  const readers = elements.map((element) => recordReader(element, surface));
  let [inHeader, element, record, word] = [true, 0, 0, 0];
  let values: Values | undefined;
  await forEachWords(chunksOf(source), (words) => {
    if (inHeader) {
      inHeader = !END_HEADER.test(words.rest(0));
      return;
    }
    if (element === elements.length) throw words.error('The file holds more than its header says.');
    values ??= {
      next: () => words.number(word++),
      skip(_, count): void {
        word += count;
      },
    };
    word = 0;
    readers[element](values);
    if (word !== words.count) throw words.error(`It has ${words.count} numbers, where the header calls for ${word}.`);
    if (++record === elements[element].count) [element, record] = [element + 1, 0];
  });
  if (element < elements.length) throw cutShort();
}

async function readBinary(source: ByteSource, elements: Element[], surface: Surface, little: boolean): Promise<void> {
  if (source.size > LARGEST_BINARY)
    throw new SightlineError('LIMIT_EXCEEDED', 'A binary PLY may be 2GB at most. Thin it.');
  const bytes = await readAll(source);
  const view = viewOf(bytes);
  const head = new TextDecoder('latin1').decode(Uint8Array.from(bytes.subarray(0, LONGEST_HEADER)));
  // A header with bare line feeds may be followed by a byte that looks like one.
  const end = (/^ply[ \t]*\r\n/i.test(head) ? /^[ \t]*end_header[ \t]*\r\n/im : /^[ \t]*end_header[ \t]*[\r\n]/im).exec(
    head,
  );
  if (!end) throw cutShort();
  let at = end.index + end[0].length;
  const skip: Values['skip'] = ({ size }, count) => {
    at += size * count;
    if (at > bytes.length) throw cutShort();
  };
  const next: Values['next'] = (type) => {
    skip(type, 1);
    return type.read(view, at - type.size, little);
  };
  for (const element of elements) {
    const read = recordReader(element, surface);
    for (let record = 0; record < element.count; record++) read({ next, skip });
  }
  // Bytes to spare mean a wrong count or type in the header, or line ends that were converted.
  if (bytes.subarray(at).some((byte) => byte > 32)) throw invalid('The file holds more than its header says.');
}

export async function readPly(source: ByteSource, context: ReadContext): Promise<Surface[]> {
  const head = decodeText(await source.read(0, LONGEST_HEADER));
  const end = head.search(END_HEADER);
  if (end < 0) throw invalid('Its header has no end_header in the first 256KB.');
  const surface = new Surface();
  const { format, elements } = readHeader(head.slice(0, end).split('\n'), surface);
  if (elements.reduce((least, { count, properties }) => least + count * properties.length, 0) > source.size)
    throw cutShort();
  if (format === 'ascii') await readText(source, elements, surface);
  else await readBinary(source, elements, surface, format.includes('little'));
  const isSingle = elements.some(({ properties }) =>
    properties.some(({ name, type }) => name === 'y' && type === FLOAT),
  );
  if (format !== 'ascii' && isSingle && Math.abs(surface.xyz.data[1]) > 2 ** 20) {
    context.warn(
      'Its coordinates are 32-bit floats, which have rounded them by 6 cm or more. Export it with doubles.',
      'APPROXIMATE',
    );
  }
  return [surface];
}
