import assert from 'node:assert/strict';
import { test } from 'node:test';
import { visibilityMap } from '../../dist/index.js';
import { seeded } from '../support/random.js';
import { evenX, unionOfViewsheds, wholeNumbers } from './brute-force.js';
import { wholeProfile } from './profiles.js';

const rowsOf = ({ from, to, viewpoint }) => Array.from(from, (_, i) => [from[i], to[i], viewpoint[i]]);

async function check(profile, viewpoints, observerHeight, label) {
  const { heights, x = evenX(heights) } = profile;
  const [lift, ...whole] = wholeNumbers([observerHeight, ...heights]);
  const toX = (at) => (at % 1 === 0 ? x[at] : x[Math.floor(at)] + (at % 1) * (x[Math.ceil(at)] - x[Math.floor(at)]));
  const seenBy = (some) => unionOfViewsheds(wholeNumbers(x), whole, some, lift).map((ends) => ends.map(toX));
  const slack = 1e-9;
  const rows = rowsOf(await visibilityMap(profile, { viewpoints, observerHeight }));
  const singles = new Map(viewpoints.map((viewpoint) => [viewpoint, seenBy([viewpoint])]));
  const joined = [];
  for (const [from, to, viewpoint] of rows) {
    assert.ok(from < to && !(from < joined.at(-1)?.[1]), `${label}: order`);
    assert.ok(
      singles.get(viewpoint).some(([a, b]) => a <= from + slack && b >= to - slack),
      `${label}: cover`,
    );
    if (joined.at(-1)?.[1] === from) joined.at(-1)[1] = to;
    else joined.push([from, to]);
  }
  const expected = seenBy(viewpoints);
  assert.equal(joined.length, expected.length, label);
  for (const [i, end] of expected.flat().entries()) assert.ok(Math.abs(end - joined[i >> 1][i & 1]) < slack, label);
}

test('a small map', async () => {
  const heights = [4, 1, 3, 0, 5, 2];
  assert.deepEqual(rowsOf(await visibilityMap(heights, { viewpoints: [0] })), [
    [0, 2, 0],
    [3 + 5 / 11, 4, 0],
  ]);
  assert.deepEqual(rowsOf(await visibilityMap([0, 0, 0, 0], { viewpoints: [1, 1] })), [[0, 3, 1]]);
  assert.deepEqual(rowsOf(await visibilityMap([1, 1, 0, 1, 0], { viewpoints: [0] })), [[0, 1, 0]], 'no lone point');
  assert.deepEqual(rowsOf(await visibilityMap([1], { viewpoints: [0] })), []);
  assert.deepEqual(rowsOf(await visibilityMap(heights, { viewpoints: [] })), []);
});

test('the map is the union of single viewsheds', async () => {
  for (let seed = 0; seed < 1500; seed++) {
    const random = seeded(seed);
    const count = random.int(2, seed % 10 === 0 ? 90 : 24);
    const profile = wholeProfile(random, count);
    // Scaling by this keeps every tie, but makes the products round.
    if (seed % 3 === 0) profile.heights = profile.heights.map((height) => height * (1 + 2 ** -30 + 2 ** -33));
    const viewpoints = Array.from({ length: random.int(1, 1 + count / 3) }, () => random.int(0, count - 1));
    await check(profile, viewpoints, seed % 4 === 0 ? random.pick([0.5, 1, 3]) : 0, `seed ${seed}`);
  }
});

test('many shadow rays cross over a valley', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    // Each viewpoint hides behind a lip on the way down, and a far wall rises through their rays.
    const heights = [];
    const viewpoints = [];
    for (let level = 0; viewpoints.length < 12; level -= random.int(3, 12)) {
      viewpoints.push(heights.length);
      heights.push(level, level + random.int(-3, 1));
    }
    const floor = heights.at(-1) - random.int(20, 150);
    for (let i = 0, slope = random.int(5, 30); i < 30; i++)
      heights.push(floor + Math.max(0, i - 15) * slope + random.int(0, 9));
    if (seed % 2) await check({ heights }, viewpoints, 0, `seed ${seed}`);
    else
      await check(
        { heights: heights.reverse() },
        viewpoints.map((at) => heights.length - 1 - at),
        0,
        `seed ${seed}`,
      );
  }
});

test('bad viewpoints are refused', async () => {
  for (const viewpoint of [-1, 3, 0.5, '1']) {
    await assert.rejects(visibilityMap([1, 2, 3], { viewpoints: [viewpoint] }), {
      code: 'INVALID_OBSERVER',
      message: /0 to 2/,
    });
  }
  await assert.rejects(visibilityMap([1, 2], {}), { code: 'INVALID_OPTION' });
  await assert.rejects(visibilityMap([1, 2], { viewpoints: [0], observerHeight: -1 }), { code: 'INVALID_OPTION' });
});

test('a pass over a long profile pauses, can be stopped, and loses nothing at its pauses', async () => {
  // Each peak sees just the two valleys beside it. Peaks fall on the pauses, and beside them.
  const heights = Float64Array.from({ length: 2 ** 17 + 1 }, (_, i) => Math.abs((i % 4) - 2));
  const viewpoints = [0, 2 ** 14, 2 ** 15 + 4, 2 ** 16 - 4, 2 ** 17];
  const { from, to } = await visibilityMap(heights, { viewpoints });
  assert.deepEqual(
    [[...from], [...to]],
    [viewpoints.map((at) => Math.max(at - 4, 0)), viewpoints.map((at) => Math.min(at + 4, 2 ** 17))],
  );

  const raised = await visibilityMap(
    heights.map((_, i) => -i),
    { viewpoints: [5], observerHeight: 1 },
  );
  assert.deepEqual([...raised.from, ...raised.to], [0, 2 ** 17]);

  const [controller, seen] = [new AbortController(), []];
  const onProgress = (done) => seen.push(done) && controller.abort();
  await assert.rejects(visibilityMap(heights, { viewpoints, onProgress, signal: controller.signal }), {
    code: 'ABORTED',
  });
  assert.ok(seen.length === 1 && seen[0] > 0 && seen[0] < 0.1);
  let checks = 0;
  const signal = {
    get aborted() {
      return ++checks > 5;
    },
  };
  await assert.rejects(visibilityMap(heights, { viewpoints: [0], observerHeight: 1, signal }), { code: 'ABORTED' });
});
