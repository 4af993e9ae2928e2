import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { deflateSync, gzipSync } from 'node:zlib';
import { SightlineError } from '../../../../dist/index.js';
import { openGrid, readGrid } from '../../../../dist/io/index.js';
import { geoTiff, ground, storedCopy, tiffOf, zipOf } from '../../../io/raster/support.js';
import { tempFolder } from '../../../support/command.js';
import { seeded } from '../../../support/random.js';

const ROUNDS = Number(process.env.SIGHTLINE_FUZZ_ROUNDS ?? 120);
const DATA = ground(Float32Array, 20, 18, seeded(7));

test('a header that claims more than the file holds is refused on opening', async () => {
  const lies = [
    [{ 256: 4e6 }, /claims more cells/],
    [{ 256: 4e6, 259: 8 }, /claims more cells/],
    [{ 257: 4e6 }, /claims more blocks/],
    [{ 256: 4e9 }, /a side may have 4,194,304/],
    [{ 273: Uint32Array.of(8, 8, 8, 8, 8, 1e9) }, /cut short/],
    [{ 322: 0, 323: 0 }, /tiles are said to be 0 × 0/],
  ];
  for (const [tags, message] of lies) await assert.rejects(openGrid(geoTiff(DATA, 20, { tags })), message);
  await assert.rejects(openGrid(geoTiff(DATA, 20).subarray(0, 900)), /cut short/);
  const sparse = tiffOf({ 256: 4e6, 257: 4e6, 258: 8, 42113: '0' }, [new Uint8Array(0)]);
  await assert.rejects(readGrid(sparse), { code: 'LIMIT_EXCEEDED' });
});

test('data that inflates past its stated size, or fails its checksum, is refused', async () => {
  const bomb = deflateSync(new Uint8Array(2e7));
  await assert.rejects(readGrid(tiffOf({ 256: 9, 257: 9, 258: 8, 259: 8 }, [bomb])), /not of its stated size/);
  const tall = tiffOf({ 256: 3000, 257: 3000, 258: 8, 259: 8 }, [bomb]);
  await assert.rejects(readGrid(tall, { memory: 2 ** 26 }), /inflates past its stated size/);
  const stored = geoTiff(DATA, 20, { deflate: { level: 0 } });
  stored[40] ^= 1;
  await assert.rejects(
    readGrid({ name: 'dem.tif', data: stored }),
    /^SightlineError: dem\.tif: .*DEFLATE data is corrupt/,
  );
});

test('other formats get a command that converts them', async () => {
  const files = { 'a.gpkg': 'SQLite format 3\0', 'b.bin': 'CDF\x01', 'c.img': 'EHFA_HEADER_TAG', 'd.flt': '\0\0' };
  for (const [name, start] of Object.entries(files)) {
    const message = new RegExp(`Convert it first: gdal_translate (-sds )?${name} dem.tif`);
    await assert.rejects(openGrid({ name, data: Buffer.from(start) }), { code: 'UNSUPPORTED', message });
  }
  await assert.rejects(openGrid(geoTiff(DATA, 20, { tags: { 259: 7 } })), /compressed by JPEG\. Convert/);
  await assert.rejects(openGrid({ name: 'tile.hgt', data: new Uint8Array(8) }), /Restore its name/);
  await assert.rejects(openGrid(geoTiff(DATA, 20), { band: 2 }), /no band 2/);
  await assert.rejects(openGrid('no-such-file.tif'), /no such file/);
  await assert.rejects(openGrid(7), { code: 'INVALID_OPTION' });
});

/** Each mutant must be read, or refused with a SightlineError. */
async function fuzz(original, seed) {
  const random = seeded(seed);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const mutant = Uint8Array.from(original).subarray(0, round % 10 ? undefined : random.int(0, original.length));
    for (let left = random.int(1, 3); left > 0; left--) {
      // Directories lie at one end of a file or the other.
      const at = random.pick([random.int(0, 250), mutant.length - random.int(1, 250), random.int(0, mutant.length)]);
      mutant[at] = random.pick([0, 1, 255, mutant[at] + 1, mutant[at] ^ (1 << random.int(0, 7)), random.int(0, 255)]);
    }
    await readGrid(mutant, { memory: 2 ** 24, onWarning() {} }).catch((error) => {
      assert.ok(error instanceof SightlineError, `seed ${seed}, round ${round}: ${error.stack}`);
      refused++;
    });
  }
  assert.ok(refused > 0);
}

test('mutated TIFFs, text grids and archives never crash or hang', async () => {
  const ascii = `ncols 20\nnrows 18\nxllcorner 0\nyllcorner 0\ncellsize 1\n${DATA.map(Math.round).join(' ')}`;
  const xyz = Array.from(DATA, (z, i) => `${i % 20},${Math.floor(i / 20)},${z.toFixed(1)}`).join('\n');
  const tiff = geoTiff(DATA, 20, { deflate: {}, epsg: 32611, nodata: 40 });
  const files = [
    tiff,
    geoTiff(DATA, 20),
    Buffer.from(ascii),
    Buffer.from(xyz),
    gzipSync(ascii),
    zipOf({ 'a.tif': tiff }),
  ];
  for (const [seed, file] of files.entries()) await fuzz(file, seed);
});

test('nor do mutated TIFFs in the other compressions', async (t) => {
  const original = join(tempFolder(t), 'original.tif');
  writeFileSync(original, geoTiff(DATA, 20));
  const forms = [
    'LZW PREDICTOR=3 TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16',
    'PACKBITS BIGTIFF=YES ENDIANNESS=BIG',
    'ZSTD',
    'LERC',
  ];
  for (const [seed, form] of forms.entries())
    await fuzz(readFileSync(storedCopy(`fuzz-${seed}`, original, `COMPRESS=${form}`)), seed);
});

test('a reader takes its memory as text, as a viewshed does', async () => {
  const file = { name: 'a.asc', data: Buffer.from('ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n3 4\n') };
  const source = await openGrid(file, { memory: '300MB' });
  assert.equal(source.width, 2);
  await source.close();
  await assert.rejects(openGrid(file, { memory: 'plenty' }), { code: 'INVALID_OPTION', message: /256MB/ });
});
