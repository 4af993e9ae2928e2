// Turns GeoJSON objects into the flat lists of numbers that the algorithms work on.
import { option, SightlineError } from '../errors.js';
import { type WarningHandler, warnAloud } from '../warnings.js';
import type { Bounds } from './union.js';

type Position = readonly number[];

/** A GeoJSON geometry, Feature or collection, as `JSON.parse` or Turf gives it. Its coordinates are not converted. */
export type GeoJson =
  | { type: 'Point'; coordinates: Position }
  | { type: 'MultiPoint' | 'LineString'; coordinates: readonly Position[] }
  | { type: 'MultiLineString' | 'Polygon'; coordinates: readonly (readonly Position[])[] }
  | { type: 'MultiPolygon'; coordinates: readonly (readonly (readonly Position[])[])[] }
  | { type: 'GeometryCollection'; geometries: readonly GeoJson[] }
  | { type: 'Feature'; geometry: GeoJson | null; properties?: object | null }
  | { type: 'FeatureCollection'; features: readonly GeoJson[] };

/** Each list holds x, y (and z, in three dimensions) for one position after another. */
export interface FlatGeometry {
  points: number[];
  lines: number[][];
  /** Each is an outer ring, then its holes. A ring repeats its first position, as in GeoJSON. */
  polygons: number[][][];
}

/** Tells a GeoJSON object from the flat forms that a function also takes. */
export const isGeoJson = (value: unknown): value is GeoJson => typeof (value as GeoJson | null)?.type === 'string';

/** Collects every geometry in `input`, which errors call `name`. In three dimensions, a missing z becomes NaN. */
export function flattenGeoJson(name: string, input: GeoJson, dimensions: 2 | 3 = 2): FlatGeometry {
  const flat: FlatGeometry = { points: [], lines: [], polygons: [] };
  const fail = (cause: string): never => {
    throw new SightlineError('INVALID_INPUT', `${name} is not valid GeoJSON: ${cause}.`);
  };
  const list = <T>(items: readonly T[]): readonly T[] =>
    Array.isArray(items) ? items : fail(`${JSON.stringify(items)} stands where an array belongs`);
  const flatten = (positions: readonly Position[], numbers: number[] = []): number[] => {
    for (const position of list(positions)) {
      const [x, y, z] = list(position);
      if (!Number.isFinite(x) || !Number.isFinite(y)) fail('a position does not start with two numbers');
      numbers.push(x, y);
      if (dimensions === 3) numbers.push(z ?? Number.NaN);
    }
    return numbers;
  };
  const addPolygon = (rings: readonly (readonly Position[])[]): number =>
    flat.polygons.push(list(rings).map((ring) => flatten(ring)));
  const add = (item: GeoJson): unknown => {
    switch (item?.type) {
      case 'Point':
        return flatten([item.coordinates], flat.points);
      case 'MultiPoint':
        return flatten(item.coordinates, flat.points);
      case 'LineString':
        return flat.lines.push(flatten(item.coordinates));
      case 'MultiLineString':
        return list(item.coordinates).map((line) => flat.lines.push(flatten(line)));
      case 'Polygon':
        return addPolygon(item.coordinates);
      case 'MultiPolygon':
        return list(item.coordinates).map(addPolygon);
      case 'GeometryCollection':
        return list(item.geometries).map(add);
      case 'Feature':
        return item.geometry && add(item.geometry);
      case 'FeatureCollection':
        return list(item.features).map(add);
      default:
        return fail(`there is no type ${JSON.stringify((item as GeoJson | null)?.type)}`);
    }
  };
  add(input);
  return flat;
}

/** For GeoJSON that came with neither a CRS nor a unit, whose degrees would otherwise pass for metres unnoticed. */
export function warnIfLonLat([west, south, east, north]: Bounds, onWarning: WarningHandler | undefined): void {
  if (Math.max(-west, east) > 180 || Math.max(-south, north) > 90) return;
  const remedy = `Give ${option('crs', 'EPSG:4326')} if they are lon/lat, or else ${option('xyUnit', 'm')}.`;
  warnAloud(onWarning)(`The GeoJSON's coordinates are taken as metres. ${remedy}`, 'DOUBTFUL_CRS');
}
