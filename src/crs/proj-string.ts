// Coordinate systems as PROJ strings, such as `+proj=utm +zone=11 +datum=WGS84`.
import { METRES_PER_UNIT } from '../core/units.js';
import { sameEllipsoid } from './compare.js';
import type { Crs, Projection } from './crs.js';
import { invalidCrs } from './crs.js';
import { ellipsoidOf, inverseFlatteningOf, projectedOn, utm, WGS84, withoutGaps } from './epsg.js';
import { identify } from './identify.js';
import { createProjection, isMethod } from './methods.js';
import { findEllipsoid, findGeographic, findMeridian, zUnitOf } from './registry.js';

type Terms = ReadonlyMap<string, string>;
type Names = Readonly<Record<string, number>>;

// PROJ's names, with their EPSG codes.
// biome-ignore format: a table
const DATUMS: Names = {
  wgs84: 4326, nad83: 4269, nad27: 4267, osgb36: 4277, potsdam: 4314, ggrs87: 4121, carthage: 4223,
  hermannskogel: 4312, ire65: 4299, nzgd49: 4272,
};
// biome-ignore format: a table
const ELLIPSOIDS: Names = {
  wgs84: 7030, grs80: 7019, airy: 7001, mod_airy: 7002, aust_sa: 7003, bessel: 7004, bess_nam: 7046, clrk66: 7008,
  clrk80: 7012, clrk80ign: 7011, evrst30: 7015, evrstss: 7016, evrst48: 7018, evrst69: 7056, helmert: 7020, intl: 7022,
  krass: 7024, grs67: 7036, wgs72: 7043, wgs66: 7025, nwl9d: 7025, iau76: 7049, gsk2011: 1025, pz90: 7054,
  sphere: 7052, danish: 7051, plessis: 7027,
};
// biome-ignore format: a table
const MERIDIANS: Names = {
  greenwich: 8901, lisbon: 8902, paris: 8903, bogota: 8904, madrid: 8905, rome: 8906, bern: 8907, jakarta: 8908,
  ferro: 8909, brussels: 8910, stockholm: 8911, athens: 8912, oslo: 8913, copenhagen: 1026,
};
const UNITS: Names = { ...METRES_PER_UNIT, yd: 0.9144, link: 0.201168, ch: 20.1168 };

/** What PROJ assumes for the projections that were made for one country. */
const DEFAULTS: Readonly<Record<string, Names>> = {
  krovak: { lat_0: 49.5, lon_0: 24 + 5 / 6, k_0: 0.9999 },
  nzmg: { lat_0: -41, lon_0: 173, x_0: 2_510_000, y_0: 6_023_150 },
};
const PARAMETERS = ['lat_0', 'lon_0', 'lat_1', 'lat_2', 'lat_ts', 'k_0', 'x_0', 'y_0', 'alpha', 'gamma', 'h_0'];
/** The terms that PROJ passes over for a method, though WKT gives the same parameters a meaning there. */
const UNUSED: Readonly<Record<string, readonly string[]>> = {
  merc: ['lat_0', 'lat_1'],
  webmerc: ['lat_ts', 'k_0'],
  eqc: ['lat_1'],
  cea: ['lat_1'],
  stere: ['lat_1'],
};
const SYNONYMS: Readonly<Record<string, string>> = { k: 'k_0', azi: 'alpha', no_off: 'no_uoff' };
/** Any other term is refused, as it might move every point. */
const OTHER_TERMS =
  `proj datum ellps a b r rf f pm towgs84 nadgrids units to_meter vunits vto_meter geoidgrids geoid_crs
  zone south lonc axis no_uoff no_defs wktext type title over lon_wrap approx r_a`.split(/\s+/);

function splitTerms(text: string): Terms {
  const terms = new Map<string, string>();
  for (const term of text.split(/\s+/)) {
    const [name, value = ''] = term.replace(/^\+/, '').toLowerCase().split('=');
    const key = Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : name;
    if (!PARAMETERS.includes(key) && !OTHER_TERMS.includes(key)) throw unreadable(name, value);
    terms.set(key, value);
  }
  return terms;
}

function unreadable(key: string, value = ''): Error {
  return invalidCrs(`Sightline cannot read ${JSON.stringify(`+${key}${value && '='}${value}`)} in the PROJ string.`);
}

function readNumber(terms: Terms, key: string): number | undefined {
  const text = terms.get(key);
  if (text === undefined) return undefined;
  if (text && Number.isFinite(Number(text))) return Number(text);
  throw unreadable(key, text);
}

function named(terms: Terms, key: string, names: Names): number | undefined {
  const name = terms.get(key);
  if (name === undefined) return undefined;
  if (Object.hasOwn(names, name)) return names[name];
  throw unreadable(key, name);
}

/** A size or a shape that is given alone keeps the other from the ellipsoid that is named, or else the datum's. */
function readEllipsoid(terms: Terms): Crs['ellipsoid'] | undefined {
  const radius = readNumber(terms, 'r');
  if (radius !== undefined) return ellipsoidOf(radius, 0);
  const [a, b, rf, f] = ['a', 'b', 'rf', 'f'].map((key) => readNumber(terms, key));
  if (a !== undefined && b !== undefined) return { semiMajor: a, semiMinor: b };
  const inverse = rf ?? (f && 1 / f);
  if (a !== undefined && inverse !== undefined) return ellipsoidOf(a, inverse);
  const listed =
    findEllipsoid(named(terms, 'ellps', ELLIPSOIDS) ?? 0) ??
    findGeographic(named(terms, 'datum', DATUMS) ?? 0)?.ellipsoid;
  if (a !== undefined) return ellipsoidOf(a, listed ? inverseFlatteningOf(listed) : 0);
  if (listed && b !== undefined) return { ...listed, semiMinor: b };
  return listed && inverse ? ellipsoidOf(listed.semiMajor, inverse) : listed;
}

function readGeographic(terms: Terms, name: string): Crs {
  const own = readEllipsoid(terms);
  const listed = findGeographic(named(terms, 'datum', DATUMS) ?? (own || terms.has('towgs84') ? 0 : 4326));
  const known = listed && own && !sameEllipsoid(listed, { ellipsoid: own }) ? undefined : listed;
  const ellipsoid = known?.ellipsoid ?? own ?? WGS84.ellipsoid;
  if (!(ellipsoid.semiMinor > 0 && ellipsoid.semiMinor <= ellipsoid.semiMajor)) throw unreadable('a', terms.get('a'));
  const byName = /^[a-z]/.test(terms.get('pm') ?? '');
  const primeMeridian =
    (byName ? findMeridian(named(terms, 'pm', MERIDIANS) ?? 0) : readNumber(terms, 'pm')) || undefined;
  const toWgs84 = terms.get('towgs84')?.split(',').map(Number);
  if (toWgs84 && !([3, 7].includes(toWgs84.length) && toWgs84.every(Number.isFinite))) {
    throw unreadable('towgs84', terms.get('towgs84'));
  }
  const datum = withoutGaps({ epsg: primeMeridian ? undefined : known?.epsg, primeMeridian, toWgs84 });
  return { name, geographic: true, unit: 1, ellipsoid, datum };
}

function readProjection(terms: Terms, method: string): Projection {
  if (method === 'utm') {
    const zone = readNumber(terms, 'zone') ?? 0;
    if (!Number.isInteger(zone) || zone < 1 || zone > 60) throw invalidCrs('A UTM zone must be from 1 to 60.');
    return utm(zone, terms.has('south'));
  }
  if (!isMethod(method)) throw unreadable('proj', method);
  const axis = terms.get('axis') ?? 'enu';
  if (!/^([ew][ns]|[ns][ew])u$/.test(axis)) throw unreadable('axis', axis);
  const used = PARAMETERS.filter((key) => terms.has(key) && !UNUSED[method]?.includes(key));
  const parameters = Object.fromEntries(used.map((key) => [key, readNumber(terms, key) ?? 0]));
  if (method === 'omerc') parameters.lon_0 = readNumber(terms, 'lonc') ?? parameters.lon_0 ?? 0;
  if (method === 'lcc' && !terms.has('lat_2')) parameters.lat_0 ??= parameters.lat_1 ?? 0;
  // Miller's always has it. Elsewhere PROJ also moves latitudes onto that sphere, which Sightline does not.
  if (terms.has('r_a') && method !== 'mill') throw unreadable('R_A');
  // PROJ computes these two, and Sightline cannot.
  if (method === 'cea' && !terms.has('lat_ts') && (parameters.k_0 ?? 1) !== 1) throw unreadable('k', terms.get('k_0'));
  if (method === 'stere' && Math.abs(parameters.lat_0) === 90 && parameters.lat_ts === 0)
    throw unreadable('lat_ts', '0');
  const variant = method === 'omerc' && terms.has('no_uoff') ? 'omerc natural' : method;
  // As in GDAL, a northing-first system is read easting first.
  const axes = axis === 'neu' ? 'en' : axis.slice(0, 2);
  return createProjection(variant, { ...DEFAULTS[method], ...parameters }, axes);
}

function readHorizontal(terms: Terms, name: string): Crs {
  const base = readGeographic(terms, name);
  const method = terms.get('proj')?.replace(/^etmerc$/, 'tmerc') ?? '';
  if (/^(longlat|latlong|lonlat|latlon)$/.test(method)) return base;
  const unit = readNumber(terms, 'to_meter') ?? named(terms, 'units', UNITS) ?? 1;
  if (unit <= 0) throw unreadable('to_meter', String(unit));
  const webMercator = method === 'merc' && terms.get('nadgrids') === '@null' && base.ellipsoid.semiMinor === 6_378_137;
  const projection = readProjection(terms, webMercator ? 'webmerc' : method);
  return projectedOn(webMercator ? WGS84 : base, { name, unit, projection });
}

export async function crsFromProjString(text: string): Promise<Crs> {
  const terms = splitTerms(text);
  const crs = await identify(readHorizontal(terms, text));
  const height = readNumber(terms, 'vto_meter') ?? named(terms, 'vunits', UNITS);
  return withoutGaps({ ...crs, zUnit: height ? zUnitOf(height) : undefined });
}
