// A list of points: a table with their positions, or the points of any vector file.
import { SightlineError, withFileName } from '../../core/errors.js';
import { checkChoice, checkKnown, type Pair } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import { isPause } from '../../core/steps.js';
import { METRES_PER_UNIT, Z_UNITS, type ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type Crs, type CrsInput, crsOf } from '../../crs/crs.js';
import { resolveCrs } from '../../crs/resolve.js';
import type { SightOptions } from '../../grid/options.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import type { FileInput } from '../bytes/inputs.js';
import { excerpt } from '../text/decode.js';
import { vectorFormatOf } from './format.js';
import {
  areRivals,
  type Chosen,
  type ColumnChoices,
  findHeading,
  listHeadings,
  parseChoices,
  snakeCase,
} from './list-columns.js';
import { applies, type PlanOptions, planColumns } from './list-plan.js';
import { LON_LAT } from './list-position.js';
import { type CellValue, type ListSource, openFeatureList, openTableList } from './list-sources.js';
import { type Field, readFields } from './observer-fields.js';
import { withVectorFiles } from './read.js';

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

export interface ReadObserversOptions {
  /** The CRS to give the points in: that of the terrain or the scene. Absent for plain coordinates. */
  crs?: CrsInput;
  /** Points that have no CRS of their own are WGS 84 longitude and latitude. */
  lonlat?: boolean;
  /** As `lonlat`, but the latitude comes first where no heading gives the order. */
  latlon?: boolean;
  /** The columns that hold settings, as `{ observerHeight: 'Tip height (m)' }` or `['observer_height=Tip height (m)']`. */
  column?: ColumnChoices;
  /** Of a file that is neither Unicode nor Windows-1252, such as `shift_jis`. */
  encoding?: string;
  /** The unit of the terrain's heights, which ArcGIS's columns are in. Default: that of `crs`. */
  zUnit?: ZUnit;
  /** False if the points only look, so that an absolute altitude in KML sets no `targetElevation`. Default true. */
  asTargets?: boolean;
  /** Lines then give observers too, this many metres apart along each. */
  spacing?: number;
  signal?: AbortSignal;
  onWarning?: WarningHandler;
}

/** @internal */
export interface ListOptions extends ReadObserversOptions, Pick<PlanOptions, 'settings' | 'observerHeight'> {
  /** The metres in a unit of a drawing with no CRS. Its x and y, and lengths that have no unit, are in it. */
  xyUnit?: number;
  /** Whether it is an error if the list lacks this chosen heading. Default: always. */
  needsHeading?(heading: string): boolean;
}

/** @internal */
export interface PointList {
  rows: ObserverRow[];
  /** The heading of each column in use, with what it sets. */
  used: [heading: string, setting: string][];
  unused: string[];
  /** Every column but the name and the position, with each row's cells. */
  others: { headings: string[]; cells: CellValue[][] };
}

const MAX_OBSERVERS = 5_000_000;
const OPTIONS = [
  'crs',
  'lonlat',
  'latlon',
  'column',
  'encoding',
  'zUnit',
  'asTargets',
  'spacing',
  'signal',
  'onWarning',
];

function at<T>(where: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SightlineError) || /^Line \d/.test(error.message)) throw error;
    throw new SightlineError(error.code, `${where}: ${error.message}`, { cause: error });
  }
}

function findChosen({ headings }: ListSource, { column, needsHeading }: ListOptions): Chosen {
  const found = [...parseChoices(column)].flatMap(([setting, heading]) => {
    const index = heading ? findHeading(headings, heading) : -1;
    if (index >= 0 || !heading) return [[setting, index] as const];
    if (needsHeading?.(heading) === false) return [];
    const remedy = headings.length > 0 ? `Its columns are ${listHeadings(headings)}.` : 'It has no columns.';
    throw new SightlineError('INVALID_OPTION', `--column names ${excerpt(heading)}, which is not there. ${remedy}`);
  });
  return new Map(found);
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
  return new Map([...z.above].map((above) => [above, (all[above] as Field[]).filter(isFree)]));
}

/** Reads the rows, and gives the CRS that each one states. */
async function readRows(
  source: ListSource,
  options: ListOptions,
  planning: PlanOptions,
): Promise<[PointList, (CrsInput | undefined)[]]> {
  const { headings, z = { column: -1 } } = source;
  const chosen = findChosen(source, options);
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
      if (Object.keys(own).some((other) => areRivals(other as Field, field))) isOverridden = true;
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
  if (isOverridden) planning.warn('an altitude is not used where its placemark also has a column for that height.');
  const list: PointList = {
    rows,
    used: plan.used.map(([column, setting]) => [headings[column], snakeCase(setting)]),
    unused: plan.unused.map((column) => headings[column]),
    others: { headings: plan.others.map((column) => headings[column]), cells },
  };
  return [list, crss];
}

/** Brings rows that are in the CRS `from` to `to`. */
async function reproject(
  rows: ObserverRow[],
  from: CrsInput,
  to: Crs | undefined,
  options: ListOptions,
  warn: WarningHandler,
): Promise<void> {
  const isLonLat = from === LON_LAT;
  if (!to) {
    const cause = 'but the data that they stand on has no CRS';
    if (!isLonLat) return warn(`its points have a CRS, ${cause}, so they are used as they are.`);
    const remedy = 'Name its CRS, as in --crs EPSG:32611, or give x and y in its own coordinates.';
    throw new SightlineError('INVALID_CRS', `The points are lon/lat, ${cause}. ${remedy}`);
  }
  const { createConverter, WGS84 } = await import('../../crs/convert.js');
  const convert = await createConverter(isLonLat ? WGS84 : await resolveCrs(from), to, options.onWarning);
  for (const [index, row] of rows.entries()) {
    if (isPause(index)) await yieldToEventLoop(options.signal);
    const [x, y] = row.observer;
    if (isLonLat && (Math.abs(y) > 90 || Math.abs(x) > 360)) {
      throw invalid(`${row.where}: ${x},${y} is not a longitude and a latitude.`, 'Check the order of the columns.');
    }
    row.observer = at(row.where, () => convert(x, y));
  }
}

async function readSources(sources: ByteSource[], options: ListOptions): Promise<PointList> {
  const { spacing, encoding, latlon = false, signal, onWarning } = options;
  const warn: WarningHandler = (message) => onWarning?.(`${sources[0].name}: ${message}`);
  const isTable = sources.length === 1 && !(await vectorFormatOf(sources[0]));
  if (isTable && spacing !== undefined) {
    throw invalid('It is a table of points, with no line to space observers along.', 'Leave --spacing out.');
  }
  const [crs, lonlat] = [await crsOf(options), Boolean(options.lonlat || latlon)];
  const xyMetres = crs?.geographic ? undefined : (crs?.unit ?? options.xyUnit ?? 1);
  const zUnit = options.zUnit === undefined ? crs?.zUnit : checkChoice('zUnit', options.zUnit, Z_UNITS);
  const source = isTable
    ? await openTableList(sources[0], { lonlat, latlon, xyMetres, hasCrs: crs !== undefined, encoding, signal, warn })
    : await openFeatureList(sources, { spacing, encoding, signal, onWarning, assumedCrs: lonlat ? 'EPSG:4326' : crs });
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
    const orLines = 'spacing' in options && !isTable ? ', or --spacing to place them along its lines' : '';
    throw invalid('It lists no points.', `Give a row or a point for each observer${orLines}.`);
  }
  for (const own of new Set(crss)) {
    const from = own ?? (lonlat ? LON_LAT : undefined);
    if (from)
      await reproject(
        list.rows.filter((_, i) => crss[i] === own),
        from,
        crs,
        options,
        warn,
      );
  }
  return list;
}

/** @internal `readObservers`, with an account of the columns. */
export function readPointList(input: FileInput | readonly FileInput[], options: ListOptions): Promise<PointList> {
  return withVectorFiles(input, options.signal, (sources) =>
    withFileName(sources[0].name, () => readSources(sources, options)),
  );
}

/** Reads a table of observers, or the points of a vector file. There is at least one. */
export async function readObservers(
  input: FileInput | readonly FileInput[],
  options: ReadObserversOptions = {},
): Promise<ObserverRow[]> {
  checkKnown(options, OPTIONS);
  return (await readPointList(input, options)).rows;
}
