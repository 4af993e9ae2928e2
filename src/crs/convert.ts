import { SightlineError } from '../core/errors.js';
import type { Pair } from '../core/options/checks.js';
import type { WarningHandler } from '../core/warnings.js';
import { sameCrs, sameDatum } from './compare.js';
import type { Crs } from './crs.js';
import { describeCrs } from './crs.js';
import { createDatumShift } from './datum-shift.js';
import { createProjector, type PointMap } from './projector.js';

export { WGS84 } from './epsg.js';

/**
 * Converts points from one CRS to another, datum shift included. Easting or longitude always comes first.
 * A point that has no counterpart is an INVALID_INPUT error.
 */
export async function createConverter(
  from: Crs,
  to: Crs,
  onWarning?: WarningHandler,
): Promise<(x: number, y: number) => Pair> {
  const convert = await createLenientConverter(from, to, onWarning);
  return (x, y) => {
    const point = convert(x, y);
    if (Number.isFinite(point[0]) && Number.isFinite(point[1])) return point;
    throw new SightlineError(
      'INVALID_INPUT',
      `The point ${x},${y} cannot be converted from ${describeCrs(from)} to ${describeCrs(to)}: it lies outside ` +
        'what they cover. Check the CRS, and that x or longitude comes first.',
    );
  };
}

/** As `createConverter`, but a point with no counterpart gives NaN, and without both CRSs points stay as they are. */
export async function createLenientConverter(
  from: Crs | undefined,
  to: Crs | undefined,
  onWarning?: WarningHandler,
): Promise<PointMap> {
  if (!from || !to || sameCrs(from, to)) return (x, y) => [x, y];
  const steps = [(await createProjector(from)).toLonLat];
  const { fromLonLat } = await createProjector(to);
  if (!sameDatum(from, to)) {
    steps.push(await createDatumShift(from, 'toWgs84', onWarning), await createDatumShift(to, 'fromWgs84', onWarning));
  }
  steps.push(fromLonLat);
  return (x, y) => {
    let point: Pair = [x, y];
    for (const step of steps) point = step(point[0], point[1]);
    return point;
  };
}
