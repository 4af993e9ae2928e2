import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeCumulative } from '../../../dist/grid/cumulative/cumulative.js';
import { createGrid, cumulativeViewshed, siteObservers, totalViewshed, viewshed } from '../../../dist/index.js';
import { createScratchStorage } from '../../../dist/io/index.js';
import { hills } from '../../grid/observers/support.js';
import { tempFolder } from '../../support/command.js';

test('one observer listed 70,000 times counts 70,000 everywhere', async () => {
  const grid = createGrid({ data: new Float32Array(9), width: 3, height: 3 });
  const { data } = await cumulativeViewshed(grid, { observers: new Array(70_000).fill([1.5, 1.5]) });
  assert.deepEqual([...data], new Array(9).fill(70_000));
});

test('views that wait in scratch files are right when threads take a grid in memory through several strips', async (t) => {
  const grid = hills(2048, 2600);
  const scratch = createScratchStorage({ tempDir: tempFolder(t) });
  for (const y of [500, 77_000]) {
    const [observer, options] = [[30_000, y], { observerHeight: 300, threads: 2 }];
    const expected = await viewshed(grid, { ...options, observer });
    const overrides = { spool: true };
    const { data, summary } = await computeCumulative(
      grid,
      { ...options, observers: [observer], scratch },
      { overrides },
    );
    assert.deepEqual([summary.threads, summary.visibleCells], [2, expected.summary.visibleCells]);
    assert.ok(data.every((count, cell) => count === expected.data[cell]));
  }
});

test('the candidates that it finds see much, on any threads', async () => {
  const grid = hills(130, 130);
  const options = { radius: 600, observerHeight: 10 };
  const { greatest } = (await totalViewshed(grid, options)).summary;
  assert.ok((await siteObservers(grid, { ...options, count: 1 })).sites[0].gain >= 0.97 * greatest);
  const [one, two] = [
    await siteObservers(grid, { ...options, count: 6, threads: 1 }),
    await siteObservers(grid, { ...options, count: 6, threads: 2 }),
  ];
  assert.deepEqual(one.sites, two.sites);
  const { summary } = await cumulativeViewshed(grid, { ...options, observers: one.sites });
  assert.equal(one.summary.visibleCells, summary.visibleCells);
});
