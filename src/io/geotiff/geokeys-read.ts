// The CRS that a GeoTIFF's keys give. Keys that spell one out are left to geokeys-custom.ts, which few files need.
import { option } from '../../core/errors.js';
import type { ZUnit } from '../../core/units.js';
import { crsFromCode } from '../../crs/codes.js';
import type { Crs } from '../../crs/crs.js';
import {
  ASCII_TAG,
  codeAt,
  DIRECTORY_TAG,
  DOUBLES_TAG,
  type GeoKeys,
  KEY,
  LINEAR_UNITS,
  MODEL,
  numberAt,
  type Warn,
} from './geokeys.js';

/** The values of TIFF tags 34735, 34736 and 34737. `ascii` has a character for each byte. */
interface GeoKeyTags {
  directory: ArrayLike<number>;
  doubles?: ArrayLike<number> | undefined;
  ascii?: string | undefined;
}

export interface GeoKeyFacts {
  crs?: Crs;
  zUnit?: ZUnit;
  pixelIsPoint: boolean;
}

const PIXEL_IS_POINT = 2;
/** No key holds more numbers than a datum shift does. */
const MAX_NUMBERS = 7;
const Z_UNIT_CODES: Readonly<Record<number, ZUnit>> = {
  9001: 'm',
  9002: 'ft',
  9003: 'us-ft',
  1025: 'mm',
  1033: 'cm',
};

function parseKeys({ directory, doubles = [], ascii = '' }: GeoKeyTags, warn: Warn): GeoKeys {
  const keys: GeoKeys = new Map();
  const end = Math.min(directory.length, 4 + 4 * (directory[3] ?? 0));
  let damaged = end < 4 + 4 * directory[3];
  for (let at = 4; at + 4 <= end; at += 4) {
    const [id, tag, count, offset] = [0, 1, 2, 3].map((field) => directory[at + field]);
    const source = tag === DOUBLES_TAG ? doubles : directory;
    if (tag === 0) keys.set(id, [offset]);
    else if (tag === ASCII_TAG) keys.set(id, ascii.slice(offset, offset + count).replace(/\|?\0?$/, ''));
    else if (tag !== DOUBLES_TAG && tag !== DIRECTORY_TAG) continue;
    else if (offset + count > source.length) damaged = true;
    else keys.set(id, Array.prototype.slice.call(source, offset, offset + Math.min(count, MAX_NUMBERS)));
  }
  if (damaged)
    warn(`Some of the GeoKeys are cut short, so the CRS may be wrong. Name the right one with ${option('crs')}.`);
  return keys;
}

/** The CRS of the keys' EPSG code, unless another key changes it. */
async function listedCrs(keys: GeoKeys): Promise<Crs | undefined> {
  const model = numberAt(keys, KEY.modelType);
  const geographic = model === MODEL.geographic;
  const code = codeAt(keys, geographic ? KEY.geographicCrs : KEY.projectedCrs);
  const crs = code ? await crsFromCode(code) : undefined;
  if (crs?.geographic !== geographic) return undefined;
  const unit = numberAt(keys, KEY.linearUnit);
  return geographic || !unit || LINEAR_UNITS.get(unit) === crs.unit ? crs : undefined;
}

async function readZUnit(keys: GeoKeys, warn: Warn): Promise<ZUnit | undefined> {
  const [crsCode, unitCode] = [codeAt(keys, KEY.verticalCrs), codeAt(keys, KEY.verticalUnit)];
  if (!crsCode && (!unitCode || Z_UNIT_CODES[unitCode])) return Z_UNIT_CODES[unitCode ?? 0];
  const { findGeographic, findUnit, findVerticalUnit, isDepth, zUnitOf } = await import('../../crs/registry.js');
  if (crsCode && isDepth(crsCode)) {
    const remedy = 'If they do grow downward, negate them: gdal_translate -ot Float32 -scale 0 1 0 -1 in.tif out.tif';
    warn(`Its vertical CRS, EPSG:${crsCode}, is one of depths, but the values are taken as heights. ${remedy}`);
  }
  // A geographic CRS here stands for metres above its ellipsoid.
  const implied = findVerticalUnit(crsCode ?? 0) ?? (findGeographic(crsCode ?? 0) && 'm');
  const zUnit = unitCode ? zUnitOf(findUnit(unitCode) ?? 0) : implied;
  const unknown = unitCode ? `, EPSG:${unitCode},` : `, that of the vertical CRS EPSG:${crsCode},`;
  if (!zUnit) warn(`The heights' unit${unknown} is not one that Sightline knows. Name it with ${option('zUnit')}.`);
  return zUnit;
}

function withStatedShift(crs: Crs | undefined, keys: GeoKeys): Crs | undefined {
  const toWgs84 = keys.get(KEY.toWgs84);
  const isSound = Array.isArray(toWgs84) && [3, 7].includes(toWgs84.length) && toWgs84.every(Number.isFinite);
  return crs && isSound ? { ...crs, datum: { ...crs.datum, toWgs84 } } : crs;
}

/** Never refuses, since the caller may be about to name another CRS: it warns of whatever is amiss. */
export async function crsFromGeoKeys(tags: GeoKeyTags, onWarning: Warn = () => {}): Promise<GeoKeyFacts> {
  const keys = parseKeys(tags, onWarning);
  const pixelIsPoint = numberAt(keys, KEY.rasterType) === PIXEL_IS_POINT;
  const found = (await listedCrs(keys)) ?? (await (await import('./geokeys-custom.js')).readCustomCrs(keys, onWarning));
  const crs = withStatedShift(found, keys);
  const zUnit = (await readZUnit(keys, onWarning)) ?? crs?.zUnit;
  if (!zUnit) return crs ? { crs, pixelIsPoint } : { pixelIsPoint };
  return crs ? { crs: { ...crs, zUnit }, zUnit, pixelIsPoint } : { zUnit, pixelIsPoint };
}
