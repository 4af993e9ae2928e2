// Reads a CRS that GeoKeys spell out piece by piece, or give by a code and then alter.
import { option, SightlineError } from '../../core/errors.js';
import { crsFromCode } from '../../crs/codes.js';
import { sameUnit } from '../../crs/compare.js';
import type { Crs } from '../../crs/crs.js';
import { describeCrs } from '../../crs/crs.js';
import { ellipsoidOf, projectedOn, WGS84, withoutGaps } from '../../crs/epsg.js';
import { identify, withKnownDatum } from '../../crs/identify.js';
import {
  findDatums,
  findEllipsoid,
  findGeographic,
  findMeridian,
  findProjection,
  findUnit,
} from '../../crs/registry.js';
import { resolveCrs } from '../../crs/resolve.js';
import { codeAt, ESRI_PREFIX, type GeoKeys, KEY, MODEL, numberAt, USER_DEFINED, type Warn } from './geokeys.js';
import { readProjectionKeys } from './geokeys-methods.js';

const REMEDY = `Name the CRS with ${option('crs')}.`;

function textAt(keys: GeoKeys, id: number): string {
  const value = keys.get(id);
  return typeof value === 'string' ? value : '';
}

/** A part of a citation as GDAL writes them, such as `GCS Name = NTF|Datum = NTF|`. */
function citationPart(citation: string, label: string): string | undefined {
  return citation
    .split('|')
    .find((part) => part.startsWith(`${label} = `))
    ?.slice(label.length + 3);
}

function positiveAt(keys: GeoKeys, id: number): number | undefined {
  const value = numberAt(keys, id) ?? 0;
  return value > 0 ? value : undefined;
}

function linearUnit(keys: GeoKeys): number | undefined {
  return findUnit(codeAt(keys, KEY.linearUnit) ?? 0) ?? positiveAt(keys, KEY.linearUnitSize);
}

function angularUnit(keys: GeoKeys, id: number = KEY.angularUnit): number | undefined {
  const radians = positiveAt(keys, KEY.angularUnitSize);
  return findUnit(codeAt(keys, id) ?? 0) ?? (radians && Number(((radians * 180) / Math.PI).toPrecision(7)));
}

function readEllipsoid(keys: GeoKeys): Crs['ellipsoid'] | undefined {
  const [major, minor] = [positiveAt(keys, KEY.semiMajor), positiveAt(keys, KEY.semiMinor)];
  if (!major) return findEllipsoid(codeAt(keys, KEY.ellipsoid) ?? 0);
  const unit = findUnit(codeAt(keys, KEY.ellipsoidUnit) ?? 0) ?? positiveAt(keys, KEY.ellipsoidUnitSize) ?? 1;
  if (minor) return { semiMajor: major * unit, semiMinor: minor * unit };
  const inverseFlattening = numberAt(keys, KEY.inverseFlattening) ?? 0;
  return ellipsoidOf(major * unit, inverseFlattening > 1 ? inverseFlattening : 0);
}

function readGeographic(keys: GeoKeys, warn: Warn): Crs {
  const known = findGeographic(codeAt(keys, KEY.geographicCrs) ?? 0) ?? findDatums(codeAt(keys, KEY.datum) ?? 0)[0];
  const unit = angularUnit(keys) ?? known?.unit ?? 1;
  if (known) return withoutGaps({ ...known, epsg: undefined, unit });
  const ellipsoid = readEllipsoid(keys);
  if (!ellipsoid) warn(`The GeoKeys give no datum or ellipsoid that Sightline knows; assuming WGS 84's. ${REMEDY}`);
  const longitude = (numberAt(keys, KEY.primeMeridianLongitude) ?? 0) * unit;
  const primeMeridian = (findMeridian(codeAt(keys, KEY.primeMeridian) ?? 0) ?? longitude) || undefined;
  const citation = textAt(keys, KEY.geographicCitation);
  const name = citationPart(citation, 'GCS Name') ?? (citation || 'Unnamed');
  const datum = withoutGaps({ primeMeridian });
  const crs = { name, geographic: true, unit, ellipsoid: ellipsoid ?? WGS84.ellipsoid, datum };
  return withKnownDatum(crs, [citationPart(citation, 'Datum'), name]);
}

function readName(keys: GeoKeys): string {
  const citation = textAt(keys, KEY.citation) || textAt(keys, KEY.projectedCitation);
  return citationPart(citation, 'PCS Name') ?? (citation.split(/[|\n]/)[0] || 'Unnamed');
}

/** A CRS whose projection is given by a conversion's code, or by a method and its parameters. */
async function readSpelled(keys: GeoKeys, unit: number, warn: Warn): Promise<Crs | undefined> {
  const angle = angularUnit(keys) ?? 1;
  const azimuth = (keys.has(KEY.azimuthUnit) && angularUnit(keys, KEY.azimuthUnit)) || angle;
  const listed = await findProjection(codeAt(keys, KEY.conversion) ?? 0);
  const projection = listed ?? readProjectionKeys(keys, { length: unit, angle, azimuth });
  if (!projection) return undefined;
  const given = projectedOn(readGeographic(keys, warn), { name: readName(keys), unit, projection });
  const crs = await identify(given);
  if (listed || angle === 1 || crs.epsg) return crs;
  // GDAL 3.0 to 3.9 wrote degrees whatever the unit. A match with an EPSG code shows that this is such a file.
  const inDegrees = await identify({
    ...given,
    projection: readProjectionKeys(keys, { length: unit, angle: 1, azimuth: 1 }),
  });
  if (inDegrees.epsg) return inDegrees;
  warn(`The projection's angles are not in degrees, and GDAL 3.0 to 3.9 wrote such angles wrongly. ${REMEDY}`);
  return crs;
}

/** Some of Esri's codes, such as 54009, fit among the private ones. They count where nothing else gives the projection. */
async function privateCrs(keys: GeoKeys): Promise<Crs | undefined> {
  const code = numberAt(keys, KEY.projectedCrs) ?? 0;
  if (code <= USER_DEFINED || codeAt(keys, KEY.conversion) || codeAt(keys, KEY.method)) return undefined;
  return (await import('../../crs/esri-codes.js')).findEsriCrs(code);
}

async function readProjected(keys: GeoKeys, warn: Warn): Promise<Crs> {
  const code = codeAt(keys, KEY.projectedCrs);
  const listed = code ? await crsFromCode(code) : await privateCrs(keys);
  const unit = linearUnit(keys) ?? listed?.unit ?? 1;
  if (listed && !listed.geographic) {
    if (sameUnit(unit, listed.unit)) return listed;
    const name = `${listed.name}, in units of ${Number(unit.toPrecision(7))} m`;
    return identify(projectedOn(listed, { name, unit, projection: listed.projection }));
  }
  const spelled = await readSpelled(keys, unit, warn);
  if (spelled) return spelled;
  const crs = projectedOn(
    readGeographic(keys, () => {}),
    { name: readName(keys), epsg: listed ? undefined : code, unit },
  );
  const doubt = linearUnit(keys)
    ? ''
    : ' The file states no unit, so x and y are taken as metres, though they may be feet.';
  warn(`Sightline does not know the projection of ${describeCrs(crs)}, and takes its scale as true.${doubt} ${REMEDY}`);
  return crs;
}

async function readEsriCitation(keys: GeoKeys, warn: Warn): Promise<Crs | undefined> {
  const citation = [KEY.projectedCitation, KEY.citation, KEY.geographicCitation]
    .map((id) => textAt(keys, id))
    .find((text) => text.includes(ESRI_PREFIX));
  try {
    return citation ? await resolveCrs(citation.split(ESRI_PREFIX)[1].split('|')[0]) : undefined;
  } catch (error) {
    if (!(error instanceof SightlineError)) throw error;
    warn(`The Esri CRS in the GeoKeys is ignored. ${error.message}`);
    return undefined;
  }
}

function warnOfUnknownUnits(keys: GeoKeys, warn: Warn): void {
  for (const id of [KEY.angularUnit, KEY.linearUnit]) {
    const code = codeAt(keys, id);
    if (code && !findUnit(code))
      warn(`The GeoKeys give the unit EPSG:${code}, which is not known, and is ignored. ${REMEDY}`);
  }
}

export async function readCustomCrs(keys: GeoKeys, warn: Warn): Promise<Crs | undefined> {
  const model = numberAt(keys, KEY.modelType);
  const esri = codeAt(keys, KEY.projectedCrs) ? undefined : await readEsriCitation(keys, warn);
  if (esri) return esri;
  warnOfUnknownUnits(keys, warn);
  if (model === MODEL.geocentric) {
    warn(`The GeoKeys give a geocentric CRS, which is ignored. ${REMEDY}`);
    return undefined;
  }
  const isProjected = [KEY.projectedCrs, KEY.conversion, KEY.method].some((id) => codeAt(keys, id));
  if (model === MODEL.geographic || (!model && !isProjected && codeAt(keys, KEY.geographicCrs))) {
    return identify(readGeographic(keys, warn));
  }
  if (isProjected || model === MODEL.projected) return readProjected(keys, warn);
  // A local grid says nothing but its unit, and without a CRS that is the metre.
  const unit = linearUnit(keys) ?? 1;
  return unit === 1 ? undefined : { name: readName(keys), geographic: false, unit, ellipsoid: WGS84.ellipsoid };
}
