import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid, viewshed } from '../../../dist/index.js';
import { MemoryWriter } from '../../../dist/io/byte-writer.js';
import { GeoTiffSink } from '../../../dist/io/geotiff/write.js';
import { createGeoTiffSink, encodeGeoTiff, readGrid, writeGrid } from '../../../dist/io/index.js';
import { writeToSink } from '../../../dist/raster/sink.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import { seeded } from '../../support/random.js';

const TYPES = [Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];
const TRANSFORMS = [
  [5e5, 30, 0, 4e6, 0, -20],
  [5e5, 30, 0, 4e6, 0, 20],
  [5e5, 3, 4, 4e6, 4, -3],
];

/** Runs of every length, noise, and counts as lopsided as Fibonacci's, which make the longest codes. */
const FILLS = [
  () => () => 7,
  (random) => () => random() * 2 ** 32,
  (random) => () => Math.floor(-Math.log(random()) / Math.log(1.62)),
  (random) => {
    let [value, left] = [0, 0];
    return () => {
      if (left-- <= 0) [value, left] = [random.pick([0, 1, 200, 255]), random.int(0, random.pick([4, 40, 600]))];
      return value;
    };
  },
];

function* grids() {
  const random = seeded(1);
  for (const Type of TYPES) {
    for (const fill of FILLS) {
      const [width, height] = [random.pick([1, 255, 256, 530]), random.pick([1, 256, 300])];
      const data = Type.from({ length: width * height }, fill(random));
      yield createGrid({ data, width, height, transform: random.pick(TRANSFORMS), crs: 'EPSG:32611', nodata: 255 });
    }
  }
}

function gdalRead(path) {
  execFileSync('gdal_translate', ['-q', '-of', 'ENVI', path, `${path}.raw`], { stdio: 'pipe' });
  return { bytes: readFileSync(`${path}.raw`), info: JSON.parse(execFileSync('gdalinfo', ['-json', path])) };
}

test('a grid of any type reads back as it was', async () => {
  for (const grid of grids()) {
    const { data, transform, crs, nodata } = await readGrid(await encodeGeoTiff(grid));
    assert.deepEqual([data, transform, crs.epsg, nodata], [grid.data, grid.transform, 32611, 255]);
  }
});

test('GDAL reads the same cells, in the same place, with the CRS, nodata and colours', needs('gdal'), async (t) => {
  const path = join(tempFolder(t), 'grid.tif');
  for (const grid of grids()) {
    await writeGrid(path, grid, { overwrite: true });
    const { bytes, info } = gdalRead(path);
    assert.ok(bytes.equals(Buffer.from(grid.data.buffer)));
    assert.deepEqual(
      [info.geoTransform, info.stac['proj:epsg'], info.bands[0].noDataValue],
      [grid.transform, 32611, 255],
    );
    assert.deepEqual([info.bands[0].block, info.metadata.IMAGE_STRUCTURE.COMPRESSION], [[256, 256], 'DEFLATE']);
    assert.equal(info.bands[0].colorInterpretation, grid.data instanceof Uint8Array ? 'Palette' : 'Gray');
  }
});

test('a file turns to BigTIFF only when it must', needs('gdal'), async (t) => {
  const grid = createGrid({ data: Float32Array.from({ length: 9000 * 20 }, seeded(1)), width: 9000, height: 20 });
  const classic = await encodeGeoTiff(grid);
  for (const [limit, version] of [
    [classic.length, 42],
    [classic.length - 1, 43],
  ]) {
    const writer = new MemoryWriter();
    await writeToSink(grid, new GeoTiffSink(writer, limit));
    const path = join(tempFolder(t), 'grid.tif');
    writeFileSync(path, writer.bytes());
    assert.equal(writer.bytes()[2], version);
    assert.ok(gdalRead(path).bytes.equals(Buffer.from(grid.data.buffer)));
  }
});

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
