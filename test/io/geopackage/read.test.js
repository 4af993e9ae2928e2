import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { SightlineError } from '../../../dist/index.js';
import { openDatabase } from '../../../dist/io/geopackage/sqlite-engine.js';
import {
  info,
  openGrid,
  readArea,
  readFeatures,
  readGrid,
  readObservers,
  readScene,
  readTin,
} from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { gdal, storedAnswer, storedFile } from '../../support/stored.js';
import { zipOf } from '../raster/support.js';
import { file, withWarnings } from '../support.js';

const folder = mkdtempSync(join(tmpdir(), 'sightline-'));
after(() => rmSync(folder, { recursive: true }));
const write = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};

/** A file that `make` writes, stored gzipped. */
const stored = (name, make) =>
  gunzipSync(
    readFileSync(
      storedFile(`geopackage/${name}.gz`, (to) => {
        make(join(folder, name));
        writeFileSync(to, gzipSync(readFileSync(join(folder, name)), { level: 9 }));
      }),
    ),
  );

function addLayer(path, name, rows, ...flags) {
  const options = '-oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO -lco SPATIAL_INDEX=NO -append'.split(' ');
  gdal('ogr2ogr', ...options, ...flags, path, write(`${name}.csv`, rows.join('\n')));
}

/** Each has # for a vertex. */
const TYPES = [
  'POINT (#)',
  'LINESTRING (#,#)',
  'POLYGON ((0 0,#,#,0 0),(0 0,#,#,0 0))',
  'MULTIPOINT ((#),(#))',
  'MULTILINESTRING ((#,#),(#,#,#))',
  'MULTIPOLYGON (((0 0,#,#,0 0)),((0 0,#,#,0 0)))',
  'GEOMETRYCOLLECTION (POINT (#),GEOMETRYCOLLECTION (LINESTRING (#,#)))',
  'TRIANGLE ((0 0,#,#,0 0))',
  'TIN (((0 0,#,#,0 0)),((0 0,#,#,0 0)))',
  'POLYHEDRALSURFACE (((0 0,#,#,#,0 0)))',
  'COMPOUNDCURVE ((#,0 0),(0 0,#))',
  'CURVEPOLYGON (COMPOUNDCURVE ((0 0,#,#,0 0)))',
  'MULTICURVE ((#,#),(#,#))',
  'MULTISURFACE (((0 0,#,#,0 0)))',
];
const SHAPES = stored('shapes.gpkg', (path) => {
  const random = seeded(1);
  const rows = ['', 'Z', 'M', 'ZM'].flatMap((extra) =>
    TYPES.map((type) =>
      type
        .replace(/[A-Z]+/g, `$& ${extra}`)
        .replaceAll('0 0', `0 0${' 1'.repeat(extra.length)}`)
        .replace(/#/g, () => Array.from({ length: 2 + extra.length }, () => random.int(1, 9999) / 8).join(' ')),
    ),
  );
  addLayer(path, 'all', ['WKT,n', ...[...rows, 'POINT EMPTY', 'POLYGON EMPTY', ''].map((wkt, n) => `"${wkt}",${n}`)]);
  addLayer(path, 'arcs', ['WKT,n', '"CURVEPOLYGON (CIRCULARSTRING (0 0,1 1,2 0,1 -1,0 0))",1']);
});
const SITE = stored('site.gpkg', (path) => {
  const typed = (type, crs = 27700) => ['-nlt', type, '-a_srs', `EPSG:${crs}`];
  const masts = [
    'WKT,name,observer_height,lit,built,serial',
    'POINT (400010 300020),Tŵr,30.5,true,2024-03-01,9007199254740993',
    'POINT (400030 300040),B,,false,,2',
  ];
  addLayer(path, 'masts', masts, ...typed('POINT'));
  addLayer(path, 'Old huts', ['WKT,name', 'POINT (-2 52.6),C'], ...typed('POINT', 4326));
  addLayer(path, 'park', ['WKT,n', '"POLYGON ((0 0,9 0,9 9,0 0))",1'], ...typed('POLYGON'));
});

/** The site after some SQL. */
async function edit(sql, bytes = SITE) {
  const database = await openDatabase(new Uint8Array(bytes));
  const edited = file('a.gpkg', database.run(sql).export());
  database.close();
  return edited;
}

test('every type of geometry, with Z and M, is read as GDAL reads it', async () => {
  const wkt = storedAnswer('geopackage/shapes', () => {
    const script = `import sys; from osgeo import ogr; file = ogr.Open(sys.argv[1])
for row in file.GetLayer('all'): row.geometry() and print(row.geometry().GetLinearGeometry().ExportToIsoWkt())`;
    return gdal('/usr/bin/python3', '-c', script, join(folder, 'shapes.gpkg')).trim().split('\n');
  });
  const { result, warnings } = await withWarnings(readFeatures, file('a.gpkg#all', SHAPES));
  const plain = ({ features }) => features.map(({ type, paths, heights, record }) => [type, paths, heights, record]);
  assert.deepEqual(plain(result), plain(await readFeatures(file('a.wkt', wkt.join('\n')))));
  assert.deepEqual([result.features.length, result.crs, result.layers], [80, undefined, ['all', 'arcs']]);
  assert.match(warnings, /3 of its 59 records have no geometry.*\n.*measures \(M\) are not used/);
});

test('a list has its columns and its CRS', async () => {
  const { features, crs } = await readFeatures(file('a.gpkg', SITE), { layer: 'MASTS' });
  const properties = { name: 'Tŵr', observer_height: 30.5, lit: true, built: '2024-03-01', serial: '9007199254740993' };
  assert.deepEqual([features[0].properties, features[1].id, crs.epsg], [properties, 2, 27700]);
  const read = (name, content) => readObservers(file(name, content), { crs: 'EPSG:4326' });
  const [mast] = await read('a.gpkg#masts', SITE);
  const [same] = await read('a.wkt', 'SRID=27700;POINT (400010 300020)');
  assert.deepEqual([mast.observer, mast.name, mast.options], [same.observer, 'Tŵr', { observerHeight: 30.5 }]);
  assert.deepEqual((await read('a.gpkg#old huts', SITE))[0].observer, [-2, 52.6]);
});

test('the layer is the one named, or the only one that fits, and is never guessed', async () => {
  const path = write('layers.gpkg', SITE);
  const crs = 'EPSG:4326';
  await assert.rejects(readObservers(path, { crs }), /2 layers that could be meant: .*masts.*Old huts.*layers.gpkg#/);
  await assert.rejects(readObservers(`${path}#mats`, { crs }), /nothing on a layer named .mats.*park/);
  await assert.rejects(readScene(path, { layer: 'mats' }), /nothing on a layer named .mats.*park/);
  for (const input of [`${path}#Old huts`, `${path}|layername=Old huts`, new URL('#Old huts', pathToFileURL(path))])
    assert.equal((await readObservers(input, { crs }))[0].name, 'C');
  assert.equal((await readObservers(await edit('DELETE FROM masts'), { crs }))[0].name, 'C');
  assert.deepEqual([...(await readArea(path))[0][0]], [0, 0, 9, 0, 9, 9]);
  assert.match((await withWarnings(readArea, path)).warnings, /of its 3 layers, only .park. is read/);
  const points = file('points.csv', 'x,y,z\n-5,-5,1\n20,-5,1\n20,20,1\n-5,20,1\n');
  assert.equal((await readTin(points, { breaklines: path })).triangles.length, 3 * 8);

  const { result, warnings } = await withWarnings(readFeatures, path);
  assert.match(warnings, /3 layers are read together.*Old huts.: it is converted to the CRS of .masts/s);
  assert.ok(Math.abs(result.features[2].paths[0][0] - 400_100) < 50);
  assert.deepEqual((await info(path)).facts.layers, ['masts', 'Old huts', 'park']);
});

test('screens come from one layer, of polygons or of lines', async () => {
  const dem = file('a.asc', `ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 6\n1 1\n`);
  const options = { crs: 'EPSG:27700', screenHeight: 10, onWarning() {} };
  assert.deepEqual([...(await readGrid(dem, { ...options, screens: file('a.gpkg', SITE) })).data].slice(1), [11]);
  const withHedges = await edit(
    "UPDATE gpkg_geometry_columns SET geometry_type_name = 'LINESTRING' WHERE table_name = 'masts'",
  );
  await assert.rejects(readGrid(dem, { ...options, screens: withHedges }), /2 layers that could be meant/);
});

test('in a zip, it is read unless other shapes come with it', async () => {
  assert.equal((await readScene(file('a.zip', zipOf({ 'a.gpkg': SITE, 'a.pdf': '' })))).polygons.length, 1);
  const both = file('a.zip', zipOf({ 'a.gpkg': SITE, 'a.wkt': 'POINT (1 2)' }));
  const { result, warnings } = await withWarnings(readFeatures, both);
  assert.equal(result.features.length, 1);
  assert.match(warnings, /GeoPackage is left out/);
});

test('the changes in a -wal file are read, up to its last commit, and nothing is written', async () => {
  const EDIT = `import shutil, sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.execute('PRAGMA journal_mode=WAL')
for name in ('first', 'second'): db.execute('UPDATE masts SET name = ? WHERE fid = 1', (name,))
db.execute("UPDATE masts SET name = 'third', serial = hex(zeroblob(9000)) WHERE fid = 1")
shutil.copy(sys.argv[1] + '-wal', sys.argv[2])`;
  const log = stored('site.gpkg-wal', (to) => execFileSync('python3', ['-c', EDIT, write('live.gpkg', SITE), to]));
  const database = Buffer.from(SITE).fill(2, 18, 20);
  const nameIn = async (input) => (await readFeatures(input, { layer: 'masts' })).features[0].properties.name;
  const withLog = (bytes) => nameIn([file('a.gpkg', database), file('a.gpkg-wal', bytes), file('a.gpkg-shm', '')]);
  assert.equal(await withLog(log), 'third');
  assert.equal(await withLog(log.subarray(0, -1)), 'second');
  assert.equal(await withLog(Buffer.from(log).fill(7, 32 + 4120 + 99, 32 + 4120 + 100)), 'first');
  assert.equal(await withLog(''), 'Tŵr');
  await assert.rejects(withLog(log.subarray(1)), /-wal file.*is damaged/);
  assert.match((await withWarnings(readScene, file('a.gpkg', database))).warnings, /latest changes in a.gpkg-wal/);
  const journal = file('a.gpkg-journal', Buffer.from('d9d505f920a163d7', 'hex'));
  await assert.rejects(nameIn([file('a.gpkg', SITE), journal]), /a change to it is unfinished/);

  const [path] = [write('open.gpkg', database), write('open.gpkg-wal', log)];
  const before = readdirSync(folder);
  chmodSync(folder, 0o555);
  assert.equal(await nameIn(path).finally(() => chmodSync(folder, 0o755)), 'third');
  assert.deepEqual([readdirSync(folder), readFileSync(path)], [before, database]);
});

test('what is not read is refused by name', async () => {
  const refuses = async (input, message) => assert.rejects(readFeatures(await input), { code: 'UNSUPPORTED', message });
  const only = (kind) => edit(`DELETE FROM gpkg_geometry_columns; UPDATE gpkg_contents SET data_type = '${kind}'`);
  await refuses(
    file('a.gpkg#arcs', SHAPES),
    /Layer .arcs.: Feature 1 has a curve \(CircularString\).*CONVERT_TO_LINEAR/,
  );
  await refuses(only('2d-gridded-coverage'), /GeoPackage rasters.*gdal_translate -sds a.gpkg/);
  await refuses(only('attributes'), /no geometry.*ogr2ogr table.csv a.gpkg/);
  await refuses(edit('DROP TABLE gpkg_contents'), /SQLite databases other than GeoPackage/);
  await refuses(edit('DROP TABLE park; CREATE VIEW park AS SELECT * FROM masts'), /SQL views.*park/);
  await assert.rejects(openGrid(file('a.gpkg', SITE)), /terrain or profiles from GeoPackage.*gdal_translate/);
  const vast = Object.defineProperty(new Blob([SITE]), 'size', { value: 501 * 2 ** 20 });
  await assert.rejects(readFeatures({ name: 'a.gpkg', data: vast }), { code: 'LIMIT_EXCEEDED' });
});

test('a damaged file is read or refused, and never crashes', async () => {
  const random = seeded(16);
  const filled = [...SHAPES.keys()].filter((at) => SHAPES[at] !== 0);
  let refused = 0;
  for (let round = 0; round < 150; round++) {
    const bytes = Buffer.from(round % 10 === 0 ? SHAPES.subarray(0, random.pick(filled)) : SHAPES);
    for (let left = random.int(1, 12); left > 0; left--) bytes[random.pick(filled)] = random.pick([0, 1, 8, 127, 255]);
    await readFeatures(file('a.gpkg#all', bytes)).catch((error) => {
      assert.ok(error instanceof SightlineError && error.message.includes('a.gpkg'), error.stack);
      refused++;
    });
  }
  assert.ok(refused > 20 && refused < 150, `${refused}`);
});
