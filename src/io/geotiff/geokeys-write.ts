// The GeoKeys for a CRS: its EPSG code where it has one, and otherwise every piece of it.
import type { Crs, Projection } from '../../crs/crs.js';
import {
  ASCII_TAG,
  DEGREE,
  DOUBLES_TAG,
  ESRI_PREFIX,
  type GeoKeys,
  KEY,
  LINEAR_UNITS,
  MODEL,
  USER_DEFINED,
} from './geokeys.js';

/** The values of TIFF tags 34735, 34736 and 34737. The last two may be empty, and `ascii` has no closing NUL. */
interface GeoKeyValues {
  directory: number[];
  doubles: number[];
  ascii: string;
}

const PIXEL_IS_AREA = 1;
const GRAD = 9105;
const GREENWICH = 8901;

function holdsDoubles(id: number): boolean {
  if (id === KEY.angularUnitSize || (id >= KEY.semiMajor && id <= KEY.toWgs84)) return true;
  return id >= KEY.linearUnitSize && id < KEY.verticalCrs;
}

function encode(keys: GeoKeys): GeoKeyValues {
  const values: GeoKeyValues = { directory: [1, 1, 0, keys.size], doubles: [], ascii: '' };
  for (const [id, value] of [...keys].sort(([a], [b]) => a - b)) {
    if (typeof value === 'string') {
      values.directory.push(id, ASCII_TAG, value.length + 1, values.ascii.length);
      values.ascii += `${value}|`;
    } else if (holdsDoubles(id)) {
      values.directory.push(id, DOUBLES_TAG, value.length, values.doubles.length);
      values.doubles.push(...value);
    } else values.directory.push(id, 0, 1, value[0]);
  }
  return values;
}

/** A name that is safe in a citation, and within WKT there. */
const citable = (name: string): string => name.replace(/[^ -~]|["|]/g, '_').slice(0, 200);

/**
 * An unusual unit is left to the CRS's code, if it has one: GDAL drops a code whose unit is spelled out. So is
 * the metre that was only assumed for a code that is not known.
 */
function setLinearUnit(keys: GeoKeys, { unit, epsg, projection }: Crs): void {
  const code = [...LINEAR_UNITS].find(([, metres]) => Math.abs(metres / unit - 1) < 1e-12)?.[0];
  if ((!code || (unit === 1 && !projection)) && epsg && epsg < USER_DEFINED) return;
  keys.set(KEY.linearUnit, [code ?? USER_DEFINED]);
  if (!code) keys.set(KEY.linearUnitSize, [unit]);
}

/** GDAL passes over a shift that comes with a code, so a CRS with a shift of its own is spelled out. */
const statesOwnShift = async (crs: Crs): Promise<boolean> =>
  !!crs.datum?.toWgs84 && (await import('../../crs/datum-shift.js')).hasOwnShift(crs);

/** A projection's angles are written in degrees, the one unit that all readers agree on. */
async function setGeographic(keys: GeoKeys, crs: Crs): Promise<void> {
  const { epsg, primeMeridian = 0 } = crs.datum ?? {};
  const ownShift = await statesOwnShift(crs);
  const unit = crs.geographic ? crs.unit : 1;
  const unitCode = { 1: DEGREE, 0.9: GRAD }[unit];
  keys.set(KEY.angularUnit, [unitCode ?? USER_DEFINED]);
  if (!unitCode) keys.set(KEY.angularUnitSize, [(unit * Math.PI) / 180]);
  const listed = epsg && unit === 1 && !ownShift ? epsg : undefined;
  keys.set(KEY.geographicCrs, [listed ?? USER_DEFINED]);
  if (listed) return;
  const registry = epsg ? await import('../../crs/registry.js') : undefined;
  const labels = epsg && !ownShift ? registry?.findDatumLabels(epsg) : undefined;
  // By this name the datum is known again when the file is read.
  const name = ownShift ? registry?.findGeographic(epsg ?? 0)?.name : undefined;
  keys.set(KEY.geographicCitation, citable(name ?? (crs.geographic ? crs.name : 'unknown')));
  keys.set(KEY.datum, [labels?.code ?? USER_DEFINED]).set(KEY.ellipsoid, [USER_DEFINED]);
  keys.set(KEY.semiMajor, [crs.ellipsoid.semiMajor]).set(KEY.semiMinor, [crs.ellipsoid.semiMinor]);
  keys.set(KEY.primeMeridian, [labels?.meridian ?? (primeMeridian ? USER_DEFINED : GREENWICH)]);
  if (!labels) keys.set(KEY.primeMeridianLongitude, [primeMeridian / unit]);
}

/** GeoKeys cannot project on one figure and keep the datum of another, so the datum gives way. */
async function onItsSphere(crs: Crs, projection: Projection): Promise<Crs> {
  const ellipsoid = (await import('../../crs/projector.js')).figureFor(crs.ellipsoid, projection);
  const { R_A, ...parameters } = projection.parameters;
  const datum = { primeMeridian: crs.datum?.primeMeridian };
  return { ...crs, ellipsoid, datum, projection: { ...projection, parameters } };
}

async function setProjected(keys: GeoKeys, crs: Crs): Promise<void> {
  const { projection, unit } = crs;
  if (projection?.parameters.R_A) return setProjected(keys, await onItsSphere(crs, projection));
  keys.set(KEY.projectedCitation, citable(crs.name));
  if (!projection) {
    // GDAL reads a name and a unit, with no model that it knows, as a local grid.
    keys.set(KEY.modelType, [USER_DEFINED]);
    return;
  }
  await setGeographic(keys, crs);
  const spelled = (await import('./geokeys-methods.js')).projectionKeys(projection, unit);
  if (spelled) {
    keys.set(KEY.projectedCrs, [USER_DEFINED]).set(KEY.conversion, [USER_DEFINED]);
    for (const [id, value] of spelled) keys.set(id, value);
  } else {
    const wkt = (await import('../../crs/wkt-write.js')).esriWkt({ ...crs, name: citable(crs.name) }, projection);
    keys.set(KEY.modelType, [USER_DEFINED]).set(KEY.projectedCitation, ESRI_PREFIX + wkt);
  }
}

/** The keys for the horizontal part of a CRS, with PixelIsArea. */
export async function geoKeysFor(crs: Crs): Promise<GeoKeyValues> {
  const keys: GeoKeys = new Map();
  keys.set(KEY.modelType, [crs.geographic ? MODEL.geographic : MODEL.projected]);
  keys.set(KEY.rasterType, [PIXEL_IS_AREA]).set(KEY.citation, citable(crs.name));
  const epsg = (crs.geographic || crs.projection) && (await statesOwnShift(crs)) ? undefined : crs.epsg;
  if (crs.datum?.toWgs84) keys.set(KEY.toWgs84, crs.datum.toWgs84);
  if (!crs.geographic) setLinearUnit(keys, { ...crs, epsg });
  if (epsg && epsg < USER_DEFINED) keys.set(crs.geographic ? KEY.geographicCrs : KEY.projectedCrs, [epsg]);
  else if (crs.geographic) await setGeographic(keys, crs);
  else await setProjected(keys, crs);
  return encode(keys);
}
