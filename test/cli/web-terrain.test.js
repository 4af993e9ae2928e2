import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readGrid } from '../../dist/io/index.js';
import { sightline, tempFolder } from '../support/command.js';
import { mountains, startTileServerThread } from '../support/tile-server.js';

async function runner(t, side) {
  const cwd = tempFolder(t);
  const env = { ...process.env, ...(await startTileServerThread(t, { side })) };
  const run = (...args) => {
    const result = sightline([...args, '--cache-dir', 'cache'], { cwd, env });
    assert.equal(result.status, 0, result.stderr);
    return result;
  };
  return { cwd, env, run };
}

test('a viewshed needs only coordinates, credits its source, and is the same offline', async (t) => {
  const { cwd, run } = await runner(t, 32);
  const job = ['viewshed', 'web:mapterhorn', '--observer', '46.56N 7.84E', '--snap', '200m', '--radius', '9km'];
  const { stderr } = run(...job, '-o', 'a.tif', '-o', 'a.png');
  for (const said of [/zoom 12/, /© Mapterhorn/, /Resampled/]) assert.match(stderr, said);
  assert.match(readFileSync(join(cwd, 'a.tif'), 'latin1'), /mapterhorn\.com\/attribution/);
  run(...job, '--offline', '-o', 'b.tif');
  const [online, offline] = await Promise.all(['a.tif', 'b.tif'].map((name) => readGrid(join(cwd, name))));
  assert.deepEqual(offline.data, online.data);
});

test('both sources put the ground where it is', async (t) => {
  const { run } = await runner(t, 128);
  for (const [source, credit] of [
    ['web:mapterhorn', /Mapterhorn/],
    ['web:copernicus', /DLR/],
  ]) {
    const { stdout } = run('viewshed', source, '--observer', '7.85,46.55', '--radius', '3km', '--json');
    const { groundElevation, credit: given } = JSON.parse(stdout);
    assert.ok(Math.abs(groundElevation - mountains(7.85, 46.55)) < 2, `${source}: ${groundElevation}`);
    assert.match(given, credit);
  }
});

test("a template's key is not shown, and a command that needs a file says how to get one", async (t) => {
  const { env, run } = await runner(t, 8);
  const template = `${env.SIGHTLINE_MAPTERHORN_URL}/{z}/{x}/{y}.png?key=secret`;
  const { stderr } = run('los', template, '--tile-encoding', 'terrarium', '--from', '7.8,46.5', '--to', '7.9,46.6');
  assert.match(stderr, /\{y\}\.png: /);
  assert.doesNotMatch(stderr, /secret/);
  assert.match(sightline(['tin', 'build', 'web:mapterhorn', '-o', 'a.obj'], { env }).stderr, /with sightline terrain/);
});
