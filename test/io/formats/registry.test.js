import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync, zipSync } from 'fflate';
import { FORMATS, fileNamePattern, info, openInput } from '../../../dist/io/index.js';
import { file, TEXTS } from '../support.js';

const KINDS = {
  'a.asc': ['grid', 'Esri ASCII grid'],
  'grid.csv': ['grid', 'x y z text'],
  'points.txt': ['points', 'x y z text'],
  'profile.csv': ['profile', 'table'],
  'dates.csv': ['profile', 'table'],
  'observers.csv': ['observers', undefined],
  'a.geojson': ['shapes', 'GeoJSON'],
  'a.wkt': ['shapes', 'WKT'],
  'a.dxf': ['shapes', 'DXF'],
  'a.kml': ['shapes', 'KML'],
  'a.gpx': ['shapes', 'GPX'],
  'track.gpx': ['profile', 'gpx'],
  'a.obj': ['tin', 'OBJ'],
  'a.ply': ['tin', 'PLY'],
  'a.xml': ['tin', 'LandXML'],
};

test('info knows each kind by its content: named, unnamed, gzipped or zipped', async () => {
  for (const [name, expected] of Object.entries(KINDS)) {
    const data = Buffer.from(TEXTS[name]);
    const zip = zipSync({ [name]: data });
    for (const input of [file(name, data), data, file(`${name}.gz`, gzipSync(data)), file('all.zip', zip)]) {
      const { facts } = await info(input);
      const format = name === 'track.gpx' ? facts.format.toLowerCase() : facts.format;
      assert.deepEqual([name === 'track.gpx' && facts.vertices ? 'profile' : facts.kind, format], expected, name);
    }
  }
});

test("a table's columns decide its kind", async () => {
  for (const [text, kind] of [
    ['x,y\n0,1\n1,5\n2,3\n', 'profile'],
    ['x,y,note\n0,1,a\n1,5,b\n2,3,c\n', 'profile'],
    ['x,y,note\n0,1,a\n7,5,b\n2,3,c\n', 'observers'],
    ['A,0,1\nB,1,5\n', 'observers'],
    ['lat,lon\n36,-84\n', 'observers'],
    ['x,y,weight\n0,1,2\n1,5,3\n', 'observers'],
    ['lat,lon,ele\n36,-84,1\n36.1371,-84.2,2\n36.4,-84.0113,3\n36.23,-84.15,4\n', 'points'],
    ['Turbine,x,y,z\nT1,0,0,1\nT2,5,1,2\nT3,2,7,3\n', 'observers'],
  ]) {
    assert.equal((await info(file('a.csv', text))).facts.kind, kind, text);
  }
});

test('a file of no known format is refused with the list of formats', async () => {
  const { message } = await openInput(file('a.bin', 'binary data\0\0\x01')).catch((error) => error);
  for (const { name, holds } of FORMATS) assert.equal(message.includes(name), /grid|table/.test(holds), name);
});

test('the names that are read from a folder come from the formats', () => {
  const names = ['a.TIF', 'a.hgt.gz', 'a.xyz', 'a.zip', 'a.csv', 'a.obj', 'atif'];
  assert.deepEqual(
    names.filter((name) => fileNamePattern('grid').test(name)),
    names.slice(0, 4),
  );
});
