// What los must get right for radio links, aircraft, coasts and lists.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createGrid, lineOfSight, linesOfSight, viewshed } from '../../../dist/index.js';
import { readGrid } from '../../../dist/io/index.js';
import { sightline, tempFolder } from '../../support/command.js';
import { asciiGrid, hills, put, SAMPLE } from '../observers/support.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/los/${name}`, import.meta.url));
const near = (actual, expected, slack) =>
  assert.ok(Math.abs(actual - expected) <= slack, `${actual} is not ${expected}`);

function los(...args) {
  const { status, stdout, stderr } = sightline(['los', ...args]);
  assert.equal(status, 0, stderr);
  const [header, ...lines] = stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = (name) => lines.map((cells) => cells[header.indexOf(name)]);
  return { header, column, stderr };
}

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

test('the true azimuth and the pitch follow the other columns, and the summary says which north is which', () => {
  const { header, column, stderr } = los(
    fixture('norway.tif'),
    '--from',
    '60.4,5.3',
    '--to',
    '60.42N 5.3E',
    '--latlon',
    '--frequency',
    '1GHz',
  );
  assert.deepEqual(header.slice(10), ['within_limits', 'fresnel_ratio', 'fresnel_clear', 'true_azimuth', 'pitch']);
  near(column('true_azimuth')[0], 0.58, 0.01);
  assert.match(stderr, /Targets +on the ground/);
  assert.match(stderr, /0\.5\d+° from true north, 9\.039° from grid north/);
});

test('a sector counts from the north that is asked for', async () => {
  const grid = await readGrid(fixture('norway.tif'));
  const line = { from: [5.3, 60.4], to: [5.3, 60.42], lonlat: true, azimuth: [355, 5] };
  assert.equal((await lineOfSight(grid, line)).withinLimits, false);
  assert.equal((await lineOfSight(grid, { ...line, north: 'true' })).withinLimits, true);
});

test('altitudes in a table or in KML hold at both ends', () => {
  for (const list of ['elevations.csv', 'aircraft.kml'])
    assert.deepEqual(los(fixture('ridge.tif'), '--observers', fixture(list)).column('visible'), ['true', 'true'], list);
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

test('a radio link to the foot of a mast is warned of', () => {
  const args = [SAMPLE, '--observers', SAMPLE.replace('jacksboro.tif', 'towers.csv'), '--frequency', '915MHz'];
  assert.match(los(...args).stderr, /warning: .*--mast-to-mast/);
  const { column, stderr } = los(...args, '--mast-to-mast');
  assert.doesNotMatch(stderr, /--mast-to-mast/);
  // The first and third lines are one link, from either end.
  near(column('clearance')[0], column('clearance')[2], 0.1);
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

test("lists' columns are chosen, decoded and carried through, and either end may be typed", (t) => {
  const folder = tempFolder(t);
  const dem = put(folder, 'dem.asc', asciiGrid('0 0 3 0 0'));
  const masts = put(folder, 'masts.csv', 'Ref,x,y,Top,owner\nA,0.5,0.5,9,Ann\nB,1.5,0.5,1,Bo\n');
  const houses = put(folder, 'houses.csv', Buffer.from('name,x,y,height_needed\n\x8e\x52,4.5,0.5,7\n', 'latin1'));
  const chosen = ['--column', 'observer_height=Top', '--column', 'name=Ref'];
  const { header, column, stderr } = los(
    dem,
    '--observers',
    masts,
    '--targets',
    houses,
    ...chosen,
    '--encoding',
    'shift_jis',
  );
  assert.deepEqual(header.slice(13), ['observer_Top', 'observer_owner', 'input_target_height_needed']);
  assert.deepEqual(['observer', 'target', 'visible', 'observer_owner'].map(column), [
    ['A', 'B'],
    ['山', '山'],
    ['true', 'false'],
    ['Ann', 'Bo'],
  ]);
  assert.match(stderr, /Top as observer_height; not used: owner/);
  assert.deepEqual(los(dem, '--from', '4.5,0.5', '--targets', masts, '--target-elevation', 5).column('visible'), [
    'true',
    'true',
  ]);
  assert.deepEqual(los(dem, '--observers', masts, '--to', '4.5,0.5', ...chosen).column('visible'), ['true', 'false']);
});
