import { SightlineError } from '../core/errors.js';
import type { ZUnit } from '../core/units.js';

/** A coordinate reference system, as plain data. */
export interface Crs {
  name: string;
  /** The EPSG code of its horizontal part, if it has one. */
  epsg?: number;
  /** True when x and y are longitude and latitude. */
  geographic: boolean;
  /** Metres in one unit of x and y; degrees, when geographic. */
  unit: number;
  /** The unit of its vertical part, if it has one. */
  zUnit?: ZUnit;
  ellipsoid: { semiMajor: number; semiMinor: number };
  datum?: Datum;
  /** Absent when geographic, and for a local grid or a method that Sightline cannot compute. */
  projection?: Projection;
}

/** What ties the ellipsoid to the Earth. */
export interface Datum {
  /** The EPSG code of the geographic CRS on this datum, such as 4326. */
  epsg?: number;
  /** Degrees east of Greenwich; 0 if absent. */
  primeMeridian?: number;
  /** A stated shift, as PROJ's `+towgs84`. It overrides those that EPSG lists. */
  toWgs84?: number[];
}

/** A map projection, in PROJ's words. */
export interface Projection {
  /** Such as `tmerc`. */
  method: string;
  /** Such as `lon_0`, in degrees and metres. One that is absent is 0, or 1 for `k_0`. */
  parameters: Record<string, number>;
  /** Where x and y point, if not east and north: `ws` is west and south. */
  axes?: string;
}

/** A `Crs`, or text that names one: `EPSG:32611`, WKT or a PROJ string. */
export type CrsInput = Crs | string;

/**
 * How offsets from one point measure on the ground, in metres:
 * `right = xScale * dx` and `up = shear * dx + yScale * dy`, where up is grid north.
 */
export interface GroundFrame {
  xScale: number;
  yScale: number;
  shear: number;
  /** The ellipsoid's mean radius, in metres. */
  radius: number;
  /** True when the scales are not simply the CRS's unit: on lon/lat, or where a projection is off by over 1 %. */
  rescaled: boolean;
}

export const CRS_FORMS = 'Give an EPSG code such as EPSG:32611, WKT, PROJJSON or a PROJ string.';

export function invalidCrs(cause: string, remedy = CRS_FORMS): SightlineError {
  return new SightlineError('INVALID_CRS', `${cause} ${remedy}`);
}

/**
 * One line for a summary.
 * @example
 * describeCrs((await readGrid('examples/jacksboro.tif')).crs); // 'WGS 84 (EPSG:4326)'
 */
export function describeCrs(crs: Crs | undefined): string {
  if (!crs) return 'none';
  // The name comes from a file, and goes to a terminal.
  const name = crs.name.replace(/[\p{Cc}\s]+/gu, ' ').slice(0, 120);
  return crs.epsg ? `${name} (EPSG:${crs.epsg})` : name;
}
