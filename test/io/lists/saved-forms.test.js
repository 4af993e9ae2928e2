import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readObservers } from '../../../dist/io/index.js';
import { geoJson, kml, kmlPoint, readText, UTM } from './support.js';

const TABLE = [
  ['Turbine', 'Easting', 'Northing', 'observer_height', 'radius', 'Rating'],
  ['Mühle 1', '500105.5', '5999995.25', '60.5', '4000', '2.5'],
  ['T2', '500205.5', '5999895.75', '12.25', '12500', '3'],
];
const EXPECTED = [
  ['Mühle 1', [500105.5, 5999995.25], { observerHeight: 60.5, radius: 4000 }, ['60.5', '4000', '2.5']],
  ['T2', [500205.5, 5999895.75], { observerHeight: 12.25, radius: 12500 }, ['12.25', '12500', '3']],
];
const join = (separator, cell = (text) => text, end = '\n') =>
  TABLE.map((row) => row.map(cell).join(separator) + end).join('');
const plain = join(',');

const FORMS = {
  plain,
  'CRLF and a byte-order mark': `\ufeff${join(',', undefined, '\r\n')}`,
  'old Mac line ends': join(',', undefined, '\r'),
  'Windows-1252': Buffer.from(plain, 'latin1'),
  "Excel's Unicode text": Buffer.from(`\ufeff${join('\t', undefined, '\r\n')}`, 'utf16le'),
  'semicolons and decimal commas': join(';', (cell) => cell.replace('.', ',')),
  'a sep= line': `sep=;\n${join(';')}`,
  'every cell quoted': join(',', (cell) => `"${cell}"`),
  'padded cells': join(',', (cell) => ` ${cell}  `),
  'a title and empty rows': `Fell wind farm,,,,,\n,,,,,\n${plain},,,,,\n\n`,
  'empty columns at the side': join(',', undefined, ',,\n'),
  'a row of units': plain.replace('\n', '\n,m,m,m,m,MW\n'),
  'a row of totals': `${plain}Total,,,,,5.5\n`,
  'no last line end': plain.trim(),
};

test('a table gives the same points however it was saved', async () => {
  for (const [form, content] of Object.entries(FORMS)) {
    const { rows, carried, unused } = await readText(content);
    const found = rows.map(({ name, observer, options }, i) => [name, observer, options, carried([]).cells(i)]);
    assert.deepEqual([found, unused], [EXPECTED, ['Rating']], form);
  }
});

/** One point, with a NAME field that holds these bytes. */
function shapefileNamed(name, z) {
  const shp = Buffer.alloc(144);
  shp.writeUInt32BE(9994, 0);
  shp.writeUInt32BE(72, 24);
  shp.writeUInt32BE(18, 104);
  shp.writeUInt32LE(11, 108);
  for (const [i, value] of [1, 2, z].entries()) shp.writeDoubleLE(value, 112 + 8 * i);
  const header = Buffer.alloc(65);
  header.set([3, 0, 0, 0, 1, 0, 0, 0, 65, 0, name.length + 1]);
  header.write('NAME', 32);
  [header[43], header[48], header[64]] = [0x43, name.length, 0x0d];
  return [
    { name: 'a.shp', data: shp },
    { name: 'a.dbf', data: Buffer.concat([header, Buffer.from(' '), name]) },
  ];
}

async function readFiles(files, options) {
  const warnings = [];
  const [row] = await readObservers(files, { ...options, onWarning: (message) => warnings.push(message) });
  return { ...row, said: warnings.join('\n') };
}

test('names in Shift-JIS warn, and are read with the encoding, in a table and a .dbf', async () => {
  const name = Buffer.from('95788e6d8e52', 'hex');
  const table = { name: 'a.csv', data: Buffer.concat([Buffer.from('x,y,name\n1,2,'), name]) };
  for (const files of [table, shapefileNamed(name, 0)]) {
    assert.match((await readFiles(files)).said, /encoding/);
    const { name, said } = await readFiles(files, { encoding: 'shift_jis' });
    assert.deepEqual([name, said], ['富士山', '']);
  }
});

test("a Shapefile's z, and a missing .dbf, are reported", async () => {
  const files = shapefileNamed(Buffer.from('A'), 120);
  assert.match((await readFiles(files)).said, /`column: observer_elevation=z/);
  assert.deepEqual((await readFiles(files, { column: 'observer_height=z' })).options, { observerHeight: 120 });
  assert.match((await readFiles(files[0])).said, /\.dbf/);
});

test('a record with no geometry is reported', async () => {
  const files = [
    [geoJson([[3, 54], {}], [[], { name: 'Lost' }]), 'a.geojson'],
    [kml(kmlPoint('', '3,54'), '<name>Lost</name>'), 'a.kml'],
  ];
  for (const [text, name] of files) {
    assert.match((await readText(text, { crs: UTM }, name)).said, /1 of its 2 records has no geometry/);
  }
});
