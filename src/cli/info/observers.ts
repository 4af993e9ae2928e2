import { SightlineError } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { counted } from '../../core/units.js';
import { WGS84 } from '../../crs/epsg.js';
import { chunksOf } from '../../io/bytes/byte-source.js';
import { withVectorFiles } from '../../io/features/read.js';
import { marksObservers, snakeCase } from '../../io/lists/columns.js';
import { type PointList, readPointList } from '../../io/lists/read.js';
import { parseTypedNumber } from '../../io/text/numbers.js';
import { openTable } from '../../io/text/table.js';
import type { ColumnFlags } from '../lists.js';
import type { Description } from '../reporter.js';
import { type Describer, describePlace } from './description.js';

async function readPoints(
  paths: string[],
  { column, encoding }: ColumnFlags,
  warnings: string[],
): Promise<[PointList, isLonLat: boolean]> {
  const options = { column, encoding, onWarning: (message: string) => warnings.push(message) };
  try {
    return [await readPointList(paths, options), false];
  } catch (error) {
    // Columns of longitude and latitude ask for a CRS to be given in.
    if (!(error instanceof SightlineError && error.code === 'INVALID_CRS')) throw error;
    warnings.length = 0;
    return [await readPointList(paths, { ...options, crs: WGS84 }), true];
  }
}

/** Only the header is read, as the table may be a terrain of millions of points. */
const isMarked = (paths: string[]): Promise<boolean> =>
  withVectorFiles(paths, undefined, async ([source]) => {
    const table = await openTable(chunksOf(source), { leastColumns: 2 });
    await table.close();
    const isLabelled = /^\p{L}/u.test(table.sample[0]?.[0] ?? '') && table.find('x') > 0 && table.find('z') < 0;
    return isLabelled || (table.header?.some(marksObservers) ?? false);
  });

async function describeList(marked: boolean, ...[paths, flags, reporter]: Parameters<Describer>): Promise<Description> {
  const warnings: string[] = [];
  const [list, isLonLat] = await readPoints(paths, flags as ColumnFlags, warnings).catch((error) => {
    // A fault in a row shows that the headings were those of observers.
    if (!(error instanceof SightlineError) || error.code === 'INVALID_OPTION' || /: Line \d/.test(error.message))
      throw error;
    throw new SightlineError('UNSUPPORTED', error.message);
  });
  const { rows } = list;
  const settings = new Set(
    rows.flatMap(({ options, weight }) => Object.keys(weight === undefined ? options : { ...options, weight })),
  );
  const hasLabels =
    rows.some(({ name }) => name) ||
    list
      .carried([])
      .cells(0)
      .some((cell) => cell && Number.isNaN(parseTypedNumber(String(cell))));
  const xs = rows.map(({ observer }) => observer[0]);
  const isInOrder = [1, -1].some((sign) => xs.every((x, i) => i === 0 || sign * (x - xs[i - 1]) > 0));
  // Bare x and y are a profile, and so are x and y with notes, if x runs one way.
  if (!marked && !isLonLat && settings.size === 0 && !(hasLabels && (rows.some(({ name }) => name) || !isInOrder))) {
    throw new SightlineError('UNSUPPORTED', `${paths[0]} lists no observers.`);
  }
  for (const message of warnings) reporter.warn(message);
  const bounds = boxAround([rows.flatMap(({ observer }) => observer)]);
  const place = await describePlace(isLonLat ? WGS84 : undefined, bounds, reporter);
  return {
    rows: [
      ['Kind', 'observers'],
      ['Size', counted(rows.length, 'row')],
      ['Rows set', [...settings].map(snakeCase).join(', ')],
      ['Columns', list.description],
      ...(isLonLat
        ? place.rows
        : ([['Bounds', `${bounds.slice(0, 2)} to ${bounds.slice(2)}, in the terrain's CRS`]] as const)),
    ],
    facts: { kind: 'observers', observers: rows.length, columns: list.columns, ...place.facts },
  };
}

export const describe: Describer = (...args) => describeList(false, ...args);

/** Describes a table whose headings, or the user's --column, show it to be a list, even if it has heights too. */
export async function describeIfMarked(...args: Parameters<Describer>): Promise<Description | undefined> {
  const [paths, flags] = args;
  // The reader of each kind reports a file that cannot be opened.
  if (!(flags as ColumnFlags).column && !(await isMarked(paths).catch(() => false))) return undefined;
  return describeList(true, ...args).catch((error) => {
    if (!(error instanceof SightlineError && error.code === 'UNSUPPORTED')) throw error;
    return undefined;
  });
}

/** Adds to the description of shapes how the properties of their points would be used as a list. */
export async function withColumns(
  { rows, facts }: Description,
  ...[paths, flags, reporter]: Parameters<Describer>
): Promise<Description> {
  const warnings: string[] = [];
  try {
    const [list] = await readPoints(paths, flags as ColumnFlags, warnings);
    for (const message of warnings) if (message.includes('--column')) reporter.warn(message);
    return { rows: [...rows, ['Columns', list.description]], facts: { ...facts, columns: list.columns } };
  } catch (error) {
    if (!(error instanceof SightlineError) || error.code === 'INVALID_OPTION') throw error;
    return { rows: [...rows, ['Columns', `not usable as a list: ${error.message}`]], facts };
  }
}
