import { crsFromCode } from './codes.js';
import { CRS_FORMS, type Crs, type CrsInput, invalidCrs } from './crs.js';

/** Several times the longest WKT of any EPSG code. */
const MAX_TEXT_LENGTH = 100_000;
const LAST_EPSG_CODE = 32_767;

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
  const remedy = /\.prj$/i.test(text) ? "Give the file's text rather than its name." : CRS_FORMS;
  throw invalidCrs(`${JSON.stringify(text.slice(0, 60))} does not name a CRS.`, remedy);
}

export async function resolveCrs(input: CrsInput): Promise<Crs> {
  if (typeof input === 'string') return fromText(input.trim());
  if (input?.unit > 0 && input.ellipsoid?.semiMajor > 0 && input.ellipsoid.semiMinor > 0) return input;
  throw invalidCrs('The CRS is neither text nor a Crs.');
}

/** The checked CRS of an input, if it has one. */
export async function crsOf({ crs }: { crs?: CrsInput }): Promise<Crs | undefined> {
  return crs === undefined || crs === null ? undefined : resolveCrs(crs);
}

/** A reader's `crs` option, where `none` means plain coordinates. */
export async function resolveChosenCrs(input: CrsInput): Promise<Crs | undefined> {
  return typeof input === 'string' && input.trim().toLowerCase() === 'none' ? undefined : resolveCrs(input);
}
