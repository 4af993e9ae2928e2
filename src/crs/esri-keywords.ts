// The .prj files of ARC/INFO: a keyword and a value on each line, then a parameter on each line.
import { METRES_PER_UNIT, type ZUnit } from '../core/units.js';
import type { Crs, Projection } from './crs.js';
import { invalidCrs } from './crs.js';
import { projectedOn, utm, withoutGaps } from './epsg.js';
import { identify } from './identify.js';
import { createProjection } from './methods.js';
import { findDatums, findEllipsoid, findGeographic, findProjection } from './registry.js';

type Keywords = ReadonlyMap<string, string>;

/** Each projection's method, then its parameters in the file's order. */
const LAYOUTS = new Map([
  ['ALBERS', 'aea lat_1 lat_2 lon_0 lat_0 x_0 y_0'],
  ['LAMBERT', 'lcc lat_1 lat_2 lon_0 lat_0 x_0 y_0'],
  ['TRANSVERSE', 'tmerc k_0 lon_0 lat_0 x_0 y_0'],
  ['MERCATOR', 'merc lon_0 lat_ts x_0 y_0'],
  ['POLAR', 'stere lon_0 lat_ts x_0 y_0'],
  ['POLYCONIC', 'poly lon_0 lat_0 x_0 y_0'],
]);

// biome-ignore format: a table
const DATUMS = new Map(Object.entries({
  WGS84: 4326, WGS72: 4322, NAD83: 4269, NAD27: 4267, EUR: 4230, ED50: 4230, GDA94: 4283,
}));
// biome-ignore format: a table
const ELLIPSOIDS = new Map(Object.entries({
  WGS84: 7030, GRS80: 7019, GRS1980: 7019, CLARKE1866: 7008, INT1909: 7022, INTERNATIONAL1909: 7022, AIRY: 7001,
  BESSEL: 7004, KRASOVSKY: 7024, KRASSOVSKY: 7024,
}));
const Z_UNITS = new Map<string, ZUnit>([
  ['METERS', 'm'],
  ['FEET', 'us-ft'],
]);

function unreadable(keywords: Keywords, keyword: string): Error {
  const line = `${keyword} ${keywords.get(keyword) ?? ''}`.trim();
  return invalidCrs(`Sightline cannot read ${JSON.stringify(line)} in this old-style projection file.`);
}

/** A number, or degrees, minutes and seconds. */
function readValue(line: string): number {
  const [whole, minutes = 0, seconds = 0] = line.split(/\s+/).map(Number);
  return (line.startsWith('-') ? -1 : 1) * (Math.abs(whole) + minutes / 60 + seconds / 3600);
}

function readGeographic(keywords: Keywords): Crs {
  const name = keywords.get('DATUM') ?? '';
  const known = findGeographic(DATUMS.get(name) ?? 0) ?? findDatums(name)[0];
  if (known) return withoutGaps({ ...known, epsg: undefined });
  const ellipsoid = findEllipsoid(ELLIPSOIDS.get(keywords.get('SPHEROID') ?? 'WGS84') ?? 0);
  if (!ellipsoid) throw unreadable(keywords, 'SPHEROID');
  return { name: name || 'Unknown datum', geographic: true, unit: 1, ellipsoid };
}

async function readStatePlane(keywords: Keywords, base: Crs): Promise<Projection> {
  // EPSG numbers a state's zones from its FIPS code: 1xxxx for 1927, and 30 more for 1983.
  const zone = Number(keywords.get('FIPSZONE'));
  const projection = await findProjection(10_000 + zone + (base.datum?.epsg === 4267 ? 0 : 30));
  if (!projection || !(zone > 0 && zone < 5000)) throw unreadable(keywords, 'PROJECTION');
  return projection;
}

/** A southern UTM zone may be given as a northern one, shifted by its false northing. */
function isShiftedSouth(keywords: Keywords): boolean {
  return keywords.get('PROJECTION') === 'UTM' && Math.abs(Number(keywords.get('YSHIFT'))) === 10_000_000;
}

function readProjection(keywords: Keywords, values: number[]): Projection {
  const kind = keywords.get('PROJECTION') ?? '';
  if (kind === 'UTM') {
    const zone = Number(keywords.get('ZONE'));
    if (!Number.isInteger(zone) || zone === 0 || Math.abs(zone) > 60) throw unreadable(keywords, 'ZONE');
    return utm(Math.abs(zone), zone < 0 || isShiftedSouth(keywords));
  }
  const [method, ...keys] = LAYOUTS.get(kind)?.split(' ') ?? [];
  if (!method) throw unreadable(keywords, 'PROJECTION');
  if (values.length < keys.length || !values.every(Number.isFinite)) throw unreadable(keywords, 'PARAMETERS');
  const parameters = Object.fromEntries(keys.map((key, i) => [key, values[i]]));
  return createProjection(method === 'stere' ? 'stere polar' : method, parameters);
}

/** Metres in a unit. A number in the file is units to the metre. */
function readUnit(keywords: Keywords): number {
  const name = keywords.get('UNITS') ?? 'METERS';
  const known = Z_UNITS.get(name);
  const unit = known ? METRES_PER_UNIT[known] : 1 / Number(name);
  if (unit > 0 && Number.isFinite(unit)) return unit;
  throw unreadable(keywords, 'UNITS');
}

async function readHorizontal(keywords: Keywords, values: number[]): Promise<Crs> {
  const base = readGeographic(keywords);
  const kind = keywords.get('PROJECTION');
  if (kind === 'GEOGRAPHIC') {
    const units = keywords.get('UNITS') ?? 'DD';
    if (units !== 'DD' && units !== 'DS') throw unreadable(keywords, 'UNITS');
    return { ...base, unit: units === 'DS' ? 1 / 3600 : 1 };
  }
  for (const shift of isShiftedSouth(keywords) ? ['XSHIFT'] : ['XSHIFT', 'YSHIFT']) {
    if (Number(keywords.get(shift) ?? 0) !== 0) throw unreadable(keywords, shift);
  }
  const projection = kind === 'STATEPLANE' ? await readStatePlane(keywords, base) : readProjection(keywords, values);
  return projectedOn(base, { name: `${base.name} / ${kind}`, unit: readUnit(keywords), projection });
}

export async function crsFromEsriKeywords(text: string): Promise<Crs> {
  const keywords = new Map<string, string>();
  const values: number[] = [];
  for (const whole of text.toUpperCase().split(/[\r\n]+/)) {
    const line = whole.split('/*')[0].trim();
    const [keyword, value = ''] = line.split(/\s+/);
    if (/^[A-Z]/.test(line)) keywords.set(keyword, value);
    else if (line) values.push(readValue(line));
  }
  const crs = await identify(await readHorizontal(keywords, values));
  return withoutGaps({ ...crs, zUnit: Z_UNITS.get(keywords.get('ZUNITS') ?? '') });
}
