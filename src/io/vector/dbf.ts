// The dBASE table that holds a Shapefile's properties.
import { option, SightlineError } from '../../core/errors.js';
import { invalid, viewOf } from '../bytes/byte-source.js';
import { decodeText, excerpt } from '../text/decode.js';
import { findGarbledWord } from '../text/encodings.js';
import { parseTypedNumber } from '../text/numbers.js';
import { findDecoder } from './code-pages.js';
import { checkShapeCount, type Properties } from './features.js';

const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const [SPACE, MINUS, NINE] = [0x20, 0x2d, 0x39];
const MAX_CELLS = 50_000_000;

const LANGUAGE_DRIVER = 29;

/** The language drivers that stand for each code page. */
const DRIVERS: Readonly<Record<number, readonly number[]>> = {
  437: [1, 11, 13, 15, 17, 21, 24, 25, 27],
  737: [106, 134],
  850: [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55],
  852: [31, 34, 35, 64, 100, 135],
  857: [107, 136],
  860: [36],
  861: [103],
  863: [28, 108],
  865: [8, 23, 102],
  866: [38, 101],
  874: [80, 124],
  932: [19, 123],
  936: [77, 122],
  949: [78, 121],
  950: [79, 120],
  1250: [200],
  1251: [201],
  1253: [203],
  1254: [202],
  1257: [204],
  10000: [4],
  10007: [150],
};

/** Western words seldom have three accents in a row, and no text has these control characters. */
const [UNLIKE_WESTERN, UNDECODED] = [/[\x80-\xff\u0152-\u0192\u02c6\u02dc\u2013-\u2122]{3}/, /[\x80-\x9f\ufffd]/];

const isUtf8 = (bytes: Uint8Array): boolean => !new TextDecoder().decode(bytes.slice()).includes('\ufffd');

/** Decodes by the .cpg file, or else by the language driver, and keeps the first text that looks garbled. */
class CellDecoder {
  doubt?: string;
  private readonly decode: (bytes: Uint8Array) => string;
  private readonly garbled: RegExp;

  constructor(cpg: string, driver: number) {
    const page = cpg.trim() || Object.keys(DRIVERS).find((key) => DRIVERS[Number(key)].includes(driver));
    const known = page === undefined ? undefined : findDecoder(page);
    this.decode = known ?? decodeText;
    this.garbled = page && !known ? /[^\0-\x7f]/ : this.decode === decodeText ? UNLIKE_WESTERN : UNDECODED;
  }

  text(cell: Uint8Array): string {
    const bytes = cell.includes(0) ? cell.subarray(0, cell.indexOf(0)) : cell;
    // A cell may end in the middle of a character.
    const text = this.decode(bytes)
      .trim()
      .replace(/\ufffd$/, '');
    const isGarbled = this.garbled.test(text) || (this.decode === decodeText && findGarbledWord(text));
    if (!this.doubt && isGarbled && !isUtf8(bytes)) {
      this.doubt = `Text in its .dbf file, such as ${excerpt(text)}, looks garbled. Name its code page, such as GBK or 1251, in a .cpg file beside it or with ${option('encoding')}, or save it as UTF-8.`;
    }
    return text;
  }
}

/** The text of a cell that holds only digits, points and minus signs between spaces. They are alike in every code page. */
function readPlainNumber(bytes: Uint8Array, start: number, end: number): string | undefined {
  let text = '';
  while (start < end && bytes[start] === SPACE) start++;
  while (start < end && bytes[end - 1] === SPACE) end--;
  for (let at = start; at < end; at++) {
    if (bytes[at] < MINUS || bytes[at] > NINE) return undefined;
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

function cellValue(type: string, text: string): unknown {
  if (type === 'L') return /^[tyfn]$/i.test(text) ? /^[ty]$/i.test(text) : null;
  if (type !== 'N' && type !== 'F') return text;
  const number = parseTypedNumber(text);
  return Number.isNaN(number) ? null : number;
}

/** Each record's properties; undefined for one that is marked as deleted. `cpg` is the text of that file. */
export function parseDbf(bytes: Uint8Array, cpg = ''): { rows: (Properties | undefined)[]; doubt?: string } {
  const cutShort = invalid('Its .dbf file is cut short or damaged.');
  if (bytes.length < FIELD_BYTES) throw cutShort;
  const view = viewOf(bytes);
  const [count, headerBytes, rowBytes] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (rowBytes === 0 || headerBytes + count * rowBytes > bytes.length) throw cutShort;
  checkShapeCount(count);
  const decoder = new CellDecoder(cpg, bytes[LANGUAGE_DRIVER]);
  const textAt = (start: number, length: number): string =>
    readPlainNumber(bytes, start, start + length) ?? decoder.text(bytes.subarray(start, start + length));
  const fields: { name: string; type: string; offset: number; length: number }[] = [];
  for (let at = FIELD_BYTES, offset = 1; at + FIELD_BYTES <= headerBytes; at += FIELD_BYTES) {
    if (bytes[at] === END_OF_FIELDS) break;
    const length = bytes[at + 16];
    if (length === 0 || offset + length > rowBytes) throw cutShort;
    fields.push({ name: textAt(at, 11), type: String.fromCharCode(bytes[at + 11]), offset, length });
    offset += length;
  }
  if (count * fields.length > MAX_CELLS) {
    throw new SightlineError('LIMIT_EXCEEDED', 'Its .dbf file has over 50 million cells. Drop the fields not needed.');
  }
  const blank = Object.fromEntries(fields.map(({ name }) => [name, null]));
  const rows = Array.from({ length: count }, (_, row) => {
    const start = headerBytes + row * rowBytes;
    if (bytes[start] === DELETED) return undefined;
    const properties: Record<string, unknown> = { ...blank };
    for (const { name, type, offset, length } of fields)
      properties[name] = cellValue(type, textAt(start + offset, length));
    return properties;
  });
  return { rows, doubt: decoder.doubt };
}
