import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openRecorded, recordGrid } from '../../../dist/cluster/terrain-files.js';
import { SightlineError } from '../../../dist/index.js';
import { createOutputFiles, openGrid, openInputFiles, readGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { storedAnswer } from '../../support/stored.js';
import { assertSameHeights, gdal, geoTiff, heightsOf, readWithGdal, readWithWarnings } from '../raster/support.js';

const PATHS = ['a.tif', 'sub/b & c.tif', 'sub/d.tif'];

/** Three tiles that overlap and leave gaps, with heights from 1 to 7. */
function writeTiles(t, { nodata, cells = [2, 2, 2] } = {}) {
  const [folder, random] = [tempFolder(t), seeded(3)];
  mkdirSync(join(folder, 'sub'));
  for (const [i, path] of PATHS.entries()) {
    const data = Int16Array.from({ length: 30 }, () => random.int(1, 7));
    const place = { x: 500_000 + 4 * i, y: 4e6 - 2 * i, cell: cells[i], epsg: 32611 };
    writeFileSync(join(folder, path), geoTiff(data, 6, { ...place, nodata: nodata?.[i], rows: 2, deflate: {} }));
  }
  return folder;
}

/** Writes the VRT that GDAL made of the tiles, and gives its path and what GDAL read in it. */
function buildVrt(name, folder, flags, edit = (text) => text) {
  const path = join(folder, 'mosaic.vrt');
  const { text, ...answer } = storedAnswer(`vrt/${name}`, () => {
    gdal('gdalbuildvrt', ...flags.split(' '), path, ...PATHS.map((tile) => join(folder, tile)));
    writeFileSync(path, edit(readFileSync(path, 'utf8')));
    const read = readWithGdal(path, folder);
    return { text: readFileSync(path, 'utf8'), ...read, heights: [...read.heights] };
  });
  writeFileSync(path, text);
  return { path, text, ...answer, heights: Float64Array.from(answer.heights, (height) => height ?? Number.NaN) };
}

const CASES = {
  simple: [undefined, '-vrtnodata 3'],
  complex: [[1, 2, 1], '-vrtnodata -9999'],
  overridden: [[1, 1, 1], '-srcnodata 4 -vrtnodata -1'],
  cropped: [[1, 1, 1], '-te 500006 3999990 500016 3999996'],
  widened: [[1, 1, 1], '-te 499990 3999980 500030 4000004 -a_srs EPSG:32612'],
  scaled: [[1, 1, 1], '-q', (text) => text.replace('<ColorInterp>', '<Offset>9</Offset><Scale>0.5</Scale>$&')],
  opaque: [
    [1, 1, 1],
    '-q',
    (text) =>
      text.replace(
        /<ComplexSource>(?=\s*<[^>]*>sub\/b)(.*?)<NODATA>.*?<\/ComplexSource>/s,
        '<SimpleSource>$1</SimpleSource>',
      ),
  ],
};

test('a VRT has the cells that GDAL reads in it', async (t) => {
  for (const [name, [nodata, ...how]] of Object.entries(CASES)) {
    const { path, width, height, transform, heights } = buildVrt(name, writeTiles(t, { nodata }), ...how);
    const grid = await readWithWarnings(path);
    assert.deepEqual([grid.width, grid.height, grid.transform], [width, height, transform], name);
    assertSameHeights(heightsOf(grid), heights, name);
    assert.equal(grid.crs.epsg, name === 'widened' ? 32612 : 32611);
    assert.equal(/nodata value of .* for a height/.test(grid.warnings.join()), name === 'overridden', name);
  }
});

test("a VRT of several cell sizes has its finest tiles' cells, with a warning", async (t) => {
  const folder = writeTiles(t, { cells: [4, 2, 1] });
  const grid = await readWithWarnings(buildVrt('mixed', folder, '-q').path);
  const tiles = await readWithWarnings(PATHS.map((path) => join(folder, path)));
  assert.deepEqual([grid.width, grid.height], [tiles.width, tiles.height]);
  assertSameHeights(heightsOf(grid), heightsOf(tiles), 'mixed', 1e-6);
  assert.match(grid.warnings.join(), /mosaic\.vrt: Its cells .* are not those of all its tiles/);
});

test("tiles given with their VRT count once, and the viewer's server follows no VRT", async (t) => {
  const folder = writeTiles(t);
  const { path, heights } = buildVrt('simple', folder, CASES.simple[1]);
  const dropped = [...PATHS, 'mosaic.vrt'].map((name) => ({
    name: name.replace('sub/', ''),
    data: readFileSync(join(folder, name)),
  }));
  for (const input of [dropped, [path, join(folder, 'sub')]])
    assertSameHeights(heightsOf(await readWithWarnings(input)), heights, 'given');
  await assert.rejects(openGrid(dropped.slice(1)), /mosaic\.vrt: It lists a\.tif, which was not found/);
  const [served, source] = [await openInputFiles([path]), await openGrid(path, { onWarning() {} })];
  assert.deepEqual(
    served.files.map(({ name }) => name),
    [path],
  );
  assert.deepEqual([source.files.rasters, source.files.sidecars], [PATHS.map((name) => join(folder, name)), [path]]);
  await Promise.all([served.close(), source.close()]);
});

test('a cluster worker checks the tiles of a VRT, and opens none outside its folder', async (t) => {
  const folder = realpathSync(writeTiles(t));
  const { path, text } = buildVrt('simple', folder, CASES.simple[1]);
  const record = async (vrt) => {
    const source = await openGrid(vrt, { onWarning() {} });
    return recordGrid(source, {}).finally(() => source.close());
  };
  const whole = await record(path);
  await (await openRecorded(folder, whole, { onWarning() {} })).close();

  const [inner, tile] = [join(folder, 'sub', 'inner.vrt'), join(folder, 'a.tif')];
  symlinkSync(folder, join(folder, 'sub', 'link'), 'junction');
  const records = [];
  for (const outside of ['../a.tif', tile, 'link/a.tif']) {
    writeFileSync(inner, text.replace('a.tif', outside).replaceAll('sub/', ''));
    records.push([readFileSync(inner), await record(inner)]);
  }
  const assertRefused = async () => {
    for (const [bytes, job] of records) {
      writeFileSync(inner, bytes);
      await assert.rejects(openRecorded(join(folder, 'sub'), job, {}), /a\.tif, which is outside its data folder/);
    }
  };
  await assertRefused();
  writeFileSync(tile, geoTiff(new Int16Array(30), 6, { x: 500_000, y: 4e6, cell: 2, epsg: 32611 }));
  await assert.rejects(openRecorded(folder, whole, { onWarning() {} }), /not the same terrain/);
  rmSync(tile);
  await assertRefused();
});

test('no output takes the place of a tile of a VRT, or of one in a subfolder', async (t) => {
  const folder = writeTiles(t);
  const assertKept = (input) =>
    assert.rejects(
      createOutputFiles([join(folder, PATHS[2])], { inputs: [input], overwrite: true }),
      /is also an input/,
    );
  await assertKept(buildVrt('simple', folder, CASES.simple[1]).path);
  rmSync(join(folder, PATHS[0]));
  await assertKept(folder);
});

test('whatever else a VRT can do is refused by name', async (t) => {
  const { path, text } = buildVrt('complex', writeTiles(t, { nodata: CASES.complex[0] }), CASES.complex[1]);
  for (const [from, to, name] of [
    ['<VRTDataset', '$& subClass="VRTWarpedDataset"', 'VRTWarpedDataset'],
    ['<VRTRasterBand', '$& subClass="VRTDerivedRasterBand"', 'VRTDerivedRasterBand'],
    ['<VRTRasterBand', '$& subclass="VRTRawRasterBand"', 'VRTRawRasterBand'],
    ['<VRTRasterBand', '<GCPList/>$&', 'GCPList'],
    ['<VRTRasterBand', '<MaskBand><VRTRasterBand><SimpleSource/></VRTRasterBand></MaskBand>$&', 'MaskBand'],
    [/ComplexSource/g, 'KernelFilteredSource', 'KernelFilteredSource'],
    ['<NODATA>', '<ScaleRatio>2</ScaleRatio>$&', 'ScaleRatio'],
    ['<NODATA>', '<LUT>0:1</LUT>$&', 'LUT'],
    ['dataType="Int16"', 'dataType="Byte"', 'int16 into uint8'],
    ['a.tif', '/vsizip/a.zip/a.tif', 'not a plain path'],
    ['a.tif', 'http://127.0.0.1:1/a.tif', 'not a plain path'],
    ['a.tif', 'mosaic.vrt', 'list other VRT files'],
  ]) {
    writeFileSync(path, text.replace(from, to));
    await assert.rejects(openGrid(path), { code: 'UNSUPPORTED', message: new RegExp(`${name}.*gdal_translate`) });
  }
});

test('a damaged VRT is read, or refused with a clear error', async (t) => {
  const { path, text } = buildVrt('cropped', writeTiles(t, { nodata: CASES.cropped[0] }), CASES.cropped[1]);
  const random = seeded(1);
  const words = [...text.matchAll(/(?<=[">,] *)-?\d[\d.e+]*|\w+/g)].filter(
    ({ index }) => index < 50 || index > text.indexOf('</SRS'),
  );
  let refused = 0;
  for (let round = 0; round < Number(process.env.SIGHTLINE_FUZZ_ROUNDS ?? 200); round++) {
    const { 0: word, index } = random.pick(round % 3 ? words.filter(([some]) => /^-?\d/.test(some)) : words);
    const other = random.pick([
      '',
      '0',
      '-1',
      '0.5',
      '3',
      '1e-300',
      '1e-7',
      '1e300',
      '1e9',
      'nan',
      '<',
      random.pick(words)[0],
    ]);
    writeFileSync(path, text.slice(0, index) + other + text.slice(index + word.length));
    await readGrid(path, { memory: 2 ** 24, onWarning() {} }).catch((error) => {
      assert.ok(error instanceof SightlineError, `${word} as ${other} at ${index}: ${error.stack}`);
      refused++;
    });
  }
  assert.ok(refused > 0);
});
