import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readGrid } from '../../dist/io/index.js';
import { asciiGrid, put, SAMPLE } from '../grid/observers/support.js';
import { sightline, tempFolder } from '../support/command.js';

const NODATA = 2 ** 32 - 1;

test('the command counts, and tells what each observer sees', async (t) => {
  const folder = tempFolder(t);
  const args = ['cumulative', put(folder, 'dem.asc', asciiGrid('0 0 5 0 0')), '--observer-height', 1, '--observers'];
  const [tif, csv, png] = ['out.tif', 'out.csv', 'out.png'].map((name) => join(folder, name));
  const ends = put(folder, 'ends.csv', 'name,x,y\n=west,0.5,0.5\neast,4.5,0.5\n');
  const { stdout } = sightline([...args, ends, '-o', tif, '-o', csv, '-o', png, '--json']);
  assert.deepEqual((await readGrid(tif)).data, Uint32Array.of(1, 1, 2, 1, 1));
  assert.equal(JSON.parse(stdout).greatest, 2);
  const table = "name,x,y,visible_cells,target_cells,visible_area\n'=west,0.5,0.5,3,5,3\neast,4.5,0.5,3,5,3\n";
  assert.equal(readFileSync(csv, 'utf8'), table);
  assert.equal(sightline([...args, ends]).stdout, table);

  const own = put(folder, 'own.csv', 'x,y,weight,observer_height\n0.5,0.5,0.5,100\n4.5,0.5,2,\n');
  sightline([...args, own, '-o', tif, '--overwrite']);
  assert.deepEqual((await readGrid(tif)).data, Float32Array.of(0.5, 0.5, 2.5, 2.5, 2.5));
});

test('observers off the grid or on nodata are all named, and stop the run unless skipped', async (t) => {
  const folder = tempFolder(t);
  const out = join(folder, 'out.tif');
  const list = put(folder, 'list.csv', 'name,x,y\nfine,0.5,0.5\nlake,2.5,0.5\nfar,40,0.5\n');
  const args = ['cumulative', put(folder, 'dem.asc', asciiGrid('0 0 N 0 0')), '--observers', list, '-o', out];
  const { status, stderr } = sightline(args);
  assert.equal(status, 2);
  assert.match(
    stderr,
    /2 of 3 observers.*Line 4 \("far"\).*outside.*Line 3 \("lake"\).*on a nodata cell.*--skip-invalid/s,
  );
  assert.ok(!existsSync(out));
  assert.match(sightline([...args, '--skip-invalid']).stderr, /warning: 2 of 3 .*far.*lake/s);
  assert.deepEqual([...(await readGrid(out)).data], [1, 1, NODATA, 1, 1]);
});

test('observers are spaced along lines in metres, whatever the CRS', (t) => {
  const folder = tempFolder(t);
  const line = (coordinates, crs) =>
    JSON.stringify({
      type: 'Feature',
      crs,
      properties: { name: 'road' },
      geometry: { type: 'LineString', coordinates },
    });
  const places = (dem, road, spacing) =>
    sightline(['cumulative', dem, '--observers', put(folder, 'road.geojson', road), '--spacing', spacing])
      .stdout.trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').slice(0, 3).join());
  const dem = put(folder, 'dem.asc', asciiGrid(...new Array(5).fill('0 0 0 0 0')));
  assert.deepEqual(
    places(
      dem,
      line(
        [
          [0, 0],
          [3, 0],
          [3, 3],
        ],
        null,
      ),
      2,
    ),
    ['road,0,0', 'road,2,0', 'road,3,1', 'road,3,3'],
  );
  // A tenth of a degree of latitude is 11.1 km.
  assert.equal(
    places(
      SAMPLE,
      line([
        [-84.2, 36.2],
        [-84.2, 36.3],
      ]),
      '1km',
    ).length,
    12,
  );
});

test('the command writes the index, keeps nodata, and prints the error of an estimate', async (t) => {
  const folder = tempFolder(t);
  const dem = put(folder, 'dem.asc', asciiGrid('0 0 5 0 N 0'));
  const [tif, png] = ['out.tif', 'out.png'].map((name) => join(folder, name));
  assert.equal(sightline(['total', dem, '--radius', '1km', '--observer-height', 1, '-o', tif, '-o', png]).status, 0);
  assert.deepEqual((await readGrid(tif)).data, Float32Array.of(3, 3, 5, 3, Number.NaN, 3));
  assert.match(
    sightline(['total', dem, '--radius', 3, '--directions', 8]).stderr,
    /Error +median [\d.]+ %.* on 5 exact cells/,
  );
  assert.equal(sightline(['total', dem]).status, 2);
});

test('the command gives the sites, the mask, the map and the curve', async (t) => {
  const folder = tempFolder(t);
  const [tif, png, svg, points] = ['out.tif', 'out.png', 'curve.svg', 'sites.geojson'].map((name) =>
    join(folder, name),
  );
  const args = ['site', put(folder, 'dem.asc', asciiGrid('0 0 5 0 0 N')), '--observer-height', 1];
  assert.equal(sightline([...args, '--count', 1]).stdout.split('\n')[1], '1,,2.5,0.5,5,5,1,5');
  const ends = put(folder, 'ends.csv', 'name,x,y\nwest,0.5,0.5\neast,4.5,0.5\n');
  sightline([...args, '--coverage', '90%', '--candidates', ends, '-o', tif, '-o', png, '-o', points, '--curve', svg]);
  const { features } = JSON.parse(readFileSync(points, 'utf8'));
  assert.deepEqual(
    features.map(({ properties }) => [properties.name, properties.gain]),
    [
      ['west', 3],
      ['east', 2],
    ],
  );
  assert.deepEqual([...(await readGrid(tif)).data], [1, 1, 1, 1, 1, 255]);
  assert.match(readFileSync(svg, 'utf8'), /Area seen/);
  assert.equal(sightline(args).status, 2);

  const area = put(
    folder,
    'area.wkt',
    'SRID=32616;POLYGON((740000 4015000,745000 4015000,745000 4020000,740000 4020000,740000 4015000))',
  );
  const { targetCells } = JSON.parse(
    sightline(['site', SAMPLE, '--count', 1, '--radius', 500, '--area', area, '--json']).stdout,
  );
  assert.ok(Math.abs(targetCells - 25e6 / (74.9 * 92.47)) < 20, String(targetCells));
});
