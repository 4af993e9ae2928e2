// A profile from a table: heights alone, or x and heights.

import { SightlineError } from '../../core/errors.js';
import type { WarningHandler } from '../../core/run.js';
import { DecimalList, joinLists } from '../../profile/decimals.js';
import { columnUnit } from '../text/columns.js';
import { excerpt, type TextSource } from '../text/decode.js';
import { openTable, type Table } from '../text/table.js';
import { unitNamed } from '../units.js';
import { type ColumnOptions, chooseColumns } from './columns.js';
import { DateList, dateOrderOf, looksLikeTime } from './dates.js';
import { Heights } from './heights.js';
import type { LoadedProfile } from './loaded.js';

export interface TableProfileOptions extends ColumnOptions {
  nodata?: number;
}

/** In a lone column, a missing value is an empty line; but some files have one after every row. */
async function readLoneColumn(table: Table, heights: Heights): Promise<void> {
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
    heights.push(row.decimal(0), row.line);
  });
  if (spacings.size < 2) return;
  const usual = Math.min(...spacings.keys());
  const firstGap = [...spacings].find(([spacing]) => spacing > usual)?.[1];
  throw new SightlineError(
    'INVALID_INPUT',
    `Line ${firstGap}: it is empty, which leaves a gap in the heights. Fill it in, or remove it.`,
  );
}

async function readColumns(
  table: Table,
  { x, y }: { x: number; y: number },
  heights: Heights,
): Promise<DateList | DecimalList> {
  const sample = table.sample.map((cells) => cells[x] ?? '');
  const dates = looksLikeTime(sample[0]) ? new DateList(dateOrderOf(sample)) : undefined;
  const list = dates?.elapsed ?? new DecimalList();
  let previous = 0;
  await table.readRows((row) => {
    if (dates) dates.push(row, x);
    else list.push(row.decimal(x));
    if (!list.rises()) {
      throw row.error(
        `x must increase, but ${excerpt(row.text(x))} does not come after the x on line ${previous}. ` +
          'Sort the rows and merge those that repeat, or choose another column with --x.',
      );
    }
    previous = row.line;
    heights.push(row.decimal(y), row.line);
  });
  return dates ?? list;
}

async function readRows(table: Table, options: TableProfileOptions, heights: Heights): Promise<LoadedProfile> {
  const { header, width, sample } = table;
  if (sample.length === 0)
    throw new SightlineError('INVALID_INPUT', 'It holds no numbers. Give it a height on each line.');
  const isOneRow = sample.length === 1 && width > 2 && !header && options.x === undefined && options.y === undefined;
  const { x, y } = isOneRow ? { x: -1, y: 0 } : chooseColumns(table, options);
  let along: DateList | DecimalList | undefined;
  if (x >= 0) along = await readColumns(table, { x, y }, heights);
  else if (width === 1) await readLoneColumn(table, heights);
  else {
    await table.readRows((row) => {
      for (let column = y; column < (isOneRow ? width : y + 1); column++) heights.push(row.decimal(column), row.line);
    });
  }
  const names = { x: x < 0 ? 'Vertex' : header?.[x] || 'x', heights: header?.[y] || 'Height' };
  const about = { format: 'table', names, zUnit: unitNamed(columnUnit(header?.[y] ?? '')) } as const;
  if (!(along instanceof DateList)) return { ...joinLists(along, heights.list), ...about };
  const { x: elapsed, calendar } = along.finish();
  return { ...joinLists(elapsed, heights.list), ...about, calendar, dates: along.typed };
}

async function readOpenTable(table: Table, options: TableProfileOptions, warn: WarningHandler): Promise<LoadedProfile> {
  try {
    const heights = new Heights(options.nodata);
    const profile = await readRows(table, options, heights);
    heights.warnOfVoids(warn);
    return profile;
  } finally {
    await table.close();
  }
}

/** `open` gives the file from its start each time. */
export async function readTable(
  open: () => TextSource,
  options: TableProfileOptions,
  warn: WarningHandler,
): Promise<LoadedProfile> {
  const hasX = options.x !== undefined && String(options.x).toLowerCase() !== 'none';
  const table = await openTable(open(), { leastColumns: hasX || Number(options.y) > 1 ? 2 : 1, warn }).catch(
    async (doubt) => {
      // Lines such as 12,5 are in doubt when x fails to rise, which is more often a fault in x than a decimal comma.
      const asPairs = await openTable(open(), { leastColumns: 2 });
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
