// What los must get right for radio links, aircraft, coasts and lists.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createGrid, lineOfSight, linesOfSight, viewshed } from '../../../dist/index.js';
import { readGrid } from '../../../dist/io/index.js';
import { hills } from '../observers/support.js';

const fixture = (name) => fileURLToPath(new URL(`../../fixtures/los/${name}`, import.meta.url));
const near = (actual, expected, slack) =>
  assert.ok(Math.abs(actual - expected) <= slack, `${actual} is not ${expected}`);

async function follow(grid, options) {
  const [lines, warnings] = [[], []];
  for await (const line of linesOfSight(grid, { ...options, onWarning: (text) => warnings.push(text) }))
    lines.push(line);
  return { lines, warnings, tops: lines.map((line) => line.targetElevation) };
}

test('a block beside a link is in its Fresnel zone', async () => {
  const [grid, ends] = [await readGrid(fixture('tower-block.tif')), [500000.5, 501000.5].map((x) => [x, 5999989.5])];
  const link = { observerHeight: 30, targetHeight: 30, frequency: 5.8e9 };
  const there = await lineOfSight(grid, { ...link, from: ends[0], to: ends[1] });
  assert.deepEqual([there.visible, there.fresnel.clear], [true, false]);
  assert.ok(there.fresnel.ratio > 0 && there.fresnel.ratio < 1 / 3.5);
  const { lines } = await follow(grid, { ...link, observers: ends });
  assert.deepEqual(lines[0].fresnel, there.fresnel);
  near(lines[1].fresnel.offset, -there.fresnel.offset, 1e-3);
});

test('a sector counts from the north that is asked for', async () => {
  const grid = await readGrid(fixture('norway.tif'));
  const line = { from: [5.3, 60.4], to: [5.3, 60.42], lonlat: true, azimuth: [355, 5] };
  assert.equal((await lineOfSight(grid, line)).withinLimits, false);
  assert.equal((await lineOfSight(grid, { ...line, north: 'true' })).withinLimits, true);
});

test('a target elevation agrees with the viewshed', async () => {
  const [grid, observer] = [hills(30, 30), [100, 100]];
  const { data } = await viewshed(grid, { observer, targetElevation: 560 });
  const targets = Array.from(data, (_, cell) => [30 * (cell % 30) + 15, 885 - 30 * Math.floor(cell / 30)]);
  const { lines } = await follow(grid, { observers: [observer], targets, targetElevation: 560 });
  assert.deepEqual(
    lines.map(({ visible }) => Number(visible)),
    [...data],
  );
  assert.equal(new Set(data).size, 2);
});

test("a target has its own height first, and never another point's altitude", async () => {
  const grid = createGrid({ data: [10, 10, 10], width: 3, height: 1 });
  const at = (x, options) => ({ observer: [x + 0.5, 0.5], options });
  const tops = async (options) => (await follow(grid, options)).tops;
  const aircraft = at(0, { observerElevation: 500, targetElevation: 500 });
  assert.deepEqual(await tops({ observers: [aircraft, at(2)], targetHeight: 2 }), [12, 500]);
  const targets = [at(1), at(2, { targetHeight: 3 })];
  assert.deepEqual(await tops({ observers: [aircraft, at(0, { targetElevation: 70 })], targets }), [10, 13, 70, 13]);
  const masts = [at(1, { observerHeight: 30, targetHeight: 1 }), at(2, { observerElevation: 90 }), at(2)];
  assert.deepEqual(
    await tops({ observers: [at(0)], targets: masts, mastToMast: true, observerHeight: 5 }),
    [40, 90, 15],
  );
  await assert.rejects(tops({ observers: masts, mastToMast: true, targetHeight: 1 }), /not both/);
});

test('a line over nodata or the sea bed is warned of', async () => {
  const link = { observers: [[500050, 5999850]], targets: [[540050, 5999850]], observerHeight: 10, targetHeight: 10 };
  for (const [name, cause] of [
    ['sea-void.tif', /the line lies over nodata.* sea/],
    ['seabed.tif', /below sea level.* sea/],
  ]) {
    const grid = await readGrid(fixture(name));
    assert.match((await follow(grid, link)).warnings.join(), cause);
    const { lines, warnings } = await follow(
      { ...grid, data: grid.data.map((height) => Math.max(height || 0, 0)) },
      link,
    );
    assert.deepEqual([lines[0].visible, warnings], [false, []]);
    near(lines[0].targetHeightNeeded, 38.3, 0.1);
  }
});

test('shallow ground counts as sea only where water would block the line', async () => {
  const grid = await readGrid(fixture('seabed.tif'));
  const shallow = { ...grid, data: grid.data.map((height) => Math.max(height, -5)) };
  const link = { observers: [[500050, 5999850]], targets: [[540050, 5999850]], mastToMast: true };
  assert.equal((await follow(shallow, { ...link, observerHeight: 20 })).warnings.length, 1);
  assert.equal((await follow(shallow, { ...link, observerHeight: 50 })).warnings.length, 0);
});

test('there is no air off the Earth', async () => {
  const line = await lineOfSight(await readGrid(fixture('moon.tif')), { from: [5005, 4995], to: [5105, 4995] });
  assert.equal(line.refraction, 0);
});

test('a snapped observer is also a snapped target', async () => {
  const grid = createGrid({ data: [0, 5, 3, 0, 6, 0], width: 6, height: 1 });
  const [from, to] = [
    [0.5, 0.5],
    [5.5, 0.5],
  ];
  const { lines } = await follow(grid, { observers: [from, to], snap: 1 });
  assert.deepEqual(
    lines.map((line) => [line.from[0], line.to[0], line.snapDistance]),
    [
      [1.5, 4.5, 1],
      [4.5, 1.5, 1],
    ],
  );
  const one = await lineOfSight(grid, { from, to, snap: 1 });
  assert.deepEqual([one.from[0], one.to[0], one.snapDistance, one.trueAzimuth], [1.5, 5.5, 1, null]);
});
