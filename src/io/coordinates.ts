// What it takes to put an input or a result on a map.
import { checkKnown, checkPair, type Pair } from '../core/options/checks.js';
import type { WarningHandler } from '../core/warnings.js';
import type { Crs, CrsInput } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';

/** Between a CRS and WGS 84 longitude and latitude. A point that has no counterpart is an `INVALID_INPUT` error. */
export interface LonLatConverter {
  toLonLat(point: Pair): Pair;
  fromLonLat(point: Pair): Pair;
}

const resolved = async (crs: CrsInput): Promise<Crs> => (await import('../crs/resolve.js')).resolveCrs(crs);

export async function createLonLatConverter(
  crs: CrsInput,
  options: { onWarning?: WarningHandler } = {},
): Promise<LonLatConverter> {
  checkKnown(options, ['onWarning']);
  const [{ createConverter, WGS84 }, own] = await Promise.all([import('../crs/convert.js'), resolved(crs)]);
  const [to, from] = [await createConverter(own, WGS84, options.onWarning), await createConverter(WGS84, own)];
  return {
    toLonLat: (point) => to(...checkPair('point', point)),
    fromLonLat: (point) => from(...checkPair('point', point)),
  };
}

/** The metres on the ground in one unit of x and one of y at a point, as every analysis takes them. */
export async function groundScale(crs: CrsInput, point: Pair): Promise<Pair> {
  const { xScale, yScale, shear } = await groundFrame(await resolved(crs), ...checkPair('point', point));
  return [Math.hypot(xScale, shear), yScale];
}
