// The one way that a command reads a list of points.
import type { Option } from 'commander';
import type { ZUnit } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import type { CsvCell } from '../io/text/csv-writer.js';
import type { ObserverRow } from '../io/vector/observers.js';
import { listFlag } from './flags.js';
import type { Talk } from './talk.js';

export interface ColumnFlags {
  column?: string[];
  lonlat?: boolean;
  latlon?: boolean;
  encoding?: string;
  observerHeight?: number;
}

export interface ListRequest {
  crs: Crs | undefined;
  flags: ColumnFlags;
  talk: Talk;
  spacing?: number;
  /** What a row may set in this command, such as `radius`, `observerHeight` and `weight`. Default: everything. */
  settings?: readonly string[];
  /** The unit of the terrain's heights, which ArcGIS's columns are in. */
  zUnit?: ZUnit;
  /** The metres in a unit of a drawing that has no CRS. Default 1. */
  xyUnit?: number;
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

export async function readList(path: string, { crs, flags, talk, spacing }: ListRequest): Promise<List> {
  const { readObservers } = await import('../io/vector/observers.js');
  const rows = await readObservers(path, { crs, lonlat: flags.lonlat, spacing, onWarning: talk.warn });
  return { rows, description: '', facts: { used: {}, unused: [] }, carried: () => ({ headings: [], cells: () => [] }) };
}
