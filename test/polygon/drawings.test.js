import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import { fileURLToPath } from 'node:url';
import { polygonsArea } from '../../dist/core/geometry/union.js';
import { isovist, isovistUnion, prepareScene } from '../../dist/index.js';
import { readScene } from '../../dist/io/index.js';
import { sightline, tempFolder } from '../support/command.js';

const MILLIMETRES = fileURLToPath(new URL('../fixtures/millimetres.dxf', import.meta.url));
const near = (actual, expected, fraction = 1e-9) =>
  assert.ok(Math.abs(actual / expected - 1) <= fraction, `${actual} is not ${expected}`);

/** Reads a DXF whose sections are given with spaces for line ends. */
async function read({ HEADER = '', TABLES = '', BLOCKS = '', ENTITIES, OBJECTS = '' }, options) {
  const sections = Object.entries({ HEADER, TABLES, BLOCKS, ENTITIES, OBJECTS });
  const text = `${sections.map(([name, body]) => `0 SECTION 2 ${name} ${body} 0 ENDSEC`).join(' ')} 0 EOF`;
  const warnings = [];
  const bytes = new TextEncoder().encode(text.replace(/\s+/g, '\n'));
  const scene = await readScene(bytes, { ...options, onWarning: (message) => warnings.push(message) });
  return { ...scene, warnings: warnings.join('\n') };
}

const corners = (x, y, size) =>
  [0, 1, 1, 0].map((right, i) => `10 ${x + right * size} 20 ${y + (i >> 1) * size}`).join(' ');
const square = (size, layer = '0', more = '') => `0 LWPOLYLINE 8 ${layer} 70 1 ${more} ${corners(0, 0, size)}`;
const loop = (x, y, size, flags = 2) => `92 ${flags} 72 0 73 1 93 4 ${corners(x, y, size)} 97 0`;
const hatch = (...loops) =>
  `0 HATCH 8 0 10 0 20 0 30 0 2 SOLID 70 1 91 ${loops.length} ${loops.join(' ')} 75 0 76 1 98 1 10 77 20 77`;

test('a plan in millimetres is measured in metres, while its points and bare lengths stay in millimetres', async () => {
  const scene = prepareScene(await readScene(MILLIMETRES, { onWarning: assert.fail }));
  const seen = await isovist(scene, { observer: [3000, 1000] });
  near(seen.area, 10);
  near(seen.longestSightLine, Math.hypot(3, 3));
  assert.deepEqual(seen.observer, [3000, 1000]);
  near((await isovist(scene, { observer: [3000, 1000], radius: 500 })).area, Math.PI / 4, 1e-3);
  const { area, roomArea } = await isovistUnion(scene, [seen, await isovist(scene, { observer: [1000, 3000] })]);
  near(area, 12);
  near(roomArea, 12);
});

test('each unit is read, xyUnit overrides it, a CRS overrides both, and an unlikely one is doubted', async () => {
  const plan = (code, options, size = 10_000) =>
    read({ HEADER: `9 $INSUNITS 70 ${code}`, ENTITIES: square(size) }, options);
  const metres = { 0: 1, 1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1, 7: 1000, 10: 0.9144, 21: 1200 / 3937 };
  for (const [code, unit] of Object.entries(metres)) {
    const scene = await plan(code);
    near((await isovist(scene, { observer: [1, 1] })).perimeter, 40_000 * unit);
    assert.equal(scene.warnings, '');
  }
  assert.equal((await plan(4, { xyUnit: 'cm' })).xyUnit, 'cm');
  const mapped = await plan(4, { crs: 'EPSG:32633' });
  assert.equal(mapped.xyUnit, undefined);
  assert.match(mapped.warnings, /CRS, whose unit overrides mm/);
  assert.match((await plan(1, {}, 28)).warnings, /0.7112 m across.*`xyUnit: m`/);
  assert.match((await plan(17)).warnings, /\$INSUNITS 17/);
  await assert.rejects(plan(4, { xyUnit: 'furlong' }), { code: 'INVALID_OPTION' });
});

test('the command takes radii with and without a unit, and carries the columns of a list', (t) => {
  const cwd = tempFolder(t);
  writeFileSync(
    join(cwd, 'list.csv'),
    'Ref,x,y,Reach,Model,area\nA,1000,1000,500,Dome,hall\nB,1000,1000,0.5m,,\nC,1000,1000,,Bullet,\n',
  );
  const list = ['--observers', 'list.csv', '--column', 'name=Ref', '--column', 'radius=Reach'];
  const outputs = ['-o', 'a.csv', '-o', 'a.geojson', '-o', 'a.svg'];
  const { stderr } = sightline(
    ['isovist', MILLIMETRES, '--observer', '1000,1000', '--radius', '50cm', ...list, ...outputs],
    { cwd },
  );
  assert.match(
    stderr,
    /x and y are in mm, as the drawing states.*Reach as radius.*not used: Model, area.*up to 0.5 m/s,
  );
  assert.match(stderr, /6 lines; not used: 2 points/);
  const [header, ...rows] = readFileSync(join(cwd, 'a.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  assert.deepEqual(header.slice(6), ['occluding_length', 'Reach', 'Model', 'input_area']);
  assert.deepEqual(
    rows.map((row) => `${row[0]} ${row[8]}`),
    ['1 ', 'A Dome', 'B ', 'C Bullet'],
  );
  for (const row of rows) near(Number(row[3]), Math.PI / 4, 1e-3);
  const { properties } = JSON.parse(readFileSync(join(cwd, 'a.geojson'), 'utf8')).features[1];
  assert.deepEqual([properties.name, properties.Model, properties.input_area], ['A', 'Dome', 'hall']);
  assert.doesNotMatch(readFileSync(join(cwd, 'a.svg'), 'utf8'), />N</);
  const bare = ['isovist', MILLIMETRES, '--observer', '1000,1000', '--radius', '500', '--xy-unit', 'cm', '--json'];
  near(JSON.parse(sightline(bare).stdout).area, 25 * Math.PI, 1e-3);
});

test('a HATCH is polygons, with holes and islands in any order', async () => {
  const loops = [loop(2, 2, 6), loop(0, 0, 10, 3), loop(4, 4, 1), loop(20, 0, 2), loop(0.5, 0.5, 1, 10)];
  const { polygons, warnings } = await read({ ENTITIES: hatch(...loops) });
  assert.deepEqual(
    polygons.map((rings) => polygonsArea([rings])),
    [64, 1, 4],
  );
  assert.equal(warnings, '');
});

test("a HATCH's edges may be lines, arcs either way round, ellipses, bulges and splines", async () => {
  const line = '72 1 10 -2 20 0 11 2 21 0';
  const cases = [
    [`92 1 93 2 ${line} 72 2 10 0 20 0 40 2 50 0 51 180 73 1`, 2 * Math.PI, 2],
    [`92 1 93 2 ${line} 72 2 10 0 20 0 40 2 50 0 51 180 73 0`, 2 * Math.PI, -2],
    [`92 1 93 2 ${line} 72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 180 73 1`, Math.PI, 1],
    ['92 2 72 1 73 1 93 2 10 -2 20 0 42 0 10 2 20 0 42 1', 2 * Math.PI, 2],
    [
      `92 1 93 2 ${line} 72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 0 10 0 20 2 10 -2 20 0`,
      8 / 3,
      1,
    ],
  ];
  for (const [edges, area, top] of cases) {
    const { polygons } = await read({ ENTITIES: hatch(`${edges} 97 0`) });
    near(polygonsArea(polygons), area, 5e-3);
    near(
      polygons[0][0].filter((_, at) => at & 1).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
      top,
      1e-3,
    );
  }
});

test('a layer is found behind the prefix of an external reference', async () => {
  const ENTITIES = [
    square(1, 'xref$0$A-WALL'),
    square(2, 'b$1$c$0$a-wall'),
    square(3, 'site|A-WALL'),
    square(4, 'XA-WALL'),
  ].join(' ');
  assert.equal((await read({ ENTITIES }, { layer: 'A-WALL' })).lines.length, 3);
  assert.equal((await read({ ENTITIES }, { layer: 'xref$0$A-WALL' })).lines.length, 1);
  const own = await read({ ENTITIES: `${ENTITIES} ${square(5, 'A-WALL')}` }, { layer: 'A-WALL' });
  assert.equal(own.lines.length, 1);
  assert.match(own.warnings, /left out: "xref\$0\$A-WALL"/);
});

test('nothing that a drawing states of its walls is dropped in silence', async () => {
  const builder = {
    TABLES: '0 LAYER 2 Old 70 1 62 7 0 LAYER 2 Off 70 0 62 -7 0 LAYER 2 Walls 70 0 62 7',
    BLOCKS: '0 BLOCK 2 Core 70 4 1 core.dwg 0 ENDBLK',
    ENTITIES: [
      square(1, 'Walls'),
      square(2, 'Old'),
      square(3, 'Off'),
      square(4, 'Thick', '43 0.3'),
      square(5, 'Door', '60 1'),
      '0 INSERT 8 X 2 Core',
      '0 XLINE 8 X',
    ].join(' '),
  };
  const { lines, warnings } = await read({ ...builder, OBJECTS: '0 SPATIAL_FILTER 70 2' });
  assert.equal(lines.length, 4);
  for (const doubt of [
    /frozen or off.*"Old", "Off"\./,
    /width.*"Thick"/,
    /invisible LWPOLYLINE/,
    /unbound xref Core/,
    /XLINE/,
    /XCLIP/,
  ]) {
    assert.match(warnings, doubt);
  }
  assert.equal((await read(builder, { layer: 'Walls' })).warnings, '');
});

test('an azimuth may count from true north, and an observer be given latitude first', async () => {
  const scene = { polygons: [[[290e3, 6650e3, 400e3, 6650e3, 400e3, 6750e3, 290e3, 6750e3]]], crs: 'EPSG:32632' };
  const options = { observer: [60.4, 5.3], latlon: true, radius: 1000, azimuth: [0, 1] };
  const middle = async (north) => {
    const { ring, observer } = await isovist(scene, { ...options, north });
    const angles = [];
    for (let at = 2; at < ring.length; at += 2)
      angles.push(Math.atan2(ring[at] - observer[0], ring[at + 1] - observer[1]));
    return (90 / Math.PI) * (Math.min(...angles) + Math.max(...angles));
  };
  near(await middle('grid'), 0.5, 1e-6);
  // The meridians converge by about the difference in longitude times the sine of the latitude.
  near(await middle('true'), 0.5 + 3.7 * Math.sin((60.4 * Math.PI) / 180), 1e-3);
  assert.deepEqual(
    (await isovist(scene, { observer: '60.4N,5.3E' })).observer,
    (await isovist(scene, options)).observer,
  );
  await assert.rejects(
    isovist({ polygons: scene.polygons }, { observer: [3e5, 67e5], azimuth: [0, 1], north: 'true' }),
    /needs a CRS/,
  );
});
