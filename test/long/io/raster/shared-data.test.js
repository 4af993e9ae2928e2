import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { readGrid } from '../../../../dist/io/index.js';
import { assertSameHeights, heightsOf, readWithGdal } from '../../../io/raster/support.js';
import { tempFolder } from '../../../support/command.js';
import { needs, sharedPath } from '../../../support/needs.js';

const BEYOND_GDAL = ['nodata_nan.asc', 'starting_with_nan.asc', 'float64.asc'];

for (const folder of ['dem', 'srtm', 'geotiff', 'ascii-grid', 'butte-variants']) {
  test(`every raster in ${folder} reads as GDAL reads it`, needs('shared', 'gdal'), async (t) => {
    const scratch = tempFolder(t);
    const names = readdirSync(sharedPath('data', folder)).filter((name) => !/\.(prj|tfw)$/i.test(name));
    for (const name of names.filter((name) => !BEYOND_GDAL.includes(name))) {
      const path = sharedPath('data', folder, name);
      const [grid, expected] = [
        await readGrid(path),
        readWithGdal(name.endsWith('.gz') ? `/vsigzip/${path}` : path, scratch),
      ];
      assert.deepEqual([grid.width, grid.height], [expected.width, expected.height], name);
      // GDAL estimates the step of rounded x y z text in another way, and rounds decimals in text to Float32.
      const slack = Math.abs(grid.transform[1]) * (name.endsWith('.xyz') ? 1e-4 : 1e-9);
      for (const [i, value] of grid.transform.entries()) {
        assert.ok(
          Math.abs(value - expected.transform[i]) <= slack,
          `${name}: ${grid.transform} ≠ ${expected.transform}`,
        );
      }
      assertSameHeights(heightsOf(grid), expected.heights, name, folder === 'ascii-grid' ? 1e-7 : 0);
    }
  });
}

test('reads the ASCII grids that GDAL cannot', needs('shared'), async () => {
  const [withTag, untagged, doubles] = await Promise.all(
    BEYOND_GDAL.map((name) => readGrid(sharedPath('data', 'ascii-grid', name))),
  );
  assert.deepEqual([...withTag.data], [Number.NaN, -1, 0, 1, 2, 3]);
  assert.equal(untagged.data.findIndex(Number.isFinite), 12);
  assert.deepEqual([doubles.data[0], doubles.nodata], [-1.234567890123, -1.234567890123]);
});

test('finds the unit of height, and the CRS in a sidecar', needs('shared'), async () => {
  const warnings = [];
  const read = (path, options) =>
    readGrid(sharedPath('data', path), { onWarning: (w) => warnings.push(w), ...options });
  assert.equal((await read('butte-variants/butte_us_feet.tif')).zUnit, 'us-ft');
  assert.equal((await read('butte-variants/butte.asc')).crs.epsg, 32612);
  assert.equal((await read('butte-variants/butte.asc', { crs: 'none' })).crs, undefined);
  assert.ok((await read('ascii-grid/case_sensitive.ASC')).crs);
  assert.equal((await read('dem/michigan_dsm_2ft.tif', { zUnit: 'm' })).zUnit, 'm');
  assert.deepEqual(warnings, []);
  assert.match((await read('dem/michigan_dsm_2ft.tif')).zUnit, /ft/);
  assert.match(warnings[0], /feet are assumed.*`zUnit/);
});
