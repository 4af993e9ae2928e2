// Every polygon that is written is valid by GEOS, and keeps its area.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { polygonsArea } from '../../../../dist/core/geometry/union.js';
import { validPolygons } from '../../../../dist/core/geometry/valid/polygons.js';
import { runSync } from '../../../../dist/core/steps.js';
import { dissolveTinViewsheds, isovist, isovistUnion, prepareScene, tinViewshed } from '../../../../dist/index.js';
import { encodeGeoJson, encodeOutline } from '../../../../dist/io/index.js';
import { regionToWkt } from '../../../../dist/io/vector/write-wkt.js';
import { askGdal } from '../../../crs/support.js';
import { ROUNDS, randomObserver, randomPolygon, randomScene } from '../../../polygon/shapes.js';
import { needs } from '../../../support/needs.js';
import { seeded } from '../../../support/random.js';
import { randomSight, randomTin } from '../../../tin/meshes.js';

const seeds = (count) => Array.from({ length: count * ROUNDS }, (_, seed) => seed);
const pairsOf = (ring) => Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]);
const closed = (ring) => [...pairsOf(ring), [ring[0], ring[1]]];
const asGiven = (polygons) => ({ type: 'MultiPolygon', coordinates: polygons.map((rings) => rings.map(closed)) });
const geometriesOf = (bytes) => JSON.parse(Buffer.from(bytes)).features.map(({ geometry }) => geometry);
const asWritten = async (polygons, crs, dimensions) =>
  geometriesOf(await encodeGeoJson([{ polygons, dimensions }], { crs }))[0];

/** Each case is a label, a geometry, and perhaps its area. */
function assertValid(cases) {
  const solid = cases.filter(([, geometry, area]) => geometry ?? assert.ok(!(area > 1e-6)));
  assert.ok(solid.length > 0.8 * cases.length);
  const answers = askGdal(
    'measure',
    solid.map(([, geometry]) => [geometry]),
  );
  const isWrong = ([, , area], i) => !answers[i]?.valid || Math.abs(answers[i].area - area) > 1e-6 * (1 + area);
  assert.deepEqual(
    solid.filter(isWrong).map(([label]) => label),
    [],
  );
}

function windingNumber(rings, [x, y]) {
  let winding = 0;
  for (const ring of rings.map(closed)) {
    for (let i = 1; i < ring.length; i++) {
      const [[ax, ay], [bx, by]] = [ring[i - 1], ring[i]];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) winding += by > ay ? 1 : -1;
    }
  }
  return winding;
}

/** Rings on a small lattice, which is turned and scaled so that its ties are near ones. */
function tangle(random) {
  const [size, angle, origin] = [
    random.pick([2, 3, 5, 9]),
    random.pick([0, 0, 0.3, 1e-15]),
    random.pick([0, 0.1, 5e6]),
  ];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const place = (x, y) => [origin + 0.7 * (x * cos - y * sin), origin + 0.7 * (x * sin + y * cos)];
  const corner = () => place(random.int(0, size), random.int(0, size));
  const rings = Array.from({ length: random.int(1, 6) }, () =>
    Array.from({ length: random.int(3, 12) }, corner).flat(),
  );
  return { rings, probes: Array.from({ length: 30 }, () => place(size * random(), size * random())) };
}

test('tangled rings give the ground that they wind round', () => {
  for (const seed of [922, ...seeds(200)]) {
    const { rings, probes } = tangle(seeded(seed));
    const polygons = validPolygons(rings);
    for (const probe of probes) {
      const holders = polygons.map((polygon) => windingNumber(polygon, probe)).filter((winding) => winding !== 0);
      assert.deepEqual(holders, windingNumber(rings, probe) > 0 ? [1] : [], `seed ${seed}`);
    }
  }
});

test('what comes of tangled rings is valid', needs('gdal'), () => {
  assertValid(seeds(200).map((seed) => [seed, asGiven(validPolygons(tangle(seeded(seed)).rings))]));
});

test('valid polygons come back as they were', () => {
  const [frame, hole, island] = [
    [9, 0, 9, 9, 0, 9, 0, 0],
    [0, 0, 1, 8, 8, 8, 8, 1],
    [4.1, 4, 5, 4, 4, 5],
  ].map((ring) => Float64Array.from(ring));
  assert.deepEqual(validPolygons([island, frame, hole]), [[island], [frame, hole]]);
});

/** A CRS, and the x and y of the origin in it. The last two lie on the antimeridian, and at a pole. */
const PLACES = [
  [undefined, 0, 0],
  ['EPSG:32633', 612_345.678, 5_500_000.1],
  ['EPSG:32760', 819_448, 8_117_995],
  ['EPSG:3031', -2, -3],
];

async function randomViews(random) {
  const [crs, east, north] = random.pick(PLACES);
  const scale = random.pick([1, 1, 0.1, 300]);
  const placed = (path) => path.map((value, i) => scale * value + (i % 2 ? north : east));
  const ring = random() < 0.5 ? randomPolygon(random) : undefined;
  const { polygons, lines = [], size } = ring ? { polygons: [[ring]] } : randomScene(random);
  const scene = prepareScene({ polygons: polygons.map((rings) => rings.map(placed)), lines: lines.map(placed) });
  const views = [];
  for (let count = random.int(1, 6); count > 0; count--) {
    const observer = placed(ring ? randomObserver(random, ring) : [0, 1].map(() => random.int(0, 2 * size) / 2));
    const from = 45 * random.int(0, 7);
    const azimuth = random.pick([undefined, [from, from + random.pick([45, 180, 315])]]);
    views.push(await isovist(scene, { observer, azimuth, radius: random.pick([undefined, undefined, 3 * scale]) }));
  }
  return { crs, views, union: await isovistUnion(scene, views) };
}

test('isovists and their unions are valid', needs('gdal'), async () => {
  const cases = [];
  for (const seed of seeds(100)) {
    const { crs, views, union } = await randomViews(seeded(seed));
    cases.push([`${seed} union`, asGiven(union.polygons), union.area]);
    for (const polygons of [union.polygons, ...views.map(({ ring }) => [[ring]])]) {
      const area = polygonsArea(polygons);
      cases.push([`${seed} WKT`, runSync(regionToWkt(polygons.flat())), area]);
      cases.push([`${seed} in ${crs}`, await asWritten(polygons, crs), crs ? undefined : area]);
    }
  }
  assertValid(cases);
});

test('the parts and regions of TINs are valid', needs('gdal'), async () => {
  const cases = [];
  for (const seed of seeds(25)) {
    const random = seeded(seed);
    const tin = randomTin(random);
    const crs = random.pick([undefined, tin.vertices[0] > 1000 ? 'EPSG:32633' : 'EPSG:3031']);
    const views = [];
    for (let count = random.int(1, 3); count > 0; count--) views.push(await tinViewshed(tin, randomSight(random, tin)));
    const region = await dissolveTinViewsheds(views);
    for (const polygon of region) cases.push([`${seed} region`, asGiven([polygon])]);
    cases.push([`${seed} in ${crs}`, await asWritten(region, crs), crs ? undefined : polygonsArea(region)]);
    const { offsets, vertices, triangles } = views[0].polygons;
    const parts = Array.from(triangles, (_, i) => [[vertices.subarray(3 * offsets[i], 3 * offsets[i + 1])]]);
    const features = parts.map((polygons) => ({ polygons, dimensions: 3 }));
    for (const part of geometriesOf(await encodeGeoJson(features, { crs }))) cases.push([`${seed} part`, part]);
  }
  assertValid(cases);
});

test('outlines are valid, and stop at the poles', needs('gdal'), async () => {
  const grids = [
    ['EPSG:4326', [-195, 30, 0, 105, 0, -30]],
    ['EPSG:4326', [0, 30, 0, 90, 0, -180 / 7]],
    ['EPSG:3413', [-600, 100, 0, 350, 0, -100]],
    ['EPSG:32633', [500_000, 0.001, 0, 5e6, 0, -0.001]],
    ['EPSG:32633', [100_000, 2000, 0, 7e6, 0, -0.01]],
  ];
  const cases = [];
  for (const seed of seeds(5)) {
    const random = seeded(seed);
    const [crs, transform] = grids[seed % grids.length];
    const data = Uint8Array.from({ length: 84 }, () => random() < 0.7);
    for (const part of geometriesOf(await encodeOutline({ width: 12, height: 7, transform, crs, data }))) {
      assert.ok(part.coordinates.flat(3).every((value, i) => Math.abs(value) <= (i % 2 ? 90 : 180)));
      cases.push([seed, part]);
    }
  }
  assertValid(cases);
});

test('a polygon may hold the whole world, or go round it along a pole', needs('gdal'), async () => {
  const box = (west, south, east, north) => [west, south, east, south, east, north, west, north];
  const all = [[box(-180, -90, 180, 90)], [box(0, -90, 360, 90), box(170, 0, 200, 9)], [box(0, 80, 360, 90)]];
  const cases = [];
  for (const rings of all) cases.push([rings, await asWritten([rings], 'EPSG:4326'), polygonsArea([rings])]);
  assertValid(cases);
});

test('a position that JSON cannot hold is refused', async () => {
  await assert.rejects(asWritten([[[0, 0, 1, 0, Number.NaN, 1]]]), /2 finite numbers/);
  await assert.rejects(asWritten([[[0, 0, 5, 1, 0, 5, 1, 1]]], undefined, 3), /3 finite numbers/);
});
