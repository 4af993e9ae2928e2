// The slips of a new user, and what the command says to each.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { SightlineError, withFileName } from '../../../dist/core/errors.js';
import { MAIN, sightline, tempFolder } from '../../support/command.js';

const FILES = {
  'dem.asc': 'ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n100 100 100\n',
  'room.wkt': 'POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0))',
  'mesh.obj': 'v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3\n',
  'walk.gpx': '<gpx><wpt lat="1" lon="1"/></gpx>',
  'heights.txt': '4\n1\n3\n0\n5\n',
  'viewpoints.csv': 'Viewpoint\n(-)\n1\n3\n',
};

function runner(t) {
  const cwd = tempFolder(t);
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
  return (line) => sightline(line.split(' '), { cwd });
}

test('a reader that closes the pipe early ends the command quietly', async (t) => {
  const path = join(tempFolder(t), 'long.txt');
  writeFileSync(path, Array.from({ length: 100_000 }, (_, i) => (i * i) % 1009).join('\n'));
  const child = spawn(process.execPath, [MAIN, 'profile', 'index', path, '--quiet']);
  const said = child.stderr.toArray();
  await once(child.stdout, 'readable');
  child.stdout.destroy();
  const [status] = await once(child, 'exit');
  assert.deepEqual([status, (await said).join('')], [0, '']);
});

test('a flag that takes one value warns when it is repeated, and a list does not', (t) => {
  const run = runner(t);
  const { observer, warnings } = JSON.parse(run('viewshed dem.asc --observer 5,5 --observer 25,5 --json').stdout);
  assert.deepEqual(observer, [25, 5]);
  assert.deepEqual(warnings, ['--observer is given more than once, and only the last counts.']);
  const listed = JSON.parse(run('isovist room.wkt --observer 5,5 --observer 25,5 -o a.csv -o a.wkt --json').stdout);
  assert.deepEqual([listed.isovists.length, listed.warnings], [2, []]);
});

test("radio's 4/3 is not taken for the coefficient in silence", (t) => {
  const run = runner(t);
  assert.match(run('viewshed dem.asc --observer 5,5 --refraction 1.33').stderr, /warning: .*4\/3.*0\.25/);
  assert.deepEqual(JSON.parse(run('viewshed dem.asc --observer 5,5 --refraction 0.25 --json').stdout).warnings, []);
});

test('an eye or a target under the ground is said to be', (t) => {
  const { stderr } = runner(t)('viewshed dem.asc --observer 5,5 --observer-elevation 20 --target-height -2');
  assert.match(stderr, /Eye +80 m below the ground, at 20 m\nTargets +2 m below the ground/);
});

test('a file of another kind is sent to its own command', (t) => {
  const run = runner(t);
  for (const [line, message] of [
    ['viewshed room.wkt --observer 1,1', 'room.wkt: This is WKT, not a grid. Use sightline isovist for it.'],
    ['los mesh.obj --from 1,1 --to 2,2', 'mesh.obj: This is OBJ, not a grid. Use sightline tin for it.'],
    ['viewshed walk.gpx --observer 1,1', 'walk.gpx: This is GPX, not a grid. Use sightline profile for it.'],
    ['isovist mesh.obj --observer 1,1', 'mesh.obj: This is a mesh, not shapes. Use sightline tin for it.'],
    ['profile index mesh.obj', 'mesh.obj: This is OBJ, not a profile. Use sightline tin for it.'],
    ['profile index walk.gpx', 'walk.gpx: It has no track or route. Export one, with its heights.'],
  ]) {
    const { status, stderr } = run(line);
    assert.deepEqual([status, stderr], [2, `error: ${message}\n`]);
  }
});

test('a table of viewpoints may have a row of units', (t) => {
  const run = runner(t);
  const { stdout } = run('profile map heights.txt --viewpoints-file viewpoints.csv');
  assert.match(stdout, /^from,to,viewpoint\n\d/);
  assert.equal(stdout, run('profile map heights.txt --viewpoints 1,3').stdout);
});

test('a refusal names the file that is at fault, and no other', async () => {
  const refuse = (code, message) => () => Promise.reject(new SightlineError(code, message));
  const whileOnTerrain = (work) => withFileName('dem.tif', work).catch(({ message }) => message);
  assert.equal(await whileOnTerrain(refuse('INVALID_INPUT', 'Bad.')), 'dem.tif: Bad.');
  assert.equal(await whileOnTerrain(refuse('WRITE_FAILED', 'Cannot write a.png.')), 'Cannot write a.png.');
  assert.equal(await whileOnTerrain(() => withFileName('dtm.tif', refuse('INVALID_INPUT', 'Bad.'))), 'dtm.tif: Bad.');
});

test("a mistyped command does not repeat a Redis URL's password", (t) => {
  const run = runner(t);
  for (const url of [
    'redis://:SECRET@127.0.0.1:1',
    'rediss://me:SE/C@SECRET@127.0.0.1:1',
    'redis://127.0.0.1:1?password=SECRET',
  ]) {
    for (const line of [`worker --queeu=${url}`, `total ${url}`, `total dem.asc --radius ${url}`, url]) {
      const { status, stderr } = run(line);
      assert.equal(status, 2);
      assert.match(stderr, /^error: /);
      assert.doesNotMatch(stderr, /SECRET/, line);
    }
  }
});

test('a table whose first heading is like a WKT keyword is a table', (t) => {
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'masts.csv'), 'Point (id),x,y\nA,5,5\nB,25,5\n');
  writeFileSync(join(cwd, 'dem.asc'), FILES['dem.asc']);
  const { stdout } = sightline(['cumulative', 'dem.asc', '--observers', 'masts.csv', '--json'], { cwd });
  assert.equal(JSON.parse(stdout).observers, 2);
});

test('hatching, as GDAL writes polygons to DXF, is not left out in silence', (t) => {
  const cwd = tempFolder(t);
  const entities = '0 LINE 8 0 10 0 20 0 11 9 21 9 0 HATCH 8 0';
  writeFileSync(join(cwd, 'plan.dxf'), `0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF `.replaceAll(' ', '\n'));
  assert.match(sightline(['isovist', 'plan.dxf', '--observer', '1,5'], { cwd }).stderr, /left out: "HATCH"/);
});

test('an output never replaces a file that its folder gives as input', (t) => {
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'mesh.obj'), FILES['mesh.obj']);
  const { status, stderr } = sightline(['tin', 'build', '.', '-o', 'mesh.obj', '--overwrite'], { cwd });
  assert.deepEqual([status, readFileSync(join(cwd, 'mesh.obj'), 'utf8')], [2, FILES['mesh.obj']]);
  assert.match(stderr, /one of the inputs in its folder/);
});

test('a sight line warns of an eye under the ground', (t) => {
  assert.match(runner(t)('los dem.asc --from 5,5 --to 25,5 --observer-elevation 20').stderr, /--observer-height/);
});

test('a list of observers warns once of the eyes under the ground, and names the first', (t) => {
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'dem.asc'), FILES['dem.asc']);
  writeFileSync(join(cwd, 'masts.csv'), 'name,x,y,observer_elevation\nA,5,5,9000\nB,15,5,20\nC,25,5,-3\n');
  writeFileSync(join(cwd, 'high.csv'), 'name,x,y,observer_elevation\nA,5,5,9000\nB,15,5,8000\n');
  for (const job of ['cumulative --observers', 'site --count 1 --candidates', 'los --targets high.csv --observers']) {
    const said = (list) => sightline([...job.split(' '), list, 'dem.asc'], { cwd }).stderr.match(/.*under the.*/g);
    assert.equal(said('high.csv'), null);
    assert.equal(said('masts.csv').length, 1, job);
    assert.match(
      said('masts.csv')[0],
      /Line 3 \("B"\): The eye is under the ground, as is that of 1 more.*observer_height/,
    );
  }
});
