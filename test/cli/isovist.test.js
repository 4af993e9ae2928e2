import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { polygonsArea } from '../../dist/core/geometry/union.js';
import { readScene } from '../../dist/io/index.js';
import { sightline, tempFolder } from '../support/command.js';
import { storedAnswer } from '../support/stored.js';

const L = 'POLYGON((0 0,4 0,4 2,2 2,2 4,0 4,0 0))';
const EXAMPLES = join(import.meta.dirname, '../../examples');

/** A folder of these files, and a way to run `isovist` in it. */
function folderOf(t, files) {
  const cwd = tempFolder(t);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const run = (line) => sightline(['isovist', ...line.split(' ')], { cwd });
  const json = (line) => {
    const { status, stdout, stderr } = run(`${line} --json`);
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  };
  return { cwd, run, json, read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding) };
}

test('several observers: every output, the union and its share of the room', async (t) => {
  const { cwd, json, read } = folderOf(t, { 'room.wkt': L, 'eyes.csv': 'name,x,y\n=<A>,3,1\nB,1,3\n' });
  const facts = json('room.wkt --observers eyes.csv -o a.geojson -o a.wkt -o a.svg -o a.png -o a.csv');
  assert.deepEqual([facts.area, facts.coverage, ...facts.isovists.map(({ area }) => area)], [12, 1, 10, 10]);
  for (const name of ['a.geojson', 'a.wkt']) {
    const { polygons, crs } = await readScene(join(cwd, name));
    assert.deepEqual([crs, ...polygons.map((rings) => polygonsArea([rings]))], [undefined, 10, 10, 12]);
  }
  assert.match(read('a.csv'), /^name,x,y,area,.*\n'=<A>,3,1,10,/);
  assert.ok(read('a.svg').includes('Seen from') && !read('a.svg').includes('<A>'));
  assert.ok(decode(read('a.png', null)).width > 1000);
});

test('without -o the measures go to standard output', (t) => {
  const { stdout, stderr } = folderOf(t, { 'room.wkt': L }).run('room.wkt --observer 4,2 --algorithm merge');
  assert.match(stdout, /\n1,4,2,8,12,4\.47\d+,2\n$/);
  assert.match(stderr, /Algorithm +merge\nVisible +8 m², 66\.7 %/);
});

test('a projected scene takes lon/lat, metres and feet, and gives lon/lat', (t) => {
  const hall = 'SRID=32611;POLYGON((499900 4982900,500100 4982900,500100 4983100,499900 4983100,499900 4982900))';
  const { run, json, read } = folderOf(t, { 'hall.wkt': hall });
  const { area, longestSightLine } = json(
    'hall.wkt --observer -117,45 --lonlat --radius 100ft --azimuth 315,45 -o a.geojson',
  );
  assert.ok(Math.abs(area / ((Math.PI * 30.48 ** 2) / 4) - 1) < 2e-4 && Math.abs(longestSightLine - 30.48) < 1e-6);
  assert.deepEqual(JSON.parse(read('a.geojson')).features[0].geometry.coordinates[0][0], [-117, 45]);
  const { status, stderr } = run('hall.wkt --observer -117,45');
  assert.equal(status, 2);
  assert.match(stderr, /hall\.wkt: .*499900,4982900 to .*--lonlat/);
});

test('an invalid ring is walls under auto, and refused by the others with its place', (t) => {
  const { cwd, run, json } = folderOf(t, { 'tie.wkt': 'POLYGON((0 0,4 4,4 0,0 4,0 0))' });
  const { area, warnings } = json('tie.wkt --observer 1,2');
  assert.equal(area, 4);
  assert.match(warnings.join(), /taken as walls.* at 2,2/);
  const { status, stderr } = run('tie.wkt --observer 1,2 --algorithm stack -o a.wkt');
  assert.deepEqual([status, existsSync(join(cwd, 'a.wkt'))], [2, false]);
  assert.match(stderr, /^error: tie\.wkt: This is not a simple polygon: .* at 2,2\./);
});

test('--layer picks the walls of a drawing, and info lists its layers', (t) => {
  const entities =
    '0 LWPOLYLINE 8 Walls 70 1 10 0 20 0 10 4 20 0 10 4 20 4 10 0 20 4 0 LINE 8 Grid 10 2 20 0 11 2 21 4';
  const { cwd, json } = folderOf(t, {
    'plan.dxf': `0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.replaceAll(' ', '\n'),
  });
  assert.equal(json('plan.dxf --observer 1,1').area, 8);
  assert.equal(json('plan.dxf --observer 0,0 --layer walls --algorithm stack').area, 16);
  const { kind, lines, layers } = JSON.parse(sightline(['info', 'plan.dxf', '--json'], { cwd }).stdout);
  assert.deepEqual([kind, lines, layers], ['shapes', 2, ['Walls', 'Grid']]);
});

test('GDAL finds the regions valid, those in two wedges too', (t) => {
  const eyes = 'x,y,azimuth\n0,0,\n24,14,"190,265"\n28,7,\n12,4.1,\n8,2,"100,80"\n10,0,"20,340"\n8,4.5,\n4,6.5,\n';
  const { cwd, json, read } = folderOf(t, {
    'eyes.csv': eyes,
    'plan.json': readFileSync(join(EXAMPLES, 'gallery.geojson')),
  });
  const { isovists, area } = json('plan.json --observers eyes.csv -o seen.geojson');
  const sql = 'select ST_IsValid(geometry), ST_Area(geometry) from seen';
  const args = ['-f', 'CSV', '/vsistdout/', 'seen.geojson', '-dialect', 'sqlite', '-sql', sql];
  const ask = () => execFileSync('ogr2ogr', args, { cwd, encoding: 'utf8' });
  const rows = storedAnswer('isovist/validity', ask, read('seen.geojson'))
    .replaceAll('"', '')
    .trim()
    .split('\n')
    .slice(1);
  for (const [index, wanted] of [...isovists.map((seen) => seen.area), area].entries()) {
    const [valid, found] = rows[index].split(',').map(Number);
    assert.ok(valid === 1 && Math.abs(found - wanted) < 1e-8, `${index}: ${rows[index]}`);
  }
});
