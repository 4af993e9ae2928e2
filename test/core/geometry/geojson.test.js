import assert from 'node:assert/strict';
import test from 'node:test';
import { flattenGeoJson } from '../../../dist/core/geometry/geojson.js';
import { createTin, isovist, isovistUnion, prepareScene, visibilityPolygon } from '../../../dist/index.js';

const L = [0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4];
const positions = (flat, size = 2) =>
  Array.from({ length: flat.length / size }, (_, i) => flat.slice(size * i, size * (i + 1)));
const feature = (geometry) => ({ type: 'Feature', geometry, properties: {} });
const point = (...coordinates) => ({ type: 'Point', coordinates });
const ROOM = { type: 'Polygon', coordinates: [positions([...L, 0, 0])] };

test('every kind of GeoJSON is flattened, and broken GeoJSON is refused', () => {
  const geometries = [
    point(1, 2, 3),
    { type: 'MultiLineString', coordinates: [positions([0, 0, 1, 1])] },
    { type: 'MultiPolygon', coordinates: [ROOM.coordinates] },
  ];
  const all = {
    type: 'FeatureCollection',
    features: [feature(null), feature({ type: 'GeometryCollection', geometries })],
  };
  assert.deepEqual(flattenGeoJson('It', all), { points: [1, 2], lines: [[0, 0, 1, 1]], polygons: [[[...L, 0, 0]]] });
  assert.deepEqual(flattenGeoJson('It', all, 3).lines, [[0, 0, Number.NaN, 1, 1, Number.NaN]]);
  for (const broken of [
    { type: 'Circle' },
    point(1, null),
    { type: 'Polygon', coordinates: [L] },
    { type: 'FeatureCollection' },
  ]) {
    assert.throws(() => flattenGeoJson('It', broken), { code: 'INVALID_INPUT' });
  }
});

test('polygons and observers may be GeoJSON', async () => {
  const ring = visibilityPolygon(L, [3, 1]);
  assert.deepEqual(visibilityPolygon(feature(ROOM), feature(point(3, 1))), ring);
  assert.deepEqual(
    prepareScene(ROOM).visibilityPolygon(point(3, 1)),
    prepareScene({ polygons: [[L]] }).visibilityPolygon([3, 1]),
  );
  const holed = { type: 'Polygon', coordinates: [...ROOM.coordinates, ...ROOM.coordinates] };
  assert.throws(() => visibilityPolygon(holed, [3, 1]), /without holes/);
  const plan = { ...feature(ROOM), xyUnit: 'm' };
  const seen = await isovist(plan, { observer: point(3, 1), onWarning: assert.fail });
  assert.deepEqual([seen.area, (await isovistUnion(plan, [seen])).roomArea], [10, 12]);
});

test('GeoJSON that may be in degrees is doubted, unless it has a CRS', async () => {
  const codes = [];
  const options = { observer: [3, 1], onWarning: (_, code) => codes.push(code) };
  assert.equal((await isovist(ROOM, options)).area, 10);
  for (const crs of ['EPSG:4326', { type: 'name', properties: { name: 'urn:ogc:def:crs:OGC:1.3:CRS84' } }]) {
    assert.ok((await isovist({ ...ROOM, crs }, options)).area > 1e11);
  }
  assert.deepEqual(codes, ['DOUBTFUL_CRS']);
});

test("a TIN's points and breaklines may be GeoJSON", () => {
  const [xyz, line] = [
    [0, 0, 0, 900, 0, 0, 900, 900, 0, 0, 900, 0],
    [100, 450, 9, 800, 450, 9],
  ];
  const points = { type: 'MultiPoint', coordinates: positions(xyz, 3) };
  const breaklines = feature({ type: 'LineString', coordinates: positions(line, 3) });
  const wanted = createTin(xyz, { breaklines: [line] });
  assert.deepEqual(createTin(points), createTin(xyz));
  assert.deepEqual(createTin(xyz, { breaklines }), wanted);
  assert.deepEqual(createTin({ type: 'FeatureCollection', features: [feature(points), breaklines] }), wanted);
  assert.throws(() => createTin(point(1, 2)), /Point 1 has NaN for its z/);
});
