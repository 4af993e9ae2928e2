import type { Pair } from '../options/checks.js';
import type { Bounds } from './union.js';

/** Data across the antimeridian runs on past 180°, so this moves a longitude by whole turns to the one nearest to it. */
export function wrapLongitude([x, y]: Pair, [west, , east]: Bounds, crs?: { geographic: boolean; unit: number }): Pair {
  if (!crs?.geographic || (x >= west && x <= east)) return [x, y];
  const turn = 360 / crs.unit;
  return [x + turn * Math.round(((west + east) / 2 - x) / turn), y];
}
