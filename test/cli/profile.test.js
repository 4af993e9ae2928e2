import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { drawProfile } from '../../dist/render/index.js';
import { dateTicks } from '../../dist/render/profile-chart-dates.js';
import { sightline, tempFolder } from '../support/command.js';
import { seeded } from '../support/random.js';

const example = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));

function profile(args, input) {
  const { status, stdout, stderr } = sightline(['profile', ...args], { input });
  assert.equal(status, 0, stderr);
  return stdout;
}

test('the index, its sides and its edges', () => {
  assert.equal(profile(['index'], '0.1\n0.2\n0.3\n'), 'x,height,index\n0,0.1,2\n1,0.2,3\n2,0.3,2\n');
  assert.equal(
    profile(
      ['index', '-', '--sides', '--grazing', 'visible', '--algorithm', 'sweep'],
      '2024-01,1\n2024-02,2\n2024-03,3\n',
    ),
    'x,height,index,left,right\n2024-01,1,3,0,2\n2024-02,2,3,1,1\n2024-03,3,3,2,0\n',
  );
  assert.equal(profile(['index', '--edges'], '3 0 3 0'), 'source,target\n0,1\n0,2\n1,2\n2,3\n');
});

test('every output at once, and the summary', (t) => {
  const paths = ['csv', 'json', 'svg', 'png'].map((extension) => join(tempFolder(t), `out.${extension}`));
  const summary = JSON.parse(
    profile(['index', '--json', ...paths.flatMap((path) => ['-o', path])], 'x,<b>&\n0,4\n1,1\n2,3\n'),
  );
  assert.deepEqual([summary.vertices, summary.edges, summary.maxIndex], [3, 3, 3]);
  const [csv, json, svg, png] = paths.map((path) => readFileSync(path, 'latin1'));
  assert.equal(csv, 'x,height,index\n0,4,3\n1,1,3\n2,3,3\n');
  assert.deepEqual(JSON.parse(json)[1], { x: 1, height: 1, index: 3 });
  assert.ok(svg.includes('&#60;b&#62;&#38;') && png.startsWith('\x89PNG'));
});

test('viewpoints by number, by x and from a file', (t) => {
  const input = 'x,height (ft)\n0,4\n10,1\n20,2\n30,-2\n40,2\n50,0\n';
  const [numbers, places] = ['numbers.txt', 'places.csv'].map((name) => join(tempFolder(t), name));
  writeFileSync(numbers, '0\n');
  writeFileSync(places, 'name;X\nmast;0,0\n');
  for (const flags of [
    ['--viewpoints', 0],
    ['--viewpoints-x', 2],
    ['--viewpoints-file', numbers],
  ]) {
    assert.equal(profile(['map', ...flags], input), 'from,to,viewpoint\n0,20,0\n36,40,0\n');
  }
  assert.equal(
    profile(['map', '--viewpoints-file', places], input),
    'from,to,viewpoint,name\n0,20,0,mast\n36,40,0,mast\n',
  );
  assert.equal(profile(['map', '--viewpoints', 0, '--observer-height', '6ft'], input), 'from,to,viewpoint\n0,50,0\n');
  assert.equal(
    profile(
      ['map', '--viewpoints-x', '2024-01-02'],
      '2024-01-01,0\n2024-01-02,1\n2024-01-03,1\n2024-01-04,0\n2024-01-05,2\n',
    ),
    'from,to,viewpoint,from_date,to_date\n0,2,1,2024-01-01T00:00:00,2024-01-03T00:00:00\n3.5,4,1,2024-01-04T12:00:00,2024-01-05T00:00:00\n',
  );
});

test('a line across a grid gives what its extract gives', () => {
  const line = [example('jacksboro.tif'), '--from', '-84.2308,36.1983', '--to', '-84.184,36.33', '--curvature'];
  const extract = profile(['extract', ...line]);
  assert.match(extract, /^x,height\n0,1076\n/);
  assert.equal(profile(['index', ...line]), profile(['index'], extract));
});

test('refusals name the cause, and leave nothing behind', (t) => {
  const folder = tempFolder(t);
  const refusals = [
    [['index'], 'x,h\n0,1\n0,2\n', /standard input: Line 3: x must increase/],
    [['map'], '1\n2\n', /--viewpoints/],
    [['map', '--viewpoints', '2'], '1\n2\n', /no vertex "2".*0 to 1/],
    [['map', '--viewpoints-x', '9'], '1\n2\n', /"9" is not on the profile/],
    [['index', example('jacksboro.tif')], '', /jacksboro.tif: This is a grid/],
  ];
  for (const [args, input, message] of refusals) {
    const { status, stderr } = sightline(['profile', ...args, '-o', join(folder, 'out.csv')], { input });
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
  assert.deepEqual(readdirSync(folder), []);
});

test('info describes a profile, or its fault', (t) => {
  const { kind, vertices, xRange, zUnit } = JSON.parse(sightline(['info', example('ridges.csv'), '--json']).stdout);
  assert.deepEqual([kind, vertices, xRange, zUnit], ['profile', 201, [0, 5000], 'm']);
  const path = join(tempFolder(t), 'broken.txt');
  writeFileSync(path, '1\n2\nthree\n');
  assert.match(sightline(['info', path]).stderr, /Line 3/);
});

test('a chart of a million vertices is small, and keeps a lone peak', async () => {
  const random = seeded(1);
  const x = new Float64Array(10 ** 6).map((_, i) => i);
  const heights = x.map((at) => (at === 654_321 ? 50 : random()));
  const charted = { x, heights, names: { x: 'x', heights: 'h' } };
  const heading = { format: 'svg', title: 'Noise' };
  const svg = Buffer.from(
    await drawProfile(charted, { ...heading, index: new Uint32Array(x.length).fill(3) }),
  ).toString();
  const longest = svg.match(/ d="[^"]*"/g).find((path) => path.length > 5000);
  const ys = longest
    .match(/[\d.]+/g)
    .filter((_, i) => i % 2)
    .map(Number);
  assert.ok(Math.max(...ys) - Math.min(...ys) > 200);
  const map = { from: x, to: x.map((at) => at + 0.5) };
  assert.ok(svg.length < 100_000 && (await drawProfile(charted, { ...heading, map, viewpoints: x })).length < 100_000);
});

test('any profile can be charted', async () => {
  for (const heights of [[5], [0, 0], [1e308, -1e308], [5e-324, 0], [1e15, 1e15 + 1]]) {
    const charted = { x: Float64Array.from(heights.keys()), heights, names: { x: 'x', heights: 'h' } };
    const svg = await drawProfile(charted, { format: 'svg', index: new Uint32Array(heights.length).fill(1) });
    assert.doesNotMatch(Buffer.from(svg).toString(), /NaN|Infinity/, String(heights));
  }
});

test('a time axis has round dates', () => {
  const labels = (unit, start, span) =>
    dateTicks({ unit, start: Date.parse(start), dated: true }, 0, span).map(({ label }) => label);
  assert.deepEqual(labels('months', '1749-01-01', 2819), ['1750', '1800', '1850', '1900', '1950']);
  assert.deepEqual(labels('days', '2024-01-15', 130), ['2024-02', '2024-03', '2024-04', '2024-05']);
  assert.deepEqual(labels('seconds', '2024-01-01T21:30Z', 4.5 * 3600), [
    '2024-01-01 22:00',
    '23:00',
    '2024-01-02 00:00',
    '01:00',
    '02:00',
  ]);
});
