// A profile from a table: heights alone, or x and heights.

import { option, SightlineError } from '../../core/errors.js';
import { yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import { DecimalList, joinLists } from '../../profile/decimals.js';
import { invalid } from '../bytes/byte-source.js';
import { columnUnit } from '../text/columns.js';
import { excerpt, type TextSource } from '../text/decode.js';
import { parseTypedNumber } from '../text/numbers.js';
import { isAngle, type LengthUnit } from '../text/quantities.js';
import { findLengthUnit, listUnused, parsePreamble, warnOfFeet } from '../text/statements.js';
import { openTable, type Row, type Table } from '../text/table.js';
import { unitNamed } from '../units.js';
import { chooseColumns } from './columns.js';
import { DateList, findDateOrder, holdsDates, parseTime } from './dates.js';
import { Heights } from './heights.js';
import type { LoadedProfile } from './loaded.js';
import type { ReadProfileOptions } from './options.js';

/** A column, and the unit of length that it states. */
interface Axis {
  column: number;
  unit?: LengthUnit;
}

const TIME_HEADING = /time|date|year|month|week|day|epoch|^t$/i;

/** In a lone column, a missing value is an empty line; but some files have one after every row. */
async function readLoneColumn(table: Table, unit: LengthUnit, heights: Heights): Promise<void> {
  // For each number of empty lines between two heights, the line where it is first met.
  const spacings = new Map<number, number>();
  let [before, last] = [-1, -1];
  await table.readRows((row) => {
    const spacing = row.emptyRows - before;
    if (before >= 0 && spacing !== last) {
      if (!spacings.has(spacing)) spacings.set(spacing, row.lastEmptyLine);
      last = spacing;
    }
    before = row.emptyRows;
    heights.push(row.decimal(0, unit), row.line);
  });
  if (spacings.size < 2) return;
  const usual = Math.min(...spacings.keys());
  const firstGap = [...spacings].find(([spacing]) => spacing > usual)?.[1];
  throw new SightlineError(
    'INVALID_INPUT',
    `Line ${firstGap}: it is empty, which leaves a gap in the heights. Fill it in, or remove it.`,
  );
}

/** Whether the first cells of x run back in time. */
function isNewestFirst(cells: string[], areDates: boolean): boolean {
  const order = findDateOrder(cells);
  const times = cells.map((cell) => (areDates ? parseTime(cell, order) : parseTypedNumber(cell)));
  // A clock that passes midnight falls once, and then rises.
  return times.length > 1 && times[1] < times[0] && times[times.length - 1] < times[0] && !(times[2] > times[1]);
}

async function readColumns(
  table: Table,
  [x, y]: Axis[],
  heights: Heights,
  { warn, signal }: { warn: WarningHandler; signal?: AbortSignal },
): Promise<{ along: DateList | DecimalList; reversed: boolean }> {
  const heading = table.header?.[x.column] ?? '';
  const sample = table.sample.map((cells) => cells[x.column] ?? '');
  const isDegrees = isAngle(sample[0]);
  const dates = !isDegrees && holdsDates(heading, sample, warn) ? new DateList(findDateOrder(sample)) : undefined;
  const reversed = (!!dates || TIME_HEADING.test(heading)) && isNewestFirst(sample, !!dates);
  const list = dates?.elapsed ?? new DecimalList();
  let previous = 0;
  const add = (at: string, height: string, line: number): void => {
    if (dates) dates.push(at, line);
    else list.push(at);
    if (!list.rises()) {
      throw invalid(
        `Line ${line}: x must increase, but ${excerpt(at)} does not come after the x on line ${previous}.`,
        `Sort the rows and merge those that repeat, or choose another column with ${option('x')}.`,
      );
    }
    previous = line;
    heights.push(height, line);
  };
  const readX = (row: Row): string =>
    dates ? row.text(x.column) : isDegrees ? String(row.degrees(x.column)) : row.decimal(x.column, x.unit);
  const held: Parameters<typeof add>[] = [];
  const take: typeof add = reversed ? (...cells) => void held.push(cells) : add;
  await table.readRows((row) => take(readX(row), row.decimal(y.column, y.unit ?? 'm'), row.line));
  for (let count = 0; held.length > 0; count++) {
    add(...(held.pop() as Parameters<typeof add>));
    if (count % 4096 === 0) await yieldToEventLoop(signal);
  }
  if (reversed) warn('Its newest row is first, so it is read from the last row, which is vertex 0.', 'REPAIRED_INPUT');
  return { along: dates ?? list, reversed };
}

/** An axis's heading, with its unit where that is stated elsewhere. */
function nameAxis(table: Table, { column, unit }: Axis, fallback: string): string {
  const heading = table.header?.[column] || fallback;
  const stated = unit ?? table.unitOf(column);
  if (!stated || stated === columnUnit(heading)) return heading;
  return `${heading.replace(/\s*[([].*[)\]]$/, '')} (${stated})`;
}

async function readRows(
  table: Table,
  options: ReadProfileOptions,
  heights: Heights,
  warn: WarningHandler,
): Promise<LoadedProfile> {
  const { header, width, sample, preamble } = table;
  if (sample.length === 0)
    throw new SightlineError('INVALID_INPUT', 'It holds no numbers. Give it a height on each line.');
  const isOneRow = sample.length === 1 && width > 2 && !header && options.x === undefined && options.y === undefined;
  const columns = isOneRow ? { x: -1, y: 0 } : chooseColumns(table, options);
  const [x, y] = [columns.x, columns.y].map((column): Axis => ({ column, unit: findLengthUnit(table, column, warn) }));
  const stated = parsePreamble(preamble);
  y.unit ??= stated.zUnit;
  if (x.column >= 0 && !TIME_HEADING.test(header?.[x.column] ?? '')) x.unit ??= stated.xyUnit;
  if (!y.unit && !options.zUnit) warnOfFeet(preamble, warn);
  const { along, reversed = false } =
    x.column >= 0 ? await readColumns(table, [x, y], heights, { ...options, warn }) : {};
  if (!along && width === 1) await readLoneColumn(table, y.unit ?? 'm', heights);
  else if (!along) {
    const end = isOneRow ? width : y.column + 1;
    await table.readRows((row) => {
      for (let column = y.column; column < end; column++) heights.push(row.decimal(column, y.unit ?? 'm'), row.line);
    });
  }
  const about = {
    format: 'table' as const,
    names: { x: along ? nameAxis(table, x, 'x') : 'Vertex', heights: nameAxis(table, y, 'Height') },
    zUnit: unitNamed(y.unit),
    units: { x: x.unit, heights: y.unit },
    unused: isOneRow ? [] : listUnused(table, [x.column, y.column]),
    reversed,
  };
  if (!(along instanceof DateList)) return { ...joinLists(along, heights.list), ...about };
  const { x: elapsed, calendar } = along.finish();
  const names = { ...about.names, x: header?.[x.column] || 'x' };
  return { ...joinLists(elapsed, heights.list), ...about, names, calendar, dates: along.typed };
}

async function readOpenTable(table: Table, options: ReadProfileOptions, warn: WarningHandler): Promise<LoadedProfile> {
  try {
    const heights = new Heights(options.nodata);
    const profile = await readRows(table, options, heights, warn);
    heights.warnOfNodata(warn);
    return profile;
  } finally {
    await table.close();
  }
}

/** `open` gives the file from its start each time. */
export async function readTable(
  open: () => TextSource,
  options: ReadProfileOptions,
  warn: WarningHandler,
): Promise<LoadedProfile> {
  const { encoding } = options;
  const hasX = options.x !== undefined && String(options.x).toLowerCase() !== 'none';
  const table = await openTable(open(), { leastColumns: hasX || Number(options.y) > 1 ? 2 : 1, encoding, warn }).catch(
    async (doubt) => {
      // Lines such as 12,5 are in doubt when x fails to rise, which is more often a fault in x than a decimal comma.
      const asPairs = await openTable(open(), { leastColumns: 2, encoding });
      await readOpenTable(asPairs, options, () => {}).catch((error) => {
        if (!(error instanceof SightlineError)) throw error;
        throw new SightlineError(
          error.code,
          `${error.message} If the commas are decimal marks, put the header "height" on top.`,
        );
      });
      throw doubt;
    },
  );
  return readOpenTable(table, options, warn);
}
