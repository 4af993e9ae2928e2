// Masks are decided between Float32 bounds on the horizon. These scenes put targets where a wrong bound would show.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeViewshed } from '../../../dist/grid/viewshed/viewshed.js';
import { createGrid } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';
import { assertMatches, randomScene } from '../scenes.js';

const ROUNDS = Number(process.env.SIGHTLINE_ROUNDS ?? 1);

test('masks of rough ground equal the brute force, with nodata and target heights', async () => {
  const reliefs = ['steps', 'noise', 'spikes', 'plane', 'ripples', 'crater', 'hills'];
  for (let seed = 0; seed < 120 * ROUNDS; seed++) {
    const random = seeded(seed);
    const fixed = { reliefs, model: 'gridline', mode: 'visible', targetHeight: random.pick([0, 0, 0.5, 2, -0.5]) };
    const { grid, options, scene } = randomScene(random, random.pick([70, 130]), fixed);
    assertMatches(await computeViewshed(grid, options, { bandRows: random.int(8, 130) }), grid, scene, `seed ${seed}`);
  }
});

test('targets a few micrometres from their horizons are exact, on a steep plane far above the sea', async () => {
  for (let seed = 0; seed < 16 * ROUNDS; seed++) {
    const random = seeded(seed);
    const [width, height] = random.pick([
      [1100, 9],
      [9, 1100],
      [110, 110],
    ]);
    const [column, row] = [random.pick([0, 4, width - 1]), random.pick([0, 4, height - 1])];
    const [eye, across, down] = [random.pick([0, 4000.1]), 6 * random() - 3, 6 * random() - 3];
    const [noise, nodata] = [random.pick([0, 3e-6, 1e-3]), random.pick([0, 0.05])];
    const surface = random.pick([Float64Array, Float32Array]).from({ length: width * height }, (_, i) => {
      const plane = eye + across * ((i % width) - column) + down * (Math.floor(i / width) - row);
      return random() < nodata ? Number.NaN : plane + noise * random();
    });
    const grid = createGrid({ data: surface, width, height });
    const targetHeight = random.pick([0, noise]);
    const options = { observer: [column + 0.5, height - row - 0.5], observerElevation: eye, targetHeight };
    const result = await computeViewshed(grid, options, { bandRows: random.pick([50, 2000]) });
    assertMatches(result, grid, { width, height, surface, column, row, eye, targetHeight }, `seed ${seed}`);
  }
});

test('a noisy field seen from high above has the mask of its heights, in long runs and short', async () => {
  const [width, height] = [900, 700];
  for (let seed = 0; seed < 2 * ROUNDS; seed++) {
    const random = seeded(seed);
    const data = Float32Array.from({ length: width * height }, () => (seed % 2 ? random.int(0, 1) : random() / 2));
    const grid = createGrid({ data, width, height });
    const options = { observer: [random.int(0, 60), random.int(0, 60)], observerElevation: random.pick([8, 40, 120]) };
    // Heights come from the merged horizon, which shares no bound with masks.
    const needed = await computeViewshed(grid, { ...options, mode: 'height' }, {});
    const expected = Buffer.from(needed.data.map((metres) => metres === 0));
    for (const bandRows of [height, 37]) {
      const mask = await computeViewshed(grid, options, { bandRows });
      assert.ok(expected.equals(mask.data), `seed ${seed}`);
    }
  }
});

test('a spike in a shadow hides by its joins, though the layers on each side are under the horizon', async () => {
  const size = 100;
  for (let seed = 0; seed < 12 * ROUNDS; seed++) {
    const random = seeded(seed);
    // A wall level with the eye casts the shadow. Pits beside a spike leave its joins standing clear of its segments.
    const surface = Float32Array.from({ length: size * size }, (_, i) => {
      const layer = Math.max(i % size, Math.floor(i / size));
      if (layer < 12) return 0;
      if (layer > 64) return layer * (random() < 0.2 ? random() : -1);
      if (layer % 5 === 0 && random() < 0.1) return layer * random();
      return random.pick([-0.1, -500]);
    });
    const grid = createGrid({ data: surface, width: size, height: size });
    const options = { observer: [0.5, size - 0.5], observerElevation: 0 };
    const result = await computeViewshed(grid, options, { bandRows: random.int(8, 100) });
    assertMatches(result, grid, { width: size, height: size, surface, column: 0, row: 0, eye: 0 }, `seed ${seed}`);
  }
});
