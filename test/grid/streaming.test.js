import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { computeViewshed } from '../../dist/grid/viewshed/viewshed.js';
import { createGrid, viewshed } from '../../dist/index.js';
import { openGrid, readGrid, writeGrid } from '../../dist/io/index.js';
import { MAIN, sightline, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { assertMatches, randomScene } from './scenes.js';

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

function hills(width, height) {
  const data = new Float32Array(width * height);
  for (let i = 0; i < data.length; i++) data[i] = 40 * Math.sin((i % width) / 90) * Math.cos(i / width / 70);
  return createGrid({ data, width, height, cellSize: 10 });
}

test('the least memory that an error names is enough, and gives the same cells', async (t) => {
  const cwd = tempFolder(t);
  const grid = hills(9000, 700);
  await writeGrid(join(cwd, 'dem.tif'), grid);
  const run = (memory) =>
    sightline(`viewshed dem.tif --observer 40000,3000 --mode height --memory ${memory} -o seen.tif`.split(' '), {
      cwd,
    });
  const refused = run('20MB');
  assert.deepEqual([refused.status, readdirSync(cwd)], [2, ['dem.tif']]);
  const [, least] = /dem\.tif: 20MB .* least that would do is --memory (\d+MB)/.exec(refused.stderr);
  assert.equal(run(least).status, 0);
  const expected = await viewshed(grid, { observer: [40000, 3000], mode: 'height' });
  assert.ok(Buffer.from((await readGrid(join(cwd, 'seen.tif'))).data.buffer).equals(Buffer.from(expected.data.buffer)));
});

const posixOnly = needs('unix');

test('Ctrl-C and a disk that takes no more leave the earlier output whole, and no litter', posixOnly, async (t) => {
  const cwd = tempFolder(t);
  await writeGrid(join(cwd, 'dem.tif'), hills(5000, 3000));
  writeFileSync(join(cwd, 'seen.tif'), 'earlier');
  mkdirSync(join(cwd, 'scratch'));
  const args = [
    MAIN,
    ...'viewshed dem.tif --observer 20000,9000 --mode angle --target-height 900 --temp-dir scratch -o seen.tif --overwrite'.split(
      ' ',
    ),
  ];
  const assertUntouched = () => {
    assert.deepEqual(readdirSync(cwd, { recursive: true }).sort(), ['dem.tif', 'scratch', 'seen.tif']);
    assert.equal(readFileSync(join(cwd, 'seen.tif'), 'utf8'), 'earlier');
  };

  const child = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
  const ended = once(child, 'exit');
  while (child.exitCode === null && readdirSync(cwd).length === 3)
    await new Promise((resolve) => setTimeout(resolve, 2));
  await new Promise((resolve) => setTimeout(resolve, 50));
  child.kill('SIGINT');
  assert.deepEqual(await ended, [null, 'SIGINT']);
  assertUntouched();

  const full = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, ...args], {
    cwd,
    encoding: 'utf8',
  });
  assert.equal(full.status, 2);
  assert.match(full.stderr, /Cannot write seen\.tif: .*another disk/);
  assertUntouched();
});
