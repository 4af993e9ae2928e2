import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { convertIndexedToRgb, decode } from 'fast-png';
import { createGrid, viewshed } from '../../../dist/index.js';
import { createGeoTiffSink, encodeGeoJson, encodeOutline, readGrid, writeGrid } from '../../../dist/io/index.js';
import { MAIN, tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';

const ridge = createGrid({ data: [0, 0, 3, 0, 0, 9, null], width: 7, height: 1 });
const observer = [0.5, 0.5];

/** One region with a hole in every few cells. */
function sieve(side) {
  const random = seeded(1);
  const data = Uint8Array.from({ length: side * side }, () => (random() < 0.75 ? 1 : 0));
  return createGrid({ data, width: side, height: side, crs: 'EPSG:32611', transform: [5e5, 1, 0, 4e6, 0, -1] });
}

test('the outline is of the visible ground in every mode that tells it', async (t) => {
  const outline = async (options) => Buffer.from(await encodeOutline(await viewshed(ridge, { observer, ...options })));
  for (const [mode, targets] of [
    ['height', {}],
    ['height', { targetHeight: 3.7 }],
    ['angle', { targetHeight: 3.7 }],
    ['elevation', { targetElevation: 9 }],
  ]) {
    assert.equal(`${await outline({ mode, ...targets })}`, `${await outline(targets)}`);
  }
  await assert.rejects(outline({ mode: 'elevation' }), /does not tell which cells are visible/);

  const path = join(tempFolder(t), 'needed.tif');
  await writeGrid(path, await viewshed(ridge, { observer, mode: 'height' }));
  const onWarning = t.mock.fn();
  await encodeOutline(await readGrid(path), { onWarning });
  assert.match(onWarning.mock.calls[0].arguments[0], /Pass isVisible/);
});

test('createGrid warns of options that it ignores, even with no onWarning', async (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  createGrid({ ...(await viewshed(ridge, { observer })) });
  createGrid({ data: [0], width: 1, height: 1, cellsize: 30 });
  createGrid({ ...ridge, cellSize: 30 });
  const said = warn.mock.calls.map(({ arguments: [text] }) => text).join('|');
  assert.match(said, /^[^|]*no option cellsize.*Did you mean cellSize\?\|[^|]*cellSize is ignored\.$/);
});

test('writeGrid writes what the extension says, or warns', async (t) => {
  const at = (
    (folder) => (name) =>
      join(folder, name)
  )(tempFolder(t));
  const seen = await viewshed(ridge, { observer });
  const channel = async (name, grid, index) => {
    await writeGrid(at(name), grid);
    return [...convertIndexedToRgb(decode(readFileSync(at(name))))].filter((_, i) => i % 4 === index);
  };
  assert.deepEqual(await channel('red.png', seen, 0), [255, 255, 255, 116, 116, 255, 0]);
  assert.deepEqual(await channel('alpha.PNG', seen, 3), [255, 255, 255, 255, 255, 255, 0]);
  assert.deepEqual(await channel('grey.png', ridge, 0), [0, 0, 85, 0, 0, 255, 0]);
  await writeGrid(at('seen.geojson'), seen);
  assert.deepEqual(readFileSync(at('seen.geojson')), Buffer.from(await encodeOutline(seen)));

  const warn = t.mock.method(console, 'warn', () => {});
  await writeGrid(at('a.TIFF'), seen);
  await writeGrid(at('a.asc'), seen);
  createGeoTiffSink(at('b.png'));
  const named = warn.mock.calls.map(({ arguments: [text] }) => /(\w+\.\w+) is written as a GeoTIFF/.exec(text)[1]);
  assert.deepEqual(named, ['a.asc', 'b.png']);
});

test('writing reports progress and can be stopped, even inside one polygon, and the old file stays', async (t) => {
  const grid = sieve(250);
  const reports = [];
  await encodeOutline(grid, { onProgress: (done) => reports.push(done) });
  assert.ok(reports.every((done, i) => done >= (reports[i - 1] ?? 0) - 1e-9) && reports.at(-1) === 1);
  assert.ok(reports.some((done) => done > 0.3 && done < 0.7));

  const stopping = () => {
    const controller = new AbortController();
    return { signal: controller.signal, onProgress: () => controller.abort() };
  };
  const folder = tempFolder(t);
  for (const name of ['a.geojson', 'a.png', 'a.tif']) {
    writeFileSync(join(folder, name), 'old');
    await assert.rejects(writeGrid(join(folder, name), sieve(260), { overwrite: true, ...stopping() }), {
      code: 'ABORTED',
    });
    assert.equal(readFileSync(join(folder, name), 'utf8'), 'old');
  }
  assert.equal(readdirSync(folder).length, 3);
  await assert.rejects(encodeGeoJson([{ polygons: [[[0, 0, 1, 0, 0, 1]]] }], stopping()), { code: 'ABORTED' });
});

test('a signal stops the command while it writes an outline', { skip: process.platform === 'win32' }, async (t) => {
  const cwd = tempFolder(t);
  // Flat ground, all visible but for its nodata cells.
  await writeGrid(join(cwd, 'dem.tif'), { ...sieve(1000), nodata: 0 });
  writeFileSync(join(cwd, 'seen.geojson'), 'old');
  const flags = '--observer 500500,3999500 --observer-elevation 5000 -o seen.geojson --overwrite'.split(' ');
  const child = spawn(process.execPath, [MAIN, 'viewshed', 'dem.tif', ...flags], { cwd, stdio: 'ignore' });
  const ended = once(child, 'exit');
  const isWriting = (name) => name.endsWith('.part') && statSync(join(cwd, name), { throwIfNoEntry: false })?.size > 0;
  while (child.exitCode === null && !readdirSync(cwd).some(isWriting)) await sleep(5);
  child.kill('SIGTERM');
  assert.deepEqual(await ended, [null, 'SIGTERM']);
  assert.deepEqual(readdirSync(cwd).sort(), ['dem.tif', 'seen.geojson']);
  assert.equal(readFileSync(join(cwd, 'seen.geojson'), 'utf8'), 'old');
});
