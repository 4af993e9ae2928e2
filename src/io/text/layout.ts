// Works out from a table's first lines how it was saved.
import { parseLonLat, plainMinus } from '../../core/degrees.js';
import { SightlineError } from '../../core/errors.js';
import { lengthUnitNamed } from '../../core/units.js';
import { CellScanner, type Separator } from './cells.js';
import { columnUnit, isKnownHeading, namesUnit, parseUnit } from './columns.js';
import { excerpt } from './decode.js';
import { isMissing, mayBeThousands, parseTypedNumber } from './numbers.js';
import { numberWithin } from './quantities.js';

export interface Layout {
  separator: Separator;
  header?: string[];
  width: number;
  /** The first rows of data. */
  sample: string[][];
  /** Each column's unit, from a row of units or else its heading. */
  units: (string | undefined)[];
  /** The decimal mark, if the sample shows it. */
  mark?: '.' | ',';
  /** True if a number such as `1,234.5` shows that the other mark sets off thousands. */
  groups: boolean;
  /** Where the data begins: its place in the text, and its line. */
  start: number;
  line: number;
}

interface Line {
  typed: string[];
  /** The same, with lengths and angles cut down to their numbers. */
  cells: string[];
  comment: boolean;
  start: number;
  line: number;
}

/** In order of preference, where two read the sample equally well. */
const SEPARATORS: readonly Separator[] = ['\t', ';', ',', '|', ' '];
/** The line before the rows of a workbook's sheet. It is not counted, so that each line has its row's number. */
export const SHEET_START = 'sep=, sheet\n';
const SAMPLE_ROWS = 200;
const COMMENT = /[ \t]*(?:#+(?!N\/A|[A-Z/0]+[!?])|\/\/|%|```)/y;
const DATE_OR_TIME = /^\d{1,4}[-/.:]\d{1,2}(?:[-/.:]\d{1,4})?(?:[T ]\d\d?:[\d:.]+ ?(?:Z|[AP]M|[-+][\d:]+)?)?$/i;
const NAMED_DATE =
  /^(?:\d\d?[- ])?(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}\.?[- ](?:\d\d?,? )?\d{4}$/i;

const GROUPED_WITH_DECIMALS = /^[-+−]?[1-9]\d{0,2}([.,])\d{3}(?!\1)([.,])\d+$/;
const TOTAL = /^(?:(?:grand )?totals?|sum|summe|gesamt|average|mean) ?:?$/i;
const UNIT = /^(?:[([].*[)\]]|[mck]?[mvs]|ft|feet|met(?:re|er)s?|deg(?:rees)?|°|-*)$/i;

/** A whole point in one cell: two decimals, WKT, or degrees with their hemispheres. */
const isPoint = (cell: string): boolean =>
  /^[-+−]?\d+\.\d+, ?[-+−]?\d+\.\d+$|^(?:SRID=\d+;)?POINT[ ZM]*\([^()]*\)$/i.test(cell) ||
  (/\d.*[NS].*[EW]|[EW].*\d.*[NS]|^[NS].*\d.*[EW]/.test(cell.slice(0, 100)) && parseLonLat(cell) !== undefined);

const isValue = (cell: string): boolean =>
  !Number.isNaN(parseTypedNumber(cell)) || DATE_OR_TIME.test(cell) || NAMED_DATE.test(cell) || isPoint(cell);

const isBareUnit = (cell: string): boolean => UNIT.test(cell) || lengthUnitNamed(cell) !== undefined;

/** `Five Mile Hill,POINT (1 2)` is not one, but `UTC,degrees_north,ft NAVD88` is. */
function isUnitsRow(cells: string[]): boolean {
  if (cells.every((cell) => UNIT.test(cell))) return true;
  if (cells.some((cell) => /(?<![a-z\d])\d/i.test(cell) || isKnownHeading(cell))) return false;
  return cells.some((cell, column) => namesUnit(cell) && (column > 0 || isBareUnit(cell)));
}

/** Where the words of a comment line begin, or -1 if the line at `start` is not one. */
export function commentAt(text: string, start: number): number {
  COMMENT.lastIndex = start;
  return COMMENT.test(text) ? COMMENT.lastIndex : -1;
}

/** Whether a cell labels a row that a spreadsheet has put under the data. */
export const isTotalLabel = (cell: string): boolean => TOTAL.test(cell);

/** Whether these cells have numbers wherever a known row has, after its first cell. */
export function looksLikeRow(cells: readonly string[], known: readonly string[]): boolean {
  const holdsValue = (cell = ''): boolean => isValue(numberWithin(cell) ?? cell);
  const valued = known.flatMap((cell, column) => (column > 0 && holdsValue(cell) ? [column] : []));
  return valued.length > 0 && valued.slice(0, 2).every((column) => holdsValue(cells[column]));
}

/** Only the columns whose later rows hold lengths or angles are cut down, as headings may be `2m` and `10m` too. */
function stripUnits(lines: Line[]): void {
  const columns = new Set<number>();
  for (const { typed, comment } of lines.slice(lines.length >> 1)) {
    for (const [column, cell] of typed.entries()) if (!comment && numberWithin(cell)) columns.add(column);
  }
  if (columns.size === 0) return;
  for (const line of lines) line.cells = line.typed.map((cell, i) => (columns.has(i) && numberWithin(cell)) || cell);
}

function splitLines(head: string, separator: Separator): Line[] {
  const scanner = new CellScanner(separator);
  const lines: Line[] = [];
  for (
    let start = 0, line = head.startsWith(SHEET_START) ? 0 : 1, rows = 0;
    start < head.length && rows < SAMPLE_ROWS;
    line++
  ) {
    const words = commentAt(head, start);
    const comment = words >= 0;
    const lineEnd = head.indexOf('\n', start) + 1;
    // A stray quote in a comment must not swallow the lines below it.
    scanner.text = comment ? head.slice(0, lineEnd) : head;
    const next = scanner.scan(comment ? words : start);
    const cells = next < 0 ? [head.slice(start, lineEnd - 1)] : scanner.cells();
    if (cells.length > 0 && !/^"?sep=/i.test(head.slice(start, start + 5))) {
      lines.push({ typed: cells, cells, comment, start, line });
      if (!comment) rows++;
    }
    if (next >= 0) line += scanner.innerLines;
    start = next < 0 ? lineEnd : next;
  }
  stripUnits(lines);
  const last = lines.findLastIndex(({ cells, comment }) => !comment && !isTotalLabel(cells.find(Boolean) ?? ''));
  const hasData = lines.slice(0, last + 1).some(({ cells, comment }) => !comment && cells.some(isValue));
  return hasData ? lines.slice(0, last + 1) : lines;
}

/** How much of the sample a way of splitting makes sense of. */
function merit(lines: Line[], separator: Separator): number {
  let total = 0;
  for (const { typed, cells, comment } of lines) {
    if (comment) continue;
    // `name,Coordinates` is two headings, although its words would pass for one.
    const isHeading = (cell: string): boolean => isKnownHeading(cell) && !(separator === ' ' && /\w[,;]\w/.test(cell));
    const sound = typed.filter((cell, column) => isValue(cells[column]) || isHeading(cell));
    // Spaces also cut numbers out of names, such as `Mast 2`.
    const weight = separator === ' ' && sound.length < cells.length ? 0.4 : 1;
    // Counting a separator with each cell makes `1,5` worth the same as one number or as two.
    for (const cell of sound) total += weight * (cell.length + 1);
  }
  return total;
}

function commonWidth(rows: Line[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The index of the first line of data. A damaged row counts as data, so that it is refused and not skipped. */
function firstDataLine(lines: Line[]): number {
  const isWords = ({ cells }: Line): boolean => !cells.some(isValue);
  const valued = lines.filter((line) => !line.comment && !isWords(line));
  const width = commonWidth(valued);
  const top = lines.slice(0, Math.min(20, Math.ceil(lines.length / 2) + 2));
  const named = top.findIndex(
    (line) => !line.comment && isWords(line) && line.cells.length >= width && line.cells.some(isKnownHeading),
  );
  // Titles may hold numbers, but rows of nothing else are data.
  const above = lines.slice(0, Math.max(named, 0));
  const from = above.some((line) => !line.comment && line.cells.length === width && line.cells.every(isValue))
    ? 0
    : named + 1;
  const last = valued.at(-1)?.cells ?? [];
  const isData = ({ cells, comment }: Line): boolean => {
    if (
      comment &&
      cells.length === width &&
      !isValue(last[0] ?? '') &&
      looksLikeRow(cells, last) &&
      (from > 0 || width > 2)
    )
      return true;
    // A name such as `#1 mast` only looks like a comment.
    if (comment) return from > 0 && cells.length > 2 && /^\d/.test(cells[0]) && !isValue(last[0] ?? '');
    if (cells.every((cell) => isMissing(cell) || /^[-+.]?\d\S*$|^[-+]?inf(?:inity)?$|^#/i.test(cell) || isValue(cell)))
      return true;
    if (from > 0) return !isUnitsRow(cells);
    const matching = cells.filter((cell, column) => isValue(cell) && isValue(last[column] ?? '')).length;
    return matching >= (cells.length === width ? 1 : 2);
  };
  const first = lines.findIndex((line, index) => index >= from && isData(line));
  return first >= 0 ? first : Math.min(lines.length, Math.max(from, 1));
}

/** The decimal mark, if the sample shows it. */
export function decimalMark(rows: string[][], separator: Separator, header: readonly string[] = []): Layout['mark'] {
  // The comma in a range of angles, such as "10,50", is no decimal mark.
  const sample = rows.map((cells) =>
    cells.filter((_, column) => !/^(?:azimuth|pitch)\s*(?:$|[([])/i.test(header[column] ?? '')),
  );
  const telling = sample
    .flat()
    .map(plainMinus)
    .filter((cell) => !mayBeThousands(cell));
  if (telling.some((cell) => /^[-+−]?\d*,\d+(?:e[-+]?\d+)?$|^[-+−]?[\d.]+\.\d{3},\d+$/i.test(cell))) return ',';
  if (telling.some((cell) => /^[-+−]?[\d,]*\.\d+(?:e[-+]?\d+)?$/i.test(cell))) return '.';
  // Spreadsheets turn to semicolons where the comma is the decimal mark.
  return separator === ';' && sample.flat().some((cell) => /^[-+−]?\d+,\d+$/.test(cell)) ? ',' : undefined;
}

function layOut(head: string, lines: Line[], separator: Separator): Layout {
  const first = firstDataLine(lines);
  const rows = lines.slice(first).filter(({ comment }) => !comment);
  const width = commonWidth(rows);
  const fits = ({ cells, comment }: Line): boolean => {
    if (cells.every(isValue)) return false;
    if (cells.length === width) return !comment || cells.some(isKnownHeading);
    return !comment && cells.length > 1 && separator !== ' ' && (cells.length > width || cells.some(isKnownHeading));
  };
  // Spaces also part a heading from its unit.
  const above = lines.slice(0, first).map((line) => (separator === ' ' ? joinUnits(line) : line));
  const candidates = above.filter((line) => fits(line) || (width === 0 && !line.comment));
  const headerLine =
    candidates.findLast(({ cells }) => cells.some(isKnownHeading)) ??
    candidates.findLast(({ cells }) => !cells.every(isBareUnit)) ??
    candidates.at(-1);
  const header = headerLine?.cells;
  const unitsRow = lines.slice(headerLine ? above.indexOf(headerLine) + 1 : first, first).find(({ cells, comment }) => {
    const isAligned = cells.length === header?.length || (separator !== ' ' && !comment);
    return isAligned && isUnitsRow(cells);
  })?.cells;
  const sample = rows.map(({ cells }) => cells);
  const mark = decimalMark(sample, separator, headerLine?.cells);
  const { start = head.length, line = head.split('\n').length } = lines[first] ?? {};
  return {
    separator,
    header,
    units: header?.map((heading, column) => parseUnit(unitsRow?.[column] ?? '') ?? columnUnit(heading)) ?? [],
    width: header?.length ?? width,
    sample: rows.map(({ typed }) => typed),
    mark,
    groups: sample.some((cells) => cells.some((cell) => GROUPED_WITH_DECIMALS.exec(cell)?.[2] === (mark ?? ''))),
    start,
    line,
  };
}

function joinUnits(line: Line): Line {
  const cells: string[] = [];
  for (const cell of line.cells) {
    if (cells.length > 0 && /^[([].*[)\]]$/.test(cell)) cells[cells.length - 1] += ` ${cell}`;
    else cells.push(cell);
  }
  return { ...line, cells };
}

/** Lines such as `12,5` are two whole numbers, or one with a decimal comma. */
function isOneColumn({ header, sample, line }: Layout, lines: Line[]): boolean {
  const pair = (cells: string[]): boolean => cells.length <= 2 && /^[-+]?\d+(?:,\d+)?$/.test(cells.join(','));
  if (!sample.every(pair) || sample.every((cells) => cells.length === 1) || (header?.length ?? 0) > 1) return false;
  const heading = lines.findLast((above) => above.line < line && !above.comment)?.cells ?? [];
  if (heading.length === 1 && isKnownHeading(heading[0])) return true;
  if (sample.some((cells) => /^0\d/.test(cells[1] ?? ''))) return true;
  const rising = sample.every((cells, row) => row === 0 || Number(cells[0]) > Number(sample[row - 1][0]));
  if (!rising && (heading.length === 1 || sample.some((cells) => cells.length === 1))) return true;
  if (rising && heading.length !== 1) return false;
  throw new SightlineError(
    'INVALID_INPUT',
    `Line ${line}: ${excerpt(sample[0].join(','))} could be two columns, or one number with a decimal comma. ` +
      'Put a header above it, such as "x,height" or "height".',
  );
}

/** `head` is the table's first lines, ending in `\n`. */
export function sniffLayout(head: string, leastColumns: number): Layout {
  const stated = /^"?sep=([,;\t| ])/i.exec(head)?.[1] as Separator | undefined;
  if (stated) return layOut(head, splitLines(head, stated), stated);
  const readings = SEPARATORS.filter((separator) => separator === ',' || head.includes(separator)).map((separator) => {
    const lines = splitLines(head, separator);
    const rows = lines.filter(({ comment }) => !comment);
    const splits = commonWidth(rows) > 1;
    // One column reads best with commas, which leave a heading of several words whole.
    return { separator, lines, merit: splits || separator === ',' ? merit(lines, separator) + (splits ? 0.5 : 0) : 0 };
  });
  const best = readings.reduce((a, b) => (b.merit > a.merit ? b : a));
  const layout = layOut(head, best.lines, best.separator);
  if (best.separator !== ',' || leastColumns > 1 || !isOneColumn(layout, best.lines)) return layout;
  return layOut(head, splitLines(head, '\t'), '\t');
}
