// The one way that a command reads a list of points.
import type { Option } from 'commander';
import type { ZUnit } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import type { CsvCell } from '../io/text/csv-writer.js';
import type { ObserverRow, PointList } from '../io/vector/observers.js';
import { listFlag } from './legacy-flags.js';
import type { Reporter } from './reporter.js';

export interface ColumnFlags {
  column?: string[];
  lonlat?: boolean;
  latlon?: boolean;
  encoding?: string;
  observerHeight?: number;
  observers?: string;
  targets?: string;
}

export interface ListRequest {
  crs: Crs | undefined;
  flags: ColumnFlags;
  reporter: Reporter;
  spacing?: number;
  /** What a row may set in this command, such as `radius`, `observerHeight` and `weight`. Default: everything. */
  settings?: readonly string[];
  /** The unit of the terrain's heights, which ArcGIS's columns are in. */
  zUnit?: ZUnit;
  /** The metres in a unit of a drawing that has no CRS. Default 1. */
  xyUnit?: number;
  /** The points are looked at, so that an absolute altitude in KML is also their `targetElevation`. */
  asTargets?: boolean;
}

/** The columns of a list that go after a table's own. */
export interface Carried {
  headings: string[];
  /** Those of the row with this index. An index that the list lacks, such as -1, gives empty cells. */
  cells(row: number): CsvCell[];
}

export interface List {
  rows: ObserverRow[];
  /** The summary's words on the columns used and unused. */
  description: string;
  /** The same for --json. */
  facts: { used: Record<string, string>; unused: string[] };
  /** Every column but the name and the position. One that would clash with `header` gets `input_` before it. */
  carried(header: readonly string[], prefix?: string): Carried;
}

export const columnFlag = (): Option =>
  listFlag('--column <setting=heading>', 'the column that holds a setting, as in "observer_height=Tip height (m)"');

const MAX_LISTED = 12;

const listSome = (items: readonly string[]): string =>
  items.slice(0, MAX_LISTED).join(', ') + (items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '');

/** Such as `Turbine as name, x, y; not used: Model`. */
export function describeColumns({ used, unused }: PointList): string {
  const parts = used.map(([heading, setting]) =>
    heading.toLowerCase() === setting ? heading : `${heading} as ${setting}`,
  );
  return [parts.join(', '), unused.length > 0 && `not used: ${listSome(unused)}`].filter(Boolean).join('; ');
}

/** `used` maps each setting to its heading. */
export function columnFacts({ used, unused }: PointList): List['facts'] {
  const headings: Record<string, string> = {};
  for (const [heading, setting] of used) headings[setting] ??= heading;
  return { used: headings, unused };
}

function carry({ others }: PointList, header: readonly string[], prefix = ''): Carried {
  // GIS programs and databases ignore the case of a heading.
  const taken = new Set(header.map((heading) => heading.toLowerCase()));
  const headings = others.headings.map((own) => {
    let heading = prefix + own;
    while (taken.has(heading.toLowerCase())) heading = `input_${heading}`;
    taken.add(heading.toLowerCase());
    return heading;
  });
  return { headings, cells: (row) => others.cells[row] ?? headings.map(() => undefined) };
}

/** For a command with two lists, the headings of --column that the first one lacked. */
const lackedByFirst = new WeakMap<ColumnFlags, Set<string>>();

export async function readList(path: string, { flags, reporter, ...request }: ListRequest): Promise<List> {
  const { readPointList } = await import('../io/vector/observers.js');
  const { column, lonlat, latlon, encoding, observerHeight } = flags;
  const [before, lacked] = [lackedByFirst.get(flags), new Set<string>()];
  lackedByFirst.set(flags, lacked);
  const needsHeading = (heading: string): boolean => {
    lacked.add(heading);
    return !(flags.observers && flags.targets) || (before?.has(heading) ?? false);
  };
  const list = await readPointList(path, {
    ...{ column, lonlat, latlon, encoding, observerHeight, needsHeading, onWarning: reporter.warn },
    asTargets: false,
    ...request,
  });
  return {
    rows: list.rows,
    description: describeColumns(list),
    facts: columnFacts(list),
    carried: (header, prefix) => carry(list, header, prefix),
  };
}
