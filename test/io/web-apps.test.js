// What sightline/io offers to web apps, in Node.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid } from '../../dist/index.js';
import {
  createLonLatConverter,
  encodeCsv,
  encodeGeoJson,
  encodeOutline,
  groundScale,
  openInput,
} from '../../dist/io/index.js';
import { assertNear } from '../support/viewer.js';

const file = (name, text) => ({ name, data: Buffer.from(text) });
const textOf = async (bytes) => Buffer.from(await bytes).toString();
const LATTICE = '0 0 1\n1 0 2\n0 1 3\n1 1 4\n';
const TRACK =
  '<gpx><trk><trkseg><trkpt lat="1" lon="1"><ele>5</ele></trkpt><trkpt lat="1.1" lon="1"><ele>6</ele></trkpt></trkseg></trk></gpx>';

test('openInput tells the kinds apart, unless it is told', async () => {
  const cases = [
    ['grid', file('a.xyz', LATTICE)],
    ['tin', file('a.xyz', LATTICE), { kind: 'tin' }],
    ['tin', file('a.csv', 'x,y,z\n0,0,1\n10.3,1.7,2\n4.1,9.2,3\n6.6,4.4,5\n')],
    ['tin', file('a.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n')],
    ['scene', file('a.txt', 'POLYGON ((0 0, 1 0, 0 1, 0 0))')],
    ['profile', file('a.gpx', TRACK)],
    ['scene', file('a.gpx', TRACK), { kind: 'scene' }],
    ['profile', file('a.csv', 'x,height\n0,1\n1,5\n')],
    ['profile', Buffer.from('1\n5\n2\n')],
    ['profile', file('a.xyz', LATTICE), { x: 'none', y: 3 }],
  ];
  for (const [kind, input, options] of cases) {
    const opened = await openInput(input, options);
    assert.deepEqual(Object.keys(opened), ['kind', kind], input.name);
    await opened.grid?.close();
  }
  await assert.rejects(openInput(file('a.las', 'LASF\0')), /ends within its header/);
  await assert.rejects(openInput(file('a.xyz', LATTICE), { kind: 'mesh' }), { code: 'INVALID_OPTION' });
});

test('results are encoded as GeoJSON and CSV', async () => {
  const triangle = { polygons: [[[0, 0, 0, 1, 1, 0]]], properties: { name: 'a' } };
  const { crs, features } = JSON.parse(await textOf(encodeGeoJson([triangle])));
  assert.deepEqual(
    [crs, features[0].properties, features[0].geometry.coordinates.flat(2).length],
    [null, { name: 'a' }, 8],
  );
  const placed = JSON.parse(
    await textOf(encodeGeoJson([{ polygons: [[[5e5, 0, 500_010, 0, 5e5, 10]]] }], { crs: 'EPSG:32611' })),
  );
  assert.deepEqual(placed.features[0].geometry.coordinates[0][0], [-117, 0]);
  await assert.rejects(encodeGeoJson([{ polygons: [[0, 0, 0, 1, 1, 0]] }]), { code: 'INVALID_OPTION' });

  const counts = createGrid({ data: Uint8Array.of(1, 2, 0, 255, 1), width: 5, height: 1, cellSize: 2, nodata: 255 });
  const areas = async (options) =>
    JSON.parse(await textOf(encodeOutline(counts, options))).features.map(({ properties }) => properties.area);
  assert.deepEqual([await areas(), await areas({ isVisible: (count) => count > 1 })], [[8, 4], [4]]);
  assert.equal(await textOf(encodeCsv(['name', 'x'], [['=1+1', -2]])), "name,x\n'=1+1,-2\n");
});

test('points go to lon/lat and back, and units are measured on the ground', async () => {
  const { toLonLat, fromLonLat } = await createLonLatConverter('EPSG:32611');
  assertNear(toLonLat([5e5, 0])[0], -117, 1e-9);
  assertNear(fromLonLat(toLonLat([4e5, 4e6]))[1], 4e6, 1e-3);
  assert.deepEqual(await groundScale('EPSG:32611', [5e5, 4e6]), [1, 1]);
  const [east, north] = await groundScale('EPSG:4326', [10, 60]);
  assertNear(east, 55_800, 1);
  assertNear(north, 111_412, 1);
});
