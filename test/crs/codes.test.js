// Recent codes, Esri's codes, PROJJSON, files named by --crs, and shifts that a file states.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readCrsFlag } from '../../dist/cli/crs-file.js';
import { sameCrs } from '../../dist/crs/compare.js';
import { createConverter, WGS84 } from '../../dist/crs/convert.js';
import { resolveCrs } from '../../dist/crs/resolve.js';
import { crsFromGeoKeys } from '../../dist/io/geotiff/geokeys-read.js';
import { geoKeysFor } from '../../dist/io/geotiff/geokeys-write.js';
import { readTin } from '../../dist/io/index.js';
import { geoTiff } from '../io/raster/support.js';
import { sightline, tempFolder } from '../support/command.js';
import { seeded } from '../support/random.js';
import { metresOff, storedGdal, tinyTiff } from './support.js';

const britain = (shift) => `PROJCS["OSGB 1936 / British National Grid",GEOGCS["OSGB 1936",DATUM["OSGB_1936",
  SPHEROID["Airy 1830",6377563.396,299.3249646],TOWGS84[${shift}]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],
  PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",49],PARAMETER["central_meridian",-2],
  PARAMETER["scale_factor",0.9996012717],PARAMETER["false_easting",400000],PARAMETER["false_northing",-100000],
  UNIT["metre",1],AUTHORITY["EPSG","27700"]]`;
const LISTED_SHIFT = [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489];
const PROJJSON = {
  type: 'GeographicCRS',
  name: 'Moon',
  datum: { name: 'Moon', ellipsoid: { name: 'Moon', radius: 1_737_400 } },
  coordinate_system: { subtype: 'ellipsoidal', axis: [{ name: 'Latitude', direction: 'north', unit: 'degree' }] },
};

async function readKeys(keys) {
  const entries = Object.entries(keys).flatMap(([id, code]) => [Number(id), 0, 1, code]);
  const [directory, warnings] = [[1, 1, 0, entries.length / 4, ...entries], []];
  return { ...(await crsFromGeoKeys({ directory }, (text) => warnings.push(text))), warnings: warnings.join() };
}

test("recent codes and Esri's are known, and put their origin where it belongs", async () => {
  for (const [code, name, lonlat, xy] of [
    ['EPSG:22807', 'NAD83(CSRS)v8 / UTM zone 7N', [-141, 0], [500_000, 0]],
    ['EPSG:10448', 'GDA94 / ALB94', [117 + 53 / 60, 0], [50_000, 4_000_000]],
    ['ESRI:102003', 'USA_Contiguous_Albers_Equal_Area_Conic', [-96, 37.5], [0, 0]],
    ['EPSG:102003', 'USA_Contiguous_Albers_Equal_Area_Conic', [-96, 37.5], [0, 0]],
    ['urn:ogc:def:crs:ESRI::54009', 'World_Mollweide', [0, 0], [0, 0]],
  ]) {
    const crs = await resolveCrs(code);
    assert.equal(crs.name, name);
    assert.ok((await metresOff(crs, lonlat, xy)) < 3, code);
    assert.ok(sameCrs((await crsFromGeoKeys(await geoKeysFor(crs), assert.fail)).crs, crs), code);
  }
  const longIsland = await resolveCrs('ESRI:102718');
  assert.deepEqual([longIsland.epsg, longIsland.unit], [2263, 1200 / 3937]);
  assert.equal((await resolveCrs('ESRI:104145')).epsg, 6318);
  assert.equal((await resolveCrs('ESRI:104903')).ellipsoid.semiMajor, 1_737_400);
  assert.equal((await readKeys({ 1024: 1, 3072: 54_009 })).crs.projection.method, 'moll');
  await assert.rejects(resolveCrs('ESRI:999999'), { code: 'INVALID_CRS', message: /ESRI:999999/ });
});

test("Esri's codes land where GDAL puts them", async () => {
  const codes = [102001, 102003, 102008, 102039, 102645, 102718, 103300, 54008, 54009, 53004, 102017];
  const cases = codes.map((code) => [`ESRI:${code}`]);
  for (const [i, { lonlat, xy }] of storedGdal('place', cases).entries())
    assert.ok((await metresOff(await resolveCrs(cases[i][0]), lonlat, xy)) < 5, cases[i][0]);
});

test('a code that EPSG has moved to another datum is found on either', async () => {
  const finland = `PROJCS["ETRS89_TM35FIN_E_N",GEOGCS["GCS_ETRS_1989",DATUM["D_ETRS_1989",
    SPHEROID["GRS_1980",6378137,298.257222101]]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],
    PARAMETER["Central_Meridian",27],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1]]`;
  const zone = finland.replace('500000', '27500000').replace('0.9996', '1');
  for (const text of [zone, zone.replaceAll('ETRS_1989', 'EUREF_FIN')])
    assert.equal((await resolveCrs(text)).epsg, 3881);
  assert.equal((await resolveCrs(`${finland.slice(0, -1)},AUTHORITY["EPSG","3067"]]`)).epsg, 3067);
  for (const text of [finland, 'EPSG:25835']) assert.ok(sameCrs(await resolveCrs(text), await resolveCrs('EPSG:3067')));
});

test('an unknown code never lets feet pass for metres in silence', async () => {
  const { crs, warnings } = await readKeys({ 1024: 1, 3072: 19_000 });
  assert.match(warnings, /EPSG:19000.*taken as metres.*feet.*`crs`/);
  // Our output must not state the metre that was only assumed.
  const again = [];
  await crsFromGeoKeys(await geoKeysFor(crs), (text) => again.push(text));
  assert.match(again.join(), /EPSG:19000.*taken as metres/);
  assert.match((await readKeys({ 1024: 1, 3072: 40_000 })).warnings, /taken as metres/);
  assert.doesNotMatch((await readKeys({ 1024: 1, 3072: 19_000, 3076: 9002 })).warnings, /taken as metres/);
  assert.match((await readKeys({ 1024: 1, 3072: 26_911, 4096: 19_001 })).warnings, /EPSG:19001.*`zUnit`/);
});

test('PROJJSON gives what WKT does, with a shift, a vertical part or a prime meridian', async () => {
  const texts = [
    '+proj=tmerc +lon_0=9 +x_0=1000 +ellps=bessel +towgs84=1,2,3,4,5,6,7 +units=us-ft',
    '+proj=lcc +lat_1=49 +lat_0=49 +lon_0=5 +k_0=0.9998 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320',
    'EPSG:2242+6360',
    'EPSG:4807+5703',
    'LOCAL_CS["Quarry",UNIT["foot",0.3048]]',
  ];
  const cases = texts.map((text) => [text, 'PROJJSON']);
  for (const [i, json] of storedGdal('spell', cases).entries()) {
    const [found, expected] = [await resolveCrs(json), await resolveCrs(texts[i])];
    assert.ok(sameCrs(found, expected), texts[i]);
    assert.equal(found.zUnit, expected.zUnit);
  }
});

test('damaged PROJJSON is read or refused, and nothing else', async () => {
  const [random, text] = [seeded(7), JSON.stringify(PROJJSON)];
  assert.equal((await resolveCrs(text)).ellipsoid.semiMinor, 1_737_400);
  for (const bad of ['{', '{"type":"Feature"}']) await assert.rejects(resolveCrs(bad), { code: 'INVALID_CRS' });
  for (let round = 0; round < 300; round++) {
    const damage = (key, value) => (key && random.int(0, 9) === 0 ? random.pick([null, [], {}, 'x', -1]) : value);
    const found = await resolveCrs(JSON.stringify(PROJJSON, damage)).catch((error) => error);
    assert.ok(found.code === 'INVALID_CRS' || (found.unit > 0 && found.ellipsoid.semiMinor > 0), found.stack);
  }
});

test('--crs reads a file, however it was saved', async (t) => {
  const cwd = tempFolder(t);
  const saved = (name, content) => {
    writeFileSync(join(cwd, name), content);
    return join(cwd, name);
  };
  const wkt = britain(LISTED_SHIFT);
  for (const content of [wkt, `\ufeff${wkt}\r\n`, Buffer.from(`\ufeff${wkt}`, 'utf16le'), 'EPSG:27700\n'])
    assert.equal((await resolveCrs(readCrsFlag('--crs', saved('My grid (1).PRJ', content)))).epsg, 27_700);
  assert.equal((await resolveCrs(readCrsFlag('--crs', saved('moon.json', JSON.stringify(PROJJSON))))).name, 'Moon');
  for (const text of ['none', 'EPSG:4326', wkt, '+proj=utm +zone=11 +geoidgrids=egm96.gtx'])
    assert.equal(readCrsFlag('--crs', text), text);
  const dem = saved('dem.tif', geoTiff(Int16Array.of(1, 2, 3, 4), 2));
  assert.throws(() => readCrsFlag('--crs', dem), /dem\.tif, which does not hold a CRS/);
  assert.throws(() => readCrsFlag('--crs', 'absent.prj'), /absent\.prj, which does not exist/);
  for (const [crs, epsg] of [
    ['My grid (1).PRJ', 27_700],
    ['ESRI:102718', 2263],
  ])
    assert.match(sightline(['info', dem, '--crs', crs], { cwd }).stdout, new RegExp(`EPSG:${epsg}`));
});

const SHIFTED = [
  britain([400, -100, 500, 0, 0, 0, 0]),
  britain([400, -100, 500]).replace(/^PROJCS\[".*?",(GEOGCS[\s\S]*?\]\]),\s*PROJECTION[\s\S]*/, '$1'),
  '+proj=utm +zone=30 +ellps=WGS84 +towgs84=50,60,70',
  '+proj=moll +datum=OSGB36 +towgs84=400,-100,500',
  britain(LISTED_SHIFT),
];

test("a file's own datum shift is kept in a GeoTIFF, and its code too where the shift is EPSG's", async () => {
  for (const text of SHIFTED) {
    const crs = await resolveCrs(text);
    const keys = await geoKeysFor(crs);
    const again = (await crsFromGeoKeys(keys, assert.fail)).crs;
    assert.deepEqual([again.epsg, again.datum], [crs.epsg, crs.datum], text);
    assert.equal(keys.directory.includes(27_700), text === SHIFTED.at(-1), text);
  }
});

test('the shift is kept in a mesh too', async (t) => {
  const crs = await resolveCrs(SHIFTED[0]);
  const [cwd, names] = [tempFolder(t), ['mesh.ply', 'mesh.obj', 'mesh.xml']];
  writeFileSync(join(cwd, 'dem.tif'), geoTiff(Int16Array.of(1, 2, 3, 4), 2));
  const outputs = names.flatMap((name) => ['-o', name]);
  const built = sightline(['tin', 'build', 'dem.tif', '--crs', SHIFTED[0], '--max-error', 1, ...outputs], { cwd });
  assert.equal(built.status, 0, built.stderr);
  for (const name of names) {
    const again = (await readTin(join(cwd, name))).crs;
    assert.deepEqual([again.epsg, again.datum], [crs.epsg, crs.datum], name);
  }
});

test('GDAL applies the shift that is kept', async () => {
  for (const text of SHIFTED) {
    const crs = await resolveCrs(text);
    const xy = (await createConverter(WGS84, crs))(-2, 53);
    const [found] = storedGdal('read_tiff', [[tinyTiff(await geoKeysFor(crs)).toString('base64'), [-2, 53]]]);
    const off = Math.hypot(found.xy[0] - xy[0], found.xy[1] - xy[1]) * (crs.geographic ? 1e5 : 1);
    assert.ok(off < 0.05, `${off} m: ${text}`);
  }
});
