import assert from 'node:assert/strict';
import { test } from 'node:test';
import { unionRegions } from '../../../dist/core/geometry/overlay.js';
import { orient, toIntegers } from '../../../dist/core/geometry/predicates.js';
import { polygonsArea, ringArea } from '../../../dist/core/geometry/union.js';
import { runSync, sortInSteps } from '../../../dist/core/steps.js';
import { seeded } from '../../support/random.js';

const box = (x, y, width, height = width) => [x, y, x + width, y, x + width, y + height, x, y + height];

test('orient is positive counter-clockwise, and exact one step off a line', () => {
  assert.ok(orient(0, 0, 1, 0, 0, 1) > 0);
  for (let i = 0; i < 32; i++) {
    for (let j = 0; j < 32; j++) {
      assert.equal(Math.sign(orient(0.5 + i * 2 ** -53, 0.5 + j * 2 ** -53, 12, 12, 24, 24)), Math.sign(j - i));
    }
  }
});

test('toIntegers keeps ratios exactly', () => {
  const [a, b, zero] = toIntegers([0.75, -(2 ** 60), 0]);
  assert.equal(a * 2n ** 62n, -3n * b);
  assert.equal(zero, 0n);
});

test('a union has holes and islands', async () => {
  const frame = [[box(0, 0, 5, 1)], [box(0, 4, 5, 1)], [box(0, 0, 1, 5)], [box(4, 0, 1, 5)], [box(2, 2, 1)]];
  const areas = (await unionRegions(frame)).map((rings) => rings.map(ringArea));
  assert.deepEqual(areas.sort(), [[1], [25, -9]]);
  assert.equal(polygonsArea(await unionRegions([[box(0, 0, 4), box(3, 1, -2, 2)], [box(0, 0, 2)]])), 13);
  assert.equal(polygonsArea(await unionRegions(frame, { within: [0, 0, 3, 3] })), 6);
  assert.deepEqual(await unionRegions([]), []);
});

test('a union of boxes covers just their cells, and its tiles leave no seams', async () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const boxes = Array.from({ length: 70 }, () => [30, 30, 6, 6].map((most) => random.int(1, most)));
    const cells = new Set();
    for (const [x, y, width, height] of boxes) {
      for (let i = 0; i < width * height; i++) cells.add(`${x + (i % width)} ${y + Math.floor(i / width)}`);
    }
    // The shear has area 1, and makes the edges cross the seams at a slant.
    const shear = (ring) => ring.map((value, at) => (at & 1 ? value + ring[at - 1] / 4 : value));
    const regions = boxes.map((sides) => [shear(box(...sides))]);
    const weld = seed % 2 === 0;
    const [whole, tiled] = [
      await unionRegions(regions, { weld }),
      await unionRegions(regions, { weld, tileVertices: 40 }),
    ];
    for (const union of [whole, tiled]) assert.ok(Math.abs(polygonsArea(union) - cells.size) < 1e-5);
    assert.ok(tiled.length <= whole.length + 2);
    for (const ring of tiled.flat()) {
      assert.ok(
        ring.every((value) => Math.abs(4 * value - Math.round(4 * value)) < 1e-5),
        `seed ${seed}: ${ring}`,
      );
    }
  }
});

test('sorting in steps is stable', () => {
  const random = seeded(1);
  const items = Array.from({ length: 70_000 }, (_, index) => [random.int(0, 99), index]);
  const byKey = (a, b) => a[0] - b[0];
  assert.equal(runSync(sortInSteps([...items], byKey)).join(), items.sort(byKey).join());
});

test('a union keeps millimetres at UTM northings', async () => {
  const union = await unionRegions([[box(500_000.1, 4_700_000.1, 0.002)], [box(500_000.101, 4_700_000.101, 0.002)]]);
  assert.ok(Math.abs(polygonsArea(union) - 7e-6) < 1e-11);
});
