// The commands on grids from end to end: a list's columns, the summary's words, and the maps.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { resolveCrs } from '../../dist/crs/resolve.js';
import { createGrid } from '../../dist/index.js';
import { readGrid, writeGrid } from '../../dist/io/index.js';
import { findNorth, PLAIN_SCALES } from '../../dist/render/map-view.js';
import { PALETTE } from '../../dist/render/palette.js';
import { asciiGrid, put, SAMPLE } from '../grid/observers/support.js';
import { sightline, tempFolder } from '../support/command.js';

/** Gives a function that runs a command in a new folder, which must succeed, and the folder. */
function runner(t, files) {
  const cwd = tempFolder(t);
  for (const [name, text] of Object.entries(files)) put(cwd, name, text);
  const run = (line, ...more) => {
    const result = sightline([...line.split(' '), ...more, '--overwrite'], { cwd });
    assert.equal(result.status, 0, result.stderr);
    return result;
  };
  return [run, cwd];
}

const WALL = asciiGrid('0 0 5 0 0 0');

test("cumulative uses another tool's columns, and says how to use any others", async (t) => {
  const [run, cwd] = runner(t, {
    'wall.asc': WALL,
    'qgis.csv': 'x,y,observ_hgt,target_hgt,radius\n0.5,0.5,60,2,4\n',
    'farm.csv': 'Turbine,x,y,hub_height,Tip height (m),Weight (t),radius\nT1,0.5,0.5,60,90,310,4\n',
  });
  const count = async (list, ...more) => {
    const { stderr } = run(`cumulative wall.asc --observers ${list} -o n.tif -o n.csv`, ...more);
    return [(await readGrid(join(cwd, 'n.tif'))).data.join(''), stderr];
  };
  const [qgis, told] = await count('qgis.csv');
  assert.equal(qgis, '111110');
  assert.match(
    told,
    /^Eye +60 m above the ground \(from the list\)\nTargets +2 m above the ground \(from the list\)$/m,
  );

  const [unused, warned] = await count('farm.csv');
  assert.equal(unused, '111000');
  assert.match(warned, /^warning: .*--column .?observer_height=Tip height \(m\)/m);
  assert.match(warned, /^Columns .*not used: hub_height, Tip height \(m\), Weight \(t\)$/m);
  assert.match(warned, /^Eye +1.75 m above the ground$/m);

  const [used, summary] = await count('farm.csv', '--column', 'observer_height=Tip height (m)');
  assert.equal(used, '111110');
  assert.match(summary, /^Eye +90 m above the ground \(from the list\)$/m);
  assert.match(
    readFileSync(join(cwd, 'n.csv'), 'utf8'),
    /visible_area,hub_height,.*\nT1,0.5,0.5,5,5,5,60,90,310,4\r?\n/,
  );
});

test('the summary tells the rows that have a setting from those that do not, and counts the files', (t) => {
  const [run] = runner(t, {
    'a.asc': WALL,
    'b.asc': WALL.replace('xllcorner 0', 'xllcorner 6'),
    'masts.csv': 'x,y,observer_height,target_elevation\n0.5,0.5,10,\n1.5,0.5,20,7\n3.5,0.5,,\n99,99,500,\n',
  });
  const { stderr } = run('cumulative a.asc b.asc --observers masts.csv --observer-height 3 --skip-invalid');
  assert.match(stderr, /^Terrain .*: 2 files, 12 × 1 cells/m);
  assert.match(stderr, /^Eye +10 m to 20 m above the ground \(2 of the list\), else 3 m above the ground$/m);
  assert.match(stderr, /^Targets +at 7 m \(1 of the list\), else on the ground$/m);
});

test("site carries its candidates' names and columns through, in their encoding", (t) => {
  const tokyo = Buffer.from([0x93, 0x8c, 0x8b, 0x9e]);
  const list = Buffer.concat([
    Buffer.from('Mast,x,y,rank,owner\nLow,5.5,0.5,9,A\n'),
    tokyo,
    Buffer.from(',1.5,0.5,7,B\n'),
  ]);
  const [run, cwd] = runner(t, { 'wall.asc': WALL, 'masts.csv': list });
  const { stderr } = run(
    'site wall.asc --candidates masts.csv --encoding shift_jis --count 1 --snap 1 -o s.csv -o s.geojson',
  );
  assert.deepEqual(readFileSync(join(cwd, 's.csv'), 'utf8').replace('\ufeff', '').trim().split(/\r?\n/), [
    'rank,name,x,y,gain,gain_area,coverage,visible_cells,snap_distance,input_rank,owner',
    '1,東京,2.5,0.5,6,6,1,6,1,7,B',
  ]);
  const { properties } = JSON.parse(readFileSync(join(cwd, 's.geojson'))).features[0];
  assert.deepEqual([properties.rank, String(properties.input_rank), properties.owner], [1, '7', 'B']);
  assert.match(stderr, /^Snapped +1 moved, by up to 1 m/m);
});

test('viewshed takes a point in any spelling, and says what it used', async (t) => {
  const [run, cwd] = runner(t, {});
  const look = (flags) => JSON.parse(run(`viewshed --radius 2km --snap 200 --json ${flags}`, SAMPLE).stdout);
  const [plain, ...others] = ['-84.184,36.33', '36.33,-84.184 --latlon', '36.33N,84.184W'].map((point) =>
    look(`--observer ${point}`),
  );
  assert.ok(plain.snapDistance > 100 && plain.snapDistance <= 200);
  for (const { observerCell } of others) assert.deepEqual(observerCell, plain.observerCell);

  const crs = '+proj=stere +lat_0=-90 +R=1737400';
  await writeGrid(join(cwd, 'moon.tif'), createGrid({ data: [0, 1, 0], width: 3, height: 1, cellSize: 10, crs }));
  const { stderr } = run('viewshed moon.tif --observer 5,5 --snap 10 --target-elevation 4 --azimuth 0,90 --north true');
  assert.match(
    stderr,
    /^Snapped +10 m to the highest.*\nEye .*\nTargets +at 4 m\nLimits +azimuth 0° to 90° from true north\n/m,
  );
  assert.match(stderr, /^Model +gridline, curved surface, refraction 0$/m);
  assert.doesNotMatch(stderr, /Earth/);
});

/** The chunk of a map's pixels, between two chunks of its height, that have a colour. */
function shareOf(colour, path, [top, bottom], left = 0) {
  const { width, height, data } = decode(readFileSync(path));
  const wanted = Number.parseInt(colour.slice(1), 16);
  let [found, all] = [0, 0];
  for (let at = width * Math.floor(top * height); at < width * bottom * height; at++) {
    if (at % width < left * width) continue;
    all++;
    found += Number(((data[3 * at] << 16) | (data[3 * at + 1] << 8) | data[3 * at + 2]) === wanted);
  }
  return found / all;
}

test('maps show ground beyond every radius as not analysed, and north only with a CRS', (t) => {
  const rows = Array.from({ length: 40 }, () => Array(40).fill(0).join(' '));
  const [run, cwd] = runner(t, { 'flat.asc': asciiGrid(...rows), 'one.csv': 'x,y\n20.5,20.5\n' });
  const map = join(cwd, 'map.png');
  const arrows = [];
  for (const [command, hidden] of [
    ['cumulative flat.asc --observers one.csv', PALETTE.unseen],
    ['site flat.asc --candidates one.csv --count 1 --crs EPSG:32631', PALETTE.hidden],
  ]) {
    // Buried targets are hidden.
    run(`${command} --radius 8 --target-height -50 -o map.png`);
    assert.ok(shareOf(PALETTE.ground, map, [0.12, 0.25]) > 0.9, command);
    assert.equal(shareOf(hidden, map, [0.12, 0.25]), 0, command);
    assert.ok(shareOf(hidden, map, [0.4, 0.55]) > 0.25, command);
    assert.ok(shareOf(PALETTE.ground, map, [0.92, 1]) > 0, `${command}: the legend`);
    arrows.push(shareOf(PALETTE.ink, map, [0.92, 1], 0.95) > 0);
  }
  assert.deepEqual(arrows, [false, true]);
});

test("a map's arrow points to true north", async () => {
  const degrees = async (crs, point) =>
    Math.round(((await findNorth(await resolveCrs(crs), PLAIN_SCALES, point)) * 180) / Math.PI) + 0;
  assert.equal(await degrees('EPSG:4326', [10, 60]), 0);
  assert.equal(await degrees('EPSG:3413', [500_000, 0]), -90);
  assert.equal(await degrees('EPSG:3031', [500_000, -500_000]), 135);
  assert.equal(await findNorth(undefined, PLAIN_SCALES, [0, 0]), undefined);
});
