import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { unzipSync, zipSync } from 'fflate';
import { polygonsArea, ringArea, ringLength } from '../../../dist/core/geometry/union.js';
import { withOwnOptions } from '../../../dist/grid/observers/entries.js';
import { readFeatures } from '../../../dist/io/features/read.js';
import { readObservers } from '../../../dist/io/lists/read.js';
import { tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { gdal, storedFile } from '../../support/stored.js';

const file = (name, text) => ({ name, data: Buffer.from(typeof text === 'string' ? text : JSON.stringify(text)) });
const shapes = ({ features }) => features.map(({ type, paths }) => [type, ...paths.map((path) => [...path])]);
const dxf = (entities, blocks = '') =>
  `0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.split(/\s+/).join('\r\n');
const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);

const YARD =
  'MULTIPOLYGON Z (((0 0 5,0 9 5,9 9 5,9 0 5,0 0 5),(2 2 5,4 2 5,4 4 5,2 4 5,2 2 5)),((13 3 7,13 3.5 8,13.5 3 9,13 3 7)))';
const KML = `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>Masts</name><Placemark>
  <name>A &amp; B</name><ExtendedData><Data name="radius"><value>2km</value></Data></ExtendedData>
  <Point><coordinates> -117, 45,0 </coordinates></Point></Placemark></Folder></kml>`;
const GPX = `<gpx><wpt lat="45" lon="-117"><ele>12</ele><name>Top</name></wpt>
  <trk><trkseg><trkpt lat="1" lon="2"/><trkpt lat="3" lon="4"/></trkseg></trk></gpx>`;
const BLOCKS = '0 BLOCK 2 door 10 1 20 0 0 LINE 8 0 10 1 20 0 11 2 21 0 0 ENDBLK';
const DRAWING = dxf(
  `0 LINE 8 Walls 10 0 20 0 11 4 21 0 0 TEXT 8 Notes 1 hello 0 LINE 8 Walls 67 1 10 0 20 0 11 9 21 9
   0 LWPOLYLINE 8 Walls 70 1 10 0 20 0 10 1 20 0 10 1 20 1 230 -1
   0 INSERT 8 Doors 2 DOOR 10 5 20 5 41 2 50 90 0 REGION 8 Other`,
  BLOCKS,
);

test('GeoJSON is lon/lat unless it names a CRS, has a null one or runs off the globe', async () => {
  const crsOf = async (json, options) => (await readFeatures(file('a.json', json), options)).crs?.epsg;
  const point = { type: 'Point', coordinates: [10, 50] };
  assert.equal(await crsOf(point), 4326);
  assert.equal(await crsOf({ ...point, crs: null }), undefined);
  assert.equal(await crsOf({ ...point, coordinates: [10, 91] }), undefined);
  assert.equal(await crsOf({ ...point, crs: { properties: { name: 'urn:ogc:def:crs:EPSG::32611' } } }), 32611);
  assert.equal(await crsOf(point, { crs: 'none' }), undefined);
  assert.equal(await crsOf(point, { crs: 'EPSG:3857' }), 3857);
});

test('WKT: collections, measures, SRIDs and several geometries', async () => {
  const text = 'SRID=32611;GEOMETRYCOLLECTION(MULTIPOINT(1 2,(3 4)),POINT EMPTY)\nlinestring m (0 0 5, 1e1 -2 6)';
  const set = await readFeatures(file('a.txt', text));
  assert.deepEqual(shapes(set), [
    ['point', [1, 2]],
    ['point', [3, 4]],
    ['line', [0, 0, 10, -2]],
  ]);
  assert.equal(set.features[2].heights, undefined);
  assert.equal(set.crs.epsg, 32611);
  const yard = await readFeatures(file('a.wkt', YARD));
  assert.deepEqual([...yard.features[1].heights[0]], [7, 8, 9]);
});

test('DXF: layers, blocks, mirrored entities and paper space', async () => {
  const warnings = [];
  const set = await readFeatures(file('a.dxf', DRAWING), { onWarning: (text) => warnings.push(text) });
  assert.deepEqual(shapes(set), [
    ['line', [0, 0, 4, 0]],
    ['line', [0, 0, -1, 0, -1, 1, 0, 0]],
    ['line', [5, 5, 5, 7]],
  ]);
  assert.match(warnings.join(), /"REGION"/);
  assert.equal((await readFeatures(file('a.dxf', DRAWING), { layer: 'doors' })).features.length, 1);
  await assert.rejects(readFeatures(file('a.dxf', DRAWING), { layer: 'x' }), /a\.dxf: .*"Walls", "Doors"/);
});

test('DXF curves become chords', async () => {
  const text = dxf(`0 CIRCLE 10 5 20 5 40 2 0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0
    0 ELLIPSE 10 0 20 0 11 0 21 4 40 0.5 41 0 42 6.283185307179586
    0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 1 20 0 41 1 10 1 20 1 41 ${Math.SQRT1_2} 10 0 20 1 41 1`);
  const [circle, half, ellipse, spline] = (await readFeatures(file('a.dxf', text))).features.map((f) => f.paths[0]);
  near(ringLength(circle), 4 * Math.PI, 1e-3);
  near(ringArea(half), Math.PI / 2, 1e-3);
  near(ringArea(ellipse), 8 * Math.PI, 1e-2);
  for (let i = 0; i < spline.length; i += 2) near(Math.hypot(spline[i], spline[i + 1]), 1, 1e-12);
});

test('blocks that hold themselves, or unfold without end, are refused at once', async () => {
  const looped = dxf('0 INSERT 2 a', '0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK');
  for (const text of [looped, dxf('0 INSERT 2 door 70 30000 71 30000', BLOCKS)]) {
    await assert.rejects(readFeatures(file('a.dxf', text)), { code: 'LIMIT_EXCEEDED' });
  }
});

test('Shapefiles by GDAL: holes, heights, properties and the CRS, loose or zipped', async (t) => {
  const folder = tempFolder(t);
  const path = storedFile('vector/yard.shp.zip', (to) => {
    writeFileSync(join(folder, 'in.csv'), `name,WKT\nHöhe,"${YARD}"\n`);
    const options = ['-a_srs', 'EPSG:32611', '-lco', 'ENCODING=UTF-8', '-select', 'name', '-nln', 'yard'];
    gdal('ogr2ogr', ...options, to, join(folder, 'in.csv'));
  });
  const unzipped = unzipSync(readFileSync(path));
  const parts = ['shp', 'shx', 'dbf', 'prj', 'cpg'].map((end) => [`yard.${end}`, unzipped[`yard.${end}`]]);
  for (const [name, data] of parts) writeFileSync(join(folder, name), data);
  const dropped = parts.map(([name, data]) => ({ name, data }));
  for (const input of [join(folder, 'yard.shp'), dropped, zipSync(Object.fromEntries(parts))]) {
    const { features, crs } = await readFeatures(input);
    assert.deepEqual(
      features.map(({ paths }) => polygonsArea([paths])),
      [77, 0.125],
    );
    assert.deepEqual([features[0].properties.name, features[1].heights[0][0], crs.epsg], ['Höhe', 7, 32611]);
  }
  const random = seeded(1);
  for (let round = 0; round < 300; round++) {
    const copy = dropped.slice(0, 3).map(({ name, data }) => ({ name, data: Buffer.from(data) }));
    const { data } = random.pick(copy);
    data[random.int(0, data.length - 1)] = random.int(0, 255);
    await readFeatures(copy).catch((error) => assert.equal(error.name, 'SightlineError', error.stack));
  }
});

test('damaged text is refused by name, never with a crash', async () => {
  const random = seeded(2);
  const json = '{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}}';
  for (let round = 0; round < 1500; round++) {
    const text = random.pick([YARD, KML, GPX, DRAWING, json]);
    const at = random.int(0, text.length);
    const changed = text.slice(0, at) + random.pick([...'0-9e,([]"<\n ', '']) + text.slice(at + random.int(0, 6));
    await readFeatures(file('bad', changed)).catch((error) => {
      assert.equal(error.name, 'SightlineError', error.stack);
      assert.match(error.message, /bad/);
    });
  }
});

test('observers: columns in any order, units, and empty cells', async () => {
  const text = 'Name;Y;X;Observer height (ft);radius;weight;azimuth\nA;2,5;1;10;1,5 km;2;310,50\n\nB;4;3;;;;\n';
  const [a, b] = await readObservers(file('masts.csv', text));
  const options = { observerHeight: 3.048, radius: 1500, azimuth: [310, 50] };
  assert.deepEqual(a, { observer: [1, 2.5], name: 'A', weight: 2, options, where: 'masts.csv: Line 2' });
  assert.deepEqual([b.options, b.where], [{}, 'masts.csv: Line 4']);
  assert.equal(withOwnOptions({ observerElevation: 5 }, a.options).observerElevation, undefined);
  assert.deepEqual((await readObservers(file('a.txt', '1 2\n3 4\n')))[1].observer, [3, 4]);
  await assert.rejects(readObservers(file('m.csv', 'x,y,radius\n1,2,far\n')), /m\.csv: Line 2: "far" under "radius"/);
  await assert.rejects(readObservers(file('m.csv', 'lon,lat\n1,2\n')), { code: 'INVALID_CRS' });
});

test('observers in lon/lat are reprojected, from a table, KMZ or GPX', async () => {
  const kmz = zipSync({ 'doc.kml': Buffer.from(KML), 'icon.png': new Uint8Array(4) });
  for (const input of [file('a.csv', 'lat,lon\n45,-117\n'), kmz, file('a.gpx', GPX)]) {
    const [{ observer }] = await readObservers(input, { crs: 'EPSG:32611' });
    near(observer[0], 500_000, 1e-6);
    near(observer[1], 4_982_950.4, 0.1);
  }
  const [{ name, options }] = await readObservers(kmz, { crs: 'EPSG:4326' });
  assert.deepEqual([name, options], ['A & B', { radius: 2000 }]);
});
