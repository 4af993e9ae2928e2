import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { computeCumulative } from '../../../dist/grid/cumulative/cumulative.js';
import { cumulativeViewshed, viewshed } from '../../../dist/index.js';
import { createScratchStorage, readGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { countVisible, hills, randomTerrain, SAMPLE } from '../observers/support.js';

test('counts and weights equal the sum of brute-force viewsheds, however the job is run', async (t) => {
  const tempDir = tempFolder(t);
  for (let seed = 0; seed < 240; seed++) {
    const random = seeded(seed);
    const short = seed % 2 === 1;
    const { grid, shared, cells, solid, pointOf, viewFrom } = randomTerrain(random, short ? 90 : 30, {
      innerRadius: short ? 0 : undefined,
    });
    if (solid.length === 0) continue;
    const weighted = random() < 0.3;
    const cell = Math.hypot(grid.transform[1], grid.transform[4]);
    const places = [];
    const observers = Array.from({ length: random.int(1, 7) }, () => {
      const options = random.pick([
        {},
        { observerElevation: 20 },
        { targetHeight: 3, model: 'cell' },
        { azimuth: [300, 80] },
      ]);
      if (short) options.radius = cell * random.int(0, 7);
      places.push(random.pick(solid));
      return { observer: pointOf(places.at(-1)), options, weight: weighted ? random.int(-8, 40) / 8 : undefined };
    });
    const views = observers.map(({ options }, i) => viewFrom(places[i], options));
    const expected = cells.map((at) =>
      views.reduce((sum, view, i) => sum + (view[at].visible === 1 ? (observers[i].weight ?? 1) : 0), 0),
    );
    const isSolid = new Set(solid);
    const overrides = { threads: random.int(1, 3), spool: random() < 0.2, ...(short && { rows: 48, slabRows: 16 }) };
    const scratch = createScratchStorage({ tempDir });
    const result = await computeCumulative(grid, { ...shared, observers, scratch }, { overrides });
    assert.ok(result.data instanceof (weighted ? Float32Array : Uint32Array));
    assert.deepEqual(
      [...result.data],
      expected.map((sum, at) => (isSolid.has(at) ? sum : result.nodata)),
      `seed ${seed}`,
    );
    assert.deepEqual([...result.views.visibleCells], views.map(countVisible), `seed ${seed}`);
    const { targetCells, visibleCells, greatest } = result.summary;
    assert.deepEqual(
      [targetCells, visibleCells, greatest],
      [solid.length, expected.filter(Boolean).length, Math.max(0, ...expected)],
    );
  }
  assert.deepEqual(readdirSync(tempDir), []);
});

test('a tall terrain is read once, and weights give the same bits on any threads', async () => {
  const grid = hills(300, 3000);
  const { data, ...header } = grid;
  let cellsRead = 0;
  const read = async ({ row, width, height }) => {
    cellsRead += width * height;
    return data.slice(row * 300, row * 300 + width * height);
  };
  const random = seeded(1);
  const observers = Array.from({ length: 200 }, () => ({
    observer: [9000 * random(), 90_000 * random()],
    weight: random() * 1e3,
  }));
  const options = { observers, radius: 2000 };
  const one = await computeCumulative({ ...header, read }, options, {
    overrides: { threads: 1, rows: 200, slabRows: 16 },
  });
  assert.equal(cellsRead, data.length + 1);
  const three = await computeCumulative(grid, options, { overrides: { threads: 3 } });
  assert.ok(Buffer.from(one.data.buffer).equals(Buffer.from(three.data.buffer)));
});

test('on a lon/lat grid each observer sees what its viewshed does', async () => {
  const grid = await readGrid(SAMPLE);
  const observers = [
    [-84.2, 36.2],
    [-84.35, 36.4],
    [-84.1, 36.17],
  ];
  const options = { observerHeight: 30, radius: 9000 };
  const sum = new Uint32Array(grid.data.length);
  for (const observer of observers) {
    const { data } = await viewshed(grid, { ...options, observer, fullExtent: true });
    for (const [i, value] of data.entries()) sum[i] += value === 1;
  }
  assert.deepEqual((await cumulativeViewshed(grid, { ...options, observers })).data, sum);
});

test('bad options, too little memory and a signal each stop the job', async () => {
  const grid = hills(40, 40);
  const observers = [[100, 100]];
  await assert.rejects(cumulativeViewshed(grid, { observers: [] }), { code: 'INVALID_OPTION' });
  await assert.rejects(cumulativeViewshed(grid, { observers: [null] }), /observer 1: .*two finite numbers/);
  await assert.rejects(
    cumulativeViewshed(grid, { observers: [{ observer: [1, 1], options: { raduis: 1 } }] }),
    /no option raduis/,
  );
  await assert.rejects(cumulativeViewshed(grid, { observers, memory: '10MB' }), /least that would do/);
  await assert.rejects(computeCumulative(grid, { observers, scratch: 'tmp' }, { overrides: { spool: true } }), {
    code: 'INVALID_OPTION',
    message: /scratch must be a storage/,
  });
  await assert.rejects(cumulativeViewshed(grid, { observers, signal: AbortSignal.abort() }), { code: 'ABORTED' });
});
