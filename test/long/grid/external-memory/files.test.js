// The paper's algorithms on real files: their scratch folder, and the command.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { computeViewshed } from '../../../../dist/grid/viewshed/viewshed.js';
import { viewshed } from '../../../../dist/index.js';
import { createScratchStorage, openGrid, readGrid } from '../../../../dist/io/index.js';
import { assertMatches } from '../../../grid/scenes.js';
import { gdal, geoTiff } from '../../../io/raster/support.js';
import { MAIN, sightline, tempFolder } from '../../../support/command.js';
import { needs } from '../../../support/needs.js';

const ALGORITHMS = ['kreveld', 'external', 'distribution'];
const UNIX = needs('unix');
const VOID = -9999;

/** Hills with voids in a GeoTIFF of strips, an empty folder for scratch files, and the command's flags for both. */
function setUp(t, width, height) {
  const folder = tempFolder(t);
  const [path, tempDir, output] = ['hills.tif', 'scratch', 'seen.tif'].map((name) => join(folder, name));
  const heightAt = (x, y) => ((x * y) % 37 === 5 ? VOID : Math.round(20 * Math.sin(x / 7) * Math.cos(y / 5) + x / 9));
  const data = Int16Array.from({ length: width * height }, (_, i) => heightAt(i % width, Math.floor(i / width)));
  writeFileSync(path, geoTiff(data, width, { rows: 7, deflate: {}, nodata: VOID }));
  mkdirSync(tempDir);
  const options = { observer: [40.5, -20.5], observerElevation: 30, model: 'cell' };
  const sight = ['--observer', options.observer, '--observer-elevation', 30, '--model', 'cell'];
  const args = ['viewshed', path, ...sight, '--temp-dir', tempDir, '-o', output, '--overwrite'].map(String);
  return { folder, path, tempDir, output, data, options, args };
}

/** Runs the command under one of the shell's limits. */
const limited = (limit, args) =>
  spawnSync('sh', ['-c', `ulimit ${limit} && exec "$@"`, 'sh', process.execPath, MAIN, ...args], { encoding: 'utf8' });

for (const [layout, creation] of [
  ['strips', undefined],
  ['odd tiles', ['-co', 'TILED=YES', '-co', 'BLOCKXSIZE=48', '-co', 'BLOCKYSIZE=16']],
]) {
  test(
    `all four routes equal the brute force from a GeoTIFF of ${layout}`,
    creation ? needs('gdal') : {},
    async (t) => {
      const [width, height] = [67, 53];
      const { folder, path, tempDir, data, options } = setUp(t, width, height);
      const tiled = join(folder, 'tiled.tif');
      if (creation) gdal('gdal_translate', ...creation, path, tiled);
      const source = await openGrid(creation ? tiled : path);
      const surface = Float64Array.from(data, (z) => (z === VOID ? Number.NaN : z));
      const scratch = createScratchStorage({ tempDir });
      for (const limits of [{ mode: 'visible' }, { mode: 'height', radius: 30 }]) {
        const scene = { width, height, surface, column: 40, row: 20, eye: 30, model: 'cell', ...limits };
        const run = (algorithm) =>
          computeViewshed(source, { ...options, ...limits, algorithm, scratch }, { bandRows: 5, workingBytes: 12_000 });
        // At once, as jobs may share a storage.
        const [fast, ...others] = await Promise.all(['auto', ...ALGORITHMS].map(run));
        assertMatches(fast, source, scene, layout);
        for (const { data, summary } of others) assert.deepEqual(data, fast.data, summary.algorithm);
        assert.ok(others[2].summary.recursionDepth >= 2);
        assert.deepEqual(readdirSync(tempDir), []);
      }
      await source.close();
    },
  );
}

test('the command runs each algorithm, and reports its traffic', async (t) => {
  const { path, tempDir, output, options, args } = setUp(t, 120, 90);
  const fast = await viewshed(await readGrid(path), options);
  for (const algorithm of ALGORITHMS) {
    const { stdout, stderr } = sightline([...args, '--algorithm', algorithm, '--json']);
    const summary = JSON.parse(stdout);
    assert.deepEqual([summary.algorithm, summary.recursionDepth], [algorithm, 0]);
    assert.equal(summary.bytesRead > 0 && summary.bytesWritten > 0, algorithm !== 'kreveld');
    assert.doesNotMatch(stderr, /warning/i);
    assert.deepEqual((await readGrid(output)).data, fast.data);
    assert.deepEqual(readdirSync(tempDir), []);
  }
  assert.match(sightline([...args, '--algorithm', 'external']).stderr, /Algorithm +external, \d+KB written/);
  const { status, stderr } = sightline([...args, '--algorithm', 'external', '--model', 'gridline']);
  assert.deepEqual([status, /--model cell/.test(stderr)], [2, true]);
});

test('in the least memory that it asks for, and few descriptors, the command recurses', UNIX, async (t) => {
  const { path, output, options, args } = setUp(t, 900, 700);
  const withMemory = (algorithm, memory) => [...args, '--algorithm', algorithm, '--memory', memory, '--json'];
  const least = /--memory (\d+MB)/.exec(sightline(withMemory('distribution', '20MB')).stderr)[1];
  const { stdout, stderr } = limited('-n 64', withMemory('distribution', least));
  assert.ok(stdout && JSON.parse(stdout).recursionDepth >= 1, stdout + stderr);
  assert.deepEqual((await readGrid(output)).data, (await viewshed(await readGrid(path), options)).data);
  const refused = sightline(withMemory('kreveld', least));
  assert.deepEqual([refused.status, /--algorithm external/.test(refused.stderr)], [2, true]);
});

test('scratch files that cannot be written give the cause, and leave the earlier output', UNIX, (t) => {
  const { folder, tempDir, output, args } = setUp(t, 120, 90);
  writeFileSync(output, 'earlier');
  const external = [...args, '--algorithm', 'external'];
  for (const [{ status, stderr }, cause] of [
    [limited('-f 200', external), /Cannot write the scratch file .*--temp-dir.*another disk/],
    [sightline([...external, '--temp-dir', join(folder, 'absent')]), /absent \(--temp-dir\).*does not exist/],
  ]) {
    assert.match(stderr, cause);
    assert.equal(status, 2);
    assert.deepEqual([readdirSync(tempDir), readFileSync(output, 'utf8')], [[], 'earlier']);
  }
});

test('Ctrl-C removes the scratch folder, which is private', UNIX, async (t) => {
  const { folder, tempDir, args } = setUp(t, 1200, 1000);
  const child = spawn(process.execPath, [MAIN, ...args, '--algorithm', 'distribution'], { stdio: 'ignore' });
  const exit = once(child, 'exit');
  while (child.exitCode === null && readdirSync(tempDir).length === 0) await setTimeout(5);
  assert.equal(statSync(join(tempDir, readdirSync(tempDir)[0])).mode & 0o777, 0o700);
  child.kill('SIGINT');
  assert.deepEqual(await exit, [null, 'SIGINT']);
  assert.deepEqual([readdirSync(tempDir), readdirSync(folder).sort()], [[], ['hills.tif', 'scratch']]);
});
