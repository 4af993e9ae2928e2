// The one way that a command reads a list of points.
import type { PointList, ReadObserversOptions } from '../io/index.js';
import { LIST_OPTIONS, pickOptions } from '../options.js';
import type { Run } from './runner.js';

type ListRun = Pick<Run, 'flags' | 'reporter'>;
type ListFlags = ReadObserversOptions & { observers?: string; targets?: string; candidates?: string };

/** For a command with two lists, the headings of --column that the first one lacked. */
const missingFromFirst = new WeakMap<object, string[]>();

/** `request` has what the flags do not say: the terrain's CRS and units, and what a row may set. */
export async function readList(run: ListRun, path: string, request: ReadObserversOptions): Promise<PointList> {
  const { readPointList } = await import('../io/index.js');
  const { crs, zUnit, xyUnit, observers, targets, ...flags } = run.flags as ListFlags;
  const list = await readPointList(path, {
    ...pickOptions(flags, LIST_OPTIONS),
    requiredColumns: observers && targets ? (missingFromFirst.get(run.flags) ?? []) : undefined,
    asTargets: false,
    onProgress: run.reporter.progress('Reading the list'),
    onWarning: run.reporter.warn,
    ...request,
  });
  missingFromFirst.set(run.flags, list.missingColumns);
  return list;
}

/** For a command whose list is optional. */
export function warnIfNoList({ flags, reporter }: ListRun): void {
  const { observers, targets, candidates, column } = flags as ListFlags;
  if (column && !(observers ?? targets ?? candidates))
    reporter.warn('--column is not used, as no list of points is given.');
}
