import assert from 'node:assert/strict';
import { test } from 'node:test';
import { groundFrame } from '../../dist/crs/ground.js';
import { resolveCrs } from '../../dist/crs/resolve.js';
import { storedTransform } from './support.js';

const GRADS = `GEOGCS["Grads",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],
  UNIT["grad",0.01570796326794897]]`;
const frameAt = async (text, x, y) => groundFrame(await resolveCrs(text), x, y);
const plain = (unit) => ({ xScale: unit, yScale: unit, shear: 0, radius: 6_371_008.8, rescaled: false });

test('a map within 1 % of true scale keeps its unit', async () => {
  assert.deepEqual(await groundFrame(undefined, 1, 2), plain(1));
  assert.deepEqual(await frameAt('EPSG:32612', 330_000, 4.8e6), plain(1));
  assert.deepEqual(await frameAt('EPSG:27700', 400_000, 300_000), plain(1));
  assert.deepEqual(await frameAt('EPSG:2229', 6.5e6, 1.9e6), plain(1200 / 3937));
  assert.deepEqual(await frameAt('EPSG:3857', 0, 0), plain(1));
});

test('the 1 % holds in every direction', async () => {
  // At 6° Web Mercator is 0.5 % too large from east to west, but 1.2 % from north to south.
  assert.equal((await frameAt('EPSG:3857', 0, 669_141)).rescaled, true);
  assert.equal((await frameAt('EPSG:32631', 500_000 + 910_000, 0)).rescaled, false);
  assert.equal((await frameAt('EPSG:32631', 500_000 + 920_000, 0)).rescaled, true);
  // Here both axes are within 1 %, but the diagonals are not.
  const skewed = await frameAt('+proj=sinu +datum=WGS84', 300_000, 5e6);
  assert.ok(skewed.rescaled && Math.abs(skewed.yScale - 1) < 0.01 && Math.abs(skewed.xScale - 1) < 0.01);
});

test('a frame measures steps as GDAL does in space', async () => {
  const cases = [
    ['EPSG:4326', 10, 60, 1e-3],
    ['EPSG:4326', -72, -29, 1e-3],
    [GRADS, 1, 52, 1e-3],
    ['EPSG:3857', 1e6, 7e6, 100],
    ['EPSG:3857', 20_037_508, -5e6, 100],
    ['EPSG:3031', 0, 0, 100],
    ['EPSG:3035', 7e6, 6e6, 100],
    ['EPSG:32631', 2e6, 3e6, 100],
    ['+proj=sinu +datum=WGS84 +units=ft', 2e7, 1.5e7, 300],
  ];
  for (const [text, x, y, step] of cases) {
    const offsets = [
      [step, 0],
      [0, step],
      [step, step],
      [step, -step],
    ];
    const input = offsets.map(([dx, dy]) => `${x - dx} ${y - dy} 0\n${x + dx} ${y + dy} 0\n`).join('');
    const output = storedTransform(['-s_srs', text, '-t_srs', 'EPSG:4978'], input);
    const ends = output.split('\n').map((line) => line.split(' ').map(Number));
    const { xScale, yScale, shear, rescaled } = await frameAt(text, x, y);
    assert.ok(rescaled, text);
    offsets.forEach(([dx, dy], i) => {
      const chord = Math.hypot(...ends[2 * i].map((value, axis) => value - ends[2 * i + 1][axis]));
      assert.ok(Math.abs((2 * Math.hypot(xScale * dx, shear * dx + yScale * dy)) / chord - 1) < 1e-6, text);
    });
  }
});

test('another body has its own radius', async () => {
  assert.equal((await frameAt('+proj=longlat +a=3396190 +b=3376200', 0, 0)).radius, (2 * 3_396_190 + 3_376_200) / 3);
  assert.deepEqual(await frameAt('+proj=eqc +R=1737400', 0, 0), { ...plain(1), radius: 1_737_400 });
});

test('a point off the map is refused', async () => {
  await assert.rejects(frameAt('EPSG:4326', 330_000, 4.8e6), { code: 'INVALID_CRS' });
  await assert.rejects(frameAt('EPSG:3035', 1e9, 0), { code: 'INVALID_CRS' });
});
