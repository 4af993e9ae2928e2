// GeoJSON (RFC 7946), with the `crs` member of its 2008 form, and sequences of it, one object a line.

import { SightlineError } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';
import { type ReadContext, readText } from '../text/read-text.js';
import {
  type About,
  buildFeature,
  checkNesting,
  checkShapeCount,
  describeEmptyRecords,
  type Feature,
  MAX_SHAPES,
  MAX_VERTICES,
  type Parsed,
  type Position,
  SizeGuard,
} from './features.js';

type Json = { readonly [key: string]: unknown };

/** Each geometry's kind, and how many lists lie round its positions. */
const GEOMETRIES: Readonly<Record<string, readonly [Feature['type'], number]>> = {
  point: ['point', 0],
  multipoint: ['point', 1],
  linestring: ['line', 1],
  multilinestring: ['line', 2],
  polygon: ['polygon', 2],
  multipolygon: ['polygon', 3],
};
/** World outlines pass the antimeridian by a rounding error. */
const SLACK = 1e-9;
const SEPARATOR = '\x1e';
const [QUOTE, COMMA, LIST, BACKSLASH, END_LIST, OBJECT, END_OBJECT] = [34, 44, 91, 92, 93, 123, 125];

const isObject = (value: unknown): value is Json => typeof value === 'object' && !!value && !Array.isArray(value);
const typeOf = (object: Json): string => (typeof object.type === 'string' ? object.type.toLowerCase() : '');

/** Whether a value is positions within `depth` lists. */
function nests(value: unknown, depth: number): boolean {
  if (!Array.isArray(value)) return false;
  if (depth > 0) return value.every((inner) => nests(inner, depth - 1));
  return typeof value[0] === 'number' && typeof value[1] === 'number' && typeof (value[2] ?? 0) === 'number';
}

/** Checks and counts a geometry, and gives the functions that build it once all have been counted. */
function readGeometry(geometry: unknown, about: About, guard: SizeGuard, depth = 0): (() => Feature[])[] {
  checkNesting(depth);
  if (geometry === null || geometry === undefined) return [];
  const name = isObject(geometry) ? typeOf(geometry) : '';
  const { geometries, coordinates, type: written } = geometry as Json;
  if (name === 'geometrycollection' && Array.isArray(geometries)) {
    return geometries.flatMap((part) => readGeometry(part, about, guard, depth + 1));
  }
  if (!Object.hasOwn(GEOMETRIES, name)) {
    throw invalid(`Feature ${about.record} has no geometry that GeoJSON defines.`, 'Check its "type".');
  }
  if (Array.isArray(coordinates) && coordinates.length === 0) return [];
  const [type, lists] = GEOMETRIES[name];
  if (!nests(coordinates, lists)) {
    const form = `${'['.repeat(lists)}[x, y]${', ...]'.repeat(lists)}`;
    throw invalid(`The coordinates of feature ${about.record} do not make a ${written}.`, `Write them as ${form}.`);
  }
  const parts = name.startsWith('multi') ? (coordinates as unknown[]) : [coordinates];
  const listPaths = (part: unknown): Position[][] =>
    (type === 'point' ? [[part]] : type === 'line' ? [part] : part) as Position[][];
  for (const part of parts) for (const path of listPaths(part)) guard.add(path.length, 1);
  return [() => parts.flatMap((part) => buildFeature(type, listPaths(part), about))];
}

/** `JSON.parse` cannot be stopped, and running out of memory in it ends the process; so its work is sized up first. */
function checkBulk(text: string): void {
  let [depth, lists, objects, commas] = [0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === COMMA) commas++;
    else if (code === END_LIST || code === END_OBJECT) depth--;
    else if (code === LIST || code === OBJECT) {
      if (code === LIST) lists++;
      else objects++;
      // A collection takes two levels of brackets, and its feature and coordinates a few more.
      checkNesting(++depth / 2 - 4);
    }
  }
  if (lists > MAX_VERTICES + 2 * MAX_SHAPES || objects > 4 * MAX_SHAPES || commas > 4 * MAX_VERTICES) {
    const cause = 'It has more values than 2 million shapes of 16 million vertices need.';
    throw new SightlineError('LIMIT_EXCEEDED', `${cause} Crop it, or drop its properties.`);
  }
}

function parseRoots(text: string): unknown[] {
  try {
    return [JSON.parse(text)].flat();
  } catch (error) {
    try {
      // By RFC 8142 a record separator comes before each object, which may then take several lines.
      const records = text.includes(SEPARATOR) ? new RegExp(`[^\\s${SEPARATOR}][^${SEPARATOR}]*`, 'g') : /\S[^\n]*/g;
      const roots: unknown[] = [];
      for (const [record] of text.matchAll(records)) checkShapeCount(roots.push(JSON.parse(record)));
      return roots;
    } catch (second) {
      if (second instanceof SightlineError) throw second;
      const cause = (error as Error).message.replace(/\p{Cc}/gu, ' ').slice(0, 120);
      throw invalid(`It is not valid JSON (${cause}).`, 'Correct it, or export it again.');
    }
  }
}

function listRecords(root: unknown): unknown[] {
  if (!isObject(root)) return [root];
  if (typeOf(root) === 'featurecollection' && Array.isArray(root.features)) return root.features;
  const isEsri = root.type === undefined && 'spatialReference' in root;
  if (typeOf(root) !== 'topology' && !isEsri) return [root];
  const format = typeOf(root) === 'topology' ? 'TopoJSON' : "Esri's JSON";
  throw new SightlineError('UNSUPPORTED', `This is ${format}. Convert it with: ogr2ogr out.geojson in.json`);
}

function namedCrs(crs: unknown): string {
  const { name, code } = isObject(crs) && isObject(crs.properties) ? crs.properties : ({} as Json);
  if (typeof crs === 'string') return crs;
  if (typeof name === 'string') return name;
  return typeof code === 'number' || typeof code === 'string' ? `EPSG:${code}` : excerpt(JSON.stringify(crs));
}

/** Null for none. A feature or a geometry may name its own, as those of PostGIS do, and then overrides its parent. */
function findStatedCrss(roots: readonly unknown[]): Set<string | null> {
  const stated = new Set<string | null>();
  for (const root of roots) {
    const records = listRecords(root);
    for (const record of records.length > 0 ? records : [root]) {
      const holders = [isObject(record) && record.geometry, record, root].filter(isObject);
      const crs = holders.find((holder) => holder.crs !== undefined)?.crs;
      if (crs !== undefined) stated.add(crs === null ? null : namedCrs(crs));
    }
  }
  return stated;
}

export async function readGeoJson(source: ByteSource, context: ReadContext): Promise<Parsed> {
  const text = await readText(source, context);
  checkBulk(text);
  const roots = parseRoots(text);
  const records = roots.flatMap(listRecords);
  const guard = new SizeGuard();
  const builders = records.flatMap((item, index) => {
    const isFeature = isObject(item) && typeOf(item) === 'feature';
    const properties = isFeature && isObject(item.properties) ? item.properties : {};
    const id = isFeature && (typeof item.id === 'string' || typeof item.id === 'number') && { id: item.id };
    return readGeometry(isFeature ? item.geometry : item, { properties, ...id, record: index + 1 }, guard);
  });
  const features = builders.flatMap((build) => build());
  const [named, other] = findStatedCrss(roots);
  if (other !== undefined) {
    const both = [named, other].map((name) => excerpt(String(name))).join(' and ');
    const doubt = `Its features name different CRSs, ${both}, and the first is taken for all. Export them in one.`;
    return { features, crs: named ?? undefined, doubt };
  }
  const doubt = describeEmptyRecords(features, records.length);
  if (named !== undefined) return { features, doubt, crs: named ?? undefined };
  const [west, south, east, north] = boxAround(features.flatMap(({ paths }) => paths));
  const isLonLat = Math.max(-west, east) <= 180 + SLACK && Math.max(-south, north) <= 90 + SLACK;
  return { features, doubt, crs: isLonLat ? 'EPSG:4326' : undefined };
}
