import assert from 'node:assert/strict';
import { test } from 'node:test';
import { visibilityEdges, visibilityIndex } from '../../dist/index.js';
import { countSides } from '../../dist/profile/visibility-index.js';
import { seeded } from '../support/random.js';
import { countsOfPairs, evenX, indexOf, visiblePairs, wholeNumbers } from './brute-force.js';
import { anyProfile, INDEX_ALGORITHMS } from './profiles.js';

async function edgesOf(profile, grazing) {
  const pairs = [];
  for await (const batch of visibilityEdges(profile, { grazing })) {
    for (let i = 0; i < batch.length; i += 2) pairs.push([batch[i], batch[i + 1]]);
  }
  return pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

async function checkAll(profile, label, overrides) {
  const [x, heights] = [profile.x ?? evenX(profile.heights), profile.heights].map(wholeNumbers);
  for (const grazing of ['blocks', 'visible']) {
    const pairs = visiblePairs(x, heights, grazing);
    const expected = countsOfPairs(pairs, x.length);
    for (const algorithm of INDEX_ALGORITHMS) {
      assert.deepEqual(
        await countSides(profile, { algorithm, grazing }, overrides),
        expected,
        `${label}, ${algorithm}, ${grazing}`,
      );
    }
    assert.equal(String(await edgesOf(profile, grazing)), String(pairs), `${label}, edges, ${grazing}`);
  }
}

test('the known cases', async () => {
  const cases = [
    [[4, 1, 3, 0, 5, 2], {}, [4, 3, 5, 3, 5, 2]],
    [[0, 1, 2, 3], {}, [2, 3, 3, 2]],
    [[0, 1, 2, 3], { grazing: 'visible' }, [4, 4, 4, 4]],
    [[0, 1, 3], {}, [3, 3, 3]],
    [[0, 1, 3], { x: [0, 1, 4] }, [2, 3, 2]],
    [[7], {}, [1]],
    [[], {}, []],
  ];
  for (const algorithm of INDEX_ALGORITHMS) {
    for (const [heights, options, index] of cases) {
      assert.deepEqual(await visibilityIndex(heights, { algorithm, ...options }), Uint32Array.from(index));
    }
  }
  const { index, left, right } = await visibilityIndex(Int16Array.of(4, 1, 3, 0, 5, 2), { sides: true });
  assert.deepEqual([index, left, right].map(String), ['4,3,5,3,5,2', '0,1,2,1,3,1', '3,1,2,1,1,0']);
});

test('every algorithm, and the edges, equal the brute force', async () => {
  for (let seed = 0; seed < 160; seed++) {
    const random = seeded(seed);
    const profile = anyProfile(random, random.int(2, seed % 4 === 0 ? 260 : 40));
    await checkAll(profile, `seed ${seed}`, seed % 8 === 0 ? { chunk: 64 } : {});
  }
});

test('threads change nothing', async () => {
  for (let seed = 0; seed < 12; seed++) {
    const profile = anyProfile(seeded(seed), 5000 + seed);
    const grazing = seed % 2 ? 'visible' : 'blocks';
    const expected = await countSides(profile, { algorithm: 'sweep', grazing });
    assert.deepEqual(await countSides(profile, { grazing }), expected, `seed ${seed}`);
    for (const algorithm of ['auto', 'parallel']) {
      assert.deepEqual(
        await countSides(profile, { algorithm, grazing }, { chunk: 128, threads: 3 }),
        expected,
        `seed ${seed}`,
      );
    }
  }
});

test('numbers at the ends of the range of doubles', async () => {
  const extremes = [0, 5e-324, 1e-323, 1e-160, 1, 1e160, 8.9e307, Number.MAX_VALUE].flatMap((size) => [size, -size]);
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const x = [...new Set(extremes.filter(() => random() < 0.7))].sort((a, b) => a - b);
    await checkAll({ x, heights: x.map(() => random.pick(extremes)) }, `seed ${seed}`);
  }
});

test('a long, rough bowl, whose products pass 2⁵³', async () => {
  const random = seeded(1);
  const heights = Float64Array.from({ length: 2 ** 18 + 77 }, (_, i) => 4 * i * i + random.int(0, 40));
  const before = heights.slice();
  const index = await visibilityIndex(heights);
  const [x, whole] = [evenX(heights), heights].map(wholeNumbers);
  for (const eye of [0, 131_071, 200_003]) assert.equal(index[eye], indexOf(x, whole, eye));
  assert.deepEqual(heights, before);
});

test('bad input is refused', async () => {
  const refusals = [
    [[1, Number.NaN], {}, 'INVALID_INPUT', /heights\[1\] is NaN/],
    [[1, null], {}, 'INVALID_INPUT', /heights\[1\] is null/],
    [[1, 2, 3], { x: [0, 1, 1] }, 'INVALID_INPUT', /x\[2\]/],
    [[1, 2, 3], { x: [0, 1] }, 'INVALID_OPTION', /as long as/],
    ['123', {}, 'INVALID_OPTION', /list of heights/],
    [[1], { algorithm: 'fast' }, 'INVALID_OPTION', /algorithm/],
    [[1], { graze: 'visible' }, 'INVALID_OPTION', /no option graze/],
    [[1], { signal: AbortSignal.abort() }, 'ABORTED', /stopped/],
  ];
  for (const [heights, options, code, message] of refusals)
    await assert.rejects(visibilityIndex(heights, options), { code, message });
});

test('a job reports progress, and can be stopped', async () => {
  const heights = Float64Array.from({ length: 50_000 }, (_, i) => i * i);
  for (const algorithm of INDEX_ALGORITHMS) {
    const stopper = new AbortController();
    const options = { algorithm, signal: stopper.signal, onProgress: () => stopper.abort() };
    await assert.rejects(visibilityIndex(heights, options), { code: 'ABORTED' });
  }
});

test('edges are made only as they are asked for', async () => {
  const { value } = await visibilityEdges(Float64Array.from({ length: 10 ** 6 }, (_, i) => i * i)).next();
  assert.ok(value.length > 0 && value.length < 10 ** 5);
});
