import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { isovist, visibilityPolygon } from '../../../dist/index.js';
import { readScene } from '../../../dist/io/index.js';
import { bruteForce } from '../../polygon/brute-force.js';
import { assertRegion, maze, ROUNDS, randomObserver, randomPolygon } from '../../polygon/shapes.js';
import { bundle, openPage, serve } from '../../support/browser.js';
import { sightline, tempFolder } from '../../support/command.js';
import { needs, sharedPath } from '../../support/needs.js';
import { seeded } from '../../support/random.js';
import { ON_SWIFTSHADER } from './swiftshader.js';

const L = [0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4];
const CORNERS = [
  [L, [4, 2]],
  [L, [2, 2]],
  [L, [3, 1]],
  [
    [0, 0, 4, 0, 4, 4, 0, 4],
    [0, 0],
  ],
];

function generated(firstSeed, count) {
  return Array.from({ length: count }, (_, index) => seeded(firstSeed + index)).flatMap((random) => {
    const ring = randomPolygon(random);
    return Array.from({ length: 5 }, () => [ring, randomObserver(random, ring)]);
  });
}

function inNode(cases, script = 'run-queries.js') {
  const options = { input: JSON.stringify(cases), env: ON_SWIFTSHADER, maxBuffer: 2 ** 30 };
  return JSON.parse(execFileSync(process.execPath, [join(import.meta.dirname, script)], options));
}

function assertSameAsStack(cases, rings) {
  for (const [index, [ring, observer]] of cases.entries()) {
    assert.equal(
      String(rings[index]),
      String(visibilityPolygon(ring, observer)),
      `${observer} in ${ring.slice(0, 400)}`,
    );
  }
}

test('in Node the GPU agrees with the brute force, and with the stack number for number', needs('webgpu'), () => {
  const cases = [...CORNERS, ...generated(0, 25 * ROUNDS)];
  const rings = inNode(cases);
  assertSameAsStack(cases, rings);
  for (const [index, [ring, observer]] of cases.entries()) {
    assertRegion(rings[index], observer, bruteForce({ polygons: [[ring]] }, observer), cases[index]);
  }
});

test('the GPU tells apart what only doubles can', needs('webgpu'), () => {
  const random = seeded(7);
  const nudged = (value) =>
    value === 0 ? random.pick([0, 1e-17, -1e-40]) : value * (1 + random.int(-2, 2) * 2 ** -52);
  const cases = generated(1000, 20 * ROUNDS).map(([ring, observer], index) => {
    const placed = (path) => [...path].map((value, i) => (index % 2 ? value * 1e-9 : (i % 2) * 4.7e6 + value / 10));
    return index % 3 ? [placed(ring), placed(observer)] : [ring.map(nudged), observer];
  });
  const valid = cases.filter(([ring, observer]) => {
    try {
      return visibilityPolygon(ring, observer);
    } catch {
      return false;
    }
  });
  assert.ok(valid.length > cases.length / 2);
  assertSameAsStack(valid, inNode(valid));
});

test('the GPU agrees on Great Britain and Norway', needs('webgpu', 'shared'), async () => {
  const random = seeded(3);
  const cases = [];
  for (const name of ['great_britain.geojson', 'norway_main.wkt']) {
    const { polygons, lines } = await readScene(sharedPath('data/polygons', name));
    const ring = [...(polygons[0]?.[0] ?? lines[0])];
    for (let i = 0; i < 2 * ROUNDS; i++) cases.push([ring, randomObserver(random, ring)]);
  }
  assertSameAsStack(cases, inNode(cases));
});

test("a device's limits are kept, and its failures are told", needs('webgpu'), () => {
  const query = [maze(seeded(1), 14), [0.5, 0.5]];
  const ring = String(visibilityPolygon(...query));
  const outcomes = inNode(query, 'run-faults.js');
  assert.ok(query[0].length / 2 > 4 * 128);
  assert.deepEqual([outcomes.defaultLimits, outcomes.fewWorkgroups, ...outcomes.together], [ring, ring, ring, ring]);
  assert.match(outcomes.smallBindings, /^LIMIT_EXCEEDED .* takes 62 at most/);
  assert.match(outcomes.noMapping, /^UNAVAILABLE .*No memory to map/);
  assert.equal(outcomes.scopeLeftOpen, 'none');
  assert.match(outcomes.noBuffer, /^UNAVAILABLE .*Buffer size/);
  assert.match(outcomes.lost, /^UNAVAILABLE .*was lost/);
  assert.match(outcomes.noDevice, /^UNAVAILABLE .*Out of handles/);
});

test('in Chromium the GPU gives the same rings, and dropped files are read', needs('chromium'), async (t) => {
  const script = await bundle(`
    export { isovist } from 'sightline';
    export { openGpu } from 'sightline/gpu';
    export { readScene } from 'sightline/io';`);
  const origin = await serve(t, { files: { '/index.html': '<!doctype html>', '/sightline.js': script } });
  const page = await openPage(t, origin, { webgpu: true });
  const cases = [...CORNERS, ...generated(5000, 16 * ROUNDS)];
  const { rings, area } = await page.evaluate(async (queries) => {
    const { isovist, openGpu, readScene } = await import('/sightline.js');
    const gpu = await openGpu();
    const rings = [];
    for (const [ring, observer] of queries) rings.push([...(await gpu.visibilityPolygon(ring, observer))]);
    const shapes = await readScene(new File(['POLYGON((0 0,4 0,4 2,2 2,2 4,0 4,0 0))'], 'room.wkt'));
    return { rings, area: (await isovist(shapes, { observer: [3, 1], algorithm: 'gpu', gpu })).area };
  }, cases);
  assertSameAsStack(cases, rings);
  assert.equal(area, 10);
});

test('the command names its adapter, and without one says so', needs('webgpu'), async (t) => {
  const room = join(tempFolder(t), 'room.wkt');
  writeFileSync(room, 'POLYGON((0 0,4 0,4 2,2 2,2 4,0 4,0 0))');
  const args = ['isovist', room, '--observer', '3,1', '--algorithm', 'gpu', '--json'];
  const { area, algorithm, adapter, exactTests } = JSON.parse(sightline(args, { env: ON_SWIFTSHADER }).stdout);
  assert.deepEqual([area, algorithm, adapter], [10, 'gpu', 'google swiftshader']);
  assert.ok(exactTests > 0);
  const { status, stderr } = sightline(args, { env: { ...ON_SWIFTSHADER, VK_ICD_FILENAMES: `${room}.absent` } });
  assert.equal(status, 2);
  assert.match(stderr, /no adapter/);
  await assert.rejects(isovist({ polygons: [[L]] }, { observer: [3, 1], algorithm: 'gpu' }), /openGpu/);
});
