import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  CENTRE,
  centrePosition,
  entryPosition,
  eventKind,
  exitPosition,
} from '../../../../dist/grid/external-memory/cells.js';
import { memoryStorage } from '../../../../dist/grid/external-memory/memory-storage.js';
import { sortRecords } from '../../../../dist/grid/external-memory/records.js';
import { computeViewshed } from '../../../../dist/grid/viewshed/viewshed.js';
import { createGrid, viewshed } from '../../../../dist/index.js';
import { assertMatches, randomScene } from '../../../grid/scenes.js';
import { seeded } from '../../../support/random.js';

/** SIGHTLINE_ROUNDS=20 makes a long run. */
const ROUNDS = Number(process.env.SIGHTLINE_ROUNDS ?? 1);
const ALGORITHMS = ['kreveld', 'external', 'distribution'];

/**
 * A storage that watches its use. A file's generation is one more than that of the files read while it was written, so
 * the first runs of a sort are generation 0, and each pass that merges them into new files adds one.
 */
function watchedStorage(beforeCall = () => {}) {
  const seen = { open: 0, bytesRead: 0, bytesWritten: 0, generations: 0 };
  let clock = 0;
  const lastReads = [];
  const create = async () => {
    beforeCall();
    const [file, born] = [memoryStorage.create(), ++clock];
    let generation = 0;
    seen.open++;
    return {
      async append(bytes) {
        beforeCall();
        generation = lastReads.findLastIndex((time) => time > born) + 1;
        seen.generations = Math.max(seen.generations, generation);
        seen.bytesWritten += bytes.length;
        file.append(bytes);
      },
      async read(into, position) {
        beforeCall();
        lastReads[generation] = ++clock;
        seen.bytesRead += into.length;
        file.read(into, position);
      },
      async remove() {
        seen.open--;
      },
    };
  };
  return { create, seen };
}

function assertSameBits(actual, expected, label) {
  assert.ok(Buffer.from(actual.data.buffer).equals(Buffer.from(expected.data.buffer)), label);
  for (const key of ['visibleCells', 'targetCells']) assert.equal(actual.summary[key], expected.summary[key], label);
}

function hills(side) {
  const height = (x, y) => Math.round(20 * Math.sin(x / 7) * Math.cos(y / 5) + ((x * y) % 3));
  const data = Int16Array.from({ length: side * side }, (_, i) => height(i % side, Math.floor(i / side)));
  return createGrid({ data, width: side, height: side, cellSize: 10 });
}
const ON_HILLS = { observer: [255, 305], observerHeight: 8, model: 'cell' };

for (const [size, count, budgets] of [
  [9, 500, [1, 4000]],
  [36, 100, [1, 8000, 30_000]],
  [130, 12, [30_000, 200_000, 2_000_000]],
]) {
  test(`on grids of up to ${size} cells a side, all four routes equal the brute force and each other`, async () => {
    for (let seed = 0; seed < count * ROUNDS; seed++) {
      const random = seeded(size * 1e6 + seed);
      const { grid, options, scene } = randomScene(random, size, { model: 'cell' });
      const fast = await viewshed(grid, options);
      assertMatches(fast, grid, scene, `seed ${seed}`);
      for (const algorithm of ALGORITHMS) {
        const overrides = { bandRows: random.int(1, 20), slabRows: 16, workingBytes: random.pick(budgets) };
        const result = await computeViewshed(grid, { ...options, algorithm, scratch: memoryStorage }, overrides);
        assertSameBits(result, fast, `${algorithm}, seed ${seed}`);
      }
    }
  });
}

test('a tiny budget forces merge passes and recursion, and the summary gives the true traffic', async () => {
  const grid = hills(60);
  const written = {};
  for (const mode of ['visible', 'height']) {
    const fast = await viewshed(grid, { ...ON_HILLS, mode });
    for (const algorithm of ALGORITHMS) {
      const [scratch, progress] = [watchedStorage(), []];
      const options = { ...ON_HILLS, mode, algorithm, scratch, onProgress: (done) => progress.push(done) };
      const result = await computeViewshed(grid, options, { bandRows: 3, workingBytes: 1 });
      const { summary } = result;
      const { open, bytesRead, bytesWritten, generations } = scratch.seen;
      assertSameBits(result, fast, algorithm);
      assert.deepEqual(
        [summary.algorithm, summary.bytesRead, summary.bytesWritten, open],
        [algorithm, bytesRead, bytesWritten, 0],
      );
      assert.ok(algorithm === 'kreveld' ? bytesWritten === 0 : generations >= 3, `${algorithm}: ${generations} passes`);
      assert.ok(algorithm === 'distribution' ? summary.recursionDepth >= 3 : summary.recursionDepth === 0);
      assert.ok(progress.at(-1) === 1 && progress.every((done, i) => done >= (progress[i - 1] ?? 0)), algorithm);
      written[`${algorithm} ${mode}`] = bytesWritten;
    }
  }
  // A viewshed drops its hidden queries; a visibility grid keeps them all.
  assert.ok(written['external visible'] < written['external height']);
  assert.ok(written['distribution visible'] < 0.9 * written['distribution height']);
});

test('a ray with more cells than memory holds ends the recursion', async () => {
  const random = seeded(1);
  const data = Int16Array.from({ length: 2000 }, (_, i) => random.int(0, i));
  for (const [width, height] of [
    [2000, 1],
    [1, 2000],
  ]) {
    const grid = createGrid({ data, width, height, cellSize: 1 });
    const options = { observer: [0.5, 0.5], model: 'cell', mode: 'height' };
    const squeezed = { ...options, algorithm: 'distribution', scratch: memoryStorage };
    assertSameBits(await computeViewshed(grid, squeezed, { workingBytes: 1 }), await viewshed(grid, options));
  }
});

test('a target within rounding of a micrometre below its horizon gets the same verdict from all', async () => {
  const random = seeded(2);
  for (let round = 0; round < 40; round++) {
    const [slope, targetHeight] = [Math.tan(random() * 2 - 1), random.pick([0, 0, 7.3, -900.1])];
    // The first cell sets the horizon, and the rest are ground alone.
    const line = (drop) => Float64Array.from({ length: 200 }, (_, i) => 3 * i * slope - (i > 1 ? drop : 0));
    const [grid, ground] = [line(5000), line(targetHeight + 1e-6)].map((data) =>
      createGrid({ data, width: 200, height: 1, cellSize: 3 }),
    );
    const options = { observer: [1, 1], observerHeight: 0, model: 'cell', targetHeight, ground };
    const fast = await viewshed(grid, options);
    for (const algorithm of ALGORITHMS) {
      const result = await computeViewshed(grid, { ...options, algorithm }, { workingBytes: 1 });
      assertSameBits(result, fast, `${algorithm}, round ${round}`);
    }
  }
});

test('positions order directions as cross products do, out to the farthest cell', () => {
  const random = seeded(3);
  const far = 2 ** 22;
  for (let round = 0; round < 20_000; round++) {
    // Close to a simple fraction, directions differ least.
    const [x, y] = [far - random.int(2, 9), random.pick([0, far / 2, far - 9]) + random.int(-3, 7)];
    const turns = random.int(0, 3);
    const turned = (a, b) =>
      [
        [a, b],
        [-b, a],
        [-a, -b],
        [b, -a],
      ][turns];
    const [a, b] = [turned(x, y), turned(x + random.int(-2, 2), y + random.int(-2, 2))];
    assert.equal(eventKind(centrePosition(...a)), CENTRE);
    // The sweep starts and ends here.
    if (turns === 0 && Math.abs(y) < 10) continue;
    const cross = a[0] * b[1] - a[1] * b[0];
    assert.equal(Math.sign(centrePosition(...b) - centrePosition(...a)), Math.sign(cross));
    const crosses = 2 * Math.abs(cross) < Math.abs(b[0]) + Math.abs(b[1]);
    assert.equal(entryPosition(...a) < centrePosition(...b) && centrePosition(...b) < exitPosition(...a), crosses);
  }
});

test('records are sorted whole, however their keys crowd', async () => {
  const random = seeded(4);
  for (const key of [() => random.int(0, 3), () => 2 ** random.int(0, 52), () => Math.floor(random() * 2 ** 52)]) {
    const keys = Float64Array.from({ length: 100_000 }, key);
    const data = Float64Array.from({ length: 2 * keys.length }, (_, i) => (i % 2 ? i >> 1 : keys[i >> 1]));
    await sortRecords(data, 2);
    const order = data.filter((_, i) => i % 2);
    assert.equal(new Set(order).size, keys.length);
    assert.deepEqual(
      data.filter((_, i) => i % 2 === 0),
      keys.toSorted(),
    );
    assert.deepEqual(
      order.map((i) => keys[i]),
      keys.toSorted(),
    );
  }
});

test('no scratch file is left by a failure or a stop at any point', async () => {
  const grid = hills(40);
  for (const algorithm of ['external', 'distribution']) {
    let total = 0;
    const run = (options) => computeViewshed(grid, { ...ON_HILLS, algorithm, ...options }, { workingBytes: 20_000 });
    await run({ scratch: watchedStorage(() => total++) });
    for (const share of [0, 0.1, 0.3, 0.6, 0.9, 0.99]) {
      const stop = new AbortController();
      for (const [interrupt, expected] of [
        [() => assert.fail('no room'), /no room/],
        [() => stop.abort(), { code: 'ABORTED' }],
      ]) {
        let calls = 0;
        const scratch = watchedStorage(() => calls++ === Math.floor(share * total) && interrupt());
        await assert.rejects(run({ scratch, signal: stop.signal }), expected);
        assert.equal(scratch.seen.open, 0);
      }
    }
  }
});

test('without scratch storage, memory is used with a warning, or the job is refused', async () => {
  const warnings = [];
  const options = { ...ON_HILLS, algorithm: 'external', onWarning: (message) => warnings.push(message) };
  assertSameBits(await viewshed(hills(60), options), await viewshed(hills(60), ON_HILLS));
  assert.match(warnings.join(), /scratch files in memory.*createScratchStorage/);
  const large = createGrid({ data: new Uint8Array(25e6), width: 5000, height: 5000, cellSize: 10 });
  const tight = { ...options, memory: '1GB' };
  await assert.rejects(viewshed(large, tight), {
    code: 'LIMIT_EXCEEDED',
    message: /`memory: \d.*createScratchStorage/,
  });
  await assert.rejects(viewshed(large, { ...tight, algorithm: 'kreveld' }), {
    code: 'LIMIT_EXCEEDED',
    message: /memory:? \d.*`algorithm: external`/,
  });
});

test('wrong options are refused with the remedy', async () => {
  const refuses = (options, message) =>
    assert.rejects(viewshed(hills(40), { ...ON_HILLS, ...options }), { code: 'INVALID_OPTION', message });
  for (const algorithm of ALGORITHMS) await refuses({ algorithm, model: undefined }, /`model: cell`/);
  await refuses({ algorithm: 'fast' }, /one of auto, kreveld, external, distribution/);
  await refuses({ algorithm: 'external', scratch: '/tmp' }, /createScratchStorage/);
});
