// A list of points: a table with their positions, or the points of any vector file.

import { option, SightlineError, withFileName } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { checkOptions } from '../../core/options/declarations.js';
import { yieldToEventLoop } from '../../core/run.js';
import { isPause } from '../../core/steps.js';
import { METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs, CrsInput } from '../../crs/crs.js';
import { crsOf, resolveCrs } from '../../crs/resolve.js';
import type { SightOptions } from '../../grid/options.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import type { FileInput } from '../bytes/inputs.js';
import { withVectorFiles } from '../features/read.js';
import { sniffFormat } from '../formats/registry.js';
import type { CsvCell } from '../text/csv-writer.js';
import { excerpt } from '../text/decode.js';
import { warnAbout } from '../text/read-text.js';
import { formatHeadings } from '../text/statements.js';
import { type Chosen, findHeading, listHeadings, parseChoices, type Setting } from './columns.js';
import { areRivals, type Field, readFields, snakeCase } from './fields.js';
import { LIST_OPTIONS, type ReadObserversOptions } from './options.js';
import { applies, type ColumnPlan, type PlanOptions, planColumns } from './plan.js';
import { LON_LAT } from './position.js';
import { type CellValue, type ListSource, openFeatureList, openTableList } from './sources.js';

export interface ObserverRow {
  /** In the CRS that was asked for. */
  observer: Pair;
  name?: string;
  weight?: number;
  /** Only what the row itself sets, in metres and degrees. */
  options: SightOptions;
  /** Its place for messages, such as `masts.csv: Line 3`. */
  where: string;
}

/** The columns of a list that go after a table's own. A row that the list lacks, such as -1, has empty cells. */
export interface CarriedColumns {
  headings: string[];
  cells(row?: number): CsvCell[];
  properties(row?: number): Record<string, CsvCell>;
}

export interface PointList {
  rows: ObserverRow[];
  /** `used` maps each setting to its heading. */
  columns: { used: Record<string, string>; unused: string[] };
  /** The same in words, such as `Turbine as name, x, y; not used: Model`. */
  description: string;
  /** The headings that `column` names and the list lacks. See `requiredColumns`. */
  missingColumns: string[];
  /** Every column but the name and the position. One that would clash with `header` gets `input_` before it. */
  carried(header: readonly string[], prefix?: string): CarriedColumns;
}

const MAX_OBSERVERS = 5_000_000;

/** Puts a row's place before an error's message. A cell that an option refuses is a fault of the input. */
function at<T>(where: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SightlineError) || /^Line \d/.test(error.message)) throw error;
    throw new SightlineError(
      error.code === 'INVALID_OPTION' ? 'INVALID_INPUT' : error.code,
      `${where}: ${error.message}`,
      { cause: error },
    );
  }
}

function findChosen(
  { headings }: ListSource,
  { column, requiredColumns }: ReadObserversOptions,
): [Chosen, missing: string[]] {
  const [chosen, missing] = [new Map<Setting, number>(), [] as string[]];
  for (const [setting, heading] of parseChoices(column)) {
    const index = heading ? findHeading(headings, heading) : -1;
    if (index >= 0 || !heading) chosen.set(setting, index);
    else if (requiredColumns?.includes(heading) === false) missing.push(heading);
    else {
      const remedy = headings.length > 0 ? `Its columns are ${listHeadings(headings)}.` : 'It has no columns.';
      throw new SightlineError(
        'INVALID_OPTION',
        `${option('column')} names ${excerpt(heading)}, which is not there. ${remedy}`,
      );
    }
  }
  return [chosen, missing];
}

function describeColumns(headings: readonly string[], plan: ColumnPlan): Pick<PointList, 'columns' | 'description'> {
  const used: Record<string, string> = {};
  const uses = plan.used.map(([column, setting]) => {
    const [heading, name] = [headings[column], snakeCase(setting)];
    used[name] ??= heading;
    return heading.toLowerCase() === name ? heading : `${heading} as ${name}`;
  });
  const unused = plan.unused.map((column) => headings[column]);
  const parts = [uses.join(', '), unused.length > 0 && `not used: ${formatHeadings(unused)}`];
  return { columns: { used, unused }, description: parts.filter(Boolean).join('; ') };
}

function carryColumns(own: string[], rows: CellValue[][], header: readonly string[]): CarriedColumns {
  // GIS programs and databases ignore the case of a heading.
  const taken = new Set(header.map((heading) => heading.toLowerCase()));
  const headings = own.map((heading) => {
    while (taken.has(heading.toLowerCase())) heading = `input_${heading}`;
    taken.add(heading.toLowerCase());
    return heading;
  });
  const cells = (row = -1): CsvCell[] => rows[row] ?? headings.map(() => undefined);
  return {
    headings,
    cells,
    properties: (row) => Object.fromEntries(cells(row).map((cell, i) => [headings[i], cell ?? null])),
  };
}

/** The fields that KML's altitudes set, by what they are measured from. */
function findAltitudeFields(
  { z }: ListSource,
  chosen: Chosen,
  options: PlanOptions,
  asTargets = true,
): Map<string | undefined, Field[]> {
  if (!z || [...chosen.values()].includes(z.column)) return new Map();
  const all = { ground: ['observerHeight'], sea: ['observerElevation', ...(asTargets ? ['targetElevation'] : [])] };
  const isFree = (field: Field): boolean =>
    applies(field, options) && ![...chosen.keys()].some((other) => areRivals(other, field));
  return new Map([...z.above].map((above) => [above, all[above].filter(isFree)]));
}

/** Reads the rows, and gives the CRS that each one states. */
async function readRows(
  source: ListSource,
  options: ReadObserversOptions,
  planning: PlanOptions,
): Promise<[PointList, (CrsInput | undefined)[]]> {
  const { headings, z = { column: -1 } } = source;
  const [chosen, missingColumns] = findChosen(source, options);
  const altitudes = findAltitudeFields(source, chosen, planning, options.asTargets);
  const fromAltitudes = [...altitudes.values()].flat().map((field): [number, Field] => [z.column, field]);
  const plan = planColumns(source, chosen, [...source.locate(chosen), ...fromAltitudes], planning);
  const [rows, cells, crss]: [ObserverRow[], CellValue[][], (CrsInput | undefined)[]] = [[], [], []];
  let isOverridden = false;
  await source.readRows((row) => {
    const { where } = row;
    const { weight, ...own } = at(where, () => readFields(row, plan.fields, planning));
    const altitude = row.above && row.text(z.column) ? (altitudes.get(row.above) ?? []) : [];
    for (const field of altitude) {
      if (Object.keys(own).some((other) => areRivals(other, field))) isOverridden = true;
      else Object.assign(own, { [field]: row.number(z.column) });
    }
    const { point, crs } = at(where, row.position);
    crss.push(crs);
    if (plan.others.length > 0) cells.push(plan.others.map(row.value));
    if (
      rows.push({ observer: point, name: row.text(plan.name) || undefined, weight, options: own, where }) >
      MAX_OBSERVERS
    ) {
      throw new SightlineError('LIMIT_EXCEEDED', 'It lists over 5 million observers. Split it.');
    }
  });
  if (isOverridden)
    planning.warn('an altitude is not used where its placemark also has a column for that height.', 'UNUSED_INPUT');
  const list: PointList = {
    rows,
    ...describeColumns(headings, plan),
    missingColumns,
    carried: (header, prefix = '') =>
      carryColumns(
        plan.others.map((column) => prefix + headings[column]),
        cells,
        header,
      ),
  };
  return [list, crss];
}

function checkLonLat(rows: readonly ObserverRow[]): void {
  const odd = rows.find(({ observer: [x, y] }) => Math.abs(y) > 90 || Math.abs(x) > 360);
  if (odd)
    throw invalid(
      `${odd.where}: ${odd.observer} is not a longitude and a latitude.`,
      'Check the order of the columns.',
    );
}

/** Brings rows that are in the CRS `from` to `to`. */
async function reproject(
  rows: ObserverRow[],
  from: CrsInput,
  to: Crs | undefined,
  options: ReadObserversOptions,
  warn: WarningHandler,
): Promise<void> {
  const isLonLat = from === LON_LAT;
  if (!to) {
    const cause = 'but the data that they stand on has no CRS';
    if (!isLonLat) return warn(`its points have a CRS, ${cause}, so they are used as they are.`, 'DOUBTFUL_CRS');
    const remedy = `Name its CRS, as in ${option('crs', 'EPSG:32611')}, or give x and y in its own coordinates.`;
    throw new SightlineError('INVALID_CRS', `The points are lon/lat, ${cause}. ${remedy}`);
  }
  const { createConverter, WGS84 } = await import('../../crs/convert.js');
  const convert = await createConverter(isLonLat ? WGS84 : await resolveCrs(from), to, options.onWarning);
  for (const [index, row] of rows.entries()) {
    if (isPause(index)) await yieldToEventLoop(options.signal);
    const [x, y] = row.observer;
    row.observer = at(row.where, () => convert(x, y));
  }
}

/** Gives the list, and whether its points are lon/lat. `asGiven` leaves the points in their own CRS. */
async function readSources(
  sources: ByteSource[],
  options: ReadObserversOptions,
  asGiven: boolean,
): Promise<[PointList, boolean]> {
  const { spacing, encoding, latlon = false, signal, onProgress, onWarning } = options;
  const warn = warnAbout(sources[0].name, onWarning);
  const isTable = sources.length === 1 && (await sniffFormat(sources[0]))?.holds !== 'features';
  if (isTable && spacing !== undefined) {
    throw invalid('It is a table of points, with no line to space observers along.', `Leave ${option('spacing')} out.`);
  }
  const [crs, lonlat] = [await crsOf(options), Boolean(options.lonlat || latlon)];
  const xyMetres = crs?.geographic ? undefined : (crs?.unit ?? options.xyUnit ?? 1);
  const zUnit = options.zUnit ?? crs?.zUnit;
  const source = isTable
    ? await openTableList(sources[0], {
        lonlat,
        latlon,
        xyMetres,
        hasCrs: crs !== undefined,
        encoding,
        signal,
        onProgress,
        warn,
      })
    : await openFeatureList(sources, {
        spacing,
        encoding,
        signal,
        onProgress,
        onWarning,
        assumedCrs: lonlat ? 'EPSG:4326' : crs,
      });
  const [list, crss] = await readRows(source, options, {
    settings: options.settings,
    observerHeight: options.observerHeight,
    xyMetres: xyMetres ?? 1,
    bareMetres: crs ? 1 : (options.xyUnit ?? 1),
    zMetres: zUnit ? METRES_PER_UNIT[zUnit] : (xyMetres ?? 1),
    isLonLatTerrain: xyMetres === undefined,
    hasDecimalCommas: source.hasDecimalCommas,
    warn,
  }).finally(source.close);
  if (list.rows.length === 0) {
    const orLines = 'spacing' in options && !isTable ? `, or ${option('spacing')} to place them along its lines` : '';
    throw invalid('It lists no points.', `Give a row or a point for each observer${orLines}.`);
  }
  for (const own of new Set(crss)) {
    const from = own ?? (lonlat ? LON_LAT : undefined);
    const rows = list.rows.filter((_, i) => crss[i] === own);
    if (from === LON_LAT) checkLonLat(rows);
    if (from && !asGiven) await reproject(rows, from, crs, options, warn);
  }
  onProgress?.(1);
  return [list, crss.includes(LON_LAT)];
}

const readList = (
  input: FileInput | readonly FileInput[],
  options: ReadObserversOptions,
  asGiven: boolean,
): Promise<[PointList, isLonLat: boolean]> =>
  withVectorFiles(input, options, (sources) =>
    withFileName(sources[0].name, () => readSources(sources, options, asGiven)),
  );

/** @internal For describing a list, where there is no terrain to put it on. */
export const readListAsGiven = (
  input: FileInput | readonly FileInput[],
  options: ReadObserversOptions,
): ReturnType<typeof readList> => readList(input, options, true);

/**
 * Reads a table of points, or the points of a vector file, with an account of its columns. There is at least one row.
 * @example
 * const { rows, description } = await readPointList('examples/towers.csv', { crs: 'EPSG:4326' });
 */
export async function readPointList(
  input: FileInput | readonly FileInput[],
  options: ReadObserversOptions = {},
): Promise<PointList> {
  checkOptions(options, LIST_OPTIONS);
  return (await readList(input, options, false))[0];
}

/**
 * The rows of `readPointList`, which the analyses of many observers take as they are.
 * @example
 * const observers = await readObservers('examples/towers.csv', { crs: 'EPSG:4326' });
 */
export async function readObservers(
  input: FileInput | readonly FileInput[],
  options: ReadObserversOptions = {},
): Promise<ObserverRow[]> {
  return (await readPointList(input, options)).rows;
}
