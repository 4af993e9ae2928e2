// What a cluster does with its chunks, tested without Redis.
import assert from 'node:assert/strict';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { cumulativeOnCluster } from '../../dist/cluster/index.js';
import { openSession } from '../../dist/cluster/session.js';
import { computeCumulative } from '../../dist/grid/cumulative/cumulative.js';
import { memoryAllowed } from '../../dist/grid/sweep/budget.js';
import { computeTotal } from '../../dist/grid/total/total.js';
import { createGrid, cumulativeViewshed, totalViewshed } from '../../dist/index.js';
import { openGrid } from '../../dist/io/index.js';
import { hills, SAMPLE } from '../grid/observers/support.js';

/** The same grid as a source that notes which rows are read whole. */
function watched({ data, ...header }, rowsRead) {
  const read = async ({ row, width, height }) => {
    for (let i = 0; width === header.width && i < height; i++) rowsRead.add(row + i);
    return data.slice(row * header.width, row * header.width + width * height);
  };
  return { ...header, read };
}

test('whichever rows are known to be complete, the sums and the nodata cells are the same', async () => {
  const grid = hills(40, 400);
  for (const row of [3, 200, 399]) grid.data[40 * row + 9] = Number.NaN;
  const plain = { observers: [[100, 100]], radius: 0 };
  const expected = await cumulativeViewshed(grid, plain);
  // One hidden stretch of no cells, then one visible cell.
  const viewAt = async () => ({ targets: 1, visible: 1, runs: Uint8Array.of(0, 1) });
  for (const end of [0, 100, 250, 400]) {
    const solid = Uint8Array.from({ length: 400 }, (_, row) => row < end && ![3, 200, 399].includes(row));
    const rowsRead = new Set();
    const remote = async () => ({ viewAt, completeRows: async () => solid });
    const result = await computeCumulative(watched(grid, rowsRead), plain, {
      remote,
      overrides: { rows: 48, slabRows: 16 },
    });
    assert.deepEqual([result.data, result.summary], [expected.data, expected.summary]);
    assert.equal(rowsRead.size < 400, end > 0);
  }
});

test('stored chunks of version 1 give the bytes that the released worker gave', async () => {
  const data = realpathSync(fileURLToPath(new URL('../fixtures/cluster-version-1', import.meta.url)));
  for (const { spec, share, result } of JSON.parse(readFileSync(join(data, 'jobs.json')))) {
    const session = await openSession(spec, { data, allowed: await memoryAllowed(), threads: 1 });
    const bytes = await session.work(share.work, spec.sight).finally(session.close);
    assert.equal(bytes.toString('base64'), result);
  }
});

test('a total viewshed warns of the sea when its rows are made elsewhere', async () => {
  const data = Float32Array.from({ length: 40 * 70 }, (_, cell) => (cell % 40 < 20 ? -50 : 5));
  const transform = [500_000, 30, 0, 4_000_000, 0, -30];
  const coast = createGrid({ data, width: 40, height: 70, transform, crs: 'EPSG:32611' });
  const makeRows = async ([first, end]) => ({ data: new Float32Array(40 * (end - first)), exact: [] });
  const [here, elsewhere] = [[], []];
  await totalViewshed(coast, { radius: 60, onWarning: (text) => here.push(text) });
  await computeTotal(
    coast,
    { radius: 60, onWarning: (text) => elsewhere.push(text) },
    { remote: async () => makeRows },
  );
  assert.match(here.join(), /below sea level/);
  assert.deepEqual(elsewhere, here);
});

test('a source that a worker could not rebuild is refused before Redis is reached', async (t) => {
  const source = await openGrid(SAMPLE);
  t.after(() => source.close());
  const wrapped = { ...source, read: (window) => source.read(window) };
  const options = { queue: 'redis://127.0.0.1:1', observers: [[-84.2308, 36.1983]] };
  await assert.rejects(cumulativeOnCluster(wrapped, options), /must be named by its path, and unedited/);
});
