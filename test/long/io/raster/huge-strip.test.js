import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openGrid, readGrid } from '../../../../dist/io/index.js';
import { assertSameHeights, geoTiff, ground, translate } from '../../../io/raster/support.js';
import { tempFolder } from '../../../support/command.js';
import { needs } from '../../../support/needs.js';
import { seeded } from '../../../support/random.js';

test('streams one huge strip through a scratch file, which is gone on closing', needs('gdal'), async (t) => {
  const [folder, tempDir] = [tempFolder(t), tempFolder(t)];
  const [width, height] = [1101, 1000];
  const data = ground(Float32Array, width, height, seeded(3)).fill(7, 0, 300_000);
  const original = join(folder, 'original.tif');
  writeFileSync(original, geoTiff(data, width, { rows: height }));
  for (const compression of [
    'LZW PREDICTOR=3',
    'DEFLATE ZLEVEL=1 ENDIANNESS=BIG',
    'ZSTD ZSTD_LEVEL=1 PREDICTOR=2',
    'PACKBITS',
  ]) {
    const path = translate(original, `BLOCKYSIZE=${height} COMPRESS=${compression}`);
    const source = await openGrid(path, { memory: 2 ** 27, tempDir });
    assertSameHeights(await source.read({ column: 0, row: 0, width, height }), data, compression);
    assert.equal(readdirSync(tempDir).length, 1);
    await source.close();
    assert.deepEqual(readdirSync(tempDir), []);
  }
  assert.deepEqual((await readGrid(original)).data, data);
});
