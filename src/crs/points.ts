// Takes the points that callers give to the input's own coordinates.
import { parseLonLat } from '../core/degrees.js';
import { option, SightlineError } from '../core/errors.js';
import { checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import type { COORDINATE_OPTIONS } from '../core/options/common.js';
import type { Options } from '../core/options/declarations.js';
import type { PointInput } from '../core/options/types.js';
import type { WarningHandler } from '../core/warnings.js';
import type { Crs } from './crs.js';

export type PointOptions = Options<typeof COORDINATE_OPTIONS>;

/** Takes a point to the input's coordinates. `name` is what an error calls it. */
export type PointPlacer = (point: PointInput, name?: string) => Pair;

/** A GeoJSON point's third number, its altitude, is not an observer's height. */
export function checkPoint(name: string, point: PointInput): Pair {
  const geometry = (point as { geometry?: unknown } | undefined)?.geometry ?? point;
  const { type, coordinates } = (geometry ?? {}) as { type?: string; coordinates?: number[] };
  return checkPair(name, type === 'Point' ? coordinates?.slice?.(0, 2) : point);
}

/** `points` are those that will be placed: the projection code is loaded only if one of them needs it. */
export async function pointPlacer(
  { lonlat, latlon, onWarning }: PointOptions & { onWarning?: WarningHandler },
  crs: Crs | undefined,
  points: readonly unknown[],
): Promise<PointPlacer> {
  if (lonlat && latlon) throw new SightlineError('INVALID_OPTION', 'Give lonlat or latlon, not both.');
  const inDegrees = lonlat || latlon;
  if (!inDegrees && !points.some((point) => typeof point === 'string' && parseLonLat(point))) {
    return (point, name = 'A point') => checkPoint(name, point);
  }
  if (!crs) {
    throw new SightlineError(
      'INVALID_CRS',
      'The input has no CRS, so a longitude and latitude cannot be placed on it. Name its CRS, as in ' +
        `${option('crs', 'EPSG:32611')}, or give x and y in its own coordinates.`,
    );
  }
  const { createConverter, WGS84 } = await import('./convert.js');
  const convert = await createConverter(WGS84, crs, onWarning);
  return (point, name = 'A point') => {
    const written = typeof point === 'string' ? parseLonLat(point, latlon) : undefined;
    const pair = written ?? checkPoint(name, point);
    if (!written && !inDegrees) return pair;
    const [lon, lat] = latlon && !written ? [pair[1], pair[0]] : pair;
    if (Math.abs(lat) <= 90 && Math.abs(lon) <= 360) return convert(lon, lat);
    const expected = latlon
      ? `a latitude from -90 to 90, then the longitude, in degrees (${option('lonlat')} takes the longitude first)`
      : `the longitude, then a latitude from -90 to 90, in degrees (${option('latlon')} takes the latitude first)`;
    throw invalidOption(latlon ? 'A lat/lon point' : 'A lon/lat point', expected, String(point));
  };
}

/** The likely slip behind a point that lies outside the input's bounds, if there is one, and its remedy. */
export function suggestPointFix(
  [x, y]: Pair,
  [west, south, east, north]: readonly number[],
  crs: Crs | undefined,
): string | undefined {
  const holds = (a: number, b: number): boolean => a >= west && a <= east && b >= south && b <= north;
  // The middle of a local projection is no slip.
  if (holds(x, y) || (x === 0 && y === 0 && crs?.projection?.method === 'aeqd')) return undefined;
  if (holds(y, x)) {
    return crs?.geographic
      ? `Longitude comes first: swap the two, or add ${option('latlon')}.`
      : 'The easting comes first: swap the two.';
  }
  if (!crs || crs.geographic) return undefined;
  const isLonLat = (lon: number, lat: number): boolean => Math.abs(lon) <= 180 && Math.abs(lat) <= 90;
  if (!isLonLat(x, y)) return isLonLat(y, x) ? `If that is latitude,longitude, add ${option('latlon')}.` : undefined;
  const other = isLonLat(y, x) ? `; if latitude,longitude, add ${option('latlon')}` : '';
  return `If that is longitude,latitude, add ${option('lonlat')}${other}.`;
}
