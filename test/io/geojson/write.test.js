import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runSync } from '../../../dist/core/steps.js';
import { createConverter, WGS84 } from '../../../dist/crs/convert.js';
import { resolveCrs } from '../../../dist/crs/resolve.js';
import { MemoryWriter } from '../../../dist/io/byte-writer.js';
import { createGeoJsonWriter } from '../../../dist/io/geojson/write.js';
import { createOutlineSink } from '../../../dist/io/grids/write-outline.js';
import { seeded } from '../../support/random.js';
import { gdal, storedAnswer } from '../../support/stored.js';

const parse = (writer) => JSON.parse(new TextDecoder().decode(writer.bytes()));

async function written(crs, draw) {
  const writer = new MemoryWriter();
  const out = await createGeoJsonWriter({ writer, crs: crs && (await resolveCrs(crs)) });
  draw(out);
  out.close();
  return parse(writer);
}

async function outline(grid, options) {
  const writer = new MemoryWriter();
  const sink = createOutlineSink({ writer, ...options });
  await sink.open({ sampleType: 'uint8', nodata: 255, ...grid });
  for (let row = grid.height - 1; row >= 0; row--) {
    sink.write({ row, height: 1, data: grid.data.subarray(row * grid.width, (row + 1) * grid.width) });
  }
  await sink.close();
  return parse(writer);
}

const polygonsOf = ({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates);

/** 1 inside polygons that are wound by the right-hand rule, and 0 outside. */
function windingNumber(features, [x, y]) {
  let winding = 0;
  for (const ring of features.flatMap(polygonsOf).flat()) {
    for (let i = 1; i < ring.length; i++) {
      const [[ax, ay], [bx, by]] = [ring[i - 1], ring[i]];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) winding += by > ay ? 1 : -1;
    }
  }
  return winding;
}

const PLACES = {
  plain: { transform: [5, 2, 0, 9, 0, -3] },
  'south-up and rotated': { transform: [0, 4, -3, 0, 3, 4] },
  UTM: { crs: 'EPSG:32611', transform: [300000, 30, 0, 4800000, 0, -30] },
  'lon/lat with cell edges on the antimeridian': { crs: 'EPSG:4326', transform: [179.5, 0.125, 0, 10, 0, -0.125] },
  'UTM across the antimeridian': { crs: 'EPSG:32760', transform: [815000, 1000, 0, 8120000, 0, -1000] },
  'round the South Pole': { crs: 'EPSG:3031', transform: [-4300, 1000, 0, 5400, 0, -1000] },
  'round the North Pole': { crs: 'EPSG:3413', transform: [-4300, 1000, 0, 5600, 0, -1000] },
  'with a corner at a Pole': { crs: 'EPSG:3031', transform: [-2000, 1000, 0, 3000, 0, -1000] },
};

function randomGrids(place, count) {
  const random = seeded(7);
  return Array.from({ length: count }, () => {
    const [width, height, share] = [random.int(1, 14), random.int(1, 14), random.pick([0.5, 0.65, 0.8, 0.95])];
    const data = Uint8Array.from({ length: width * height }, () => (random() < share ? 1 : random.pick([0, 255])));
    return { ...place, width, height, data };
  });
}

for (const [name, place] of Object.entries(PLACES)) {
  const count = name.includes('Pole') ? 8 : 40;

  test(`outlines give back their cells: ${name}`, async () => {
    const t = place.transform;
    const convert = place.crs ? await createConverter(await resolveCrs(place.crs), WGS84) : (x, y) => [x, y];
    for (const grid of randomGrids(place, count)) {
      const { features } = await outline(grid);
      for (const [i, value] of grid.data.entries()) {
        const [column, row] = [(i % grid.width) + 0.45, Math.floor(i / grid.width) + 0.5];
        const [x, y] = convert(t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]);
        assert.equal(windingNumber(features, [place.crs && x > 180 ? x - 360 : x, y]), value === 1 ? 1 : 0);
      }
    }
  });

  test(`GDAL finds outlines valid: ${name}`, async () => {
    const features = [];
    for (const grid of randomGrids(place, count)) features.push(...(await outline(grid)).features);
    const input = JSON.stringify({ type: 'FeatureCollection', name: 'parts', features });
    const query = 'SELECT sum(ST_IsValid(geometry) = 1) AS valid FROM parts';
    const ask = () =>
      gdal('ogrinfo', '-q', '-ro', '-dialect', 'sqlite', '-sql', query, '/vsistdin?buffer_limit=-1', { input });
    const report = storedAnswer(`geojson/valid-${name.replace(/\W+/g, '-')}`, ask, input);
    assert.match(String(report), new RegExp(`valid \\(Integer\\) = ${features.length}\\n`));
  });
}

test('an outline has only corners, and its area in square metres', async () => {
  const data = Float32Array.of(0, 0, 0, 0, 4, 0, 0, 0, Number.NaN);
  const grid = { width: 3, height: 3, transform: [0, 2, 0, 6, 0, -2], sampleType: 'float32', data };
  const { crs, features } = await outline(grid, { isVisible: (needed) => !(needed > 0) });
  assert.equal(crs, null);
  assert.deepEqual(
    features.map(({ properties }) => properties),
    [{ area: 28 }],
  );
  assert.deepEqual(
    features[0].geometry.coordinates.map((ring) => ring.length),
    [7, 5],
  );
  const inFeet = await outline(
    { ...grid, crs: 'EPSG:2253', transform: [13e6, 10, 0, 3e5, 0, -10] },
    { isVisible: (v) => v === 4 },
  );
  assert.equal(inFeet.features[0].properties.area, 9.290304);
  assert.deepEqual((await outline(grid, { viewshed: {} })).features, []);
});

test('a long edge keeps its course and its heights in lon/lat', async () => {
  const { features } = await written('EPSG:32633', (out) => out.line([400000, 7e6, 0, 500000, 7e6, 1000], {}, 3));
  const line = features[0].geometry.coordinates;
  const back = await createConverter(WGS84, await resolveCrs('EPSG:32633'));
  for (let i = 1; i < line.length; i++) {
    const [lon, lat, z] = line[i].map((part, axis) => (part + line[i - 1][axis]) / 2);
    const [x, y] = back(lon, lat);
    assert.ok(Math.abs(y - 7e6) < 0.011 && Math.abs(z - (x - 400000) / 100) < 0.001);
  }
});

test('rounding keeps a sliver, and a ring without area is left out', async () => {
  const { features } = await written('EPSG:32633', (out) => {
    runSync(out.polygonsInSteps([[[500000, 5e6, 500001, 5e6, 500000.5, 5e6 + 1e-5]]]));
    runSync(out.polygonsInSteps([[[500000, 5e6, 500001, 5e6, 500002, 5e6]]], { name: '"flat"' }));
  });
  const [left, , apex] = features[0].geometry.coordinates[0];
  assert.ok(Math.abs((apex[1] - left[1]) * 111132 - 1e-5) < 1e-6);
  assert.deepEqual(features[1], { type: 'Feature', properties: { name: '"flat"' }, geometry: null });
});

test('points and lines stay within ±180', async () => {
  const collection = await written('EPSG:4326', (out) => {
    out.point([190, 5, 12.5]);
    out.line([179.9, 1, 180.1, 1.2]);
  });
  assert.ok(!('crs' in collection));
  assert.equal(
    JSON.stringify(collection.features.map(({ geometry }) => geometry.coordinates)),
    '[[-170,5,12.5],[[[179.9,1],[180,1.1]],[[-180,1.1],[-179.9,1.2]]]]',
  );
});
