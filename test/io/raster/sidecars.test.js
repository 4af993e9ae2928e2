import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, lineOfSight, viewshed } from '../../../dist/index.js';
import { openGrid } from '../../../dist/io/index.js';
import { geoTiff, heightsOf, readWithWarnings } from './support.js';

const ZONE_3 =
  'PROJCS["NAD_1983_StatePlane_California_III_FIPS_0403_Feet",GEOGCS["GCS_North_American_1983",' +
  'DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],' +
  'UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",6561666.667],' +
  'PARAMETER["False_Northing",1640416.667],PARAMETER["Central_Meridian",-120.5],' +
  'PARAMETER["Standard_Parallel_1",37.0666666666667],PARAMETER["Standard_Parallel_2",38.4333333333333],' +
  'PARAMETER["Latitude_Of_Origin",36.5],UNIT["Foot_US",0.304800609601219]]';
const IN_METRES =
  ',VERTCS["NAVD_1988",VDATUM["North_American_Vertical_Datum_1988"],PARAMETER["Direction",1.0],UNIT["Meter",1.0]]';

const pam = (content) => `<PAMDataset>\r\n${content}\r\n</PAMDataset>`;
const xform = (reference, rest = '') =>
  `<GeodataXform xsi:type='typens:IdentityXform'>${rest}<SpatialReference\n xsi:type="x">${reference}</SpatialReference></GeodataXform>`;
const filesOf = (sidecars, options) =>
  Object.entries({ 'a.tif': geoTiff(Int16Array.of(1, 2, 3, 4), 2, options), ...sidecars }).map(([name, data]) => ({
    name,
    data: Buffer.from(data),
  }));
const withAux = (content, options) => readWithWarnings(filesOf({ 'a.tif.aux.xml': pam(content) }, options));

test("ArcGIS's CRS is read in each form that it takes", async () => {
  for (const content of [
    `<Metadata domain="xml:ESRI" format="xml">${xform(`<WKT>${ZONE_3.replaceAll('"', '&quot;')}</WKT>`)}</Metadata>`,
    xform(`<WKT>${ZONE_3.replaceAll('"', '&#34;')}</WKT>`),
    `<SRS>EPSG:32611</SRS>${xform(`<WKT><![CDATA[${ZONE_3}]]></WKT>`)}`,
    xform('<WKID>102643</WKID><LatestWKID>2227</LatestWKID>'),
  ]) {
    const { crs, zUnit } = await withAux(content);
    assert.deepEqual([crs.epsg, zUnit], [2227, 'us-ft']);
  }
  assert.equal((await withAux(xform(`<WKT>${ZONE_3}${IN_METRES}</WKT>`))).zUnit, 'm');
});

test('an .aux.xml gives the position, nodata, unit, scale and offset, and says what it overrides', async () => {
  const band = '<NoDataValue>2.0E+00</NoDataValue><UnitType>ft</UnitType><Offset>5</Offset><Scale>10</Scale>';
  const content = `<GeoTransform> 1e2, 3, 0, 50, 0, -3</GeoTransform><PAMRasterBand band='1'>${band}</PAMRasterBand>`;
  const grid = await withAux(content, { nodata: 1 });
  assert.deepEqual([grid.transform, grid.zUnit], [[100, 3, 0, 50, 0, -3], 'ft']);
  assert.deepEqual([...heightsOf(grid)], [15, Number.NaN, 35, 45]);
  assert.deepEqual(grid.warnings, ['a.tif: a.tif.aux.xml overrides its own position and nodata value, as in GDAL.']);
});

test('what a sidecar or a tag states is used, or a warning says that it is not', async () => {
  const gcps = xform('', '<SourceGCPs><Double>0</Double></SourceGCPs>');
  for (const [sidecars, options, expected] of [
    [{ 'a.tif.aux.xml': pam(gcps) }, {}, /control points, which are ignored/],
    [{ 'a.tif.aux.xml': '<PAMDataset><SRS>PROJ' }, {}, /cut short/],
    [{ 'a.prj': ZONE_3 }, { epsg: 32611 }, /a\.prj states another CRS/],
    [{ 'a.tfw': '1 0 0 -1 9.5 -0.5' }, {}, /a\.tfw states another position/],
    [{ 'a.aux': 'EHFA_HEADER_TAG' }, {}, /a\.aux may hold its position or CRS/],
    [{ 'a.tfw': '1 0 0 -1 0.5 -0.5', 'a.prj': 'EPSG:32611' }, { epsg: 32611 }, /^$/],
  ]) {
    assert.match((await readWithWarnings(filesOf(sidecars, options))).warnings.join(), expected);
  }
  const items = '<Item name="units" sample="0">feet</Item><Item name="NODATA_VALUES">3</Item>';
  const grid = await readWithWarnings(filesOf({}, { tags: { 42112: `<GDALMetadata>${items}</GDALMetadata>` } }));
  assert.deepEqual([grid.zUnit, grid.nodata], ['ft', 3]);

  // The second image is a copy of the first directory, which ends the file.
  const one = geoTiff(Int16Array.of(1), 1);
  const two = Buffer.concat([one, one.subarray(one.readUInt32LE(4))]);
  two.writeUInt32LE(one.length, one.length - 4);
  assert.match((await readWithWarnings(two)).warnings[0], /several images/);
});

test('a text grid takes a mask too, and a source lists just the sidecars that it used', async () => {
  const files = Object.entries({
    'a.asc': 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 6\n',
    'a.asc.msk': geoTiff(Uint8Array.of(0, 255), 2),
    'a.prj': 'EPSG:32611',
    'a.asc.aux.xml': pam(
      '<PAMRasterBand band="1"><Metadata><MDI key="STATISTICS_MEAN">5</MDI></Metadata></PAMRasterBand>',
    ),
  }).map(([name, data]) => ({ name, data: Buffer.from(data) }));
  assert.deepEqual([...heightsOf(await readWithWarnings(files))], [Number.NaN, 6]);
  assert.deepEqual((await openGrid(files)).files, {
    rasters: ['a.asc'],
    sidecars: ['a.asc.msk', 'a.prj'],
    skipped: [],
  });
});

test('an undeclared nodata value is pointed out, high or low, by reading and by each analysis', async () => {
  const warningsOf = async (data, zUnit) => {
    const [grid, warnings] = [createGrid({ data, width: 3, height: 1, zUnit }), []];
    const onWarning = (text) => warnings.push(text);
    await viewshed(grid, { observer: [0.5, 0.5], onWarning });
    await lineOfSight(grid, { from: [0.5, 0.5], to: [2.5, 0.5], onWarning });
    return [...warnings, ...(await readWithWarnings(geoTiff(data, 3), { zUnit })).warnings];
  };
  for (const value of [-999, -999.9, -9999, -999999, 9999, 32767, 65535]) {
    const warnings = await warningsOf(Float32Array.of(10, value, 10));
    assert.equal(warnings.filter((text) => text.endsWith(`\`nodata: ${value}\`.`)).length, 3, `${value}`);
  }
  assert.deepEqual(await warningsOf(Int16Array.of(-1000, -999, -998)), []);
  assert.deepEqual(await warningsOf(Int16Array.of(9997, 9998, 9999), 'ft'), []);
});

test('cells that look like degrees are pointed out where there is no CRS', async () => {
  const isWarned = async (place, options) =>
    /look like degrees/.test((await readWithWarnings(filesOf({}, { x: 8, y: 47, ...place }), options)).warnings.join());
  for (const cell of [1 / 3600, 0.00833, 1 / 60, 1 / 24, 0.0833333]) assert.ok(await isWarned({ cell }), `${cell}`);
  for (const cell of [0.05, 0.1, 0.25, 1]) assert.ok(!(await isWarned({ cell })), `${cell}`);
  assert.ok(!(await isWarned({ cell: 0.01, x: 5e5 })));
  assert.ok(!(await isWarned({ cell: 0.01 }, { crs: 'none' })));
});
