import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { createGrid, extractProfile, visibilityIndex, visibilityMap } from '../../../dist/index.js';
import { readProfile } from '../../../dist/io/index.js';
import { DecimalList } from '../../../dist/profile/decimals.js';
import { seeded } from '../../support/random.js';

const read = (text, options) => readProfile({ name: 'sample', data: Buffer.from(text) }, options);
const indexOf = async (text, options) => String(await visibilityIndex(await read(text, options)));

function gpx(...segments) {
  const point = ([lat, lon, ele]) =>
    `<trkpt lat="${lat}" lon="${lon}">${ele === undefined ? '' : `<ele>${ele}</ele>`}</trkpt>\n`;
  const body = segments.map((points) => `<trkseg>\n${points.map(point).join('')}</trkseg>`).join('');
  return `<?xml version="1.0"?>\n<gpx><wpt lat="9" lon="9"><ele>9</ele></wpt><trk>${body}</trk></gpx>`;
}

test('tables as people save them', async () => {
  const tables = [
    ['0,4.5\n2,1\n3,7\n'],
    ['Height (m);Distance\r\n4,5;0\r\n1;2\r\n\r\n7;3\r\n'],
    ['A survey\n\nchainage\tname\tELEV\n0\ta\t4.5\n2\tb\t1\n3\tc\t7'],
    [Buffer.from('\ufeffx height\n0 45e-1\n2 1\n3 7\n', 'utf16le')],
    [gzipSync('x,y\n0,4.5\n2,1\n3,7\n')],
    ['a,b,c\n9,4.5,0\n9,1,2\n9,7,3\n', { x: 'C', y: 2 }],
  ];
  for (const [text, options] of tables) {
    const { x, heights } = await read(text, options);
    assert.deepEqual([x, heights].map(String), ['0,2,3', '4.5,1,7']);
  }
  for (const [text, options] of [
    ['4.5 1 7'],
    ['h\n4,5\n# note\n1\n7\n\n'],
    ['4.5\r\r\n1\r\r\n7\r\r\n'],
    ['t,v\n9,4.5\n9,1\n9,7', { x: 'none' }],
  ]) {
    const { x, heights } = await read(text, options);
    assert.deepEqual([x, heights].map(String), ['0,1,2', '4.5,1,7']);
  }
  assert.equal(String((await readProfile(new Blob(['1\n2\n']))).heights), '1,2');
});

test('decimals are exact as typed', async () => {
  assert.equal(await indexOf('0.1\n0.2\n0.3\n0.4\n'), '2,3,3,2');
  assert.notEqual(String(await visibilityIndex([0.1, 0.2, 0.3, 0.4])), '2,3,3,2');
  assert.equal(await indexOf('x,h\n0.1,1e-40\n0.2,2e-40\n0.30,3.0e-40\n0.7,7e-40'), '2,3,3,2');
  assert.equal(await indexOf('9.007199254740989\n9.007199254740990\n9.007199254740991'), '2,3,2');
  const profile = await read('0.1\n0.2\n0.3\n');
  assert.equal(
    String(await visibilityIndex({ ...profile, heights: [3, 0, 3] })),
    '3,3,3',
    'stale decimals are ignored',
  );
  const grazed = await visibilityMap(await read('x,h\n0.1,0\n0.2,0.2\n0.3,0.3\n0.4,0.4'), {
    viewpoints: [0],
    observerHeight: 0.1,
  });
  assert.deepEqual([grazed.from, grazed.to].map(String), ['0.1', '0.4']);
});

test('a list of decimals holds what Number reads', () => {
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const digits = (most) => Array.from({ length: random.int(1, most) }, () => random.pick([0, 0, 1, 7, 9])).join('');
    const most = random.pick([2, 6, 12]);
    const exponent = () => (seed % 3 ? '' : `e${random.int(-most, most) * (seed % 2 ? 1 : 12)}`);
    const texts = Array.from(
      { length: 4 },
      () => `${random.pick(['', '-', '+'])}${digits(most)}.${digits(most)}${exponent()}`,
    );
    const list = new DecimalList();
    for (const text of texts) list.push(text);
    assert.equal(String(list.finish().values), String(texts.map(Number)), texts.join());
  }
});

test("R's numbered list is not read with its columns swapped", async () => {
  const { x, heights } = await read('"","x"\n"1",1.5\n"2",3\n"3",7\n');
  assert.deepEqual([String(x), String(heights)], ['1,2,3', '1.5,3,7']);
});

test('dates count as elapsed time, and months as whole months', async () => {
  const cases = [
    [['2023-12', '2024-01', '2024-03'], 'months', '0,1,3'],
    [['2024-01-01', '2024-02-01', '2024/3/1'], 'days', '0,31,60'],
    [['28.02.2023', '1.3.2023', '02.03.2023'], 'days', '0,1,2'],
    [['2024-03-31', '2024-03-31T03:00+02:00', '2024-03-31 01:00:00.25Z'], 'seconds', '0,3600,3600.25'],
    [['01/02/2024', '02/02/2024', '13/02/2024'], 'days', '0,1,12'],
    [['1/2/2024', '1/13/2024', '2/2/2024'], 'days', '0,11,31'],
    [['12-02-2024', '13-02-2024'], 'days', '0,1'],
    [
      ['1/13/2024 12:30 AM', '1/13/2024 11:30 am', '1/13/2024 12:30:00 PM', '1/13/2024 1:30 PM'],
      'seconds',
      '0,39600,43200,46800',
    ],
    [['9:59', '10:00:01', '10:00:01.5'], 'seconds', '0,61,61.5'],
  ];
  for (const [dates, unit, x] of cases) {
    const profile = await read(`when,v\n${dates.map((date) => `${date},1`).join('\n')}`);
    assert.deepEqual([profile.calendar.unit, String(profile.x), profile.dates], [unit, x, dates]);
  }
});

test('faults are refused with their line', async () => {
  const faults = [
    ['x,h\n0,1\n1,2\n1,3\n', /Line 4: x must increase.*line 3/],
    ['0,1\n2,5\n1,3\n', /Line 3: x must increase/],
    ['x,h\n0,1\n1,\n2,3\n', /Line 3: .*empty/],
    ['1\n2\n\n3\n4\n', /Line 3: .*gap/],
    ['1\nNaN\n3\n', /Line 2: "NaN"/],
    ['1\n2\n3abc\n', /Line 3: "3abc"/],
    ['d,v\n01/02/2024,1\n', /Line 2: .*day or the month first.*year first/],
    ['d,v\n13/01/2024,1\n02/14/2024,1\n', /Line 3: "02\/14\/2024" cannot/],
    ['d,v\n13:30 PM,1\n', /Line 2: /],
    ['d,v\n2023-02-28,1\n2023-02-29,1\n', /Line 3: "2023-02-29"/],
    ['d,v\n2023-02,1\n2023-03-01,1\n', /Line 3: .*alike/],
    ['1\n-9999\n', /Line 2: -9999 marks a gap/, { nodata: -9999 }],
    ['x,y,z\n0,0,1\n1,1,1\n', /"x", "y", "z".*`x` and `y`/],
    ['a,b\n0,1\n', /no column "c"/, { y: 'c' }],
    ['', /It is empty/],
    ['II*\0', /grid.*`from`/],
    [
      gpx([
        [0, 0, 1],
        [0, 1],
      ]),
      /Line 4: the point has no height/,
    ],
    [gpx([[91, 0, 1]]), /Line 3: .*not a position/],
    [gpx([[0, 0, 1]]).slice(0, -9), /not well-formed/],
    [`<gpx>${'<a>'.repeat(200)}`, /nest/],
  ];
  for (const [text, message, options] of faults) {
    await assert.rejects(
      read(text, options),
      (error) => error.message.startsWith('sample: ') && message.test(error.message),
      text,
    );
  }
});

test('a track is measured on the ellipsoid, and its repeats are merged', async () => {
  const warnings = [];
  const text = gpx(
    [
      [0, 179.5, 5],
      [0, 179.5, 6],
      [0, -179.5, 7],
    ],
    [[1, -179.5, 8.25]],
  );
  const { x, heights } = await read(text, { onWarning: (message) => warnings.push(message) });
  // A degree along the equator, then one along a meridian from it.
  assert.deepEqual([x, heights].map(String), ['0,111319.491,221893.879', '5,7,8.25']);
  assert.match(warnings.join('\n'), /1 repeated fix.*line 4.*\n.*2 parts/);
});

test('damaged files are read or refused, and nothing else', async () => {
  const samples = [
    gpx([
      [1, 2, 3],
      [1, 2.5, 4],
    ]),
    'date,value\n2024-01-01T10:00Z,1.5e1\n2024-01-02T10:00Z,-2\n',
    '1.5\n2\n3e2\n',
  ];
  for (let seed = 0; seed < 450; seed++) {
    const random = seeded(seed);
    const characters = [...samples[seed % 3]];
    for (let i = random.int(1, 3); i > 0; i--)
      characters.splice(random.int(0, characters.length), random.int(0, 2), random.pick([...'019e-.,:"<>/ \n', '']));
    await read(characters.join(''))
      .then(visibilityIndex)
      .catch((error) => assert.equal(error.name, 'SightlineError', `${characters.join('')}\n${error.stack}`));
  }
});

test('a line across a grid has a vertex at every row and column', async () => {
  const plane = (column, row) => 3 * column + 7 * row;
  const [width, height] = [600, 300];
  const data = Float32Array.from({ length: width * height }, (_, i) => plane(i % width, Math.floor(i / width)));
  const grid = createGrid({ data, width, height, cellSize: [4, 6] });
  const centre = (column, row) => [4 * column + 2, 6 * (height - row) - 3];
  const small = await extractProfile(grid, { from: centre(0, 0), to: centre(4, 2) });
  assert.deepEqual([small.x, small.heights].map(String), ['0,5,10,15,20', '0,6.5,13,19.5,26']);

  const source = {
    width,
    height,
    transform: grid.transform,
    read: async (part) =>
      Float32Array.from({ length: part.width * part.height }, (_, i) =>
        plane(part.column + (i % part.width), part.row + Math.floor(i / part.width)),
      ),
  };
  const line = { from: centre(599, 2), to: centre(0, 299) };
  const { x, heights } = await extractProfile(source, line);
  assert.equal(x.length, 599 + 297);
  assert.deepEqual(heights, (await extractProfile(grid, line)).heights);
  const length = Math.hypot(599 * 4, 297 * 6);
  for (const [i, at] of x.entries())
    assert.ok(Math.abs(heights[i] - plane(599 - (599 * at) / length, 2 + (297 * at) / length)) < 1e-5);

  const curved = await extractProfile(grid, { from: centre(0, 0), to: centre(500, 0), curvature: true, refraction: 0 });
  assert.ok(Math.abs(curved.heights[500] - (1500 - 2000 ** 2 / (2 * 6_371_008.8))) < 1e-9);
  data[2] = Number.NaN;
  await assert.rejects(extractProfile(grid, { from: centre(0, 0), to: centre(5, 0) }), /nodata at 10,1797/);
  await assert.rejects(extractProfile(grid, { from: [-5, 0], to: centre(5, 0) }), /outside the grid/);
});

test('an even slope stays straight, whatever the cell size', async () => {
  const grid = createGrid({ data: [0, 1, 2, 3, 4, 5, 6, 7], width: 8, height: 1, cellSize: 0.7 });
  assert.equal(
    String(await visibilityIndex(await extractProfile(grid, { from: [0.1, 0.1], to: [5.5, 0.1] }))),
    '2,3,3,3,3,3,3,2',
  );
});
