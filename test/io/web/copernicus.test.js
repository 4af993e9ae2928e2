import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openGrid } from '../../../dist/io/index.js';
import { copernicusTile, mountains } from '../../support/tile-server.js';
import { assertGround, JOB, mirror } from './support.js';

const plane = (lon, lat) => 100 * lon + 50 * lat;

test('only the parts of a tile that are read are fetched, and then they serve offline', async (t) => {
  const server = await mirror(t);
  const readRows = async (offline) => {
    const source = await openGrid('web:copernicus', { ...JOB, cacheDir: server.cacheDir, offline });
    t.after(source.close);
    const [x, across, , y, , down] = source.transform;
    const data = await source.read({ column: 0, row: 150, width: 360, height: 10 });
    assertGround({ ...source, transform: [x, across, 0, y + 150 * down, 0, down], data });
  };
  await readRows(false);
  assert.ok(server.bytes < 0.7 * copernicusTile(7, 46, 360).length, `${server.bytes} bytes`);
  assert.ok(server.requests.splice(0).every((path) => path.includes('dem-30m')));
  await readRows(true);
  await readRows(false);
  assert.deepEqual(server.requests, []);
  await assert.rejects(server.read('web:copernicus', { offline: true }), /not in the cache/);
});

test('a degree in neither list is sea, also across the antimeridian', async (t) => {
  const glo30 = [
    [179, -17],
    [-180, -18],
  ];
  const server = await mirror(t, { glo30, rows: 60, height: (lon, lat) => plane((lon + 360) % 360, lat) });
  const grid = await server.read('web:copernicus', { around: [[179.99, -17.01]] });
  assert.deepEqual([grid.width, grid.height, grid.warnings], [120, 120, []]);
  assertGround(grid, (lon, lat) => (lon < 179.999 === lat > -16.999 ? plane(lon, lat) : 0));
});

test('a listed tile that fails to arrive, or a missing list, is an error and never sea', async (t) => {
  let [fails, status] = ['.tif', 404];
  const intercept = (path, response) => path.endsWith(fails) && response.writeHead(status).end('<html>');
  const server = await mirror(t, { intercept });
  await assert.rejects(server.read('web:copernicus'), /N46_00_E007_00_DEM\.tif: the server answered 404/);
  const atSea = { around: [[-30, 30]] };
  [fails, status] = ['90m/tileList.txt', 200];
  await assert.rejects(server.read('web:copernicus', atSea), /It lists no tiles/);
  status = 404;
  await assert.rejects(server.read('web:copernicus', atSea), /land cannot be told from sea/);
  fails = 'nothing';
  assertGround(await server.read('web:copernicus', { cacheDir: `${server.cacheDir}/new` }), mountains);
});
