// Says why a reader cannot take a file, and what to do instead.
import { option, SightlineError } from '../../core/errors.js';
import { type ByteSource, damaged, extensionOf, invalid } from '../bytes/byte-source.js';
import { convertFirst, foreignFormat } from '../bytes/foreign.js';
import { FORMATS, type FormatDescription, sniffFormat } from './registry.js';

type Holds = FormatDescription['holds'];

/** What each reader wants: in words, the formats that hold it, and the advice for any other. */
const WANTED = {
  grid: { what: 'a grid', from: ['grid', 'table'], advice: 'If it is a grid, convert it with gdal_translate.' },
  mesh: { what: 'a mesh or points', from: ['mesh', 'table', 'grid'], advice: 'Save it as one of those.' },
  features: { what: 'shapes', from: ['features'], advice: 'Convert it with ogr2ogr.' },
  profile: { what: 'a profile', from: ['table'], advice: 'Save it as CSV, with a column of heights.' },
} as const;
const FOREIGN_USE = { grid: 'grid', mesh: 'points', features: 'shapes', profile: 'table' } as const;
const COMMANDS = { grid: 'viewshed', mesh: 'tin', features: 'isovist' };

const unsupported = (message: string): SightlineError => new SightlineError('UNSUPPORTED', message);

/** Such as `GeoJSON, WKT or KML`. */
export const joinWithOr = (words: readonly string[]): string => words.join(', ').replace(/, (?!.*, )/, ' or ');

/** Names the formats that hold these things. */
export const listFormats = (...kinds: Holds[]): string =>
  joinWithOr(kinds.flatMap((kind) => FORMATS.flatMap(({ name, holds }) => (holds === kind ? name : []))));

/** The error for a file in no format that holds what is `wanted`. */
export async function refuseFormat(source: ByteSource, wanted: keyof typeof WANTED): Promise<SightlineError> {
  if (source.size === 0) return wanted === 'grid' ? damaged('it is empty') : invalid('It is empty.');
  const { what, from, advice } = WANTED[wanted];

  // Name the command that takes a file of another kind.
  const format = await sniffFormat(source);
  // A picture is more likely a map or a plan than a tile of heights.
  const { name, holds } = format?.extensions.length ? format : {};
  const foreign = await foreignFormat(source, FOREIGN_USE[wanted]);
  if (foreign && name === 'GeoPackage') return foreign;
  if (holds === 'grid' && wanted === 'profile') {
    return unsupported(`This is a grid. Give the line to cut across it with ${option('from')} and ${option('to')}.`);
  }
  if (name === 'LAS') {
    // PDAL's usual three decimals would ruin degrees.
    const table =
      'pdal translate cloud.laz points.csv --writers.text.order=X:8,Y:8,Z:3 --writers.text.keep_unspecified=false';
    const points = `; or list its points with ${table}, and give their CRS with ${option('crs')}`;
    const remedy = `Make it a DEM with sightline terrain${wanted === 'mesh' ? points : ''}.`;
    return unsupported(`This is a lidar point cloud, which only the commands on grids read. ${remedy}`);
  }
  if (holds === 'features' && wanted === 'mesh') {
    return unsupported(
      `${name} serves only for ${option('breaklines')}. Give ${listFormats('mesh', 'table')}, or a DEM.`,
    );
  }
  if (holds && holds !== 'table') {
    const subject = wanted === 'features' ? `a ${holds}` : name;
    return unsupported(
      `This is ${subject}, not ${what}. Use sightline ${name === 'GPX' ? 'profile' : COMMANDS[holds]} for it.`,
    );
  }

  // Give the way to convert a format that is known but not read.
  const extension = extensionOf(source.name);
  if (/^AC10\d\d|^AutoCAD Binary DXF/.test(String.fromCharCode(...(await source.read(0, 32))))) {
    return unsupported('Sightline reads neither DWG nor binary DXF. Save it as ASCII DXF.');
  }
  if (/^\.(stl|glb|gltf|fbx|dae|off|3ds)$/.test(extension)) {
    return unsupported(`Sightline does not read ${extension} files. Save the mesh as OBJ or PLY, with z up.`);
  }
  if (/^\.(osm|pbf)$/.test(extension)) {
    const buildings = 'ogr2ogr -where "building IS NOT NULL" shapes.geojson FILE multipolygons (for the buildings)';
    return convertFirst(source, `${extension} files`, buildings);
  }
  if (/^\.(gml|fgb|tab|mif|parquet)$/.test(extension)) {
    return convertFirst(source, `${extension} files`, 'ogr2ogr shapes.geojson FILE');
  }
  if (foreign) return foreign;

  // Say what the file should have been.
  if (/^\.tiff?$/.test(extension)) return damaged('it does not start as a TIFF does');
  if (extension === '.ply') return invalid('It does not start as a PLY file does.');
  const formats = wanted === 'profile' ? 'a table, GPX, KML or GeoJSON' : listFormats(...from);
  const isSidecar = wanted === 'features' && /^\.(dbf|shx|prj|cpg)$/.test(extension);
  return unsupported(`This is not ${formats}. ${isSidecar ? 'Give its .shp file too.' : advice}`);
}
