// Which of a table's columns hold x, y and z, for grids and scattered points alike.
import { SightlineError } from '../../core/errors.js';
import type { ZUnit } from '../../core/units.js';
import { unitNamed } from '../units.js';
import { columnUnit } from './columns.js';
import { parseTypedNumber } from './numbers.js';
import type { Table } from './table.js';

export interface XyzColumns {
  x: number;
  y: number;
  z: number;
  /** As the headings state them. */
  xyUnit?: ZUnit;
  zUnit?: ZUnit;
  isLonLat: boolean;
}

/** Beside x and y, these make a table of observers. */
const NOT_HEIGHTS = ['name', 'weight', 'radius', 'observer_height', 'target_height'];

const isNumber = (cell: string): boolean => !Number.isNaN(parseTypedNumber(cell));

/** Surveyors' files start with the point's name or number, and then have the northing or the easting: nothing says which. */
export function startsWithNames({ header, sample, width }: Table): boolean {
  const first = sample.map(([cell]) => parseTypedNumber(cell));
  const isCounting = first.every((number, i) => Number.isInteger(number) && (i === 0 || number > first[i - 1]));
  const isOneRow = sample.length > 1 && sample.every((row) => row[1] === sample[0][1]);
  return !header && width > 3 && (first.some(Number.isNaN) || (isCounting && !isOneRow));
}

function findColumns(table: Table): number[] | undefined {
  const [x, y, z] = [table.find('x', 'lon'), table.find('y', 'lat'), table.find('z')];
  if (Math.min(x, y, z) >= 0) return [x, y, z];
  if (table.width === 3 && x >= 0 && y >= 0) return table.find(...NOT_HEIGHTS) < 0 ? [x, y, 3 - x - y] : undefined;
  const isInOrder = table.width === 3 && x < 0 && y < 0 && (z < 0 || z === 2);
  return isInOrder || !table.header ? [0, 1, 2] : undefined;
}

/** `forms` is a sentence on what the caller reads, for a table that is not of points. */
export function chooseXyzColumns(table: Table, forms: string): XyzColumns {
  const isProse = !table.header && !table.sample.some((cells) => cells.filter(isNumber).length >= 3);
  if (table.width < 3 || isProse)
    throw new SightlineError('UNSUPPORTED', `It has no three columns of numbers. ${forms}`);
  const found = findColumns(table);
  if (!found) throw new SightlineError('UNSUPPORTED', `Its columns are not named x, y and z. Name them so. ${forms}`);
  const [x, y, z] = found;
  const [xyUnit, zUnit] = [x, z].map((column) => unitNamed(columnUnit(table.header?.[column] ?? '')));
  return { x, y, z, xyUnit, zUnit, isLonLat: x === table.find('lon') };
}
