import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readObservers } from '../../../dist/io/index.js';
import { VIEWPOINT_OPTIONS } from '../../../dist/options.js';
import { geoJson, kml, kmlPoint, readText, rounded, UTM } from './support.js';

const LON_LAT = { crs: 'EPSG:4326' };
const optionsOf = async (...args) => rounded((await readText(...args)).first.options);

test("QGIS's and ArcGIS's headings set what ours do, in any letter case", async () => {
  const expected = {
    observerHeight: 60,
    targetHeight: 2,
    innerRadius: 5,
    radius: 40,
    azimuth: [310, 50],
    pitch: [-10, 20],
  };
  const headers = [
    'x,y,observ_hgt,target_hgt,radius_in,radius,azim_1,azim_2,angle_down,angle_up',
    'x,y,OFFSETA,OFFSETB,RADIUS1,RADIUS2,AZIMUTH1,AZIMUTH2,VERT2,VERT1',
  ];
  for (const header of headers.flatMap((text) => [text.toLowerCase(), text.toUpperCase()])) {
    const { first, unused } = await readText(`${header}\n1,2,60,2,5,40,310,50,-10,20\n`);
    assert.deepEqual([first.options, unused], [expected, []], header);
  }
  assert.deepEqual(await optionsOf('x,y,AZIMUTH1,VERT1\n1,2,90,5\n'), { azimuth: [90, 360], pitch: [-90, 5] });
  assert.deepEqual(await optionsOf('x,y,OFFSETA,observer_height\n1,2,9,3\n'), { observerHeight: 3 });
});

test("ArcGIS's lengths are in the terrain's units, and its positive radii are slant ranges", async () => {
  const text = (radius) => `x,y,OFFSETA,RADIUS2\n1,2,100,${radius}\n`;
  const feet = await readText(text(-1000), { crs: 'EPSG:2227' });
  assert.deepEqual([rounded(feet.first.options, 4), feet.said], [{ observerHeight: 30.4801, radius: 304.8006 }, '']);
  const mixed = await readText(text(1000), { crs: UTM, zUnit: 'ft' });
  assert.deepEqual(rounded(mixed.first.options), { observerHeight: 30.48, radius: 1000 });
  assert.match(mixed.said, /"RADIUS2" is read as a horizontal distance.*slant range/);
  assert.match((await readText(text(-1000), LON_LAT)).said, /read as metres/);
  assert.match((await readText('x,y,observ_hgt\n1,2,9\n', { crs: 'EPSG:2227' })).said, /read as metres/);
});

test('SPOT is the ground under the observer, unless it holds names', async () => {
  assert.deepEqual(await optionsOf('x,y,SPOT,OFFSETA\n1,2,100,10\n'), { observerElevation: 110 });
  const alone = await readText('x,y,Spot\n1,2,100\n', { observerHeight: 3 });
  assert.deepEqual(alone.first.options, { observerElevation: 103 });
  assert.match(alone.said, /as in ArcGIS/);
  assert.deepEqual(await optionsOf('x,y,Spot\n1,2,100\n', { column: 'ground_elevation=' }), {});
  assert.equal((await readText('Spot,x,y\nBench,1,2\n')).first.name, 'Bench');
});

test('a column that looks like a setting warns, and the flag that the warning gives uses it', async () => {
  const cases = [
    ['tip_height', { observerHeight: 30 }],
    ['Antenna Height (m)', { observerHeight: 30 }],
    ['Height AGL', { observerHeight: 30 }],
    ['Height (m AGL)', { observerHeight: 30 }],
    ['Hub (ft)', { observerHeight: 9.144 }],
    ['Nabenhöhe', { observerHeight: 30 }],
    ['obsever_heigth', { observerHeight: 30 }],
    ['Rx height', { targetHeight: 30 }],
    ['Elevation (ft NAVD88)', { observerElevation: 9.144 }],
    ['Range_mi', { radius: 48280.32 }],
    ['Min range', { innerRadius: 30 }],
    ['raduis', { radius: 30 }],
    ['refration', { refraction: 30 }],
  ];
  for (const [heading, expected] of cases) {
    const text = `x,y,${heading}\n1,2,30\n`;
    const { first, unused, said } = await readText(text);
    assert.deepEqual([first.options, unused], [{}, [heading]], heading);
    const chosen = await readText(text, { column: [/`column: "?([^"]+?)"?`$/.exec(said)?.[1]] });
    assert.deepEqual([rounded(chosen.first.options), chosen.unused, chosen.said], [expected, [], ''], heading);
  }
});

test('other columns are listed as unused, without a warning', async () => {
  const text = 'Turbine,x,y,Model,Weight (t),Rotor radius,Ground level (m AOD),Notes\nT1,1,2,V90,300,45,210,high\n';
  const { first, unused, said } = await readText(text);
  assert.deepEqual([first.name, first.weight, first.options, said], ['T1', undefined, {}, '']);
  assert.deepEqual(unused, ['Model', 'Weight (t)', 'Rotor radius', 'Ground level (m AOD)', 'Notes']);
  const stray = await readText('x,y,radius,target_height\n1,2,3,4\n', { settings: ['radius'] });
  assert.deepEqual([stray.first.options, stray.unused], [{ radius: 3 }, ['target_height']]);
  assert.match(stray.said, /"target_height" does not apply/);
});

test('turbines, masts and sites are names', async () => {
  for (const heading of ['Turbine', 'Turbine ID', 'WTG No.', 'Mast', 'Site', 'SiteName', 'Tower', 'Viewpoint']) {
    assert.equal((await readText(`x,y,${heading}\n1,2,A7\n`)).first.name, 'A7', heading);
  }
  assert.equal((await readText('Site,Turbine,x,y\nFell,T1,1,2\nFell,T2,3,4\n')).first.name, 'T1');
});

test('a chosen column overrides the headings, and a wrong choice says what there is', async () => {
  const file = { name: 'a.csv', data: Buffer.from('Ref,name,A,B,Tip (m),observer_elevation,radius\nR,N,1,2,90,5,7\n') };
  const column = { name: 'ref', x: 'A', y: 'B', observerHeight: 'tip', radius: '' };
  const [{ name, observer, options }] = await readObservers(file, { column });
  assert.deepEqual([name, observer, options], ['R', [1, 2], { observerHeight: 90 }]);
  await assert.rejects(readObservers(file), /`column: x=HEADING`/);
  await assert.rejects(readObservers(file, { column: 'radius=Far' }), /"Far".*Its columns are "Ref", "name"/);
  await assert.rejects(readObservers(file, { column: 'height=A' }), /observer_height/);
  await assert.rejects(readObservers(file, { column: 'radius' }), /a setting and a heading/);
  await assert.rejects(readObservers(file, { column: ['radius=A', 'radius=B'] }), /two columns for radius/);
});

test('units count, in a cell, a heading or a row of units', async () => {
  const expected = { observerHeight: 30.48, radius: 1609.344 };
  for (const text of [
    'name,lon,lat,observer_height,radius\n,deg,deg,ft,km\nA,1,2,100,1.609344\n',
    'lon,lat,Observer height (ft AGL),radius_mi\n1,2,100,1\n',
    "lon,lat,observer_height (m AGL),radius\n1,2,100',1 mile\n",
    'lon,lat,observer_height,radius\n1,2,100 ft AGL,1760yd\n',
  ]) {
    assert.deepEqual(await optionsOf(text, LON_LAT), expected, text);
  }
  assert.deepEqual(await optionsOf('x,y,azimuth_from (gon),azimuth_to (gon)\n1,2,100,200\n'), { azimuth: [90, 180] });
  await assert.rejects(readText('x;y;radius\n1,5;2,5;5.000 m\n'), /5000 or 5/);
  await assert.rejects(readText('x,y,radius (cells)\n1,2,3\n'), /unit of length/);
});

test("KML's altitudes set the heights that their mode says, and 0 states nothing", async () => {
  const modes = [
    ['absolute', 500],
    ['relativeToGround', 30],
    ['absolute', 0],
    ['relativeToGround', 0],
    ['clampToGround', 80],
  ];
  const text = kml(...modes.map(([mode, z]) => kmlPoint(mode, `3,54,${z}`)));
  const read = async (options) =>
    (await readText(text, { ...LON_LAT, ...options }, 'a.kml')).rows.map((row) => row.options);
  assert.deepEqual(await read(), [
    { observerElevation: 500, targetElevation: 500 },
    { observerHeight: 30 },
    {},
    {},
    {},
  ]);
  assert.deepEqual((await read({ asTargets: false }))[0], { observerElevation: 500 });
  assert.deepEqual((await read({ column: 'target_height=altitude' }))[1], { targetHeight: 30 });
  const own = '<ExtendedData><Data name="observer_height"><value>9</value></Data></ExtendedData>';
  const both = await readText(kml(own + kmlPoint('relativeToGround', '3,54,30')), LON_LAT, 'a.kml');
  assert.deepEqual(both.first.options, { observerHeight: 9 });
  assert.match(both.said, /altitude is not used/);
});

test('points spaced along a flight path climb with it', async () => {
  const path = kml(kmlPoint('relativeToGround', '0,0,100 0,0.01,300', 'LineString'));
  const { rows } = await readText(path, { ...LON_LAT, spacing: 1105.74 / 2 }, 'a.kml');
  assert.deepEqual(
    rounded(
      rows.map(({ options }) => options.observerHeight),
      1,
    ),
    [100, 200, 300],
  );
});

test("GPX's extensions count, and its elevation is listed as unused", async () => {
  const extensions = '<extensions><ogr:observer_height>25</ogr:observer_height><ogr:owner>Us</ogr:owner></extensions>';
  const text = `<gpx xmlns:ogr="o"><wpt lat="45" lon="3"><ele>812</ele><name>Top</name>${extensions}</wpt><wpt lat="4" lon="3"/></gpx>`;
  const { rows, unused, said } = await readText(text, LON_LAT, 'a.gpx');
  assert.deepEqual(
    [rows.map(({ options }) => options), unused, said],
    [[{ observerHeight: 25 }, {}], ['owner', 'ele'], ''],
  );
  assert.deepEqual(await optionsOf(text, { ...LON_LAT, column: 'observer_elevation=ele' }, 'a.gpx'), {
    observerElevation: 812,
  });
});

test('a third coordinate is not dropped in silence', async () => {
  const files = [
    [geoJson([[3, 54, 120], {}]), 'a.geojson'],
    ['name,WKT\nA,POINT Z (3 54 120)\n', 'a.csv'],
  ];
  for (const [text, name] of files) {
    assert.match((await readText(text, LON_LAT, name)).said, /"z" is not used.*`column: observer_elevation=z`$/, name);
    assert.deepEqual(await optionsOf(text, { ...LON_LAT, column: 'observer_elevation=z' }, name), {
      observerElevation: 120,
    });
  }
  assert.equal((await readText(geoJson([[3, 54, 0], {}]), LON_LAT, 'a.geojson')).said, '');
});

test('a target has an elevation or a height, not both', async () => {
  assert.deepEqual(await optionsOf('x,y,target_elevation\n1,2,150\n'), { targetElevation: 150 });
  await assert.rejects(readText('x,y,target_elevation,target_height\n1,2,150,2\n'), /Line 2.*both.*target/);
});

test("in a drawing, a length with no unit is in the drawing's", async () => {
  const { rows } = await readText('x,y,radius\n1,2,3000\n1,2,3m\n', { xyUnit: 0.001 });
  assert.deepEqual(
    rows.map(({ options }) => options.radius),
    [3, 3],
  );
});

test('every option of a viewpoint is a column', async () => {
  for (const [name, { type }] of Object.entries(VIEWPOINT_OPTIONS)) {
    const text = Object.keys(type.choices ?? {})[1] ?? (type.unit === '°' ? '10,50' : type.placeholder ? '3' : 'no');
    const heading = name.replace(/[A-Z]/g, '_$&').toLowerCase();
    const { first } = await readText(`x,y,${heading}\n1,2,"${text}"\n`);
    assert.deepEqual(first.options, { [name]: type.parse(name, text) });
  }
  await assert.rejects(readText('x,y,radius\n1,2,-3\n'), { code: 'INVALID_INPUT', message: /Line 2.*"radius"/ });
  assert.deepEqual((await readText('east,north\n1,2\n')).first.observer, [1, 2]);
});

test("a GeoJSON feature's id names its point, or else is carried through", async () => {
  const geometry = { type: 'Point', coordinates: [3, 54] };
  const read = (properties) => readText(JSON.stringify({ type: 'Feature', id: 7, properties, geometry }), LON_LAT);
  assert.equal((await read({})).first.name, '7');
  const named = await read({ Turbine: 'T1' });
  assert.deepEqual([named.first.name, named.carried([]).properties(0)], ['T1', { feature_id: 7 }]);
});

test('a long list reports its progress', async () => {
  const table = `x,y\n${'500000.5,6000000.5\n'.repeat(10_000)}`;
  const points = JSON.stringify({ type: 'MultiPoint', coordinates: Array(3000).fill([3, 54]) });
  for (const text of [table, points]) {
    const fractions = [];
    await readText(text, { onProgress: (done) => fractions.push(done) });
    assert.ok(fractions.some((done) => done > 0 && done < 1));
    assert.deepEqual([fractions, fractions.at(-1)], [fractions.toSorted((a, b) => a - b), 1]);
  }
});

test('the comma in a range of angles does not make thousands pass for decimals', async () => {
  const outcome = await readText('x,y,radius,azimuth\n1,2,"1,200","10,50"\n').catch((error) => error);
  assert.match(outcome.message, /"1,200".*could be 1200 or 1.200/);
  const { first, carried } = await readText('x,y,azimuth\n1,2,"10,50"\n');
  assert.deepEqual([first.options.azimuth, carried([]).cells(0)], [[10, 50], ['10,50']]);
});
