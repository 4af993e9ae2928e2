import assert from 'node:assert/strict';
import { test } from 'node:test';
import { crsFromCode } from '../../dist/crs/codes.js';
import { sameCrs } from '../../dist/crs/compare.js';
import { createConverter, WGS84 } from '../../dist/crs/convert.js';
import { describeCrs } from '../../dist/crs/crs.js';
import { findCrs } from '../../dist/crs/registry.js';
import { resolveCrs } from '../../dist/crs/resolve.js';
import { esriWkt } from '../../dist/crs/wkt-write.js';
import { seeded } from '../support/random.js';
import { CHOSEN, metresOff, storedGdal } from './support.js';

const ESRI_BRITAIN = `PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",
  SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
  PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],
  PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],
  UNIT["Meter",1.0]]`;
const KEYWORDS_UTM = 'Projection UTM\nZone 11\nDatum NAD27\nUnits METERS\nZunits FEET\nParameters\n';
const PROJ_UTM = '+proj=utm +zone=33 +south +datum=WGS84 +units=m +no_defs';

test('reads every spelling of a CRS', async () => {
  const spellings = {
    4326: ['CRS84', 'urn:ogc:def:crs:OGC:1.3:CRS84', 'http://www.opengis.net/def/crs/OGC/1.3/CRS84', '+proj=longlat'],
    32611: [' epsg:32611\n', 'EPSG: 32611', '32611', 'urn:ogc:def:crs:EPSG::32611', '+init=epsg:32611 +no_defs'],
    3857: ['EPSG:900913', 'urn:ogc:def:crs:EPSG:6.18:3857'],
    27700: [ESRI_BRITAIN, `${ESRI_BRITAIN.slice(0, -1)},AXIS["E",""]]`, `\ufeff${ESRI_BRITAIN.toLowerCase()}\r\n`],
    26711: [KEYWORDS_UTM, KEYWORDS_UTM.replaceAll('\n', '\r\n').toLowerCase()],
    2242: ['Projection STATEPLANE\nFipszone 1102\nDatum NAD83\nUnits FEET'],
    32733: [PROJ_UTM, 'Projection UTM\nZone 33\nDatum WGS84\nYshift 10000000'],
  };
  for (const [code, texts] of Object.entries(spellings)) {
    for (const text of texts) assert.equal((await resolveCrs(text)).epsg, Number(code), text);
  }
});

test('takes the unit of heights from a vertical part', async () => {
  const vertical = 'VERTCS["NAVD_1988",VDATUM["North_American_Vertical_Datum_1988"],UNIT["Foot",0.3048]]';
  const cases = {
    'EPSG:26911+5703': 'm',
    'EPSG:2242+6360': 'us-ft',
    'EPSG:7405': 'm',
    'urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::8228': 'ft',
    [`${ESRI_BRITAIN},${vertical}`]: 'ft',
    [`${PROJ_UTM} +vunits=us-ft`]: 'us-ft',
    [KEYWORDS_UTM]: 'us-ft',
    'EPSG:2242': undefined,
  };
  for (const [text, unit] of Object.entries(cases)) assert.equal((await resolveCrs(text)).zUnit, unit, text);
});

test('the built-in codes equal those of the table, and all are plain data', async () => {
  for (const first of [3857, 4258, 25_800, 26_900, 32_600, 32_700]) {
    for (let code = first; code < first + 70; code++) {
      const crs = await crsFromCode(code);
      assert.deepEqual(crs, await findCrs(code));
      if (crs) assert.deepEqual(JSON.parse(JSON.stringify(crs)), crs);
    }
  }
});

test('identifies WKT in each dialect', async () => {
  for (const form of ['WKT1', 'WKT1_ESRI', 'WKT2_2015', 'WKT2_2019', 'PROJJSON']) {
    const texts = storedGdal(
      'spell',
      CHOSEN.map((code) => [code, form]),
    );
    assert.ok(texts.filter(Boolean).length > 40);
    for (const [i, text] of texts.entries()) {
      if (text) assert.ok(sameCrs(await resolveCrs(text), await resolveCrs(CHOSEN[i])), `${CHOSEN[i]} as ${text}`);
    }
  }
});

test('reads PROJ strings, and WKT bound to a shift, as GDAL does', async () => {
  const places = storedGdal(
    'place',
    CHOSEN.map((code) => [code]),
  );
  const strings = storedGdal(
    'spell',
    CHOSEN.map((code) => [code, 'PROJ']),
  );
  const cases = strings.map((text, i) => [text, places[i].lonlat]);
  const bound = '+proj=tmerc +lon_0=9 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7';
  for (const text of [
    bound,
    ...storedGdal('spell', [
      [bound, 'WKT1'],
      [bound, 'WKT2_2019'],
      [bound, 'PROJJSON'],
    ]),
  ])
    cases.push([text, [10, 50]]);
  for (const method of ['mill', 'gnom +lat_0=49', 'eqc +lat_ts=30', 'aea +lat_1=0 +lat_2=60 +lat_0=30', 'krovak']) {
    cases.push([`+proj=${method} +datum=WGS84`, [10, 50]]);
  }
  for (const [i, xy] of storedGdal('project', cases).entries()) {
    const [text, lonlat] = cases[i];
    assert.ok((await metresOff(await resolveCrs(text), lonlat, xy)) < (/NAD27/.test(text) ? 5 : 0.05), text);
  }
});

test('a PROJ string means what it does to GDAL, whatever terms it has to spare', async () => {
  const cases = [
    ...['merc +lat_0=40', 'merc +lat_1=40', 'eqc +lat_1=40', 'cea +lat_1=30', 'stere +lat_0=90 +lat_1=60'],
    ...['webmerc +lat_ts=30 +k=0.9', 'tmerc +lonc=9', 'omerc +lat_0=45 +lonc=9 +lon_0=0 +alpha=30'],
    ...['tmerc +a=6378137', 'tmerc +a=6378000', 'tmerc +rf=290', 'tmerc +b=6350000', 'tmerc +axis=neu'],
  ].map((terms) => [`+proj=${terms} +ellps=WGS84`, [10, 50]]);
  for (const [i, xy] of storedGdal('project', cases).entries()) {
    const [text, lonlat] = cases[i];
    assert.ok((await metresOff(await resolveCrs(text), lonlat, xy)) < 0.05, text);
  }
  assert.equal((await resolveCrs(`${PROJ_UTM} +a=6378137`)).epsg, 32733);
});

test('the WKT that is written for a CRS without a code reads back the same', async () => {
  const shifted = '+proj=tmerc +lon_0=9 +ellps=bessel +towgs84=598.1,73.7,418.2';
  for (const text of [...CHOSEN, 'EPSG:3078', 'EPSG:3410', 'EPSG:9311', shifted, `${shifted},0.2,0.05,-2.5,6.7`]) {
    const crs = { ...(await resolveCrs(text)), name: 'The "site" grid', epsg: undefined };
    if (!crs.projection) continue;
    const again = await resolveCrs(esriWkt(crs, crs.projection));
    assert.ok(sameCrs(again, crs), text);
    if (!again.epsg) assert.equal(again.name, crs.name);
  }
});

test('a datum shift of neither three numbers nor seven is refused when it is needed', async () => {
  for (const numbers of ['', '1,2', '1,2,3,4,5,6']) {
    const crs = await resolveCrs(ESRI_BRITAIN.replace('299.3249646]', `$&,TOWGS84[${numbers}]`));
    await assert.rejects(createConverter(crs, WGS84), { code: 'INVALID_CRS', message: /three numbers or seven/ });
  }
});

test('parameters outrank the code that a WKT claims, and keep their datum', async () => {
  const moved = await resolveCrs(`${ESRI_BRITAIN.replace('400000.0', '0').slice(0, -1)},AUTHORITY["EPSG","27700"]]`);
  const britain = await resolveCrs('EPSG:27700');
  assert.deepEqual([moved.epsg, moved.datum.epsg, sameCrs(moved, britain)], [undefined, 4277, false]);
  assert.deepEqual((await createConverter(moved, britain))(0, 1000).map(Math.round), [400_000, 1000]);
});

test('compares and describes', async () => {
  assert.ok(sameCrs(undefined, undefined) && !sameCrs(WGS84, undefined));
  assert.ok(sameCrs(WGS84, await resolveCrs('EPSG:4979')));
  assert.ok(!sameCrs(await resolveCrs('EPSG:32611'), await resolveCrs('EPSG:26911')));
  assert.ok(!sameCrs(await resolveCrs(`${PROJ_UTM} +units=ft`), await resolveCrs(`${PROJ_UTM} +units=us-ft`)));
  assert.equal(describeCrs(await resolveCrs('EPSG:32611')), 'WGS 84 / UTM zone 11N (EPSG:32611)');
  assert.equal(describeCrs({ name: 'a\x1b\nb' }), 'a b');
});

test('refuses what it cannot read, and never falls back on lon/lat', async () => {
  const inputs = [
    ...['', 'utm', 'constructor', 'EPSG:99999', 'EPSG:4978', 'EPSG:5703', 'EPSG:4326+4326', null, 4326, {}],
    ...['+proj=what', '+proj=utm', '+proj=utm +zone=61', `${PROJ_UTM} +datum=what`, '+proj=tmerc +lon0=3'],
    ...['+proj=tmerc +lon_0=3d30', '+proj=longlat +a=-1', 'Projection UTM', 'Projection WHAT', 'A['.repeat(40_000)],
    ...['+proj=cea +k=0.9', '+proj=stere +lat_0=90 +lat_ts=0', `${KEYWORDS_UTM}Yshift -4000000`],
    ESRI_BRITAIN.slice(0, -1),
    ESRI_BRITAIN.replace('Transverse_Mercator', 'Fuller'),
    ESRI_BRITAIN.replace('False_Easting', 'Eastward'),
  ];
  for (const input of inputs) await assert.rejects(resolveCrs(input), { code: 'INVALID_CRS' }, String(input));
});

test('damaged text is read or refused, and nothing else', async () => {
  const random = seeded(3);
  for (let round = 0; round < 1500; round++) {
    const text = random.pick([ESRI_BRITAIN, KEYWORDS_UTM, PROJ_UTM]);
    const at = random.int(0, text.length);
    const damaged = text.slice(0, at) + random.pick(['', ...'[]",=+ 0-e']) + text.slice(at + random.int(0, 20));
    const outcome = await resolveCrs(damaged).catch((error) => error);
    assert.ok(outcome.code === 'INVALID_CRS' || outcome.unit > 0, `${damaged}: ${outcome}`);
  }
});
