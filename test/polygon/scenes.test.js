import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ringArea } from '../../dist/core/geometry/union.js';
import { isovist, isovistUnion, prepareScene } from '../../dist/index.js';
import { seeded } from '../support/random.js';
import { boundedBruteForce, bruteForce } from './brute-force.js';
import { assertRegion, randomObserver, randomPolygon, randomScene, SAMPLE } from './shapes.js';

const L = [0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4];
const box = (west, south, east, north) => [west, south, east, south, east, north, west, north];
const near = (actual, expected, tolerance = 1e-12, label = '') =>
  assert.ok(Math.abs(actual - expected) <= tolerance * Math.max(1, expected), `${actual} is not ${expected} ${label}`);

test('walls that touch, overlap and cross agree with the brute force', () => {
  for (let seed = 0; seed < 200 * SAMPLE; seed++) {
    const random = seeded(seed);
    const { size, ...shapes } = randomScene(random);
    const obstacles = random() < 0.3;
    const scene = prepareScene(shapes, { obstacles });
    for (let i = 0; i < 10; i++) {
      const grid = random.pick([1, 1, 2, 64]);
      const observer = [0, 1].map(() => random.int(-grid, grid * (size + 2)) / grid);
      const wanted = boundedBruteForce(shapes, observer, { obstacles });
      const label = { seed, shapes, observer, obstacles };
      if (wanted.triangles.length === 0) assert.throws(() => scene.visibilityPolygon(observer), /inside an obstacle/);
      else if (wanted.area < 1e-9) near(ringArea(scene.visibilityPolygon(observer)), 0);
      else assertRegion(scene.visibilityPolygon(observer), observer, wanted, label, 1e-8);
    }
  }
});

test('the same scenes in decimals at UTM coordinates give the same areas', () => {
  for (let seed = 0; seed < 150 * SAMPLE; seed++) {
    const random = seeded(seed);
    const { size, polygons, lines } = randomScene(random);
    const moved = (path) => path.map((value, i) => (i % 2 ? 4_700_000.3 : 500_000.7) + value / 10);
    const plain = prepareScene({ polygons, lines });
    const scene = prepareScene({ polygons: polygons.map((rings) => rings.map(moved)), lines: lines.map(moved) });
    for (let i = 0; i < 10; i++) {
      const observer = [0, 1].map(() => random.int(0, 2 * size) / 2);
      const area = 100 * ringArea(scene.visibilityPolygon(moved(observer), { radius: 2 }));
      const label = JSON.stringify({ seed, polygons, lines, observer });
      near(area, ringArea(plain.visibilityPolygon(observer, { radius: 20 })), 1e-5, label);
    }
  }
});

test('a sheaf of walls that all but meet in one point is triangulated', () => {
  for (let seed = 0; seed < 10 * SAMPLE; seed++) {
    const random = seeded(seed);
    const spread = random.pick([Math.PI, 1e-6, 1e-13]);
    const lines = Array.from({ length: 40 }, () => {
      const angle = 0.3 + spread * random();
      return [1 + random(), -1 - random()].flatMap((reach) => [
        0.1 + reach * Math.cos(angle),
        0.7 + reach * Math.sin(angle),
      ]);
    });
    const shapes = { polygons: [[box(-3, -3, 3, 3)]], lines };
    const observer = [0.1, 0.2 + random()];
    near(ringArea(prepareScene(shapes).visibilityPolygon(observer)), bruteForce(shapes, observer).area, 1e-9);
  }
});

/** The area of the brute force's triangles within a radius and a field of view, from many thin rays. */
function sampledArea({ triangles }, { radius = Infinity, azimuth: [from, to] = [0, 360] }) {
  const [rays, width] = [4000, ((to - from + 359) % 360) + 1];
  let area = 0;
  for (let ray = 0.5; ray < rays; ray++) {
    const angle = ((from + (width * ray) / rays) * Math.PI) / 180;
    const [dx, dy] = [Math.sin(angle), Math.cos(angle)];
    const hit = triangles.find(({ from: a, to: b }) => a[0] * dy - a[1] * dx >= 0 && dx * b[1] - dy * b[0] > 0);
    if (!hit) continue;
    const { from: a, to: b, open } = hit;
    const distance = open ? radius : (a[0] * b[1] - a[1] * b[0]) / (dx * (b[1] - a[1]) - dy * (b[0] - a[0]));
    area += (Math.min(distance, radius) ** 2 * width * Math.PI) / 360 / rays;
  }
  return area;
}

test('a radius and a field of view cut the region as rays say they should', async () => {
  for (let seed = 0; seed < 150 * SAMPLE; seed++) {
    const random = seeded(seed);
    const ring = seed % 2 ? randomPolygon(random) : undefined;
    const { size, ...shapes } = ring ? { polygons: [[ring]] } : randomScene(random);
    const observer = ring ? randomObserver(random, ring) : [random.int(0, size), random.int(0, size)];
    const from = random.pick([45 * random.int(0, 7), random.int(0, 359)]);
    const azimuth =
      random() < 0.7 ? [from, (from + random.pick([45, 90, 180, 270, random.int(1, 359)])) % 360] : undefined;
    const limits = { radius: random.pick([1, 2, 2.5, 5]), azimuth };
    const wanted = sampledArea(bruteForce(shapes, observer), limits);
    const { area, longestSightLine } = await isovist(shapes, { observer, ...limits });
    const label = JSON.stringify({ seed, shapes, observer, limits });
    assert.ok(Math.abs(area - wanted) < 4e-3 * limits.radius ** 2, `${area} is not ${wanted}: ${label}`);
    assert.ok(longestSightLine <= limits.radius * (1 + 1e-12), label);
  }
});

test('measures: a wall seen edge on, the radius and the field of view do not occlude', async () => {
  const measures = async (shapes, options) => {
    const { area, perimeter, longestSightLine, occludingLength } = await isovist(shapes, options);
    return [area, perimeter, longestSightLine, occludingLength].map((value) => Number(value.toFixed(9)));
  };
  const root = (square, whole = 0) => Number((whole + Math.sqrt(square)).toFixed(9));
  const room = { polygons: [[L]] };
  assert.deepEqual(await measures(room, { observer: [4, 2] }), [8, 12, root(20), 2]);
  assert.deepEqual(await measures(room, { observer: [3, 1] }), [10, root(8, 12), root(18), root(8)]);
  assert.deepEqual(await measures(room, { observer: [1, 2] }), [12, 16, root(13), 0]);
  assert.deepEqual(await measures(room, { observer: [1, 1], azimuth: [180, 270] }), [1, 4, root(2), 0]);
  assert.deepEqual(await measures(room, { observer: [0, 0], azimuth: [180, 270] }), [0, 0, 0, 0]);
  const { area, occludingLength, open } = await isovist({ lines: [[-1, 0, 1, 0]] }, { observer: [0, 0], radius: 1e4 });
  near(area, Math.PI * 1e8, 2e-4);
  assert.deepEqual([occludingLength, open], [0, true]);
});

test('on a shared wall the first polygon is looked into; obstacles are looked away from', async () => {
  const polygons = [[box(0, 0, 1, 1)], [box(1, 0, 3, 1)]];
  assert.equal((await isovist({ polygons }, { observer: [1, 0.5] })).area, 1);
  assert.equal((await isovist({ polygons: polygons.toReversed() }, { observer: [1, 0.5] })).area, 2);
  near((await isovist({ polygons }, { observer: [1, 1], obstacles: true, radius: 1 })).area, Math.PI / 2, 2e-4);
  await assert.rejects(isovist({ polygons }, { observer: [0.5, 0.25], obstacles: true }), { code: 'INVALID_OBSERVER' });
  const scene = prepareScene({ polygons });
  scene.visibilityPolygon([0.5, 0.5]);
  near(ringArea(scene.visibilityPolygon([1e6, 0], { radius: 1 })), Math.PI, 2e-4);
});

test('lon/lat is measured in metres on the ellipsoid', async () => {
  const shapes = { polygons: [[box(0, 50, 10, 60)]], crs: 'EPSG:4326' };
  // The area between the equator and a parallel, for each radian of longitude, on WGS 84.
  const [minor, e] = [6_356_752.314245, 0.0818191908426215];
  const zone = (sine) => (minor ** 2 / 2) * (sine / (1 - (e * sine) ** 2) + Math.atanh(e * sine) / e);
  const [south, north] = [50, 60].map((degrees) => zone(Math.sin((degrees * Math.PI) / 180)));
  near((await isovist(shapes, { observer: [1, 51] })).area, ((north - south) * Math.PI) / 18, 1e-6);
  const quarter = await isovist(shapes, { observer: [1, 51], radius: 100, azimuth: [30, 120] });
  near(quarter.area, (Math.PI * 100 ** 2) / 4, 2e-4);
  near(quarter.longestSightLine, 100, 1e-5);
});

test('a CRS of null is none', async () => {
  assert.equal((await isovist({ polygons: [[[0, 0, 4, 0, 0, 4]]], crs: null }, { observer: [1, 1] })).area, 8);
});

test('several observers: the union, and its share of the room', async () => {
  const together = async (shapes, observers, options) => {
    const scene = prepareScene(shapes);
    const seen = await Promise.all(observers.map((observer) => isovist(scene, { observer, ...options })));
    const { area, roomArea, coverage } = await isovistUnion(scene, seen);
    return [area, roomArea, coverage];
  };
  assert.deepEqual(
    await together({ polygons: [[L]] }, [
      [3, 1],
      [1, 3],
    ]),
    [12, 12, 1],
  );
  const furnished = { polygons: [[box(0, 0, 6, 6)], [box(2, 2, 4, 4)], [box(7, 0, 8, 1)]] };
  assert.deepEqual(
    await together(furnished, [
      [0, 0],
      [6, 6],
    ]),
    [32, 32, 1],
  );
  assert.deepEqual(await together({ polygons: [[box(0, 0, 1, 1)]] }, [[3, 3]]), [8, 8, 1]);
  const street = { polygons: [[box(0, 0, 4, 1)], [box(0, 3, 4, 4)]] };
  assert.deepEqual((await together(street, [[2, 2]], { radius: 50 })).slice(1), [8, 1]);
});
