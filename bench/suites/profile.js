// The visibility index and map of profiles.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { visibilityEdges, visibilityIndex, visibilityMap } from '../../dist/index.js';
import { readGrid } from '../../dist/io/index.js';
import {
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
import { checkIndex, makeProfile } from '../profiles.js';

const MILLION = 10 ** 6;
const TARGETS = { 'uniform noise': 1.5, 'random walk': 5, parabola: 25 };

const timeIndex = (heights, options) => () => timeCall(() => visibilityIndex(heights, options));
const atMost = (value, target) => (target ? `≤ ${target}: ${verdict(value <= target)}` : '');

async function againstSorting() {
  const numbers = makeProfile('uniform noise', MILLION);
  const sort = () => {
    const copy = numbers.slice();
    return timeCall(() => copy.sort());
  };
  const rows = [];
  for (const name of [...Object.keys(TARGETS), 'rough bowl', 'flat']) {
    const heights = makeProfile(name, MILLION);
    const runs = await race(
      { sort, two: timeIndex(heights, { threads: 2 }), one: timeIndex(heights, { threads: 1 }) },
      TARGETS[name] ? 5 : 3,
    );
    checkIndex(heights, runs.one.result);
    assert.deepEqual(runs.two.result, runs.one.result);
    const [sorts, gain] = [runs.two.seconds / runs.sort.seconds, runs.one.seconds / runs.two.seconds];
    rows.push([
      name,
      seconds(runs.sort),
      seconds(runs.two),
      sorts.toFixed(2),
      atMost(sorts, TARGETS[name]),
      seconds(runs.one),
      times(gain),
    ]);
  }
  printTable(
    'The index of 10⁶ vertices',
    ['Profile', 'One sort', 'Two threads', 'In sorts', 'Target', 'One thread', 'Gain'],
    rows,
  );
}

async function growth() {
  const rows = [];
  for (const name of Object.keys(TARGETS)) {
    const [small, large] = [MILLION, 10 * MILLION].map((count) => makeProfile(name, count));
    const runs = await race({ small: timeIndex(small), large: timeIndex(large) }, 3);
    checkIndex(large, runs.large.result);
    const ratio = runs.large.seconds / runs.small.seconds;
    rows.push([name, seconds(runs.small), seconds(runs.large), times(ratio)]);
  }
  printTable('Ten times the vertices', ['Profile', '10⁶', '10⁷', 'Ratio'], rows);
}

function memory() {
  const from = (path) => JSON.stringify(new URL(path, import.meta.url).href);
  const rows = ['random walk', 'parabola'].map((name) => {
    const script = `
      import { visibilityIndex } from ${from('../../dist/index.js')};
      import { checkIndex, makeProfile } from ${from('../profiles.js')};
      const heights = makeProfile('${name}', 2 ** 24);
      checkIndex(heights, await visibilityIndex(heights));`;
    const run = timeProcess(process.execPath, ['--input-type=module', '-e', script]);
    return [name, seconds(run), megabytes(run.peak), `≤ 1,536 MB: ${verdict(run.peak <= 1.5 * 2 ** 30)}`];
  });
  printTable(
    '2²⁴ vertices, as a whole process that also makes and checks them',
    ['Profile', 'Time', 'Peak', 'Target'],
    rows,
  );
}

/** The sample grid's rows end to end, every other one reversed so that they join. */
async function realProfile(count) {
  const { data, width } = await readGrid(fileURLToPath(new URL('../../examples/jacksboro.tif', import.meta.url)));
  return Float64Array.from(
    { length: count },
    (_, i) => data[Math.floor(i / width) % 2 ? i + width - 1 - 2 * (i % width) : i],
  );
}

async function paperComparison() {
  const count = 2 ** 15;
  const profiles = ['flat', 'parabola', 'random 1 to 1,000'].map((name) => [name, makeProfile(name, count)]);
  const contestants = [
    ['naive', 1],
    ['redblue', 1],
    ['sweep', 1],
    ['parallel', 1],
    ['parallel', 2],
    ['auto', 1],
  ];
  const rows = [];
  for (const [name, heights] of [...profiles, ['real', await realProfile(count)]]) {
    const runs = [];
    for (const [algorithm, threads] of contestants) {
      runs.push((await race({ run: timeIndex(heights, { algorithm, threads }) }, algorithm === 'naive' ? 1 : 3)).run);
      assert.deepEqual(runs.at(-1).result, runs[0].result);
    }
    rows.push([name, ...runs.map(seconds)]);
  }
  const header = contestants.map(([algorithm, threads]) => (threads > 1 ? `${algorithm}, two threads` : algorithm));
  printTable("The paper's comparison, at 2¹⁵ vertices on one thread", ['Profile', ...header], rows);
}

/** Each viewpoint that the map names must see the middle of its stretch. */
function checkMap(heights, { from, to, viewpoint }) {
  for (let i = 0; i < from.length; i += Math.ceil(from.length / 50)) {
    const [eye, at] = [viewpoint[i], (from[i] + to[i]) / 2];
    const left = Math.floor(at);
    const height = heights[left] + (at - left) * (heights[left + 1] - heights[left]);
    const slope = (height - heights[eye]) / (at - eye);
    for (let k = Math.ceil(Math.min(eye, at)); k < Math.max(eye, at); k++) {
      assert.ok(heights[k] <= heights[eye] + slope * (k - eye) + 1e-6, `stretch ${i}`);
    }
  }
}

async function map() {
  const count = 10 * MILLION;
  const rows = [];
  for (const name of ['uniform noise', 'random walk']) {
    const heights = makeProfile(name, count);
    const timeMap = (length) => {
      const viewpoints = Array.from({ length }, (_, i) => Math.floor(((i + 0.5) * count) / length));
      return () => timeCall(() => visibilityMap(heights, { viewpoints }));
    };
    const { few, many } = await race({ few: timeMap(10), many: timeMap(10_000) });
    for (const run of [few, many]) checkMap(heights, run.result);
    const ratio = many.seconds / few.seconds;
    rows.push([name, seconds(few), seconds(many), times(ratio), atMost(ratio, 2)]);
  }
  printTable('The map of 10⁷ vertices', ['Profile', '10 viewpoints', '10⁴ viewpoints', 'Ratio', 'Target'], rows);
}

async function edges() {
  const rows = [];
  for (const [name, count] of [
    ['random walk', MILLION],
    ['parabola', 10_000],
  ]) {
    const heights = makeProfile(name, count);
    let listed = 0;
    const run = await timeCall(async () => {
      for await (const pairs of visibilityEdges(heights)) listed += pairs.length / 2;
    });
    assert.equal(
      2 * listed + count,
      (await visibilityIndex(heights)).reduce((sum, seen) => sum + seen, 0),
    );
    rows.push([name, count, listed, seconds(run)]);
  }
  printTable("The visibility graph's edges", ['Profile', 'Vertices', 'Edges', 'Time'], rows);
}

export default async function profile() {
  requirePrograms({});
  for (const part of [againstSorting, growth, memory, paperComparison, map, edges]) await part();
}
