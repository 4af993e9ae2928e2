import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createGrid, cumulativeViewshed, lineOfSight, totalViewshed, viewshed } from '../../../dist/index.js';
import { createGeoTiffSink, encodeGeoTiff, encodeOutline, readGrid, writeGrid } from '../../../dist/io/index.js';
import { sightline, tempFolder } from '../../support/command.js';
import { geoTiff, readWithWarnings, zipOf } from '../raster/support.js';

const flat = (height, options, side = 4) => geoTiff(new Int16Array(side * side).fill(height), side, options);
const named = (files) => Object.entries(files).map(([name, data]) => ({ name, data }));
const zipped = (files) => readWithWarnings({ name: 'a.zip', data: zipOf(files) });

function twoTiles(t) {
  const folder = tempFolder(t);
  for (const x of [0, 4]) writeFileSync(join(folder, `${x}.tif`), flat(100, { x }));
  return folder;
}

test('results of every kind in a folder are passed over, however they were saved', async (t) => {
  const folder = twoTiles(t);
  const terrain = await readGrid(folder);
  const observer = [1.5, -1.5];
  for (const mode of ['visible', 'height', 'elevation', 'angle']) {
    await viewshed(terrain, { observer, mode, sink: createGeoTiffSink(join(folder, `${mode}.tif`)) });
    await writeGrid(join(folder, `saved-${mode}.tif`), await viewshed(terrain, { observer, mode }));
  }
  await writeGrid(join(folder, 'count.tif'), await cumulativeViewshed(terrain, { observers: [observer] }));
  await writeGrid(join(folder, 'total.tif'), await totalViewshed(terrain, { radius: 2 }));
  for (const input of [folder, pathToFileURL(folder)]) {
    const { data, warnings } = await readWithWarnings(input);
    assert.deepEqual(data, terrain.data);
    assert.match(warnings.join('|'), /^Passed over .*angle\.tif, .* and 7 more: results of Sightline[^|]*$/);
  }

  const mask = join(folder, 'visible.tif');
  assert.deepEqual((await readWithWarnings(pathToFileURL(mask))).warnings, []);
  const mixed = await readWithWarnings([join(folder, '0.tif'), mask]);
  assert.equal(mixed.data[0], 1);
  assert.match(mixed.warnings.join(), /named among the terrain.*visible\.tif/);
});

test('a second run in a folder of tiles gives what the first did, and info counts the files', (t) => {
  const cwd = twoTiles(t);
  const run = (...args) => JSON.parse(sightline([...args, '--json'], { cwd }).stdout);
  const [first, second] = ['a.tif', 'b.tif'].map((name) => run('viewshed', '.', '--observer', '1,-1', '-o', name));
  assert.deepEqual([first.groundElevation, second.groundElevation], [100, 100]);
  const { files, skipped } = run('info', '.');
  assert.deepEqual([files, skipped.map((name) => basename(name))], [2, ['a.tif', 'b.tif']]);
});

test('terrain that we saved counts, and results alone are read with a warning', async () => {
  for (const [data, nodata] of [
    [Float32Array.of(7), Number.NaN],
    [Uint8Array.of(7), 255],
  ]) {
    const saved = await encodeGeoTiff(
      createGrid({ data, nodata, width: 1, height: 1, transform: [0, 1, 0, 0, 0, -1] }),
    );
    const grid = await zipped({ 'a.tif': flat(100), 'b.tif': saved });
    assert.deepEqual([grid.data[0], grid.warnings], [7, []]);
  }
  const seen = await encodeGeoTiff(await viewshed(await readGrid(flat(100)), { observer: [1, -1] }));
  assert.match((await zipped({ 'a.tif': seen, 'b.tif': seen })).warnings[0], /no terrain here, only results/);
});

test('the results of version 0.1.0 are known by their nodata values, or else pointed out', async () => {
  const over = (data, nodata) =>
    zipped({ 'a.tif': flat(100), 'b.tif': geoTiff(data, 1, { nodata, tags: { 305: 'Sightline' } }) });
  assert.equal((await over(Uint8Array.of(1), 255)).data[0], 100);
  assert.equal((await over(Uint32Array.of(1), 2 ** 32 - 1)).data[0], 100);
  assert.deepEqual((await over(Int16Array.of(1), -32768)).warnings, []);
  const unsure = await over(Float32Array.of(1), 'nan');
  assert.equal(unsure.data[0], 1);
  assert.match(unsure.warnings[0], /Sightline wrote lie over the terrain: a\.zip\/b\.tif/);
});

test('quality layers are passed over beside their elevations, unopened, unless they are named', async () => {
  for (const [dem, ...layers] of [
    ['ASTGTMV003_N46E007_dem.tif', 'ASTGTMV003_N46E007_num.tif'],
    ['N046E007_DSM.tif', 'N046E007_MSK.tif', 'N046E007_STK.tif'],
    ['DEM/C_10_DEM.tif', 'AUXFILES/C_10_WBM.tif', 'PREVIEW/C_10_DEM_ABS_QL.tif', 'PREVIEW/C_10_EDM_QL.tif'],
    ['18_23_2m_v4.1_dem.tif', '18_23_2m_v4.1_mad.tif'],
    ['hill.tif', 'hill_hillshade.tif'],
  ]) {
    const grid = await zipped({ [dem]: flat(100), ...Object.fromEntries(layers.map((name) => [name, 'unreadable'])) });
    assert.equal(grid.data[0], 100);
    assert.ok(grid.warnings.length === 1 && layers.every((name) => grid.warnings[0].includes(name)));
  }
  const slopes = await zipped({ 'summit.tif': flat(100), 'west_slope.tif': flat(50, { x: -4 }) });
  assert.deepEqual([slopes.width, slopes.warnings], [8, []]);
  assert.equal((await readWithWarnings(named({ 'x_dem.tif': flat(100), 'x_num.tif': flat(3) }))).data[0], 3);
});

test('a file that is mostly under others is named with them, but shared edges and patches are not', async () => {
  const warned = async (files) => (await readWithWarnings(named(files))).warnings.join();
  assert.match(await warned({ dem: flat(1), dsm: flat(2) }), /^100 % of dem lies under dsm\./);
  const quarters = { a: flat(2, {}, 2), b: flat(2, { x: 2 }, 2), c: flat(2, { y: -2 }, 2) };
  assert.match(await warned({ dem: flat(1), ...quarters }), /^75 % of dem lies under ([abc](, |\.)){3}/);
  assert.equal(await warned({ west: flat(1), east: flat(2, { x: 3 }), patch: flat(3, {}, 2) }), '');
});

const LON_LAT = { 34735: Uint16Array.of(1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326) };

test('lon/lat tiles join across the widest gap round the globe, in any order and convention', async () => {
  for (const [wests, west, heights] of [
    [[170, -180], 170, [0, 1]],
    [[-170, -180, 170], 170, [2, 1, 0]],
    [[350, 0], -10, [0, 1]],
    [[190, -160], -170, [0, 1]],
    [[190, 200], 190, [0, 1]],
    [[-10, 0], -10, [0, 1]],
  ]) {
    const grid = await readGrid(wests.map((x, i) => flat(i, { x, cell: 10, tags: LON_LAT }, 1)));
    assert.deepEqual([grid.transform[0], [...grid.data]], [west, heights]);
  }
  const world = await readGrid([0, -180].map((x) => flat(1, { x, y: 90, cell: 180, tags: LON_LAT }, 1)));
  assert.deepEqual([world.transform[0], world.width], [-180, 2]);
});

test('sight crosses the antimeridian, whichever way the longitudes are typed', async () => {
  const [side, cell] = [120, 1 / 1200];
  const tile = (x, wall) => {
    const data = Int16Array.from({ length: side * side }, (_, i) => (i % side === wall ? 300 : 0));
    return geoTiff(data, side, { x: x - cell / 2, y: -16.75 + cell / 2, cell, tags: LON_LAT });
  };
  const terrain = await readGrid([tile(179.9), tile(-180, 12)]);
  for (const [from, to] of [
    [179.98, -179.98],
    [-180.02, 180.02],
  ]) {
    const line = await lineOfSight(terrain, { from: [from, -16.8], to: [to, -16.8] });
    assert.deepEqual([line.visible, Math.round(line.distance / 10)], [false, 426]);
  }
  const seen = await viewshed(terrain, { observer: [-179.99, -16.8], observerHeight: 500, radius: 4000 });
  assert.ok(Math.abs(seen.summary.visibleArea / (Math.PI * 4000 ** 2) - 1) < 0.01);
  const [{ geometry }] = JSON.parse(Buffer.from(await encodeOutline(seen))).features;
  const sides = geometry.coordinates.map(([ring]) => [...new Set(ring.map(([lon]) => Math.sign(lon)))].join());
  assert.deepEqual(sides.sort(), ['-1', '1']);
  assert.ok(geometry.coordinates.flat(2).every(([lon]) => Math.abs(lon) <= 180));
});
