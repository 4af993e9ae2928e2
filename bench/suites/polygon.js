// Isovists against CGAL and npm's visibility-polygon. Every result's area is checked against a peer's.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ringArea } from '../../dist/core/geometry/union.js';
import { openGpu } from '../../dist/gpu/index.js';
import { isovist, isovistUnion, prepareScene } from '../../dist/index.js';
import { readScene } from '../../dist/io/index.js';
import { placeInRing } from '../../dist/polygon/ring.js';
import { sharedPath } from '../../test/support/needs.js';
import { seeded } from '../../test/support/random.js';
import { FOLDER, printTable, race, requirePrograms, timeCall, timeProcess, times, verdict } from '../measure.js';
import { QUERIES, SHAPES } from '../polygons.js';

const POWER = 18;
const OBSERVERS = 1000;
const beside = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const ms = ({ seconds }) => `${Number((1000 * seconds).toPrecision(3))} ms`;

function assertArea(found, wanted, tolerance = 1e-9) {
  assert.ok(Math.abs(found / wanted - 1) < tolerance, `The areas ${found} and ${wanted} differ.`);
}

function buildCgal() {
  requirePrograms({ 'g++': 'g++ libcgal-dev' });
  const [source, program] = [beside('cgal_visibility.cpp'), join(FOLDER, 'cgal_visibility')];
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  console.error('Compiling the CGAL peer, which needs libcgal-dev.');
  execFileSync('g++', ['-std=c++17', '-O3', '-DNDEBUG', source, '-o', program, '-lgmp', '-lmpfr'], {
    stdio: 'inherit',
  });
  return program;
}

const wallsOf = (ring) =>
  Float64Array.from({ length: 2 * ring.length }, (_, i) => ring[(2 * (i >> 2) + (i & 3)) % ring.length]);

/** The median of three rounds, and each observer's area. */
function cgal(mode, rings, observers) {
  const files = ['walls.bin', 'observers.bin'].map((name) => join(FOLDER, name));
  writeFileSync(files[0], Buffer.concat(rings.map((ring) => new Uint8Array(wallsOf(ring).buffer))));
  writeFileSync(files[1], Float64Array.from(observers.flat()));
  const lines = execFileSync(buildCgal(), [mode, ...files, '3'], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const [seconds, ...areas] = lines.map((line) => line.split(' ').map(Number)).sort((a, b) => a[0] - b[0])[1];
  return { seconds, areas };
}

async function npmPeer({ ring, observer }) {
  const { compute, convertToSegments } = (await import('visibility-polygon')).default;
  const segments = convertToSegments([
    Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]),
  ]);
  return (await race({ peer: () => timeCall(() => compute(observer, segments)) }, 3)).peer;
}

/** Times contestants once they are warm, and checks their areas. */
async function raceQueries(queries, area) {
  const timed = Object.entries(queries).map(([name, query]) => [name, () => timeCall(query)]);
  await race(Object.fromEntries(timed), 10);
  const runs = await race(Object.fromEntries(timed), 11);
  for (const { result } of Object.values(runs)) assertArea(ringArea(result), area);
  return runs;
}

async function simplePolygons() {
  const [peerRows, mergeRows] = [[], []];
  for (const [name, make] of Object.entries(SHAPES)) {
    const polygon = make(2 ** POWER);
    const exact = cgal('simple', [polygon.ring], [polygon.observer]);
    const queries = {
      stack: () => QUERIES.stack(polygon),
      one: () => QUERIES.merge(polygon, 1),
      two: () => QUERIES.merge(polygon, 2),
    };
    const { stack, one, two } = await raceQueries(queries, exact.areas[0]);
    const usual = await npmPeer(polygon);
    assertArea(Math.abs(ringArea(usual.result.flat())), exact.areas[0], 1e-3);
    const [overCgal, overNpm] = [exact, usual].map((peer) => peer.seconds / stack.seconds);
    const speeds = [ms(exact), times(overCgal), ms(usual), times(overNpm), verdict(overCgal >= 20 && overNpm >= 50)];
    peerRows.push([name, stack.result.length / 2, ms(stack), ...speeds]);
    mergeRows.push([name, ms(stack), ms(one), ms(two), verdict(stack.seconds <= two.seconds)]);
  }
  const header = ['Polygon', 'Vertices seen', 'stack', 'CGAL', 'Speed', 'visibility-polygon', 'Speed', '20× and 50×'];
  printTable(`One query in a simple polygon of 2^${POWER} vertices`, header, peerRows);
  const mergeHeader = ['Polygon', 'stack', 'merge, 1 thread', 'merge, 2 threads', 'auto (stack) is the faster'];
  printTable('Chain merging beside the stack', mergeHeader, mergeRows);
}

function growth() {
  const powers = [18, 20, 22];
  const rows = Object.keys(SHAPES).flatMap((name) => {
    const areas = [];
    return Object.keys(QUERIES).map((algorithm) => {
      const runs = powers.map((power, index) => {
        const run = JSON.parse(timeProcess(process.execPath, [beside('polygons.js'), name, power, algorithm]).stdout);
        areas[index] ??= run.area;
        assert.equal(run.area, areas[index]);
        return { ...run, each: run.seconds / 2 ** power };
      });
      const [slowing, bytes] = [runs.at(-1).each / runs[0].each, runs.at(-1).bytes / 2 ** powers.at(-1)];
      return [name, algorithm, ...runs.map(ms), times(slowing), Math.ceil(bytes), verdict(slowing < 2 && bytes <= 64)];
    });
  });
  const sizes = powers.map((power) => `2^${power}`);
  const header = [
    'Polygon',
    'Algorithm',
    ...sizes,
    'Time a vertex, last to first',
    'Bytes a vertex',
    'Under 2× and 64',
  ];
  printTable('Growth. Memory is the peak, with the polygon and the result', header, rows);
}

async function preparedScenes() {
  const rows = [];
  const outside = [
    ['Prague buildings', sharedPath('data/polygons/prague_bubenec_buildings.geojson'), false],
    ['Norway', sharedPath('data/polygons/norway_main.wkt'), true],
  ].filter(([, file]) => existsSync(file));
  if (outside.length === 0) return console.log('\nPrepared scenes are not timed: they need the outside data.');
  for (const [name, file, isIndoors] of outside) {
    const shapes = await readScene(file, { crs: 'none' });
    const rings = [...shapes.polygons.flat(), ...shapes.lines.map((line) => line.subarray(2))];
    const scene = prepareScene(shapes);
    const [west, south, east, north] = scene.bounds;
    const random = seeded(1);
    const observers = [];
    while (observers.length < OBSERVERS) {
      const point = [west + random() * (east - west), south + random() * (north - south)];
      if (rings.some((ring) => placeInRing(ring, ...point) > 0) === isIndoors) observers.push(point);
    }
    // CGAL needs the streets closed by walls. Sightline ends them at the same bounds by itself.
    const frame = isIndoors ? [] : [[west, south, east, south, east, north, west, north]];
    const peer = () => cgal('expansion', [...rings, ...frame], observers);
    const prepare = () => timeCall(() => prepareScene(shapes).visibilityPolygon(observers[0]));
    // Like CGAL's, each region is dropped before the next is found.
    const query = () =>
      timeCall(() => observers.reduce((sum, point) => sum + scene.visibilityPolygon(point).length, 0));
    await race({ query, prepare }, 5);
    const own = async () => (await race({ query }, 3)).query;
    const { ours, exact, setUp } = await race({ ours: own, exact: peer, setUp: prepare }, 5);
    for (const [index, point] of observers.entries()) {
      assertArea(ringArea(scene.visibilityPolygon(point)), exact.areas[index], 1e-6);
    }
    const each = ({ seconds }) => `${Number(((1e6 * seconds) / OBSERVERS).toPrecision(3))} µs`;
    const speed = exact.seconds / ours.seconds;
    rows.push([name, ms(setUp), each(ours), each(exact), times(speed), verdict(speed >= 3)]);
  }
  const header = ['Scene', 'Preparing', 'A query', 'CGAL', 'Speed', '3×'];
  printTable(`Prepared scenes, the mean of ${OBSERVERS} observers`, header, rows);
}

/** The library's time is the stricter test, as starting the command costs the same for any number of observers. */
async function unions() {
  const shapes = await readScene(beside('../examples/gallery.geojson'));
  const [, , east, north] = prepareScene(shapes).bounds;
  const random = seeded(1);
  const observers = [];
  while (observers.length < OBSERVERS) {
    const point = [random() * east, random() * north];
    if (shapes.polygons[0].filter((ring) => placeInRing(ring, ...point) > 0).length === 1) observers.push(point);
  }
  const cover = (count) => () =>
    timeCall(async () => {
      const scene = prepareScene(shapes);
      const seen = [];
      for (const observer of observers.slice(0, count)) seen.push(await isovist(scene, { observer }));
      return isovistUnion(scene, seen);
    });
  const contestants = { few: cover(OBSERVERS / 10), many: cover(OBSERVERS) };
  await race(contestants, 3);
  const { few, many } = await race(contestants, 11);
  assertArea(many.result.area, many.result.roomArea, 1e-6);
  const ratio = many.seconds / few.seconds;
  const header = ['Scene', `${OBSERVERS / 10} observers`, `${OBSERVERS} observers`, 'Ratio', 'At most 12×'];
  printTable('Isovists with their union', header, [['Gallery', ms(few), ms(many), times(ratio), verdict(ratio <= 12)]]);
}

async function onGpu() {
  const gpu = await openGpu().catch((error) => console.log(`\nThe GPU is not timed. ${error.message}`));
  if (!gpu) return;
  const isSoftware = /swiftshader|llvmpipe|lavapipe|warp/i.test(gpu.adapter);
  const rows = [];
  for (const [name, make] of Object.entries(SHAPES)) {
    for (const power of isSoftware ? [14] : [14, 18, 22]) {
      const polygon = make(2 ** power);
      const own = () => timeCall(() => gpu.visibilityPolygon(polygon.ring, polygon.observer));
      const runs = await race({ own, stack: () => timeCall(() => QUERIES.stack(polygon)) }, isSoftware ? 1 : 7);
      assert.deepEqual(runs.own.result, runs.stack.result);
      rows.push([name, `2^${power}`, ms(runs.own), ms(runs.stack), times(runs.stack.seconds / runs.own.seconds)]);
    }
  }
  gpu.close();
  const note = isSoftware ? ', which is software and says nothing of a real GPU' : '';
  printTable(`On ${gpu.adapter}${note}. Transfers count`, ['Polygon', 'Vertices', 'gpu', 'stack', 'Speed'], rows);
}

const PARTS = { simple: simplePolygons, growth, scenes: preparedScenes, unions, gpu: onGpu };

/** Each part has a process of its own, as CGAL has. SIGHTLINE_PART=gpu, or another of them, runs that one alone. */
export default async function run() {
  if (process.env.SIGHTLINE_PART) return PARTS[process.env.SIGHTLINE_PART]();
  for (const SIGHTLINE_PART of Object.keys(PARTS)) {
    execFileSync(process.execPath, process.argv.slice(1), {
      env: { ...process.env, SIGHTLINE_PART },
      stdio: 'inherit',
    });
  }
}
