import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { constants } from 'node:zlib';
import { openGrid, readGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { storedFile } from '../../support/stored.js';
import { assertSameHeights, gdal, geoTiff, ground, heightsOf, storedCopy, tiffOf, windowOf } from './support.js';

const TILES = 'TILED=YES BLOCKXSIZE=48 BLOCKYSIZE=16';
const FORMS = [
  ['Byte', 'COMPRESS=LZW PREDICTOR=2'],
  ['Byte', 'NBITS=7 COMPRESS=PACKBITS'],
  ['UInt16', `NBITS=12 ENDIANNESS=BIG ${TILES}`],
  ['UInt32', 'NBITS=24'],
  ['UInt32', 'NBITS=24 ENDIANNESS=BIG'],
  ['Int16', `COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG BIGTIFF=YES ${TILES}`],
  ['Int16', 'COMPRESS=LERC_DEFLATE'],
  ['Int32', 'COMPRESS=ZSTD PREDICTOR=2 BLOCKYSIZE=7'],
  ['Int64', 'COMPRESS=DEFLATE PREDICTOR=2'],
  ['Float32', `COMPRESS=LZW PREDICTOR=3 ${TILES}`],
  ['Float32', `COMPRESS=LERC_ZSTD ${TILES}`],
  ['Float32', 'NBITS=16 COMPRESS=DEFLATE PREDICTOR=3'],
  ['Float64', 'COMPRESS=DEFLATE PREDICTOR=3 INTERLEAVE=BAND'],
  ['Float64', 'ENDIANNESS=BIG INTERLEAVE=BAND'],
];

test('reads any window of any band, in every form that GDAL writes', async (t) => {
  const folder = tempFolder(t);
  const random = seeded(1);
  const [width, height] = [61, 37];
  const bands = [ground(Uint8Array, width, height, random), ground(Uint8Array, width, height, random).reverse()];
  const interleaved = Uint8Array.from({ length: 2 * width * height }, (_, i) => bands[i % 2][i >> 1]);
  const original = join(folder, 'original.tif');
  writeFileSync(original, geoTiff(interleaved, 2 * width, { tags: { 256: width, 277: 2, 338: 0 } }));
  for (const [index, [type, options]] of FORMS.entries()) {
    const band = 1 + (index % 2);
    const onlyBand = index % 3 === 0 ? ['-b', band] : [];
    const path = storedCopy(`form-${index}`, original, options, '-ot', type, ...onlyBand);
    const source = await openGrid(path, { band: onlyBand.length > 0 ? 1 : band });
    for (let round = 0; round < 6; round++) {
      const [column, row] = round ? [random.int(0, width - 1), random.int(0, height - 1)] : [0, 0];
      const size = round ? [random.int(1, width - column), random.int(1, height - row)] : [width, height];
      const window = { column, row, width: size[0], height: size[1] };
      assertSameHeights(await source.read(window), windowOf(bands[band - 1], width, window), `${type} ${options}`);
    }
    await source.close();
  }
});

test('inflates stored, fixed and dynamic blocks, long codes and every kind of match', async () => {
  const random = seeded(2);
  const { Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
  const settings = [
    { level: 0 },
    { level: 9 },
    { level: 1, memLevel: 1 },
    ...[Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE].map((strategy) => ({ strategy })),
  ];
  for (let round = 0; round < 90; round++) {
    const data = new Uint8Array(random.pick([1, 17, 3000, 150_000]));
    const [skew, matchShare] = [random.pick([0.3, 1.4, 8, 90]), random.pick([0, 0.02, 0.5])];
    for (let i = 0; i < data.length; ) {
      if (i === 0 || random() >= matchShare) data[i++] = 255 + Math.ceil(skew * Math.log(random()));
      else {
        const distance = Math.min(i, Math.ceil(2 ** (15 * random())));
        for (let left = 2 ** (9 * random() ** 3) + 2; left > 0 && i < data.length; left--, i++)
          data[i] = data[i - distance];
      }
    }
    const file = geoTiff(data, data.length, { deflate: settings[round % settings.length] });
    assert.deepEqual((await readGrid(file)).data, data, `round ${round}`);
  }
});

test('gives the same cells on several threads', async () => {
  const data = Int16Array.from({ length: 3000 * 3000 }, (_, i) => i % 30_011);
  const grid = await readGrid(geoTiff(data, 3000, { rows: 16, deflate: { level: 1 } }), { threads: 2 });
  assert.ok(Buffer.from(grid.data.buffer).equals(Buffer.from(data.buffer)));
});

test('makes every missing cell equal to nodata', async () => {
  const voidsOf = async (values, nodata, options) => [
    ...heightsOf(await readGrid(geoTiff(values, values.length, { nodata }), options)),
  ];
  const N = Number.NaN;
  assert.deepEqual(await voidsOf(Float32Array.of(1, -9999.9), '-9999.9'), [1, N]);
  assert.deepEqual(await voidsOf(Float32Array.of(1, -3.4028234663852886e38), '-3.4e38'), [1, N]);
  assert.deepEqual(await voidsOf(Float32Array.of(1, -3.4028234663852886e38), '-3.40282e+038'), [1, N]);
  assert.deepEqual(await voidsOf(Int16Array.of(1, -1, 0), -1, { nodata: 0 }), [1, N, N]);
  assert.deepEqual(await voidsOf(Float32Array.of(1, N, 0), 'nan', { nodata: 0 }), [1, N, N]);
  assert.deepEqual(await voidsOf(Uint8Array.of(241, 0), -9999), [241, 0]);
});

test('scales in doubles, after taking out nodata', async () => {
  const item = (role, text) => `<Item name="${role}" sample="0" role="${role}">${text}</Item>`;
  const tags = {
    42112: `<GDALMetadata>${item('scale', 0.1)}${item('offset', 1000)}${item('unittype', 'Feet')}</GDALMetadata>`,
  };
  const grid = await readGrid(geoTiff(Uint16Array.of(3, 9, 0), 3, { nodata: 9, tags }), { nodata: 0 });
  assert.deepEqual([grid.data, grid.zUnit], [Float64Array.of(3 * 0.1 + 1000, Number.NaN, Number.NaN), 'ft']);
});

test('takes unwritten strips for nodata, or for zeros where there is no nodata value', async () => {
  const strips = [Uint8Array.of(5, 6), new Uint8Array(0), Uint8Array.of(7, 8)];
  const tags = { 256: 2, 257: 3, 258: 8, 278: 1 };
  assert.deepEqual([...(await readGrid(tiffOf(tags, strips))).data], [5, 6, 0, 0, 7, 8]);
  assert.deepEqual([...(await readGrid(tiffOf({ ...tags, 42113: '9' }, strips))).data], [5, 6, 9, 9, 7, 8]);
});

test('takes masks, alpha bands and masked LERC cells for nodata', async (t) => {
  const folder = tempFolder(t);
  const data = ground(Uint8Array, 70, 40, seeded(4));
  const expected = heightsOf({ data, nodata: 40 });
  const original = join(folder, 'original.tif');
  writeFileSync(original, geoTiff(data, 70, { nodata: 40, epsg: 32611 }));
  for (const inside of ['YES', 'NO']) {
    const options = ['-mask', 'mask', '-a_nodata', 'none', '--config', 'GDAL_TIFF_INTERNAL_MASK', inside];
    const path = storedFile(`geotiff/mask-inside-${inside}.tif`, (to) =>
      gdal('gdal_translate', '-q', ...TILES.split(' ').flatMap((option) => ['-co', option]), ...options, original, to),
    );
    assertSameHeights(heightsOf(await readGrid(path)), expected, `mask inside: ${inside}`);
  }
  const warped = {
    alpha: ['-dstalpha', '-dstnodata', 'None'],
    lerc: ['-ot', 'Float32', '-dstnodata', 'nan', '-co', 'COMPRESS=LERC'],
  };
  for (const [name, options] of Object.entries(warped)) {
    const path = storedFile(`geotiff/${name}.tif`, (to) => gdal('gdalwarp', '-q', ...options, original, to));
    assertSameHeights(heightsOf(await readGrid(path)), expected, name);
  }
});

test('finds sidecars in any letter case, on disk or among dropped files', async (t) => {
  const plain = tiffOf({ 256: 2, 257: 1, 258: 8 }, [Uint8Array.of(5, 6)]);
  const files = {
    'dem.tif': plain,
    'DEM.TFW': '2\r\n0\r\n0\r\n2\r\n101\r\n51\r\n',
    'Dem.prj': 'EPSG:32611',
    'dem.tif.aux.xml':
      '<PAMDataset><PAMRasterBand band="1"><NoDataValue>6.0E+00</NoDataValue></PAMRasterBand></PAMDataset>',
  };
  const folder = tempFolder(t);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const dropped = Object.entries(files).map(([name, content]) => new File([content], name));
  for (const input of [join(folder, 'dem.tif'), folder, dropped]) {
    const { transform, crs, nodata, data } = await readGrid(input);
    assert.deepEqual([transform, crs.epsg, nodata, [...data]], [[100, 2, 0, 50, 0, 2], 32611, 6, [5, 6]]);
  }
  const warnings = [];
  assert.deepEqual((await readGrid(plain, { onWarning: (w) => warnings.push(w) })).transform, [0, 1, 0, 0, 0, 1]);
  assert.match(warnings.join(), /no position on the map/);
});

test('refuses a window outside the grid, and any once it is closed', async () => {
  const source = await openGrid(geoTiff(Uint8Array.of(1, 2), 2));
  await assert.rejects(source.read({ column: 1, row: 0, width: 2, height: 1 }), { code: 'INVALID_OPTION' });
  await source.close();
  await assert.rejects(source.read({ column: 0, row: 0, width: 1, height: 1 }), /has been closed/);
});
