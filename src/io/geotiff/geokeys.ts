// The GeoKeys of OGC GeoTIFF 1.1 that reading and writing share.

export const KEY = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographicCrs: 2048,
  geographicCitation: 2049,
  datum: 2050,
  primeMeridian: 2051,
  ellipsoidUnit: 2052,
  ellipsoidUnitSize: 2053,
  angularUnit: 2054,
  angularUnitSize: 2055,
  ellipsoid: 2056,
  semiMajor: 2057,
  semiMinor: 2058,
  inverseFlattening: 2059,
  azimuthUnit: 2060,
  primeMeridianLongitude: 2061,
  toWgs84: 2062,
  projectedCrs: 3072,
  projectedCitation: 3073,
  conversion: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
  verticalCrs: 4096,
  verticalUnit: 4099,
} as const;

export const MODEL = { projected: 1, geographic: 2, geocentric: 3 } as const;
export const USER_DEFINED = 32767;
export const DIRECTORY_TAG = 34735;
export const DOUBLES_TAG = 34736;
export const ASCII_TAG = 34737;
export const DEGREE = 9102;
/** Starts a citation that holds Esri WKT, for a projection that GeoKeys cannot spell. */
export const ESRI_PREFIX = 'ESRI PE String = ';

/** Metres in the usual units, by EPSG code. */
export const LINEAR_UNITS: ReadonlyMap<number, number> = new Map([
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
]);

/** Takes a doubt about the CRS. */
export type Warn = (message: string) => void;

/** Each key's value: numbers, or text. */
export type GeoKeys = Map<number, number[] | string>;

export function numberAt(keys: GeoKeys, id: number): number | undefined {
  const value = keys.get(id)?.[0];
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

/** A key's EPSG code, unless it is absent, undefined, user-defined or private. */
export function codeAt(keys: GeoKeys, id: number): number | undefined {
  const code = numberAt(keys, id);
  return code && code < USER_DEFINED ? code : undefined;
}
