// The columns of an observers table that override a command's flags for one row.
import { SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options.js';
import { parseLength } from '../../core/units.js';
import type { SightOptions } from '../../grid/viewshed-options.js';
import { columnKey, columnUnit } from '../text/columns.js';
import { excerpt } from '../text/decode.js';
import { isMissing, mayBeThousands, parseNumber, parseTypedNumber, plainDecimal } from '../text/numbers.js';

interface RowOptions extends SightOptions {
  weight?: number;
}

/** One value, and the heading that it stands under. */
export interface Cell {
  heading: string;
  text: string;
  /** Reads text that has no unit, knowing the table's decimal mark. */
  number(): number;
}

const DBF_NAME_LENGTH = 10;

function refuse({ heading, text }: Cell, expected: string): never {
  throw new SightlineError('INVALID_INPUT', `${excerpt(text)} under ${excerpt(heading)} must be ${expected}.`);
}

function number(cell: Cell): number {
  return Number.isNaN(parseTypedNumber(cell.text)) ? refuse(cell, 'a number') : cell.number();
}

function length(cell: Cell): number {
  const at = cell.text.length <= 64 ? cell.text.search(/[a-z][a-z-]*$/i) : -1;
  const digits = cell.text.slice(0, Math.max(at, 0)).trim();
  if (mayBeThousands(digits) && digits.includes(',')) refuse(cell, 'written without a thousands separator');
  const unit = (at < 0 ? columnUnit(cell.heading) : cell.text.slice(at).toLowerCase()) ?? 'm';
  const amount = at < 0 ? number(cell) : plainDecimal(digits);
  try {
    return parseLength('', `${amount}${unit}`);
  } catch {
    return refuse(cell, 'a length such as 250, 10km or 30ft');
  }
}

function notNegative(read: (cell: Cell) => number): (cell: Cell) => number {
  return (cell) => (read(cell) >= 0 ? read(cell) : refuse(cell, '0 or more'));
}

function pair(cell: Cell): Pair {
  const numbers = cell.text.split(/[\s,;]+/).map((part) => parseNumber(part));
  return numbers.length === 2 && !numbers.some(Number.isNaN) ? [numbers[0], numbers[1]] : refuse(cell, 'two numbers');
}

function boolean(cell: Cell): boolean {
  return /^(?:true|yes|on|1|false|no|off|0)$/i.test(cell.text)
    ? /^(?:true|yes|on|1)$/i.test(cell.text)
    : refuse(cell, 'true or false');
}

function model(cell: Cell): SightOptions['model'] {
  const name = cell.text.toLowerCase();
  return name === 'gridline' || name === 'cell' ? name : undefined;
}

const READERS = {
  weight: number,
  observerHeight: length,
  observerElevation: length,
  targetHeight: length,
  radius: notNegative(length),
  innerRadius: notNegative(length),
  azimuth: pair,
  azimuthFrom: number,
  azimuthTo: number,
  pitch: pair,
  pitchLow: number,
  pitchHigh: number,
  curvature: boolean,
  refraction: number,
  // A column of this name may as well hold the make of a camera or a turbine.
  model,
};
export type Field = keyof typeof READERS;

/** The field that a heading names. A Shapefile cuts headings short, so `observer_h` counts too. */
export function fieldOf(heading: string): Field | undefined {
  const key = columnKey(heading);
  const fields = Object.keys(READERS) as Field[];
  const isCut = heading.length === DBF_NAME_LENGTH && key.length >= DBF_NAME_LENGTH - 1;
  return (
    fields.find((field) => field.toLowerCase() === key) ??
    fields.find((field) => isCut && field.toLowerCase().startsWith(key))
  );
}

function joined(name: string, first: unknown, second: unknown): object {
  if (first === undefined && second === undefined) return {};
  if (first !== undefined && second !== undefined) return { [name]: [first, second] };
  throw new SightlineError('INVALID_INPUT', `the ${name} has only one of its two ends. Fill in the other.`);
}

/** Empty cells leave the flags alone. */
export function readFields(cells: readonly (Cell & { field: Field })[]): RowOptions {
  const values: Partial<Record<Field, unknown>> = {};
  for (const cell of cells) {
    const value = isMissing(cell.text) ? undefined : READERS[cell.field](cell);
    if (value === undefined) continue;
    if (cell.field in values) refuse(cell, 'left empty, as another column gives the same');
    values[cell.field] = value;
  }
  if ('observerHeight' in values && 'observerElevation' in values) {
    throw new SightlineError('INVALID_INPUT', 'it has both a height and an elevation for the eye. Keep one.');
  }
  const { azimuthFrom, azimuthTo, pitchLow, pitchHigh, ...rest } = values;
  return {
    ...rest,
    ...joined('azimuth', azimuthFrom, azimuthTo),
    ...joined('pitch', pitchLow, pitchHigh),
  } as RowOptions;
}
