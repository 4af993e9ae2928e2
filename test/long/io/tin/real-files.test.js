import assert from 'node:assert/strict';
import test from 'node:test';
import { tinViewshed } from '../../../../dist/index.js';
import { readTin } from '../../../../dist/io/index.js';
import { needs, sharedPath } from '../../../support/needs.js';
import { seeded } from '../../../support/random.js';
import { areaOf, checkView } from '../../../tin/brute-force.js';
import { facesOf, randomSight } from '../../../tin/meshes.js';

const planArea = (tin) => facesOf(tin).reduce((sum, face) => sum + areaOf(face), 0);

test("surveyors' surfaces have the area that they state, and agree with sight lines", needs('shared'), async () => {
  const surfaces = [
    ['Example_Clean.xml', 'A', 782.535],
    ['Example_Clean.xml', 'B', 276.2886],
    ['Example_Clean.xml', 'C', 106.9228],
    ['subdivision.xml', 'EG', 9742293.95],
    ['subdivision.xml', 'FG', 2768515.77],
  ];
  const random = seeded(5);
  for (const [file, name, area] of surfaces) {
    const tin = await readTin(sharedPath('data/tin', file), { surface: name });
    assert.ok(Math.abs(planArea(tin) / area - 1) < 1e-5, `${name}: ${planArea(tin)}`);
    for (let round = 0; round < 8; round++) {
      const { observer, observerElevation } = randomSight(random, tin);
      if (observerElevation) continue;
      const view = await tinViewshed(tin, {
        observer,
        observerHeight: random.pick([0.1, 1.75, 10]),
        sectors: 1 + round,
      });
      checkView(tin, view, { random, samples: 120, unit: tin.xyUnit === 'ft' ? 0.3048 : 1 });
    }
  }
});

test('real meshes with walls are refused, and work from their points', needs('shared'), async () => {
  for (const file of ['pdal_terrain.ply', '3dfier_city.obj']) {
    const path = sharedPath('data/tin', file);
    await assert.rejects(readTin(path), /not a height field: face \d+, .*`pointsOnly`/);
    const tin = await readTin(path, { pointsOnly: true });
    const [west, south, east, north] = tin.bounds;
    const view = await tinViewshed(tin, { observer: [(west + east) / 2, (south + north) / 2], observerHeight: 30 });
    const { seen, hidden } = checkView(tin, view, { random: seeded(1), samples: 80 });
    assert.ok(seen > 0 && hidden > 0);
  }
});
