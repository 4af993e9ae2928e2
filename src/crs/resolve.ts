import { SightlineError } from '../core/errors.js';
import type { Crs, CrsInput, Projection } from './crs.js';
import { crsFromCode } from './epsg.js';

const FORMS = 'Give an EPSG code such as EPSG:32611, WKT, PROJJSON or a PROJ string.';
/** Several times the longest WKT of any EPSG code. */
const MAX_TEXT_LENGTH = 100_000;
const LAST_EPSG_CODE = 32_767;

export function invalidCrs(cause: string, remedy = FORMS): SightlineError {
  return new SightlineError('INVALID_CRS', `${cause} ${remedy}`);
}

/** Codes that OGC and others gave to systems that EPSG has too. */
const OTHER_CODES: Readonly<Record<string, number>> = {
  'CRS:84': 4326,
  'OGC:CRS84': 4326,
  'OGC:CRS84H': 4326,
  'OGC:CRS83': 4269,
  'OGC:CRS27': 4267,
  CRS84: 4326,
  WGS84: 4326,
  'EPSG:900913': 3857,
  'EPSG:102100': 3857,
  'ESRI:102100': 3857,
};

/** Brings OGC's URNs and URLs to the form AUTHORITY:CODE. */
function shortName(text: string): string {
  return text
    .toUpperCase()
    .replace(/\s/g, '')
    .replace(/^URN:OGC:DEF:CRS,CRS:EPSG:[\d.]*:(\d+),CRS:EPSG:[\d.]*:/, 'EPSG:$1+')
    .replace(/^URN:(?:X-)?OGC:DEF:CRS:(\w+):(?:[\d.]*:)?/, '$1:')
    .replace(/^HTTPS?:\/\/WWW\.OPENGIS\.NET\/DEF\/CRS\/(\w+)\/[\d.]+\//, '$1:')
    .replace(/^\+INIT=|\+NO_DEFS|\+TYPE=CRS/g, '');
}

async function fromCodes(horizontal: number, vertical?: number, authority = 'EPSG'): Promise<Crs> {
  const esri = async (): Promise<Crs | undefined> => (await import('./esri-codes.js')).findEsriCrs(horizontal);
  // Esri's own codes are often written as EPSG's, and the reverse. They begin where EPSG's end.
  const crs =
    (await crsFromCode(horizontal)) ?? (authority === 'ESRI' || horizontal > LAST_EPSG_CODE ? await esri() : undefined);
  if (!crs) {
    const cause = `${authority}:${horizontal} is not a geographic or projected CRS that Sightline knows.`;
    throw invalidCrs(cause, 'Check the code, or give the CRS as WKT or a PROJ string.');
  }
  if (vertical === undefined) return crs;
  const zUnit = (await import('./registry.js')).findVerticalUnit(vertical);
  if (zUnit) return { ...crs, zUnit };
  throw invalidCrs(`EPSG:${vertical} is not a vertical CRS that Sightline knows.`, 'Check the code, or leave it out.');
}

async function fromText(text: string): Promise<Crs> {
  if (text.length > MAX_TEXT_LENGTH) throw invalidCrs('The text of the CRS is over 100,000 characters long.');
  const name = shortName(text);
  if (Object.hasOwn(OTHER_CODES, name)) return fromCodes(OTHER_CODES[name]);
  const codes = /^(?:(EPSG|ESRI)::?)?(\d+)(?:\+(?:EPSG:)?(\d+))?$/.exec(name);
  if (codes) return fromCodes(Number(codes[2]), codes[3] ? Number(codes[3]) : undefined, codes[1]);
  if (text.startsWith('{')) return (await import('./projjson.js')).crsFromProjJson(text);
  if (/^\w+\s*[[(]/.test(text)) return (await import('./wkt.js')).crsFromWkt(text);
  if (/(^|[\s+])proj=/.test(text)) return (await import('./proj-string.js')).crsFromProjString(text);
  if (/^projection\s/i.test(text)) return (await import('./esri-keywords.js')).crsFromEsriKeywords(text);
  const remedy = /\.prj$/i.test(text) ? "Give the file's text rather than its name." : FORMS;
  throw invalidCrs(`${JSON.stringify(text.slice(0, 60))} does not name a CRS.`, remedy);
}

export async function resolveCrs(input: CrsInput): Promise<Crs> {
  if (typeof input === 'string') return fromText(input.trim());
  if (input?.unit > 0 && input.ellipsoid?.semiMajor > 0 && input.ellipsoid.semiMinor > 0) return input;
  throw invalidCrs('The CRS is neither text nor a Crs.');
}

/** A reader's `crs` option, where `none` means plain coordinates. */
export async function resolveChosenCrs(input: CrsInput): Promise<Crs | undefined> {
  return typeof input === 'string' && input.trim().toLowerCase() === 'none' ? undefined : resolveCrs(input);
}

const near = (a: number, b: number, tolerance: number): boolean => Math.abs(a - b) <= tolerance;

/** Tells the US foot from the international, yet allows for a rounded figure. */
export const sameUnit = (a: number, b: number): boolean => near(a / b, 1, 1e-7);

export function sameEllipsoid(
  { ellipsoid: a }: Pick<Crs, 'ellipsoid'>,
  { ellipsoid: b }: Pick<Crs, 'ellipsoid'>,
): boolean {
  return near(a.semiMajor, b.semiMajor, 0.01) && near(a.semiMinor, b.semiMinor, 0.01);
}

export function sameDatum(a: Crs, b: Crs): boolean {
  if (a.datum?.epsg || b.datum?.epsg) return a.datum?.epsg === b.datum?.epsg;
  const [first, second] = [a, b].map(({ datum }) => [datum?.primeMeridian ?? 0, ...(datum?.toWgs84 ?? [])]);
  const agree = (_: unknown, i: number): boolean => near(first[i] ?? 0, second[i] ?? 0, 1e-7);
  return sameEllipsoid(a, b) && first.every(agree) && second.every(agree);
}

/** The parameters, less the differences that change nothing: whole turns, and the order of two parallels. */
function comparable({ parameters }: Projection): Projection['parameters'] {
  const { lat_1 = 0, lat_2 = 0, k_0 = 1, alpha = 0, gamma = 0 } = parameters;
  const parallels = { lat_1: Math.min(lat_1, lat_2), lat_2: Math.max(lat_1, lat_2) };
  return { ...parameters, ...parallels, k_0, alpha: (alpha + 360) % 360, gamma: (gamma + 360) % 360 };
}

function sameProjection(a: Projection, b: Projection): boolean {
  if (a.method !== b.method || a.axes !== b.axes) return false;
  const [first, second] = [comparable(a), comparable(b)];
  const tolerances: Record<string, number> = { x_0: 0.01, y_0: 0.01, k_0: 1e-9 };
  const agree = (key: string): boolean => near(first[key] ?? 0, second[key] ?? 0, tolerances[key] ?? 1e-7);
  return Object.keys({ ...first, ...second }).every(agree);
}

/** Whether x and y mean the same in both, however each was written. Names and vertical parts do not count. */
export function sameCrs(a: Crs | undefined, b: Crs | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.epsg && a.epsg === b.epsg) return true;
  if (a.geographic !== b.geographic || !sameUnit(a.unit, b.unit) || !sameDatum(a, b)) return false;
  if (a.projection && b.projection) return sameProjection(a.projection, b.projection);
  return a.geographic || (!a.projection && !b.projection && a.name === b.name && a.epsg === b.epsg);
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
