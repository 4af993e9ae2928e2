import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeTotal } from '../../../dist/grid/total/total.js';
import { createGrid, totalViewshed, viewshed } from '../../../dist/index.js';
import { readGrid } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { countVisible, hills, randomTerrain, SAMPLE } from '../observers/support.js';

const median = (values) => Float64Array.from(values).sort()[values.length >> 1];
const errorsOf = (estimate, exact) =>
  Array.from(exact.data, (count, i) => Math.abs(estimate.data[i] - count) / Math.max(count, 1));

test('the exact total equals the brute force from every cell', async () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const { grid, shared, cells, solid, viewFrom } = randomTerrain(random, 13, { innerRadius: seed % 5 ? 0 : 1 });
    const own = { radius: Math.hypot(grid.transform[1], grid.transform[4]) * random.pick([1, 3, 6, 1000]) };
    if (seed % 7 === 0) Object.assign(own, { observerElevation: 9, observerHeight: undefined });
    const { data } = await computeTotal(grid, { ...shared, ...own }, { overrides: { threads: random.int(1, 3) } });
    const expected = cells.map((cell) => (solid.includes(cell) ? countVisible(viewFrom(cell, own)) : Number.NaN));
    assert.deepEqual([...data], expected, `seed ${seed}`);
  }
});

test('on a lon/lat grid, whose cells shrink toward the pole, each cell has the count of its viewshed', async () => {
  const grid = { ...hills(20, 40), transform: [10, 0.05, 0, 80, 0, -0.02], crs: 'EPSG:4326' };
  const options = { radius: 7000, observerHeight: 40 };
  const { data } = await totalViewshed(grid, options);
  for (let cell = 0; cell < data.length; cell += 7) {
    const observer = [10 + 0.05 * ((cell % 20) + 0.5), 80 - 0.02 * (Math.floor(cell / 20) + 0.5)];
    assert.equal(data[cell], (await viewshed(grid, { ...options, observer })).summary.visibleCells);
  }
});

test('neither threads nor memory change a cell, exact or estimated', async () => {
  const grid = hills(140, 200);
  for (const directions of [undefined, 16]) {
    const options = { radius: directions ? 300 : 100, directions };
    const roomy = await computeTotal(grid, options, { overrides: { threads: 1 } });
    const tight = await computeTotal(grid, options, { overrides: { threads: 3, rows: 80, slabRows: 16 } });
    assert.deepEqual(tight.data, roomy.data);
    assert.deepEqual(tight.summary.error, roomy.summary.error);
  }
});

test('the estimate counts an open plain exactly, under every limit', async () => {
  const grid = createGrid({ data: new Int16Array(31 * 31), width: 31, height: 31, cellSize: [10, 14] });
  for (const limits of [
    {},
    { innerRadius: 40 },
    { azimuth: [310, 50] },
    { azimuth: [90, 90] },
    { model: 'cell' },
    { radius: 0 },
    { radius: 10 },
  ]) {
    const options = { radius: 120, ...limits };
    const [estimate, exact] = [
      await totalViewshed(grid, { ...options, directions: 7 }),
      await totalViewshed(grid, options),
    ];
    assert.equal(estimate.data[15 * 31 + 15], exact.data[15 * 31 + 15], JSON.stringify(limits));
  }
});

test('the estimate is close on real ground, and the error that it reports is the true one', async () => {
  const { data, width, ...header } = await readGrid(SAMPLE);
  const crop = Float32Array.from({ length: 64 * 64 }, (_, i) => data[(100 + (i >> 6)) * width + 100 + (i & 63)]);
  const grid = { ...header, data: crop, width: 64, height: 64 };
  const ground = { ...grid, data: crop.map((height) => height - 5) };
  for (const settings of [
    {},
    { targetHeight: 20 },
    { pitch: [-5, 5] },
    { ground, targetHeight: 10 },
    { observerElevation: 1500, observerHeight: undefined },
  ]) {
    const options = { radius: 1500, observerHeight: 15, ...settings };
    const estimate = await totalViewshed(grid, { ...options, directions: 64 });
    const error = median(errorsOf(estimate, await totalViewshed(grid, options)));
    assert.ok(error < 0.08, `${Object.keys(settings)}: ${error}`);
    assert.ok(Math.abs(estimate.summary.error.median - error) < 0.015, `${estimate.summary.error.median} for ${error}`);
  }
});
