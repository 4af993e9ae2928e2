import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { SightlineError } from '../../../dist/index.js';
import { readGrid } from '../../../dist/io/index.js';
import { geoTiff, zipOf } from '../../io/raster/support.js';
import { file, read, TEXTS } from '../../io/support.js';
import { seeded } from '../../support/random.js';

const ROUNDS = Number(process.env.SIGHTLINE_FUZZ_ROUNDS ?? 120);
const refuses = (name, content, message) => assert.rejects(read(name, content), { code: 'LIMIT_EXCEEDED', message });

test('nesting is limited in every format that nests', async () => {
  const deep = '<a>'.repeat(1e5);
  await refuses('a.geojson', `{"crs":${'['.repeat(1e5)}${']'.repeat(1e5)}}`, /nested over 64/);
  await refuses('a.wkt', 'GEOMETRYCOLLECTION('.repeat(1e5), /nested over 64/);
  const roots = { 'a.kml': 'kml', 'a.gpx': 'gpx', 'track.gpx': 'gpx', 'a.xml': 'LandXML' };
  for (const [name, root] of Object.entries(roots)) await refuses(name, `<${root}>${deep}`, /nested over 64/);
  const collections = '{"type":"GeometryCollection","geometries":['.repeat(64);
  const atLimit = `${collections}{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}${']}'.repeat(64)}`;
  assert.equal((await read('a.geojson', atLimit)).features.length, 1);
});

test('so are counts, before anything is built', async () => {
  await refuses('a.geojson', `[${'{},'.repeat(8e6)}{}]`, /2 million shapes/);
  await refuses('a.wkt', `MULTIPOINT (${'0 0,'.repeat(2e6)}0 0)`, /2 million shapes/);
  await refuses('a.gpx', `<gpx ${Array.from({ length: 1001 }, (_, i) => `a${i}=""`).join(' ')}/>`, /attributes/);
  const arcs = '10\n0\n20\n0\n42\n999\n'.repeat(1e5);
  await refuses('a.dxf', `0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n${arcs}0\nENDSEC\n`, /16 million vertices/);
});

test('so is the length of a line', async () => {
  const long = '1 '.repeat(2.2e6);
  for (const name of ['profile.csv', 'observers.csv', 'grid.csv', 'a.obj', 'a.ply']) {
    await refuses(name, `${TEXTS[name]}${long}\n`, /longer than 4MB/);
  }
});

test('a zip is refused for the size that it states, and for one that it passes', async () => {
  const stating = (size) => {
    const zip = zipOf({ 'a.wkt': TEXTS['a.wkt'].repeat(1e4) });
    zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02') + 24);
    return zip;
  };
  await refuses('a.zip', stating(2 ** 30), /unpacks to over 500/);
  await assert.rejects(read('a.zip', stating(100)), /inflates past its stated size/);
});

const WORDS = [
  '-',
  '\n',
  ' ',
  ',',
  '"',
  '9',
  'e99',
  'e-400',
  '99999999999',
  '\0',
  '<',
  '</a>',
  '[',
  '(',
  'null',
  'Total',
];

function mutate(original, random) {
  const bytes = [...original];
  for (let edits = random.int(1, 3); edits > 0; edits--) {
    const from = random.int(0, bytes.length);
    const copy = bytes.slice(from, from + random.int(1, 60));
    const patch = random.pick([[], [random.int(0, 255)], [...Buffer.from(random.pick(WORDS))], copy]);
    bytes.splice(random.int(0, bytes.length), random.pick([0, 0, 1, 1, 1, 8, 40, 1e9]), ...patch);
  }
  return Uint8Array.from(bytes);
}

async function fuzz(label, original, readMutant) {
  const random = seeded(label.length + original.length);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    await readMutant(mutate(Buffer.from(original), random)).catch((error) => {
      assert.ok(error instanceof SightlineError, `${label}, round ${round}: ${error.stack}`);
      assert.ok(error.message.length < 600, `${label}, round ${round}: ${error.message}`);
      refused++;
    });
  }
  assert.ok(refused > 0, label);
}

test('mutants of every text format, loose or packed, are read or refused', async () => {
  for (const [name, text] of Object.entries(TEXTS)) await fuzz(name, text, (data) => read(name, data));
  await fuzz('zip', zipOf({ 'a.kml': TEXTS['a.kml'], 'b.png': '' }), (data) => read('a.kmz', data));
  await fuzz('gzip', gzipSync(TEXTS['a.obj']), (data) => read('points.gz', data));
});

test('so are mutants of every sidecar', async () => {
  const tiff = file('a.tif', geoTiff(new Float32Array(4), 2, { tags: { 33550: Float64Array.of(0, 0, 0) } }));
  const sidecars = {
    'a.tfw': '30\n0\n0\n-30\n500015\n4000075\n',
    'a.prj':
      'PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",6378137,298.257],TOWGS84[1,2,3]],PRIMEM["e",0],' +
      'UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",-117],UNIT["m",1]]',
    'a.tif.aux.xml':
      '<PAMDataset><SRS>EPSG:4326</SRS><GeoTransform>0,1,0,0,0,-1</GeoTransform><PAMRasterBand band="1">' +
      '<NoDataValue>-1</NoDataValue><Scale>0.1</Scale><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>',
  };
  for (const [name, text] of Object.entries(sidecars))
    await fuzz(name, text, (data) => readGrid([tiff, { name, data }]));
});
