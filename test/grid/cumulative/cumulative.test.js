import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { computeCumulative } from '../../../dist/grid/cumulative/cumulative.js';
import { createGrid, cumulativeViewshed, viewshed } from '../../../dist/index.js';
import { createScratchStorage, readGrid } from '../../../dist/io/index.js';
import { sightline, tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { asciiGrid, countVisible, hills, put, randomTerrain, SAMPLE } from '../observers/support.js';

const VOID = 2 ** 32 - 1;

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

test('views that wait in scratch files are right when threads take a grid in memory through several bands', async (t) => {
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

test('one observer listed 70,000 times counts 70,000 everywhere', async () => {
  const grid = createGrid({ data: new Float32Array(9), width: 3, height: 3 });
  const { data } = await cumulativeViewshed(grid, { observers: new Array(70_000).fill([1.5, 1.5]) });
  assert.deepEqual([...data], new Array(9).fill(70_000));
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

test('the command counts, and tells what each observer sees', async (t) => {
  const folder = tempFolder(t);
  const args = ['cumulative', put(folder, 'dem.asc', asciiGrid('0 0 5 0 0')), '--observer-height', 1, '--observers'];
  const [tif, csv, png] = ['out.tif', 'out.csv', 'out.png'].map((name) => join(folder, name));
  const ends = put(folder, 'ends.csv', 'name,x,y\n=west,0.5,0.5\neast,4.5,0.5\n');
  const { stdout } = sightline([...args, ends, '-o', tif, '-o', csv, '-o', png, '--json']);
  assert.deepEqual((await readGrid(tif)).data, Uint32Array.of(1, 1, 2, 1, 1));
  assert.equal(JSON.parse(stdout).greatest, 2);
  const table = "name,x,y,visible_cells,target_cells,visible_area\n'=west,0.5,0.5,3,5,3\neast,4.5,0.5,3,5,3\n";
  assert.equal(readFileSync(csv, 'utf8'), table);
  assert.equal(sightline([...args, ends]).stdout, table);

  const own = put(folder, 'own.csv', 'x,y,weight,observer_height\n0.5,0.5,0.5,100\n4.5,0.5,2,\n');
  sightline([...args, own, '-o', tif, '--overwrite']);
  assert.deepEqual((await readGrid(tif)).data, Float32Array.of(0.5, 0.5, 2.5, 2.5, 2.5));
});

test('observers off the grid or on voids are all named, and stop the run unless skipped', async (t) => {
  const folder = tempFolder(t);
  const out = join(folder, 'out.tif');
  const list = put(folder, 'list.csv', 'name,x,y\nfine,0.5,0.5\nlake,2.5,0.5\nfar,40,0.5\n');
  const args = ['cumulative', put(folder, 'dem.asc', asciiGrid('0 0 N 0 0')), '--observers', list, '-o', out];
  const { status, stderr } = sightline(args);
  assert.equal(status, 2);
  assert.match(stderr, /2 of 3 observers.*Line 4 \("far"\).*outside.*Line 3 \("lake"\).*on a void.*--skip-invalid/s);
  assert.ok(!existsSync(out));
  assert.match(sightline([...args, '--skip-invalid']).stderr, /warning: 2 of 3 .*far.*lake/s);
  assert.deepEqual([...(await readGrid(out)).data], [1, 1, VOID, 1, 1]);
});

test('observers are spaced along lines in metres, whatever the CRS', (t) => {
  const folder = tempFolder(t);
  const line = (coordinates, crs) =>
    JSON.stringify({
      type: 'Feature',
      crs,
      properties: { name: 'road' },
      geometry: { type: 'LineString', coordinates },
    });
  const places = (dem, road, spacing) =>
    sightline(['cumulative', dem, '--observers', put(folder, 'road.geojson', road), '--spacing', spacing])
      .stdout.trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').slice(0, 3).join());
  const dem = put(folder, 'dem.asc', asciiGrid(...new Array(5).fill('0 0 0 0 0')));
  assert.deepEqual(
    places(
      dem,
      line(
        [
          [0, 0],
          [3, 0],
          [3, 3],
        ],
        null,
      ),
      2,
    ),
    ['road,0,0', 'road,2,0', 'road,3,1', 'road,3,3'],
  );
  // A tenth of a degree of latitude is 11.1 km.
  assert.equal(
    places(
      SAMPLE,
      line([
        [-84.2, 36.2],
        [-84.2, 36.3],
      ]),
      '1km',
    ).length,
    12,
  );
});
