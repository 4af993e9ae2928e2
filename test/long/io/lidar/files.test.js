import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { SightlineError } from '../../../../dist/index.js';
import { info, readGrid } from '../../../../dist/io/index.js';
import { fixturePoints, lasOf } from '../../../io/lidar/support.js';
import { seeded } from '../../../support/random.js';

const ROUNDS = Number(process.env.SIGHTLINE_FUZZ_ROUNDS ?? 30);
const fixture = (name) => readFileSync(new URL(`../../../fixtures/lidar/${name}`, import.meta.url));
const PACKED = ['format-1.laz', 'format-8.laz', 'octree.copc.laz'].map(fixture);
const POINTS = fixturePoints();
const cellSize = 100;

/** GeoTIFF keys, from their numbers and values. */
const keysOf = (keys) =>
  Uint16Array.from([1, 1, 0, Object.keys(keys).length, ...Object.entries(keys).flatMap(([id, v]) => [id, 0, 1, v])]);
const WKT = Buffer.from(
  'PROJCS["UTM 11N",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
    'UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",-117],' +
    'PARAMETER["latitude_of_origin",0],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],' +
    'PARAMETER["false_northing",0],UNIT["metre",1],AUTHORITY["EPSG","32611"]]\0',
);

async function read(input, options) {
  const warnings = [];
  const grid = await readGrid(input, { cellSize, ...options, onWarning: (message) => warnings.push(message) });
  return { ...grid, warnings: warnings.join('\n') };
}

test('LAZ, COPC and gzip give the grid of the same points in LAS', async () => {
  const plain = await read(lasOf(POINTS));
  for (const file of [...PACKED, gzipSync(lasOf(POINTS))]) assert.deepEqual(await read(file), plain);
});

test('of COPC only the nodes near the job are read, and of several files only those', async () => {
  const near = { around: [200, 200], radius: 150 };
  const expected = await read(lasOf(POINTS), near);
  assert.deepEqual([expected.width, expected.height], [7, 7]);
  // The second and later nodes of 800 m are wiped, and so is the page that lists the last.
  const copc = Buffer.from(PACKED[2]);
  const entryAt = (index) => copc.length - 192 + 32 * index;
  for (const at of [2, 3, 5].map(entryAt)) {
    const start = copc.readUInt32LE(at + 16);
    copc.fill(255, start, start + copc.readUInt32LE(at + 24));
  }
  copc.fill(255, entryAt(5));
  const far = lasOf(POINTS.map(([x, ...rest]) => [x + 5000, ...rest])).fill(127, 227);
  assert.deepEqual(await read([copc, far], near), expected);
  await assert.rejects(read(copc), SightlineError);
  await assert.rejects(read(far), /outside the bounds in its header/);
  await assert.rejects(read(copc, { around: [9000, 0], radius: 10 }), /No point lies within the radius/);
  const across = { around: [1500, 1500], radius: 500 };
  assert.deepEqual(await read(PACKED[2], across), await read(lasOf(POINTS), across));
});

test('a URL is read', async (t) => {
  const server = createServer(({ url }, response) => response.writeHead(url === '/a.laz' ? 200 : 404).end(PACKED[2]));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close().closeAllConnections());
  assert.deepEqual((await read(`http://127.0.0.1:${server.address().port}/a.laz`)).data, (await read(PACKED[2])).data);
});

test('the CRS and the units come from WKT, keys or a .prj, and a conflict is told', async () => {
  const feet = keysOf({ 1024: 1, 3072: 2994, 4099: 9003 });
  const inFeet = await read(lasOf(POINTS, { records: { 34735: feet } }), { cellSize: 100 * 0.3048 });
  assert.deepEqual([inFeet.crs.epsg, inFeet.zUnit, inFeet.transform[1], inFeet.warnings], [2994, 'us-ft', 100, '']);
  assert.equal(inFeet.ground.zUnit, 'us-ft');
  const assumed = await read(lasOf(POINTS, { records: { 34735: keysOf({ 1024: 1, 3072: 2994 }) } }));
  assert.deepEqual([assumed.zUnit, assumed.ground.zUnit], ['ft', 'ft']);
  assert.match(assumed.warnings, /feet are assumed/);

  for (const prefersWkt of [true, false]) {
    const both = await read(lasOf(POINTS, { minor: 4, prefersWkt, records: { 2112: WKT, 34735: feet } }));
    assert.deepEqual([both.crs.epsg, both.zUnit], [prefersWkt ? 32611 : 2994, 'us-ft']);
    assert.match(both.warnings, /state different CRSs/);
  }
  const garbled = lasOf(POINTS, { records: { 2112: Buffer.from('PROJCS[oops') } });
  await assert.rejects(read(garbled), { code: 'INVALID_CRS' });
  assert.equal((await read(garbled, { crs: 'EPSG:28992' })).crs.epsg, 28992);
  const bare = { name: 'a.las', data: lasOf(POINTS) };
  assert.equal((await read([bare, { name: 'a.prj', data: WKT.subarray(0, -1) }])).crs.epsg, 32611);

  const [utm, oregon] = [{ 2112: WKT }, { 34735: feet }].map((records) => lasOf(POINTS, { records }));
  await assert.rejects(read([utm, oregon]), /is in .*2994.*, but .*32611/);
  assert.match((await read([bare, utm])).warnings, /a\.las states no CRS/);
});

test('info describes the points, or with a cell size the grid', async () => {
  const { facts, rows } = await info(PACKED[2], { onWarning() {} });
  const { kind, format, points, classes, withheld, heightRange, suggestedCellSize } = facts;
  assert.deepEqual([kind, format, points, withheld, suggestedCellSize], ['point cloud', 'COPC', 900, 82, 200]);
  assert.deepEqual(heightRange, [0, 100]);
  assert.equal(classes[6], POINTS.filter((point) => point[3] === 6 && !point[4]).length);
  assert.match(new Map(rows).get('Classes'), /^2 \(ground\): \d+; 5 \(high vegetation\)/);
  assert.equal((await info(PACKED[2], { cellSize })).facts.width, 16);
});

test('a file that is cut short, or is compressed in another way, is refused', async () => {
  const plain = lasOf(POINTS);
  await assert.rejects(read({ name: 'a.las', data: plain.subarray(0, 90) }), /a\.las: .* ends within its header/);
  await assert.rejects(read(plain.subarray(0, -1)), /ends before the last of its 900 points/);
  await assert.rejects(read(PACKED[0].subarray(0, 3000)), /ends within its points/);
  const unchunked = Buffer.from(PACKED[0]).fill(1, 375 + 54, 375 + 55);
  await assert.rejects(read({ name: 'old.laz', data: unchunked }), /pdal translate old\.laz points\.las/);
});

test('mutated point clouds never crash or hang', async () => {
  const plain = lasOf(POINTS.slice(0, 60), { minor: 4, records: { 2112: WKT, 34735: keysOf({ 3072: 32611 }) } });
  for (const [seed, original] of [plain, ...PACKED].entries()) {
    const random = seeded(seed);
    let refused = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const mutant = Uint8Array.from(original).subarray(0, round % 10 ? undefined : random.int(0, original.length));
      for (let left = random.int(1, 3); left > 0; left--) {
        const at = random.pick([random.int(90, 260), random.int(375, 800), mutant.length - random.int(1, 250)]);
        mutant[at] = random.pick([0, 1, 255, mutant[at] ^ (1 << random.int(0, 7)), random.int(0, 255)]);
      }
      await read(mutant, round % 2 ? { around: [800, 800], radius: 500 } : {}).catch((error) => {
        assert.ok(error instanceof SightlineError, `seed ${seed}, round ${round}: ${error.stack}`);
        refused++;
      });
    }
    assert.ok(refused > 0);
  }
});
