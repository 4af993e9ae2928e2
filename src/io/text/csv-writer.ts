import type { ByteWriter } from '../byte-writer.js';
import { parseNumber } from './numbers.js';
import { TextWriter } from './text-writer.js';

/** Null, undefined and NaN are written as empty cells. */
export type CsvCell = string | number | boolean | null | undefined;

/** A spreadsheet that splits on semicolons or tabs starts a cell after each, whatever the quotes say. */
const FORMULA_START = /(^|[;\t\r\n])(?=(?:[^\S\t\r\n]|["\0])*[=+\-@＝＋－＠])/g;

function formatCell(cell: CsvCell): string {
  if (typeof cell === 'boolean') return cell ? 'true' : 'false';
  if (typeof cell !== 'string') return cell === null || cell === undefined || Number.isNaN(cell) ? '' : String(cell);
  if (!Number.isNaN(parseNumber(cell))) return cell;
  const inert = cell.replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const BUFFER_BYTES = 1 << 16;
const [NEWLINE, COMMA, MINUS, POINT, ZERO] = [10, 44, 45, 46, 48];
/** The most bytes that `putDecimal` writes, with a comma and a newline. */
const DECIMAL_BYTES = 19;

/**
 * Writes what `String(value)` gives, several times faster, if that has at most 7 digits before the point and 8 after.
 * No two decimals of 15 digits are the same double, so these are the shortest. Gives the end, or −1 for another number.
 */
function putDecimal(bytes: Uint8Array, start: number, value: number): number {
  const size = Math.abs(value);
  const scaled = Math.round(size * 1e8);
  if (!(size < 1e7 && scaled / 1e8 === size && (size >= 1e-6 || size === 0))) return -1;
  let end = start;
  if (value < 0) bytes[end++] = MINUS;
  const whole = size | 0;
  for (let power = 10; power <= whole; power *= 10) end++;
  const point = ++end;
  for (let at = point - 1, rest = whole; at === point - 1 || rest > 0; rest = (rest / 10) | 0)
    bytes[at--] = ZERO + (rest % 10);
  for (let rest = (scaled - whole * 1e8) | 0; rest > 0; rest = (rest % 1e7) * 10) {
    if (end === point) bytes[end++] = POINT;
    bytes[end++] = ZERO + ((rest / 1e7) | 0);
  }
  return end;
}

/** Writes comma-separated UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export class CsvWriter {
  private bytes = new Uint8Array(BUFFER_BYTES);
  private end = 0;

  constructor(
    private readonly writer: ByteWriter,
    header: readonly string[],
  ) {
    this.row(header);
  }

  row(cells: readonly CsvCell[]): void {
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (this.end + DECIMAL_BYTES > this.bytes.length) this.close();
      if (column > 0) this.bytes[this.end++] = COMMA;
      const end = typeof cell === 'number' ? putDecimal(this.bytes, this.end, cell) : -1;
      if (end < 0) this.putText(formatCell(cell));
      else this.end = end;
    }
    if (this.end >= this.bytes.length) this.close();
    this.bytes[this.end++] = NEWLINE;
  }

  private putText(text: string): void {
    if (this.end + 3 * text.length > this.bytes.length) this.close();
    if (3 * text.length > this.bytes.length) this.bytes = new Uint8Array(3 * text.length);
    let count = 0;
    for (; count < text.length && text.charCodeAt(count) < 128; count++)
      this.bytes[this.end + count] = text.charCodeAt(count);
    this.end +=
      count === text.length ? count : new TextEncoder().encodeInto(text, this.bytes.subarray(this.end)).written;
  }

  /** Writes what is still buffered. */
  close(): void {
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.bytes.subarray(0, this.end));
    this.end = 0;
    if (text) this.writer.write(text);
  }
}

/** Writes the same rows as a JSON array of objects. */
export class JsonArrayWriter {
  private readonly out: TextWriter;
  private readonly keys: string[];
  private separator = '';

  constructor(writer: ByteWriter, header: readonly string[]) {
    this.out = new TextWriter(writer);
    this.keys = header.map((name) => `${JSON.stringify(name)}:`);
    this.out.write('[');
  }

  row(cells: readonly CsvCell[]): void {
    this.out.write(`${this.separator}\n{${this.keys.map((key, i) => key + JSON.stringify(cells[i] ?? null))}}`);
    this.separator = ',';
  }

  close(): void {
    this.out.write('\n]\n');
    this.out.flush();
  }
}
