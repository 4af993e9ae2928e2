import assert from 'node:assert/strict';
import { test } from 'node:test';
import geographiclib from 'geographiclib-geodesic';
import { createCompass, groundFrame, isOnEarth } from '../../dist/crs/ground.js';
import { createProjector } from '../../dist/crs/projector.js';
import { resolveCrs } from '../../dist/crs/resolve.js';

const DEGREES = 180 / Math.PI;
const compassOf = async (text) => createCompass(await resolveCrs(text));
const assertAngle = (actual, expected, within = 1e-4) =>
  assert.ok(Math.abs(((actual - expected + 540) % 360) - 180) < within, `${actual} is not ${expected}`);

test('true north is off grid north by the convergence of the meridians', async () => {
  const { north } = await compassOf('EPSG:3031');
  assertAngle(north([1e6, 0]).angle, 90);
  assertAngle(north([0, -1e6]).angle, 180);
  assert.equal(north([0, 0]), undefined);
  assertAngle((await compassOf('EPSG:32633')).north([500_000, 6e6]).angle, 0);
  assert.equal((await compassOf('EPSG:4326')).north([5, 60]).angle, 0);
});

test('north and the azimuths agree on skewed, turned and mirrored maps', async () => {
  for (const [text, lon, lat, mirrored] of [
    ['EPSG:32633', 5.3, 60.4, false],
    ['EPSG:2229', -118, 34, false],
    ['EPSG:2053', 29.5, -26, false],
    ['EPSG:5513', 15, 50, true],
    ['+proj=sinu +R=1737400', 70, 50, false],
  ]) {
    const crs = await resolveCrs(text);
    const [{ fromLonLat, toLonLat }, compass] = [await createProjector(crs), await createCompass(crs)];
    const [x, y] = fromLonLat(lon, lat);
    const north = compass.north([x, y]);
    const { semiMajor, semiMinor } = crs.ellipsoid;
    const geodesic = new geographiclib.Geodesic.Geodesic(semiMajor, 1 - semiMinor / semiMajor);
    const azimuth = (...ends) => geodesic.Inverse(...ends.flatMap((end) => toLonLat(...end).toReversed())).azi1;
    assert.equal(north.mirrored, mirrored, text);
    assertAngle(azimuth([x, y], fromLonLat(lon, lat + 0.02)), 0, 0.001);
    assertAngle(azimuth([x, y], [x + 30 * north.step[0], y + 30 * north.step[1]]), 0, 0.01);
    const { xScale, yScale, shear } = await groundFrame(crs, x, y);
    const onGrid = Math.atan2(xScale * 30, shear * 30 + yScale * 20) * DEGREES;
    assertAngle(north.angle + (mirrored ? -1 : 1) * azimuth([x, y], [x + 30, y + 20]), onGrid, 0.01);
  }
});

test('plain coordinates have no compass, and the Moon and Mars are not the Earth', async () => {
  assert.equal(await createCompass(undefined), undefined);
  assert.equal(await compassOf('LOCAL_CS["Site",UNIT["metre",1]]'), undefined);
  assert.ok(isOnEarth(undefined) && isOnEarth(await resolveCrs('EPSG:27700')));
  for (const radius of [1737400, 3396190]) assert.ok(!isOnEarth(await resolveCrs(`+proj=eqc +R=${radius}`)));
});
