import type { ByteWriter } from '../byte-writer.js';
import { parseNumber } from './numbers.js';
import { TextWriter } from './text-writer.js';

/** Null, undefined and NaN are written as empty cells. */
export type CsvCell = string | number | boolean | null | undefined;

/** A spreadsheet that splits on semicolons or tabs starts a cell after each, whatever the quotes say. */
const FORMULA_START = /(^|[;\t\r\n])(?=(?:[^\S\t\r\n]|["\0])*[=+\-@＝＋－＠])/g;

function formatCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell === null || cell === undefined || Number.isNaN(cell) ? '' : String(cell);
  if (!Number.isNaN(parseNumber(cell))) return cell;
  const inert = cell.replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Writes comma-separated UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export class CsvWriter {
  private readonly out: TextWriter;

  constructor(writer: ByteWriter, header: readonly string[]) {
    this.out = new TextWriter(writer);
    this.row(header);
  }

  row(cells: readonly CsvCell[]): void {
    let line = formatCell(cells[0]);
    for (let column = 1; column < cells.length; column++) line += `,${formatCell(cells[column])}`;
    this.out.write(`${line}\n`);
  }

  /** Writes what is still buffered. */
  close(): void {
    this.out.flush();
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
