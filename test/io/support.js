// Small files of every text format, and what each is read as.

import { readFeatures } from '../../dist/io/features/read.js';
import { readGrid, readObservers, readProfile, readTin } from '../../dist/io/index.js';

export const file = (name, content) => ({ name, data: Buffer.from(content) });

/** Gives what `read` makes of its input, and the warnings on the way. */
export async function withWarnings(read, input, options) {
  const warnings = [];
  const result = await read(input, { ...options, onWarning: (message) => warnings.push(message) });
  return { result, warnings: warnings.join('\n') };
}

const lines = (...all) => `${all.join('\n')}\n`;
const XML = '<?xml version="1.0" encoding="UTF-8"?>';
const DXF = `0 SECTION 2 BLOCKS 0 BLOCK 2 door 10 0 20 0 0 ARC 10 0 20 0 40 1 50 0 51 90 0 ENDBLK 0 ENDSEC
  0 SECTION 2 ENTITIES 0 LINE 8 Wände 10 0.5 20 0 11 9 21 4 0 INSERT 2 door 10 3 20 3 70 2 44 5
  0 LWPOLYLINE 70 1 10 0 20 0 42 0.1 10 4 20 0 10 4 20 4 0 SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 1 20 1
  0 ENDSEC 0 EOF`;

export const TEXTS = {
  'a.asc': lines('ncols 2', 'nrows 2', 'xllcorner 0.5', 'yllcorner 0', 'cellsize 30', '1201.5 2', '3 -4'),
  'grid.csv': lines('x,y,z', '0,0,1201.5', '30,0,2', '0,30,3', '30,30,-4'),
  'points.txt': lines('x y z', '0.5 0 1201.5', '31 2 2', '3 37 3'),
  'profile.csv': lines('distance,Höhe', '0,1201.5', '10.5,2', '20,-4'),
  'dates.csv': lines('date,value', '2024-01-05,1.5', '2024-01-15,2', '2024-03-01,-4'),
  'observers.csv': lines('name,x,y,radius,azimuth', 'Café,0.5,1,2km,"10,50"', 'Süd,2,3,,'),
  'observers.geojson': lines(
    '{"type":"Feature","crs":null,"properties":{"name":"Café","azimuth":[10,50]},',
    '"geometry":{"type":"MultiPoint","coordinates":[[1.5,42],[2,43]]}}',
  ),
  'a.geojson': lines(
    '{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"Café"},"geometry":',
    '{"type":"GeometryCollection","geometries":[{"type":"Polygon","coordinates":[[[1.5,42],[2,42],[2,43],[1.5,42]]]}]}}]}',
  ),
  'a.wkt': lines('SRID=32611;POLYGON Z ((0 0 1, 10.5 0 2, 10 10 3, 0 0 1))', '# a note', 'MULTIPOINT (1 1, (2.5 2))'),
  'a.dxf': lines(...DXF.split(/\s+/)),
  'a.kml': lines(
    XML,
    '<kml><Folder><name>Café</name><Placemark><name>A</name><Polygon><outerBoundaryIs><LinearRing>',
    '<coordinates>1.5,42,10 1.6,42.1,12',
    '1.5,42.1,9</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Folder></kml>',
  ),
  'a.gpx': lines(XML, '<gpx><wpt lat="1" lon="2"><name>Café</name></wpt><rte><rtept lat="1" lon="2"/></rte></gpx>'),
  'track.gpx': lines(
    XML,
    '<gpx><trk><trkseg><trkpt lat="42.5" lon="1.5"><ele>1201.5</ele></trkpt>',
    '<trkpt lat="42.51" lon="1.5"><ele>-4</ele></trkpt></trkseg></trk></gpx>',
  ),
  'a.obj': lines('# Café', 'v 0 0 1201.5', 'v 10.5 0 2', 'v 0 10 -4', 'f 1/1 2/1 -1/1'),
  'a.ply': lines(
    ...['ply', 'format ascii 1.0', 'element vertex 3', 'property float x', 'property float y', 'property float z'],
    ...['element face 1', 'property list uchar int vertex_indices', 'end_header'],
    ...['0 0 1201.5', '10.5 0 2', '0 10 -4', '3 0 1 2'],
  ),
  'a.xml': lines(
    XML,
    '<LandXML><Units><Metric linearUnit="meter"/></Units><Surfaces><Surface name="Café"><Definition><Pnts>',
    '<P id="1">0 0 1201.5</P><P id="2">10.5 0 2</P><P id="3">0 10 -4</P></Pnts>',
    '<Faces><F>1 2 3</F></Faces></Definition></Surface></Surfaces></LandXML>',
  ),
};

export function readerOf(name) {
  if (/^observers/.test(name)) return readObservers;
  if (/^grid|\.asc$/.test(name)) return readGrid;
  if (/^(profile|dates|track)/.test(name)) return readProfile;
  return /^points|\.(obj|ply|xml)$/.test(name) ? readTin : readFeatures;
}

export const read = (name, content = TEXTS[name], options = {}) => readerOf(name)(file(name, content), options);
