import assert from 'node:assert/strict';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import * as sightline from '../../dist/index.js';
import { openGrid, readGrid, reopenGrid } from '../../dist/io/index.js';
import { blockReaderOf } from '../../dist/raster/blocks.js';
import { geoTiff, ground } from '../io/raster/support.js';
import { tempFolder } from '../support/command.js';
import { seeded } from '../support/random.js';
import { floodAndWall, ripple } from './editors.js';

const { createGrid, describeSource, editSource, viewshed } = sightline;
const EDITORS = new URL('editors.js', import.meta.url).href;
const FLOOD = { module: EDITORS, name: 'floodAndWall' };
const SETTINGS = { level: 45, wall: 20 };
const [WIDTH, HEIGHT] = [48, 36];
const whole = ({ width, height }) => ({ column: 0, row: 0, width, height });
const [A, B] = [
  [55, -105],
  [405, -255],
];

const ANALYSES = {
  viewshed: async (terrain) => (await viewshed(terrain, { observer: A })).data,
  cumulative: async (terrain) => (await sightline.cumulativeViewshed(terrain, { observers: [A, B] })).data,
  total: async (terrain) => (await sightline.totalViewshed(terrain, { radius: 90 })).data,
  los: (terrain) => sightline.lineOfSight(terrain, { from: A, to: B }),
  tinFromGrid: async (terrain) => (await sightline.tinFromGrid(terrain, { maxError: 2 })).vertices,
};

const openSample = () => openGrid(geoTiff(ground(Int16Array, WIDTH, HEIGHT, seeded(1)), WIDTH, { cell: 10 }));
const inMemory = async (source) => createGrid({ ...source, data: await source.read(whole(source)) });

/** Two tiles in feet with a gap between them, and a stored value that only the caller says is nodata. */
function writeTiles(folder) {
  return [0, 280].map((x, seed) => {
    const path = join(folder, `${x}.tif`);
    writeFileSync(
      path,
      geoTiff(
        ground(Int16Array, 20, HEIGHT, seeded(seed)).map((z) => 3 * z),
        20,
        { x, cell: 10 },
      ),
    );
    return path;
  });
}

for (const [name, analyse] of Object.entries(ANALYSES)) {
  test(`${name} honours a replaced read, and a replaced nodata`, async () => {
    const source = await openSample();
    const before = await analyse(source);
    const original = source.read;
    const read = async (window) => (await original(window)).map((z) => 300 - 2 * z);
    const expected = await analyse(await inMemory({ ...source, read }));
    assert.notDeepEqual(expected, before);
    assert.deepEqual(await analyse({ ...source, read }), expected);
    const holed = { ...source, nodata: 41 };
    assert.deepEqual(await analyse(holed), await analyse(await inMemory(holed)));
    source.read = read;
    assert.deepEqual(await analyse(source), expected);
  });

  test(`${name} sees an edited mosaic as it sees the edited cells`, async (t) => {
    const paths = writeTiles(tempFolder(t));
    const options = { zUnit: 'ft', nodata: 120 };
    const grid = await readGrid(paths, options);
    const data = Float64Array.from(grid.data, (z) => (z === 120 ? Number.NaN : z * 0.3048));
    floodAndWall(data, whole(grid), SETTINGS);
    floodAndWall(data, whole(grid), { level: 50, wall: 33 });
    const edited = editSource(editSource(await openGrid(paths, options), FLOOD, SETTINGS), FLOOD, {
      level: 50,
      wall: 33,
    });
    assert.ok(blockReaderOf(edited));
    assert.deepEqual(await edited.read(whole(grid)), data);
    assert.deepEqual(await analyse(edited), await analyse({ ...grid, data, nodata: Number.NaN, zUnit: 'm' }));
    await edited.close();
  });
}

test("a user's own blocks are decoded and edited on worker threads", async () => {
  const [side, rows] = [4096, 16];
  const calls = new Int32Array(new SharedArrayBuffer(8));
  const cellsIn = ({ column, row, width, height }) =>
    new Float32Array(width * height).map((_, i) => ripple(column + (i % width), row + Math.floor(i / width)));
  const read = async (window) => cellsIn(window);
  read.blocks = {
    ...{ sampleType: 'float32', scale: 1, offset: 0, scratchBytes: 4 * side * rows, workingBytes: 0 },
    decoder: { module: EDITORS, name: 'rippleDecoder' },
    config: { calls },
    rowsAround: (row) => [row - (row % rows), row - (row % rows) + rows],
    blocks: async (window) =>
      Array.from({ length: window.height }, (_, i) => ({ ...window, row: window.row + i, height: 1, ref: i })),
  };
  const source = { width: side, height: side / 2, transform: [0, 1, 0, 0, 0, -1], read, close: async () => {} };
  const edited = editSource(source, FLOOD, { level: 0, wall: 3000 });
  const options = { observer: [2000, -1000], observerHeight: 200, threads: 2 };
  const { data, summary } = await viewshed(edited, options);
  assert.ok(summary.threads === 2 && calls[1] > 0);
  const expected = await viewshed({ ...edited, read: (window) => edited.read(window) }, options);
  assert.ok(Buffer.from(data).equals(expected.data));
});

test('a description is JSON, from which a wrapped mosaic is made again at other paths', async (t) => {
  const [here, there] = [tempFolder(t), tempFolder(t)];
  const source = editSource(await openGrid(writeTiles(here), { zUnit: 'ft', nodata: 120 }), FLOOD, SETTINGS);
  const description = JSON.parse(JSON.stringify(describeSource(source)));
  const expected = await inMemory(source);
  await source.close();
  cpSync(here, there, { recursive: true });
  rmSync(here, { recursive: true });
  const locate = ({ paths }) => paths.map((path) => join(there, basename(path)));
  const copy = await reopenGrid(description, { locate, editors: [FLOOD] });
  assert.deepEqual(await inMemory(copy), expected);
  await copy.close();
  await assert.rejects(reopenGrid(description, { locate }), { code: 'UNSUPPORTED', message: /floodAndWall/ });
  await assert.rejects(reopenGrid({ kind: 'unheard of' }), { code: 'INVALID_OPTION' });
});

test('a source has no description that would give other cells', async (t) => {
  const source = await openGrid(writeTiles(tempFolder(t))[0]);
  assert.equal(describeSource({ ...source }).kind, 'files');
  const changed = [{ read: (window) => source.read(window) }, { zUnit: 'ft' }, { nodata: 0 }, { height: 2 }];
  for (const change of changed) assert.equal(describeSource({ ...source, ...change }), undefined);
  assert.equal(describeSource(await openSample()), undefined);
  await source.close();
});
