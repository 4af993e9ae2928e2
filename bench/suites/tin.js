// Horizon-Cut on points taken from the mountains terrain, against Delaunator; and the paper's comparison of partitions.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Delaunator from 'delaunator';
import { createTin, tinViewshed } from '../../dist/index.js';
import { solveSectors } from '../../dist/tin/horizon-cut/sectors.js';
import { TIN_VIEWSHED_OPTIONS } from '../../dist/tin/options.js';
import { resolveView } from '../../dist/tin/resolve-view.js';
import { planSectors } from '../../dist/tin/viewshed.js';
import { seeded } from '../../test/support/random.js';
import { checkView } from '../../test/tin/brute-force.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeCall,
  timeProcess,
  times,
  verdict,
} from '../measure.js';
import { terrain } from '../terrains.js';

const [PARTITIONS, SCHEDULES] = ['partition', 'schedule'].map((name) =>
  Object.keys(TIN_VIEWSHED_OPTIONS[name].type.choices),
);

const POINTS = join(FOLDER, 'tin-points.f64');
const MAX_POINTS = 1e6;
const PROCESSORS = [4, 8, 16, 32, 64];
const VIEWPOINTS = 8;

/** The centres of random cells, each taken once. */
async function samplePoints(path) {
  const { data, width, transform: t } = await (await import('../../dist/io/index.js')).readGrid(path);
  const random = seeded(1);
  const cells = new Set();
  while (cells.size < MAX_POINTS) cells.add(random.int(0, data.length - 1));
  const xyz = new Float64Array(3 * MAX_POINTS);
  for (const [i, cell] of [...cells].entries()) {
    xyz.set([t[0] + ((cell % width) + 0.5) * t[1], t[3] + (Math.floor(cell / width) + 0.5) * t[5], data[cell]], 3 * i);
  }
  writeFileSync(POINTS, xyz);
  return xyz;
}

const warmed = async (contestants, rounds) => {
  await race(contestants, 2);
  return race(contestants, rounds);
};

async function measureTargets(xyz, tin, sight) {
  const plan = xyz.filter((_, at) => at % 3 < 2);
  const view = (threads) => () => timeCall(() => tinViewshed(tin, { ...sight, threads }));
  const { peer } = await race({ peer: () => timeCall(() => new Delaunator(plan).triangles.length) }, 3);
  const { one, two } = await warmed({ one: view(1), two: view(2) }, 9);
  assert.deepEqual({ ...one.result, summary: 0 }, { ...two.result, summary: 0 });
  const triangles = tin.triangles.length / 3;
  const { peak, stdout } = timeProcess(process.execPath, [fileURLToPath(import.meta.url), JSON.stringify(sight)]);
  const cold = JSON.parse(stdout);
  assert.equal(cold.visibleArea, one.result.visibleArea);
  const share = (run) => run.seconds / peer.seconds;
  printTable(
    `${MAX_POINTS} points, ${triangles} triangles, ${one.result.polygons.triangles.length} visible polygons`,
    ['Measure', 'Result', 'Ratio', 'Target', ''],
    [
      ['Delaunator', seconds(peer), '', '', ''],
      ['Viewshed, 1 thread', seconds(one), `${times(share(one))} Delaunator`, '≤ 0.3×', verdict(share(one) <= 0.3)],
      ['Viewshed, 2 threads', seconds(two), `${times(share(two))} Delaunator`, '≤ 0.3×', verdict(share(two) <= 0.3)],
      ['', '', `${times(one.seconds / two.seconds)} as fast`, '', ''],
      [
        'Peak of a process that builds and views',
        megabytes(peak),
        `${Math.round(peak / triangles)} bytes a triangle`,
        '≤ 200',
        verdict(peak <= 200 * triangles),
      ],
      ['Its createTin', seconds(cold.build), `${times(share(cold.build))} Delaunator`, '', ''],
      ['Its first viewshed, all cores', seconds(cold.view), `${times(share(cold.view))} Delaunator`, '', ''],
    ],
  );
}

async function measureGrowth(tins, sight) {
  const contestants = tins.map((tin) => () => timeCall(() => tinViewshed(tin, { ...sight, threads: 1 })));
  const runs = Object.values(await warmed({ ...contestants }, 5));
  checkView(tins[0], runs[0].result, { random: seeded(2), samples: 300 });
  const costs = runs.map((run, i) => (1e9 * run.seconds) / (tins[i].triangles.length / 3));
  printTable(
    'Growth on one thread',
    ['Points', 'Viewshed', 'A triangle'],
    runs.map((run, i) => [tins[i].vertices.length / 3, seconds(run), `${Math.round(costs[i])} ns`]),
  );
}

async function measureLayouts(tin, sight) {
  const layouts = PARTITIONS.flatMap((partition) => SCHEDULES.map((schedule) => ({ partition, schedule })));
  const contestants = layouts.map(
    (layout) => () => timeCall(() => tinViewshed(tin, { ...sight, ...layout, threads: 2 })),
  );
  const runs = Object.values(await race({ ...contestants }, 5));
  for (const { result } of runs) assert.ok(Math.abs(result.visibleArea / runs[0].result.visibleArea - 1) < 1e-9);
  const rows = PARTITIONS.map((partition, i) => [partition, seconds(runs[2 * i]), seconds(runs[2 * i + 1])]);
  printTable('Two threads on 10⁶ points; the areas agree to 10⁻⁹', ['Partition', ...SCHEDULES], rows);
}

/** The share of their time that processors would work, if each took the next item when free and rounds ran in turn. */
function balanceOf(rounds, processors) {
  let [work, elapsed] = [0, 0];
  for (const round of rounds) {
    const ends = new Array(processors).fill(0);
    for (const item of round) {
      const time = item.reduce((sum, wedge) => sum + wedge.milliseconds, 0);
      ends[ends.indexOf(Math.min(...ends))] += time;
      work += time;
    }
    elapsed += Math.max(...ends);
  }
  return work / (processors * elapsed);
}

/** As in the paper: random viewpoints; a sector for each processor when static, and two when dynamic. */
async function measureBalance(tin) {
  const random = seeded(3);
  const [west, south, east, north] = tin.bounds;
  const within = (low, high) => low + (high - low) * (0.02 + 0.96 * random());
  const observers = Array.from({ length: VIEWPOINTS }, () => [within(west, east), within(south, north)]);
  const rows = [];
  for (const partition of PARTITIONS) {
    for (const schedule of partition === 'adaptive' ? ['dynamic'] : SCHEDULES) {
      const row = [partition, schedule];
      for (const processors of PROCESSORS) {
        const sectors = schedule === 'static' || partition === 'adaptive' ? processors : 2 * processors;
        const plan = await planSectors(tin, { partition, sectors, threads: 1 });
        let sum = 0;
        for (const observer of observers) {
          const { view } = await resolveView(tin, { observer, observerHeight: 10 });
          sum += balanceOf(await solveSectors(view, tin.bounds, plan), processors);
        }
        row.push((sum / VIEWPOINTS).toFixed(2));
      }
      rows.push(row);
    }
  }
  const title = `Load balance (1 is even) by processors, from each sector's time on one thread; ${VIEWPOINTS} viewpoints, 10⁵ points`;
  printTable(title, ['Partition', 'Schedule', ...PROCESSORS], rows);
}

export default async function run() {
  requirePrograms({});
  const { path, observer } = terrain('mountains');
  const sight = { observer, observerHeight: 10 };
  const xyz = await samplePoints(path);
  const tins = [1e5, 3e5, MAX_POINTS].map((count) => createTin(xyz.subarray(0, 3 * count)));
  await measureTargets(xyz, tins[2], sight);
  await measureLayouts(tins[2], sight);
  await measureBalance(tins[0]);
  await measureGrowth(tins, sight);
}

// Run as a program, it is the process whose memory is measured.
if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { seconds: build, result: tin } = await timeCall(() =>
    createTin(new Float64Array(readFileSync(POINTS).buffer)),
  );
  const { seconds: view, result } = await timeCall(() => tinViewshed(tin, JSON.parse(process.argv[2])));
  console.log(JSON.stringify({ build: { seconds: build }, view: { seconds: view }, visibleArea: result.visibleArea }));
}
