import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { encode } from 'fast-png';
import { SightlineError } from '../../../dist/index.js';
import { openUnchanged } from '../../../dist/io/open-grid.js';
import { sightline, tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { mountains, pngTile, tileToLonLat, webpTile } from '../../support/tile-server.js';
import { assertGround, JOB, locateCell, mirror, pmTilesOf, readTiles } from './support.js';

const TERRARIUM = { tileEncoding: 'terrarium' };
const TILE = [12, 2137, 1447];
const FOUR = [0, 1].flatMap((x) => [0, 1].map((y) => [12, 2136 + x, 1447 + y]));
const [[WEST, NORTH], [EAST, SOUTH]] = [tileToLonLat(12, 2136.01, 1447.01), tileToLonLat(12, 2137.99, 1448.99)];
const archiveOf = (options, tiles = FOUR.map((tile) => [tile, pngTile(tile)])) =>
  pmTilesOf(tiles, { bounds: [WEST, SOUTH, EAST, NORTH], ...options });
const zoomOf = ({ transform }) => Math.round(Math.log2((2 * Math.PI * 6378137) / 16 / transform[1]));

test('colours give the heights that each encoding defines, and black or transparent gives nodata', async () => {
  const read = async (tileEncoding, ...pixels) => {
    const png = encode({
      width: pixels.length,
      height: 1,
      data: Uint8Array.from(pixels.flat()),
      channels: pixels[0].length,
    });
    return [...(await readTiles(png, { tileEncoding })).data];
  };
  assert.deepEqual(await read('terrarium', [128, 0, 0], [137, 219, 68], [127, 255, 128]), [0, 2523.265625, -0.5]);
  const mapbox = await read('mapbox', [1, 134, 160, 255], [1, 134, 165, 255], [0, 0, 0, 255], [1, 134, 160, 0]);
  assert.deepEqual(mapbox, [0, 0.5, Number.NaN, Number.NaN]);
  const palette = [
    [128, 7, 0],
    [129, 0, 0],
  ];
  const indexed = encode({ width: 2, height: 1, data: Uint8Array.of(1, 0), channels: 1, palette });
  assert.deepEqual([...(await readTiles(indexed, TERRARIUM)).data], [256, 7]);
});

test('a lone tile needs its encoding, and is placed by a path that ends in zoom/x/y', async (t) => {
  const path = join(tempFolder(t), 'fuji.png');
  writeFileSync(path, pngTile(TILE, { encoding: 'mapbox' }));
  const { stderr, status } = sightline(['viewshed', path, '--observer', '3,3', '-o', `${path}.tif`]);
  assert.notEqual(status, 0);
  assert.match(stderr, /fuji\.png: .*--tile-encoding terrarium or --tile-encoding mapbox/);
  await assert.rejects(readTiles(path, TERRARIUM), /impossible heights\. Try `tileEncoding: mapbox`/);
  assertGround(await readTiles({ name: '12/2137/1447.webp', data: await webpTile(TILE) }, TERRARIUM));
});

test('images that cannot hold heights are refused', async () => {
  const refuse = (bytes, message) => assert.rejects(readTiles(bytes, TERRARIUM), message);
  await refuse(await webpTile(TILE, { lossless: 0 }), /lossy WebP/);
  await refuse(await webpTile(TILE, { lossless: 0, height: (lon) => (lon > 7.85 ? 5 : Number.NaN) }), /lossy WebP/);
  await refuse(encode({ width: 1, height: 1, data: Uint16Array.of(9), channels: 1, depth: 16 }), /grey or 16-bit/);
  await refuse(encode({ width: 1, height: 1, data: Uint8Array.of(250, 240, 230), channels: 3 }), /may be a picture/);
  await refuse(encode({ width: 2049, height: 1, data: new Uint8Array(4 * 2049) }), { code: 'LIMIT_EXCEEDED' });
  await refuse(pngTile(TILE).subarray(0, 200), /cut short/);
});

test('a template gives each pixel its place, on a server or on disk, on any number of threads', async (t) => {
  const server = await mirror(t, { encoding: 'mapbox' });
  for (const threads of [1, 2]) {
    assertGround(await server.read(new URL(server.template), { tileEncoding: 'mapbox', threads }), mountains, 0.051);
  }
  const folder = tempFolder(t);
  for (const [zoom, x, y] of FOUR) {
    const path = join(folder, `${zoom}/${x}/${2 ** zoom - 1 - y}.png`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, pngTile([zoom, x, y]));
  }
  const grid = await server.read(join(folder, '{z}/{x}/{-y}.png'), TERRARIUM);
  const [[west, north], [east, south]] = [tileToLonLat(12, 2136, 1447), tileToLonLat(12, 2138, 1449)];
  assertGround(grid, (x, y) => (x > west && x < east && y > south && y < north ? mountains(x, y) : Number.NaN));
  assert.match(grid.warnings.join(), /^INCOMPLETE_COVERAGE: .* of the \d+ tiles at zoom 12\. Their ground is nodata/);
});

test('the default zoom is the finest that the source has and that keeps the job to 256 tiles', async (t) => {
  const server = await mirror(t, { has: ([zoom]) => zoom <= 14, intercept: () => setTimeout(2) });
  const near = await server.read('web:mapterhorn', { radius: 500 });
  assert.equal(zoomOf(near), 14);
  assertGround(near);
  server.requests.length = 0;
  const far = await server.read('web:mapterhorn', { radius: 30_000 });
  assert.equal(zoomOf(far), 12);
  assert.equal(server.requests.length, (far.width * far.height) / 16 ** 2);
  assert.match(far.warnings.join(), /^LARGE_DOWNLOAD: web:mapterhorn: Fetching \d+ tiles at zoom 12/);
  assert.ok(server.busiest > 1 && server.busiest <= 5, `${server.busiest} at once`);
  assert.deepEqual((await server.read('web:mapterhorn', { radius: 30_000 })).warnings, []);
  assert.equal(zoomOf(await server.read('web:mapterhorn', { zoom: 0 })), 0);
});

test('the tiles cover the radius, also across the antimeridian and far north', async (t) => {
  const height = (lon, lat) => 1000 * Math.sin((lon * Math.PI) / 18) + lat;
  const server = await mirror(t, { height });
  for (const [lon, lat] of [
    [179.99, -16.8],
    [-179.99, 78],
  ]) {
    const grid = await server.read('web:mapterhorn', { around: [[lon, lat]], radius: 20_000, zoom: 9 });
    assertGround(grid, height);
    const [[west, north], [east, south]] = [0, grid.data.length - 1].map((cell) => locateCell(grid, cell));
    const across = 0.17 / Math.cos((lat * Math.PI) / 180);
    assert.ok(west < lon - across && east > lon + across && south < lat - 0.17 && north > lat + 0.17);
  }
});

test('only the tiles near the points are fetched, or for lines those that are read', async (t) => {
  const server = await mirror(t);
  const around = [
    [7.84, 46.56],
    [8.6, 47.1],
  ];
  for (const radius of [0, 1000]) {
    const source = await openUnchanged('web:mapterhorn', { around, radius, cacheDir: server.cacheDir, onWarning() {} });
    await source.read({ column: 40, row: 40, width: 2, height: 2 });
    assert.ok(source.width * source.height >= 90 * 16 ** 2);
    await source.close();
  }
  assert.ok(server.requests.length <= 9, server.requests.join());
});

test('a missing tile is enlarged from its nearest ancestor, with no seam, and a warning', async (t) => {
  // Bilinear enlargement gives back a plane in Web Mercator exactly.
  const plane = (lon, lat) => 900 * lon - 40_000 * Math.asinh(Math.tan((lat * Math.PI) / 180)) + 31_000;
  const has = ([zoom, x, y]) => zoom <= 5 || (zoom === 11 && y < 724) || (zoom === 13 && x === 4274);
  const grid = await (await mirror(t, { height: plane, has })).read('web:mapterhorn');
  assert.equal(zoomOf(grid), 13);
  assertGround(grid, plane, 0.005);
  assert.match(
    grid.warnings.join(),
    /^FALLBACK: web:mapterhorn: It lacks \d+ of the \d+ tiles at zoom 13.* down to zoom 5/,
  );
  const sea = await mirror(t, { height: () => 0, has: ([zoom]) => zoom <= 2 });
  const coast = await sea.read('web:mapterhorn', { radius: 3000 });
  assert.equal(zoomOf(coast), 12);
  assertGround(coast, () => 0);
});

test('a job that is unbounded, too large or misnamed is refused before anything is fetched', async (t) => {
  const server = await mirror(t);
  const refuse = (input, options, message) => assert.rejects(server.read(input, options), message);
  await refuse('web:mapterhorn', { radius: undefined }, /web:mapterhorn: .* Give `radius`/);
  await refuse('web:copernicus', { around: undefined }, /with `around` and `radius`/);
  await refuse(
    'web:mapterhorn',
    { zoom: 17 },
    /spans [\d,]+ tiles at zoom 17, and the limit is 4,096\. Give `zoom: 16`/,
  );
  await refuse('web:mapterhorn', { zoom: 18 }, /zooms are 0 to 17/);
  await refuse('web:mapterhorn', { zoom: 1.5 }, /whole number/);
  await refuse('web:mapterhorn', { around: [[2_630_000, 1_150_000]] }, /a longitude and a latitude/);
  await refuse('web:copernicus', { radius: 900_000 }, /limit is 100/);
  await refuse('web:matterhorn', {}, /Use web:mapterhorn or web:copernicus/);
  await refuse(['web:mapterhorn', 'dem.tif'], {}, /Name it alone/);
  await refuse(server.template, {}, /tileEncoding: terrarium/);
  await refuse(`${server.url}/{z}/{x}.png`, TERRARIUM, /has \{z\}, \{x\} and \{y\}/);
  await refuse(`${server.url}/dem.tif`, { offline: true }, /cannot be read with `offline`/);
  assert.deepEqual(server.requests, []);
});

test('a PMTiles archive is read whole or about a point, with the encoding that it states', async () => {
  const whole = await readTiles(archiveOf(), TERRARIUM);
  assert.equal(whole.width, 32);
  assertGround(whole);
  const part = await readTiles(archiveOf({ gzip: false, metadata: { encoding: 'terrarium' } }), { ...JOB, radius: 10 });
  assert.equal(part.width, 16);
  assertGround(part);
  await assert.rejects(readTiles(archiveOf()), /tileEncoding/);
  await assert.rejects(readTiles(archiveOf(), { ...TERRARIUM, zoom: 13 }), /zooms are 12 to 12/);
  await assert.rejects(readTiles(archiveOf(), { ...TERRARIUM, around: [[0, 0]], radius: 9 }), /no tile at or near/);
  await assert.rejects(readTiles(archiveOf({ tileType: 1 }), TERRARIUM), /vector tiles/);
  await assert.rejects(readTiles(archiveOf().subarray(0, -9), TERRARIUM), /cut short/);
  const lossy = await webpTile(TILE, { lossless: 0 });
  await assert.rejects(readTiles(archiveOf({}, [[TILE, lossy]]), TERRARIUM), /tile 12\/2137\/1447: It is lossy WebP/);
  const mixed = FOUR.map((tile, i) => [tile, pngTile(tile, { side: i ? 16 : 8 })]);
  await assert.rejects(readTiles(archiveOf({}, mixed), TERRARIUM), /all of one size/);
});

test('mutated images and archives never crash or hang', async () => {
  const random = seeded(16);
  for (const original of [pngTile(TILE), await webpTile(TILE), archiveOf(), archiveOf({ gzip: false })]) {
    let refused = 0;
    for (let round = 0; round < Number(process.env.SIGHTLINE_FUZZ_ROUNDS ?? 120); round++) {
      const mutant = Uint8Array.from(original).subarray(0, round % 10 ? undefined : random.int(0, original.length));
      for (let left = random.int(1, 3); left > 0; left--) {
        const at = random.int(0, random.pick([40, 200, mutant.length]));
        mutant[at] = random.pick([0, 255, mutant[at] + 1, random.int(0, 255)]);
      }
      await readTiles(mutant, { ...TERRARIUM, memory: 2 ** 24, onWarning() {} }).catch((error) => {
        assert.ok(error instanceof SightlineError, `round ${round}: ${error.stack}`);
        refused++;
      });
    }
    assert.ok(refused > 0);
  }
});
