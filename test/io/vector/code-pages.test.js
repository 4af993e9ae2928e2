import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { unzipSync } from 'fflate';
import { readFeatures } from '../../../dist/io/features/read.js';
import { tempFolder } from '../../support/command.js';
import { gdal, storedFile } from '../../support/stored.js';
import { file, TEXTS, withWarnings } from '../support.js';

/** An encoding, some text, its language driver, and what .cpg files call it. */
const PAGES = [
  ['CP936', '北京塔', 77, '936', 'GBK', 'GB2312', 'CP936', 'ANSI 936'],
  ['CP932', '表参道①', 19, '932', 'SJIS', 'Shift_JIS', 'cp932\r\n'],
  ['CP949', '서울탑', 78, '949', 'EUC-KR', 'EUCKR', 'MS949'],
  ['CP950', '臺北塔', 79, '950', 'Big5'],
  ['CP1251', 'Башня', 201, '1251', 'ANSI 1251', 'windows-1251'],
  ['CP866', 'Башня', 38, '866', 'OEM 866'],
  ['CP874', 'หอคอย', 80, '874'],
  ['CP437', 'Höhe', 1, '437'],
  ['CP850', 'Søren', 2, 'IBM850'],
  ['CP852', 'Věž', 100, '852'],
  ['ISO-8859-2', 'Věž', undefined, '88592', 'ISO 8859-2', 'ISO88592'],
  ['CP1252', 'Cœur', 87, '1252', 'ISO-8859-1'],
  ['UTF-8', '北京塔', 0, '65001', 'utf8'],
];

/** Gives the function that reads a Shapefile by GDAL, whose one heading and one cell are this text. */
function shapefileOf(folder, encoding, text) {
  const path = storedFile(`vector/${encoding}.shp.zip`, (to) => {
    writeFileSync(join(folder, 'in.csv'), `${text},WKT\n${text},POINT(1 2)\n`);
    gdal('ogr2ogr', '-lco', `ENCODING=${encoding}`, '-select', text, '-nln', 'a', to, join(folder, 'in.csv'));
  });
  const parts = unzipSync(readFileSync(path));
  const [shp, dbf] = ['a.shp', 'a.dbf'].map((name) => file(name, parts[name]));
  return async (driver, cpg) => {
    dbf.data[29] = driver;
    const { result, warnings } = await withWarnings(readFeatures, [shp, dbf, ...(cpg ? [file('a.cpg', cpg)] : [])]);
    return { properties: result.features[0].properties, warnings };
  };
}

test("a Shapefile's text is in the code page of its .cpg, or else of its language driver", async (t) => {
  for (const [encoding, text, driver, ...names] of PAGES) {
    const read = shapefileOf(tempFolder(t), encoding, text);
    const wanted = { properties: { [text]: text }, warnings: '' };
    for (const name of names) assert.deepEqual(await read(200, name), wanted, name);
    if (driver !== undefined) assert.deepEqual(await read(driver), wanted, encoding);
  }
});

test('text in a code page that is not named, or not known, warns', async (t) => {
  const read = shapefileOf(tempFolder(t), 'CP936', '北京塔');
  for (const marks of [[0], [87], [0, 'Klingon'], [106]]) {
    assert.match((await read(...marks)).warnings, /^a.shp: .*looks garbled.*\.cpg/);
  }
});

test('a DXF before AutoCAD 2007 is in the code page that it names', async () => {
  const layersOf = async (version, name) => {
    const header = `0 SECTION 2 HEADER 9 $ACADVER 1 ${version} 9 $DWGCODEPAGE 3 ANSI_936 0 ENDSEC `;
    const [before, after] = (header.replaceAll(' ', '\r\n') + TEXTS['a.dxf']).split('Wände');
    return (await readFeatures(file('a.dxf', Buffer.concat([before, name, after].map((part) => Buffer.from(part))))))
      .layers;
  };
  assert.deepEqual(await layersOf('AC1015', [0xc7, 0xbd]), ['墙', '0']);
  assert.deepEqual(await layersOf('AC1021', '墙'), ['墙', '0']);
});
