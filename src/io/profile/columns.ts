// Which of a table's columns hold x and the heights.
import { option, SightlineError } from '../../core/errors.js';
import { excerpt } from '../text/decode.js';
import type { Table } from '../text/table.js';
import { looksLikeTime } from './dates.js';
import type { ColumnOptions } from './options.js';

const ALONG = ['distance', 'dist', 'chainage', 'datetime', 'timestamp', 'date', 'time', 'month', 'year', 't'];

function listColumns({ header, width }: Table): string {
  if (!header) return width === 1 ? 'It has one column' : `Its columns are numbered 1 to ${width}`;
  return `Its columns are ${header.slice(0, 12).map(excerpt).join(', ')}${width > 12 ? ' and more' : ''}`;
}

function pick(table: Table, axis: 'x' | 'y', asked: string | number): number {
  const name = String(asked);
  const numbered = /^\d+$/.test(name) && Number(name) <= table.width ? Number(name) - 1 : -1;
  const exact = typeof asked === 'string' ? (table.header?.indexOf(name) ?? -1) : -1;
  const column = exact >= 0 ? exact : numbered >= 0 ? numbered : table.find(name);
  if (column >= 0) return column;
  throw new SightlineError(
    'INVALID_OPTION',
    `It has no column ${excerpt(name)} for ${option(axis)}. ${listColumns(table)}.`,
  );
}

/** The column that its heading or its dates mark as x, or −1. Beside a y and a z, an x is a map coordinate. */
function findX(table: Table, y: number): number {
  const isMap = table.find('y') >= 0 && table.find('y') !== y && table.width > 2;
  const found = [...(isMap ? [] : ['x']), ...ALONG].map((name) => table.find(name));
  return [...found, table.sample[0].findIndex(looksLikeTime)].find((column) => column >= 0 && column !== y) ?? -1;
}

/** Gives the columns from 0. x is −1 where the rows are simply numbered. */
export function chooseColumns(table: Table, options: ColumnOptions): { x: number; y: number } {
  const { width } = table;
  const isNumbered = String(options.x).toLowerCase() === 'none';
  let x = options.x === undefined || isNumbered ? -1 : pick(table, 'x', options.x);
  let y = options.y !== undefined ? pick(table, 'y', options.y) : width === 1 ? 0 : table.find('z', 'value', 'y');
  // R and pandas put the row numbers first, under no heading, and R calls a bare list of values x.
  if (width === 2 && table.header?.[0] === '' && options.x === undefined && options.y === undefined)
    return { x: 0, y: 1 };
  if (y === x && options.y === undefined && width > 1) y = -1;
  if (x < 0 && width > 1 && (!isNumbered || y < 0)) x = findX(table, y);
  if (width === 2 && y < 0) y = x === 1 ? 0 : 1;
  const isBesideNotes = width === 2 && x < 0 && !table.sample.some((cells) => /\d/.test(cells[1 - y] ?? ''));
  if (isBesideNotes) return { x, y };
  if (width === 2 && x < 0) x = 1 - y;
  if (isNumbered) x = -1;
  if (y < 0 || (x < 0 && width > 1 && !isNumbered && options.y === undefined)) {
    throw new SightlineError(
      'UNSUPPORTED',
      `It is not clear which columns make the profile. ${listColumns(table)}. Pick them with ${option('x')} and ${option('y')}, or for a line across a grid give ${option('from')} and ${option('to')}.`,
    );
  }
  if (x === y)
    throw new SightlineError(
      'INVALID_OPTION',
      `x and the heights are the same column. Pick another with ${option('x')} or ${option('y')}.`,
    );
  return { x, y };
}
