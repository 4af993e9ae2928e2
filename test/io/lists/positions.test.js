import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readText, rounded, UTM } from './support.js';

const pointOf = async (text, options) => rounded((await readText(text, options)).first.observer, 3);

test('a longitude and latitude are the same point in every form', async () => {
  const crs = 'EPSG:32719';
  const expected = await pointOf('lon,lat\n-70.25,-33.5\n', { crs });
  const tables = [
    'GPS Lat,GPS Lon\n-33.5,-70.25',
    'xlong,ylat\n-70.25,-33.5',
    'lon,lat\n−70.25,−33.5',
    'lat,lon\n33.5S,70.25W',
    'x,y\nS33.5,W70.25',
    'lon,lat\n33.5 S,70.25 W',
    'lat,lon\n"33°30\'00""S","70°15\'00""W"',
    'lat;lon\n33° 30′ 0,0″ S;70° 15′ 0,0″ W',
    'lat,lon\n-33 30 00,-70 15 00',
    'lat,lon\n-33:30:00,-70:15:00',
    'Latitude (S),Longitude (°W)\n33.5,70.25',
    'Lat,N/S,Lon,E/W\n33.5,S,70.25,W',
    'Lat Deg,Lat Min,Lat Sec,Lon Deg,Lon Min,Lon Sec\n-33,29,60,-70,15,0',
    'name,x,y\n,deg,deg\nA,-70.25,-33.5',
    'name,"lat, lon"\nA,"-33.5, -70.25"',
    'name,lon/lat\nA,-70.25 -33.5',
    'name,Where\nA,33°30′S 70°15′W',
    'name,geom\nA,SRID=4326;POINT(-70.25 -33.5)',
    'A,33.5S,70.25W',
  ];
  for (const text of tables) {
    const { first, said } = await readText(`${text}\n`, { crs }).catch((error) => assert.fail(`${text}: ${error}`));
    assert.deepEqual([rounded(first.observer, 3), said], [expected, ''], text);
  }
  assert.deepEqual(await pointOf('-33.5,-70.25\n', { crs, latlon: true }), expected);
  assert.deepEqual(await pointOf('lon,lat\n-70.25,-33.5\n', { crs, latlon: true }), expected);
  assert.deepEqual(await pointOf('name,WKT\nA,POINT (-70.25 -33.5)\n', { crs, lonlat: true }), expected);

  const guessed = await readText('name,Coordinates\nA,"-33.5, -70.25"\n', { crs });
  assert.deepEqual(rounded(guessed.first.observer, 3), expected);
  assert.match(guessed.said, /read as latitude, longitude.*`lonlat`/);
  assert.deepEqual(await pointOf('name,Coordinates\nA,"-70.25, -33.5"\n', { crs, lonlat: true }), expected);
});

test('eastings and northings are found by name, in their stated unit', async () => {
  for (const text of [
    'Northing_NAD83,Easting_NAD83,Elev\n6000000,500000,12',
    'x (km),y (km)\n500,6000',
    'name,x,y\n,km,km\nA,500,6000',
    'WKT,name\nPOINT (500000 6000000),A',
    'name,Position\nA,"500000, 6000000"',
  ]) {
    assert.deepEqual(await pointOf(`${text}\n`, { crs: UTM }), [500000, 6000000], text);
  }
  assert.deepEqual(await pointOf('x (ft),y (ft)\n6000000,2000000\n', { crs: 'EPSG:2227' }), [6000000, 2000000]);
  assert.deepEqual(await pointOf('x (m),y (m)\n1200,2400\n', { crs: 'EPSG:2227' }), [3937, 7874]);
});

test('a doubtful position is named', async () => {
  const options = { crs: UTM };
  await assert.rejects(readText('lat,lon\n33N,34N\n', options), /Line 2.*same axis/);
  await assert.rejects(
    readText('name,WKT\nA,POINT (1 2)\nB,"LINESTRING (1 2, 3 4)"\n', options),
    /Line 3.*not a point/,
  );
  await assert.rejects(readText('lat,lon\n33N,3E\n'), { code: 'INVALID_CRS' });
  assert.match((await readText('Lat_NAD27,Lon_NAD27\n54,3\n', options)).said, /read as WGS 84, not NAD27/);
  const { rows, said } = await readText('name,x,y\nB,1,2\n#A mast,3,4\n');
  assert.ok(rows.length === 2 || /#A mast|Line 3/.test(said));
});
