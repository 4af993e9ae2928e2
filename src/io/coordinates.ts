// What it takes to put an input or a result on a map.

import type { Pair } from '../core/options/checks.js';
import { WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions } from '../core/options/declarations.js';
import type { PointInput } from '../core/options/types.js';
import type { WarningHandler } from '../core/warnings.js';
import type { Crs, CrsInput } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';
import { checkPoint } from '../crs/points.js';

/** Between a CRS and WGS 84 longitude and latitude. A point that has no counterpart is an `INVALID_INPUT` error. */
export interface LonLatConverter {
  toLonLat(point: Exclude<PointInput, string>): Pair;
  fromLonLat(point: Exclude<PointInput, string>): Pair;
}

const loadCrs = async (crs: CrsInput): Promise<Crs> => (await import('../crs/resolve.js')).resolveCrs(crs);

/**
 * Converts points between a CRS and WGS 84.
 * @example
 * (await createLonLatConverter('EPSG:32611')).toLonLat([500000, 0]); // about [-117, 0]
 */
export async function createLonLatConverter(
  crs: CrsInput,
  options: { onWarning?: WarningHandler } = {},
): Promise<LonLatConverter> {
  checkOptions(options, WARNING_OPTIONS);
  const [{ createConverter, WGS84 }, own] = await Promise.all([import('../crs/convert.js'), loadCrs(crs)]);
  const [to, from] = [await createConverter(own, WGS84, options.onWarning), await createConverter(WGS84, own)];
  return {
    toLonLat: (point) => to(...checkPoint('point', point)),
    fromLonLat: (point) => from(...checkPoint('point', point)),
  };
}

/**
 * The metres on the ground in one unit of x and one of y at a point, as every analysis takes them.
 * @example
 * const [east, north] = await groundScale('EPSG:4326', [10, 60]); // about 55,800 and 111,400
 */
export async function groundScale(crs: CrsInput, point: Exclude<PointInput, string>): Promise<Pair> {
  const { xScale, yScale, shear } = await groundFrame(await loadCrs(crs), ...checkPoint('point', point));
  return [Math.hypot(xScale, shear), yScale];
}
