// What --lonlat and --latlon mean, for every command.

import type { PointInput } from '../core/options/types.js';
import type { Crs } from '../crs/crs.js';
import { type PointPlacer, pointPlacer } from '../crs/points.js';
import type { CoordinateFlags } from './legacy-flags.js';
import type { Reporter } from './reporter.js';

/** Turns the `typed` points into the input's coordinates. */
export function pointReader(
  { lonlat, latlon }: CoordinateFlags,
  crs: Crs | undefined,
  reporter: Pick<Reporter, 'warn'>,
  typed: readonly PointInput[],
): Promise<PointPlacer> {
  return pointPlacer({ lonlat, latlon, onWarning: reporter.warn }, crs, typed);
}
