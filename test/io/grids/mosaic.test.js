import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { loadTask } from '../../../dist/core/parallel/tasks.js';
import { openGrid, readGrid } from '../../../dist/io/index.js';
import { blockReaderOf } from '../../../dist/raster/blocks.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { assertSameHeights, geoTiff, heightsOf, windowOf, zipOf } from '../raster/support.js';

/** Reads as the sweep does, band by band, checking that the blocks cover each cell once. */
async function readByBlocks(source) {
  const { width, height } = source;
  const reader = blockReaderOf(source);
  const decode = await (await loadTask(reader.decoder))(reader.config);
  const scratch = new Uint8Array(new SharedArrayBuffer(reader.scratchBytes));
  const heights = new Float64Array(width * height).fill(Infinity);
  for (let row = 0; row < height; ) {
    const [first, end] = reader.rowsAround(row);
    assert.deepEqual([first, reader.rowsAround(end - 1)], [row, [first, end]]);
    for (const block of await reader.blocks({ column: 0, row, width, height: end - row }, () => true)) {
      const samples = block.ref && decode(structuredClone(block), scratch);
      for (let i = 0; i < block.width * block.height; i++) {
        const [x, y] = [i % block.width, Math.floor(i / block.width)];
        const value = samples?.data[y * samples.stride + x] ?? Number.NaN;
        const cell = (block.row + y) * width + block.column + x;
        assert.equal(heights[cell], Infinity);
        heights[cell] = value === reader.nodata ? Number.NaN : value;
      }
    }
    row = end;
  }
  return heights;
}

test('tiles of any size and type, with gaps and overlaps, equal their cells painted in order', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const kinds = [
      [Int16Array, 1],
      [Uint8Array, undefined],
      [Float32Array, 2],
      [Int32Array, 3],
    ].slice(seed % 2, seed % 3 ? 1 + (seed % 2) : 4);
    const extra = random.pick([undefined, 0]);
    const tiles = Array.from({ length: random.int(2, 6) }, (_, index) => {
      const [[Type, nodata], width, height] = [random.pick(kinds), random.int(1, 12), random.int(1, 12)];
      const data = Type.from({ length: width * height }, () => random.int(0, 6));
      return { column: index && random.int(0, 12), row: index && random.int(0, 12), width, height, data, nodata };
    });
    const width = Math.max(...tiles.map((tile) => tile.column + tile.width));
    const height = Math.max(...tiles.map((tile) => tile.row + tile.height));
    const expected = new Float64Array(width * height).fill(Number.NaN);
    const files = tiles.map(({ column, row, width: across, data, nodata }) => {
      for (const [i, value] of data.entries()) {
        if (value !== nodata && value !== extra)
          expected[(row + Math.floor(i / across)) * width + column + (i % across)] = value;
      }
      const storage = { rows: random.int(1, 5), deflate: random.pick([undefined, {}]) };
      return geoTiff(data, across, { x: 100 + 2 * column, y: 50 - 2 * row, cell: 2, nodata, ...storage });
    });
    const source = await openGrid(files, { nodata: extra, onWarning() {} });
    assert.deepEqual([source.width, source.height, source.transform], [width, height, [100, 2, 0, 50, 0, -2]]);
    assertSameHeights(await readByBlocks(source), expected, `seed ${seed}`);
    const [column, row] = [random.int(0, width - 1), random.int(0, height - 1)];
    const window = { column, row, width: random.int(1, width - column), height: random.int(1, height - row) };
    const data = await source.read(window);
    assertSameHeights(heightsOf({ ...source, data }), windowOf(expected, width, window), `window, seed ${seed}`);
  }
});

test('SRTM tiles share their edges, and a missing one is void', async (t) => {
  const folder = tempFolder(t);
  const heightAt = (column, row) => (7 * column + 3 * row) % 9000;
  const tile = (left, top) => {
    const cells = Int16Array.from({ length: 1201 * 1201 }, (_, i) =>
      heightAt(left + (i % 1201), top + Math.floor(i / 1201)),
    );
    return Buffer.from(cells.buffer).swap16();
  };
  writeFileSync(join(folder, 'N00W001.hgt'), tile(0, 0));
  writeFileSync(join(folder, 'n00e000.HGT.gz'), gzipSync(tile(1200, 0), { level: 1 }));
  writeFileSync(join(folder, 'S01W001.SRTMGL3.hgt.zip'), zipOf({ 'S01W001.hgt': tile(0, 1200) }));
  writeFileSync(join(folder, 'readme.txt'), 'Three tiles');
  const grid = await readGrid(folder);
  assert.deepEqual([grid.width, grid.height, grid.crs.epsg, grid.data.constructor], [2401, 2401, 4326, Int16Array]);
  assert.ok(Math.hypot(grid.transform[0] + 1 + 1 / 2400, grid.transform[3] - 1 - 1 / 2400) < 1e-12);
  const isRight = (value, i) => {
    const [column, row] = [i % 2401, Math.floor(i / 2401)];
    return value === (column > 1200 && row > 1200 ? -32768 : heightAt(column, row));
  };
  assert.ok(grid.data.every(isRight));
});

test('hundreds of tiles hold no descriptors', { skip: !existsSync('/dev/fd') }, async (t) => {
  const folder = tempFolder(t);
  for (let i = 0; i < 400; i++) {
    writeFileSync(join(folder, `${i}.tif`), geoTiff(Int16Array.of(i), 1, { x: i % 20, y: -Math.floor(i / 20) }));
  }
  const before = readdirSync('/dev/fd').length;
  const source = await openGrid(folder);
  assert.ok((await source.read({ column: 0, row: 0, width: 20, height: 20 })).every((value, i) => value === i));
  assert.ok(readdirSync('/dev/fd').length <= before + 2);
});

test('tiles that do not fit together are refused with the reason', async () => {
  const pair = (options) =>
    [{}, options].map((own, i) => ({ name: `${i}.tif`, data: geoTiff(new Int16Array(4), 2, { epsg: 32611, ...own }) }));
  await assert.rejects(openGrid(pair({ x: 2.5 })), /0\.tif and 1\.tif .* out of line by 0\.50 of a cell/);
  const flipped = { 33550: Float64Array.of(-2, 2, 0) };
  await assert.rejects(openGrid(pair({ x: 2, tags: flipped })), /one is rotated or flipped/);
  await assert.rejects(openGrid(pair({ x: 2, epsg: 32612 })), /zone 11N.* and .*zone 12N/);
  assert.equal((await openGrid(pair({ x: 2, epsg: 32612 }), { crs: 'EPSG:32611' })).width, 4);
});
