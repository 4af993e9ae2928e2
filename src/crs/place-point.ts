import type { Pair } from '../core/options/checks.js';
import { COORDINATE_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import type { Crs } from './crs.js';
import { type PointPlacer, pointPlacer } from './points.js';

const OPTIONS = { ...COORDINATE_OPTIONS, ...WARNING_OPTIONS };

/**
 * Takes a point, in any form that the analyses accept, to the coordinates of a CRS.
 *
 * @example
 * const { crs } = await readGrid('examples/jacksboro.tif');
 * const [x, y] = await placePoint('36.1983N,84.2308W', crs);
 */
export async function placePoint(
  point: Parameters<PointPlacer>[0],
  crs: Crs | undefined,
  options: Options<typeof OPTIONS> = {},
): Promise<Pair> {
  checkOptions(options, OPTIONS);
  return (await pointPlacer(options, crs, [point]))(point);
}
