import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sameCrs } from '../../../dist/crs/compare.js';
import { resolveCrs } from '../../../dist/crs/resolve.js';
import { crsFromGeoKeys } from '../../../dist/io/geotiff/geokeys-read.js';
import { geoKeysFor } from '../../../dist/io/geotiff/geokeys-write.js';
import { askGdal, CHOSEN, geoKeyTags, metresOff, tinyTiff } from '../../crs/support.js';
import { seeded } from '../../support/random.js';
import { digest, storedAnswer } from '../../support/stored.js';

const CUSTOM = [
  '+proj=tmerc +lon_0=9.5 +k=0.9999 +x_0=1000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7',
  '+proj=lcc +lat_1=48 +lat_2=52 +lat_0=45 +lon_0=8 +x_0=300000 +datum=WGS84 +units=us-ft',
  '+proj=lcc +lat_1=49 +lat_0=49 +lon_0=5 +k_0=0.9998 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320',
  '+proj=aeqd +lat_0=49 +lon_0=11 +datum=WGS84 +units=km',
  '+proj=eqdc +lat_1=45 +lat_2=55 +lat_0=40 +lon_0=12 +datum=WGS84',
  '+proj=stere +lat_0=51 +lon_0=9 +k=0.999 +datum=WGS84',
  '+proj=ortho +lat_0=50.1 +lon_0=10.1 +datum=WGS84',
  '+proj=sinu +R=6371007.181',
  '+proj=mill +lon_0=5 +datum=WGS84',
  '+proj=moll +lon_0=5 +datum=WGS84',
  '+proj=longlat +ellps=intl +towgs84=-87,-98,-121',
];

/** GDAL's stored answers. The cases are part of the name, so changed cases have none. */
const ask = (question, cases) =>
  storedAnswer(`geokeys/${question}-${digest(JSON.stringify(cases))}`, () => askGdal(question, cases));

/** A directory of keys that each hold one code. */
const directoryOf = (keys) => [
  1,
  1,
  0,
  Object.keys(keys).length,
  ...Object.entries(keys).flatMap(([id, code]) => [Number(id), 0, 1, code]),
];

async function read(keys) {
  const warnings = [];
  const facts = await crsFromGeoKeys({ directory: directoryOf(keys) }, (message) => warnings.push(message));
  return { ...facts, warnings: warnings.join() };
}

test('GDAL reads back what is written, by code and spelled out', async () => {
  const places = ask(
    'place',
    CHOSEN.map((code) => [code]),
  );
  const cases = [];
  for (const [i, code] of CHOSEN.entries()) {
    const crs = await resolveCrs(code);
    cases.push({ crs, ...places[i] }, { crs: { ...crs, epsg: undefined, name: 'Sur "mesure" | é' }, ...places[i] });
  }
  const points = ask(
    'project',
    CUSTOM.map((text) => [text, [10, 50]]),
  );
  for (const [i, text] of CUSTOM.entries())
    cases.push({ crs: await resolveCrs(text), lonlat: [10, 50], xy: points[i] });
  const keys = await Promise.all(cases.map(({ crs }) => geoKeysFor(crs)));
  const answers = ask(
    'read_tiff',
    cases.map(({ lonlat }, i) => [tinyTiff(keys[i]).toString('base64'), lonlat]),
  );
  for (const [i, { crs, xy }] of cases.entries()) {
    const label = JSON.stringify(crs);
    assert.ok(sameCrs((await crsFromGeoKeys(keys[i], assert.fail)).crs, crs), label);
    assert.ok(answers[i]?.xy, label);
    if (crs.epsg) assert.equal(Number(answers[i].code), crs.epsg);
    // Without a code's area of use, GDAL may choose another of the datum's shifts.
    const allowed = crs.datum.epsg && crs.datum.epsg !== 4326 ? 5 : 0.01;
    const off = Math.hypot(answers[i].xy[0] - xy[0], answers[i].xy[1] - xy[1]) * (crs.geographic ? 1e5 : crs.unit);
    assert.ok(off < allowed, `${off} m: ${label}`);
  }
});

test('reads the keys that GDAL spells out, Esri citations included', async () => {
  const nameless = ask(
    'spell',
    CHOSEN.map((code) => [code, 'WKT1']),
  )
    .filter(Boolean)
    .map((text) => text.replace(/,AUTHORITY\["EPSG","\d+"\]\]$/, ']').replace(/^PROJCS\["[^"]*"/, 'PROJCS["x"'));
  const cases = [...nameless, ...CUSTOM].map((text) => [text]);
  cases.push(['EPSG:3857', 'GEOTIFF_KEYS_FLAVOR=ESRI_PE'], [CUSTOM[1], 'GEOTIFF_KEYS_FLAVOR=ESRI_PE']);
  for (const [i, file] of ask('write_tiff', cases).entries()) {
    const { crs } = await crsFromGeoKeys(geoKeyTags(Buffer.from(file, 'base64')), assert.fail);
    assert.ok(sameCrs(crs, await resolveCrs(cases[i][0])), `${cases[i]}: ${JSON.stringify(crs)}`);
  }
});

test('a projection on the sphere of the same area is written on that sphere', async () => {
  const crs = { ...(await resolveCrs('EPSG:3975')), epsg: undefined };
  const file = tinyTiff(await geoKeysFor(crs)).toString('base64');
  assert.ok((await metresOff(crs, [10, 50], ask('read_tiff', [[file, [10, 50]]])[0].xy)) < 0.01);
});

test('a local grid keeps its unit', async () => {
  const keys = await geoKeysFor(await resolveCrs('LOCAL_CS["Quarry",UNIT["foot",0.3048]]'));
  assert.equal((await crsFromGeoKeys(keys)).crs.unit, 0.3048);
  assert.equal(ask('read_tiff', [[tinyTiff(keys).toString('base64'), [0, 0]]])[0].unit, 0.3048);
});

test('reads the unit of heights', async () => {
  const utm = { 1024: 1, 3072: 26911 };
  assert.equal((await read(utm)).zUnit, undefined);
  assert.equal((await read({ ...utm, 4096: 6360 })).zUnit, 'us-ft');
  assert.equal((await read({ ...utm, 4096: 5703, 4099: 9002 })).crs.zUnit, 'ft');
  assert.equal((await read({ 4099: 9003 })).zUnit, 'us-ft');
  assert.match((await read({ ...utm, 4099: 9014 })).warnings, /`zUnit`/);
});

test('an unknown code gives a warning, is not lon/lat, and is written back', async () => {
  const { crs, warnings } = await read({ 1024: 1, 3072: 19_000, 3076: 9002 });
  assert.deepEqual([crs.epsg, crs.geographic, crs.unit], [19_000, false, 0.3048]);
  assert.match(warnings, /EPSG:19000.*`crs`/);
  const again = (await crsFromGeoKeys(await geoKeysFor(crs))).crs;
  assert.deepEqual([again.epsg, again.unit], [19_000, 0.3048]);
});

test('a vertical CRS may be one of depths, or a geographic one', async () => {
  const inFeet = { 1024: 1, 3072: 2242 };
  assert.match((await read({ ...inFeet, 4096: 5715, 4099: 9001 })).warnings, /EPSG:5715, is one of depths/);
  const { zUnit, warnings } = await read({ ...inFeet, 4096: 4979 });
  assert.deepEqual([zUnit, warnings], ['m', '']);
});

test("a private code is not one of EPSG's, and an unknown unit gives a warning", async () => {
  const utm = { 1024: 1, 2048: 4326, 3072: 40_000, 3074: 16_011 };
  assert.equal((await read(utm)).crs.epsg, 32611);
  assert.equal((await read({ 1024: 1, 3072: 40_000 })).crs.epsg, undefined);
  assert.match((await read({ ...utm, 3076: 9999 })).warnings, /unit EPSG:9999/);
});

test("an azimuth and an ellipsoid's axes have units of their own", async () => {
  const codes = directoryOf({ 1024: 1, 2048: 32_767, 2052: 32_767, 2054: 9102, 2060: 9105, 3072: 32_767, 3075: 3 });
  const doubles = { 2053: 1000, 2057: 6378, 2058: 6357, 3089: 40, 3094: 50 };
  const directory = [...codes, ...Object.keys(doubles).flatMap((id, i) => [Number(id), 34_736, 1, i])];
  directory[3] += 5;
  const { ellipsoid, projection } = (await crsFromGeoKeys({ directory, doubles: Object.values(doubles) })).crs;
  assert.deepEqual(
    [ellipsoid.semiMajor, projection.parameters.lat_0, projection.parameters.alpha],
    [6_378_000, 40, 45],
  );
});

test('what is written has each key that the standard calls for', async () => {
  // By key: those that must be there too when it is user-defined.
  const required = {
    1024: [1026],
    2048: [2049, 2050, 2054],
    2050: [2049, 2051, 2056],
    2051: [2049, 2061],
    2054: [2049, 2055],
    2056: [1026, 2057, 2058],
    3072: [2048, 3073, 3074],
    3074: [3073, 3075, 3076],
    3076: [3073, 3077],
  };
  for (const text of [...CUSTOM, 'EPSG:4326', 'EPSG:2242', 'LOCAL_CS["Quarry",UNIT["yard",0.9144]]']) {
    const { directory } = await geoKeysFor(await resolveCrs(text));
    const ids = directory.filter((_, at) => at > 0 && at % 4 === 0);
    const codeOf = (id) => directory[4 * ids.indexOf(id) + 7];
    const wanted = ids.flatMap((id) => (codeOf(id) === 32_767 && required[id]) || []);
    wanted.push(1024, 1025, { 1: 3072, 2: 2048, 32767: 1026 }[codeOf(1024)]);
    assert.deepEqual(
      wanted.filter((id) => !ids.includes(id)),
      [],
      text,
    );
    assert.ok(ids.every((id, i) => i === 0 || id > ids[i - 1]));
  }
});

test('damaged keys never throw', async () => {
  const random = seeded(4);
  const sound = await Promise.all(CUSTOM.map(async (text) => geoKeysFor(await resolveCrs(text))));
  for (let round = 0; round < 400; round++) {
    const { directory, doubles, ascii } = structuredClone(random.pick(sound));
    directory[random.int(0, directory.length - 1)] = random.pick([
      0,
      1,
      2,
      32_767,
      34_736,
      34_737,
      random.int(0, 65_535),
    ]);
    doubles[random.int(0, doubles.length)] = random.pick([0, -1, Number.NaN, Infinity, 1e300]);
    const { crs } = await crsFromGeoKeys({ directory: directory.slice(0, random.int(0, 200)), doubles, ascii });
    assert.ok(!crs || (crs.unit > 0 && crs.ellipsoid.semiMinor > 0));
  }
});
