// What a table states about itself: its units, its columns and its encoding.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { columnUnit, findColumn } from '../../../dist/io/text/columns.js';
import { decodeText } from '../../../dist/io/text/decode.js';
import { openTable } from '../../../dist/io/text/table.js';

const open = (text, options) => openTable(Buffer.from(text), options);

test('a heading states its unit in many ways', () => {
  const units = {
    ft: [
      'Elevation (ft NAVD88)',
      'Height (a.m.s.l., ft)',
      "Height (')",
      'Elev (NAVD88, feet)',
      'elev_ft_navd88',
      'Height in feet',
      'ElevFt',
      'z [ft] (MSL)',
    ],
    'us-ft': ['Easting (US survey feet)', 'z_usft', 'Northing (ftUS)'],
    m: ['Height (m AGL)', 'Height (m a.s.l.)', 'Level (mAOD)', 'height/m', 'Height, m', 'Height (in m)'],
    km: ['x (km)', 'radius_km'],
    mi: ['radius_mi'],
    deg: ['Lat (°)', 'lat_dd'],
    '1000 ft': ['Altitude (1000 ft)'],
    "observer's": ["Height (observer's)"],
    t: ['Weight (t)'],
    'm/s': ['Wind (m/s)'],
  };
  for (const [unit, headings] of Object.entries(units))
    for (const heading of headings) assert.equal(columnUnit(heading), unit, heading);
  for (const heading of ['radius_in', 'Height (AGL)', 'Lat (WGS84)', 'm', 'z'])
    assert.equal(columnUnit(heading), undefined, heading);
});

test('a row of units counts, under any header', async () => {
  for (const [text, units] of [
    ['name,lon,lat,observer_height,radius\n,deg,deg,ft,km\nA,1,2,3,4\n', [undefined, 'deg', 'deg', 'ft', 'km']],
    ['name,lon,lat,z\nUnits,degrees_east,degrees_north,US survey feet\nA,1,2,3\n', ['units', 'deg', 'deg', 'us-ft']],
    ['Weg;Pegel\n[km];[cm]\n1;2\n2;3\n', ['km', 'cm']],
    ['x y z\n(km) (km) (ft)\n1 2 3\n', ['km', 'km', 'ft']],
    ['# x y z\n# mi mi ft\n1 2 3\n', ['mi', 'mi', 'ft']],
    ['x (km),z\n-,ft\n1,2\n', ['km', 'ft']],
  ]) {
    const table = await open(text);
    assert.deepEqual(
      table.header.map((_, column) => table.unitOf(column)),
      units,
      text,
    );
    assert.ok(table.sample[0].includes('2'), text);
  }
});

test('a first row that only mentions a unit is data', async () => {
  for (const row of ['Five Mile Hill,POINT (1 2)', `A,42°35'N 1°34'E`, 'Ft Collins,'])
    assert.equal((await open(`name,place\n${row}\nB,POINT (3 4)\n`)).sample.length, 2, row);
});

test('coordinates are found among other words', () => {
  const find = (header, ...names) => names.map((name) => findColumn(header.split(','), name));
  assert.deepEqual(find('Northing_NAD83,Easting_NAD83,Elev_ft_NAVD88', 'x', 'y', 'z'), [1, 0, 2]);
  assert.deepEqual(find('Y_UTM33N,X_UTM33N', 'x', 'y'), [1, 0]);
  for (const header of ['GPS Lat,GPS Long', 'ylat,xlong', 'GPSLatitude,GPSLongitude', 'Mast latitude,Mast longitude'])
    assert.deepEqual(find(header, 'lon', 'lat'), [1, 0], header);
  assert.deepEqual(find('Easting_NAD27,Northing_NAD27,lon,lat', 'x', 'y', 'lon', 'lat'), [-1, -1, 2, 3]);
  assert.deepEqual(find('lat_error,lon_a,lon_b,elevation angle', 'lon', 'lat', 'z'), [-1, -1, -1]);
});

test('an encoding can be named, and one that is needed is asked for', () => {
  const decode = (hex, encoding) => {
    const warnings = [];
    return [
      decodeText(Buffer.from(hex, 'hex'), { encoding, warn: (message) => warnings.push(message) }),
      warnings.join(),
    ];
  };
  for (const [hex, encoding, text] of [
    ['95788e6d8e52', 'Shift-JIS', '富士山'],
    ['938c8b9e', 'cp932', '東京'],
    ['bbc6c9bd', 'gbk', '黄山'],
    ['ddebfce1f0f3f1', 'windows-1251', 'Эльбрус'],
    ['4b946c6e', 'cp850', 'Köln'],
    ['536fb3612057', 'cp1250', 'Soła W'],
  ]) {
    assert.deepEqual(decode(hex, encoding), [text, '']);
    assert.match(decode(hex)[1], /neither Unicode nor Windows-1252.*`encoding/, text);
  }
  for (const text of ['São João', 'Jyväskylä 5°', 'Þórðarhöfði', '« Été » 3 m² ±½', '¿Qué?'])
    assert.deepEqual(decode(Buffer.from(text, 'latin1').toString('hex')), [text, '']);
  assert.deepEqual(decode('efbbbfc3a9', 'gbk'), ['é', '']);
  assert.match(decode('c3a9', 'cp1251')[1], /looks like UTF-8/);
  assert.throws(() => decode('41', 'klingon'), /encoding.*shift_jis/);
});

async function readAll(text, read) {
  const [rows, warnings] = [[], []];
  const table = await open(text, { leastColumns: 2, warn: (message) => warnings.push(message) });
  await table.readRows((row) => rows.push(read(row)));
  return { rows, warnings: warnings.join('\n'), header: table.header };
}

test('cells may be lengths, or angles with minutes and hemispheres', async () => {
  for (const text of [
    `lat,lon,h\n42°30'00"N,1°15'W,100'\n33.5S,−70.25,2 m\n`,
    `N 42 30,W 1 15,100 ft\nS 33 30,W 70 15,200cm\n`,
    `42,5N;1,25W;30,48 m\n33°30,0′S;–70,25;2\n`,
    `lat\tlon\th (km)\n"42°30'00""N"\t1:15:00W\t0.03048\n33 30 0 S\t70.25 W\t2m\n`,
  ]) {
    const { rows } = await readAll(text, (row) => [row.degrees(0, 'lat'), row.degrees(1, 'lon'), row.length(2)]);
    assert.equal(rows.join(' '), '42.5,-1.25,30.48 -33.5,-70.25,2', text);
  }
  await assert.rejects(
    readAll('lon,lat\n42.5N,1.5E\n', (row) => row.degrees(0, 'lon')),
    /Line 2: .* is a latitude/,
  );
  await assert.rejects(
    readAll('x;r\n1,5;5.000 m\n', (row) => row.length(1)),
    /"5.000 m" .* could be 5000 or 5.000/,
  );
  await assert.rejects(
    readAll('x,r (t)\n1,5\n', (row) => row.length(1)),
    /"t", which is not a length/,
  );
  for (const header of ['day,2m,10m', 'day,S1,N2'])
    assert.equal(String((await readAll(`${header}\n1,2,3\n2,3,4\n`, String)).header), header);
});

test('a comment that may be a named row is never dropped in silence', async () => {
  for (const [text, line] of [
    ['name,x,y\n#A mast,1,2\nB,3,4\n', 2],
    ['name,x,y\nB,3,4\n#A mast,1,2\n', 3],
    ['#A mast,1,2\nB,3,4\n', 1],
    ['name,x\n#A mast,1\nB,3\n', 2],
  ]) {
    const { rows, warnings } = await readAll(text, (row) => row.text(0));
    assert.deepEqual(rows, ['B']);
    assert.match(warnings, new RegExp(`^Line ${line} starts with #.*quotes`));
  }
  const { rows, warnings } = await readAll('name,x,y\n#note\n# C,5,6\n"#A mast",1,2\n#2,3,4\n', (row) => row.text(0));
  assert.deepEqual([rows, warnings], [['#A mast', '#2'], '']);
});
