import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openGrid } from '../../../dist/io/index.js';
import { copernicusTile, mountains } from '../../support/tile-server.js';
import { assertGround, JOB, locateCell, mirror } from './support.js';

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

/** A terrain of mixed cells must have no seam. At its rim, a coarse tile ends short of the fine cells. */
function assertPlaneAbout(grid, [lon, lat], tolerance) {
  const near = [...grid.data.keys()].filter((cell) => {
    const [x, y] = locateCell(grid, cell);
    return Math.hypot(x - lon, y - lat) < 0.1;
  });
  assert.ok(near.length > 100);
  for (const cell of near) {
    const place = locateCell(grid, cell);
    assert.ok(Math.abs(grid.data[cell] - plane(...place)) < tolerance, `${grid.data[cell]} at ${place}`);
  }
}

const squareAbout = ([lon, lat]) => [-1, 0].flatMap((x) => [-1, 0].map((y) => [lon + x, lat + y]));

test('the wider cells north of 50° join the others', async (t) => {
  const server = await mirror(t, { glo30: squareAbout([8, 50]), rows: 120, height: plane });
  const grid = await server.read('web:copernicus', { around: [[8.008, 49.995]], radius: 15_000 });
  assert.ok(Math.abs(grid.transform[1] - 1 / 120) < 1e-12);
  assertPlaneAbout(grid, [8, 50], 0.01);
});

test('GLO-90 stands in for land that GLO-30 lacks, with a warning', async (t) => {
  const glo90 = squareAbout([45, 41]);
  for (const missing of glo90) {
    const server = await mirror(t, {
      glo30: glo90.filter((degree) => degree !== missing),
      glo90,
      rows: 120,
      height: plane,
    });
    const grid = await server.read('web:copernicus', { around: [[45, 41]], radius: 15_000 });
    assert.match(grid.warnings.join(), /FALLBACK: web:copernicus: GLO-30 lacks 1 tile of land/);
    assertPlaneAbout(grid, [45, 41], 3);
  }
});
