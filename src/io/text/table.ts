// Tables as people save them, read row by row.
import { SightlineError } from '../../core/errors.js';
import type { WarningHandler } from '../../core/run.js';
import { CellScanner } from './cells.js';
import { columnUnit, findColumn, parseUnit } from './columns.js';
import { excerpt, type TextOptions, type TextSource, textBlocks } from './decode.js';
import { commentAt, isTotalLabel, type Layout, sniffLayout } from './layout.js';
import { isMissing, mayBeThousands, parseNumber, parseTypedNumber, plainDecimal } from './numbers.js';

const HEAD_LENGTH = 1 << 15;
/** The most characters in a preamble, or in a quoted cell of several lines. */
const LONGEST_SPAN = 1 << 20;
const MOST_TOTALS = 8;

export interface TableOptions extends TextOptions {
  /** The columns that the caller needs. With 2 or more, `12,5` is never taken for one number. Default 1. */
  leastColumns?: number;
  /** Told of a row that is left out, and of text that looks wrongly decoded. */
  warn?: WarningHandler;
}

export interface Table {
  /** The headings as typed, if there are any. */
  readonly header?: readonly string[];
  /** The number of columns; 0 for an empty file. */
  readonly width: number;
  /** The cells of the first rows, to tell what the columns hold. `readRows` still gives those rows. */
  readonly sample: readonly (readonly string[])[];
  /** The column of the first of these names that is there, or -1. See `findColumn`. */
  find(...names: string[]): number;
  /** The unit that the row of units, or else the heading, states: `ft`, `us-ft`, `km`, `deg`... See `parseUnit`. */
  unitOf(column: number): string | undefined;
  /** Reads the rest of the source, once. The row object is reused, so keep only what its methods return. */
  readRows(onRow: (row: Row) => void): Promise<void>;
  /** Releases the source, for a caller that will not call `readRows`. */
  close(): Promise<void>;
}

/** The row being read. Columns count from 0; one that is absent, such as -1, is empty. */
export class Row {
  /** Its line in the file, from 1. */
  line = 0;
  /** The empty rows that have been skipped, and the line of the last. */
  emptyRows = 0;
  lastEmptyLine = 0;

  constructor(
    private readonly scanner: CellScanner,
    private readonly layout: Layout,
  ) {}

  /** The cell's text, trimmed and unquoted. */
  text(column: number): string {
    return this.scanner.cell(column);
  }

  /** True for an empty cell, `NaN`, `NA` and the like. */
  isMissing(column: number): boolean {
    return isMissing(this.text(column));
  }

  /** The cell's finite number. Anything else is refused. */
  number(column: number): number {
    const value = this.plainNumber(column);
    return Number.isNaN(value) ? Number(this.respell(column)) : value;
  }

  /** The same number with its digits as typed, in the form `-12.50` or `1.5e3`. */
  decimal(column: number): string {
    const { text, starts, ends } = this.scanner;
    return Number.isNaN(this.plainNumber(column)) ? this.respell(column) : text.slice(starts[column], ends[column]);
  }

  /** An error that names this line. */
  error(message: string): SightlineError {
    return new SightlineError('INVALID_INPUT', `Line ${this.line}: ${message}`);
  }

  private plainNumber(column: number): number {
    const { text, starts, ends, count } = this.scanner;
    if (column < 0 || column >= count || this.layout.mark === ',') return Number.NaN;
    return parseNumber(text, starts[column], ends[column]);
  }

  private respell(column: number): string {
    const typed = this.text(column);
    const { header, mark, groups } = this.layout;
    const plain = plainDecimal(typed);
    const unclear = mayBeThousands(typed) && !typed.includes(mark ?? '.');
    if (!unclear && !Number.isNaN(parseNumber(plain))) return plain;
    if (unclear && groups) return plain.replace('.', '');
    const place = `column ${header?.[column] ? excerpt(header[column]) : column + 1}`;
    if (typed === '') throw this.error(`${place} is empty. Fill it in, or remove the row.`);
    if (!unclear) throw this.error(`${excerpt(typed)} in ${place} is not a number. Correct it, or remove the row.`);
    throw this.error(
      `${excerpt(typed)} in ${place} could be ${typed.replace(/[.,]/, '')} or ${plain}. ` +
        'Save the table with decimal points and no thousands separators.',
    );
  }
}

/** Feeds the rows in blocks of whole lines to `onRow`. */
class RowFeed {
  private readonly scanner: CellScanner;
  private readonly row: Row;
  /** True when a row may start with a name, and so with `#`, as in `#1 mast`. */
  private readonly namesFirst: boolean;
  /** The start of a row whose quoted cell runs into the next block. */
  private open = '';
  /** Rows labelled as totals. They are data after all if another row follows. */
  private totals: { text: string; line: number }[] = [];
  private hasData = false;
  private readonly nameColumn: number;

  constructor(
    private readonly layout: Layout,
    private readonly onRow: (row: Row) => void,
  ) {
    this.scanner = new CellScanner(layout.separator);
    this.row = new Row(this.scanner, layout);
    this.row.line = layout.line;
    this.nameColumn = layout.header?.findIndex((heading) => findColumn([heading], 'name') === 0) ?? -1;
    this.namesFirst = layout.width > 2 && Number.isNaN(parseTypedNumber(layout.sample[0]?.[0] ?? ''));
  }

  push(block: string): void {
    const { scanner, row } = this;
    const text = this.open + block;
    scanner.text = text;
    this.open = '';
    for (let start = 0; start < text.length; row.line++) {
      const first = text.charCodeAt(start);
      if (((first < 48 && first !== 45) || first === 96) && this.isComment(start)) {
        start = text.indexOf('\n', start) + 1;
        continue;
      }
      const next = scanner.scan(start);
      if (next < 0) {
        this.open = text.slice(start);
        if (this.open.length > LONGEST_SPAN) this.end(undefined);
        return;
      }
      if (scanner.count === 0) [row.emptyRows, row.lastEmptyLine] = [row.emptyRows + 1, row.line];
      else if (this.isTotal()) this.totals.push({ text: text.slice(start, next), line: row.line });
      else if ((first < 65 && first !== 34) || !this.repeatsHeader()) {
        if (this.totals.length > 0) this.takeTotalsAsData(start);
        this.takeRow();
      }
      row.line += scanner.innerLines;
      start = next;
    }
  }

  end(warn: WarningHandler | undefined): void {
    if (this.open !== '') throw this.row.error('a quotation mark is never closed. Close it, or remove it.');
    for (const { line } of this.totals)
      warn?.(`Line ${line} is left out, as a row of totals. If it is data, rename it.`);
  }

  private takeRow(): void {
    if (this.scanner.count !== this.layout.width) this.checkWidth();
    this.hasData = true;
    this.onRow(this.row);
  }

  /** Files joined end to end have a header for each. */
  private repeatsHeader(): boolean {
    return this.layout.header?.every((heading, column) => heading === this.scanner.cell(column)) ?? false;
  }

  private isTotal(): boolean {
    const { scanner, nameColumn } = this;
    let first = 0;
    while (scanner.starts[first] === scanner.ends[first]) first++;
    const code = scanner.text.charCodeAt(scanner.starts[first]);
    const mayBeWord = code > 64 || code === 34;
    const isLabelled =
      (mayBeWord && isTotalLabel(scanner.cell(first))) || (nameColumn > 0 && isTotalLabel(scanner.cell(nameColumn)));
    return isLabelled && this.hasData && this.totals.length < MOST_TOTALS;
  }

  /** Leaves the scanner where it was, on the row at `start`. */
  private takeTotalsAsData(start: number): void {
    const { scanner, row } = this;
    const [text, line] = [scanner.text, row.line];
    for (const total of this.totals.splice(0)) {
      [scanner.text, row.line] = [total.text, total.line];
      scanner.scan(0);
      this.takeRow();
    }
    [scanner.text, row.line] = [text, line];
    scanner.scan(start);
  }

  private isComment(start: number): boolean {
    const { scanner } = this;
    const words = commentAt(scanner.text, start);
    if (words < 0) return false;
    const isName = this.namesFirst && /\d/.test(scanner.text[words]);
    return !(isName && scanner.scan(start) >= 0 && scanner.count > 2);
  }

  private checkWidth(): void {
    const { count } = this.scanner;
    const { width, separator } = this.layout;
    // With spaces between cells, nothing tells which cell a short row lacks.
    if (count < width && separator !== ' ') return;
    if (count > width && this.scanner.cell(width).startsWith('#')) return;
    const remedy =
      count < width
        ? 'Fill in the missing cells.'
        : `Put quotes round any cell that holds ${separator === ',' ? 'a comma, even a decimal one' : 'the separator'}.`;
    throw this.row.error(
      `the row has ${count} ${count === 1 ? 'cell' : 'cells'}, but the table has ${width}. ${remedy}`,
    );
  }
}

async function readHead(blocks: AsyncGenerator<string, void>): Promise<string> {
  let head = '';
  // Long preambles are read past, within reason, until there is a fair sample of rows.
  const enough = (): boolean => head.length >= HEAD_LENGTH && /^[^#/%\n]*\d/m.test(head.slice(-HEAD_LENGTH));
  while (head.length < LONGEST_SPAN && !enough()) {
    const { done, value } = await blocks.next();
    if (done) break;
    head += value;
  }
  if (head.includes('\0')) {
    throw new SightlineError('INVALID_INPUT', 'This is not a text table. If it is a spreadsheet, save it as CSV.');
  }
  return head;
}

/** Reads enough of a table to know its layout. Errors give the line; wrap the work in `aboutFile` to name the file. */
export async function openTable(source: TextSource, options: TableOptions = {}): Promise<Table> {
  const { leastColumns = 1, encoding, warn } = options;
  const blocks = textBlocks('bytes' in source ? source : { bytes: source, encoding, warn });
  const close = async (): Promise<void> => void (await blocks.return());
  try {
    const head = await readHead(blocks);
    const layout = sniffLayout(head, leastColumns);
    const { header, width, sample } = layout;
    const find = (...names: string[]): number =>
      names.reduce((found, name) => (found >= 0 ? found : findColumn(header ?? [], name)), -1);
    const unitOf = (column: number): string | undefined =>
      parseUnit(layout.units?.[column] ?? '') ?? columnUnit(header?.[column] ?? '');
    const readRows = async (onRow: (row: Row) => void): Promise<void> => {
      const feed = new RowFeed(layout, onRow);
      try {
        feed.push(head.slice(layout.start));
        for await (const block of blocks) feed.push(block);
        feed.end(warn);
      } finally {
        await close();
      }
    };
    return { header, width, sample, find, unitOf, readRows, close };
  } catch (error) {
    await close();
    throw error;
  }
}
