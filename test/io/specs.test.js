// Points where a format's specification decides what a file means.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runSync } from '../../dist/core/steps.js';
import { MemoryWriter } from '../../dist/io/byte-writer.js';
import { readFeatures } from '../../dist/io/features/read.js';
import { encodeGeoJson, readGrid, readTin } from '../../dist/io/index.js';
import { writeMesh } from '../../dist/io/tin/write.js';
import { geoTiff } from './raster/support.js';
import { file, read, TEXTS, withWarnings } from './support.js';

test('GeoTIFF: where we follow GDAL and not the standard, a warning says so', async () => {
  const warningsOf = async (tags) => (await withWarnings(readGrid, geoTiff(new Float32Array(4), 2, { tags }))).warnings;
  assert.equal(await warningsOf({ 274: 1 }), '');
  assert.match(await warningsOf({ 274: 4 }), /Orientation tag/);
  assert.match(await warningsOf({ 33550: Float64Array.of(1, -1, 0) }), /y scale is negative/);
  const matrix = Float64Array.of(1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0.1, 5, 0, 0, 0, 1);
  const inMetres = Uint16Array.of(1, 1, 1, 1, 4099, 0, 1, 9001);
  assert.match(await warningsOf({ 34264: matrix, 34735: inMetres }), /matrix scales heights by 0.1 and adds 5/);
});

test('GeoTIFF: a tag may be of any type that TIFF has, and subsampled colours are not taken for cells', async () => {
  const tiff = (tags) => geoTiff(new Uint8Array(4), 2, { tags });
  for (const rational of [5, 10]) {
    const bytes = tiff({ 33550: Uint32Array.of(5, 2, 7, 2, 0, 1) });
    const entry = bytes.lastIndexOf(new Uint8Array(Uint16Array.of(33550, 4, 6).buffer));
    bytes.set([rational, 0, 3], entry + 2);
    assert.deepEqual((await readGrid(bytes)).transform, [0, 2.5, 0, 0, 0, -3.5]);
  }
  await assert.rejects(readGrid(tiff({ 262: 6 })), /subsampled colours.*gdal_translate/);
});

test('BigTIFF: offsets of another size are refused', async () => {
  const header = Buffer.from('II+\0\x10\0\0\0\x10'.padEnd(64, '\0'), 'latin1');
  await assert.rejects(readGrid(header), /not that of a BigTIFF/);
});

test('GeoJSON: foreign members mean nothing, and a CRS is that of the innermost object to name one', async () => {
  const point = { type: 'Point', coordinates: [1, 2] };
  assert.equal((await read('a.json', JSON.stringify({ ...point, spatialReference: 'x' }))).features.length, 1);
  const named = (code) => ({ crs: { type: 'name', properties: { name: `EPSG:${code}` } } });
  const readNaming = (...codes) => {
    const features = codes.map((code) => ({ type: 'Feature', geometry: { ...point, ...named(code) } }));
    const collection = { type: 'FeatureCollection', ...named(4326), features };
    return withWarnings(readFeatures, file('a.json', JSON.stringify(collection)));
  };
  const { result, warnings } = await readNaming(32611, 32611);
  assert.deepEqual([result.crs.epsg, warnings], [32611, '']);
  assert.match((await readNaming(32611, 32612)).warnings, /different CRSs, "EPSG:32611" and "EPSG:32612"/);
});

test('GeoJSON: a sequence may spread its objects over lines, and a geometry may name the CRS', async () => {
  const point = { type: 'Point', coordinates: [1, 2, 3, 4] };
  const sequence = await read('a.geojsons', `\x1e${JSON.stringify(point, null, 1)}\n`.repeat(2));
  assert.deepEqual(
    sequence.features.map(({ paths, heights }) => `${paths} ${heights}`),
    ['1,2 3', '1,2 3'],
  );
  const geometry = { ...point, crs: { type: 'name', properties: { name: 'EPSG:32611' } } };
  const collection = { type: 'FeatureCollection', features: [{ type: 'Feature', properties: null, geometry }] };
  assert.equal((await read('a.geojson', JSON.stringify(collection))).crs.epsg, 32611);
});

test('GeoJSON: properties may be any JSON', async () => {
  const text = TEXTS['observers.geojson'].replace('"Café"', '{"toString":1}');
  const [{ name, options }] = await read('observers.geojson', text);
  assert.deepEqual([name, options.azimuth], ['{"toString":1}', [10, 50]]);
});

test('GeoJSON: heights in lon/lat are metres, whatever the unit of the points', async () => {
  const points = file('a.csv', 'lon,lat,z (ft)\n0,0,1\n0.01,0,1\n0,0.01,1\n0.01,0.01,1\n');
  const breaklines = file('b.geojson', '{"type":"LineString","coordinates":[[0.002,0.003,30.48],[0.006,0.005,30.48]]}');
  const { result, warnings } = await withWarnings(readTin, points, { breaklines });
  assert.equal(Math.max(...result.vertices), 100);
  assert.match(warnings, /taken as metres/);
});

test('GeoJSON: a local grid is written in its own coordinates', async () => {
  const crs = 'LOCAL_CS["Quarry",UNIT["foot",0.3048]]';
  const json = JSON.parse(Buffer.from(await encodeGeoJson([{ polygons: [[[0, 0, 900, 0, 0, 700]]] }], { crs })));
  assert.deepEqual([json.crs, String(json.features[0].geometry.coordinates)], [null, '0,0,900,0,0,700,0,0']);
});

test('LandXML: elevationUnit overrides linearUnit, and entities are never expanded', async () => {
  const feet = (more) =>
    TEXTS['a.xml'].replace('Metric linearUnit="meter"', `Imperial linearUnit="USSurveyFoot" ${more}`);
  const units = { '': 'us-ft', 'elevationUnit="feet"': 'us-ft', 'elevationUnit="meter"': 'm' };
  for (const [more, zUnit] of Object.entries(units)) assert.equal((await read('a.xml', feet(more))).zUnit, zUnit);
  const entity = TEXTS['a.xml']
    .replace('<LandXML>', '<!DOCTYPE LandXML [<!ENTITY e "9">]><LandXML>')
    .replace('-4', '&e;');
  await assert.rejects(read('a.xml', entity), /Line 3: it is not well-formed XML/);
});

test('LandXML: a point may refer to a CgPoint anywhere in the file, unless it has coordinates', async () => {
  const named = '<CgPoints><CgPoint name="a" pntRef="b"/><CgPoint name="b">0 10 -4</CgPoint></CgPoints>';
  const text = TEXTS['a.xml']
    .replace('<P id="3">0 10 -4</P>', '<P id="3" pntRef="a"/>')
    .replace('<P id="1"', '$& pntRef="b"')
    .replace('</LandXML>', `${named}$&`);
  assert.deepEqual((await read('a.xml', text)).vertices, (await read('a.xml')).vertices);
  for (const name of ['a', 'c'])
    await assert.rejects(read('a.xml', text.replace('"a" pntRef="b"', `"a" pntRef="${name}"`)), /Line 3: No CgPoint/);
});

test('LandXML: heights are written in a unit that the schema has for them', async () => {
  const writer = new MemoryWriter();
  const mesh = { vertices: [0, 0, 1500, 9, 0, 0, 0, 9, 0], triangles: [0, 1, 2], xyUnit: 'mm', zUnit: 'mm' };
  runSync(writeMesh(writer, 'landxml', mesh, assert.fail));
  assert.match(String(Buffer.from(writer.bytes())), /elevationUnit="meter" linearUnit="millimeter".*>0 0 1.5</s);
  const { xyUnit, zUnit } = await read('a.xml', writer.bytes());
  assert.deepEqual([xyUnit, zUnit], ['mm', 'm']);
});

test("PLY: Turk's own forms, with carriage returns, names before types and elements of any kind", async () => {
  const text = TEXTS['a.ply']
    .replace('float z', 'z float32')
    .replace('uchar int vertex_indices', 'uint8 int32 vertex_index\nelement material 1\nproperty ambient_red uint8');
  assert.deepEqual(await read('a.ply', `${text}255\n`.replaceAll('\n', '\r')), await read('a.ply'));
});

test('PLY: binary data may look like UTF-16, and must end where the header says', async () => {
  const header = (count) =>
    `ply\nformat binary_little_endian 1.0\nelement vertex ${count}\n` +
    'property short x\nproperty short y\nproperty short z\nend_header\n';
  const xyz = Int16Array.from({ length: 300 }, (_, i) => [41 + (i % 30), 41 + Math.floor(i / 30), 50][i % 3]);
  const ply = (count) => Buffer.concat([Buffer.from(header(count)), new Uint8Array(xyz.buffer)]);
  assert.equal((await read('a.ply', ply(100))).vertices.length, 300);
  await assert.rejects(read('a.ply', ply(90)), /more than its header says/);
  await assert.rejects(read('a.ply', ply(110)), /less than its header says/);
});
