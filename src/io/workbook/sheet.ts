// One worksheet's cells, and the same as CSV.
import { SightlineError } from '../../core/errors.js';
import { damaged } from '../bytes/byte-source.js';
import { SHEET_START } from '../text/layout.js';
import { mayBeThousands } from '../text/numbers.js';
import type { XmlElement, XmlHandlers } from '../text/xml.js';
import type { NumberWriter } from './number-formats.js';

/** What the sheets of a workbook share. */
export interface Shared {
  strings: string[];
  /** By the number of a cell's style. */
  writers: NumberWriter[];
}

const MAX_ROWS = 1 << 20;
/** Empty cells count where a filled one follows in the row. */
const MAX_CELLS = 10_000_000;
const MAX_CHARACTERS = 200_000_000;

/** The column, from 0, and the row, from 0, of a reference such as `B3`. */
function parseReference(reference: string): [number, number] {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d*)$/.exec(reference) ?? [];
  if (!letters || Number(digits) > MAX_ROWS) throw damaged('a cell has no valid address');
  return [[...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1, Number(digits) - 1];
}

const nameColumn = (column: number): string =>
  (column >= 26 ? nameColumn(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** The words in an element of text. Those in `rPh` only show how others are pronounced. */
export const readWords = ({ name, parent, text }: XmlElement): string =>
  name === 't' && parent?.name !== 'rph'
    ? text.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    : '';

const quote = (text: string): string => {
  const line = text.replace(/\p{Cc}+/gu, ' ').trim();
  return line && `"${line.replaceAll('"', '""')}"`;
};

/** Gathers the cells of a sheet from its XML, each as it stands in CSV: text in quotes, and numbers bare. */
export class Sheet implements XmlHandlers {
  readonly rows: (string[] | undefined)[] = [];
  /** The names of the rows, columns or cells that need a warning. */
  readonly found: Record<'hiddenRows' | 'errors' | 'unsaved' | 'formulas', string[]> = {
    hiddenRows: [],
    errors: [],
    unsaved: [],
    formulas: [],
  };
  private row = -1;
  private column = -1;
  private value?: string;
  private isFormula = false;
  private cells = 0;
  private characters = 0;

  constructor(private readonly shared: Shared) {}

  open({ name, attributes: { r } }: XmlElement): void {
    if (name === 'row') [this.column, this.row] = [-1, parseReference(`A${r ?? this.row + 2}`)[1]];
    if (name !== 'c') return;
    [this.column, this.row] = r ? parseReference(r) : [this.column + 1, this.row];
    [this.value, this.isFormula] = [undefined, false];
  }

  close(element: XmlElement): void {
    const { name, attributes, text } = element;
    if (name === 'v') this.value = text;
    else if (name === 't') this.value = (this.value ?? '') + readWords(element);
    else if (name === 'f') this.isFormula = true;
    else if (name === 'c') this.put(this.row, this.column, this.readCell(attributes.t, Number(attributes.s ?? 0)));
    else if (name === 'mergecell') this.fillDown(attributes.ref ?? '');
    else if (name === 'row' && this.rows[this.row] && (/^(1|true)$/.test(attributes.hidden) || attributes.ht === '0'))
      this.found.hiddenRows.push(String(this.row + 1));
  }

  /** Whether some row has digits in two cells, as any position does. A sheet of notes seldom has. */
  hasFigures(): boolean {
    return this.rows.some(
      (cells = []) => cells.filter((cell) => /\d/.test(cell)).length > 1 || /\d\.\d.*\d\.\d|°/.test(`${cells}`),
    );
  }

  /** Each row keeps its number as a line. Empty columns on the left are dropped. */
  toCsv(): string {
    const left = this.rows.reduce((least, cells) => Math.min(least, cells?.findIndex(Boolean) ?? least), Infinity);
    // Where some text has a decimal comma, a fourth decimal keeps the number 1.234 from passing for thousands.
    const hasCommas = this.rows.some((cells) => cells?.some((cell) => /^"[-+−]?[\d.]+,\d/.test(cell)));
    const spell = (cell: string): string => (hasCommas && mayBeThousands(cell) ? `${cell}0` : cell);
    return `${SHEET_START}${Array.from(this.rows, (cells = []) => cells.slice(left).map(spell).join()).join('\n')}\n`;
  }

  private readCell(type: string | undefined, style: number): string {
    const { value, found, shared } = this;
    const note = (list: string[]): number => list.push(`${nameColumn(this.column)}${this.row + 1}`);
    if (this.isFormula && (value === undefined || (value === '' && type !== 'str'))) {
      note(found.unsaved);
      return '"#UNCALCULATED!"';
    }
    if (!value) return '';
    if (this.isFormula) note(found.formulas);
    if (type === 'e') note(found.errors);
    if (type === 'b') return value === '0' || value === 'false' ? 'false' : 'true';
    if (type && type !== 'n' && type !== 's') return quote(value);
    const number = Number(value);
    if (type === 's' ? shared.strings[number] === undefined : !Number.isFinite(number))
      throw damaged(`cell ${nameColumn(this.column)}${this.row + 1} has no valid value`);
    return type === 's' ? quote(shared.strings[number]) : (shared.writers[style] ?? String)(number);
  }

  private put(row: number, column: number, cell: string): void {
    if (cell === '') return;
    this.rows[row] ??= [];
    const cells = this.rows[row];
    this.count(Math.max(1, column + 1 - cells.length), cell.length);
    cells[column] = cell;
  }

  private count(cells: number, characters: number): void {
    this.cells += cells;
    this.characters += characters;
    if (this.cells <= MAX_CELLS && this.characters <= MAX_CHARACTERS) return;
    throw new SightlineError('LIMIT_EXCEEDED', 'A sheet may have 10 million cells and 200MB of text. Save it as CSV.');
  }

  /** A cell that is merged down several rows of figures holds for each. A heading is not repeated. */
  private fillDown(range: string): void {
    const [[column, top], [, bottom] = [0, 0]] = range.split(':').map(parseReference);
    const cell = this.rows[top]?.[column] ?? '';
    for (let row = top + 1; row <= bottom && row < this.rows.length; row++) {
      this.count(1, 0);
      if (this.rows[row]?.some((other) => /^"?[-+−NSEW ]*\d/.test(other))) this.put(row, column, cell);
    }
  }
}
