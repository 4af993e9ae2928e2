// The warnings of a terrain that is too short, and of the sea.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeCumulative } from '../../dist/grid/cumulative/cumulative.js';
import { markReach } from '../../dist/grid/reach.js';
import { SEA_REMEDY } from '../../dist/grid/terrain-checks.js';
import { createSampler, resolveViewpoint } from '../../dist/grid/viewpoint.js';
import { computeViewshed } from '../../dist/grid/viewshed/viewshed.js';
import { createGrid, cumulativeViewshed, siteObservers, totalViewshed, viewshed } from '../../dist/index.js';
import { createScratchStorage } from '../../dist/io/files/scratch-storage.js';
import { seeded } from '../support/random.js';
import { randomScene } from './scenes.js';

/** 100 × 100 cells of 100 m. */
const terrain = (heightAt, more) =>
  createGrid({
    data: Float32Array.from({ length: 10_000 }, (_, at) => heightAt(at % 100, Math.floor(at / 100))),
    ...{ width: 100, height: 100, transform: [500_000, 100, 0, 6_000_000, 0, -100], crs: 'EPSG:32631', ...more },
  });
const cell = (column, row) => [500_050 + 100 * column, 5_999_950 - 100 * row];
const PLAIN = terrain(() => 5);

async function warningsOf(job, grid, options, ...more) {
  const warnings = [];
  await job(grid, { ...options, onWarning: (text) => warnings.push(text) }, ...more);
  return warnings.join('\n');
}

test('a radius that passes the edge draws a warning with the share covered', async () => {
  const from = (observer, more) => warningsOf(viewshed, PLAIN, { observer, radius: 4000, ...more });
  assert.equal(await from(cell(50, 50)), '');
  assert.equal(await from(cell(0, 0), { radius: undefined }), '');
  assert.equal(await from(cell(0, 50), { azimuth: [10, 170] }), '');
  assert.match(await from(cell(0, 50)), /^The terrain covers 51 % of the circle of radius 4000 m\./);
  assert.match(await from(cell(0, 0)), /covers 26 % of the circle/);
  assert.match(await from(cell(0, 0), { azimuth: [0, 180], innerRadius: 4000 }), /covers 50 % of the sector/);
  // The whole terrain, 100 km², lies within the circle.
  for (const observer of [cell(20, 70), cell(-30, 50)]) {
    const { summary } = await viewshed(PLAIN, { observer, observerElevation: 9, radius: 20_000 });
    assert.ok(Math.abs(summary.terrainShare - 100 / (400 * Math.PI)) < 1e-3);
  }
});

test('a list draws one such warning, and so do an area and a total', async () => {
  const observers = [cell(50, 50), cell(0, 50), { observer: cell(0, 0), name: 'Corner' }];
  const once = /^\w+ 3 \("Corner"\): The terrain covers 26 % .* falls short for 1 more of the 3 [^\n]*$/;
  assert.match(await warningsOf(cumulativeViewshed, PLAIN, { observers, radius: 4000 }), once);
  assert.match(await warningsOf(siteObservers, PLAIN, { candidates: observers, count: 1, radius: 4000 }), once);
  const within = (left) => ({
    candidates: observers,
    count: 1,
    area: [[[...cell(left, 9), ...cell(9, 9), ...cell(9, 30)]]],
  });
  assert.equal(await warningsOf(siteObservers, PLAIN, within(0)), '');
  assert.match(await warningsOf(siteObservers, PLAIN, within(-9)), /^The area reaches past the terrain's edge/);
  assert.equal(await warningsOf(totalViewshed, PLAIN, { radius: 300 }), '');
  assert.match(await warningsOf(totalViewshed, PLAIN, { radius: 2500, directions: 4 }), /^For 75 % of the cells/);
});

test('every job warns where much of the view is nodata or sea bed', async () => {
  const observers = [cell(10, 50), cell(20, 20)];
  const scratch = createScratchStorage({});
  const [observer] = observers;
  for (const [sea, words] of [
    [Number.NaN, 'nodata'],
    [-60, 'ground below sea level'],
  ]) {
    const coast = terrain((column) => (column < 50 ? 5 : sea));
    const said = [
      await warningsOf(viewshed, coast, { observer }),
      await warningsOf(computeViewshed, coast, { observer }, { bandRows: 8, slabRows: 8 }),
      await warningsOf(viewshed, coast, { observer, model: 'cell', algorithm: 'kreveld' }),
      await warningsOf(cumulativeViewshed, coast, { observers }),
      await warningsOf(computeCumulative, coast, { observers, scratch }, { overrides: { spool: true } }),
      await warningsOf(siteObservers, coast, { candidates: observers, count: 1 }),
      await warningsOf(totalViewshed, coast, { radius: 200 }),
    ];
    for (const text of said) {
      assert.match(text, new RegExp(`^About (48|50|52) % of the views? lies? over ${words},`, 'm'));
      assert.ok(text.endsWith(SEA_REMEDY));
    }
    // Only what lies within the limits counts.
    assert.equal(await warningsOf(viewshed, coast, { observer: cell(45, 50), azimuth: [180, 360] }), '');
    assert.equal(await warningsOf(cumulativeViewshed, coast, { observers, radius: 900 }), '');
  }
});

test('what cannot be the sea is not called so', async () => {
  const from = (land, low, more, radius) =>
    warningsOf(
      viewshed,
      terrain((column) => (column < 51 ? land : low), more),
      { observer: cell(50, 50), radius },
    );
  assert.equal(await from(2, -6), '');
  assert.equal(await from(900, Number.NaN), '');
  assert.equal(await from(5, -60, { crs: undefined }), '');
  assert.equal(await from(5, -60, { crs: '+proj=eqc +y_0=6000000 +R=1737400' }), '');
  assert.doesNotMatch(await from(5, -9999), /sea/);
  assert.match(
    await from(900, Number.NaN, {}, 4000),
    /^About (4[7-9]|50) % of the view lies over nodata, .* tile missing/,
  );
});

test('the cells marked as in reach are the targets of the viewshed', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const fixed = { voids: false, mode: 'visible', pitch: undefined, fullExtent: true };
    if (seed % 2) fixed.azimuth = [random.int(-8, 24) * 15, random.int(0, 24) * 15];
    const { grid, options } = randomScene(random, 24, fixed);
    const { data } = await viewshed(grid, options);
    const some = (count) => Int32Array.from({ length: count }, (_, i) => i).filter(() => seed % 3 || random() < 0.5);
    const [columns, rows] = [some(grid.width), some(grid.height)];
    const marks = new Uint8Array(columns.length * rows.length);
    markReach(await resolveViewpoint(createSampler(grid), options.observer, options), columns, rows, marks);
    const expected = [...rows].flatMap((row) =>
      [...columns].map((column) => Number(data[row * grid.width + column] !== 255)),
    );
    assert.deepEqual([...marks], expected, `seed ${seed}`);
  }
});
