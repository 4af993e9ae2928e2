import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { encode } from 'fast-png';
import { readGrid } from '../../../dist/io/index.js';
import { gdal, zipOf } from '../../io/raster/support.js';
import { serve } from '../../support/browser.js';
import { sightline, tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import {
  bothWays,
  drop,
  errorOf,
  figureOf,
  inProject,
  openViewer,
  pickSample,
  settled,
  startViewer,
  workFolder,
  yellowPixels,
} from '../../support/viewer.js';

const SAMPLE = inProject('examples/jacksboro.tif');
const asciiGrid = (west = 500_000) =>
  `ncols 3\nnrows 2\nxllcorner ${west}\nyllcorner 4000000\ncellsize 10\n1 9 2\n3 4 5\n`;
const UTM = '+proj=utm +zone=11 +datum=WGS84 +units=m';
const describe = (page) => page.locator('.file span').textContent();

test('files dropped on the viewer', needs('chromium'), async (t) => {
  const folder = tempFolder(t);
  const page = await openViewer(t, await startViewer(t));

  await t.test('are read with their sidecars, and out of archives', async () => {
    await drop(page, ['dem.prj', UTM], ['dem.asc', asciiGrid()]);
    assert.match(await describe(page), /^Grid · 3 × 2 cells · (?!no CRS)/);
    await drop(page, ['dem.asc.gz', gzipSync(asciiGrid())]);
    assert.equal(await describe(page), 'Grid · 3 × 2 cells · no CRS');
    await drop(page, ['plan.zip', zipOf({ 'plan.wkt': Buffer.from('POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))') })]);
    assert.equal(await figureOf(page, 'Visible area'), '12 m²');
    await drop(page, ['points.csv', 'x,y,z\n0,0,1\n10.3,1.7,2\n4.1,9.2,3\n12.9,11.1,1\n6.6,4.4,5\n']);
    assert.match(await describe(page), /^TIN · 4 triangles/);
    await page
      .locator('header input')
      .setInputFiles({ name: 'heights.txt', mimeType: '', buffer: Buffer.from('1\n3\n2\n') });
    await settled(page);
    assert.equal(await describe(page), 'Profile · 3 vertices');
  });

  await t.test('give the command’s cells in every compression', needs('gdal'), async () => {
    for (const compression of ['LZW', 'ZSTD', 'LERC', 'LERC_ZSTD']) {
      const path = join(folder, `${compression}.tif`);
      gdal('gdal_translate', '-q', '-srcwin', 150, 250, 90, 80, '-co', `COMPRESS=${compression}`, SAMPLE, path);
      await drop(page, path);
      assert.equal(await errorOf(page), '');
      const { ours, theirs } = await bothWays(page, 'GeoTIFF', folder);
      assert.deepEqual(await readGrid(ours), await readGrid(theirs));
    }
  });

  await t.test('that are bad or oversized give the command’s own message', async () => {
    const files = {
      'cut.tif': readFileSync(SAMPLE).subarray(0, 9000),
      'empty.asc': '',
      'heights.gpkg': 'SQLite format 3\0',
      'boastful.asc': asciiGrid().replace('ncols 3\nnrows 2', 'ncols 900000000\nnrows 900000000'),
      'plan.geojson': '{"type": "Polygon", "coordinates": [[[0, 0], [1',
    };
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(folder, name), content);
      await drop(page, join(folder, name));
      const { status, stderr } = sightline(['info', name], { cwd: folder });
      assert.equal(status, 2);
      // What follows a JSON error's cause is the engine's own wording.
      const length = name.endsWith('json') ? 40 : Infinity;
      assert.doesNotMatch(await errorOf(page), /--[a-z]/);
      assert.equal(`error: ${await errorOf(page)}\n`.slice(0, length), stderr.slice(0, length));
    }
  });

  await t.test('that only the command can hold say so', needs('gdal'), async () => {
    const path = join(folder, 'vast.tif');
    gdal('gdal_create', '-q', '-outsize', 20_000, 20_000, '-co', 'TILED=YES', '-co', 'SPARSE_OK=YES', path);
    await drop(page, path);
    assert.match(await errorOf(page), /^vast.tif: Its 20,000 × 20,000 cells are more than .* Use sightline viewshed/);
  });

  await t.test('keep their names and contents as text, in the page and in the shell', async () => {
    const name = `<img src=x onerror=alert(1)> it's $(echo) "a".asc`;
    writeFileSync(join(folder, name), asciiGrid());
    await drop(page, join(folder, name));
    assert.equal(await page.locator('.file strong').textContent(), name);
    const { ours, theirs } = await bothWays(page, 'GeoTIFF', folder);
    assert.deepEqual(await readGrid(ours), await readGrid(theirs));
    await drop(page, ['<b>.csv', '<img src=x> x,<img src=x> height\n0,1\n1,2\n']);
    await drop(page, ['<img src=x>.tif', 'no TIFF']);
    assert.match(await errorOf(page), /^<img src=x>\.tif: /);
    assert.equal(await page.locator('img[src=x], b').count(), 0);
  });
});

test('sightline view opens a folder of tiles, by the flags given', needs('chromium'), async (t) => {
  const folder = tempFolder(t);
  mkdirSync(join(folder, 'tiles'));
  for (const west of [500_000, 500_030]) {
    writeFileSync(join(folder, `tiles/${west}.asc`), asciiGrid(west));
    writeFileSync(join(folder, `tiles/${west}.PRJ`), UTM);
  }
  const page = await openViewer(
    t,
    await startViewer(t, ['tiles/', '--z-unit', 'ft', '--nodata', '9'], { cwd: folder }),
  );
  assert.match(await describe(page), /^Grid · 6 × 2 cells · (?!no CRS)/);
  const { ours, theirs, summary } = await bothWays(page, 'GeoTIFF', folder);
  assert.deepEqual(await readGrid(ours), await readGrid(theirs));
  assert.deepEqual([summary.targetCells, summary.groundElevation < 2], [10, true]);
});

test('the built page works from a static host without the isolation headers', needs('chromium'), async (t) => {
  const folder = workFolder(t);
  const html = readFileSync(inProject('dist/viewer/index.html'), 'utf8');
  const tile = encode({ width: 256, height: 256, channels: 3, data: new Uint8Array(3 * 256 * 256).fill(90) });
  // The base map is pointed at this server.
  const files = {
    '/viewer/index.html': html.replace(/content="https:[^"]*\{y\}.png"/, 'content="/tile.png?{z}/{x}/{y}"'),
    '/tile.png': tile,
  };
  assert.notEqual(files['/viewer/index.html'], html);
  const origin = await serve(t, { folder: inProject('dist'), files, isolated: false });
  const page = await openViewer(t, `${origin}/viewer/`);
  const tiles = [];
  page.on('request', (request) => request.url().includes('tile.png') && tiles.push(request.url().split('?')[1]));
  assert.equal(await page.evaluate(() => typeof SharedArrayBuffer), 'undefined');
  for (const title of ['TIN', 'Floor plan', 'Profile', 'Elevation grid']) {
    await pickSample(page, title);
    assert.match(await page.locator('dd').first().textContent(), /^[1-9]|^0\.\d*[1-9]/);
  }
  const { ours, theirs } = await bothWays(page, 'GeoTIFF', folder);
  assert.deepEqual(await readGrid(ours), await readGrid(theirs));

  assert.deepEqual(tiles, []);
  await Promise.all([page.waitForResponse(/tile.png/), page.getByRole('button', { name: 'Base map' }).click()]);
  const [zoom, column, row] = tiles[0].split('/').map(Number);
  const lon = (360 * (column + 0.5)) / 2 ** zoom - 180;
  const lat = (Math.atan(Math.sinh(Math.PI * (1 - (2 * (row + 0.5)) / 2 ** zoom))) * 180) / Math.PI;
  assert.ok(zoom >= 9 && Math.hypot(lon + 84.25, lat - 36.3) < 0.7, tiles[0]);
  await page.waitForLoadState('networkidle');
  await settled(page);
  assert.ok(yellowPixels(await page.locator('.map').screenshot()) > 5000, 'The viewshed stays on top.');
});
