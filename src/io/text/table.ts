// Tables as people save them, read row by row.
import { SightlineError } from '../../core/errors.js';
import type { WarningHandler } from '../../core/warnings.js';
import { CellScanner } from './cells.js';
import { findColumn } from './columns.js';
import { type TextOptions, type TextSource, textBlocks } from './decode.js';
import { commentAt, isTotalLabel, type Layout, looksLikeRow, sniffLayout } from './layout.js';
import { parseTypedNumber } from './numbers.js';
import { Row } from './row.js';

export type { Row };

const HEAD_LENGTH = 1 << 15;
/** The most characters in a preamble, or in a quoted cell of several lines. */
const LONGEST_SPAN = 1 << 20;
const MAX_TOTALS = 8;

export interface TableOptions extends TextOptions {
  /** The columns that the caller needs. With 2 or more, `12,5` is never taken for one number. Default 1. */
  leastColumns?: number;
  /** Told of a row that is left out, and of text that looks wrongly decoded. */
  warn?: WarningHandler;
}

export interface Table {
  /** The headings as typed, if there are any. */
  readonly header?: readonly string[];
  /** The text above the first row, with the header. */
  readonly preamble: string;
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
  /** The comments that look like rows, and the line of the first. */
  private readonly doubtful = { count: 0, line: 0 };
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
    const { count, line: first } = this.doubtful;
    if (count > 0) {
      const lines =
        count > 1 ? `Line ${first} and ${count - 1} more start with # and are` : `Line ${first} starts with # and is`;
      warn?.(
        `${lines} left out as a comment. If the # is part of a name, put the name in double quotes.`,
        'AMBIGUOUS_INPUT',
      );
    }
    for (const { line } of this.totals)
      warn?.(`Line ${line} is left out, as a row of totals. If it is data, rename it.`, 'AMBIGUOUS_INPUT');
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
    return isLabelled && this.hasData && this.totals.length < MAX_TOTALS;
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
    if (isName && scanner.scan(start) >= 0 && scanner.count > 2) return false;
    // `#A mast,1,2` may be a row with that name, or one that was commented out.
    const mayBeName =
      (this.namesFirst || this.nameColumn === 0) && /#\S/.test(scanner.text.slice(words - 1, words + 1));
    if (mayBeName && scanner.scan(start) >= 0 && looksLikeRow(scanner.cells(), this.layout.sample[0] ?? [])) {
      this.doubtful.count++;
      this.doubtful.line ||= this.row.line;
    }
    return true;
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

/** Reads enough of a table to know its layout. Errors give the line; wrap the work in `withFileName` to name the file. */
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
    const unitOf = (column: number): string | undefined => layout.units[column];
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
    return { header, preamble: head.slice(0, layout.start), width, sample, find, unitOf, readRows, close };
  } catch (error) {
    await close();
    throw error;
  }
}
