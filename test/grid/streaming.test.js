import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid, viewshed } from '../../dist/index.js';
import { readGrid, writeGrid } from '../../dist/io/index.js';
import { MAIN, sightline, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';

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
