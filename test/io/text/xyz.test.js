// Tables of x y z points, read as a grid and as a TIN: both heed all that the file states.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { METRES_PER_UNIT } from '../../../dist/core/units.js';
import { readGrid, readTin } from '../../../dist/io/index.js';

const POINTS = [
  [1, 5, 10],
  [2, 5, 20],
  [1, 7, 30],
  [2, 7, 40],
];
const table = (header, row = (point) => point.join()) => `${header}\n${POINTS.map(row).join('\n')}\n`;
const round = (value) => Number(value.toPrecision(9));

async function read(reader, text, options) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const result = await reader({ name: 'points.csv', data: Buffer.from(text) }, { ...options, onWarning });
  return { ...result, warnings: warnings.join('\n') };
}

/** For each reader: the north-east point in metres or degrees, the EPSG code, and the warnings. */
async function readBoth(text, options) {
  const [grid, tin] = [await read(readGrid, text, options), await read(readTin, text, options)];
  const [left, width, , top, , height] = grid.transform;
  const corner = [left + 1.5 * width, Math.max(top + 0.5 * height, top + 1.5 * height), Math.max(...grid.data)];
  const highest = Math.max(...tin.vertices.filter((_, at) => at % 3 === 2));
  return [
    [grid, corner],
    [tin, [tin.bounds[2], tin.bounds[3], highest]],
  ].map(([{ crs, xyUnit = 'm', zUnit = 'm', warnings }, [x, y, z]]) => {
    const unit = crs?.unit ?? METRES_PER_UNIT[xyUnit];
    return { point: [x * unit, y * unit, z * METRES_PER_UNIT[zUnit]].map(round), epsg: crs?.epsg, warnings };
  });
}

test('stated units, columns and CRSs count', async () => {
  for (const [text, point, epsg] of [
    [table('x,y,z\nkm,km,ft'), [2000, 7000, 12.192]],
    [table('x (km),y (km),Elevation (ft NAVD88)'), [2000, 7000, 12.192]],
    [table('x (km),y (m),Height (m AGL)'), [2000, 7, 40]],
    [table('x_mi,y_mi,z_km'), [3218.688, 11265.408, 40000]],
    [table('x,y,z', ([x, y, z]) => `${x},${y},${z}'`), [2, 7, 12.192]],
    [table('# Vertical units: feet\n# CRS: EPSG:32611\nx,y,z'), [2, 7, 12.192], 32611],
    [table('Northing_NAD83,Easting_NAD83,Elev', ([x, y, z]) => [y, x, z]), [2, 7, 40]],
    [table('GPS Lat,GPS Lon,GPS Alt', ([x, y, z]) => [y, x, z]), [2, 7, 40], 4326],
    [table('x,y,z\ndeg,deg,ft'), [2, 7, 12.192], 4326],
    [table('', ([x, y, z]) => `${y}°30'00"N,${x}°15'E,${z}`), [2.25, 7.5, 40], 4326],
    [table('lon;lat;z', ([x, y, z]) => `${x},5W;−${y};${z}`), [-1.5, -5, 40], 4326],
  ]) {
    for (const found of await readBoth(text)) assert.deepEqual(found, { point, epsg, warnings: '' }, text);
  }
});

test('a doubt about the columns is named', async () => {
  for (const [text, doubt] of [
    [table('Breite,Länge,Höhe'), /"Breite" is taken as x/],
    [table('x,y,depth'), /"depth" is taken as heights, which count upward/],
    [table('x,y,z (fathoms)'), /"fathoms", which is not a known unit/],
    [table('x,y,z,dsm', (point) => [...point, 50]), /"dsm" is not used/],
    [table('Levels in feet\nx,y,z'), /`zUnit: ft`/],
    [table('# EPSG:99999\nx,y,z'), /CRS cannot be read/],
    [table('x,y,z', ([x, y, z]) => `${x},${y},${z}${z === 10 ? 'ft' : ''}`), /Only some cells of "z" have a unit/],
  ]) {
    for (const { point, warnings } of await readBoth(text)) {
      assert.deepEqual(point, [2, 7, 40], text);
      assert.match(warnings, doubt);
    }
  }
});

test("kilometres are converted to the CRS's unit, and feet only draw a warning", async () => {
  for (const { point, warnings } of await readBoth(table('# EPSG:32611\nx (km),y (km),z'))) {
    assert.deepEqual(point, [2000, 7000, 40]);
    assert.match(warnings, /in km, but .* They are converted/);
  }
  for (const { point, warnings } of await readBoth(table('# EPSG:32611\nx (ft),y (ft),z'))) {
    assert.deepEqual(point, [2, 7, 40]);
    assert.match(warnings, /The CRS is followed/);
  }
});

test('the headers of ASCII grids and meshes count too', async () => {
  const header = '# EPSG:32611\nncols 2\nnrows 1\nzunits FEET\nxllcorner 0\nyllcorner 0\ncellsize 1\n';
  const grid = await read(readGrid, `${header}1 2\n`);
  assert.deepEqual([grid.crs.epsg, grid.zUnit], [32611, 'ft']);
  const mesh = await read(readTin, '# File units = inches\nv 0 0 100\nv 9 0 0\nv 0 9 0\nf 1 2 3\n');
  assert.deepEqual([mesh.crs.unit, mesh.vertices[2], mesh.zUnit], [0.0254, 2.54, 'm']);
  const landXml = `<LandXML><CoordinateSystem horizontalCoordinateSystemName="CA83-IIIF"/><Surfaces><Surface name="EG">
    <SourceData><Breaklines><Breakline/></Breaklines></SourceData><Definition><Pnts>
    <P>0 0 1</P><P>9 0 1</P><P>0 9 1</P></Pnts></Definition></Surface></Surfaces></LandXML>`;
  assert.match((await read(readTin, landXml)).warnings, /breaklines and boundaries are not used.*"CA83-IIIF".*`crs`/s);
});
