// Screens against a brute force and gdal_rasterize, and what is said of shapes that cannot block.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid, describeSource, viewshed } from '../../../dist/index.js';
import { encodeGeoTiff, openGrid, readGrid, reopenGrid, writeGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { gdal, storedFile } from '../../support/stored.js';

const [X, Y, CELL] = [500_000, 5_000_000, 8];
const PLACE = { transform: [X, CELL, 0, Y, 0, -CELL], crs: 'EPSG:32632' };
const level = (width, height, z = 0) =>
  createGrid({ data: new Float32Array(width * height).fill(z), width, height, ...PLACE });
const toMap = (path) => path.map(([x, y]) => [X + CELL * x, Y - CELL * y]);
const collect = (features) => ({ type: 'FeatureCollection', features });
const toFeature = ({ rings, line, height }) => ({
  type: 'Feature',
  properties: { height },
  geometry: rings
    ? { type: 'Polygon', coordinates: rings.map((ring) => toMap([...ring, ring[0]])) }
    : { type: 'LineString', coordinates: toMap(line) },
});
const box = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];
const block = (properties, x = 1) => ({ ...toFeature({ rings: [box(x, 1, 1)] }), properties });

function makeShapes(random, width, height, round) {
  return Array.from({ length: 12 }, () => {
    const [x, y, size] = [random() * width, random() * height, random.pick([3, 10, 60])];
    const path = (length) => Array.from({ length }, () => [x, y].map((at) => round(at + size * (random() - 0.5))));
    const shape = random() < 0.6 ? { rings: [path(random.int(3, 8))] } : { line: path(random.int(2, 5)) };
    return { ...shape, height: random.int(1, 30) };
  }).concat({ rings: [box(round(5.3), round(20.2), 20), box(round(9.1), round(27.7), 8)], height: 4 });
}

const edgesOf = (path, isRing) => path.slice(isRing ? 0 : 1).map((to, i) => [path.at(isRing ? i - 1 : i), to]);

/** Counts the edges to the left of a point. One on an edge counts as a little left of it and below. */
function isInside(rings, x, y) {
  const isLeft = ([a, b]) => {
    const [[x0, y0], [x1, y1]] = a[1] < b[1] ? [a, b] : [b, a];
    return y0 <= y && y < y1 && (x - x0) * (y1 - y0) > (y - y0) * (x1 - x0);
  };
  return rings.flatMap((ring) => edgesOf(ring, true)).filter(isLeft).length % 2 === 1;
}

/** Whether a line meets a cell's square, grown by `margin`. */
function meets(line, column, row, margin) {
  return edgesOf(line, false).some(([a, b]) => {
    let [enter, leave] = [0, 1];
    for (const [axis, low] of [column, row].entries()) {
      const ends = [low - margin, low + 1 + margin].map((edge) => (edge - a[axis]) / (b[axis] - a[axis]));
      [enter, leave] = [Math.max(enter, Math.min(...ends)), Math.min(leave, Math.max(...ends))];
    }
    return enter <= leave;
  });
}

test('the tallest screen on a cell stands on its ground, as a brute force has it, ties and nodata included', async () => {
  for (let seed = 0; seed < 4; seed++) {
    const [random, width, height] = [seeded(seed), 37, 70];
    const shapes = makeShapes(random, width, height, seed % 2 ? (at) => Math.round(2 * at) / 2 : (at) => at);
    const data = Int16Array.from({ length: width * height }, () => (random() < 0.05 ? -1 : random.int(0, 50)));
    const bytes = await encodeGeoTiff(createGrid({ data, width, height, nodata: -1, ...PLACE }));
    const grid = await readGrid(bytes, { screens: collect(shapes.map(toFeature)) });
    assert.deepEqual(grid.ground.data, data);
    for (const [i, z] of data.entries()) {
      const [column, row] = [i % width, Math.floor(i / width)];
      const isOn = ({ rings, line }, margin) =>
        rings ? isInside(rings, column + 0.5, row + 0.5) : meets(line, column, row, margin);
      // A line that only touches a cell may take it or leave it.
      const [least, most] = [-1e-9, 1e-9].map(
        (margin) => z + Math.max(0, ...shapes.filter((shape) => isOn(shape, margin)).map((shape) => shape.height)),
      );
      const found = grid.data[i];
      assert.ok(z < 0 ? Number.isNaN(found) : found >= least && found <= most, `seed ${seed}, cell ${column},${row}`);
    }
  }
});

test('screens take the cells that gdal_rasterize does, from a Shapefile in another CRS too', async (t) => {
  const [folder, side] = [tempFolder(t), 80];
  const shapes = makeShapes(seeded(99), side, side, (at) => at).sort((a, b) => a.height - b.height);
  const bytes = await encodeGeoTiff(level(side, side));
  for (const [kind, ...flags] of [['rings'], ['line', '-at']]) {
    const path = join(folder, `${kind}.geojson`);
    const features = shapes.filter((shape) => shape[kind]).map(toFeature);
    writeFileSync(
      path,
      JSON.stringify({ ...collect(features), crs: { type: 'name', properties: { name: PLACE.crs } } }),
    );
    const extent = ['-te', X, Y - side * CELL, X + side * CELL, Y, '-tr', CELL, CELL];
    const burnt = storedFile(`screens/${kind}.tif`, (to) =>
      gdal('gdal_rasterize', ...flags, '-a', 'height', ...extent, '-ot', 'Byte', '-co', 'COMPRESS=DEFLATE', path, to),
    );
    const lonLat = storedFile(`screens/${kind}.shp.zip`, (to) => gdal('ogr2ogr', '-t_srs', 'EPSG:4326', to, path));
    const expected = Float32Array.from((await readGrid(burnt)).data);
    assert.ok(new Set(expected).size > 2);
    for (const screens of [path, lonLat]) assert.deepEqual((await readGrid(bytes, { screens })).data, expected);
  }
});

test('a long edge follows its course in its own CRS', async () => {
  const grid = createGrid({ ...level(200, 40), transform: [400_000, 1000, 0, 6_670_000, 0, -1000] });
  const wall = {
    type: 'LineString',
    coordinates: [
      [7.3, 60],
      [10.7, 60],
    ],
  };
  const dense = { ...wall, coordinates: Array.from({ length: 341 }, (_, i) => [7.3 + i / 100, 60]) };
  const read = async (screens) => (await readGrid(await encodeGeoTiff(grid), { screens, screenHeight: 1 })).data;
  const [long, short] = [await read(wall), await read(dense)];
  assert.ok(short.filter(Boolean).length > 180 && long.filter((z, i) => z !== short[i]).length <= 2);
});

test('threads, a reopened source and a saved surface give one viewshed, with the eye on the ground', async (t) => {
  const [folder, random, side] = [tempFolder(t), seeded(5), 300];
  const [dem, woods] = ['dem.tif', 'woods.geojson'].map((name) => join(folder, name));
  await writeGrid(dem, {
    ...level(side, side),
    data: Float32Array.from({ length: side * side }, () => 3 * random() - 1),
  });
  const shapes = [...makeShapes(random, side, side, (at) => at), { rings: [box(150, 150, 1)], height: 9 }];
  writeFileSync(woods, JSON.stringify(collect(shapes.map(toFeature))));
  const steps = { screens: [woods], seaLevel: 0 };
  const source = await openGrid(dem, steps);
  const copy = await reopenGrid(JSON.parse(JSON.stringify(describeSource(source))));
  t.after(() => Promise.all([source.close(), copy.close()]));
  assert.ok(source.read.blocks && source.ground.read.blocks);
  const options = { observer: toMap([[150.5, 150.5]])[0], observerHeight: 20, mode: 'height' };
  const whole = await readGrid(dem, steps);
  const expected = await viewshed({ ...whole, ground: undefined }, { ...options, ground: whole.ground });
  assert.ok(expected.summary.observerElevation < 22);
  for (const terrain of [source, copy])
    assert.deepEqual((await viewshed(terrain, { ...options, threads: 2 })).data, expected.data);
});

test('screens stand on a separate ground, and never lower the surface', async () => {
  const surface = await encodeGeoTiff({ ...level(4, 2), data: Float32Array.of(5, 5, 5, 5, 1, 5, 20, 5) });
  const screens = collect([block({ height: 10 }), block({ height: 10 }, 2)]);
  const grid = await readGrid(surface, { screens, ground: await encodeGeoTiff(level(4, 2, 2)) });
  assert.deepEqual([...grid.data], [5, 5, 5, 5, 1, 12, 20, 5]);
  assert.deepEqual([...grid.ground.data], Array(8).fill(2));
});

test('heights are read as people write them, and no shape is left out in silence', async () => {
  const bytes = await encodeGeoTiff(level(3, 3));
  const read = async (screens, options) => {
    const said = [];
    const { data } = await readGrid(bytes, { screens, ...options, onWarning: (text) => said.push(text) });
    return [data[4], said.join('\n')];
  };
  for (const [properties, metres] of [
    [{ HEIGHT: 7 }, 7],
    [{ height: '12,5' }, 12.5],
    [{ Height: '9 m' }, 9],
    [{ height: "100'" }, 30.48],
    [{ height: null }, 3],
    [{ height: 0 }, 0],
  ])
    assert.deepEqual(await read(block(properties), { screenHeight: 3 }), [Math.fround(metres), '']);
  await assert.rejects(read(block({ hoehe: 4 })), /No height is stated for 1 .*hoehe.*screenHeight/);
  await assert.rejects(read(block({ height: -9999 })), /record 1 has .-9999/);
  assert.match(String(await read(block({ height: 'tall' }), { screenHeight: 3 })), /^3,.*tall/);
  assert.match(String(await read(block({}, 50))), /^0,.*none of its screens lies on the terrain/);
  assert.match(String(await read({ type: 'Point', coordinates: [X, Y] })), /points \(1\) are left out/);
  assert.match(String(await read(undefined, { screenHeight: 3 })), /has no effect/);
  assert.deepEqual(await read([block({}, 0), block({})], { screenHeight: [3, 8] }), [8, '']);
  await assert.rejects(read([block({})], { screenHeight: [3, 8] }), /one for each/);
});
