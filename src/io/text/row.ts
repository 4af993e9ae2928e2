// One row of a table, and the ways to read its cells.
import { parseDegrees } from '../../core/degrees.js';
import { SightlineError } from '../../core/errors.js';
import { lengthUnitNamed } from '../../core/units.js';
import type { CellScanner } from './cells.js';
import { excerpt } from './decode.js';
import type { Layout } from './layout.js';
import { isMissing, mayBeThousands, parseNumber, parseTypedNumber, plainDecimal } from './numbers.js';
import { convertLength, type LengthUnit, splitLength } from './quantities.js';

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

  /** The cell's finite number. Given the column's `unit`, a cell such as `100'` is converted to it. Anything else is refused. */
  number(column: number, unit?: LengthUnit): number {
    const value = this.plainNumber(column);
    return Number.isNaN(value) ? Number(this.convert(column, unit)) : value;
  }

  /** The same number with its digits as typed, in the form `-12.50` or `1.5e3`. */
  decimal(column: number, unit?: LengthUnit): string {
    const { text, starts, ends } = this.scanner;
    return Number.isNaN(this.plainNumber(column))
      ? this.convert(column, unit)
      : text.slice(starts[column], ends[column]);
  }

  /** Metres, from the cell's own unit, or else its column's. */
  length(column: number): number {
    const stated = this.layout.units[column] ?? 'm';
    const unit = splitLength(this.text(column))?.unit ?? lengthUnitNamed(stated);
    if (unit) return convertLength(this.number(column, unit), unit, 'm');
    throw this.error(`${this.place(column)} is in ${excerpt(stated)}, which is not a length. Give it in m, km or ft.`);
  }

  /** Degrees, also from minutes, seconds and a hemisphere letter, which must suit `axis`. */
  degrees(column: number, axis?: 'lon' | 'lat'): number {
    const scale = this.layout.units[column] === 'rad' ? 180 / Math.PI : 1;
    const plain = this.plainNumber(column);
    if (!Number.isNaN(plain)) return scale * plain;
    const typed = this.text(column);
    const angle = Number.isNaN(parseTypedNumber(typed)) ? parseDegrees(typed) : undefined;
    if (!angle) return scale * this.number(column);
    if (!axis || (angle.axis ?? axis) === axis) return angle.degrees;
    const kind = angle.axis === 'lat' ? 'latitude' : 'longitude';
    throw this.error(`${excerpt(typed)} in ${this.place(column)} is a ${kind}. Check the order of the columns.`);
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

  private place(column: number): string {
    const heading = this.layout.header?.[column];
    return `column ${heading ? excerpt(heading) : column + 1}`;
  }

  private convert(column: number, unit: LengthUnit | undefined): string {
    const typed = this.text(column);
    const length = unit && splitLength(typed);
    if (!length) return this.respell(column, typed);
    const digits = this.respell(column, length.digits);
    return length.unit === unit ? digits : String(convertLength(Number(digits), length.unit, unit));
  }

  private respell(column: number, typed: string): string {
    const { mark, groups } = this.layout;
    const plain = plainDecimal(typed);
    const unclear = mayBeThousands(typed) && !typed.includes(mark ?? '.');
    if (!unclear && !Number.isNaN(parseNumber(plain))) return plain;
    if (unclear && groups) return plain.replace('.', '');
    const place = this.place(column);
    if (typed === '') throw this.error(`${place} is empty. Fill it in, or remove the row.`);
    if (!unclear) throw this.error(`${excerpt(typed)} in ${place} is not a number. Correct it, or remove the row.`);
    throw this.error(
      `${excerpt(this.text(column))} in ${place} could be ${typed.replace(/[.,]/, '')} or ${plain}. ` +
        'Save the table with decimal points and no thousands separators.',
    );
  }
}
