import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createConverter, WGS84 } from '../../dist/crs/convert.js';
import { pointPlacer } from '../../dist/crs/points.js';
import { resolveCrs } from '../../dist/crs/resolve.js';
import { PROJECTED } from '../../dist/crs/tables/projected.js';
import { seeded } from '../support/random.js';
import { CHOSEN, metresOff, storedGdal, storedTransform } from './support.js';

async function warningsOf(text, ...point) {
  const warnings = [];
  (await createConverter(await resolveCrs(text), WGS84, (message) => warnings.push(message)))(...point);
  return warnings.join('\n');
}

test('every kind of CRS lands where GDAL puts it, in both directions', async () => {
  const places = storedGdal(
    'place',
    CHOSEN.map((code) => [code, 0.45, 0.55]),
  );
  for (const [i, { lonlat, xy }] of places.entries()) {
    const crs = await resolveCrs(CHOSEN[i]);
    // GDAL may have a grid of shifts where Sightline has seven parameters.
    assert.ok((await metresOff(crs, lonlat, xy)) < 5, CHOSEN[i]);
    assert.ok((await metresOff(crs, (await createConverter(crs, WGS84))(...xy), xy)) < 0.05, CHOSEN[i]);
  }
});

test('at least 95 % of a random sample of codes land within 5 m of GDAL', async (t) => {
  const random = seeded(2);
  const rows = PROJECTED.trim().split('\n');
  const codes = Array.from({ length: 250 }, () => `EPSG:${random.pick(rows).split('|')[0]}`);
  const places = storedGdal(
    'place',
    codes.map((code) => [code]),
  );
  const errors = [];
  for (const [i, place] of places.entries()) {
    if (!place) continue;
    // Outside every shift's area GDAL applies none, and Sightline the nearest, with a warning.
    const warnings = [];
    const off = metresOff(await resolveCrs(codes[i]), place.lonlat, place.xy, (text) => warnings.push(text));
    const metres = await off.catch(() => Infinity);
    if (!/nearest area/.test(warnings.join())) errors.push(metres);
  }
  const close = errors.filter((metres) => metres < 5).length;
  t.diagnostic(`${close} of ${errors.length} within 5 m`);
  assert.ok(errors.length > 220 && close >= 0.95 * errors.length);
});

test('equal-area projections on the sphere of the same area', async () => {
  // PROJ 9.1 puts these codes on the ellipsoid, against their definitions, so it is asked in its own words.
  const cases = [
    ['EPSG:4267', 'EPSG:9311', '+proj=laea +R_A +lat_0=45 +lon_0=-100 +datum=NAD27'],
    ['EPSG:4326', 'EPSG:3975', '+proj=cea +R=6371007.181 +lat_ts=30'],
  ];
  for (const [base, code, text] of cases) {
    const output = storedTransform(['-s_srs', base, '-t_srs', text], '-90 35');
    const [x, y] = String(output).split(' ').map(Number);
    const point = (await createConverter(await resolveCrs(base), await resolveCrs(code)))(-90, 35);
    assert.ok(Math.hypot(point[0] - x, point[1] - y) < 0.01, code);
  }
});

test('converts between two datums, neither of them WGS 84', async () => {
  const pair = ['-s_srs', 'EPSG:27700', '-t_srs', 'EPSG:29903'];
  const [x, y] = String(storedTransform(pair, '200000 550000')).split(' ').map(Number);
  const point = (await createConverter(await resolveCrs(pair[1]), await resolveCrs(pair[3])))(200_000, 550_000);
  assert.ok(Math.hypot(point[0] - x, point[1] - y) < 5);
});

test('warns where no datum shift is known, and only there', async () => {
  assert.equal(await warningsOf('EPSG:27700', 400_000, 300_000), '');
  assert.equal(await warningsOf('EPSG:26911', 500_000, 4e6), '');
  assert.equal(await warningsOf('+proj=longlat +ellps=bessel +towgs84=598,74,418', 10, 50), '');
  assert.match(await warningsOf('+proj=utm +zone=32 +ellps=bessel', 500_000, 5e6), /hundreds of metres/);
  assert.match(await warningsOf('EPSG:4277', 100, 10), /nearest area/);
  assert.match(await warningsOf('+proj=longlat +R=3396190', 100, 10), /not on the Earth/);
});

test('a point with no counterpart is refused', async () => {
  const utm = await resolveCrs('EPSG:32611');
  const [toUtm, fromUtm] = [await createConverter(WGS84, utm), await createConverter(utm, WGS84)];
  const toMercator = await createConverter(WGS84, await resolveCrs('EPSG:3857'));
  const cases = [
    [toUtm, -27, 0],
    [toUtm, 0, 91],
    [toUtm, Number.NaN, 0],
    [fromUtm, 1e9, 0],
    [fromUtm, 5e5, 1e9],
    [toMercator, 0, 90],
  ];
  for (const [convert, x, y] of cases) {
    assert.throws(() => convert(x, y), { code: 'INVALID_INPUT', message: /cannot be converted/ }, `${x},${y}`);
  }
  await assert.rejects(createConverter(await resolveCrs('EPSG:22300'), WGS84), { code: 'INVALID_CRS' });
});

test('crosses the antimeridian', async () => {
  const zone60 = await resolveCrs('EPSG:32660');
  const point = (await createConverter(WGS84, zone60))(-179.5, 10);
  assert.ok(point[0] > 880_000 && point[0] < 890_000);
  assert.ok(Math.abs((await createConverter(zone60, WGS84))(...point)[0] + 179.5) < 1e-9);
});

test('--lonlat converts what was typed', async () => {
  const utm = await resolveCrs('epsg:32611');
  const reporter = { onWarning: assert.fail };
  assert.deepEqual((await pointPlacer(reporter, undefined, []))([1, 200]), [1, 200]);
  await assert.rejects(pointPlacer({ lonlat: true }, undefined, []), {
    code: 'INVALID_CRS',
    message: /`crs: /,
  });
  const read = await pointPlacer({ lonlat: true, ...reporter }, utm, []);
  assert.deepEqual(
    read([-117, 0]).map((value) => Math.abs(Math.round(value))),
    [500_000, 0],
  );
  assert.throws(() => read([43, -117]), { code: 'INVALID_OPTION', message: /latitude from -90 to 90/ });
});
