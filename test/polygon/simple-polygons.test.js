import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ringArea } from '../../dist/core/geometry/union.js';
import { isovist, prepareScene, visibilityPolygon } from '../../dist/index.js';
import { viewByMerging } from '../../dist/polygon/merge.js';
import { traceOutline } from '../../dist/polygon/outline.js';
import { QueryPoint } from '../../dist/polygon/query-point.js';
import { placeInRing } from '../../dist/polygon/ring.js';
import { faultOf } from '../../dist/polygon/simple.js';
import { seeded } from '../support/random.js';
import { bruteForce, isSimple } from './brute-force.js';
import { assertRegion, maze, ROUNDS, randomObserver, randomPolygon, SAMPLE } from './shapes.js';

const L = [0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4];

test('observers on corners and walls look into the room', async () => {
  const cases = [
    [[0, 0, 4, 0, 4, 4, 0, 4], [0, 0], 16],
    [L, [4, 2], 8],
    [L, [2, 2], 12],
    [L, [3, 1], 10],
    [L, [1, 3], 10],
    [L, [3, 2], 8],
  ];
  for (const [ring, observer, area] of cases) {
    assert.equal(ringArea(visibilityPolygon(ring, observer)), area);
    assert.equal(ringArea(prepareScene({ polygons: [[ring]] }).visibilityPolygon(observer)), area);
    assert.equal((await isovist({ polygons: [[ring]] }, { observer, algorithm: 'merge' })).area, area);
  }
  assert.deepEqual([...visibilityPolygon(L, [4, 2])], [4, 2, 0, 2, 0, 0, 4, 0]);
});

test('an observer that misses a slanting wall by rounding is on it', () => {
  const ring = [0, 0, 3, 0, 3, 1];
  for (let tenths = 1; tenths < 10; tenths++) {
    const observer = [(3 * tenths) / 10, tenths / 10];
    for (const seen of [
      visibilityPolygon(ring, observer),
      prepareScene({ lines: [[...ring, 0, 0]] }).visibilityPolygon(observer),
    ]) {
      assert.ok(Math.abs(ringArea(seen) - 1.5) < 1e-14);
    }
  }
});

test('stack, merge and expansion agree with the brute force on generated polygons', async () => {
  for (let seed = 0; seed < 125 * SAMPLE; seed++) {
    const random = seeded(seed);
    const ring = randomPolygon(random);
    const shapes = { polygons: [[ring]] };
    const scene = prepareScene(shapes);
    for (let i = 0; i < 20; i++) {
      const observer = randomObserver(random, ring);
      const label = { seed, ring, observer };
      const wanted = bruteForce(shapes, observer);
      const stacked = visibilityPolygon(ring, observer);
      assertRegion(stacked, observer, wanted, label);
      assertRegion(scene.visibilityPolygon(observer), observer, wanted, label);
      assert.deepEqual((await isovist(scene, { observer, algorithm: 'merge' })).ring, stacked, JSON.stringify(label));
    }
  }
});

test('a hidden stretch may pass behind the stack and come back', () => {
  const ring = [
    0, -23, -3, -31, -9, -33, -4, -36, 3, -19, -2, -15, 10, -24, -6, -43, -18, -26, -3, -28, -16, -18, 1, 2, -4, -10,
    -6, -7,
  ];
  assertRegion(visibilityPolygon(ring, [0, 0]), [0, 0], bruteForce({ polygons: [[ring]] }, [0, 0]), ring);
});

test('stack and expansion agree from all over winding polygons', () => {
  for (let seed = 0; seed < 12 * SAMPLE; seed++) {
    const random = seeded(seed);
    const ring = Float64Array.from(maze(random, 6));
    const scene = prepareScene({ polygons: [[ring]] });
    for (let i = 0; i < 2000; i++) {
      const observer = [random.int(0, 44) / 4, random.int(0, 44) / 4];
      if (placeInRing(ring, ...observer) < 0) continue;
      const [stacked, expanded] = [
        visibilityPolygon(ring, observer, { check: false }),
        scene.visibilityPolygon(observer),
      ];
      assert.ok(Math.abs(ringArea(stacked) - ringArea(expanded)) < 1e-12, `${observer} in ${ring}`);
    }
  }
});

test('merge gives the same ring on any number of threads', async () => {
  for (let seed = 0; seed < 60 * SAMPLE; seed++) {
    const random = seeded(seed);
    const ring = randomPolygon(random);
    const shared = new Float64Array(new SharedArrayBuffer(8 * ring.length));
    shared.set(ring);
    const observer = randomObserver(random, ring);
    const view = await viewByMerging(new QueryPoint(shared, ...observer), { threads: random.int(2, 5) });
    assert.deepEqual(traceOutline(view).ring.slice(), visibilityPolygon(ring, observer));
  }
});

test('the test for simple rings agrees with trying every pair of edges', () => {
  for (let seed = 0; seed < 3000 * ROUNDS; seed++) {
    const random = seeded(seed);
    const ring = Array.from({ length: 2 * random.int(3, 7) }, () => random.int(0, 4));
    if (ring.some((x, i) => i % 2 === 0 && x === ring.at(i - 2) && ring[i + 1] === ring.at(i - 1))) continue;
    assert.equal(faultOf(Float64Array.from(ring)) === undefined, isSimple(ring), String(ring));
  }
  const comb = Array.from({ length: 3001 }, (_, i) => [i % 2 ? 9000 + ((i * 7919) % 997) : (i * 31) % 89, i]);
  const ringOf = (points) => Float64Array.from([...points.flat(), -1, 3000, -1, 0]);
  assert.equal(faultOf(ringOf(comb)), undefined);
  for (const at of [255, 511, 1025, 2001]) assert.ok(faultOf(ringOf(comb.with(at, [9500, at + 3]))));
});

test('what is not a simple polygon with the observer in it is refused, with the place', async () => {
  const bowTie = [0, 0, 4, 4, 4, 0, 0, 4];
  assert.throws(() => visibilityPolygon(bowTie, [1, 2]), { code: 'INVALID_INPUT', message: /at 2,2\./ });
  assert.throws(() => visibilityPolygon(L, [3, 3]), { code: 'INVALID_OBSERVER' });
  assert.throws(() => visibilityPolygon([0, 0, 1, Number.NaN, 1, 1], [0, 0]), /Vertex 1/);
  assert.throws(
    () =>
      visibilityPolygon(
        [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        [0, 0],
      ),
    /flat list/,
  );
  assert.throws(() => visibilityPolygon([], [0, 0]), /three different vertices/);
  for (const algorithm of ['stack', 'merge', 'gpu']) {
    await assert.rejects(isovist({ polygons: [[bowTie]] }, { observer: [1, 2], algorithm }), /at 2,2\./);
    const holed = { polygons: [[L, [1, 1, 1.5, 1, 1, 1.5]]] };
    await assert.rejects(isovist(holed, { observer: [3, 1], algorithm }), /a hole at 1,1/);
  }
  assert.equal((await isovist({ polygons: [[bowTie]] }, { observer: [1, 2] })).area, 4);
});

test('a null or a blank among the coordinates is refused, and not taken for a number', async () => {
  for (const stray of [null, '', 'x', true]) {
    const ring = [0, 0, 4, 0, 4, 4, stray, 4];
    const refusal = { code: 'INVALID_INPUT', message: /Vertex 3 / };
    assert.throws(() => visibilityPolygon(ring, [1, 1]), refusal);
    await assert.rejects(isovist({ polygons: [[ring]] }, { observer: [1, 1] }), refusal);
    await assert.rejects(isovist({ lines: [ring] }, { observer: [1, 1] }), refusal);
  }
  assert.equal((await isovist({ polygons: [[[0, 0, 4, 0, '4', '4', '0', 4]]] }, { observer: [1, 1] })).area, 16);
});

test('an unchecked ring that is not simple never hangs or crashes the stack', () => {
  for (let seed = 0; seed < 2000 * ROUNDS; seed++) {
    const random = seeded(seed);
    const ring = Array.from({ length: 2 * random.int(3, 12) }, () => random.int(0, 5));
    try {
      assert.ok(
        visibilityPolygon(ring, [random.int(0, 5), random.int(0, 5)], { check: false }) instanceof Float64Array,
      );
    } catch (error) {
      assert.equal(error.name, 'SightlineError', error.stack);
    }
  }
});
