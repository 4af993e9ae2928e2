import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid, viewshed } from '../../../dist/index.js';
import { createGeoTiffSink, encodeGeoTiff, readGrid } from '../../../dist/io/index.js';
import { streamTo } from '../../../dist/raster/sink.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { digest, gdal, storedAnswer } from '../../support/stored.js';
import { grids } from './support.js';

test('a grid of any type reads back as it was', async () => {
  for (const grid of grids()) {
    const { data, transform, crs, nodata } = await readGrid(await encodeGeoTiff(grid));
    assert.deepEqual([data, transform, crs.epsg, nodata], [grid.data, grid.transform, 32611, 255]);
  }
});

for (const Type of [Uint8Array, Uint32Array, Float32Array]) {
  test(`GDAL reads named bands of a ${Type.name}, whose strips came in any order`, async (t) => {
    const [width, height, bandHeight] = [300, 40, 16];
    const bandNames = ['Tårn 1', 'A & <B> "2"', 'line\nbreak', '4'];
    const cells = Type.from({ length: 4 * width * height }, (_, i) => (i * i) % 251);
    const sampleType = Type.name.replace('Array', '').toLowerCase();
    const header = { width, height, transform: [0, 1, 0, 0, 0, -1], sampleType, bandHeight, bandNames, nodata: 255 };
    const produce = async (sink) => {
      for (const row of [32, 0, 16]) {
        for (const bandIndex of [2, 0, 3, 1]) {
          const [first, rows] = [(bandIndex * height + row) * width, Math.min(bandHeight, height - row)];
          await sink.write({ row, height: rows, bandIndex, data: cells.subarray(first, first + rows * width) });
        }
      }
    };
    const path = join(tempFolder(t), 'bands.tif');
    await streamTo(createGeoTiffSink(path), header, produce);
    const ask = () => {
      gdal('gdal_translate', '-q', '-of', 'ENVI', '-co', 'INTERLEAVE=BSQ', path, `${path}.raw`);
      const { bands } = JSON.parse(gdal('gdalinfo', '-json', path));
      const facts = bands.map((band) => [
        band.description,
        band.noDataValue,
        band.mask?.flags.includes('ALPHA') ?? false,
      ]);
      return { facts, cells: digest(readFileSync(`${path}.raw`)) };
    };
    assert.deepEqual(storedAnswer(`geotiff/bands-${sampleType}`, ask, readFileSync(path)), {
      facts: bandNames.map((name) => [name, 255, false]),
      cells: digest(cells),
    });
    assert.deepEqual((await readGrid(path, { band: 4 })).data, cells.slice(3 * width * height));
    assert.deepEqual((await streamTo(undefined, header, produce)).data, cells);
    await assert.rejects(streamTo(createGeoTiffSink({ write() {} }), { ...header, bandNames: [] }, produce), /65,535/);
  });
}

test('the unit of the heights is kept', async () => {
  for (const zUnit of ['m', 'ft', 'us-ft', 'cm']) {
    const grid = createGrid({ data: [1], width: 1, height: 1, crs: 'EPSG:2227', zUnit });
    assert.equal((await readGrid(await encodeGeoTiff(grid))).zUnit, zUnit);
  }
});

test('a result streams to its file, and a failure leaves the earlier file whole', async (t) => {
  const folder = tempFolder(t);
  const path = join(folder, 'seen.tif');
  const grid = createGrid({ data: Float32Array.from({ length: 600 * 700 }, seeded(2)), width: 600, height: 700 });
  const options = { observer: [100, 400], mode: 'height' };
  await viewshed(grid, { ...options, sink: createGeoTiffSink(path) });
  const expected = (await viewshed(grid, options)).data;
  await assert.rejects(viewshed(grid, { ...options, sink: createGeoTiffSink(path) }), { code: 'OUTPUT_EXISTS' });
  grid.data[0] = 1e30;
  const sink = createGeoTiffSink(path, { overwrite: true });
  await assert.rejects(viewshed(grid, { ...options, sink }), { code: 'INVALID_INPUT' });
  assert.deepEqual([readdirSync(folder), (await readGrid(path)).data], [['seen.tif'], expected]);
});
