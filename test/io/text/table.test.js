import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SightlineError } from '../../../dist/core/errors.js';
import { MemoryWriter } from '../../../dist/io/byte-writer.js';
import { CsvWriter } from '../../../dist/io/text/csv-writer.js';
import { decodeText, textBlocks } from '../../../dist/io/text/decode.js';
import { parseNumber, parseTypedNumber } from '../../../dist/io/text/numbers.js';
import { openTable } from '../../../dist/io/text/table.js';
import { seeded } from '../../support/random.js';

async function read(text, names) {
  const table = await openTable(Buffer.from(text));
  const columns = names && table.header ? names.map((name) => table.find(name)) : [...Array(table.width).keys()];
  const rows = [];
  await table.readRows((row) => rows.push(columns.map((column) => row.number(column))));
  return rows;
}

test('every encoding and line end gives the same text, however the chunks are cut', async () => {
  const clean = 'name,x\nCôte d’Or €,1\n\n'.repeat(60);
  const windows = (text) => Buffer.from(text.replaceAll('’', '\x92').replaceAll('€', '\x80'), 'latin1');
  for (const text of ['\n', '\r\n', '\r'].map((end) => clean.replaceAll('\n', end))) {
    const marked = [text, `\ufeff${text}`];
    const utf16 = () => marked.map((each) => Buffer.from(each, 'utf16le'));
    const files = [...marked.map((each) => Buffer.from(each)), ...utf16(), ...utf16().map((each) => each.swap16())];
    for (const bytes of [...files, windows(text)]) {
      assert.equal(decodeText(bytes), clean);
      let joined = '';
      const chunks = Array.from(bytes, (byte) => Uint8Array.of(byte));
      for await (const block of textBlocks(chunks)) joined += block;
      assert.equal(joined, clean);
    }
  }
});

test('a stray byte leaves the rest of UTF-8 alone', () => {
  assert.equal(decodeText(Buffer.concat([Buffer.from('Bîgâ '), Buffer.of(0xeb), Buffer.from('!')])), 'Bîgâ \ufffd!');
});

test('numbers are read whole or not at all, and rounded as the language rounds them', () => {
  for (const text of ['', '-', '.', '12m', '1.2.3', '0x10', '1e', '1e999', 'Infinity', '1 2', '1,5']) {
    assert.equal(parseNumber(text), Number.NaN, text);
  }
  const random = seeded(1);
  for (let i = 0; i < 20000; i++) {
    const text = ((random() - 0.5) * 10 ** random.int(0, 9)).toFixed(random.int(0, 12));
    assert.equal(parseNumber(text), Number(text));
  }
  for (const text of ['-1234,5', '−1.234,5', '-1,234.5', "-1'234.5", '-1 234,5', '-1.2345D3']) {
    assert.equal(parseTypedNumber(text), -1234.5, text);
  }
});

const FORMS = {
  clean: 'x,y,z\n1.5,2,3\n-4,5.25,6\n',
  'no header or last line end': '1.5,2,3\n-4,5.25,6',
  'semicolons and decimal commas': 'X;Y;Z\n1,5;2;3\n-4;5,25;6\n',
  'spaces and decimal commas': '  1,5   2 3\n-4\t5,25 6 \n',
  'tabs, kin and another order': 'Elevation (m)\tNORTHING\tEasting\n3\t2\t1.5\n6\t5.25\t-4\n',
  'tabs and numbered names': 'name\tx\ty\tz\nMast 1\t1.5\t2\t3\nMast 2\t-4\t5.25\t6\n',
  'quotes and padding': '"x", "y", "z"\n"1,5", "2", 3\n-4 , "5,25",6,\n',
  'a title, comments and empty rows': 'Survey 2024, north\n# "raw\n\nx,y,z\n,,\n1.5,2,3\n# gap\n\n-4,5.25,6\n,,\n',
  'a title as wide as the table': 'Survey of 2024\nx y z\n1.5 2 3\n-4 5.25 6\n',
  'a title and no header': 'Survey points\n1.5,2,3\n-4,5.25,6\n',
  'a header in a comment': '# z y x\n3 2 1.5\n6 5.25 -4\n',
  'units in the header': 'z (m) y (m) x (m)\n3 2 1.5\n6 5.25 -4\n',
  'a row of units': 'x,y,z\nm,m,m\n1.5,2,3\n-4,5.25,6\n',
  "Excel's sep line": 'sep=;\nx;y;z\n1.5;2;3\n-4;5.25;6\n',
  'names and optional cells': 'name,x,y,z,radius\n#1 mast,1.5,2,3\n"Hill, ""B""\n2",-4,5.25,6,10km\n',
};
for (const [form, text] of Object.entries(FORMS)) {
  test(`a table with ${form}`, async () => {
    assert.equal(JSON.stringify(await read(text, ['x', 'y', 'z'])), '[[1.5,2,3],[-4,5.25,6]]');
  });
}

test('one column is told from two', async () => {
  assert.deepEqual(await read('Mean sea level\n1\n2.5\n'), [[1], [2.5]]);
  assert.deepEqual(await read('height\n1,5\n2,5\n'), [[1.5], [2.5]]);
  assert.deepEqual(await read('3,5\n2\n'), [[3.5], [2]]);
  assert.deepEqual((await read('0,5\n1,7\n')).flat(), [0, 5, 1, 7]);
  assert.deepEqual((await read('a,b\n3,5\n1,7\n')).flat(), [3, 5, 1, 7]);
  assert.deepEqual(await read(''), []);
  assert.deepEqual(await read('x,y\n'), []);
});

test('what is damaged or ambiguous is refused, with its line and cause', async () => {
  const refusals = [
    ['height\ninf\n2\n', /Line 2: "inf"/],
    ['height\n#DIV/0!\n2\n', /Line 2: "#DIV/],
    ['3,5\n1,7\n', /Line 1: "3,5" could be two columns/],
    ['x\ty\n1,234\t2\n', /Line 2: "1,234" in column "x" could be 1234 or 1.234/],
    ['x;y\n1,5;1.234\n', /Line 2: "1.234" in column "y" could be/],
    ['x,y\n\n1,5,2,5\n', /Line 3: the row has 4 cells/],
    ['1,oops,3\n4,5,6\n7,8,9\n', /Line 1: "oops" in column 2 is not a number/],
    ['x,y\n1,2\n3,\n', /Line 3: column "y" is empty/],
    ['x,y\n1,2\n"3,4\n', /Line 3: a quotation mark/],
    ['PK\x03\x04\0\0\0', /not a text table/],
  ];
  for (const [text, message] of refusals) await assert.rejects(read(text), message);
  await assert.rejects(read('lat,Latitude2,LATITUDE,Lat\n1,2,3,4\n', ['latitude', 'LAT']), /could both be/);
});

test('a long table keeps its digits as typed and its line numbers', async () => {
  const table = await openTable(Buffer.from(`name;z\n${'"a\nb";0,10\n'.repeat(30000)}`));
  let rows = 0;
  await table.readRows((row) => {
    assert.equal(`${row.line} ${row.text(0)} ${row.decimal(1)}`, `${2 + 2 * rows++} a\nb 0.10`);
  });
  assert.equal(rows, 30000);
});

test('mutated tables are read or refused, and nothing else', async () => {
  const random = seeded(2);
  let refused = 0;
  for (let i = 0; i < 1500; i++) {
    const bytes = Buffer.from(random.pick(Object.values(FORMS)));
    for (let n = 0; n < 3; n++) bytes[random.int(0, bytes.length - 1)] = random.pick(Buffer.from('",;\t\n\r #e-é\0'));
    await read(bytes).catch((error) => {
      assert.ok(error instanceof SightlineError, error.stack);
      refused++;
    });
  }
  assert.ok(refused > 0 && refused < 1500);
});

test('text in a written table cannot become a formula', () => {
  const writer = new MemoryWriter();
  const csv = new CsvWriter(writer, ['a', 'b', 'c']);
  csv.row(['=1+1', '-1.50', -2]);
  csv.row([' @A1', 'a;=B1', 'say "hi", twice']);
  csv.row([Number.NaN, true, undefined]);
  csv.close();
  assert.equal(decodeText(writer.bytes()), `a,b,c\n'=1+1,-1.50,-2\n' @A1,"a;'=B1","say ""hi"", twice"\n,true,\n`);
});
