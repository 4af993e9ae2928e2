// Cumulative viewsheds against GDAL, on threads and on a cluster, and the estimated total against the exact one.
// SIGHTLINE_BENCH_PART=cumulative or total runs one half.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkGrids } from '../../dist/grid/observers/options.js';
import { withCachedTerrain } from '../../dist/grid/row-cache/cached-terrain.js';
import { planRowCache, prepareInputs } from '../../dist/grid/row-cache/plan.js';
import { memoryAllowed } from '../../dist/grid/sweep/budget.js';
import { computeDemand, createRowMaker, planTotal } from '../../dist/grid/total/total-rows.js';
import { cumulativeViewshed } from '../../dist/index.js';
import { readGrid } from '../../dist/io/index.js';
import { startRedis, startWorkerCommand } from '../../test/cluster/support.js';
import { bruteForce } from '../../test/grid/brute-force.js';
import { seeded } from '../../test/support/random.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeCall,
  timeProcess,
  timeSightline,
  times,
  verdict,
} from '../measure.js';
import { terrain } from '../terrains.js';

const [OBSERVERS, EYE, RADIUS] = [400, 10, 10_000];
const percent = (fraction) => `${Number((100 * fraction).toPrecision(2))} %`;

function timeCommand(name, args) {
  const output = join(FOLDER, `many-${name}.tif`);
  rmSync(output, { force: true });
  return { ...timeSightline([...args, '-q', '-o', output]), output };
}

/** The brute force from one cell of a north-up grid in metres. */
function viewFrom({ data: surface, width, height, transform: t }, cell, eyeHeight, settings) {
  const [column, row, eye] = [cell % width, Math.floor(cell / width), surface[cell] + eyeHeight];
  const cellAt = bruteForce({ width, height, surface, column, row, eye, axes: [t[1], 0, 0, t[5]], ...settings });
  return (other) => Number(cellAt(other % width, Math.floor(other / width)).visible === 1);
}

/** Checks a sample of the counts, half of it on cells that are seen, and gives the sum of all. */
async function checkCounts(grid, cells, data, others) {
  const views = cells.map((cell) => viewFrom(grid, cell, EYE, { radius: RADIUS }));
  const random = seeded(2);
  for (let sample = 0; sample < 1000; sample++) {
    let cell = random.int(0, data.length - 1);
    while (sample % 2 && data[cell] === 0 && cell + 1 < data.length) cell++;
    assert.equal(
      data[cell],
      views.reduce((sum, sees) => sum + sees(cell), 0),
    );
  }
  for (const { output } of others)
    assert.ok(Buffer.from((await readGrid(output)).data.buffer).equals(Buffer.from(data.buffer)), output);
  return data.reduce((sum, count) => sum + count, 0);
}

async function cumulative(scope) {
  const { path } = terrain('mountains');
  const grid = await readGrid(path);
  const random = seeded(1);
  const cells = Array.from({ length: OBSERVERS }, () => random.int(0, grid.data.length - 1));
  const t = grid.transform;
  const points = cells.map((cell) => [
    t[0] + t[1] * ((cell % grid.width) + 0.5),
    t[3] + t[5] * (Math.floor(cell / grid.width) + 0.5),
  ]);
  const list = join(FOLDER, 'many-observers.csv');
  writeFileSync(list, `x,y\n${points.join('\n')}\n`);
  const args = [
    'cumulative',
    path,
    '--observers',
    list,
    '--observer-height',
    EYE,
    '--radius',
    RADIUS,
    '--no-curvature',
  ];

  const { url } = await startRedis(scope);
  let workers = [];
  const settings = { observers: points, observerHeight: EYE, radius: RADIUS, curvature: false };
  let counts;
  const call = (threads) =>
    timeCall(async () => {
      counts = (await cumulativeViewshed(grid, { ...settings, threads })).data;
    });
  const { callOne, callTwo, one, two, first, next } = await race({
    callOne: () => call(1),
    callTwo: () => call(2),
    one: () => timeCommand('one', [...args, '--threads', 1]),
    two: () => timeCommand('two', [...args, '--threads', 2]),
    async first() {
      for (const { child } of workers) child.kill();
      await Promise.all(workers.map(({ ended }) => ended));
      workers = await Promise.all([0, 1].map(() => startWorkerCommand(scope, url, FOLDER)));
      return timeCommand('first', [...args, '--queue', url]);
    },
    next: () => timeCommand('next', [...args, '--queue', url]),
  });
  const script = fileURLToPath(new URL('../gdal_cumulative.py', import.meta.url));
  const [gdalSeconds, gdalSum] = timeProcess('/usr/bin/python3', [script, path, list, EYE, RADIUS])
    .stdout.split(' ')
    .map(Number);
  const sum = await checkCounts(grid, cells, counts, [one, two, first, next]);

  const threadRows = (label, one, two) => {
    const [lead, gain] = [gdalSeconds / two.seconds, one.seconds / two.seconds];
    const peak = (run) => (run.peak ? megabytes(run.peak) : '');
    return [
      [`${label}, one thread`, seconds(one), peak(one), '', '', ''],
      [`${label}, two threads`, seconds(two), peak(two), `${times(lead)} GDAL`, '2.5×', verdict(lead >= 2.5)],
      ['', '', '', `${times(gain)} one thread`, '', ''],
    ];
  };
  const clusterRow = (label, run) => {
    const cost = run.seconds / two.seconds - 1;
    return [label, seconds(run), '', `${percent(cost)} longer than two threads`, '', ''];
  };
  printTable(
    `${OBSERVERS} observers with a 10 km radius on mountains; GDAL's counts add up to ${percent(gdalSum / sum)} of the exact ones`,
    ['Run', 'Time', 'Peak', 'Result', 'Target', ''],
    [
      ['GDAL in memory, two processes', seconds({ seconds: gdalSeconds }), '', '', '', ''],
      ...threadRows('In memory', callOne, callTwo),
      ...threadRows('The command', one, two),
      clusterRow('Two one-thread workers, just started', first),
      clusterRow('The same, holding the terrain', next),
    ],
  );
}

/** The exact index of four rows in every 32, and the seconds that all rows would take. Those are minutes. */
async function exactRows(grid) {
  const plan = await planTotal(await checkGrids(grid, {}), { radius: 3000 });
  const holding = planRowCache(await computeDemand(plan, await prepareInputs(grid), 2), await memoryAllowed());
  const counts = new Map();
  const { seconds } = await timeCall(() =>
    withCachedTerrain(plan.grid, holding, {}, async (cached) => {
      const make = createRowMaker(cached, plan);
      for (let row = 14; row + 4 <= grid.height; row += 32) {
        for (const [i, count] of (await make([row, row + 4])).data.entries()) counts.set(row * grid.width + i, count);
      }
    }),
  );
  return { counts: [...counts], seconds: (seconds * grid.data.length) / counts.size };
}

async function total() {
  const { path } = terrain('valley');
  const grid = await readGrid(path);
  const exact = await exactRows(grid);
  const random = seeded(3);
  for (let sample = 0; sample < 8; sample++) {
    const [cell, count] = random.pick(exact.counts);
    const sees = viewFrom(grid, cell, 1.75, { radius: 3000, curvature: true });
    assert.equal(
      count,
      grid.data.reduce((sum, _, other) => sum + sees(other), 0),
    );
  }
  const rows = [['Exact, scaled from an eighth of the rows', seconds(exact), '', '', '', '', '']];
  for (const directions of [16, 32, 64]) {
    const run = timeCommand('estimate', [
      'total',
      path,
      '--radius',
      '3km',
      '--threads',
      2,
      '--directions',
      directions,
      '--json',
    ]);
    const { data } = await readGrid(run.output);
    const errors = Float64Array.from(exact.counts, ([cell, count]) => Math.abs(data[cell] - count) / count).sort();
    const [median, ninth] = [0.5, 0.9].map((fraction) => errors[Math.floor(fraction * errors.length)]);
    const [speed, printed] = [exact.seconds / run.seconds, JSON.parse(run.stdout).error.median];
    const met = directions > 16 ? verdict(speed >= 20 && median <= 0.05) : '';
    rows.push([
      `${directions} directions`,
      seconds(run),
      times(speed),
      percent(median),
      percent(printed),
      percent(ninth),
      met,
    ]);
  }
  printTable(
    'The total viewshed of mackay_utm.tif within 3 km; the target is 20× with a median error of 5 %',
    ['Method', 'Time', 'Speed', 'Median error', 'As printed', 'Nine in ten within', ''],
    rows,
  );
}

export default async function many() {
  requirePrograms({ gdal_translate: 'gdal-bin python3-gdal', 'redis-server': 'redis-server' });
  const part = process.env.SIGHTLINE_BENCH_PART;
  const cleanups = [];
  try {
    if (part !== 'total') await cumulative({ after: (cleanup) => cleanups.unshift(cleanup) });
  } finally {
    for (const cleanup of cleanups) cleanup();
  }
  if (part !== 'cumulative') await total();
}
