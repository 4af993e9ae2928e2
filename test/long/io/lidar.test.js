import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { readGrid } from '../../../dist/io/index.js';
import { bundle, openPage, serve } from '../../support/browser.js';
import { needs, sharedPath } from '../../support/needs.js';

/** A file and a cell size; then the size, and the mean surface and ground, that laspy and SciPy's triangulation give. */
const SURVEYS = [
  ['ahn_2386_9702.laz', 0.1, 520, 521, 1.192165, 0.493259],
  ['autzen_trim.laz', 2 * 0.3048, 590, 282, 422.006941, 419.204618],
  ['file_with_both_wkt_and_geotiff_vlrs.las', 600 / 3937, 120, 80, 1368.424938, 1354.347342],
  ['simple.copc.laz', 20, 170, 233, 423.177063, 422.854107],
];

function mean(data) {
  const heights = data.filter((z) => !Number.isNaN(z));
  return heights.reduce((sum, z) => sum + z) / heights.length;
}

test('real surveys give the grids that laspy and SciPy do', needs('shared'), async () => {
  for (const [name, cellSize, width, height, surface, ground] of SURVEYS) {
    const grid = await readGrid(sharedPath('data/lidar', name), { cellSize, onWarning() {} });
    assert.deepEqual([grid.width, grid.height], [width, height], name);
    assert.ok(Math.abs(mean(grid.data) - surface) < 1e-5, name);
    assert.ok(Math.abs(mean(grid.ground.data) - ground) < 1e-5, name);
  }
});

test('a browser grids COPC from a URL as Node does', needs('chromium'), async (t) => {
  const copc = readFileSync(new URL('../../fixtures/lidar/octree.copc.laz', import.meta.url));
  const options = { cellSize: 100, around: [400, 400], radius: 300 };
  const script = await bundle("export { readGrid } from 'sightline/io';");
  const files = { '/index.html': '<!doctype html>', '/io.js': script, '/a.copc.laz': copc };
  const page = await openPage(t, await serve(t, { files }));
  const seen = await page.evaluate(async (settings) => {
    const grid = await (await import('/io.js')).readGrid(`${location.origin}/a.copc.laz`, settings);
    return [[...grid.data], [...grid.ground.data]];
  }, options);
  const grid = await readGrid(copc, options);
  assert.deepEqual(seen, [[...grid.data], [...grid.ground.data]]);
});
