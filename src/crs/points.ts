import { SightlineError } from '../core/errors.js';
import { invalidOption, type Pair } from '../core/options.js';
import type { WarningHandler } from '../core/run.js';
import type { Crs } from './crs.js';

/** Takes a caller's points to the input's coordinates: with `lonlat`, from WGS 84. */
export async function pointPlacer(
  { lonlat, onWarning }: { lonlat?: boolean; onWarning?: WarningHandler },
  crs: Crs | undefined,
): Promise<(point: Pair) => Pair> {
  if (!lonlat) return (point) => point;
  if (!crs) {
    throw new SightlineError(
      'INVALID_CRS',
      'The input has no CRS, so a longitude and latitude cannot be placed on it. Name its CRS, as in ' +
        '--crs EPSG:32611, or give x and y in its own coordinates.',
    );
  }
  const { createConverter, WGS84 } = await import('./convert.js');
  const convert = await createConverter(WGS84, crs, onWarning);
  return ([lon, lat]) => {
    if (Math.abs(lat) <= 90 && Math.abs(lon) <= 360) return convert(lon, lat);
    const expected = 'the longitude, then a latitude from -90 to 90, in degrees';
    throw invalidOption('A lon/lat point', expected, `${lon},${lat}`);
  };
}

/** The likely slip behind a point that lies outside the input's bounds, if there is one, and its remedy. */
export function slipBehind(
  [x, y]: Pair,
  [west, south, east, north]: readonly number[],
  crs: Crs | undefined,
): string | undefined {
  const holds = (a: number, b: number): boolean => a >= west && a <= east && b >= south && b <= north;
  if (holds(x, y)) return undefined;
  if (holds(y, x)) return `${crs?.geographic ? 'Longitude' : 'The easting'} comes first: swap the two.`;
  const mayBeDegrees = crs && !crs.geographic && Math.abs(x) <= 180 && Math.abs(y) <= 90;
  return mayBeDegrees ? 'If that is longitude,latitude, add --lonlat.' : undefined;
}
