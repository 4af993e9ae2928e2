import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, siteObservers } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';
import { randomTerrain } from '../observers/support.js';

const unionOf = (sets) => new Set(sets.flat());

/** The most cells that any `count` of the sets cover, by trying every choice. */
function optimum(sets, count, taken = []) {
  if (count === 0 || sets.length === 0) return unionOf(taken).size;
  return Math.max(...sets.map((set, i) => optimum(sets.slice(i + 1), count - 1, [...taken, set])));
}

function greedy(sets, count) {
  const taken = [];
  while (taken.length < count) {
    const sizes = sets.map((set) => unionOf([...taken, set]).size);
    taken.push(sets[sizes.indexOf(Math.max(...sizes))]);
  }
  return unionOf(taken).size;
}

test('sites are at least as good as greedy, nearly always the optimum, and report what they truly see', async () => {
  let [cases, best, fewest] = [0, 0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const { grid, shared, cells, solid, pointOf, viewFrom } = randomTerrain(random, seed % 5 ? 9 : 40);
    if (solid.length === 0) continue;
    const places = Array.from({ length: 8 }, () => random.pick(solid));
    const sets = places.map((at) => viewFrom(at).flatMap(({ visible }, cell) => (visible === 1 ? [cell] : [])));
    const options = { ...shared, candidates: places.map(pointOf) };
    const count = random.int(1, 3);
    const { sites, summary, data } = await siteObservers(grid, { ...options, count });
    const chosen = sites.map(({ candidate }) => sets[candidate]);
    const gains = chosen.map((_, i) => unionOf(chosen.slice(0, i + 1)).size - unionOf(chosen.slice(0, i)).size);
    assert.deepEqual(
      sites.map(({ gain }) => gain),
      gains,
      `seed ${seed}`,
    );
    const [seen, isSolid] = [unionOf(chosen), new Set(solid)];
    assert.deepEqual(
      [...data],
      cells.map((cell) => (isSolid.has(cell) ? Number(seen.has(cell)) : 255)),
    );
    const most = optimum(sets, count);
    assert.ok(
      sites.length <= count && seen.size >= greedy(sets, count) && seen.size >= (1 - 1 / Math.E) * most,
      `seed ${seed}`,
    );
    assert.deepEqual([summary.visibleCells, summary.targetCells], [seen.size, solid.length]);
    if (most === 0) continue;

    const enough = await siteObservers(grid, { ...options, coverage: most / solid.length });
    assert.ok(enough.summary.visibleCells >= most, `seed ${seed}`);
    cases++;
    best += seen.size === most;
    fewest += optimum(sets, enough.sites.length - 1) < most;
  }
  assert.ok(cases > 100 && best >= 0.97 * cases && fewest >= 0.97 * cases, `${best} and ${fewest} of ${cases}`);
});

test('a swap escapes the trap that greedy choice falls into', async () => {
  const grid = createGrid({ data: new Int16Array(14), width: 14, height: 1 });
  // The middle one sees most, but the two beside it see everything.
  const candidates = [
    [6, 4],
    [3, 3],
    [10, 3],
  ].map(([column, radius]) => ({ observer: [column + 0.5, 0.5], options: { radius } }));
  for (const goal of [{ count: 2 }, { coverage: 1 }]) {
    const { sites } = await siteObservers(grid, { candidates, ...goal });
    assert.deepEqual(
      sites.map(({ candidate, coverage }) => [candidate, coverage]),
      [
        [1, 0.5],
        [2, 1],
      ],
    );
  }
});

test('only the cells whose centres are in the area count, and a goal out of reach is said to be', async () => {
  const grid = createGrid({ data: new Int16Array(40 * 4), width: 40, height: 4 });
  const box = (west, south, east, north) => [west, south, east, south, east, north, west, north];
  const area = [[box(30.2, -5, 34.4, 2.9), box(31, 1, 33, 2)], [box(33, 0, 99, 1)]];
  const { data, summary } = await siteObservers(grid, { area, count: 1 });
  const rows = [0, 1, 2, 3].map((row) =>
    Array.from(data.subarray(40 * row + 29, 40 * row + 40), (value) => (value === 1 ? 1 : '.')).join(''),
  );
  assert.deepEqual(rows, ['...........', '.1111......', '.1..1......', '.1111111111']);
  assert.equal(summary.targetCells, 16);
  const warnings = [];
  await siteObservers(grid, {
    candidates: [[1.5, 1.5]],
    radius: 1,
    coverage: 0.5,
    onWarning: (text) => warnings.push(text),
  });
  assert.match(warnings.join(), /3.13 % is seen/);
  await assert.rejects(siteObservers(grid, { area: [[box(50, 0, 60, 4)]], count: 1 }), /No cell/);
  await assert.rejects(siteObservers(grid, { count: 1, coverage: 1 }), { code: 'INVALID_OPTION' });
});
