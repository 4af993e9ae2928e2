// Reads the cells of a list that set options for one row. Each entry of VIEWPOINT_OPTIONS is such a column.

import { plainMinus } from '../../core/degrees.js';
import { SightlineError } from '../../core/errors.js';
import { EYE_HEIGHT } from '../../core/eye.js';
import type { Pair } from '../../core/options/checks.js';
import type { OptionDeclaration, OptionDeclarations, OptionType } from '../../core/options/declarations.js';
import { lengthUnitNamed, METRES_PER_UNIT, parseLength } from '../../core/units.js';
import { type SightOptions, VIEWPOINT_OPTIONS } from '../../grid/options.js';
import { excerpt } from '../text/decode.js';
import { isMissing, mayBeThousands, parseNumber, parseTypedNumber, plainDecimal } from '../text/numbers.js';

/** What a column can set: an option, one end of a range such as `azimuthFrom`, `weight` or `groundElevation`. */
export type Field = string;

/** One row of a table, or the properties of one feature. */
export interface Cells {
  text(column: number): string;
  /** Reads text that has no unit, knowing the table's decimal mark. */
  number(column: number): number;
}

/** A column that sets a field. */
export interface FieldColumn {
  field: Field;
  column: number;
  heading: string;
  /** The unit that the file states for it. */
  unit?: string;
  /** Whose heading it has, if not ours. */
  tool?: 'QGIS' | 'ArcGIS';
}

/** What the reading of a row depends on beyond the row itself. */
export interface FieldContext {
  /** The metres in one unit of the terrain's heights, and of its x and y. */
  zMetres: number;
  xyMetres: number;
  /** The metres in a length that has no unit: 1, except in a drawing. */
  bareMetres: number;
  hasDecimalCommas: boolean;
  /** The eye above a row's own ground, where the row has no height. */
  observerHeight?: number;
}

interface Cell extends Omit<FieldColumn, 'column'> {
  text: string;
  number(): number;
  context: FieldContext;
}

const DEGREES_PER_UNIT: readonly [RegExp, number][] = [
  [/^rad(?:ians?)?$/, 180 / Math.PI],
  [/^(?:gon|grad)s?$/, 0.9],
  [/^mils?$/, 360 / 6400],
];

function refuse({ heading, text }: Cell, expected: string): never {
  throw new SightlineError('INVALID_INPUT', `${excerpt(text)} under ${excerpt(heading)} must be ${expected}.`);
}

function readNumber(cell: Cell): number {
  return Number.isNaN(parseTypedNumber(cell.text)) ? refuse(cell, 'a number') : cell.number();
}

/** The metres in a unit, if it is one of length. */
export function metresIn(unit: string): number | undefined {
  const name = lengthUnitNamed(unit);
  return name && METRES_PER_UNIT[name];
}

const DATUM = /\s*\b(?:agl|a\.g\.l\.?|a?msl|asl|aod|above (?:ground|sea)(?: level)?)$/i;
const isRadius = ({ field }: Cell): boolean => field === 'radius' || field === 'innerRadius';

function columnScale(cell: Cell): number {
  const { unit } = cell;
  if (unit) return metresIn(unit) ?? refuse(cell, `in a unit of length, not ${excerpt(unit)}`);
  if (cell.tool !== 'ArcGIS') return cell.context.bareMetres;
  return isRadius(cell) ? cell.context.xyMetres : cell.context.zMetres;
}

function readLength(cell: Cell): number {
  if (!Number.isNaN(parseTypedNumber(cell.text))) return cell.number() * columnScale(cell);
  const [, digits = '', unit] = /^([-+]?[\d.,\s]{1,40})(.{0,40})$/.exec(plainMinus(cell.text).replace(DATUM, '')) ?? [];
  const amount = digits.trim();
  if (mayBeThousands(amount) && (amount.includes(',') || cell.context.hasDecimalCommas)) {
    refuse(cell, `written ${amount.replace(/[.,]/, '')} or ${Number(plainDecimal(amount))}, whichever is meant`);
  }
  try {
    return parseLength('', `${plainDecimal(amount)}${unit}`) * (unit ? 1 : columnScale(cell));
  } catch (error) {
    if (error instanceof SightlineError && error.code === 'INVALID_INPUT') throw error;
    return refuse(cell, 'a length such as 250, 10km or 30ft');
  }
}

const angleScale = ({ unit = '' }: Cell): number => DEGREES_PER_UNIT.find(([name]) => name.test(unit))?.[1] ?? 1;
const readAngle = (cell: Cell): number => readNumber(cell) * angleScale(cell);

function readAngles(cell: Cell): Pair {
  const parts = plainMinus(cell.text).split(/[\s,;°]+/);
  const numbers = parts.filter(Boolean).map((part) => parseNumber(part) * angleScale(cell));
  return numbers.length === 2 && !numbers.some(Number.isNaN) ? [numbers[0], numbers[1]] : refuse(cell, 'two numbers');
}

function readBoolean(cell: Cell): boolean {
  return /^(?:true|yes|on|1|false|no|off|0)$/i.test(cell.text)
    ? /^(?:true|yes|on|1)$/i.test(cell.text)
    : refuse(cell, 'true or false');
}

/** Reads a cell by its option's type. Lengths and angles take their unit from the column. */
function createReader(type: OptionType<unknown, unknown>): (cell: Cell) => unknown {
  const subject = ({ heading }: Cell): string => `The cell under ${excerpt(heading)}`;
  if (type.unit === '°') return type.placeholder?.includes(',') ? readAngles : readAngle;
  if (!type.placeholder) return readBoolean;
  // A column named model may hold the make of a camera in some rows.
  if (type.choices) return ({ text }) => Object.keys(type.choices ?? {}).find((word) => word === text.toLowerCase());
  if (type.unit !== 'm') {
    return (cell) =>
      type.parse?.(subject(cell), Number.isNaN(parseTypedNumber(cell.text)) ? cell.text : String(cell.number()));
  }
  return (cell) => {
    // ArcGIS marks a horizontal distance with a minus sign.
    const metres = cell.tool === 'ArcGIS' && isRadius(cell) ? Math.abs(readLength(cell)) : readLength(cell);
    if (!(metres > 0)) type.check?.(subject(cell), metres);
    return metres;
  };
}

export const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const DECLARATIONS: OptionDeclarations = VIEWPOINT_OPTIONS;
const OPTIONS = Object.entries(DECLARATIONS).filter(([, { type }]) => type.parse && !type.file);

/** The two columns that may stand for a range: a placeholder of `from,to` gives `azimuthFrom` and `azimuthTo`. */
const listEnds = ([name, { type }]: [string, OptionDeclaration]): Field[] =>
  type.unit === '°' && type.placeholder?.includes(',')
    ? type.placeholder.split(',').map((end) => name + end[0].toUpperCase() + end.slice(1))
    : [];
const RANGES = OPTIONS.map((entry) => ({ name: entry[0], ends: listEnds(entry) })).filter(({ ends }) => ends[0]);
const CONFLICTS = OPTIONS.flatMap(([name, { conflicts }]) => (conflicts ? [[conflicts, name]] : []));

const READERS: Readonly<Record<Field, (cell: Cell) => unknown>> = Object.fromEntries([
  ['weight', readNumber],
  ...OPTIONS.flatMap((entry) => [
    [entry[0], createReader(entry[1].type)],
    ...listEnds(entry).map((end) => [end, readAngle]),
  ]),
  ['groundElevation', readLength],
]);
export const FIELDS = Object.keys(READERS);

/** The words that a field takes, if it takes only some. */
export const choicesOf = (field: Field): object | undefined => DECLARATIONS[field]?.type.choices;

/** The option that a field goes into. */
export const optionOf = (field: Field): string =>
  field === 'groundElevation' ? 'observerElevation' : (RANGES.find(({ ends }) => ends.includes(field))?.name ?? field);

/** Fields that decide the same thing, so that the surest source of one overrides the rest. */
export const areRivals = (a: Field, b: Field): boolean =>
  a === b || optionOf(a) === b || optionOf(b) === a || CONFLICTS.some((pair) => pair.includes(a) && pair.includes(b));

/** What other tools put in place of a missing end. */
const WHOLE_RANGES: Readonly<Record<string, Pair>> = { azimuth: [0, 360], pitch: [-90, 90] };

/** Empty cells set nothing. */
export function readFields(
  row: Cells,
  columns: readonly FieldColumn[],
  context: FieldContext,
): SightOptions & { weight?: number } {
  const values: Record<Field, unknown> = {};
  for (const column of columns) {
    const text = row.text(column.column);
    if (isMissing(text)) continue;
    const { field, heading, unit, tool } = column;
    const cell = { field, heading, unit, tool, text, context, number: () => row.number(column.column) };
    const value = READERS[cell.field](cell);
    if (value === undefined) continue;
    if (cell.field in values) refuse(cell, 'left empty, as another column gives the same');
    values[cell.field] = value;
  }
  const clash = CONFLICTS.find((pair) => pair.every((field) => field in values));
  if (clash) throw new SightlineError('INVALID_INPUT', `it has both ${clash.map(snakeCase).join(' and ')}. Keep one.`);

  // Stand the eye on the row's own ground.
  if (values.groundElevation !== undefined) {
    const height = values.observerHeight ?? context.observerHeight ?? EYE_HEIGHT;
    values.observerElevation ??= Number(values.groundElevation) + Number(height);
    delete values.observerHeight;
    delete values.groundElevation;
  }

  // Join the two ends of each range.
  for (const { name, ends } of RANGES) {
    if (!ends.some((end) => end in values)) continue;
    const isForeign = columns.some(({ field, tool }) => tool && optionOf(field) === name);
    const range = ends.map((end, i) => values[end] ?? (isForeign ? WHOLE_RANGES[name]?.[i] : undefined));
    if (range.includes(undefined)) {
      throw new SightlineError('INVALID_INPUT', `the ${name} has only one of its two ends. Fill in the other.`);
    }
    for (const end of ends) delete values[end];
    values[name] = range;
  }
  return values;
}
