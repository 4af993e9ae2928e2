import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { computeViewshed } from '../../../dist/grid/viewshed/viewshed.js';
import { viewshed } from '../../../dist/index.js';
import { openGrid, writeGrid } from '../../../dist/io/index.js';
import { assertMatches, randomScene } from '../../grid/scenes.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import { seeded } from '../../support/random.js';

const LAYOUTS = [
  'BLOCKYSIZE=1',
  'BLOCKYSIZE=7 COMPRESS=LZW',
  'BLOCKYSIZE=999 COMPRESS=DEFLATE',
  'TILED=YES BLOCKXSIZE=48 BLOCKYSIZE=16',
  'TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=80 COMPRESS=DEFLATE SPARSE_OK=YES',
];

test('files in strips and odd tiles equal the brute force in bands of any height', needs('gdal'), async (t) => {
  const folder = tempFolder(t);
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const { grid, options, scene } = randomScene(random, 190);
    const open = async (name, layer) => {
      const [plain, path] = [join(folder, 'plain.tif'), join(folder, name)];
      await writeGrid(plain, layer, { overwrite: true });
      execFileSync('gdal_translate', [
        '-q',
        ...random
          .pick(LAYOUTS)
          .split(' ')
          .flatMap((option) => ['-co', option]),
        plain,
        path,
      ]);
      return openGrid(path);
    };
    const [surface, ground] = [
      await open('surface.tif', grid),
      options.ground && (await open('ground.tif', options.ground)),
    ];
    const overrides = { threads: random.int(1, 3), bandRows: random.int(1, 50), slabRows: 16 };
    const result = await computeViewshed(surface, { ...options, ground }, overrides);
    await surface.close();
    await ground?.close();
    assertMatches(result, grid, scene, `seed ${seed}`);
    assert.deepEqual(result.data, (await viewshed(grid, options)).data, `seed ${seed}`);
  }
});
