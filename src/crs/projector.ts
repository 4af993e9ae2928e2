// Between a CRS's own x and y and longitude and latitude on its datum, by way of proj4.
import type { Converter } from 'proj4';
import type { Pair } from '../core/options/checks.js';
import type { Crs, Projection } from './crs.js';
import { describeCrs, invalidCrs } from './crs.js';
import { ellipsoidOf, inverseFlatteningOf } from './epsg.js';

export type PointMap = (x: number, y: number) => Pair;

/** Longitudes are degrees from Greenwich. A point with no counterpart gives NaN. */
interface Projector {
  toLonLat: PointMap;
  fromLonLat: PointMap;
}

const NOWHERE: Pair = [Number.NaN, Number.NaN];
/** Outside its domain a projection often gives a wrong point rather than none; it shows by not coming back. */
const ROUND_TRIP_METRES = 1000;
const METRES_PER_DEGREE = 111_000;

export const wrapLongitude = (lon: number): number => (Math.abs(lon) <= 180 ? lon : lon - 360 * Math.round(lon / 360));

/** Some of proj4's methods read the flattening, and do not derive it from the axes. */
export function ellipsoidTerms(ellipsoid: Crs['ellipsoid']): string {
  const inverse = inverseFlatteningOf(ellipsoid);
  return `+a=${ellipsoid.semiMajor} ${inverse ? `+rf=${inverse}` : `+b=${ellipsoid.semiMinor}`}`;
}

/** Both directions between two PROJ strings. */
export async function proj4Maps(from: string, to: string): Promise<[PointMap, PointMap]> {
  const { proj4 } = await import('#proj4');
  let converter: Converter;
  try {
    converter = proj4(from, to);
  } catch {
    throw invalidCrs(`The parameters ${to} make no projection.`);
  }
  const guarded =
    (direction: 'forward' | 'inverse'): PointMap =>
    (x, y) => {
      try {
        const point = converter[direction]({ x, y });
        return [point.x ?? Number.NaN, point.y ?? Number.NaN];
      } catch {
        return NOWHERE;
      }
    };
  return [guarded('forward'), guarded('inverse')];
}

/** The projection as proj4 wants it, less the false origin, unit and axes, which not all its methods apply. */
function projectionTerms({ method, parameters }: Projection): string {
  const { x_0, y_0, no_uoff, R_A, ...rest } = parameters;
  const terms: Projection['parameters'] = { lat_0: 0, lon_0: 0, k_0: 1, ...rest };
  let name = method === 'webmerc' ? 'merc' : method;
  if (['lcc', 'aea', 'eqdc'].includes(method)) {
    // proj4 takes a parallel of 0 for one that is missing.
    terms.lat_1 ||= 1e-12;
    terms.lat_2 ||= 1e-12;
  } else if (method === 'omerc') {
    Object.assign(terms, { lonc: terms.lon_0, alpha: terms.alpha ?? 0, gamma: terms.gamma ?? 0 });
    if (!no_uoff && terms.alpha === 90 && terms.gamma === 90) name = 'somerc';
  } else if (method === 'labrd') terms.azi = terms.alpha;
  else if (method === 'cea') terms.lat_ts ??= 0;
  const written = Object.entries(terms).map(([key, value]) => `+${key}=${value}`);
  return `+proj=${name} ${written.join(' ')} +over${no_uoff ? ' +no_uoff' : ''}`;
}

/** The figure that a projection is computed on, which may be a sphere though the datum's is not. */
export function figureFor(ellipsoid: Crs['ellipsoid'], { method, parameters }: Projection): Crs['ellipsoid'] {
  const { semiMajor: a, semiMinor: b } = ellipsoid;
  // As in GDAL and ArcGIS, which make the data.
  if (method === 'webmerc' || method === 'eqc') return ellipsoidOf(a, 0);
  if (!(parameters.R_A || method === 'mill') || a === b) return ellipsoid;
  const eccentricity = Math.sqrt(1 - (b / a) ** 2);
  return ellipsoidOf(Math.sqrt((a * a + (b * b * Math.atanh(eccentricity)) / eccentricity) / 2), 0);
}

async function projectionMaps(crs: Crs, projection: Projection): Promise<[PointMap, PointMap]> {
  const shape = ellipsoidTerms(figureFor(crs.ellipsoid, projection));
  const [project, unproject] = await proj4Maps(`+proj=longlat ${shape}`, `${projectionTerms(projection)} ${shape}`);
  const { x_0 = 0, y_0 = 0 } = projection.parameters;
  const axes = projection.axes ?? 'en';
  const swapped = /^[ns]/.test(axes);
  const eastUnit = axes.includes('w') ? -crs.unit : crs.unit;
  const northUnit = axes.includes('s') ? -crs.unit : crs.unit;
  const forward: PointMap = (lon, lat) => {
    const [east, north] = project(lon, lat);
    const [x, y] = [(east + x_0) / eastUnit, (north + y_0) / northUnit];
    return swapped ? [y, x] : [x, y];
  };
  return [forward, (x, y) => unproject((swapped ? y : x) * eastUnit - x_0, (swapped ? x : y) * northUnit - y_0)];
}

export async function createProjector(crs: Crs): Promise<Projector> {
  const { unit, projection } = crs;
  const meridian = crs.datum?.primeMeridian ?? 0;
  if (crs.geographic) {
    return {
      toLonLat: (x, y) => (Math.abs(y * unit) <= 90 ? [x * unit + meridian, y * unit] : NOWHERE),
      fromLonLat: (lon, lat) => [(lon - meridian) / unit, lat / unit],
    };
  }
  if (!projection) {
    const cause = `Sightline cannot convert between ${describeCrs(crs)} and longitude and latitude.`;
    throw invalidCrs(cause, "Work in the data's own coordinates, or name another CRS for it.");
  }
  const [forward, inverse] = await projectionMaps(crs, projection);
  const centre = projection.parameters.lon_0 ?? 0;
  return {
    toLonLat(x, y) {
      const [lon, lat] = inverse(x, y);
      const [backX, backY] = forward(lon, lat);
      const drift = Math.hypot(backX - x, backY - y) * unit;
      return drift < ROUND_TRIP_METRES ? [wrapLongitude(lon + meridian), lat] : NOWHERE;
    },
    fromLonLat(lon, lat) {
      const local = centre + wrapLongitude(lon - meridian - centre);
      const point = forward(local, lat);
      const [backLon, backLat] = inverse(...point);
      const drift = Math.hypot(wrapLongitude(backLon - local) * Math.cos((lat * Math.PI) / 180), backLat - lat);
      return drift * METRES_PER_DEGREE < ROUND_TRIP_METRES ? point : NOWHERE;
    },
  };
}
