// Coordinate systems in well-known text: OGC's version 1, Esri's dialect of it, and version 2.

import { crsFromCode } from './codes.js';
import type { Crs, Projection } from './crs.js';
import { invalidCrs } from './crs.js';
import { ellipsoidOf, projectedOn, WGS84, withoutGaps } from './epsg.js';
import { identify, withKnownDatum } from './identify.js';
import { createProjection, isImplied, methodNamed, parameterKind, parameterNamed } from './methods.js';
import { zUnitOf } from './registry.js';
import { findChild, findChildren, numberAt, parseWkt, type WktNode } from './wkt-tree.js';

const GEOGRAPHIC = /^(GEOGCS|(BASE)?GEO[GD]CRS|GEOGRAPHICCRS|GEODETICCRS)$/;
const PROJECTED = /^(PROJCS|PROJCRS|PROJECTEDCRS)$/;
const LOCAL = /^(LOCAL_CS|ENGCRS|ENGINEERINGCRS)$/;
const VERTICAL = /^(VERT_?CS|VERTCRS|VERTICALCRS)$/;
const WRAPPER = /^(COMPD_CS|COMPOUNDCRS|BOUNDCRS|SOURCECRS)$/;
const UNIT = /^(LENGTH|ANGLE|SCALE)?UNIT$/;

function readEpsgCode(node: WktNode | undefined): number | undefined {
  const id = findChildren(node, /^(AUTHORITY|ID)$/).find(({ values }) => /^epsg$/i.test(values[0]));
  return Number(id?.values[1]) || undefined;
}

/** Metres or radians in the unit of a node, or else of its first axis. */
function readUnit(node: WktNode): number | undefined {
  const unit = findChild(node, UNIT) ?? findChild(findChild(node, /^AXIS$/), UNIT);
  if (unit && numberAt(unit, 1) <= 0) throw invalidCrs("The WKT's unit has no size.");
  return unit && numberAt(unit, 1);
}

/** Degrees in the unit of a node. The text gives radians, rounded, and a degree must come out as exactly 1. */
function readDegrees(node: WktNode): number | undefined {
  const radians = readUnit(node);
  return radians && Number(((radians * 180) / Math.PI).toPrecision(7));
}

function readGeographic(node: WktNode | undefined, toWgs84: number[] | undefined): Crs {
  const datum = findChild(node, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/);
  const shape = findChild(datum, /^(SPHEROID|ELLIPSOID)$/);
  if (!node || !datum || !shape) throw invalidCrs('The WKT has no datum and ellipsoid.');
  if (/cartesian/i.test(findChild(node, /^CS$/)?.values[0] ?? '')) throw invalidCrs('The CRS is geocentric.');
  const ellipsoid = ellipsoidOf(numberAt(shape, 1) * (readUnit(shape) ?? 1), numberAt(shape, 2));
  if (!(ellipsoid.semiMinor > 0 && ellipsoid.semiMinor <= ellipsoid.semiMajor)) {
    throw invalidCrs("The WKT's ellipsoid has an impossible size.");
  }
  const meridian = findChild(node, /^PRIME(M|MERIDIAN)$/);
  // In version 1, GDAL and Esri give the meridian in degrees, whatever the unit.
  const usualUnit = node.keyword === 'GEOGCS' ? 1 : (readDegrees(node) ?? 1);
  const primeMeridian = (meridian && numberAt(meridian, 1) * (readDegrees(meridian) ?? usualUnit)) || undefined;
  const shift = findChild(datum, /^TOWGS84$/);
  const stated = withoutGaps({ primeMeridian, toWgs84: toWgs84 ?? shift?.values.map((_, i) => numberAt(shift, i)) });
  const crs = { name: node.values[0] ?? '', geographic: true, unit: readDegrees(node) ?? 1, ellipsoid, datum: stated };
  // Esri has one datum where EPSG has one for each prime meridian; the CRS's name then tells them apart.
  return withKnownDatum(crs, [readEpsgCode(datum), datum.values[0], crs.name]);
}

/** Where x and y point. As in GDAL, northing-first systems are read easting first. */
function readAxes(node: WktNode, method: string): string | undefined {
  const parameters = findChildren(node, /^PARAMETER$/);
  const flip = parameters.find(({ values }) => /^x_scale$/i.test(values[0]));
  if (method === 'krovak' && flip) return numberAt(flip, 1) < 0 ? 'en' : 'sw';
  const axes = findChildren(node, /^AXIS$/).map(({ values }) => values[1]?.charAt(0).toLowerCase());
  return ['ws', 'sw', 'wn', 'es'].find((turned) => turned === axes.slice(0, 2).join(''));
}

function uncomputable(what: string): Error {
  const remedy = 'Reproject the data, as with gdalwarp, or use no CRS.';
  return invalidCrs(`Sightline cannot compute the projection ${what}.`, remedy);
}

function readProjection(node: WktNode, units: { length: number; angle: number; scale: number }): Projection {
  const conversion = findChild(node, /^CONVERSION$/) ?? node;
  const name = findChild(conversion, /^(PROJECTION|METHOD)$/)?.values[0] ?? '';
  const method = methodNamed(name);
  if (!method) throw uncomputable(JSON.stringify(name));
  const parameters: Projection['parameters'] = {};
  for (const parameter of findChildren(conversion, /^PARAMETER$/)) {
    const [label = ''] = parameter.values;
    const key = parameterNamed(label);
    if (!key && (isImplied(label) || numberAt(parameter, 1) === 0)) continue;
    if (!key) throw uncomputable(`${JSON.stringify(name)} with the parameter ${JSON.stringify(label)}`);
    const kind = parameterKind(key);
    parameters[key] = numberAt(parameter, 1) * ((kind === 'angle' ? readDegrees : readUnit)(parameter) ?? units[kind]);
  }
  // Version 1 has no name for Web Mercator: GDAL calls it Mercator, and adds a PROJ string with a sphere.
  const onSphere = method === 'merc' && /\+nadgrids=@null/.test(findChild(node, /^EXTENSION$/)?.values[1] ?? '');
  return createProjection(onSphere ? 'webmerc' : method, parameters, readAxes(node, method));
}

async function readHorizontal(node: WktNode, toWgs84: number[] | undefined): Promise<Crs> {
  const name = node.values[0] ?? '';
  const code = readEpsgCode(node);
  if (GEOGRAPHIC.test(node.keyword)) return identify(readGeographic(node, toWgs84), code);
  const unit = readUnit(node) ?? 1;
  if (LOCAL.test(node.keyword)) return { name, geographic: false, unit, ellipsoid: WGS84.ellipsoid };
  const listed = code ? await crsFromCode(code) : undefined;
  if (listed && !listed.geographic && !listed.projection) return listed;
  const base = readGeographic(findChild(node, GEOGRAPHIC), toWgs84);
  const projection = readProjection(node, { length: unit, angle: base.unit, scale: 1 });
  return identify(projectedOn(base, { name, unit, projection }), code);
}

/** The shift of a version 2 BOUNDCRS, whose parameters have fixed units. */
function readBoundShift(node: WktNode): number[] | undefined {
  const step = findChild(node, /^ABRIDGEDTRANSFORMATION$/);
  const method = findChild(step, /^METHOD$/)?.values[0] ?? '';
  const target = findChild(node, /^TARGETCRS$/)?.children[0]?.values[0] ?? '';
  if (!/^(geocentric tr|position v|coordinate f)/i.test(method) || !/^WGS.?(19)?84/i.test(target)) return undefined;
  const turn = /^coordinate/i.test(method) ? -1 : 1;
  return findChildren(step, /^PARAMETER$/).map((parameter, i) => {
    const value = numberAt(parameter, 1);
    return i === 6 ? (value - 1) * 1e6 : value * (i < 3 ? 1 : turn);
  });
}

/** The nodes, with those that only wrap others followed by their contents. */
function unwrap(nodes: WktNode[]): WktNode[] {
  return nodes.flatMap((node) => (WRAPPER.test(node.keyword) ? [node, ...unwrap(node.children)] : [node]));
}

export const crsFromWkt = async (text: string): Promise<Crs> => crsFromTree(parseWkt(text));

export async function crsFromTree(nodes: WktNode[]): Promise<Crs> {
  const parts = unwrap(nodes);
  const horizontal = parts.find(({ keyword }) => [GEOGRAPHIC, PROJECTED, LOCAL].some((kind) => kind.test(keyword)));
  if (!horizontal) throw invalidCrs('The WKT holds no geographic or projected CRS.');
  const crs = await readHorizontal(horizontal, parts.map(readBoundShift).find(Boolean));
  const vertical = parts.find(({ keyword }) => VERTICAL.test(keyword)) ?? findChild(horizontal, VERTICAL);
  return withoutGaps({ ...crs, zUnit: vertical ? zUnitOf(readUnit(vertical) ?? 1) : crs.zUnit });
}
