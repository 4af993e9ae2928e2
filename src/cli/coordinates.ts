// What --lonlat and --latlon mean, for every command.
import type { Crs } from '../crs/crs.js';
import { type PointInput, type PointPlacer, pointPlacer } from '../crs/points.js';
import type { CoordinateFlags } from './flags.js';
import type { Talk } from './talk.js';

/** Turns the `typed` points into the input's coordinates. */
export function pointReader(
  { lonlat, latlon }: CoordinateFlags,
  crs: Crs | undefined,
  talk: Pick<Talk, 'warn'>,
  typed: readonly PointInput[],
): Promise<PointPlacer> {
  return pointPlacer({ lonlat, latlon, onWarning: talk.warn }, crs, typed);
}
