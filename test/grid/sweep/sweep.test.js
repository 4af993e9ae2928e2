import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeViewshed } from '../../../dist/grid/viewshed/viewshed.js';
import { createGrid, viewshed } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';
import { assertMatches, randomScene } from '../scenes.js';

/** SIGHTLINE_ROUNDS=20 makes a long run. */
const ROUNDS = Number(process.env.SIGHTLINE_ROUNDS ?? 1);

for (const [size, count] of [
  [9, 1500],
  [45, 500],
  [150, 60],
  [460, 4],
]) {
  test(`grids of up to ${size} cells a side equal the brute force`, async () => {
    for (let seed = 0; seed < count * ROUNDS; seed++) {
      const { grid, options, scene } = randomScene(seeded(size * 1e6 + seed), size);
      assertMatches(await viewshed(grid, options), grid, scene, `seed ${seed}`);
    }
  });
}

for (const model of ['gridline', 'cell']) {
  test(`${model} horizons are exact on ground that is almost all in view`, async () => {
    const fixed = { reliefs: ['crater', 'crater', 'roughBowl', 'ripples'], voids: false, model, mode: 'height' };
    for (let seed = 0; seed < 20 * ROUNDS; seed++) {
      const { grid, options, scene } = randomScene(seeded(seed), 170, fixed);
      assertMatches(await viewshed(grid, options), grid, scene, `seed ${seed}`);
    }
  });
}

test("a join rises through a sector's horizon though its high end lies in the next sector", async () => {
  // In a bowl, a step in layer 34 lies just past the direction 3/4, and layer 35 clears all that is before it.
  const slope = (k, j) => (k < 34 ? k : k === 34 ? (j < 26 ? 34 : 44) : k === 35 ? (j < 27 ? 39 : 40) : 0);
  const size = 80;
  const surface = Float32Array.from({ length: size * size }, (_, i) => {
    const [j, k] = [i % size, Math.floor(i / size)].sort((a, b) => a - b);
    return k * slope(k, j);
  });
  const grid = createGrid({ data: surface, width: size, height: size });
  const result = await viewshed(grid, { observer: [0, size], observerHeight: 0, mode: 'height' });
  assertMatches(
    result,
    grid,
    { width: size, height: size, surface, column: 0, row: 0, eye: 0, mode: 'height' },
    'step',
  );
});

test('no cell changes by a bit with the threads or the height of the bands', async () => {
  for (let seed = 0; seed < 250 * ROUNDS; seed++) {
    const random = seeded(seed);
    const { grid, options } = randomScene(random, random.pick([40, 150, 150, 420]));
    const overrides = { threads: random.int(1, 3), bandRows: random.int(1, 40), slabRows: random.pick([16, 32]) };
    const whole = await viewshed(grid, options);
    const banded = await computeViewshed(grid, options, overrides);
    assert.ok(Buffer.from(banded.data.buffer).equals(Buffer.from(whole.data.buffer)), `seed ${seed}`);
    assert.deepEqual(banded.summary, { ...whole.summary, threads: overrides.threads });
  }
});

test('ground of crests and slopes is exact, in bands of any height', async () => {
  const [width, height] = [130, 110];
  for (let seed = 0; seed < 12 * ROUNDS; seed++) {
    const random = seeded(seed);
    const waves = Array.from({ length: 4 }, () => [random() - 0.5, random() - 0.5, 6 * random()].map((v) => v / 2));
    const [step, voids] = [random.pick([1, 0.25, 1e-3]), random.pick([0, 0.01])];
    const [column, row] = [random.int(0, width - 1), random.int(0, height - 1)];
    const surface = Float32Array.from({ length: width * height }, (_, i) => {
      const z = waves.reduce((sum, [u, v, phase]) => sum + 8 * Math.sin(u * (i % width) + v * (i / width) + phase), 0);
      return random() < voids ? Number.NaN : step * Math.round(z / step);
    });
    const [eye, mode] = [random.pick([35, 60, 200]), random.pick(['visible', 'height'])];
    const grid = createGrid({ data: surface, width, height });
    const options = { observer: [column + 0.5, height - row - 0.5], observerElevation: eye, mode };
    const result = await computeViewshed(grid, options, { bandRows: random.int(1, 30) });
    assertMatches(result, grid, { width, height, surface, column, row, eye, mode }, `seed ${seed}`);
  }
});
