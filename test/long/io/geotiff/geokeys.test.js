import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { groundFrame } from '../../../../dist/crs/ground.js';
import { crsFromGeoKeys } from '../../../../dist/io/geotiff/geokeys-read.js';
import { askGdal, geoKeyTags, metresOff } from '../../../crs/support.js';
import { needs, sharedPath } from '../../../support/needs.js';

test('reads the CRS of every real GeoTIFF as GDAL does', needs('gdal', 'shared'), async () => {
  const files = readdirSync(sharedPath('data'), { recursive: true }).filter((name) => name.endsWith('.tif'));
  const expected = askGdal(
    'raster',
    files.map((name) => [sharedPath('data', name)]),
  );
  assert.ok(files.length > 50);
  for (const [i, name] of files.entries()) {
    const { crs, pixelIsPoint } = await crsFromGeoKeys(geoKeyTags(readFileSync(sharedPath('data', name))), assert.fail);
    const { xy, lonlat, unit, code } = expected[i];
    assert.deepEqual([pixelIsPoint, !crs], [expected[i].pixelIsPoint, !xy], name);
    if (!crs) continue;
    assert.ok(Math.abs(crs.unit / unit - 1) < 1e-12, name);
    if (code) assert.equal(crs.epsg, Number(code), name);
    assert.ok((await metresOff(crs, lonlat, xy)) < 0.05, name);
    // One file lies 1,300 km from its zone's meridian.
    assert.equal((await groundFrame(crs, ...xy)).rescaled, crs.geographic || name.includes('geomatrix'), name);
  }
});
