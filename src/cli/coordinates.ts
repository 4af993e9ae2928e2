// What --lonlat means, for every command.

import type { Pair } from '../core/options.js';
import type { Crs } from '../crs/crs.js';
import { pointPlacer } from '../crs/points.js';
import type { CoordinateFlags } from './flags.js';
import type { Talk } from './talk.js';

/** Turns points as they were typed into the input's coordinates. */
export function pointReader(
  flags: CoordinateFlags,
  crs: Crs | undefined,
  talk: Pick<Talk, 'warn'>,
): Promise<(typed: Pair) => Pair> {
  return pointPlacer({ lonlat: flags.lonlat, onWarning: talk.warn }, crs);
}
