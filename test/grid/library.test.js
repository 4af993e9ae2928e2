import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { computeViewshed } from '../../dist/grid/viewshed/viewshed.js';
import { createGrid, SightlineError, viewshed } from '../../dist/index.js';
import { seeded } from '../support/random.js';
import { randomScene } from './scenes.js';

const flat = (size = 5) => createGrid({ data: new Float32Array(size * size), width: size, height: size, cellSize: 10 });
const observer = [25, 25];

test('a grid made from a cell size has its lower left corner at the origin', async () => {
  assert.deepEqual((await viewshed(flat(), { observer: [0, 0] })).summary.observerCell, [0, 4]);
  assert.deepEqual((await viewshed(flat(), { observer: [50, 50] })).summary.observer, [45, 45]);
});

test('null in a plain array is a void, as NaN becomes in JSON', () => {
  assert.deepEqual(createGrid({ data: [1, null, 0], width: 3, height: 1 }).data, Float64Array.of(1, Number.NaN, 0));
});

test('a path is no sink', async () => {
  const grid = createGrid({ data: [1, 2], width: 2, height: 1 });
  await assert.rejects(viewshed(grid, { observer: [0, 0], sink: 'seen.tif' }), {
    code: 'INVALID_OPTION',
    message: /sink must be .*createGeoTiffSink/,
  });
});

test('bad grids and options are refused with a code and the cause', async () => {
  assert.throws(() => createGrid({ data: [1, 2, 3], width: 2, height: 2 }), {
    code: 'INVALID_INPUT',
    message: /4 cells/,
  });
  assert.throws(() => createGrid({ data: [1], width: 1, height: 1, cellSize: 0 }), { code: 'INVALID_OPTION' });
  const hole = createGrid({ data: [Number.NaN], width: 1, height: 1, cellSize: 50 });
  for (const [grid, options, code, message] of [
    [flat(), {}, 'INVALID_OPTION', /observer must be two finite numbers/],
    [flat(), { observer, observer_height: 3 }, 'INVALID_OPTION', /no option observer_height/],
    [flat(), { observer, observerHeight: '3' }, 'INVALID_OPTION', /observerHeight/],
    [flat(), { observer, observerHeight: 3, observerElevation: 3 }, 'INVALID_OPTION', /not both/],
    [flat(), { observer, radius: 5, innerRadius: 6 }, 'INVALID_OPTION', /inner radius/],
    [flat(), { observer, pitch: [10, -10] }, 'INVALID_OPTION', /LOW,HIGH/],
    [flat(), { observer, mode: 'mask' }, 'INVALID_OPTION', /visible, height, elevation, angle/],
    [flat(), { observer, ground: flat(6) }, 'INVALID_INPUT', /6 × 6.*5 × 5/],
    [flat(), { observer, lonlat: true }, 'INVALID_CRS', /no CRS/],
    [flat(), { observer: [-500, 0], observerElevation: 9, radius: 20 }, 'INVALID_OBSERVER', /more than the radius/],
    [flat(), { observer: [1e9, 0], observerElevation: 9 }, 'INVALID_OBSERVER', /cells from/],
    [flat(), { observer, memory: '1MB' }, 'LIMIT_EXCEEDED', /least that would do is `memory: \d+MB/],
    [hole, { observer }, 'INVALID_OBSERVER', /on a nodata cell.*`observerElevation`/],
    ['dem.tif', { observer }, 'INVALID_OPTION', /readGrid/],
  ]) {
    await assert.rejects(
      viewshed(grid, options),
      (error) => error instanceof SightlineError && error.code === code && message.test(error.message),
    );
  }
});

test("a caller's own source and sink give the same cells, and the input is not changed", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const { grid, options } = randomScene(seeded(seed), 120);
    const { data, ...header } = grid;
    const before = data.slice();
    const read = async ({ column, row, width, height }) =>
      data.constructor.from(
        { length: width * height },
        (_, i) => data[(row + Math.floor(i / width)) * grid.width + column + (i % width)],
      );
    const expected = await viewshed(grid, options);
    const cells = new expected.data.constructor(expected.data.length).fill(77);
    const calls = [];
    let rows = 0;
    const sink = {
      open: ({ bandHeight }) => calls.push(`open ${bandHeight}`),
      write: (band) => {
        assert.equal(band.row % 16, 0);
        cells.set(band.data, band.row * expected.width);
        rows += band.height;
      },
      close: () => calls.push('close'),
    };
    const streamed = await computeViewshed(
      { ...header, read, close: async () => {} },
      { ...options, sink },
      { bandRows: 9, slabRows: 16 },
    );
    assert.deepEqual([calls, rows, streamed.data], [['open 16', 'close'], expected.height, undefined]);
    assert.deepEqual([...cells], [...expected.data]);
    assert.deepEqual(data, before);
  }
});

test('viewsheds that run at once do not disturb each other', async () => {
  const scenes = Array.from({ length: 6 }, (_, seed) => randomScene(seeded(seed), 200));
  const run = ({ grid, options }) => computeViewshed(grid, options, { threads: 2, bandRows: 16 });
  const together = await Promise.all(scenes.map(run));
  for (const [i, scene] of scenes.entries()) assert.deepEqual(together[i], await run(scene));
});

test('progress rises to 1, and a signal stops the job and aborts the sink', async () => {
  const steps = [];
  await viewshed(flat(600), { observer: [3000, 3000], onProgress: (done) => steps.push(done) });
  assert.deepEqual([steps.at(-1), steps], [1, steps.toSorted((a, b) => a - b)]);

  const controller = new AbortController();
  const calls = [];
  const sink = { write: () => controller.abort(), close: () => calls.push('close'), abort: () => calls.push('abort') };
  const stopped = computeViewshed(
    flat(600),
    { observer, signal: controller.signal, sink },
    { bandRows: 16, slabRows: 16 },
  );
  await assert.rejects(stopped, { code: 'ABORTED' });
  assert.deepEqual(calls, ['abort']);
});

test('a large job uses threads, and idle workers let the process end', () => {
  const program = `
    import { createGrid, viewshed } from '${new URL('../../dist/index.js', import.meta.url)}';
    const grid = createGrid({ data: new Int16Array(2500 * 2500), width: 2500, height: 2500 });
    const { summary } = await viewshed(grid, { observer: [900, 900], threads: 2 });
    console.log(summary.threads, summary.visibleCells);`;
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    encoding: 'utf8',
    timeout: 120_000,
  });
  assert.deepEqual([status, stdout], [0, '2 6250000\n']);
});

test('an elevation under the ground draws a warning that names the height option', async () => {
  const plateau = createGrid({ data: new Float32Array(25).fill(300), width: 5, height: 5, cellSize: 10 });
  const warningsAt = async (observerElevation) => {
    const warnings = [];
    await viewshed(plateau, { observer, observerElevation, onWarning: (message) => warnings.push(message) });
    return warnings;
  };
  assert.match((await warningsAt(20)).join(), /under the ground, which is at 300 m.*`observerHeight`/);
  assert.deepEqual(await warningsAt(300), []);
});

test('a point with its easting and northing exchanged is told so', async () => {
  const grid = createGrid({ data: new Float32Array(25), width: 5, height: 5, transform: [5e5, 10, 0, 4e6, 0, -10] });
  await assert.rejects(viewshed(grid, { observer: [3999990, 500010] }), { message: /easting comes first/ });
});
