import { test } from 'node:test';
import { viewshed } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';
import { assertMatches, randomScene } from '../scenes.js';

test('targets at one elevation equal the brute force, above the ground and under it', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const fixed = { targetHeight: undefined, targetElevation: random.pick([-5, 0, 1, 2, 12, 60, 300]) };
    const { grid, options, scene } = randomScene(random, random.pick([9, 45, 45, 120]), fixed);
    assertMatches(await viewshed(grid, options), grid, scene, `seed ${seed}`);
  }
});
