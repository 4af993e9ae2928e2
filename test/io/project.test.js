import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { createConverter } from '../../dist/crs/convert.js';
import { resolveCrs } from '../../dist/crs/resolve.js';
import { createGrid, describeSource, lineOfSight, placePoint, viewshed } from '../../dist/index.js';
import { encodeGeoTiff, openGrid, readGrid, readProfile, reopenGrid, writeGrid } from '../../dist/io/index.js';
import { tempFolder } from '../support/command.js';
import { seeded } from '../support/random.js';
import { gdal, storedAnswer, storedFile } from '../support/stored.js';

function makeGrid(width, height, heightAt, { Samples = Float32Array, ...header }) {
  const data = Samples.from({ length: width * height }, (_, i) => heightAt(i % width, Math.floor(i / width)));
  return createGrid({ data, width, height, ...header });
}
const lonLat = (west, north, cell) => ({ crs: 'EPSG:4326', transform: [west, cell, 0, north, 0, -cell] });
const UTM = { crs: 'EPSG:32632', transform: [400_000, 10, 0, 5_100_000, 0, -10] };
const project = async (grid, options) => readGrid(await encodeGeoTiff(grid), { onWarning() {}, ...options });
const whole = ({ width, height }) => ({ column: 0, row: 0, width, height });

/** Gives where the centre of a cell of `result` lies on `input`, in cells from its corner. */
async function locator(input, result) {
  const convert = await createConverter(await resolveCrs(result.crs), await resolveCrs(input.crs));
  const [s, t] = [input.transform, result.transform];
  const middle = s[0] + (s[1] * input.width) / 2;
  return (column, row) => {
    let [x, y] = convert(t[0] + (column + 0.5) * t[1], t[3] + (row + 0.5) * t[5]);
    if (input.crs === 'EPSG:4326') x += 360 * Math.round((middle - x) / 360);
    return [(x - s[0]) / s[1], (y - s[3]) / s[5]];
  };
}

function blend({ data, width, height, nodata }, x, y) {
  const at = (i, j) =>
    i < 0 || j < 0 || i >= width || j >= height || data[j * width + i] === nodata ? Number.NaN : data[j * width + i];
  if (Number.isNaN(at(Math.floor(x), Math.floor(y)))) return Number.NaN;
  let [sum, weights] = [0, 0];
  for (const i of [Math.floor(x - 0.5), Math.floor(x + 0.5)]) {
    for (const j of [Math.floor(y - 0.5), Math.floor(y + 0.5)]) {
      const weight = (1 - Math.abs(i + 0.5 - x)) * (1 - Math.abs(j + 0.5 - y));
      if (!Number.isNaN(at(i, j))) [sum, weights] = [sum + weight * at(i, j), weights + weight];
    }
  }
  return sum / weights;
}

test('heights are the bilinear blend of the cells that have one, for every type of sample', async () => {
  const random = seeded(1);
  for (const Samples of [Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array]) {
    const input = makeGrid(41, 30, () => random.int(0, 9), {
      ...lonLat(8, 47, 0.001),
      Samples,
      nodata: 7,
      zUnit: 'ft',
    });
    const result = await project(input, { project: 'local', zUnit: 'ft' });
    const locate = await locator(input, result);
    assert.equal(result.zUnit, 'm');
    for (const [i, height] of result.data.entries()) {
      const place = locate(i % result.width, Math.floor(i / result.width));
      if (place.some((at) => Math.abs(at - Math.round(at)) < 1e-3)) continue;
      const expected = 0.3048 * blend(input, ...place);
      assert.ok(
        Number.isNaN(expected) ? Number.isNaN(height) : Math.abs(height - expected) < 0.002,
        `${Samples.name} ${i}`,
      );
    }
  }
});

test('positions are good to 0.01 cell: far north, across 180°, over a pole, and on another datum', async () => {
  const random = seeded(2);
  for (const [header, options] of [
    [lonLat(5, 80, 0.02), { project: 'local', cellSize: 900 }],
    [lonLat(177, -16, 0.01), { project: 'local', around: '17S,179W' }],
    [lonLat(-180, 90, 0.6), { project: 'local', around: '89N,179E', cellSize: 150_000 }],
    [lonLat(-3, 55, 0.001), { project: 'EPSG:27700' }],
    [UTM, { project: 'EPSG:4326' }],
  ]) {
    for (const axis of [0, 1]) {
      const input = makeGrid(600, 100, (...cell) => cell[axis] + 0.5, header);
      const result = await project(input, options);
      const locate = await locator(input, result);
      let checked = 0;
      for (let n = 0; n < 1500; n++) {
        const [column, row] = [random.int(0, result.width - 1), random.int(0, result.height - 1)];
        const place = locate(column, row);
        if (place[0] < 0.5 || place[0] > 599.5 || place[1] < 0.5 || place[1] > 99.5) continue;
        assert.ok(
          Math.abs(result.data[row * result.width + column] - place[axis]) < 0.01,
          `${header.transform}: ${place}`,
        );
        checked++;
      }
      assert.ok(checked > 500);
    }
  }
});

const hills = () =>
  makeGrid(
    48,
    40,
    (x, y) => (x > 20 && x < 24 && y > 9 && y < 14 ? -9999 : Math.round(900 + 200 * Math.sin(x / 3) * Math.cos(y / 2))),
    { ...lonLat(7.8, 46.6, 0.002), Samples: Int16Array, nodata: -9999 },
  );

test('it agrees with gdalwarp -r bilinear -et 0, nodata included', async (t) => {
  const path = join(tempFolder(t), 'hills.tif');
  await writeGrid(path, hills());
  for (const [name, crs, options] of [
    [
      'local',
      '+proj=aeqd +lat_0=46.56 +lon_0=7.84 +datum=WGS84',
      { project: 'local', around: [7.84, 46.56], cellSize: 140 },
    ],
    ['utm', 'EPSG:32632', { project: 'EPSG:32632', cellSize: 130 }],
  ]) {
    const { data, width, height, transform: s } = await readGrid(path, options);
    const cells = ['-t_srs', crs, '-te', s[0], s[3] + height * s[5], s[0] + width * s[1], s[3], '-ts', width, height];
    const flags = '-r bilinear -et 0 -ot Float32 -dstnodata nan -co COMPRESS=DEFLATE -co PREDICTOR=3'.split(' ');
    const peer = await readGrid(
      storedFile(`project/${name}.tif`, (to) => gdal('gdalwarp', ...flags, ...cells, path, to)),
    );
    assert.equal(peer.data.length, data.length);
    for (const [i, z] of peer.data.entries())
      assert.ok(
        Number.isNaN(z) ? Number.isNaN(data[i]) : Math.abs(z - data[i]) < 0.02,
        `${name} ${i}: ${z}, ${data[i]}`,
      );
  }
});

test('GDAL reads the local projection from our GeoTIFF', async (t) => {
  const path = join(tempFolder(t), 'local.tif');
  const { crs } = await project(hills(), { project: 'local', around: '46.56N,7.84E' });
  const grid = createGrid({ data: [1], width: 1, height: 1, crs });
  await writeGrid(path, grid);
  const stated = storedAnswer('project/crs', () => gdal('gdalsrsinfo', '-o', 'proj4', path).trim());
  assert.match(stated, /^\+proj=aeqd \+lat_0=46.56 \+lon_0=7.84 \+x_0=0 \+y_0=0 \+datum=WGS84 \+units=m/);
  assert.deepEqual(await placePoint('46.56N,7.84E', (await readGrid(path)).crs), [0, 0]);
});

test('no height depends on the window, the threads, the memory or the process that reads it', async (t) => {
  const random = seeded(3);
  const path = join(tempFolder(t), 'rough.tif');
  await writeGrid(
    path,
    makeGrid(900, 600, () => random.int(0, 40), { ...lonLat(8, 47, 0.001), Samples: Int16Array, nodata: 0 }),
  );
  const options = { project: 'local', around: [8.4, 46.7] };
  const [grid, source] = [await readGrid(path, options), await openGrid(path, { ...options, memory: '8MB' })];
  const copy = await reopenGrid(JSON.parse(JSON.stringify(describeSource(source))));
  t.after(() => Promise.all([source.close(), copy.close()]));
  assert.ok(Buffer.from((await copy.read(whole(copy))).buffer).equals(Buffer.from(grid.data.buffer)));
  for (let n = 0; n < 30; n++) {
    const [column, row, width] = [random.int(0, grid.width - 60), random.int(0, grid.height - 1), random.int(1, 60)];
    const first = row * grid.width + column;
    assert.deepEqual(
      [...(await source.read({ column, row, width, height: 1 }))],
      [...grid.data.subarray(first, first + width)],
    );
  }
  const sight = { observer: [0, 0], observerHeight: 500 };
  const expected = Buffer.from((await viewshed(grid, sight)).data);
  for (const terrain of [source, copy])
    assert.ok(expected.equals((await viewshed(terrain, { ...sight, threads: 2 })).data));
});

test('the cells are square, of the finer spacing, with the observer at the centre of one', async () => {
  const { transform: t, resampled, inputCrs } = await project(hills(), { project: 'local', around: [7.84, 46.56] });
  assert.ok(Math.abs(t[1] - 153.34) < 0.05 && t[5] === -t[1]);
  for (const edge of [t[0], t[3]]) assert.ok(Math.abs(Math.abs((edge / t[1]) % 1) - 0.5) < 1e-9);
  assert.match(resampled, /^bilinearly from cells of 153.\d × 222.3 m in WGS 84/);
  assert.equal(inputCrs.epsg, 4326);
  const around = [
    [179, 10],
    [-179, 10],
    [179.5, 10],
  ];
  const { crs } = await project(
    makeGrid(4, 4, () => 0, lonLat(178, 12, 1)),
    { cellSize: 50_000, around },
  );
  assert.ok(Math.abs(Math.abs(crs.projection.parameters.lon_0) - 180) < 0.01);
});

test('cellSize alone keeps the CRS, and nothing is resampled that need not be', async () => {
  const input = makeGrid(4, 2, (x) => 10 * x, UTM);
  const coarse = await project(input, { cellSize: 20 });
  assert.deepEqual([[...coarse.data], coarse.crs.epsg, coarse.inputCrs], [[5, 25], 32632, undefined]);
  for (const options of [{ cellSize: 10 }, { project: 'EPSG:32632' }])
    assert.equal((await project(input, options)).resampled, undefined);
  assert.deepEqual([...(await project({ ...input, crs: undefined }, { cellSize: 20 })).data], [5, 25]);
});

test("ground on other cells is resampled to the surface's, and the analyses stand on it", async () => {
  const surface = makeGrid(8, 4, () => 150, UTM);
  const ground = await encodeGeoTiff(
    makeGrid(4, 2, (x) => 100 + 4 * x, { ...UTM, transform: [400_000, 20, 0, 5_100_000, 0, -20] }),
  );
  const terrain = await project(surface, { ground });
  assert.deepEqual([...terrain.ground.data.subarray(0, 8)], [100, 101, 103, 105, 107, 109, 111, 112]);
  const from = [400_025, 5_099_985];
  assert.equal((await viewshed(terrain, { observer: from })).summary.groundElevation, 103);
  assert.equal((await lineOfSight(terrain, { from, to: [400_065, 5_099_985] })).visible, false);
  const [half, warnings] = [await encodeGeoTiff(makeGrid(4, 4, () => 0, UTM)), []];
  await project(surface, { ground: half, onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /covers about 50 %/);
  const elsewhere = await encodeGeoTiff(hills());
  await assert.rejects(project(surface, { ground: elsewhere }), /does not overlap/);
});

test('what cannot be projected is refused, with the remedy', async () => {
  await assert.rejects(project({ ...hills(), crs: undefined }, { project: 'local' }), /no CRS.*EPSG:32611/);
  await assert.rejects(project(hills(), { project: 'nearby' }), { code: 'INVALID_CRS' });
  await assert.rejects(project(hills(), { cellSize: 0 }), /above 0/);
  await assert.rejects(project(hills(), { cellSize: 1e-4 }), /larger `?cellSize/);
  await assert.rejects(project(hills(), { project: 'local', around: [400_000, 5e6] }), { code: 'INVALID_OBSERVER' });
  await assert.rejects(
    readProfile({ name: 'a.csv', data: Buffer.from('1\n2\n') }, { project: 'local' }),
    /applies to grids/,
  );
});

test('degrees given to an analysis as the coordinates of a projected terrain draw a warning', async () => {
  const terrain = await project(hills(), { project: 'local', around: [7.82, 46.55] });
  for (const [point, expected] of [
    [{ observer: [7.82, 46.55] }, 1],
    [{ observer: [7.82, 46.55], lonlat: true }, 0],
    [{ observer: [30, 40] }, 0],
  ]) {
    const codes = [];
    await viewshed(terrain, { ...point, onWarning: (_, code) => codes.push(code) });
    assert.equal(codes.filter((code) => code === 'DOUBTFUL_CRS').length, expected);
  }
});

test('a grid of the whole Earth keeps its whole extent', async () => {
  const world = makeGrid(36, 18, () => 1, lonLat(-180, 90, 10));
  for (const [crs, half] of [
    ['EPSG:3857', 20_037_508],
    ['local', 19_700_000],
  ]) {
    const source = await openGrid(await encodeGeoTiff(world), { project: crs, cellSize: 100_000 });
    const { width, transform: t } = source;
    assert.ok(t[0] <= -half && t[0] + width * t[1] >= half, `${crs}: ${t}`);
    await source.close();
  }
});
