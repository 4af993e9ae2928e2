import assert from 'node:assert/strict';
import test from 'node:test';
import { gzipSync } from 'node:zlib';
import { SightlineError, tinViewshed } from '../../../dist/index.js';
import { MemoryWriter } from '../../../dist/io/byte-writer.js';
import { readTin, writeTin } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { areaOf } from '../../tin/brute-force.js';
import { facesOf } from '../../tin/meshes.js';

const read = (name, data, options) => readTin({ name, data: Buffer.from(data) }, options);
/** The same for any order of faces and of their corners. */
const shapeOf = (tin) =>
  facesOf(tin)
    .map((face) => face.toSorted().join(' '))
    .sort();
const planArea = (tin) => facesOf(tin).reduce((sum, face) => sum + areaOf(face), 0);

const POINTS = [
  [512345.125, 4725198.001, 10],
  [512349.125, 4725198.001, 11.5],
  [512349.125, 4725201.001, 12],
  [512345.125, 4725201.001, 10],
];
const SHAPE = [
  [0, 1, 2],
  [0, 2, 3],
]
  .map((face) =>
    face
      .map((i) => POINTS[i])
      .sort()
      .join(' '),
  )
  .sort();

const OBJ = `# "quoted\nmtllib a.mtl\n${POINTS.map((p) => `v ${p.join(' ')} 1 0 0\n`).join('')}vn 0 0 1\ng a\nf 1//1 2//1 \\\n 3//1\nf -4/1 -2/1 -1/1 # last\n`;

const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 4\nproperty double z\nproperty double x\nproperty uchar red\nproperty double y\n` +
  'element face 1\nproperty list uchar uchar more\nproperty list uchar int vertex_index\nend_header\n';
const PLY = `${plyHeader('ascii')}${POINTS.map(([x, y, z]) => `${z} ${x} 9 ${y}\n`).join('')}2 7 7 4 0 1 2 3\n`;

function binaryPly(little) {
  const body = new DataView(new ArrayBuffer(4 * 25 + 18));
  for (const [i, [x, y, z]] of POINTS.entries()) {
    for (const [at, value] of [
      [0, z],
      [8, x],
      [17, y],
    ])
      body.setFloat64(25 * i + at, value, little);
    body.setInt32(102 + 4 * i, i, little);
  }
  body.setUint8(101, 4);
  return Buffer.concat([
    Buffer.from(plyHeader(`binary_${little ? 'little' : 'big'}_endian`)),
    Buffer.from(body.buffer),
  ]);
}

const surface = (name, faces) =>
  `<Surface name="${name}"><Definition surfType="TIN"><Pnts>\n${POINTS.map(([x, y, z], i) => `<P id="${10 * i + 5}">${y} ${x} ${z}</P>\n`).join('')}</Pnts><Faces>${faces}</Faces></Definition></Surface>`;
const landXml = (units, ...surfaces) =>
  `<?xml version="1.0"?>\n<LandXML><Units><${units}/></Units><Surfaces>${surfaces.join('')}</Surfaces></LandXML>\n`;
const XML = landXml('Metric linearUnit="meter"', surface('Ground', '<F>5 15 25</F><F>5 25 35</F>'));

test('every format gives the same mesh, to the last digit, however its text was saved', async () => {
  const savings = [
    (text) => text,
    (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => gzipSync(text.replaceAll('\n', '\r')),
  ];
  for (const [name, text] of Object.entries({ 'a.OBJ': OBJ, 'a.ply': PLY, 'a.xml': XML, unnamed: OBJ })) {
    for (const save of savings) assert.deepEqual(shapeOf(await read(name, save(text))), SHAPE, name);
  }
  for (const little of [true, false]) assert.deepEqual(shapeOf(await read('a.ply', binaryPly(little))), SHAPE);
});

test('a concave face is cut within its outline', async () => {
  assert.equal(
    planArea(await read('l.obj', 'v 4 0 0\nv 4 2 0\nv 2 2 0\nv 2 4 0\nv 0 4 0\nv 0 0 0\nf 1 2 3 4 5 6\n')),
    12,
  );
});

test('LandXML: units, invisible faces and the choice of a surface', async () => {
  const half = surface('B &amp; C', '<F i="1">5 15 25</F><F>5 25 35</F>');
  const text = landXml('Imperial linearUnit="USSurveyFoot"', surface('A', ''), half);
  await assert.rejects(read('s.xml', text), /s.xml: It has 2 surfaces. Choose one with `surface`: "A", "B & C"/);
  const tin = await read('s.xml', text, { surface: 'b & c' });
  const view = await tinViewshed(tin, { observer: POINTS[3].slice(0, 2) });
  assert.ok(Math.abs(view.visibleArea - 6 * (1200 / 3937) ** 2) < 1e-9);
  assert.equal(view.summary.groundElevation, 10 * (1200 / 3937));
  assert.equal(planArea(await read('s.xml', text, { surface: 'A' })), 12);
  const folded = landXml('Metric linearUnit="meter"', surface('A', '<F i="1">5 15 25</F><F>5 25 35</F><F>5 15 35</F>'));
  await assert.rejects(read('s.xml', folded), /face 3, .* folds over face 2/);
});

test('tables of points, with their columns, units and nodata', async () => {
  const rows = (format) => POINTS.map(format).join('\n');
  const sorted = (tin) =>
    facesOf(tin)
      .flat()
      .map(String)
      .filter((point, i, all) => all.indexOf(point) === i)
      .sort();
  const tables = [
    rows((p) => p.join(' ')),
    rows((p) => `${p.join('\t')}\t77`),
    `Point;Northing;Easting;Elev\n${rows(([x, y, z], i) => [i, y, x, z].join(';').replaceAll('.', ','))}\n9;1;1;`,
  ];
  for (const text of tables) assert.deepEqual(sorted(await read('p.csv', text)), POINTS.map(String).sort());
  await assert.rejects(
    read(
      'p.csv',
      rows(([x, y, z], i) => [i + 1, y, x, z].join()),
    ),
    /northing or the easting/,
  );
  assert.equal((await read('p.csv', `x,y,z (ft)\n${rows(String)}`)).zUnit, 'ft');
  assert.equal((await read('p.csv', 'lat,lon,ele\n50,8,1\n50,9,1\n51,8,1\n')).crs.epsg, 4326);

  const warnings = [];
  const voided = `${rows(String)}\n512347,4725199,-9999`;
  await read('p.csv', voided, { onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /`nodata: -9999`/);
  assert.equal((await read('p.csv', voided, { nodata: -9999 })).vertices.length, 12);
  await assert.rejects(read('p.las', 'LASF'), /pdal translate/);
});

test('what is written reads back the same, with its CRS and units', async () => {
  for (const meaning of [{ crs: 'EPSG:32631' }, { crs: '+proj=tmerc +lon_0=4 +datum=WGS84' }, { crs: 'EPSG:2263' }]) {
    const tin = await read('a.obj', OBJ, meaning);
    for (const format of ['obj', 'ply', 'landxml']) {
      const writer = new MemoryWriter();
      await writeTin(writer, tin, { format, name: '<a & "b">\0', onWarning: assert.fail });
      const again = await read(`a.${format}`, writer.bytes(), { onWarning: assert.fail });
      assert.deepEqual(shapeOf(again), SHAPE);
      assert.deepEqual([again.crs.epsg, again.zUnit], [tin.crs.epsg, tin.zUnit ?? 'm']);
    }
  }
});

test('a header that claims more than its file holds is refused at once', async () => {
  for (const data of [
    PLY.replace('vertex 4', 'vertex 4000000000'),
    PLY.slice(0, -16),
    binaryPly(true).subarray(0, -1),
  ]) {
    await assert.rejects(read('a.ply', data), /holds less than its header/);
  }
  await assert.rejects(read('a.xml', XML.slice(0, -30)), /not well-formed/);
  await assert.rejects(read('a.obj', `${OBJ}f 1 2 9\n`), /Face 3 names a vertex that is not/);
});

test('damaged files are read or refused, and nothing else', async () => {
  const files = Object.entries({ 'a.obj': OBJ, 'a.ply': PLY, 'b.ply': binaryPly(false), 'a.xml': XML });
  let refused = 0;
  for (let seed = 0; seed < Number(process.env.SIGHTLINE_FUZZ ?? 1200); seed++) {
    const random = seeded(seed);
    const [name, data] = random.pick(files);
    const bytes = [...Buffer.from(data)];
    for (let edits = random.int(1, 3); edits > 0; edits--) {
      const patch = random.pick([
        [],
        [random.int(0, 255)],
        [...Buffer.from(random.pick(['-', '\n', ' ', '9', 'e99', '99999999999']))],
      ]);
      bytes.splice(random.int(0, bytes.length), random.pick([0, 1, 1, 8]), ...patch);
    }
    try {
      const tin = await read(name, bytes);
      const { visibleArea } = await tinViewshed(tin, { observer: tin.bounds.slice(0, 2), observerElevation: 50 });
      assert.ok(visibleArea >= 0);
    } catch (error) {
      if (!(error instanceof SightlineError)) throw new Error(`seed ${seed}`, { cause: error });
      refused++;
    }
  }
  assert.ok(refused > 100);
});
