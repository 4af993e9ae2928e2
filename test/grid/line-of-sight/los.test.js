import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Heights, HeightTiles, tileBytes, tilesPerLine } from '../../../dist/grid/line-of-sight/height-tiles.js';
import { createGrid, lineOfSight, linesOfSight, viewshed } from '../../../dist/index.js';
import { openGrid } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { agrees, bruteForce } from '../brute-force.js';
import { hills, SAMPLE } from '../observers/support.js';
import { randomScene } from '../scenes.js';

const centreOf = ({ transform: t, width }, cell) =>
  [0, 3].map((i) => t[i] + t[i + 1] * ((cell % width) + 0.5) + t[i + 2] * (Math.floor(cell / width) + 0.5));
const near = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);

test('a sight line agrees with the viewshed and the brute force at every cell', async () => {
  for (let seed = 0; seed < 100; seed++) {
    const { grid, options, scene } = randomScene(seeded(seed), seed % 10 ? 14 : 45, {
      mode: 'visible',
      fullExtent: true,
    });
    const { observer, mode, fullExtent, ...shared } = options;
    const { data } = await viewshed(grid, options);
    const cellAt = bruteForce(scene);
    const targets = Array.from(data, (_, cell) => centreOf(grid, cell));
    const solid = targets.filter((_, cell) => !Number.isNaN(scene.surface[cell])).length;
    if (solid === 0) continue;
    let count = 0;
    for await (const line of linesOfSight(grid, { ...shared, observers: [observer], targets, skipInvalid: true })) {
      const label = `seed ${seed}, cell ${line.target}`;
      assert.equal(line.withinLimits ? Number(line.visible) : 255, data[line.target], label);
      const { height } = cellAt(line.target % grid.width, Math.floor(line.target / grid.width));
      if (line.withinLimits) assert.ok(agrees(line.targetHeightNeeded, height), label);
      count++;
    }
    assert.equal(count, solid);
  }
});

test('long lines over the tiles of a lon/lat file agree with its viewshed', async () => {
  const grid = await openGrid(SAMPLE);
  const from = [-84.2308, 36.1983];
  const { data } = await viewshed(grid, { observer: from, observerHeight: 30 });
  const random = seeded(1);
  const cells = Array.from({ length: 1500 }, () => random.int(0, data.length - 1));
  const seen = [];
  for await (const line of linesOfSight(grid, {
    observers: [from],
    targets: cells.map((cell) => centreOf(grid, cell)),
    observerHeight: 30,
  }))
    seen.push(Number(line.visible));
  await grid.close();
  assert.deepEqual(
    seen,
    cells.map((cell) => data[cell]),
  );
});

test('every pair is its own line, on any threads', async () => {
  const grid = hills(3000, 300);
  const ground = { ...grid, data: grid.data.map((height) => height - 5) };
  const random = seeded(3);
  const observers = Array.from({ length: 30 }, (_, i) => ({
    observer: [90_000 * random(), 9000 * random()],
    options: { targetHeight: 40 * i, model: i % 3 ? 'gridline' : 'cell' },
  }));
  const shared = { ground, observerHeight: 300, frequency: 1e9, curvature: true };
  const [one, three] = [[], []];
  for await (const line of linesOfSight(grid, { ...shared, observers, threads: 1 })) one.push(line);
  for await (const line of linesOfSight(grid, { ...shared, observers, threads: 3 })) three.push(line);
  assert.equal(one.length, 30 * 29);
  assert.deepEqual(three, one);
  for (const { observer, target, ...line } of three.filter((_, i) => i % 97 === 0)) {
    const [from, to] = [observers[observer], observers[target]];
    const own = { from: from.observer, to: to.observer, ...from.options, targetHeight: to.options.targetHeight };
    const alone = await lineOfSight(grid, { ...shared, ...own });
    assert.deepEqual({ ...alone, ...line }, alone);
  }
});

test('no tile of a batch of lines is dropped while there is said to be room', async () => {
  const grid = hills(1300, 1300);
  const random = seeded(4);
  const somewhere = () => [random.int(0, 1299), random.int(0, 1299)];
  for (const most of [tilesPerLine(grid), 70, 100]) {
    const tiles = new HeightTiles(grid, most * tileBytes(4));
    for (let batch = 0; batch < 20; batch++, tiles.release()) {
      const ends = [];
      do {
        ends.push(somewhere(), somewhere());
        await tiles.fetchLine(...ends.slice(-2));
      } while (tiles.hasRoom);
      const heights = new Heights(tiles.cached);
      for (const [column, row] of ends) assert.equal(heights.at(column, row), grid.data[1300 * row + column]);
    }
    assert.equal(tiles.cached.addresses.size, most);
  }
});

test('one line gives its obstruction, clearance, profile and Fresnel zone', async () => {
  const grid = createGrid({ data: [0, 0, 3, 0, 0, 9], width: 6, height: 1, cellSize: 100 });
  const line = await lineOfSight(grid, { from: [1, 1], to: [410, 1], observerHeight: 1 });
  assert.deepEqual(
    [line.visible, line.distance, line.azimuth, line.clearance, line.targetHeightNeeded],
    [false, 400, 90, -2.5, 5],
  );
  assert.deepEqual(line.obstruction, { position: [250, 50], distance: 200, elevation: 3 });
  assert.deepEqual([...line.profile.ground], [0, 0, 3, 0, 0]);
  assert.deepEqual([...line.profile.sightLine], [1, 0.75, 0.5, 0.25, 0]);

  // With a wavelength of 1 m, the zone's radius half way along 400 m is 10 m.
  const link = (height) =>
    lineOfSight(grid, {
      from: [1, 1],
      to: [410, 1],
      observerHeight: height,
      targetHeight: height,
      frequency: 299_792_458,
    });
  const [low, high] = [await link(8), await link(10)];
  near(low.fresnel.ratio, 0.5);
  assert.deepEqual(
    [low.visible, low.fresnel.clear, low.fresnel.distance, high.fresnel.clear],
    [true, false, 200, true],
  );
  near(low.profile.fresnelRadius[2], 10);
  await assert.rejects(lineOfSight(grid, { from: [1, 1], to: [900, 1] }), /The target at 900,1 is outside/);
});

test('on a curved Earth the profile keeps true elevations, and the line sags', async () => {
  const grid = createGrid({ data: [0, 0, 0], width: 3, height: 1, cellSize: 5000 });
  const options = { observerHeight: 10, targetHeight: 10, curvature: true, refraction: 0 };
  const { profile, clearance } = await lineOfSight(grid, { from: [1, 1], to: [14_000, 1], ...options });
  near(profile.ground[1], 0);
  near(profile.sightLine[1], 10 - 5000 ** 2 / (2 * 6_371_008.8));
  near(clearance, profile.sightLine[1]);
});
