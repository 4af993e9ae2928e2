import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openGrid, readGrid } from '../../dist/io/index.js';
import { geoTiff } from './raster/support.js';

test('with no onWarning, the console is told that an unknown CRS may be in feet', async (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  const file = { name: 'dem.tif', data: geoTiff(Uint8Array.of(1, 2), 2, { epsg: 19_000 }) };
  await readGrid(file);
  assert.match(warn.mock.calls[0].arguments[0], /dem\.tif: .*EPSG:19000.*may be feet/);
  const codes = [];
  await readGrid(file, { onWarning: (_, code) => codes.push(code) });
  await readGrid(file, { crs: 'EPSG:32611' });
  assert.deepEqual([codes, warn.mock.callCount()], [['DOUBTFUL_CRS'], 1]);
});

test('reading text grids shows progress that only rises, and ends at 1', async () => {
  const side = 500;
  const heights = '1234.5678901234 '.repeat(side * side);
  const ascii = (x) => ({
    name: `${x}.asc`,
    data: Buffer.from(
      `ncols ${side}\nnrows ${side}\nxllcorner ${x}\nyllcorner 0\ncellsize 1\n${heights.replace(/.{800}/g, '$&\n')}`,
    ),
  });
  const points = Array.from({ length: side * side }, (_, i) => `${i % side},${Math.floor(i / side)},1234.5`);
  for (const input of [ascii(0), [ascii(0), ascii(side)], { name: 'a.xyz', data: Buffer.from(points.join('\n')) }]) {
    for (const open of [readGrid, openGrid]) {
      const steps = [];
      await (await open(input, { onProgress: (done) => steps.push(done) })).close?.();
      assert.deepEqual(
        steps,
        steps.toSorted((a, b) => a - b),
      );
      assert.ok(steps.filter((done) => done > 0 && done < 0.85).length >= 2, String(steps));
      assert.equal(steps.at(-1), 1);
    }
  }
});
