// Finds the columns of a table that say where each point is, and reads them in the forms that people type.
import { parseDegrees, parseLonLat, plainMinus } from '../../core/degrees.js';
import { option } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { CrsInput } from '../../crs/crs.js';
import { invalid } from '../bytes/byte-source.js';
import { findColumn, splitWords } from '../text/columns.js';
import { excerpt } from '../text/decode.js';
import { isMissing, parseTypedNumber } from '../text/numbers.js';
import { isAngle } from '../text/quantities.js';
import { parseWkt } from '../vector/wkt.js';
import { type Chosen, type Columns, listHeadings, type Setting } from './columns.js';
import { type Cells, metresIn } from './fields.js';

export interface Position {
  point: Pair;
  /** The point's own CRS, if it has one. */
  crs?: CrsInput;
  z?: number;
}

export interface PositionColumns {
  /** What each of the columns holds. */
  used: [column: number, setting: Setting][];
  read(row: Cells): Position;
}

export interface PositionOptions {
  /** Points with no CRS of their own are longitude and latitude. */
  lonlat: boolean;
  /** Where no heading gives the order, the latitude comes first. */
  latlon: boolean;
  /** The metres in one unit of x and y; undefined where they are degrees. */
  xyMetres?: number;
  hasCrs: boolean;
  warn: WarningHandler;
}

/** Stands for WGS 84 longitude and latitude that a table gives, as opposed to a CRS that a file names. */
export const LON_LAT = 'lon/lat';

type Axis = 'x' | 'y' | 'lon' | 'lat';

const WKT_POINT = /^(?:SRID=\d+;\s*)?(?:MULTI)?POINT\b/i;
const POINT_HEADING = /^(?:gps|coord\w*|position|pos|location|point|place|geometry|geom|wkt|xy)$/;
const PARTS = /\b(?:min|minutes?|sec|seconds?|m|s)$/;
/** Datums that lie tens to hundreds of metres from WGS 84. */
const OLD_DATUM = /nad ?27|ed ?50|osgb ?36|agd ?\d\d|tokyo|dhdn|pulkovo/i;

const isNumber = (text: string): boolean => !Number.isNaN(parseTypedNumber(text));
const hasWord = (heading: string, word: RegExp): boolean => splitWords(heading).some((part) => word.test(part));
const listColumns = ({ headings }: Columns): number[] => headings.map((_, column) => column);

/** The columns of minutes, seconds and hemisphere letters that go with a column of degrees. */
function findAngleParts(columns: Columns, degrees: number, axis: Axis): { parts: Pair[]; letters: number } {
  const parts = listColumns(columns).flatMap((column): Pair[] => {
    const heading = columns.headings[column];
    const part = PARTS.exec(splitWords(heading).join(' '))?.[0];
    const follows = column > degrees && column <= degrees + 2;
    return part && follows && heading.toLowerCase().includes(axis) ? [[column, part[0] === 'm' ? 60 : 3600]] : [];
  });
  const letters = [degrees + parts.length + 1, degrees - 1].find((column) => {
    const sample = columns.sampleOf(column);
    const heading = splitWords(columns.headings[column] ?? '').join('');
    const isNamed = /^(?:ns|ew|h|)$|hem|dir|ref|lat|lon/.test(heading);
    return isNamed && sample.length > 0 && sample.every((cell) => (axis === 'lat' ? /^[NS]$/i : /^[EW]$/i).test(cell));
  });
  return { parts, letters: letters ?? -1 };
}

/** Reads one coordinate that is a plain number, allowing for its unit and for the other columns that it spans. */
function planAxis(
  columns: Columns,
  column: number,
  axis: Axis,
  options: PositionOptions,
): [number[], (row: Cells) => number] {
  const unit = columns.unitOf(column) ?? '';
  if (axis === 'x' || axis === 'y') {
    const ratio = (metresIn(unit) ?? Number.NaN) / (options.xyMetres ?? Number.NaN);
    // "ft" over coordinates in US survey feet means those feet.
    const scale = Math.abs(ratio - 1) > 1e-5 ? ratio : 1;
    return [[column], (row) => row.number(column) * scale];
  }
  const { parts, letters } = findAngleParts(columns, column, axis);
  const words = splitWords(columns.headings[column]).join(' ');
  const isBackward = /\b(?:w|west|s|south)$/.test(words) && !/\b(?:e|east|n|north|d ?m)\b/.test(words);
  const read = (row: Cells): number => {
    const whole = row.number(column) * (unit === 'rad' ? 180 / Math.PI : 1);
    const size = parts.reduce(
      (sum, [part, per]) => sum + (row.text(part) ? row.number(part) / per : 0),
      Math.abs(whole),
    );
    const isNegative = whole < 0 || Object.is(whole, -0) || isBackward || /^[SW]$/i.test(row.text(letters));
    return isNegative ? -size : size;
  };
  return [[column, ...parts.map(([part]) => part), ...(letters < 0 ? [] : [letters])], read];
}

function planPair(columns: Columns, pair: Pair, axes: readonly Axis[], options: PositionOptions): PositionColumns {
  const plans = pair.map((column, i) => planAxis(columns, column, axes[i], options));
  const inDegrees = options.hasCrs && pair.every((column) => /^(?:deg$|lon|lat)/.test(columns.unitOf(column) ?? ''));
  const crs = axes[0] === 'lon' || (inDegrees && options.xyMetres) ? LON_LAT : undefined;
  const datum = OLD_DATUM.exec(columns.headings[pair[0]] ?? '')?.[0];
  if (datum && crs)
    options.warn(`its longitudes and latitudes are read as WGS 84, not ${datum}. Convert them first.`, 'DOUBTFUL_CRS');
  const read = (row: Cells): Position => {
    const texts = pair.map((column) => row.text(column));
    const angles = texts.map((text) => (isNumber(text) || !(crs || isAngle(text)) ? undefined : parseDegrees(text)));
    const [x, y] = plans.map(([, plain], i) => angles[i]?.degrees ?? plain(row));
    if (!angles[0] && !angles[1]) return { point: [x, y], crs };
    const [first, second] = angles.map((angle) => angle?.axis);
    if (first && first === second)
      throw invalid(`${texts.map(excerpt).join(' and ')} are on the same axis.`, 'Correct one.');
    return { point: first === 'lat' || second === 'lon' ? [y, x] : [x, y], crs: LON_LAT };
  };
  return { used: plans.flatMap(([spanned], i) => spanned.map((column): [number, Setting] => [column, axes[i]])), read };
}

function splitPair(text: string): Pair | undefined {
  const bare = plainMinus(text).replace(/^[([]\s*|\s*[)\]]$/g, '');
  for (const gap of [/\s*[;/]\s*|,?\s+/, /\s*,\s*/]) {
    const numbers = bare.split(gap).map(parseTypedNumber);
    if (numbers.length === 2 && !numbers.some(Number.isNaN)) return [numbers[0], numbers[1]];
  }
}

/** A whole point in one cell: WKT, or two coordinates. */
function planCell(columns: Columns, column: number, options: PositionOptions): PositionColumns {
  const heading = columns.headings[column] ?? '';
  const key = splitWords(heading).join('');
  const [lat, lon] = [key.search(/lat/), key.search(/lon|lng/)];
  const isNamed = lat >= 0 && lon >= 0;
  const pairs = columns.sampleOf(column).map((cell) => splitPair(cell) ?? [0, 0]);
  const mayBeLatLon =
    options.hasCrs && key !== 'xy' && pairs.every(([a, b]) => Math.abs(a) <= 90 && Math.abs(b) <= 360);
  // Web maps copy a point with its latitude first.
  const isGuessed = !isNamed && !options.lonlat && mayBeLatLon;
  const latitudeFirst = isNamed ? lat < lon : options.latlon || isGuessed;
  let toWarn = isGuessed;
  const read = (row: Cells): Position => {
    const text = row.text(column);
    if (WKT_POINT.test(text)) return readWktPoint(text);
    const lonLat = parseLonLat(text, latitudeFirst);
    const pair = lonLat ?? splitPair(text);
    if (!pair) throw invalid(`${excerpt(text)} is not a point.`, 'Write it as 43.9N 113.6W, or remove the row.');
    if (toWarn && !/[NSEW]/i.test(text)) {
      options.warn(
        `${excerpt(heading)} is read as latitude, longitude. If the longitude comes first, pass ${option('lonlat')}.`,
        'AMBIGUOUS_INPUT',
      );
      toWarn = false;
    }
    if (lonLat) return { point: lonLat, crs: LON_LAT };
    return { point: latitudeFirst ? [pair[1], pair[0]] : pair, crs: isNamed || isGuessed ? LON_LAT : undefined };
  };
  return { used: [[column, 'point']], read };
}

function readWktPoint(text: string): Position {
  try {
    const { features, crs } = parseWkt(text);
    const [{ paths, heights }, other] = features;
    if (!other) return { point: [paths[0][0], paths[0][1]], z: heights?.[0][0], crs };
  } catch {
    // The parser's own message counts lines from the start of the cell.
  }
  throw invalid(`${excerpt(text)} is not one point.`, 'Write it as POINT (x y), or remove the row.');
}

function findCell(columns: Columns, free: (column: number) => boolean): number {
  return listColumns(columns).findIndex((column) => {
    const [heading, [cell]] = [columns.headings[column], columns.sampleOf(column)];
    if (!cell || !free(column)) return false;
    const isNamed = hasWord(heading, POINT_HEADING) || /lat.*(?:lon|lng)|(?:lon|lng).*lat|^x\W*y$/i.test(heading);
    return WKT_POINT.test(cell) || parseLonLat(cell) !== undefined || (isNamed && splitPair(cell) !== undefined);
  });
}

/** In a table with no header, the two columns that hold coordinates, or the one that holds both. */
function findBarePosition(
  columns: Columns,
  first: readonly string[],
  options: PositionOptions,
): PositionColumns | undefined {
  const numeric = first.flatMap((cell, column) => (isNumber(cell) || isAngle(cell) ? [column] : []));
  if (numeric.length === 2) {
    return planPair(columns, options.latlon ? [numeric[1], numeric[0]] : [numeric[0], numeric[1]], ['x', 'y'], options);
  }
  const whole = first.findIndex((cell) => !isMissing(cell) && (WKT_POINT.test(cell) || parseLonLat(cell)));
  return whole >= 0 && numeric.length === 0 ? planCell(columns, whole, options) : undefined;
}

/** Whether the position must be found without headings. */
export const isBare = ({ firstRow }: Columns, chosen: Chosen): boolean =>
  firstRow !== undefined && !['x', 'lon', 'point'].some((setting) => chosen.has(setting));

export function findPosition(columns: Columns, chosen: Chosen, options: PositionOptions): PositionColumns | undefined {
  if (isBare(columns, chosen)) return findBarePosition(columns, columns.firstRow ?? [], options);
  const point = chosen.get('point') ?? -1;
  if (point >= 0) return planCell(columns, point, options);
  const free = (column: number): boolean => ![...chosen.values()].includes(column);
  const systems: Axis[][] = [
    ['x', 'y'],
    ['lon', 'lat'],
  ];
  if (options.lonlat && options.hasCrs) systems.reverse();
  const asked = systems.filter((axes) => axes.some((axis) => (chosen.get(axis) ?? -1) >= 0));
  const headings = columns.headings.map((heading, column) => (free(column) ? heading : ''));
  for (const axes of asked.length > 0 ? asked : systems) {
    const [x, y] = axes.map((axis) => chosen.get(axis) ?? findColumn(headings, axis));
    if (x >= 0 && y >= 0 && x !== y) return planPair(columns, [x, y], axes, options);
  }
  const cell = findCell(columns, free);
  return cell >= 0 ? planCell(columns, cell, options) : undefined;
}

export function refuseNoPosition(columns: Columns, chosen: Chosen): never {
  if (isBare(columns, chosen)) {
    throw invalid('The table has no headings to tell its columns apart.', 'Add a first row such as name,x,y.');
  }
  throw invalid(
    `The table has neither x and y nor lon and lat among ${listHeadings(columns.headings)}.`,
    `Name them, as in ${option('column', 'x=HEADING')} ${option('column', 'y=HEADING')}.`,
  );
}
