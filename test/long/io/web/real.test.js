import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { readGrid } from '../../../../dist/io/index.js';
import { gdal, readWithGdal } from '../../../io/raster/support.js';
import { JOB, mirror, pmTilesOf } from '../../../io/web/support.js';
import { bundle, openPage, serve } from '../../../support/browser.js';
import { tempFolder } from '../../../support/command.js';
import { needs, sharedPath } from '../../../support/needs.js';
import { pngTile } from '../../../support/tile-server.js';

const sample = (name) => sharedPath('data/web-tiles', name);
const FORMULAS = {
  terrarium: (r, g, b) => 256 * r + g + b / 256 - 32768,
  mapbox: (r, g, b) => -10000 + 0.1 * (65536 * r + 256 * g + b),
};

test("real tiles give the heights of GDAL's colours, as PNG and as GDAL's WebP", needs('gdal', 'shared'), async (t) => {
  const folder = tempFolder(t);
  for (const [name, tileEncoding] of Object.entries({ fuji: 'mapbox', mapbox: 'mapbox', terrarium: 'terrarium' })) {
    const [png, webp] = [sample(`${name}.png`), join(folder, `${name}.webp`)];
    gdal('gdal_translate', '-q', '-of', 'WEBP', '-co', 'LOSSLESS=YES', png, webp);
    const [red, green, blue] = [1, 2, 3].map((band) => readWithGdal(png, folder, band).heights);
    for (const path of [png, webp]) {
      const { data } = await readGrid(path, { tileEncoding });
      assert.equal(data.length, red.length);
      assert.ok(
        data.every((z, i) => Math.abs(z - FORMULAS[tileEncoding](red[i], green[i], blue[i])) < 2e-4),
        path,
      );
    }
  }
});

test('a real archive of a scanned map is opened, and does not pass for terrain', needs('shared'), async () => {
  const reading = readGrid(sample('usgs-mt-whitney-8-15-webp-512.pmtiles'), { tileEncoding: 'terrarium' });
  await assert.rejects(reading, /tile \d+\/\d+\/\d+: It is lossy WebP/);
});

test('a browser reads templates and archives as Node does', needs('chromium'), async (t) => {
  const server = await mirror(t, { has: ([zoom, x]) => zoom === 11 || (zoom === 12 && x < 2138) });
  const archive = pmTilesOf([[[0, 0, 0], pngTile([0, 0, 0])]], { bounds: [-180, -85, 180, 85] });
  const script = await bundle(`import { readGrid } from 'sightline/io'; globalThis.readGrid = readGrid;`);
  const files = {
    '/index.html': '<script type="module" src="page.js"></script>',
    '/page.js': script,
    '/a.pmtiles': archive,
  };
  const origin = await serve(t, { files, isolated: false });
  const page = await openPage(t, origin);
  const options = { ...JOB, tileEncoding: 'terrarium' };
  for (const input of [server.template, server.template.replace('png', 'webp'), `${origin}/a.pmtiles`]) {
    const cells = await page.evaluate(async (args) => (await readGrid(...args)).data.join(), [input, options]);
    assert.equal(cells, (await readGrid(input, { ...options, cacheDir: server.cacheDir, onWarning() {} })).data.join());
  }
});
