// Where an observer stands and looks: snapping, true north, refraction off the Earth, and a list's own settings.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, cumulativeViewshed, siteObservers, totalViewshed, viewshed } from '../../dist/index.js';
import { seeded } from '../support/random.js';
import { bruteForce } from './brute-force.js';
import { hills, randomTerrain } from './observers/support.js';
import { randomScene } from './scenes.js';

const flat = (width, height, more) => createGrid({ data: new Float32Array(width * height), width, height, ...more });

/** The same grid, read on demand. */
function sourceOf({ data, ...header }) {
  const read = async ({ column, row, width, height }) =>
    data.constructor.from(
      { length: width * height },
      (_, i) => data[(row + Math.floor(i / width)) * header.width + column + (i % width)],
    );
  return { ...header, read, close: async () => {} };
}

test('snap goes to the highest cell in reach, the nearest of equals', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const { grid, options, scene } = randomScene(random, 12, { radius: undefined });
    const { width, axes, column, row, ground = scene.surface } = scene;
    const snap = Math.hypot(axes[0], axes[1]) * random.pick([0, 1, 2, 2.5, 5, 40]);
    const cells = Array.from(ground, (height, at) => {
      const cell = [at % width, Math.floor(at / width)];
      const [dx, dy] = [cell[0] - column, cell[1] - row];
      return { cell, height, distance: Math.hypot(axes[0] * dx + axes[2] * dy, axes[1] * dx + axes[3] * dy) };
    }).filter(({ height, distance }) => !Number.isNaN(height) && distance <= snap + 1e-6);
    const highest = cells.filter(({ height }) => cells.every((other) => other.height <= height));
    const nearest = highest.find(({ distance }) => highest.every((other) => other.distance > distance - 1e-6));
    const { summary } = await viewshed(seed % 2 ? grid : sourceOf(grid), { ...options, snap });
    assert.deepEqual(summary.observerCell, nearest?.cell ?? [column, row], `seed ${seed}`);
    assert.ok(Math.abs(summary.snapDistance - (nearest?.distance ?? 0)) < 1e-6, `seed ${seed}`);
  }
});

test('snapped lists see what their snapped viewsheds do, even from nodata', async () => {
  const grid = hills(60, 50);
  grid.data[20 * 60 + 10] = Number.NaN;
  const observers = [
    [315, 885],
    [1500, 200],
    [900, 1400],
  ];
  const shared = { snap: 100, radius: 300 };
  const { data, views, summary } = await cumulativeViewshed(grid, { observers, ...shared });
  const each = [];
  for (const observer of observers) each.push(await viewshed(grid, { observer, ...shared, fullExtent: true }));
  const sums = data.map((sum, at) => (at === 1210 ? sum : each.filter((view) => view.data[at] === 1).length));
  assert.deepEqual(data, sums);
  assert.deepEqual(
    views.snaps,
    each.map(({ summary }) => ({ point: summary.observer, distance: summary.snapDistance })),
  );
  assert.equal(summary.snapped, 3);
  assert.equal(summary.snapDistance, Math.max(...views.snaps.map(({ distance }) => distance)));
  const { sites } = await siteObservers(grid, { candidates: observers, count: 3, ...shared });
  for (const { candidate, observer, snapDistance } of sites)
    assert.deepEqual({ point: observer, distance: snapDistance }, views.snaps[candidate]);
  await assert.rejects(siteObservers(grid, { count: 1, snap: 30 }), /`candidates`/);
  await assert.rejects(cumulativeViewshed(grid, { observers, snap: -1 }), /snap must be/);
  await assert.rejects(cumulativeViewshed(grid, { observers, ...shared, signal: AbortSignal.abort() }), {
    code: 'ABORTED',
  });
});

test("a row's target elevation or height takes the place of the job's, as the brute force has it", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const { grid, shared, cells, solid, pointOf, viewFrom } = randomTerrain(random, 14, { targetHeight: undefined });
    const owns = [{}, { targetHeight: 2 }, { targetElevation: random.int(-5, 30) }];
    const places = owns.map(() => random.pick(solid));
    const observers = owns.map((own, i) => ({ observer: pointOf(places[i]), ...own }));
    const { data, summary } = await cumulativeViewshed(grid, { ...shared, targetElevation: 8, observers });
    const views = owns.map((own, i) =>
      viewFrom(places[i], { targetHeight: 0, ...(i === 0 ? { targetElevation: 8 } : own) }),
    );
    const expected = cells.map((at) => views.filter((view) => view[at].visible === 1).length);
    assert.deepEqual(
      solid.map((at) => data[at]),
      solid.map((at) => expected[at]),
      `seed ${seed}`,
    );
    assert.equal(summary.targetElevation, 8);
  }
  const grid = flat(3, 3);
  await assert.rejects(viewshed(grid, { observer: [1, 1], targetHeight: 1, targetElevation: 1 }), /not both/);
  await assert.rejects(viewshed(grid, { observer: [1, 1], targetElevation: '5' }), /targetElevation must be/);
  await assert.rejects(totalViewshed(grid, { radius: 1, targetElevation: 1 }), /no option targetElevation/);
});

test("the papers' algorithms honour a target elevation", async () => {
  for (const [seed, algorithm] of ['kreveld', 'external', 'distribution'].entries()) {
    const grid = hills(40, 30);
    const options = { observer: [615, 465], observerElevation: 560, targetElevation: 480 + 20 * seed, model: 'cell' };
    const { data } = await viewshed(grid, { ...options, algorithm });
    const cellAt = bruteForce({
      ...options,
      width: 40,
      height: 30,
      surface: grid.data,
      column: 20,
      row: 14,
      eye: 560,
      axes: [30, 0, 0, -30],
      targetHeight: 0,
    });
    assert.deepEqual(
      data,
      data.map((_, at) => cellAt(at % 40, Math.floor(at / 40)).visible),
    );
    assert.ok(data.includes(0) && data.includes(1));
  }
});

test('an azimuth may count from true north', async () => {
  // In this polar projection the pole is at 0, 0, so true north is toward that point.
  const grid = flat(21, 21, { crs: 'EPSG:3413', transform: [20_000, 100, 0, 1050, 0, -100] });
  const shared = { azimuth: [-20, 20], radius: 700, curvature: false };
  const look = (more) => viewshed(grid, { observer: [21_050, 0], ...shared, ...more });
  assert.deepEqual((await look({ north: 'true' })).data, (await look({ azimuth: [250, 290] })).data);
  assert.notDeepEqual((await look({ north: 'true' })).data, (await look({})).data);

  // Round the pole it differs from each observer to the next.
  const pole = flat(8, 8, { crs: 'EPSG:3413', transform: [-400, 100, 0, 400, 0, -100] });
  const observers = Array.from(pole.data, (_, at) => [100 * (at % 8) - 350, 350 - 100 * Math.floor(at / 8)]);
  const expected = [];
  for (const [x, y] of observers) {
    const north = (Math.atan2(-x, -y) * 180) / Math.PI;
    const { summary } = await viewshed(pole, { observer: [x, y], ...shared, azimuth: [north - 20, north + 20] });
    expected.push(summary.visibleCells);
  }
  const { views } = await cumulativeViewshed(pole, { observers, ...shared, north: 'true' });
  assert.deepEqual([...views.visibleCells], expected);
  assert.deepEqual([...(await totalViewshed(pole, { ...shared, north: 'true' })).data], expected);
  await assert.rejects(viewshed(flat(3, 3), { observer: [1, 1], ...shared, north: 'true' }), /True north needs a CRS/);
});

test('refraction defaults to 0 off the Earth', async () => {
  const moon = flat(400, 1, { crs: '+proj=stere +lat_0=-90 +R=1737400', transform: [5000, 10, 0, 5000, 0, -10] });
  const options = { observer: [5005, 4995], observerHeight: 2 };
  const { data, summary } = await viewshed(moon, options);
  assert.deepEqual([data.lastIndexOf(1), summary.refraction], [264, 0]);
  assert.equal((await viewshed(moon, { ...options, refraction: 0.13 })).data.lastIndexOf(1), 283);
  assert.equal((await cumulativeViewshed(moon, { observers: [options] })).data.lastIndexOf(1), 264);
  assert.equal((await totalViewshed(moon, { radius: 4000, observerHeight: 2 })).data[0], 265);
});

test("an entry's settings count wherever they stand, and any other key draws a warning", async (t) => {
  const wall = createGrid({ data: [0, 0, 5, 0, 0], width: 5, height: 1 });
  const logged = t.mock.method(console, 'warn', () => {});
  const seen = async (entry) => {
    logged.mock.resetCalls();
    const observers = [1, 2].map(() => ({ observer: [0.5, 0.5], ...entry }));
    const { data } = await cumulativeViewshed(wall, { observers, observerElevation: 1 });
    return [data.join(''), ...logged.mock.calls.map(({ arguments: [text] }) => text.split('. ')[0])];
  };
  assert.deepEqual(await seen({}), ['22200']);
  assert.deepEqual(await seen({ observerHeight: 60 }), ['22222']);
  assert.deepEqual(await seen({ observerHeight: 60, options: { radius: 3 } }), ['22220']);
  assert.deepEqual(await seen({ height: 60 }), ['22200', 'Sightline: observer 1: Its height is ignored']);
  assert.deepEqual(await seen({ observerHeight: 60, options: { observerElevation: 1 } }), [
    '22200',
    'Sightline: observer 1: Its observerHeight is ignored, as its options take its place.',
  ]);
  const [site] = (await siteObservers(wall, { count: 1 })).sites;
  assert.equal((await seen(site)).length, 1);
});

test('progress only rises, through snapping and choosing, and a signal stops each stage', async () => {
  const observers = Array.from({ length: 40 }, (_, i) => [100 + 40 * i, 100 + 30 * i]);
  for (const [job, options] of [
    [cumulativeViewshed, { observers, snap: 60 }],
    [siteObservers, { candidates: observers, snap: 60, count: 4 }],
    [siteObservers, { count: 4, radius: 600 }],
  ]) {
    const shares = [];
    await job(hills(60, 50), { ...options, onProgress: (done) => shares.push(done) });
    assert.deepEqual(
      shares,
      shares.toSorted((a, b) => a - b),
    );
    assert.ok(shares[1] < 0.02 && shares.at(-1) === 1);
    for (const stop of job === siteObservers ? [0.01, 0.86] : [0.01]) {
      const controller = new AbortController();
      const onProgress = (done) => done > stop && controller.abort();
      await assert.rejects(job(hills(60, 50), { ...options, onProgress, signal: controller.signal }), {
        code: 'ABORTED',
      });
    }
  }
});
