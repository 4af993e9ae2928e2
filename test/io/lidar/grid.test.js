import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { describeSource, viewshed } from '../../../dist/index.js';
import { encodeGeoTiff, openGrid, readGrid, reopenGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { fixturePoints, gridByDefinition, lasOf } from './support.js';

const quiet = { onWarning() {} };
const isNear = (a, b) => Math.abs(a - b) < 1e-4;

/** Points on a lattice, so that many repeat, line up or share a circle. */
const scatter = (random, count, step, span) =>
  Array.from({ length: count }, () => [
    random.int(-span, span) * step,
    random.int(-span, span) * step + 5e6,
    random.int(0, 4000) / 100,
    random.pick([2, 2, 2, 1, 6, 7, 18]),
    random.int(0, 9) === 0,
  ]);

test('the surface and the ground are those of the definition, within tiles and across them', async () => {
  for (let seed = 0; seed < 24; seed++) {
    const random = seeded(seed);
    const [cellSize, step, span] = [
      [0.1, 0.01, 90],
      [2, 0.5, 30],
      [1, 1, 4],
      [0.5, 0.25, 9],
    ][seed % 4];
    const points = scatter(random, 70, step, span);
    const format = seed % 11;
    const settings = { format, minor: format > 5 ? 4 : 2, extraBytes: seed % 3 };
    // The four tiles that meet at 0, 5e6 each get some of the points, and so do two files.
    const files = [points.slice(0, 30), points.slice(30)].map((some) => lasOf(some, settings));
    const grid = await readGrid(files, { cellSize, ...quiet });
    const { width, height, corner, cells } = gridByDefinition(points, cellSize);
    assert.deepEqual([grid.width, grid.height], [width, height]);
    assert.ok(isNear(grid.transform[0], corner[0]) && isNear(grid.transform[3], corner[1]));
    for (const [cell, { highest, grounds }] of cells.entries()) {
      const [where, ground] = [`seed ${seed}, cell ${cell}`, grid.ground.data[cell]];
      assert.ok(grounds.length > 0 ? grounds.some((z) => isNear(z, ground)) : Number.isNaN(ground), where);
      assert.equal(grid.data[cell], highest === undefined ? ground : Math.fround(highest), where);
    }
  }
});

test('the ground spans tiles that hold no point, and a window may start anywhere', async () => {
  const plane = (x, y) => 100 + x / 10 - y / 20;
  const corners = [
    [-300, -290],
    [500, -290],
    [-300, 410],
    [500, 410],
  ].map(([x, y]) => [x, y, plane(x, y), 2]);
  const source = await openGrid(lasOf(corners), { cellSize: 1, returns: 'ground', ...quiet });
  assert.equal(source.ground, undefined);
  const data = await source.read({ column: 37, row: 141, width: 600, height: 400 });
  assert.ok(data.every((z, i) => isNear(z, plane(-262.5 + (i % 600), 269.5 - Math.floor(i / 600)))));
  await source.close();
});

test('a wall blocks sight, while the observer and the targets stand on the ground', async () => {
  const points = [];
  for (let x = 0; x <= 30; x += 0.5) for (let y = 0; y <= 4; y += 0.5) points.push([x, y, 10, 2]);
  for (let y = 0; y <= 4; y++) points.push([15.5, y, 20, 6], [8.5, y, 90, 18]);
  const see = async (options) => {
    const source = await openGrid(lasOf(points), { cellSize: 1, ...options });
    const { data } = await viewshed(source, { observer: [2.5, 2.5], observerHeight: 2, targetHeight: 1 });
    await source.close();
    return [12, 15, 20].map((column) => data[2 * 31 + column]);
  };
  assert.deepEqual((await see({})).toSpliced(1, 1), [1, 0]);
  assert.deepEqual(await see({ returns: 'ground' }), [1, 1, 1]);
});

test('little memory gives the same grid through a scratch file, which is removed', async (t) => {
  const file = lasOf(scatter(seeded(1), 300_000, 0.01, 20_000));
  const tempDir = tempFolder(t);
  const progress = [];
  const onProgress = (done) => progress.push([done, readdirSync(tempDir).length]);
  const tight = await readGrid(file, { cellSize: 2, memory: '160MB', tempDir, onProgress });
  assert.deepEqual(tight, await readGrid(file, { cellSize: 2 }));
  assert.ok(progress.length > 10 && progress.every(([done], i) => i === 0 || done >= progress[i - 1][0]));
  assert.ok(progress.some(([, files]) => files > 0));
  assert.deepEqual(readdirSync(tempDir), []);
  await assert.rejects(readGrid(file, { cellSize: 2, memory: '97MB' }), /triangulated at once\. Pass `memory: \d+MB`/);
  const stop = new AbortController();
  await assert.rejects(readGrid(file, { cellSize: 2, signal: stop.signal, onProgress: () => stop.abort() }), {
    code: 'ABORTED',
  });
});

test('a cloud needs a cell size, and one that suits it', async () => {
  const file = { name: 'a.las', data: lasOf(fixturePoints()) };
  await assert.rejects(openGrid(file), /a\.las: .* needs `cellSize`\. .* 0\.00035 points .* `cellSize: 200`/);
  await assert.rejects(openGrid(file, { cellSize: 0.01 }), { code: 'LIMIT_EXCEEDED', message: /cellSize: 200/ });
  const warnings = [];
  await readGrid(file, { cellSize: 20, onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /finer than the points/);
});

test('a cloud with no ground says so', async () => {
  const file = lasOf(fixturePoints().map(([x, y, z]) => [x, y, z, 1]));
  const warnings = [];
  const grid = await readGrid(file, { cellSize: 200, onWarning: (message) => warnings.push(message) });
  assert.equal(grid.ground, undefined);
  assert.match(warnings.join(), /No point is classed as ground .* stand on the highest returns/);
  await assert.rejects(readGrid(file, { cellSize: 200, returns: 'ground' }), /No point is classed as ground/);
  await assert.rejects(readGrid(lasOf([[0, 0, 0, 7]]), { cellSize: 1 }), /Every point is noise/);
  await assert.rejects(readGrid(lasOf([]), { cellSize: 1 }), /holds no points/);
});

test('a description makes the surface and its ground again, and a folder of grids ignores clouds', async (t) => {
  const folder = tempFolder(t);
  writeFileSync(join(folder, 'a.las'), lasOf(fixturePoints()));
  const source = await openGrid(folder, { cellSize: 100, around: [300, 300], radius: 200 });
  const all = { column: 0, row: 0, width: source.width, height: source.height };
  for (const layer of [source, source.ground]) {
    const copy = await reopenGrid(JSON.parse(JSON.stringify(describeSource(layer))));
    assert.deepEqual(await copy.read(all), await layer.read(all));
    await copy.close();
  }
  await source.close();
  const tiff = { data: Float32Array.of(1, 2), width: 2, height: 1, transform: [900, 5, 0, 900, 0, -5] };
  writeFileSync(join(folder, 'b.tif'), await encodeGeoTiff(tiff));
  assert.deepEqual((await readGrid(folder, quiet)).data, tiff.data);
  const both = ['a.las', 'b.tif'].map((name) => join(folder, name));
  await assert.rejects(readGrid(both, { cellSize: 100 }), /cannot be joined to a point cloud/);
});
