import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { bundle, openPage, serve } from '../../support/browser.js';
import { needs } from '../../support/needs.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/gdal/${name}`, import.meta.url));

test(
  'a browser reads lists from a GeoPackage with its -wal file, and from a workbook',
  needs('chromium'),
  async (t) => {
    const files = {
      '/index.html': '<!doctype html>',
      '/io.js': await bundle("export { readObservers } from 'sightline/io';"),
      '/a b.gpkg': gunzipSync(fixture('geopackage/site.gpkg.gz')),
      '/a b.gpkg-wal': gunzipSync(fixture('geopackage/site.gpkg-wal.gz')),
      '/a.xlsx': fixture('workbook/observers.xlsx'),
    };
    const page = await openPage(t, await serve(t, { files }));
    const names = await page.evaluate(async () => {
      const { readObservers } = await import('/io.js');
      const load = async (name) => new File([await (await fetch(name)).blob()], name);
      const inputs = [
        [await load('a b.gpkg#masts'), await load('a b.gpkg-wal')],
        `${location.origin}/a b.gpkg#Old%20huts`,
        await load('a.xlsx'),
      ];
      const lists = await Promise.all(inputs.map((input) => readObservers(input, { crs: 'EPSG:27700' })));
      return lists.map((rows) => rows.map(({ name }) => name));
    });
    assert.deepEqual(names, [['third', 'B'], ['C'], ['Café', 'Süd']]);
  },
);
