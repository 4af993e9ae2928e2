// Finds values that look like nodata where a grid does not declare them.
import { option, SightlineError } from '../core/errors.js';
import { METRES_PER_UNIT } from '../core/units.js';
import type { WarningHandler } from '../core/warnings.js';
import type { GridHeader } from './header.js';
import { addStatistics, emptyStatistics, type GridData, nodataRange, sampleTypeOf } from './samples.js';

/** Beyond this many metres a double no longer holds a sight line to a micrometre, and no ground lies there. */
const HIGHEST = 1e8;

/** The values that files often use for nodata without saying so. */
export const COMMON_NODATA: readonly number[] = [
  ...[-999, -999.25, -999.9, -999.99, -8888, -9998, -9999, -9999.9, -9999.99, -99999, -999999, -9999999, -99999999],
  ...[-32768, -32767, -32766, 32767, 65535, 99999, 999999, 9999999, -3.4028234663852886e38],
];

/** The usual nodata value that a grid's lowest or highest stored value is, if either is. `unit` is its metres. */
export function findCommonNodata(extremes: readonly number[], unit: number): number | undefined {
  // No ground is 9,999 m high, but much is 9,999 ft.
  const suspects = unit === 1 ? [...COMMON_NODATA, 9999] : COMMON_NODATA;
  const isHeld = (value: number): boolean =>
    extremes.some((held) => Math.min(Math.abs(held - value), Math.abs(held - Math.fround(value))) < 1e-6);
  return suspects.find(isHeld) ?? extremes.find((held) => Number.isFinite(held) && Math.abs(held * unit) > HIGHEST);
}

export function undeclaredNodataWarning(value: number): string {
  return `The grid holds ${value}, which is taken as a height. If it marks nodata, add ${option('nodata', value)}.`;
}

/** Warns if the lowest or the highest of some cells is a usual nodata value. */
export function warnOfUndeclaredNodata(cells: GridData, { nodata, zUnit }: GridHeader, warn?: WarningHandler): void {
  if (!warn) return;
  const statistics = emptyStatistics();
  addStatistics(statistics, cells, nodataRange(nodata, sampleTypeOf(cells)));
  const suspect = findCommonNodata([statistics.lowest, statistics.highest], METRES_PER_UNIT[zUnit ?? 'm']);
  if (suspect) warn(undeclaredNodataWarning(suspect), 'UNDECLARED_NODATA');
}

/** Given a grid's lowest and highest heights in metres, refuses what cannot be ground, and warns of a usual nodata value. */
export function checkExtremes(
  [lowest, highest]: readonly [number, number],
  encoding: { unit: number; offset: number; scale: number },
  warn?: WarningHandler,
): void {
  const stored = (metres: number): number => (metres / encoding.unit - encoding.offset) / encoding.scale;
  if (lowest < -HIGHEST || highest > HIGHEST) {
    const value = stored(lowest < -HIGHEST ? lowest : highest);
    throw new SightlineError(
      'INVALID_INPUT',
      `The grid holds ${value}, which cannot be a height. If it marks nodata, add ${option('nodata', value)}.`,
    );
  }
  const suspect = findCommonNodata([lowest, highest].map(stored), encoding.unit * encoding.scale);
  if (suspect) warn?.(undeclaredNodataWarning(suspect), 'UNDECLARED_NODATA');
}
