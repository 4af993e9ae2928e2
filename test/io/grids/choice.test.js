import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { viewshed } from '../../../dist/index.js';
import { openGrid, readGrid, writeGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { geoTiff, ground, readWithWarnings, zipOf } from '../raster/support.js';

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const createCell = (x) => geoTiff(Int16Array.of(x), 1, { x });

test('subfolders are read only where a folder holds no tile, and each once', async (t) => {
  const files = {
    'a/0.tif': createCell(0),
    'a/old/5.tif': createCell(5),
    'b/c.tif/1.tif': createCell(1),
    '.hidden/6.tif': createCell(6),
  };
  const folder = writeFiles(tempFolder(t), { ...files, 'readme.txt': 'Tiles' });
  for (const [target, link] of [
    ['', 'b/loop'],
    ['a', 'twin'],
    ['gone', 'broken'],
  ])
    symlinkSync(join(folder, target), join(folder, link), 'junction');
  assert.deepEqual([...(await readGrid(folder, { onWarning: assert.fail })).data], [0, 1]);
  assert.deepEqual([...(await readGrid(writeFiles(folder, { '7.tif': createCell(7) }))).data], [7]);
});

test('a result saved in the folder does not hide the tiles in its subfolders', async (t) => {
  const folder = writeFiles(tempFolder(t), { 'a/0.tif': createCell(0), 'b/1.tif': createCell(1) });
  await writeGrid(join(folder, 'seen.tif'), await viewshed(await readGrid(folder), { observer: [0.5, -0.5] }));
  const { data, warnings } = await readWithWarnings(folder);
  assert.deepEqual([...data], [0, 1]);
  assert.match(warnings.join(), /Passed over .*seen\.tif/);
});

test('tiles are sought eight folders deep', async (t) => {
  const bury = (depth) => writeFiles(tempFolder(t), { [`${'a/'.repeat(depth)}3.tif`]: createCell(3) });
  assert.deepEqual([...(await readGrid(bury(8))).data], [3]);
  await assert.rejects(readGrid(bury(9)), { code: 'LIMIT_EXCEEDED', message: /8 folders deep/ });
});

/** Opens the files for a job, which must not notice that the last is damaged; reading all of them must. */
async function assertNotDecoded(files, observer, radius) {
  const quiet = { onWarning() {} };
  const [source, alone] = [
    await openGrid(files, { around: observer, radius, ...quiet }),
    await openGrid(files[0], quiet),
  ];
  const options = { observer, radius, ...quiet };
  assert.deepEqual((await viewshed(source, options)).visibleCells, (await viewshed(alone, options)).visibleCells);
  const { name } = files.at(-1);
  await assert.rejects(
    source.read({ column: 0, row: 0, width: source.width, height: source.height }),
    new RegExp(name.replace('.gz', '')),
    name,
  );
  await Promise.all([source.close(), alone.close()]);
}

/** Breaks the checksum of the one file in a gzip or a zip. */
function spoil(bytes) {
  bytes[bytes[0] === 0x1f ? bytes.length - 8 : bytes.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  return bytes;
}

test('a tile outside the radius is not decoded, be it text, compressed or packed', async () => {
  const heights = ground(Float32Array, 400, 400, seeded(1));
  const text = (x, y) =>
    `ncols 400\nnrows 400\nxllcorner ${x}\nyllcorner ${y}\ncellsize 1\n${heights.map(Math.round).join(' ')}\n`;
  const near = { name: 'near.asc', data: Buffer.from(text(0, 0)) };
  const tiff = (cell) => geoTiff(heights, 400, { x: 400, y: 400, cell, rows: 400, deflate: {} }).fill(7, 100, 200);
  const far = {
    'far.asc': Buffer.from(text(400, 0).replace(/\d+\n$/, 'oops\n')),
    'far.asc.gz': spoil(gzipSync(text(400, 0))),
    'far.zip': spoil(zipOf({ 'far.asc': text(400, 0) })),
    'far.tif': tiff(1),
    'finer.tif': tiff(0.5),
    'coarser.tif': tiff(2),
  };
  for (const [name, data] of Object.entries(far)) await assertNotDecoded([near, { name, data }], [300.5, 200.5], 90);

  const srtm = Buffer.alloc(2 * 1201 * 1201);
  for (const [name, data] of [
    ['N10E011.hgt.gz', gzipSync(srtm)],
    ['N10E011.zip', zipOf({ 'N10E011.hgt': srtm })],
  ])
    await assertNotDecoded(
      [
        { name: 'N10E010.hgt', data: srtm },
        { name, data: spoil(data) },
      ],
      [10.9, 10.5],
      5000,
    );
});
