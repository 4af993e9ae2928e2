// From bytes to text, however the file was saved. Every text reader starts here.
import { option, SightlineError } from '../../core/errors.js';
import { invalidOption } from '../../core/options/checks.js';
import { MB } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { createDecoder, type Decoder, findGarbledWord, westernDecoder } from './encodings.js';

/** A whole file, or its chunks in order. A chunk's memory may be reused once the next is asked for. */
type Bytes = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface TextOptions {
  /** Such as `shift_jis` or `cp1251`. A byte-order mark overrides it. Default: Unicode or Windows-1252. */
  encoding?: string;
  /** Told once if the text looks wrongly decoded. */
  warn?: WarningHandler;
}

/** Bytes, alone or with the options for decoding them. */
export type TextSource = Bytes | ({ bytes: Bytes } & TextOptions);

/** Small enough that a block's text stays in the CPU's cache, and is freed by the quick kind of garbage collection. */
const BLOCK_BYTES = 1 << 16;
const SNIFF_BYTES = 512;
/** The most characters in a line: a record of a table or a mesh, or a whole row of a grid. */
export const [LONGEST_RECORD, LONGEST_GRID_ROW] = [4 * MB, 64 * MB];
/** Below the longest string that any engine holds. */
const LONGEST_TEXT = 500 * 2 ** 20;

/** The code page that an XML declaration names. Western ones are left to be told from UTF-8, which they often mislabel. */
function declaredEncoding(head: string): string | undefined {
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w:.-]+)/.exec(head)?.[1];
  try {
    const encoding = label && new TextDecoder(label).encoding;
    return !encoding || /^(utf-|windows-1252)/.test(encoding) ? undefined : encoding;
  } catch {
    return undefined;
  }
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

function sniffEncoding(head: Uint8Array): string {
  const start = String.fromCharCode(...head.subarray(0, SNIFF_BYTES));
  // The zeros of binary data may follow a header in plain text.
  if (/^[\s -~]{8}/.test(start)) return declaredEncoding(start) ?? 'utf-8';
  // Without a mark, UTF-16 shows in the zero half of each digit and separator.
  const length = Math.min(head.length, SNIFF_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i & 1]++;
  if (zeros[1] > length / 8 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  if (zeros[0] > length / 8 && zeros[1] < zeros[0] / 4) return 'utf-16be';
  return 'utf-8';
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** For bytes that are not valid UTF-8. One stray byte in UTF-8 should not garble every other accent. */
function decodeMixed(bytes: Uint8Array): string {
  const lenient = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => lenient.length - lenient.replace(pattern, '').length;
  return 2 * count(/\ufffd/g) < count(/[\x80-\uffff]/g) ? lenient : westernDecoder.decode(bytes);
}

/** Turns chunks, cut anywhere, into text with `\n` for every line end and no byte-order mark. */
class ChunkDecoder {
  private held = new Uint8Array(0);
  private encoding?: string;
  /** For an encoding that the caller names, or that the file marks or declares. */
  private stated?: Decoder;
  private afterReturn = false;
  private readonly named?: string;
  private warn?: WarningHandler;

  constructor({ encoding, warn }: TextOptions) {
    this.warn = warn;
    if (encoding === undefined) return;
    this.named = typeof encoding === 'string' ? createDecoder(encoding)?.encoding : undefined;
    if (!this.named) throw invalidOption('encoding', 'a name such as shift_jis, gbk, windows-1251 or cp850', encoding);
  }

  /** The text that this chunk completes. */
  push(chunk: Uint8Array): string {
    // The copy also takes the bytes out of shared memory, which browsers refuse to decode.
    const bytes = new Uint8Array(this.held.length + chunk.length);
    bytes.set(this.held);
    bytes.set(chunk, this.held.length);
    this.held = bytes;
    return this.encoding || bytes.length >= SNIFF_BYTES ? this.tidy(this.take(false)) : '';
  }

  /** The rest of the text. */
  end(): string {
    return this.tidy(this.take(true));
  }

  private take(last: boolean): string {
    let bytes = this.held;
    if (!this.encoding) {
      this.encoding = markedEncoding(bytes) ?? this.named ?? sniffEncoding(bytes);
      if (this.encoding !== 'utf-8') this.stated = createDecoder(this.encoding);
    }
    let end = bytes.length;
    if (!this.stated && !last) {
      // Hold back a last character that may be incomplete.
      let lead = end - 1;
      while (lead > end - 4 && bytes[lead] >> 6 === 2) lead--;
      if (bytes[lead] >= 0xc0) end = lead;
    }
    this.held = bytes.slice(end);
    bytes = bytes.subarray(0, end);
    if (this.stated) {
      const text = this.stated.decode(bytes, { stream: !last });
      const isUtf8 = this.warn && this.named === this.encoding && (decodeUtf8(bytes)?.length ?? end) < end;
      if (isUtf8)
        this.doubt(`It looks like UTF-8, but is read as ${this.encoding}. If so, leave ${option('encoding')} out.`);
      else if (text.includes('\ufffd'))
        this.doubt(`Some of it is not valid ${this.encoding}. Check ${option('encoding')}.`);
      return text;
    }
    if (markedEncoding(bytes) === 'utf-8') bytes = bytes.subarray(3);
    const valid = decodeUtf8(bytes);
    if (valid !== undefined) return valid;
    const text = decodeMixed(bytes);
    const word = this.warn && findGarbledWord(text);
    const remedy = `Name its encoding, as in ${option('encoding', 'shift_jis')}, gbk or windows-1251.`;
    if (word) this.doubt(`Its text looks like neither Unicode nor Windows-1252: ${excerpt(word)}. ${remedy}`);
    return text;
  }

  private doubt(message: string): void {
    this.warn?.(message, 'AMBIGUOUS_INPUT');
    this.warn = undefined;
  }

  private tidy(raw: string): string {
    if (raw === '') return raw;
    let text = this.afterReturn && raw[0] === '\n' ? raw.slice(1) : raw;
    this.afterReturn = raw.endsWith('\r');
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
    // Files joined end to end have marks in the middle too.
    if (text.includes('\ufeff')) text = text.replaceAll('\ufeff', '');
    // DOS ended its files with a Ctrl-Z.
    return text.endsWith('\x1a') ? text.slice(0, -1) : text;
  }
}

/** The text of a whole file, with `\n` for every line end. */
export function decodeText(bytes: Uint8Array, options: TextOptions = {}): string {
  if (bytes.length > LONGEST_TEXT) {
    throw new SightlineError('LIMIT_EXCEEDED', 'A text file of this kind may be 500MB at most. Split or simplify it.');
  }
  const decoder = new ChunkDecoder(options);
  return decoder.push(bytes) + decoder.end();
}

/** A file's text in modest pieces, cut anywhere. */
export async function* piecesOf(source: TextSource): AsyncGenerator<string, void> {
  const { bytes, ...options } = 'bytes' in source ? source : { bytes: source };
  const decoder = new ChunkDecoder(options);
  for await (const chunk of ArrayBuffer.isView(bytes) ? [bytes] : bytes) {
    for (let start = 0; start < chunk.length; start += BLOCK_BYTES) {
      yield decoder.push(chunk.subarray(start, start + BLOCK_BYTES));
    }
  }
  yield decoder.end();
}

/** A file's text in modest blocks of whole lines, each ending in `\n`. */
export async function* textBlocks(source: TextSource, longestLine = LONGEST_RECORD): AsyncGenerator<string, void> {
  let partial = '';
  for await (const text of piecesOf(source)) {
    const cut = text.lastIndexOf('\n') + 1;
    if (cut > 0) {
      // Joining gives a flat string, which scans faster than the rope that + gives.
      yield [partial, text.slice(0, cut)].join('');
      partial = '';
    }
    partial += text.slice(cut);
    if (partial.length > longestLine) {
      const remedy = 'Put each row or record on a line of its own.';
      throw new SightlineError('LIMIT_EXCEEDED', `A line is longer than ${longestLine / MB}MB. ${remedy}`);
    }
  }
  if (partial !== '') yield `${partial}\n`;
}

/** A piece of a file, quoted for a message: short, and without control characters. */
export function excerpt(text: string): string {
  return `"${text.slice(0, 40).replace(/\p{Cc}/gu, ' ')}${text.length > 40 ? '…' : ''}"`;
}
