import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import { fileURLToPath } from 'node:url';
import { readTin } from '../../dist/io/index.js';
import { sightline, tempFolder } from '../support/command.js';
import { areaOf } from '../tin/brute-force.js';
import { facesOf } from '../tin/meshes.js';

/** A ridge at x = 2, across a strip 2 wide. */
const RIDGE = [0, 0, 2, 0, 0, 0, 0, 0, 0].map((z, x) => `${x},-1,${z}\n${x},1,${z}\n`).join('');
const near = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);

function workspace(t, files) {
  const cwd = tempFolder(t);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const text = (name) => readFileSync(join(cwd, name), 'utf8');
  const run = (line, ...more) => sightline([...line.split(' '), ...more], { cwd });
  const facts = (...args) => {
    const { status, stdout, stderr } = run(...args, '--json');
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  };
  return { cwd, text, run, facts, features: (name) => JSON.parse(text(name)).features };
}

test('one observer, in every format', async (t) => {
  const { cwd, text, facts, features } = workspace(t, { 'a&b.csv': RIDGE });
  const outputs = '-o a.geojson -o a.ply -o a.obj -o a.png -o a.svg --horizon sky.geojson';
  near(facts(`tin viewshed a&b.csv --observer 0,0 --observer-height 3 ${outputs}`).visibleArea, 8);

  const parts = features('a.geojson');
  near(
    parts.reduce((sum, { geometry }) => sum + areaOf(geometry.coordinates[0]), 0),
    8,
  );
  near(
    parts.reduce((sum, { properties }) => sum + properties.area, 0),
    8,
  );
  for (const [x, , z] of parts.flatMap(({ geometry }) => geometry.coordinates[0]))
    near(z, Math.max(2 - 2 * Math.abs(x - 2), 0));
  assert.ok(features('sky.geojson').some(({ geometry }) => geometry.coordinates.some(([x]) => Math.abs(x - 8) < 1e-9)));

  const flags = text('a.ply')
    .match(/^3( \d+){7}$/gm)
    .map((line) => line.endsWith(' 1'));
  const faces = facesOf(await readTin(join(cwd, 'a.ply')));
  for (const seen of [true, false])
    near(
      faces.reduce((sum, face, i) => sum + (flags[i] === seen ? areaOf(face) : 0), 0),
      8,
    );
  assert.deepEqual(text('a.obj').match(/^g .*/gm), ['g visible', 'g hidden']);
  assert.match(text('a.svg'), /Viewshed of a&(amp|#38);b.csv/);
  assert.match(text('a.png'), /^.PNG/);
});

test('several observers give their regions and the union', (t) => {
  const table = 'name,x,y,observer_height\nWest,0,0,3\nEast,8,0,\n';
  const { facts, features } = workspace(t, { 'ridge.csv': RIDGE, 'eyes.csv': table });
  const { visibleArea, observers } = facts(
    'tin viewshed ridge.csv --observers eyes.csv --observer-height 1 --dissolve -o a.json',
  );
  near(visibleArea, 16);
  assert.deepEqual(
    observers.map((each) => [each.name, Math.round(each.visibleArea)]),
    [
      ['West', 8],
      ['East', 12],
    ],
  );
  const kinds = features('a.json').map(({ properties, geometry }) => `${properties.kind} ${geometry.type}`);
  assert.deepEqual(kinds, ['region MultiPolygon', 'region Polygon', 'union Polygon']);
});

test('breaklines are converted to the CRS of the points, and the TIN keeps it', (t) => {
  const points = 'x y z\n499000 -1000 0\n501000 -1000 0\n501000 1000 0\n499000 1000 0\n';
  const wall = JSON.stringify({
    type: 'LineString',
    coordinates: [
      [3, -0.005, 40],
      [3, 0.005, 40],
    ],
  });
  const { facts, run } = workspace(t, { 'p.xyz': points, 'wall.geojson': wall });
  assert.equal(facts('tin build p.xyz --breaklines wall.geojson --crs EPSG:32631 -o t.xml').vertices, 6);
  const seen = facts('tin viewshed t.xml --observer 3,0 --lonlat');
  near(seen.groundElevation, 40);
  assert.ok(seen.curvature);
  assert.deepEqual(facts('info t.xml').surfaces, [
    { name: 'p', vertices: 6, faces: 6, invisibleFaces: 0, fault: null },
  ]);
  assert.match(run('tin build p.xyz --breaklines wall.geojson').stderr, /wall.geojson: The breaklines lie away.*--crs/);
});

test('a wall is refused with a remedy that works', (t) => {
  const { cwd, run, facts } = workspace(t, { 'w.obj': 'v 0 0 0\nv 4 0 0\nv 0 4 0\nv 0 4 3\nf 1 2 3\nf 1 3 4\n' });
  const { status, stderr } = run('tin viewshed w.obj --observer 1,1 -o a.png');
  assert.equal(status, 2);
  assert.match(stderr, /^error: w.obj: .*face 2, .* is vertical.*--points-only[^\n]*\n$/);
  assert.ok(!existsSync(join(cwd, 'a.png')));
  assert.match(facts('info w.obj').surfaces[0].fault, /vertical/);
  facts('tin build w.obj --points-only -o top.ply');
  near(facts('tin viewshed top.ply --observer 1,1').visibleArea, 8);
});

test('a DEM is simplified, and scattered points are described', (t) => {
  const dem = fileURLToPath(new URL('../../examples/jacksboro.tif', import.meta.url));
  const { run, facts } = workspace(t, { 'p.csv': 'x,y,z\n0.3,0,1\n7,0.11,2\n2,5,3\n3.7,1.9,4\n' });
  const { vertices, crs } = facts('tin build --max-error 60 -o a.obj', dem);
  assert.ok(vertices > 500 && vertices < 5000 && crs.includes('4326'));
  assert.equal(facts('info p.csv').kind, 'points');
  assert.match(run('tin build p.csv --max-error 1').stderr, /Only a DEM can be simplified/);
});

const demWith = (height) => `ncols 3\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.01\n1 2 3\n4 9 ${height}\n`;

test("a DEM's undeclared nodata is pointed out", (t) => {
  const { run } = workspace(t, { 'a.asc': demWith(-9999), 'b.asc': demWith(-3.4e38) });
  assert.match(run('tin build a.asc -o a.obj').stderr, /warning: .*--nodata -9999/);
  assert.match(run('tin build b.asc -o b.obj').stderr, /error: .*cannot be a height.*--nodata -3.4/);
});

test('a mesh keeps a lon/lat CRS that has no code', (t) => {
  const prj =
    'GEOGCS["Own",DATUM["Own",SPHEROID["Own",6378000,290]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]';
  const { facts } = workspace(t, { 'a.asc': demWith(5), 'a.prj': prj });
  facts('tin build a.asc -o mesh.obj');
  const [fromDem, fromMesh] = ['a.asc', 'mesh.obj'].map((file) => facts(`tin viewshed ${file} --observer 10.01,50.01`));
  assert.ok(fromDem.visibleArea > 1e5);
  assert.ok(Math.abs(fromMesh.visibleArea / fromDem.visibleArea - 1) < 1e-9);
});

test("a list's columns are reported, and carried to each observer's features", (t) => {
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'flat.csv'), 'lon,lat,z\n9,59,0\n11,59,0\n10,61,0\n');
  writeFileSync(join(cwd, 'masts.csv'), 'Mast,lat,lon,Top,Owner,kind\nNorth,60.1,10,30,Ola,lattice\n');
  const list = ['--observers', 'masts.csv', '--column', 'observer_height=Top'];
  const args = [
    'tin',
    'viewshed',
    'flat.csv',
    '--crs',
    'EPSG:4326',
    '--observer',
    '60,10',
    '--latlon',
    '--radius',
    '500',
  ];
  const { stderr } = sightline([...args, ...list, '--dissolve', '-o', 'a.geojson', '-o', 'a.svg'], { cwd });
  assert.match(stderr, /Top as observer_height; not used: Owner, kind.*Limits +up to 500 m.*"North".*eye 30 m/s);
  const [typed, listed] = JSON.parse(readFileSync(join(cwd, 'a.geojson'), 'utf8')).features.map(
    (each) => each.properties,
  );
  assert.deepEqual(
    [typed.Owner, listed.name, listed.Owner, listed.kind, listed.input_kind],
    [null, 'North', 'Ola', 'region', 'lattice'],
  );
  assert.match(readFileSync(join(cwd, 'a.svg'), 'utf8'), />N</);
});
