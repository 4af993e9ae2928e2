// What a profile's file states is used, or named.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid, extractProfile, visibilityEdges, visibilityMap } from '../../../dist/index.js';
import { readProfile } from '../../../dist/io/index.js';
import { sightline, tempFolder } from '../../support/command.js';

async function read(text, options) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const profile = await readProfile({ name: 'sample', data: Buffer.from(text) }, { ...options, onWarning });
  return { ...profile, both: `${profile.x} / ${profile.heights}`, warnings: warnings.join('\n') };
}

test('units count, wherever they are stated', async () => {
  for (const text of [
    'x,height\nkm,ft\n0,100\n1.5,50\n',
    'x (km),Elevation (ft NAVD88)\n0,100\n1.5,50\n',
    "0km,100'\n1500 m,15.24 m\n",
    '# Vertical units: feet\ndistance_km;Height\n0;100\n1,5;50\n',
  ]) {
    const { both, units, zUnit, names, warnings } = await read(text);
    assert.deepEqual([both, units, zUnit, warnings], ['0,1.5 / 100,50', { x: 'km', heights: 'ft' }, 'ft', ''], text);
    assert.match(`${names.x} ${names.heights}`, /km.*\(ft/);
  }
  assert.equal((await read('x,Height (m AGL)\n0,1\n')).zUnit, 'm');
  assert.equal((await read("lat,z\n42°30'N,1\n42°45'N,−2\n")).both, '42.5,42.75 / 1,-2');
  assert.deepEqual((await read('x,note,z,slope\n0,a,1,2\n1,b,2,3\n')).unused, ['note', 'slope']);
  await assert.rejects(read('x;z\n0,5;1\n5.000 m;2\n'), /Line 3: "5.000 m" .* could be 5000 or 5.000/);
  assert.match((await read('1\n-999\n2\n')).warnings, /Line 2: -999 is taken for a height/);
});

test('dates without separators', async () => {
  for (const [text, x, unit] of [
    ['date,v\n20240130,1\n20240131,2\n20240201,3\n', '0,1,2', 'days'],
    ['month,v\n202312,1\n202401,2\n', '0,1', 'months'],
    ['timestamp,v\n20240131235930,1\n20240201000000,2\n', '0,30', 'seconds'],
    ['20240131T2359Z,1\n20240201T0000Z,2\n', '0,60', 'seconds'],
    ['time,v\n1706011200,1\n1706011230,2\n', '1706011200,1706011230'],
  ]) {
    const profile = await read(text);
    assert.deepEqual([String(profile.x), profile.calendar?.unit, profile.warnings], [x, unit, ''], text);
  }
  for (const text of [
    '20240131,1\n20240201,2\n',
    'date,v\n45321,1\n45322,2\n',
    'date,v\n240131,1\n240201,2\n',
    'date,v\n30012024,1\n31012024,2\n',
  ])
    assert.match((await read(text)).warnings, /taken as plain numbers. If they are dates/, text);
});

test('a series with the newest row first is read from its end', async () => {
  const series = await read('Date,Close\n2024-02-02,3\n2024-01-31,2\n2024-01-30,1.5\n');
  assert.deepEqual([series.both, series.dates[0], series.reversed], ['0,1,3 / 1.5,2,3', '2024-01-30', true]);
  assert.match(series.warnings, /newest row is first/);
  assert.equal((await read('year,v\n2024,2\n2020,1\n')).both, '2020,2024 / 1,2');
  await assert.rejects(read('date,v\n2024-03,1\n2024-02,1\n2024-01,1\n2024-01,1\n'), /Line 4: x must increase/);
  await assert.rejects(read('time,v\n23:59,1\n00:00,1\n00:01,1\n'), /Line 3: x must increase/);
});

test('a KML or GeoJSON line is a track', async () => {
  const points = [
    [0, 0, 10],
    [0.01, 0, 30.5],
    [0.02, 0, 20],
  ];
  const kml = (geometry) =>
    `<kml><Placemark><Point><coordinates>1,1</coordinates></Point></Placemark><Placemark>${geometry}</Placemark></kml>`;
  const lineString = (mode) =>
    `<LineString><altitudeMode>${mode}</altitudeMode><coordinates>${points.join(' ')}</coordinates></LineString>`;
  const geoJson = (coordinates) => JSON.stringify({ type: 'LineString', coordinates });
  for (const [text, format, unused] of [
    [kml(lineString('absolute')), 'kml', ['1 point']],
    [kml(`<Track>${points.map((point) => `<coord>${point.join(' ')}</coord>`).join('')}</Track>`), 'kml', ['1 point']],
    [geoJson(points), 'geojson', []],
  ]) {
    const track = await read(text);
    assert.deepEqual([track.both, track.format, track.unused], ['0,1113.195,2226.39 / 10,30.5,20', format, unused]);
  }
  await assert.rejects(read(kml(lineString('relativeToGround'))), /no elevations.*profile extract/);
  await assert.rejects(read(geoJson([...points, [1, 1]])), /Vertex 3: the point has no height/);
});

test("a list's names and other columns reach the map's table, and its units count", (t) => {
  const list = join(tempFolder(t), 'masts.csv');
  const fuji = Buffer.from('95788e6d8e52', 'hex');
  writeFileSync(
    list,
    Buffer.concat([Buffer.from('name,x (m),to,Mast height\n'), fuji, Buffer.from(',0,a,9\nB,4000,b,9\n')]),
  );
  const run = (...flags) =>
    sightline(['profile', 'map', '--viewpoints-file', list, ...flags], { input: 'x,z\nkm,km\n0,0\n2,1\n4,0\n' });
  const { stdout, stderr } = run('--encoding', 'shift_jis');
  assert.equal(stdout, 'from,to,viewpoint,name,input_to,Mast height\n0,2,0,富士山,a,9\n2,4,2,B,b,9\n');
  assert.match(stderr, /"Mast height" does not raise the eyes.*only copied to the table: name, to, Mast height/s);
  assert.match(run().stderr, /neither Unicode nor Windows-1252.*--encoding/);
  // An eye of 10 m among heights in km does not see over a hill of 1 km.
  const raised = sightline(['profile', 'map', '--viewpoints', 0, '--observer-height', 10], {
    input: 'z (km)\n0\n1\n0\n',
  });
  assert.equal(raised.stdout, 'from,to,viewpoint\n0,1,0\n');
});

test("a line's ends may be typed in degrees, and a body with no air has no refraction", async () => {
  const data = new Float32Array(100);
  const terrain = {
    ...createGrid({ data, width: 10, height: 10 }),
    transform: [1, 0.1, 0, 43, 0, -0.1],
    crs: 'EPSG:4326',
  };
  const { ends } = await extractProfile(terrain, { from: `42°33'N 1°15'E`, to: [42.15, 1.85], latlon: true });
  assert.equal(String(ends.flat().map((value) => value.toFixed(2))), '1.25,42.55,1.85,42.15');
  const line = { from: [1.05, 42.05], to: [1.95, 42.05], curvature: true };
  assert.equal((await extractProfile(terrain, line)).refraction, 0.13);
  assert.equal((await extractProfile({ ...terrain, crs: '+proj=longlat +R=1737400' }, line)).refraction, 0);
});

test('reading, sweeping and listing edges stop at a signal', async () => {
  const stopping = () => {
    const controller = new AbortController();
    return { signal: controller.signal, onProgress: () => controller.abort() };
  };
  await assert.rejects(read('1\n2\n'.repeat(2 ** 20), stopping()), { code: 'ABORTED' });
  await assert.rejects(visibilityMap([1, 2, 1], { viewpoints: [0], ...stopping() }), { code: 'ABORTED' });
  await assert.rejects(visibilityEdges([1, 2, 1], { signal: AbortSignal.abort() }).next(), { code: 'ABORTED' });
});
