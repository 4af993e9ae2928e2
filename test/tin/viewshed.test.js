import assert from 'node:assert/strict';
import test from 'node:test';
import { polygonsArea } from '../../dist/core/geometry/union.js';
import { createTin, dissolveTinViewsheds, tinViewshed } from '../../dist/index.js';
import { TIN_VIEWSHED_OPTIONS } from '../../dist/tin/options.js';
import { resolveView } from '../../dist/tin/resolve-view.js';
import { splitByVisibility } from '../../dist/tin/split.js';
import { computeTinViewshed } from '../../dist/tin/viewshed.js';
import { SAMPLE } from '../polygon/shapes.js';
import { seeded } from '../support/random.js';
import { areaOf, checkView, clearance, pathsOf } from './brute-force.js';
import { facesOf, randomSight, randomTin } from './meshes.js';

const [PARTITIONS, SCHEDULES] = ['partition', 'schedule'].map((name) =>
  Object.keys(TIN_VIEWSHED_OPTIONS[name].type.choices),
);

const near = (actual, expected, share = 1e-9) =>
  assert.ok(Math.abs(actual - expected) <= share * Math.abs(expected) + 1e-8, `${actual} is not ${expected}`);

/** A strip 2 wide with these heights at x = 0, 1, 2, ... */
const strip = (heights, options) =>
  createTin(
    heights.flatMap((z, x) => [x, -1, z, x, 1, z]),
    options,
  );

function hills(count) {
  const random = seeded(count);
  const point = (x, y) => [500_000 + x, 4_700_000 + y, 30 * Math.sin(x / 70) * Math.cos(y / 90) + random()];
  return createTin(Array.from({ length: count }, () => point(1000 * random(), 800 * random())).flat());
}

test('sampled points agree with their sight lines, under any partition', async () => {
  const totals = { seen: 0, hidden: 0 };
  for (let seed = 0; seed < 350 * SAMPLE; seed++) {
    const random = seeded(seed);
    const tin = randomTin(random);
    const sight = randomSight(random, tin);
    const plain = await tinViewshed(tin, sight);
    const layout = { partition: random.pick(PARTITIONS), sectors: random.int(1, 40) };
    const split = await computeTinViewshed(tin, { ...sight, ...layout }, { splitLoad: 4 });
    const { refined } = await resolveView(tin, sight);
    for (const view of [plain, split]) {
      const counts = checkView(refined.tin, view, { ...sight, parents: refined.parents, random, samples: 60 });
      totals.seen += counts.seen;
      totals.hidden += counts.hidden;
    }
    near(split.visibleArea, plain.visibleArea);
    near(split.visibleSurfaceArea, plain.visibleSurfaceArea, 1e-8);
    near(polygonsArea(await dissolveTinViewsheds([split])), plain.visibleArea, 1e-6);
  }
  assert.ok(totals.seen > 5000 * SAMPLE && totals.hidden > 5000 * SAMPLE);
});

test('the region is the same under every partition, schedule and thread count', async () => {
  const tin = hills(15_000);
  const sight = { observer: [500_310, 4_700_280], observerHeight: 25 };
  const first = await tinViewshed(tin, { ...sight, sectors: 1 });
  checkView(tin, first, { random: seeded(1), samples: 300 });
  for (const partition of PARTITIONS) {
    const views = [];
    for (const schedule of SCHEDULES) {
      for (const threads of [1, 2, 3]) {
        const options = { ...sight, partition, schedule, sectors: 13 };
        views.push(await computeTinViewshed(tin, options, { threads, splitLoad: 40 }));
      }
    }
    for (const view of views) assert.deepEqual({ ...view, summary: 0 }, { ...views[0], summary: 0 });
    const [view] = views;
    near(view.visibleArea, first.visibleArea, 1e-12);
    near(view.visibleSurfaceArea, first.visibleSurfaceArea, 1e-12);
    assert.deepEqual(view.polygons.triangles.toSorted(), first.polygons.triangles.toSorted());
    assert.equal(view.polygons.vertices.length, first.polygons.vertices.length);
    assert.equal(view.horizon.vertices.length, first.horizon.vertices.length);
    assert.equal(view.summary.sectors > 13, partition === 'adaptive');
  }
});

test('the split mesh covers the TIN once, and its visible faces are the union', async () => {
  const areaOfPart = ({ vertices, triangles }) =>
    facesOf({ vertices: vertices, triangles: triangles }).reduce((sum, face) => sum + Math.abs(areaOf(face)), 0);
  for (let seed = 0; seed < 60 * SAMPLE; seed++) {
    const random = seeded(seed);
    const tin = randomTin(random);
    const views = [await tinViewshed(tin, randomSight(random, tin)), await tinViewshed(tin, randomSight(random, tin))];
    const { vertices, triangles, visible: counts } = await splitByVisibility(tin, views);
    const [visible, hidden] = [[0, 3 * counts.triangles], [3 * counts.triangles]].map((range) => ({
      vertices,
      triangles: triangles.subarray(...range),
    }));
    const whole = facesOf(tin).reduce((sum, face) => sum + areaOf(face), 0);
    near(areaOfPart(visible) + areaOfPart(hidden), whole, 1e-6);
    near(1 + areaOfPart(visible), 1 + polygonsArea(await dissolveTinViewsheds(views)), 1e-5);
  }
});

test('no ring of a dissolved region touches itself', async () => {
  const tin = hills(15_000);
  const region = await dissolveTinViewsheds([
    await tinViewshed(tin, { observer: [500_310, 4_700_280], observerHeight: 25 }),
  ]);
  assert.ok(region.some((polygon) => polygon.length > 1));
  for (const ring of region.flat()) {
    const points = Array.from({ length: ring.length / 2 }, (_, i) => `${ring[2 * i]} ${ring[2 * i + 1]}`);
    assert.equal(new Set(points).size, points.length);
  }
});

test('a ridge casts the shadow that geometry gives', async () => {
  // From 3 m up, the line over the ridge at x = 2 falls by 1 in 2 and lands at x = 6.
  const tin = strip([0, 0, 2, 0, 0, 0, 0, 0, 0]);
  const view = await tinViewshed(tin, { observer: [0, 0], observerHeight: 3 });
  near(view.visibleArea, 2 * (2 + 2));
  near(view.visibleSurfaceArea, 2 * (1 + Math.sqrt(5) + 2));
  const raised = await tinViewshed(tin, { observer: [0, 0], observerHeight: 3, targetHeight: 0.75 });
  near(raised.visibleArea, 2 * (2.5 + 3.5));
});

test('flat ground shows whole, even from an eye on it', async () => {
  for (const observer of [
    [0, -1],
    [2, 1],
    [2, 0],
    [2.3, 0.1],
  ]) {
    const view = await tinViewshed(strip([5, 5, 5, 5, 5]), { observer, observerHeight: 0 });
    near(view.visibleArea, 8);
    assert.equal(view.polygons.vertices.length, 8 * 9);
  }
});

test('curvature, units and the radius are measured in metres', async () => {
  const square = [-9000, -9000, 0, 9000, -9000, 0, 9000, 9000, 0, -9000, 9000, 0];
  const disc = await tinViewshed(createTin(square, { xyUnit: 'ft' }), {
    observer: [5, 1],
    radius: 100,
    innerRadius: 50,
  });
  near(disc.visibleArea, Math.PI * 7500, 1e-4);
  const lonLat = createTin([9, 59, 0, 11, 59, 0, 10, 61, 0], { crs: 'EPSG:4326' });
  const round = await tinViewshed(lonLat, { observer: [10, 60], radius: 1000, curvature: false });
  near(round.visibleArea, Math.PI * 1e6, 1e-4);

  const sea = createTin(Array.from({ length: 900 }, (_, i) => [10 * i, 0, 0, 10 * i, 1, 0]).flat());
  const { visibleArea } = await tinViewshed(sea, { observer: [0, 0], observerHeight: 2, curvature: true });
  near(visibleArea, Math.sqrt((2 * 2 * 6_371_008.8) / 0.87), 2e-3);
});

test('a CRS of null is none, and what is no CRS is refused', async () => {
  const view = (crs) => tinViewshed(strip([0, 1], { crs }), { observer: [0, 0] });
  assert.equal((await view(null)).summary.curvature, false);
  for (const crs of [32611, {}]) await assert.rejects(view(crs), { code: 'INVALID_CRS' });
});

test('the horizon is the ground that nothing stands above', async () => {
  const tin = hills(400);
  const { horizon, summary } = await tinViewshed(tin, { observer: [500_500, 4_700_400], sectors: 7 });
  const fromEye = ([x, y, z]) => [x - 500_500, y - 4_700_400, z - summary.observerElevation];
  const corners = Array.from(tin.triangles, (v) => fromEye(tin.vertices.subarray(3 * v)));
  const faces = Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
  let turn = 0;
  for (const line of pathsOf(horizon).map((path) => path.map(fromEye))) {
    for (const [i, b] of line.slice(1).entries()) {
      const a = line[i];
      turn += Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
      const farBeyond = a.map((value, axis) => 500 * (value + b[axis]));
      assert.ok(Math.abs(clearance(faces, farBeyond)) < 0.01);
    }
  }
  near(turn, 2 * Math.PI, 1e-7);
});

test('bad observers and options are refused, and a job can be stopped', async () => {
  const tin = strip([0, 1, 2, 3]);
  const refuses = (options, code, message) => assert.rejects(tinViewshed(tin, options), { code, message });
  await refuses(
    { observer: [9, 9] },
    'INVALID_OBSERVER',
    /outside the TIN, which spans 0,-1 to 3,1.*`observerElevation`/,
  );
  await refuses({ observer: [0, 2.5] }, 'INVALID_OBSERVER', /swap/);
  await refuses({ observer: [1, 0], height: 3 }, 'INVALID_OPTION', /no option height/);
  await refuses({ observer: [1, 0], observerHeight: 1, observerElevation: 1 }, 'INVALID_OPTION', /not both/);
  await refuses({ observer: [1, 0], lonlat: true }, 'INVALID_CRS', /no CRS/);
  await refuses({ observer: [1, 0], signal: AbortSignal.abort() }, 'ABORTED', /stopped/);
  await assert.rejects(tinViewshed({}, { observer: [1, 0] }), /createTin/);
});
