// PROJJSON is version 2 of WKT in another syntax, so it is turned into the same tree.
import type { Crs } from './crs.js';
import { invalidCrs } from './crs.js';
import { crsFromTree } from './wkt.js';
import { MAX_DEPTH, type WktNode } from './wkt-tree.js';

type Json = Record<string, unknown>;

/** The units that go by name alone, in metres or radians. */
const UNITS: Json = { metre: 1, degree: Math.PI / 180, unity: 1 };
/** WKT's keyword for each member that holds one part or a list of them. */
// biome-ignore format: a table
const KEYWORDS: Readonly<Record<string, string>> = {
  base_crs: 'BASEGEOGCRS', datum: 'DATUM', datum_ensemble: 'ENSEMBLE', ellipsoid: 'ELLIPSOID', prime_meridian: 'PRIMEM',
  conversion: 'CONVERSION', transformation: 'ABRIDGEDTRANSFORMATION', method: 'METHOD', parameters: 'PARAMETER',
  id: 'ID', ids: 'ID', coordinate_system: 'CS', axis: 'AXIS', source_crs: 'SOURCECRS', target_crs: 'TARGETCRS',
  components: '',
};

const asObject = (value: unknown): Json => (typeof value === 'object' && value ? (value as Json) : { value });
const asText = (value: unknown): string => (typeof value === 'object' ? '' : String(value ?? ''));
const node = (keyword: string, values: unknown[], children: WktNode[] = []): WktNode => ({
  keyword,
  values: values.map(asText),
  children,
});
const readUnitSize = (unit: unknown): number =>
  Number(typeof unit === 'string' ? UNITS[unit] : asObject(unit).conversion_factor);
const unitNodes = (unit: unknown): WktNode[] => (unit === undefined ? [] : [node('UNIT', ['', readUnitSize(unit)])]);

/** In metres or radians. */
function readMeasure(measure: unknown, usualUnit = 'metre'): number {
  const { value, unit = usualUnit } = asObject(measure);
  return Number(asText(value) || Number.NaN) * readUnitSize(unit);
}

/** WKT gives a shift in fixed units: metres, arc-seconds, and the scale as a factor. */
function shiftParameter(parameter: unknown, i: number): WktNode {
  const value = readMeasure(parameter);
  const given = i < 3 ? value : i < 6 ? (value * 648_000) / Math.PI : 1 + value;
  return node('PARAMETER', ['', Number(given.toPrecision(14))]);
}

function toWktNode(keyword: string, json: Json, depth: number): WktNode {
  if (depth > MAX_DEPTH) throw invalidCrs('The PROJJSON is malformed.');
  if (/^(SOURCE|TARGET)CRS$/.test(keyword)) return node(keyword, [], [toWktNode('', json, depth + 1)]);
  if (keyword === 'ID') return node(keyword, [json.authority, json.code]);
  if (keyword === 'PRIMEM')
    return node(keyword, [json.name, (readMeasure(json.longitude, 'degree') * 180) / Math.PI], unitNodes('degree'));
  if (keyword === 'ELLIPSOID') {
    const major = readMeasure(json.semi_major_axis ?? json.radius);
    const minor = readMeasure(json.semi_minor_axis ?? json.radius);
    return node(keyword, [
      json.name,
      major,
      json.inverse_flattening ?? (major === minor ? 0 : major / (major - minor)),
    ]);
  }
  const children = Object.entries(KEYWORDS).flatMap(([key, inner]) =>
    [json[key] ?? []].flat().flatMap((part, i) => {
      if (keyword === 'ABRIDGEDTRANSFORMATION' && key === 'parameters') return shiftParameter(part, i);
      const child = toWktNode(inner, asObject(part), depth + 1);
      // In WKT the axes and the meridian belong to the CRS itself.
      return [
        child,
        ...child.children.filter((lifted) => /^(CS AXIS|DATUM PRIMEM)$/.test(`${inner} ${lifted.keyword}`)),
      ];
    }),
  );
  const values = [json.subtype ?? json.name, json.value ?? json.direction];
  return node(keyword || asText(json.type).toUpperCase(), values, [...children, ...unitNodes(json.unit)]);
}

export async function crsFromProjJson(text: string): Promise<Crs> {
  let json: Json;
  try {
    json = JSON.parse(text);
  } catch {
    throw invalidCrs('The PROJJSON is not valid JSON.');
  }
  if (!/CRS$/.test(asText(json.type))) throw invalidCrs('The JSON is not the PROJJSON of a CRS.');
  return crsFromTree([toWktNode('', json, 0)]);
}
