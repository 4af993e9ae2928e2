import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rounded } from '../../dist/cli/tables.js';
import { createLonLatConverter, encodeGeoJson, writeTable } from '../../dist/io/index.js';
import { seeded } from '../support/random.js';

const collect = (format) => {
  const parts = [];
  return { format, writer: { write: (text) => parts.push(text) }, text: () => parts.join('') };
};

test('rows and batches of rows go to every output', async () => {
  const outputs = ['csv', 'json', 'geojson'].map(collect);
  async function* rows() {
    yield { cells: ['=A', 1], point: [1, 2] };
    yield [
      { cells: ['B', undefined], line: [0, 0, 1, 1] },
      { properties: { name: 'C', size: 3 }, polygons: [[[0, 0, 4, 0, 0, 3]]] },
    ];
  }
  await writeTable(outputs, rows(), { columns: ['name', 'size'] });
  const records = [
    { name: '=A', size: 1 },
    { name: 'B', size: null },
    { name: 'C', size: 3 },
  ];
  assert.equal(outputs[0].text(), "name,size\n'=A,1\nB,\nC,3\n");
  assert.deepEqual(JSON.parse(outputs[1].text()), records);
  assert.deepEqual(
    JSON.parse(outputs[2].text()).features.map(({ properties, geometry }) => [properties, geometry.type]),
    ['Point', 'LineString', 'Polygon'].map((type, i) => [records[i], type]),
  );
});

test('a table needs its headings, reports progress and can be stopped', async () => {
  const rows = Array.from({ length: 1000 }, (_, i) => ({ cells: [i] }));
  await assert.rejects(writeTable(collect('csv'), rows), { code: 'INVALID_OPTION' });
  await assert.rejects(writeTable([], rows, { signal: AbortSignal.abort() }), { code: 'ABORTED' });
  const fractions = [];
  await writeTable([], rows, { onProgress: (done) => fractions.push(done) });
  assert.deepEqual(fractions, [0.256, 0.512, 0.768, 1]);
});

test('GeoJSON features and points are taken as they are', async () => {
  const ring = [
    [0, 0],
    [4, 0],
    [0, 3],
    [0, 0],
  ];
  const features = Object.entries({ Point: ring[1], LineString: ring, Polygon: [ring] }).map(([type, coordinates]) => ({
    type: 'Feature',
    properties: { type },
    geometry: { type, coordinates },
  }));
  assert.deepEqual(JSON.parse(Buffer.from(await encodeGeoJson(features))).features, features);
  const { fromLonLat } = await createLonLatConverter('EPSG:32631');
  assert.deepEqual(fromLonLat(features[0].geometry), fromLonLat([4, 0]));
});

test('rounding for a table agrees with toFixed, even on halves', () => {
  const random = seeded(3);
  for (let i = 0; i < 20_000; i++) {
    const value = random.int(-1e7, 1e7) / random.pick([2000, 1e4, 7, 2e6]);
    for (const decimals of [3, 6]) assert.equal(rounded(value, decimals), Number(value.toFixed(decimals)) + 0);
  }
});
