import assert from 'node:assert/strict';
import test from 'node:test';
import { createGrid, createTin, tinFromGrid, tinViewshed } from '../../dist/index.js';
import { resolveView } from '../../dist/tin/resolve-view.js';
import { SAMPLE } from '../polygon/shapes.js';
import { seeded } from '../support/random.js';
import { areaOf, contains, pathsOf } from './brute-force.js';
import { facesOf, randomTin } from './meshes.js';

const EARTH = 6_371_008.8 / 0.87;
const near = (actual, expected, share) =>
  assert.ok(Math.abs(actual / expected - 1) <= share, `${actual} is not ${expected}`);
const square = (half, options) => createTin([-half, -half, 0, half, -half, 0, half, half, 0, -half, half, 0], options);

test('a flat DEM of 40 km in UTM shows 80.5 km² from its middle, as parts of its own two triangles', async () => {
  const transform = [480_000, 1000, 0, 5_020_500, 0, -1000];
  const tin = await tinFromGrid(
    createGrid({ width: 41, height: 41, data: new Float32Array(41 * 41), transform, crs: 'EPSG:32633' }),
  );
  const { visibleArea, polygons } = await tinViewshed(tin, { observer: [500_500, 5_000_000] });
  near(visibleArea, 80.5e6, 0.02);
  assert.deepEqual([...polygons.triangles].sort(), [0, 1]);
  near(
    pathsOf(polygons).reduce((sum, ring) => sum + areaOf(ring), 0),
    visibleArea,
    1e-9,
  );
});

test('the sea ends at the horizon for any eye, target and place', async () => {
  const sea = square(300_000);
  for (const [observerHeight, targetHeight] of [
    [0.5, 0],
    [1.75, 0],
    [30, 0],
    [2000, 0],
    [10, 10],
  ].slice(0, Math.ceil(5 * SAMPLE))) {
    const options = { observer: [1234, -567], observerHeight, targetHeight, curvature: true };
    const reach = Math.sqrt(2 * EARTH * observerHeight) + Math.sqrt(2 * EARTH * targetHeight);
    near((await tinViewshed(sea, options)).visibleArea, Math.PI * reach ** 2, 0.02);
  }
});

test('the bulge of one long triangle hides the foot of a far coast', async () => {
  // From 2 m up the horizon is 5.41 km away, and at 30 km the sight line over it is 41.3 m high.
  const tin = createTin(
    [
      [0, 0],
      [30_000, 0],
      [30_100, 100],
    ].flatMap(([x, z]) => [x, -500, z, x, 500, z]),
  );
  const rings = pathsOf((await tinViewshed(tin, { observer: [0, 0], observerHeight: 2, curvature: true })).polygons);
  const isSeen = (x) => rings.some((ring) => contains(ring, x, 1));
  assert.deepEqual([5000, 5900, 30_041, 30_042].map(isSeen), [true, false, false, true]);
  for (const [x, , z] of rings.flat()) assert.ok(Math.abs(z - Math.max(x - 30_000, 0)) < 1e-6);
});

test('refining keeps the surface, the links between triangles and the TIN given', async () => {
  let splits = 0;
  for (let seed = 0; seed < 60; seed++) {
    const tin = randomTin(seeded(seed));
    const before = structuredClone([[...tin.vertices], [...tin.triangles], [...tin.twinEdges]]);
    const options = {
      observer: [tin.bounds[0], tin.bounds[1]],
      observerElevation: 9,
      curvature: true,
      refraction: -50_000,
    };
    const { tin: fine, parents, sags } = (await resolveView(tin, options)).refined;
    assert.deepEqual([[...tin.vertices], [...tin.triangles], [...tin.twinEdges]], before);
    assert.ok(!sags, `seed ${seed}`);
    if (!parents) continue;
    splits++;
    const left = facesOf(tin).map(areaOf);
    for (const [i, face] of facesOf(fine).entries()) left[parents[i]] -= areaOf(face);
    assert.ok(left.every((area) => Math.abs(area) < 1e-7));
    for (const [edge, twin] of fine.twinEdges.entries()) {
      if (twin >= 0) assert.equal(fine.twinEdges[twin], edge);
    }
  }
  assert.ok(splits > 30);
});

test('there is no refraction off the Earth, unless it is asked for', async () => {
  const moon = square(10_000, { crs: '+proj=eqc +a=1737400 +b=1737400 +units=m' });
  const { summary, visibleArea } = await tinViewshed(moon, { observer: [0, 0], observerHeight: 2 });
  assert.equal(summary.refraction, 0);
  near(visibleArea, Math.PI * 2 * 1_737_400 * 2, 0.02);
  assert.equal((await tinViewshed(moon, { observer: [0, 0], refraction: 0.1 })).summary.refraction, 0.1);
});

test('an observer east of the antimeridian stands on a TIN that runs past 180°', async () => {
  const tin = createTin([179.9, -17, 0, 180.1, -17, 0, 180.1, -16.6, 0, 179.9, -16.6, 0], { crs: 'EPSG:4326' });
  const { summary, visibleArea } = await tinViewshed(tin, { observer: [-179.98, -16.8] });
  near(summary.observer[0], 180.02, 1e-12);
  near(visibleArea, 80.5e6, 0.02);
});
