import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { readGrid } from '../../dist/io/index.js';
import { geoTiff, zipOf } from './raster/support.js';
import { file, read, readerOf, TEXTS, withWarnings } from './support.js';

const FORMS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'empty lines at the end': (text) => `${text}\n \n\x1a`,
  'spaces at line ends': (text) => text.replaceAll('\n', ' \n'),
};

for (const [form, save] of Object.entries(FORMS)) {
  test(`every text format reads the same with ${form}`, async () => {
    for (const [name, text] of Object.entries(TEXTS))
      assert.deepEqual(await read(name, save(text)), await read(name), name);
  });
}

test('so do a .prj and a world file', async () => {
  const tiff = geoTiff(new Float32Array(4), 2, { tags: { 33550: Float64Array.of(0, 0, 0) } });
  const prj =
    'GEOGCS["WGS 84",\nDATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],\nUNIT["degree",0.0174532925199433]]\n';
  for (const save of Object.values(FORMS)) {
    const sidecars = [file('A.TFW', save('0,5\n0\n0\n-0,5\n10,25\n20,25\n')), file('A.PRJ', save(prj))];
    const { transform, crs } = await readGrid([file('a.tif', tiff), ...sidecars]);
    assert.deepEqual([transform, crs.epsg], [[10, 0.5, 0, 20.5, 0, -0.5], 4326]);
  }
});

test('XML is read in the code page that it declares', async () => {
  const kml = TEXTS['a.kml'].replace('UTF-8', 'windows-1250').replace('Café', '\xa3\xf3d\x9f');
  assert.deepEqual((await read('a.kml', Buffer.from(kml, 'latin1'))).layers, ['Łódź']);
  assert.deepEqual((await read('a.kml', TEXTS['a.kml'].replace('UTF-8', 'ISO-8859-1'))).layers, ['Café']);
});

test('totals under a table are left out with a warning', async () => {
  const totals = {
    'grid.csv': 'Total,60,1202.5',
    'points.txt': 'TOTAL: 1206.5',
    'profile.csv': '\nSum,1199.5\nAverage,399.8',
    'dates.csv': '"Grand Total",-0.5',
    'observers.csv': 'Total,2.5,4,,',
  };
  for (const [name, rows] of Object.entries(totals)) {
    const { result, warnings } = await withWarnings(readerOf(name), file(name, `${TEXTS[name]}${rows}\n`));
    assert.deepEqual(result, await read(name), name);
    assert.match(warnings, /\.(csv|txt): Line \d is left out, as a row of totals/);
  }
  assert.equal((await read('observers.csv', 'x,y,name\n1,2,A\n3,4,B\n4,6,Total\n')).length, 2);
});

test('a row named Total is data when data follows it', async () => {
  const rows = await read('observers.csv', 'name,x,y\nShell,1,2\nTotal,3,4\nEsso,5,6\n');
  assert.deepEqual(
    rows.map(({ name, observer, where }) => `${name} ${observer} ${where.at(-1)}`),
    ['Shell 1,2 2', 'Total 3,4 3', 'Esso 5,6 4'],
  );
  await assert.rejects(read('profile.csv', 'x,z\n0,1\nTotal,1\n2,3\n'), /Line 3: "Total" in column "x"/);
});

test('empty rows in a lone column are a gap only where they could be one', async () => {
  const forms = ['\n\n1\n2\n3', 'height\n\n1\n2\n3\n\n\n', '1\n\n2\n\n3\n\n', '1\r\r\n2\r\r\n3\r\r\n'];
  for (const text of forms) assert.deepEqual([...(await read('profile.csv', text)).heights], [1, 2, 3]);
  assert.deepEqual([...(await read('profile.csv', '1\n\n2\n')).heights], [1, 2]);
  await assert.rejects(read('profile.csv', '1\n\n2\n3\n'), /Line 2: .*gap/);
  await assert.rejects(read('profile.csv', '1\n\n2\n\n\n\n3\n\n4\n'), /Line 6: .*gap/);
});

test('a column of remarks, a code fence, month names and thousands do not stop a profile', async () => {
  const cases = [
    ['height,Remarks\n5,checked\n6,\n7,ok\n', '0,1,2 5,6,7'],
    ['```csv\nx,z\n0,5\n1,6\n```\n', '0,1 5,6'],
    ['5 Jan 2024,5\n"January 15, 2024",6\n01-FEB-2024,7\n', '0,10,27 5,6,7'],
    ['month,z\nNov 2023,5\nFeb 2024,6\n', '0,3 5,6'],
    ['x,z\n0,"1,201.5"\n1,"1,190"\n', '0,1 1201.5,1190'],
    ['x;z\n0;1.201,5\n1;1.190\n2;1,190\n', '0,1,2 1201.5,1190,1.19'],
  ];
  for (const [text, expected] of cases) {
    const { x, heights } = await read('profile.csv', text);
    assert.equal(`${x} ${heights}`, expected, text);
  }
});

test('the units in the headings of x y z text hold for a grid as for points', async () => {
  const rows = TEXTS['grid.csv'].slice('x,y,z'.length);
  const grid = await read('grid.csv', `Easting (ft),Northing (ft),Elevation (US survey ft)${rows}`);
  assert.deepEqual([grid.crs.unit, grid.zUnit], [0.3048, 'us-ft']);
  const tin = await read('points.txt', `Easting (ft),Northing (ft),Elevation (US survey ft)${rows}`);
  assert.deepEqual([tin.xyUnit, tin.zUnit], ['ft', 'us-ft']);
});

test('a workbook, and a foreign file in an archive, are named for what they are', async () => {
  for (const name of ['grid.ods', 'profile.ods', 'points.ods', 'observers.ods']) {
    await assert.rejects(
      read(name, zipOf({ 'content.xml': '<a/>', mimetype: '' })),
      /ods spreadsheets. Save it as .xlsx or CSV/,
    );
  }
  const zip = zipOf({ 'data/a.gpkg': 'SQLite format 3\0', 'readme.pdf': '' });
  await assert.rejects(read('grid.zip', zip), /Unpack and convert it first: gdal_translate -sds a.gpkg/);
  await assert.rejects(read('grid $1.nc.gz', gzipSync('CDF\x01'.repeat(9))), /-sds 'grid \$1.nc' dem.tif/);
});

test('an ASCII grid may have come through a spreadsheet, or have comments', async () => {
  const text = TEXTS['a.asc'];
  for (const saved of [
    text.replaceAll(' ', ','),
    text.replaceAll(' ', ';').replaceAll('.', ','),
    `${text}# the end\n`,
  ]) {
    assert.deepEqual(await read('a.asc', saved), await read('a.asc'));
  }
  await assert.rejects(read('a.asc', text.replace(' 2\n3', ' 1,202\n3')), /"1,202" could have decimals or thousands/);
});

test('tables may be joined end to end, and degrees may have their sign', async () => {
  const rows = await read('observers.csv', 'lat,lon\n42.5°,1.5°\nlat,lon\n43,2\n', { crs: 'EPSG:4326' });
  assert.deepEqual(
    rows.map(({ observer }) => String(observer)),
    ['1.5,42.5', '2,43'],
  );
});

test('numbered survey points are no grid, and KML with decimal commas is no line', async () => {
  await assert.rejects(read('grid.csv', '1,0,0,5\n2,1,0,6\n3,0,1,7\n4,1,1,8\n'), /seems to name the points/);
  await assert.rejects(read('a.kml', TEXTS['a.kml'].replace('1.6,42.1', '1,6,42,1')), /with decimal points/);
});

test("a KML folder's name may follow its placemarks", async () => {
  const kml = TEXTS['a.kml'].replace('<name>Café</name>', '').replace('</Folder>', '<name>Café</name></Folder>');
  assert.deepEqual(await read('a.kml', kml), await read('a.kml'));
});
