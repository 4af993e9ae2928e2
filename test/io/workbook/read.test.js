import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { SightlineError } from '../../../dist/index.js';
import { info, readObservers, readPointList, readProfile } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { gdal, storedFile } from '../../support/stored.js';
import { zipOf } from '../raster/support.js';
import { file, read, TEXTS, withWarnings } from '../support.js';

const STYLES = { date: 14, stamp: 164, feet: 165, padded: 166, grouped: 4, clock: 46, red: 167 };
const CODES = ['d/m/yy\\ hh:mm', '0&quot; ft&quot;', '000', '0.00;[Red]\\-0.00'];
const styled = (style, value) => ({ xml: `s="${Object.keys(STYLES).indexOf(style) + 1}"><v>${value}</v>` });

/** The files of a workbook. A cell is text, a number or `{ xml }`. A sheet or a row may have `hidden`. */
function listFiles(sheets, { settings = '', merged = [] } = {}) {
  const strings = [];
  const writeCell = (cell) =>
    cell.xml ?? (typeof cell === 'string' ? `t="s"><v>${strings.push(cell) - 1}</v>` : `><v>${cell}</v>`);
  const writeRow = (cells, row) =>
    `<row r="${row + 1}" hidden="${+!!cells.hidden}">${cells
      .map((cell, column) => (cell === null ? '' : `<c r="${'ABCDEFGHIJ'[column]}${row + 1}" ${writeCell(cell)}</c>`))
      .join('')}</row>`;
  const each = (items, write) => items.map(write).join('');
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="relationships/${kind}" Target="${target}"/>`;
  const all = Object.entries(sheets);
  const merges = each(merged, (ref) => `<mergeCell ref="${ref}"/>`);
  return {
    ...Object.fromEntries(
      all.map(([, rows], i) => [
        `xl/${i}.xml`,
        `<worksheet><sheetData>${each(rows, writeRow)}</sheetData>${merges}</worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook>${settings}${each(all, ([name, { hidden }], i) => `<sheet name="${name}" state="${hidden ? 'veryHidden' : 'visible'}" r:id="r${i}"/>`)}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(all, (_, i) => link(`r${i}`, 'worksheet', `${i}.xml`))}${link('a', 'styles', '/xl/s.xml')}${link('b', 'sharedStrings', 't.xml')}</Relationships>`,
    'xl/s.xml': `<styleSheet><numFmts>${each(CODES, (code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>`)}</numFmts><cellXfs>${each([0, ...Object.values(STYLES)], (id) => `<xf numFmtId="${id}"/>`)}</cellXfs></styleSheet>`,
    'xl/t.xml': `<sst>${each(strings, (text) => `<si><r><t>${text.slice(0, 2)}</t></r><r><t>${text.slice(2)}</t></r><rPh><t>sound</t></rPh></si>`)}</sst>`,
  };
}
const workbook = (sheets, options, name = 'a.xlsx') => file(name, zipOf(listFiles(sheets, options)));
const hidden = (items) => Object.assign(items, { hidden: true });
const withoutPlace = (rows) => rows.map(({ where, ...row }) => row);

const TURBINES = [
  [],
  [null, 'Windy Hill, layout 4; "final"'],
  [],
  [null, 'Turbine', 'Latitude', 'Longitude', 'Tip\nheight', 'Built'],
  [null, null, 'deg', 'deg', 'ft'],
  [null, styled('padded', 1), '36°19′12″N', '84°13′48″W', { xml: '><f>60+40</f><v>100</v>' }, styled('date', 45352)],
  hidden([null, '#2', { xml: '><v>36.329999999999998</v>' }, styled('red', -84.24), null, styled('stamp', 45352.75)]),
  [null, { xml: 't="inlineStr"><is><t>T3</t></is>' }, 36.34, -84.25, styled('grouped', 1000), styled('clock', 1.5)],
  [null, 'Total', null, null, 1200],
];
const READ_TURBINES = { crs: 'EPSG:4326', column: { observerHeight: 'Tip height' } };

test('a sheet is read as the same table in CSV is', async () => {
  const input = workbook({ Turbines: TURBINES }, { merged: ['B2:F2', 'B4:B5', 'E6:E7'] });
  const { result, warnings } = await withWarnings(readPointList, input, { ...READ_TURBINES, encoding: 'gbk' });
  const csv = `Turbine,Latitude,Longitude,Tip height (ft)
    001,36°19′12″N,84°13′48″W,100\n"#2",36.33,-84.24,100\nT3,36.34,-84.25,1000`;
  const same = await readObservers(file('a.csv', csv), { crs: 'EPSG:4326', column: 'observer_height=Tip height (ft)' });
  assert.deepEqual(withoutPlace(result.rows), withoutPlace(same));
  assert.deepEqual([result.rows[0].where, result.columns.unused], ['a.xlsx: Line 6', ['Built']]);
  const built = [0, 1, 2].map((row) => result.carried([]).properties(row).Built);
  assert.deepEqual(built, ['2024-03-01', '2024-03-01T18:00:00', '36:00:00']);
  assert.match(warnings, /hidden or filtered rows are read too: 7\..*Line 9 is left out, as a row of totals/s);
  assert.equal((await info(input)).facts.observers, 3);
});

test('the workbooks that GDAL writes give what their CSV does, as any kind of table', async () => {
  for (const name of ['observers', 'profile', 'dates', 'grid']) {
    const input = TEXTS[`${name}.csv`];
    const flags = ['-f', 'XLSX', '-nln', name, '-oo', 'AUTODETECT_TYPE=YES'];
    const make = (to) =>
      gdal('ogr2ogr', ...flags, to, 'CSV:/vsistdin/', { input: input.replace('"10,50"', '"10, 50"') });
    const bytes = readFileSync(storedFile(`workbook/${name}.xlsx`, make));
    assert.deepEqual(await read(`${name}.csv`, bytes), await read(`${name}.csv`), name);
  }
});

test('the sheet is the one named, or the only visible one with figures, and is never guessed', async () => {
  const list = (x) => [
    ['name', 'x', 'y'],
    ['A', x, 2],
  ];
  const sheets = { Notes: [['Revision', 4]], Old: hidden(list(1)), Empty: [], 'Layout A': list(2) };
  const { result, warnings } = await withWarnings(readObservers, workbook(sheets));
  assert.deepEqual(result[0].observer, [2, 2]);
  assert.match(warnings, /sheet .Layout A. is read, and not .Notes., .Old.\. /);
  assert.deepEqual((await readObservers(workbook(sheets, {}, 'a.xlsx#old')))[0].observer, [1, 2]);
  await assert.rejects(readObservers(workbook({ ...sheets, B: list(3) })), /2 sheets that could be.*"a.xlsx#Layout A"/);
  await assert.rejects(readObservers(workbook(sheets, {}, 'a.xlsx#B')), /named .B.*Its sheets are .Notes/);
  await assert.rejects(readObservers(workbook(sheets, {}, 'a.xlsx#Empty')), /sheet is empty/);
  assert.equal((await readObservers(file('a.zip', zipOf({ 'a.xlsx': workbook(sheets).data })))).length, 1);
});

test('a cell is never taken for a number that it is not', async () => {
  const readRadius = (cell, options, note = 'none') =>
    withWarnings(
      readObservers,
      workbook(
        {
          A: [
            ['x', 'y', 'radius', 'note'],
            [1, 2, 5, note],
            [3, 4, cell],
          ],
        },
        options,
      ),
    );
  await assert.rejects(readRadius(styled('date', 45352)), /Line 3.*2024-03-01/);
  await assert.rejects(readRadius({ xml: '><f>A1</f><v/>' }), /Line 3.*UNCALCULATED/);
  await assert.rejects(readRadius({ xml: 't="e"><f>1/0</f><v>#DIV/0!</v>' }), /Line 3.*DIV/);
  await assert.rejects(readRadius({ xml: 't="b"><v>1</v>' }), /Line 3.*true/);
  assert.match((await readRadius(1, {}, { xml: 't="e"><v>#N/A</v>' })).warnings, /hold an error.*: D2\./);
  const stale = await readRadius({ xml: '><f>A1</f><v>7</v>' }, { settings: '<calcPr fullCalcOnLoad="1"/>' });
  assert.match(stale.warnings, /may be out of date: C3\./);
  assert.equal((await readRadius(styled('feet', 100))).result[1].options.radius, 30.48);
  assert.equal((await readRadius(1.234, {}, '1.234,5')).result[1].options.radius, 1.234);
});

test('dates count from 1900 or 1904', async () => {
  const rows = [
    ['date', 'value'],
    [styled('date', 59), 1],
    [styled('date', 61), 2],
  ];
  const readDates = async (settings) => (await readProfile(workbook({ rows }, { settings }))).dates;
  assert.deepEqual(await readDates(''), ['1900-02-28', '1900-03-01']);
  assert.deepEqual(await readDates('<workbookPr date1904="1"/>'), ['1904-02-29', '1904-03-02']);
});

test('old workbooks, and sheets past the limit, are refused', async () => {
  const old = Buffer.from('d0cf11e0a1b11ae1'.padEnd(1024, '0'), 'hex');
  for (const name of ['observers.xls', 'profile.xls', 'grid.xls', 'points.xlsx'])
    await assert.rejects(read(name, old), /\.xls workbooks, or those with a password\. Save it as \.xlsx or CSV/);
  const cells = Array.from({ length: 700 }, (_, row) => `<c r="XFD${row + 1}"><v>1</v></c>`);
  const wide = zipOf({ ...listFiles({ A: [] }), 'xl/0.xml': `<row>${cells.join('')}</row>` });
  await assert.rejects(readObservers(file('a.xlsx', wide)), { code: 'LIMIT_EXCEEDED' });
});

test('a damaged workbook is read or refused, and never crashes', async () => {
  const random = seeded(16);
  const files = listFiles({ TURBINES }, { merged: ['E6:E7'] });
  const ODD = ['', '0', '-1', '1e999', '999999999', 'A0', 'ZZZ999', 'A1:A1048576', 'constructor'];
  let refused = 0;
  for (let round = 0; round < 150; round++) {
    const name = random.pick(Object.keys(files));
    const spoilt = files[name].replace(/(?<==")[^"]*|(?<=<v>)[^<]*/g, (old) =>
      random() < 0.06 ? random.pick(ODD) : old,
    );
    const zip = Buffer.from(zipOf({ ...files, [name]: spoilt }));
    if (round % 5 === 0) zip[random.int(0, zip.length - 1)] ^= 255;
    await readObservers(file('a.xlsx', zip), READ_TURBINES).catch((error) => {
      assert.ok(error instanceof SightlineError && error.message.includes('a.xlsx'), error.stack);
      refused++;
    });
  }
  assert.ok(refused > 20 && refused < 150, `${refused}`);
});
