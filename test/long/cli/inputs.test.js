// What every command owes its user, whichever reader or writer it uses.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { SaxesParser } from 'saxes';
import { TEXTS } from '../../io/support.js';
import { sightline, tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';

const gridWith = (value) => `ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 2 3\n4 ${value} 6\n7 8 9\n`;

/** A folder of files, and a way to run a command line in it. */
function workIn(t, files) {
  const cwd = tempFolder(t);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return {
    cwd,
    run: (line) => sightline(line.split(' '), { cwd }),
    text: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

test('every command that reads heights warns of an undeclared void', (t) => {
  const { run } = workIn(t, {
    'void.asc': gridWith(-9999),
    'deep.asc': gridWith(-32768),
    'sound.asc': gridWith(5),
    'o.csv': 'x,y\n5,5\n25,25\n',
    'lines.wkt': 'LINESTRING Z (1 1 -9999, 3 3 5)',
    'sound.obj': TEXTS['a.obj'].replace(/f .*/, ''),
    ...Object.fromEntries(
      ['profile.csv', 'track.gpx', 'a.obj'].map((name) => [name, TEXTS[name].replace('-4', '-9999')]),
    ),
  });
  const view = '--observer 5,5 -o out.tif --overwrite';
  const lines = [
    'info void.asc',
    'info a.obj',
    'info profile.csv',
    `viewshed deep.asc ${view}`,
    `viewshed sound.asc --ground void.asc ${view}`,
    ...['kreveld', 'external', 'distribution'].map(
      (name) => `viewshed void.asc ${view} --model cell --algorithm ${name}`,
    ),
    'cumulative void.asc --observers o.csv -o c.tif',
    'total deep.asc --radius 30 -o t.tif',
    'total deep.asc --radius 30 --directions 8 -o d.tif',
    'los void.asc --from 5,5 --to 25,25',
    'los deep.asc --observers o.csv',
    'site void.asc --count 1 --radius 30',
    'profile extract void.asc --from 5,5 --to 25,15 --z-unit ft',
    'profile index profile.csv',
    'profile map track.gpx --viewpoints 0',
    'tin build deep.asc -o a.ply',
    'tin build sound.obj --breaklines lines.wkt -o b.ply',
    'tin viewshed a.obj --observer 1,1 -o v.geojson',
  ];
  const silent = lines.filter((line) => !/^warning: .*-(9999|32768).*--nodata/m.test(run(line).stderr));
  assert.deepEqual(silent, []);
});

const READERS = {
  grid: [
    'info FILE',
    'viewshed FILE --observer 5,5 -o v.tif --overwrite',
    'profile extract FILE --from 5,5 --to 25,25',
  ],
  points: ['tin build FILE -o t.ply --overwrite'],
  shapes: ['isovist FILE --observer 9,1 --crs none -o i.geojson', 'los dem.asc --observers FILE'],
  table: ['profile index FILE'],
};

test('every command knows NetCDF, whatever it is called', (t) => {
  const starts = { NetCDF: 'CDF\x02\0' };
  const { run } = workIn(t, { ...starts, 'dem.asc': gridWith(5) });
  for (const name of Object.keys(starts)) {
    for (const line of Object.values(READERS).flat()) {
      const { status, stderr } = run(line.replace('FILE', name));
      assert.equal(status, 2);
      assert.match(stderr, new RegExp(`does not read ${name}.*first: (gdal_translate|ogr2ogr) .*${name}`), line);
    }
  }
});

test('the conversions that they offer give files that they read', needs('gdal'), (t) => {
  const { cwd, run } = workIn(t, {
    'dem.asc': gridWith(5.5),
    'points.csv': 'x,y,z\n5,5,1\n25,5,2\n15,25,3\n',
    'series.csv': 'distance,height\n0,1\n1,3\n2,2\n',
  });
  const shell = (line) => execSync(line, { cwd, stdio: 'pipe' });
  shell('gdal_translate -a_srs EPSG:32611 dem.asc dem.gpkg && gdal_translate -a_srs EPSG:32611 dem.asc dem.nc');
  shell('ogr2ogr series.gpkg series.csv');
  shell(
    'ogr2ogr -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo Z_POSSIBLE_NAMES=z -oo KEEP_GEOM_COLUMNS=NO p.gpkg points.csv',
  );
  const cases = [
    [READERS.grid[1], 'dem.gpkg', 'dem.tif'],
    [READERS.grid[1], 'dem.nc', 'dem.tif'],
    [READERS.points[0], 'p.gpkg', 'points.csv'],
    [READERS.table[0], 'series.gpkg', 'table.csv'],
  ];
  for (const [line, foreign, converted] of cases) {
    rmSync(join(cwd, converted), { force: true });
    shell(/first: ([^(\n]*)/.exec(run(line.replace('FILE', foreign)).stderr)[1]);
    const { status, stderr } = run(line.replace('FILE', converted));
    assert.equal(status, 0, stderr);
  }
});

test("users' text stays text in SVG, LandXML and CSV", (t) => {
  const name = '=1+1</text><script>&]]>';
  const escaped = name.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const { run, text } = workIn(t, {
    'dem.asc': gridWith(5),
    'room.wkt': 'POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0))',
    'o.csv': `name,x,y\n${name},5,5\n@b\x01,25,25\n`,
    'p.csv': `x,${name}\n0,1\n1,2\n`,
    'a.xml': TEXTS['a.xml']
      .replace('Café', `${escaped}&quot;`)
      .replace('Metric linearUnit="meter"', 'Imperial linearUnit="foot"'),
  });
  const lines = [
    'isovist room.wkt --observers o.csv -o i.svg -o i.csv',
    'los dem.asc --observers o.csv -o l.csv',
    'cumulative dem.asc --observers o.csv -o c.csv',
    'profile index p.csv -o p.svg',
    'tin build a.xml -o b.xml',
  ];
  for (const line of lines) assert.equal(run(line).status, 0, line);
  for (const output of ['i.svg', 'p.svg', 'b.xml']) {
    const parser = new SaxesParser();
    let said = '';
    parser.on('opentag', (tag) => {
      assert.notEqual(tag.name, 'script');
      said += tag.attributes.name ?? '';
    });
    parser.on('text', (piece) => {
      said += piece;
    });
    parser.write(text(output)).close();
    assert.ok(said.includes('=1+1</text>'), output);
  }
  for (const output of ['i.csv', 'l.csv', 'c.csv']) {
    assert.match(text(output), /'=1\+1[\s\S]*'@b/);
    assert.doesNotMatch(text(output), /(^|[,;])"?[=@]/m);
  }
  assert.match(text('b.xml'), /elevationUnit="feet"/);
});

test('info tells of a GPX track as a profile and as shapes', (t) => {
  const { run } = workIn(t, TEXTS);
  const { kind, lines, heightRange } = JSON.parse(run('info track.gpx --json').stdout);
  assert.deepEqual([kind, lines, heightRange], ['profile', 1, [-4, 1201.5]]);
  assert.equal(JSON.parse(run('info a.gpx --json').stdout).kind, 'shapes');
});

test('info tells a table of observers from a profile', (t) => {
  const { run } = workIn(t, { ...TEXTS, 'lonlat.csv': 'lat,lon\n42,1\n', 'xy.csv': 'x,y\n0,1\n1,2\n' });
  const kinds = ['observers.csv', 'lonlat.csv', 'xy.csv'].map(
    (name) => JSON.parse(run(`info ${name} --json`).stdout).kind,
  );
  assert.deepEqual(kinds, ['observers', 'observers', 'profile']);
});
