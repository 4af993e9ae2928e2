import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { asciiGrid, put, SAMPLE } from '../grid/observers/support.js';
import { sightline, tempFolder } from '../support/command.js';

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

test('the command gives one line with its chart, or every pair', (t) => {
  const folder = tempFolder(t);
  const dem = put(folder, 'dem.asc', asciiGrid('0 N 3 0 0 9'));
  const [svg, lines] = ['line.svg', 'lines.geojson'].map((name) => join(folder, name));
  const one = ['los', dem, '--from', '0.5,0.5', '--to', '4.5,0.5', '--observer-height', 1];
  const facts = JSON.parse(sightline([...one, '--frequency', '5.8GHz', '--json', '-o', svg]).stdout);
  assert.deepEqual([facts.visible, facts.targetHeightNeeded, facts.fresnel.clear], [false, 5, false]);
  assert.match(readFileSync(svg, 'utf8'), /First obstruction/);
  assert.doesNotMatch(readFileSync(svg, 'utf8'), /NaN/);
  assert.match(sightline([...one, '--frequency', '5.8']).stderr, /with its unit/);
  assert.equal(sightline(one.slice(0, 4)).status, 2);

  const masts = put(folder, 'masts.csv', 'name,x,y,target_height\na,0.5,0.5,\nb,4.5,0.5,6\nc,5.5,0.5,\n');
  const table = sightline(['los', dem, '--observers', masts, '--observer-height', 1])
    .stdout.trim()
    .split('\n')
    .slice(1);
  assert.deepEqual(
    table.map((row) => row.split(',', 3).join(' ')),
    ['a b true', 'a c true', 'b a true', 'b c true', 'c a true', 'c b true'],
  );
  sightline(['los', dem, '--observers', masts, '--targets', put(folder, 'one.csv', 'x,y\n3.5,0.5\n'), '-o', lines]);
  const { features } = JSON.parse(readFileSync(lines, 'utf8'));
  assert.deepEqual(
    features.map(({ properties }) => properties.visible),
    [false, true, true],
  );
  assert.deepEqual(features[0].geometry.coordinates, [
    [0.5, 0.5],
    [3.5, 0.5],
  ]);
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

test('altitudes in a table or in KML hold at both ends', () => {
  for (const list of ['elevations.csv', 'aircraft.kml'])
    assert.deepEqual(los(fixture('ridge.tif'), '--observers', fixture(list)).column('visible'), ['true', 'true'], list);
});

test('a radio link to the foot of a mast is warned of', () => {
  const args = [SAMPLE, '--observers', SAMPLE.replace('jacksboro.tif', 'towers.csv'), '--frequency', '915MHz'];
  assert.match(los(...args).stderr, /warning: .*--mast-to-mast/);
  const { column, stderr } = los(...args, '--mast-to-mast');
  assert.doesNotMatch(stderr, /--mast-to-mast/);
  // The first and third lines are one link, from either end.
  near(column('clearance')[0], column('clearance')[2], 0.1);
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
