// A profile and a table of x y z points give the same result however a spreadsheet or a script saved them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readGrid, readProfile, readTin } from '../../../dist/io/index.js';

const rowsOf = (text) => text.split('\n').map((line) => line.split(','));
const PROFILE = rowsOf('distance (km),elevation (ft),place\n0,1204.5,Köln\n0.5,-3.25,São Paulo\n1200.5,7,Zürich');
const POINTS = rowsOf(
  'northing,easting,elevation (ft)\n4000.5,5000,1204.5\n4000.5,5010,-3.25\n4010.5,5000,7\n4010.5,5010,8',
);

const join = (rows, separator = ',') => `${rows.map((cells) => cells.join(separator)).join('\n')}\n`;
const eachCell = (rows, change) => rows.map((cells) => cells.map(change));
const eachNumber = (rows, change) => eachCell(rows, (cell) => (/^-?\d/.test(cell) ? change(Number(cell)) : cell));
const grouped = (locale) => (number) => number.toLocaleString(locale);

const WAYS = {
  tabs: (rows) => join(rows, '\t'),
  bars: (rows) => join(rows, ' | '),
  'every cell quoted': (rows) => join(eachCell(rows, (cell) => `"${cell}"`)),
  'a sep line': (rows) => `sep=;\n${join(rows, ';')}`,
  'German numbers': (rows) => join(eachNumber(rows, grouped('de')), ';'),
  'French numbers': (rows) => join(eachNumber(rows, grouped('fr')), ';'),
  'thousands in quotes': (rows) => join(eachNumber(rows, (number) => `"${grouped('en')(number)}"`)),
  exponents: (rows) => join(eachNumber(rows, (number) => number.toExponential().toUpperCase())),
  'a Unicode minus': (rows) => join(rows).replace('-', '−'),
  'capital headings': (rows) => join(rows).toUpperCase(),
  'the columns reversed': (rows) => join(rows.map((cells) => cells.toReversed())),
  'row numbers': (rows) => join(rows.map((cells, row) => [row || '', ...cells])),
  'empty columns': (rows) => join(rows.map((cells) => ['', ...cells, '', ''])),
  'a title and empty rows': (rows) => `Survey of 2024,,\n,,\n${join(rows).replaceAll('\n', '\n,,\n')}`,
  'a repeated header': (rows) => join(rows.toSpliced(2, 0, rows[0])),
  'a row of units': ([header, ...rows]) =>
    join([header.map((cell) => cell.split(' ')[0]), header.map((cell) => /\((.*)\)/.exec(cell)?.[1] ?? ''), ...rows]),
  'units in the cells': ([header, ...rows]) => {
    const withUnit = (cell, column) => `${cell} ${/\((.*)\)/.exec(header[column])?.[1] ?? ''}`;
    return join([header.map((cell) => cell.split(' ')[0]), ...eachCell(rows, withUnit)]);
  },
  "Excel's Unicode text": (rows) => Buffer.from(`\ufeff${join(rows, '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
  'Windows-1252': (rows) => Buffer.from(join(rows), 'latin1'),
};

for (const [way, save] of Object.entries(WAYS)) {
  test(`a profile, a grid and TIN points saved with ${way}`, async () => {
    const read = (reader, rows) => reader({ name: 'a.csv', data: Buffer.from(save(rows)) }, { onWarning: assert.fail });
    const { x, heights, units } = await read(readProfile, PROFILE);
    assert.equal(`${x} ${heights} ${units.x} ${units.heights}`, '0,0.5,1200.5 1204.5,-3.25,7 km ft');
    const grid = await read(readGrid, POINTS);
    assert.equal(`${grid.data} ${grid.transform} ${grid.zUnit}`, '1204.5,-3.25,7,8 4995,10,0,3995.5,0,10 ft');
    const tin = await read(readTin, POINTS);
    assert.equal(`${tin.vertices} ${tin.zUnit}`, '5000,4000.5,1204.5,5010,4000.5,-3.25,5000,4010.5,7,5010,4010.5,8 ft');
  });
}
