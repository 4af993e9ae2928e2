// Reads the cells of a list of points that override a command's flags for one row.
import { plainMinus } from '../../core/degrees.js';
import { SightlineError } from '../../core/errors.js';
import { EYE_HEIGHT } from '../../core/eye.js';
import type { Pair } from '../../core/options/checks.js';
import { lengthUnitNamed, METRES_PER_UNIT, parseLength } from '../../core/units.js';
import type { SightOptions } from '../../grid/options.js';
import { excerpt } from '../text/decode.js';
import { isMissing, mayBeThousands, parseNumber, parseTypedNumber, plainDecimal } from '../text/numbers.js';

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

function number(cell: Cell): number {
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

function length(cell: Cell): number {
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

function distance(cell: Cell): number {
  const metres = length(cell);
  // ArcGIS marks a horizontal distance with a minus sign.
  return metres >= 0 || cell.tool === 'ArcGIS' ? Math.abs(metres) : refuse(cell, '0 or more');
}

const angleScale = ({ unit = '' }: Cell): number => DEGREES_PER_UNIT.find(([name]) => name.test(unit))?.[1] ?? 1;
const angle = (cell: Cell): number => number(cell) * angleScale(cell);

function angles(cell: Cell): Pair {
  const parts = plainMinus(cell.text).split(/[\s,;°]+/);
  const numbers = parts.filter(Boolean).map((part) => parseNumber(part) * angleScale(cell));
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
  groundElevation: length,
  targetHeight: length,
  targetElevation: length,
  radius: distance,
  innerRadius: distance,
  azimuth: angles,
  azimuthFrom: angle,
  azimuthTo: angle,
  pitch: angles,
  pitchLow: angle,
  pitchHigh: angle,
  curvature: boolean,
  refraction: number,
  model,
};
export type Field = keyof typeof READERS;
export const FIELDS = Object.keys(READERS) as Field[];

/** The option that a field goes into. */
export const optionOf = (field: Field): string =>
  field === 'groundElevation' ? 'observerElevation' : field.replace(/(?:From|To|Low|High)$/, '');

/** `whole` fills a missing end, as other tools do. */
function joinEnds(name: string, ends: unknown[], whole?: Pair): object {
  if (ends.every((end) => end === undefined)) return {};
  const range = ends.map((end, i) => end ?? whole?.[i]);
  if (!range.includes(undefined)) return { [name]: range };
  throw new SightlineError('INVALID_INPUT', `the ${name} has only one of its two ends. Fill in the other.`);
}

/** Empty cells leave the flags alone. */
export function readFields(
  row: Cells,
  columns: readonly FieldColumn[],
  context: FieldContext,
): SightOptions & { weight?: number } {
  const values: Partial<Record<Field, unknown>> = {};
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
  const hasTwoEyes = 'observerHeight' in values && 'observerElevation' in values;
  if (hasTwoEyes || ('targetHeight' in values && 'targetElevation' in values)) {
    const what = hasTwoEyes ? 'eye' : 'target';
    throw new SightlineError('INVALID_INPUT', `it has both a height and an elevation for the ${what}. Keep one.`);
  }
  const { azimuthFrom, azimuthTo, pitchLow, pitchHigh, groundElevation, ...rest } = values;
  if (groundElevation !== undefined) {
    const height = rest.observerHeight ?? context.observerHeight ?? EYE_HEIGHT;
    rest.observerElevation ??= Number(groundElevation) + Number(height);
    delete rest.observerHeight;
  }
  const isForeign = (option: string): boolean => columns.some(({ field, tool }) => tool && optionOf(field) === option);
  return {
    ...rest,
    ...joinEnds('azimuth', [azimuthFrom, azimuthTo], isForeign('azimuth') ? [0, 360] : undefined),
    ...joinEnds('pitch', [pitchLow, pitchHigh], isForeign('pitch') ? [-90, 90] : undefined),
  } as SightOptions;
}
