// Which of a table's columns hold x, y and z, for grids and scattered points alike.

import { parseDegrees } from '../../core/degrees.js';
import { SightlineError } from '../../core/errors.js';
import { lengthUnitNamed, type ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { unitNamed } from '../units.js';
import { excerpt } from './decode.js';
import { parseTypedNumber } from './numbers.js';
import { convertLength, isAngle, type LengthUnit, numberWithin } from './quantities.js';
import { findLengthUnit, formatHeadings, listUnused, nameColumn, parsePreamble, warnOfFeet } from './statements.js';
import type { Row, Table } from './table.js';

export interface XyzColumns {
  /** x and y are in `xyUnit`, or degrees; z is in `zUnit`, and NaN where it is missing. */
  readX(row: Row): number;
  readY(row: Row): number;
  readZ(row: Row): number;
  /** As the table states them. */
  xyUnit?: LengthUnit;
  zUnit?: ZUnit;
  crs?: string;
  isLonLat: boolean;
  /** The columns used and unused, for a summary. */
  description: string;
}

/** Beside x and y, these make a table of observers. */
const NOT_HEIGHTS = ['name', 'weight', 'radius', 'observer_height', 'target_height'];

const LIKE_HEIGHTS = /^z|elev|height|altitude|depth|(?:^|[^a-z])(?:d[est]m|ground|surface)/i;

const isNumber = (cell: string): boolean => !Number.isNaN(parseTypedNumber(numberWithin(cell) ?? cell));

/** Surveyors' files start with the point's name or number, and then have the northing or the easting: nothing says which. */
export function startsWithNames({ header, sample, width }: Table): boolean {
  const first = sample.map(([cell]) => parseTypedNumber(cell));
  const isCounting = first.every((number, i) => Number.isInteger(number) && (i === 0 || number > first[i - 1]));
  const isOneRow = sample.length > 1 && sample.every((row) => row[1] === sample[0][1]);
  return !header && width > 3 && (!sample.every(([cell]) => isNumber(cell)) || (isCounting && !isOneRow));
}

/** The axis that the hemisphere letters in a column's first cell show. */
function axisShown({ sample }: Table, column: number): 'lon' | 'lat' | undefined {
  const cell = sample[0]?.[column] ?? '';
  return isAngle(cell) ? parseDegrees(cell)?.axis : undefined;
}

function findColumns(table: Table, warn: WarningHandler): number[] | undefined {
  const [x, y, z] = [table.find('x', 'lon'), table.find('y', 'lat'), table.find('z')];
  if (Math.min(x, y, z) >= 0) return [x, y, z];
  if (table.width === 3 && x >= 0 && y >= 0) return table.find(...NOT_HEIGHTS) < 0 ? [x, y, 3 - x - y] : undefined;
  const isInOrder = table.width === 3 && x < 0 && y < 0 && (z < 0 || z === 2);
  if (!isInOrder && table.header) return undefined;
  if (axisShown(table, 0)) return axisShown(table, 0) === 'lat' ? [1, 0, 2] : [0, 1, 2];
  if (table.header) {
    const taken = `${nameColumn(table, 0)} is taken as x (east) and ${nameColumn(table, 1)} as y (north), by their order`;
    warn(`${taken}. If that is wrong, name them x and y, or lon and lat.`, 'AMBIGUOUS_INPUT');
  }
  return [0, 1, 2];
}

/** Reads a column in the unit `to`. Cells with no unit of their own are in `from`. */
function lengthReader(column: number, from: LengthUnit = 'm', to: LengthUnit = from): (row: Row) => number {
  return (row) => convertLength(row.number(column, from), from, to);
}

function warnOfDoubts(table: Table, [x, y, z]: number[], isLonLat: boolean, warn: WarningHandler): void {
  for (const column of isLonLat ? [z] : [x, y, z]) {
    const unit = table.unitOf(column);
    if (unit && !lengthUnitNamed(unit))
      warn(
        `${nameColumn(table, column)} is marked ${excerpt(unit)}, which is not a known unit of length, so that is ignored.`,
        'UNUSED_INPUT',
      );
  }
  if (/depth|sounding/i.test(table.header?.[z] ?? ''))
    warn(
      `${nameColumn(table, z)} is taken as heights, which count upward. If it counts downward, negate it.`,
      'AMBIGUOUS_INPUT',
    );
  const rival = listUnused(table, [x, y, z]).find((heading) => LIKE_HEIGHTS.test(heading));
  if (rival)
    warn(
      `The heights are ${nameColumn(table, z)}, and ${excerpt(rival)} is not used. To use it, name it z.`,
      'UNUSED_INPUT',
    );
}

const hasThreeNumbers = ({ header, sample, width }: Table): boolean =>
  width >= 3 && (header !== undefined || sample.some((cells) => cells.filter(isNumber).length >= 3));

/** Whether the first rows look like those of x y z points. */
export function hasXyzColumns(table: Table): boolean {
  const [x, , z] = (hasThreeNumbers(table) && findColumns(table, () => {})) || [];
  const isCoordinate = (column: number, ...names: string[]): boolean =>
    table.find(...names) >= 0 || table.sample.some(({ [column]: cell = '' }) => isNumber(cell) || isAngle(cell));
  return x !== undefined && (!table.header || (isCoordinate(x, 'x', 'lon') && isCoordinate(z, 'z')));
}

/** `forms` is a sentence on what the caller reads, for a table that is not of points. */
export function chooseXyzColumns(table: Table, forms: string, warn: WarningHandler): XyzColumns {
  if (!hasThreeNumbers(table)) throw new SightlineError('UNSUPPORTED', `It has no three columns of numbers. ${forms}`);
  const found = findColumns(table, warn);
  if (!found) throw new SightlineError('UNSUPPORTED', `Its columns are not named x, y and z. Name them so. ${forms}`);
  const [x, y, z] = found;
  const isInDegrees = (column: number): boolean =>
    /^(?:deg|rad)$/.test(table.unitOf(column) ?? '') || isAngle(table.sample[0]?.[column] ?? '');
  const isLonLat = x === table.find('lon') || (isInDegrees(x) && isInDegrees(y));
  warnOfDoubts(table, found, isLonLat, warn);
  const stated = parsePreamble(table.preamble);
  const [ofX, ofY, ofZ = stated.zUnit] = found.map((column) => findLengthUnit(table, column, warn));
  if (!ofZ) warnOfFeet(table.preamble, warn);
  const xyUnit = isLonLat ? undefined : (ofX ?? ofY ?? stated.xyUnit);
  // Heights in a unit that no grid is stored in, such as km, become metres.
  const zUnit = ofZ && (unitNamed(ofZ) ?? 'm');
  const readHeight = lengthReader(z, ofZ, zUnit);
  const unused = listUnused(table, found);
  const used = found.map((column, axis) => `${'xyz'[axis]} from ${nameColumn(table, column)}`).join(', ');
  return {
    readX: isLonLat ? (row) => row.degrees(x, 'lon') : lengthReader(x, xyUnit),
    readY: isLonLat ? (row) => row.degrees(y, 'lat') : lengthReader(y, ofY ?? xyUnit, xyUnit),
    readZ(row) {
      try {
        return readHeight(row);
      } catch (error) {
        if (row.isMissing(z)) return Number.NaN;
        throw error;
      }
    },
    xyUnit,
    zUnit,
    crs: stated.crs,
    isLonLat,
    description: used + (unused.length > 0 ? `; not used: ${formatHeadings(unused)}` : ''),
  };
}
