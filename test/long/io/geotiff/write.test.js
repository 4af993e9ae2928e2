import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid } from '../../../../dist/index.js';
import { MemoryWriter } from '../../../../dist/io/byte-writer.js';
import { GeoTiffSink } from '../../../../dist/io/geotiff/write.js';
import { encodeGeoTiff, writeGrid } from '../../../../dist/io/index.js';
import { writeToSink } from '../../../../dist/raster/sink.js';
import { grids } from '../../../io/geotiff/support.js';
import { tempFolder } from '../../../support/command.js';
import { needs } from '../../../support/needs.js';
import { seeded } from '../../../support/random.js';

function gdalRead(path) {
  execFileSync('gdal_translate', ['-q', '-of', 'ENVI', path, `${path}.raw`], { stdio: 'pipe' });
  return { bytes: readFileSync(`${path}.raw`), info: JSON.parse(execFileSync('gdalinfo', ['-json', path])) };
}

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
