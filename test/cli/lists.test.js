import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readList } from '../../dist/cli/lists.js';
import { createGrid } from '../../dist/index.js';
import { readGrid, writeGrid } from '../../dist/io/index.js';
import { geoJson, kml, kmlPoint, UTM } from '../io/lists/support.js';
import { sightline, tempFolder } from '../support/command.js';

const TURBINES = `Fell wind farm: layout C,,,,,,
Turbine,Easting,Northing,Ground level (m AOD),Hub height (m),Tip height (m),Weight (t)
T1,500005,5999995,0,15,90,310
`;

/** A folder with these files, and a row of cells with a ridge of 20 m in the third. */
async function prepare(t, files, cellSize = 10) {
  const cwd = tempFolder(t);
  const transform = [500000, cellSize, 0, 6000000, 0, -cellSize];
  const data = Float32Array.of(0, 0, 20, 0, 0, 0);
  await writeGrid(join(cwd, 'ridge.tif'), createGrid({ width: 6, height: 1, data, transform, crs: UTM }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const run = (line, ...more) => {
    const { status, stdout, stderr } = sightline([...line.split(' '), ...more], { cwd });
    assert.equal(status, 0, stderr);
    return stdout + stderr;
  };
  const cells = async (name) => (await readGrid(join(cwd, name))).data.join('');
  return { cwd, run, cells, text: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test("cumulative says how to use a spreadsheet's heights, uses them, and carries its columns", async (t) => {
  const { run, cells, text } = await prepare(t, { 'farm.csv': TURBINES });
  const said = run('cumulative ridge.tif --observers farm.csv -o low.tif');
  assert.match(
    said,
    /Turbine as name.*not used: Ground level \(m AOD\), Hub height \(m\), Tip height \(m\), Weight \(t\)/,
  );
  assert.equal(await cells('low.tif'), '111000');
  const [, choice] = /--column "([^"]+)"/.exec(said);
  assert.equal(choice, 'observer_height=Tip height (m)');
  assert.doesNotMatch(
    run('cumulative ridge.tif --observers farm.csv -o tip.tif -o each.csv --column', choice),
    /--column/,
  );
  assert.equal(await cells('tip.tif'), '111111');
  assert.match(text('each.csv'), /^name,.*,Ground level \(m AOD\),.*,Weight \(t\)\nT1,.*,0,15,90,310\n$/);
});

test("cumulative uses QGIS's heights", async (t) => {
  const { run, cells } = await prepare(t, { 'a.csv': 'x,y,observ_hgt,target_hgt,radius\n500005,5999995,60,2,40\n' });
  run('cumulative ridge.tif --observers a.csv -o a.tif');
  assert.equal(await cells('a.tif'), '111110');
});

test('los sees over a ridge between elevations, from a table or KML', async (t) => {
  const files = {
    'a.csv': 'name,x,y,observer_elevation,target_elevation\nA,500500,5999500,25,25\nB,504500,5999500,25,25\n',
    'a.kml': kml(...['3.007654,54.14361,25', '3.068888,54.143591,25'].map((at) => kmlPoint('absolute', at))),
  };
  const { run } = await prepare(t, files, 1000);
  for (const name of Object.keys(files)) assert.match(run(`los ridge.tif --observers ${name}`), /2 of 2 pairs/, name);
});

test('info describes a list of turbines, even one with elevations', async (t) => {
  const files = {
    'farm.csv': TURBINES,
    'bare.csv': 'x,y,hub_height,tip_height\n5,1,60,90\n2,7,60,90\n9,9,60,90\n',
    'high.csv': 'Turbine,x,y,Elevation\nT1,5,1,300\nT2,2,7,310\nT3,9,9,305\n',
    'refs.csv': 'Ref,x,y\nA,5,1\nB,2,7\nC,9,9\n',
  };
  const { run } = await prepare(t, files);
  for (const name of Object.keys(files))
    assert.match(run(`info ${name}`), /Kind +observers\n.*Columns .*not used/s, name);
});

test('info gives the columns of the points in a file of shapes', async (t) => {
  const { run } = await prepare(t, { 'a.geojson': geoJson([[3, 54], { Turbine: 'T1', Tip: 150 }]) });
  assert.match(run('info a.geojson'), /Columns +Turbine as name; not used: Tip\n.*--column observer_height=Tip/s);
});

test('carried headings never clash, and a chosen heading need be in only one of two lists', async (t) => {
  const { cwd } = await prepare(t, { 'a.csv': 'name,x,y,Area,input_area,Tip\nA,1,2,big,3,9\n', 'b.csv': 'x,y\n1,2\n' });
  const read = (name, flags) => readList({ flags, reporter: { warn() {}, progress() {} } }, join(cwd, name), {});
  const { carried } = await read('a.csv', {});
  assert.deepEqual(carried(['name', 'area']).headings, ['input_Area', 'input_input_area', 'Tip']);
  assert.deepEqual(carried(['target_tip'], 'target_').headings, [
    'target_Area',
    'target_input_area',
    'input_target_Tip',
  ]);
  assert.deepEqual(
    [carried([]).cells(0), carried([]).cells(-1)],
    [
      ['big', '3', '9'],
      [undefined, undefined, undefined],
    ],
  );
  const readBoth = async (choice) => {
    const flags = { observers: 'a.csv', targets: 'b.csv', column: [choice] };
    return [(await read('a.csv', flags)).columns.used, (await read('b.csv', flags)).columns.used];
  };
  assert.deepEqual(
    (await readBoth('observer_height=Tip')).map((used) => used.observer_height),
    ['Tip', undefined],
  );
  await assert.rejects(readBoth('observer_height=Top'), /"Top", which is not there/);
});

test('--column warns where there is no list', async (t) => {
  const { run } = await prepare(t, { 'room.wkt': 'POLYGON ((0 0, 4 0, 0 4, 0 0))' });
  assert.match(run('isovist room.wkt --observer 1,1 --column radius=R'), /--column is not used/);
  assert.match(run('info room.wkt --column radius=R'), /--column is not used/);
});
