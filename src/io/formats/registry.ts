// Every format that is read. A new format is its reader's file, and one entry here.
import { type ByteSource, extensionOf } from '../bytes/byte-source.js';
import type { Raster, RasterContext } from '../raster/raster.js';
import type { ReadContext } from '../text/read-text.js';
import type { Surface } from '../tin/surface.js';
import type { FeatureContext, Parsed } from '../vector/features.js';

/** A format in plain words. */
export interface FormatDescription {
  name: string;
  /** A table may hold a grid, points, observers or a profile: its columns decide. */
  holds: 'grid' | 'mesh' | 'features' | 'table';
  /** Those of the files that are read from a folder or an archive. A file that is named may have any. */
  extensions: readonly string[];
  description: string;
}

/** What a format is recognised by. */
interface FileHead {
  /** The first bytes, as Latin-1. */
  start: string;
  /** The first lines, decoded, without leading space. */
  text: string;
  extension: string;
}

interface Entry<Holds, Context, Result> extends FormatDescription {
  holds: Holds & FormatDescription['holds'];
  sniff(head: FileHead): boolean;
  /** The extensions of files that go to this reader if no sniff knows them, so that it can say what is wrong. */
  claims?: RegExp;
  /** True where a file among others in a folder or an archive is more likely their notes than data. */
  mustBeNamed?: boolean;
  load(): Promise<(source: ByteSource, context: Context) => Promise<Result>>;
}

export type Format =
  | Entry<'grid', RasterContext, Raster>
  | Entry<'mesh', ReadContext, Surface[]>
  | Entry<'features', FeatureContext, Parsed>
  | Omit<Entry<'table', never, never>, 'load'>;

const HEAD_BYTES = 1 << 14;
const WKT_START =
  /^(?:#.*\n\s*)*"?(?:SRID=|(?:MULTI|CIRCULAR|COMPOUND|CURVE)?(?:POINT|LINESTRING|LINEARRING|STRING|POLYGON|CURVE|SURFACE|TRIANGLE|TIN|POLYHEDRALSURFACE|GEOMETRYCOLLECTION)\s*(?:Z?M?\s*)(?:\(\s*(?:[-+.\d(]|(?:MULTI|CIRCULAR|COMPOUND|CURVE|POINT|LINE|POLY|TRIANGLE|TIN|GEOMETRY)|EMPTY|$)|EMPTY))/i;

const hasXmlElement =
  (name: string) =>
  ({ text }: FileHead): boolean =>
    text[0] === '<' && new RegExp(`<(?:\\w+:)?${name}[\\s>]`, 'i').test(text);

/** The first entry whose sniff knows a file takes it, so the loosest come last. */
const REGISTRY: readonly Format[] = [
  {
    name: 'SRTM',
    holds: 'grid',
    extensions: ['.hgt'],
    description: 'a tile of 1° that is placed by its name, such as N45E006.hgt',
    sniff: ({ extension }) => extension === '.hgt',
    load: async () => (await import('../raster/hgt.js')).openHgt,
  },
  {
    name: 'GeoTIFF',
    holds: 'grid',
    extensions: ['.tif', '.tiff'],
    description: 'also BigTIFF and Cloud Optimized GeoTIFF',
    sniff: ({ start }) => /^(II[*+]\0|MM\0[*+])/.test(start),
    load: async () => (await import('../geotiff/read.js')).openGeoTiff,
  },
  {
    name: 'PMTiles',
    holds: 'grid',
    // An archive or a picture in a folder of terrain is more likely a map, so these two are read only when they are named.
    extensions: [],
    description: 'a .pmtiles archive of terrain tiles',
    sniff: ({ start }) => start.startsWith('PMTiles\x03'),
    load: async () => (await import('../web/pmtiles.js')).openPmTiles,
  },
  {
    name: 'PNG or WebP tile',
    holds: 'grid',
    extensions: [],
    description: 'with heights in its colours, as Terrarium or Mapbox encodes them',
    sniff: ({ start }) => /^(\x89PNG|RIFF.{4}WEBP)/s.test(start),
    load: async () => (await import('../web/image-file.js')).openImageFile,
  },
  {
    name: 'LAS',
    holds: 'grid',
    extensions: ['.las', '.laz'],
    description: 'a lidar point cloud, also as LAZ or COPC, which is gridded as it is read',
    sniff: ({ start }) => start.startsWith('LASF'),
    load: async () => (await import('../lidar/header.js')).openLas,
  },
  {
    name: 'Esri ASCII grid',
    holds: 'grid',
    extensions: ['.asc', '.grd'],
    description: 'with its CRS in a .prj file',
    sniff: ({ text }) => /^[ \t"]*ncols\b/im.test(text) && /^[ \t"]*[xy]llc/im.test(text),
    load: async () => (await import('../raster/ascii-grid.js')).openAsciiGrid,
  },
  {
    name: 'GDAL VRT',
    holds: 'grid',
    extensions: ['.vrt'],
    description: 'a mosaic, as gdalbuildvrt writes it; in a folder, its tiles are read instead',
    sniff: hasXmlElement('VRTDataset'),
    load: async () => (await import('../raster/vrt.js')).openVrt,
  },
  {
    name: 'GeoJSON',
    holds: 'features',
    extensions: ['.geojson', '.geojsonl', '.geojsons', '.json'],
    description: 'also a sequence of features, one to a line',
    sniff: ({ text }) => /^(?:\[\s*)?\{/.test(text),
    claims: /^\.geojson$/,
    load: async () => (await import('../vector/geojson.js')).readGeoJson,
  },
  {
    name: 'WKT',
    holds: 'features',
    extensions: ['.wkt'],
    description: 'one geometry or several; also EWKT',
    sniff: ({ text }) => WKT_START.test(text),
    claims: /^\.wkt$/,
    load: async () => (await import('../vector/wkt.js')).readWkt,
  },
  {
    name: 'Shapefile',
    holds: 'features',
    extensions: ['.shp'],
    description: 'with its .shx, .dbf, .prj and .cpg files',
    sniff: ({ start, extension }) => start.startsWith('\0\0\x27\x0a') && extension !== '.shx',
    load: async () => (await import('../vector/shapefile.js')).readShapefile,
  },
  {
    name: 'GeoPackage',
    holds: 'features',
    extensions: ['.gpkg'],
    description: 'its layers of features, not its rasters; FILE#LAYER chooses one',
    sniff: ({ start, extension }) => start.startsWith('SQLite format 3\0') || extension === '.gpkg',
    load: async () => (await import('../geopackage/read.js')).readGeoPackage,
  },
  {
    name: 'DXF',
    holds: 'features',
    extensions: ['.dxf'],
    description: 'an ASCII drawing, with its layers, blocks and unit',
    sniff: ({ text }) => /^(?:999 *\n.*\n\s*)*0 *\n *SECTION/i.test(text),
    load: async () => (await import('../vector/dxf.js')).readDxf,
  },
  {
    name: 'KML',
    holds: 'features',
    extensions: ['.kml', '.kmz'],
    description: 'placemarks, with their folders and altitudes',
    sniff: hasXmlElement('kml'),
    claims: /^\.kml$/,
    load: async () => (await import('../vector/kml.js')).readKml,
  },
  {
    name: 'GPX',
    holds: 'features',
    extensions: ['.gpx'],
    description: 'waypoints, routes and tracks',
    sniff: hasXmlElement('gpx'),
    claims: /^\.gpx$/,
    load: async () => (await import('../vector/gpx.js')).readGpxFeatures,
  },
  {
    name: 'LandXML',
    holds: 'mesh',
    extensions: ['.xml', '.landxml'],
    description: 'one or more named surfaces',
    sniff: hasXmlElement('LandXML'),
    load: async () => (await import('../tin/landxml.js')).readLandXml,
  },
  {
    name: 'PLY',
    holds: 'mesh',
    extensions: ['.ply'],
    description: 'ASCII or binary',
    sniff: ({ text }) => /^ply\s/i.test(text),
    load: async () => (await import('../tin/ply.js')).readPly,
  },
  {
    name: 'OBJ',
    holds: 'mesh',
    extensions: ['.obj'],
    description: 'with z up',
    sniff: ({ text, extension }) =>
      /^[^<][^\0]*$/.test(text) && (extension === '.obj' || /^[ \t]*v([ \t]+[-+]?[\d.]+(e[-+]?\d+)?){3}/m.test(text)),
    load: async () => (await import('../tin/obj.js')).readObj,
  },
  {
    name: 'Excel',
    holds: 'table',
    extensions: ['.xlsx', '.xlsm'],
    mustBeNamed: true,
    description: 'one sheet, as any table, but not from a folder; FILE#SHEET chooses it',
    // A workbook is a zip, which `unpackArchive` has turned into text by the time that it is sniffed.
    sniff: ({ text }) => text.startsWith('sep=, sheet\n'),
  },
  {
    name: 'x y z text',
    holds: 'table',
    extensions: ['.xyz', '.csv', '.tsv', '.txt', '.dat'],
    description: 'any table: a grid, scattered points, a list of observers or a profile',
    sniff: ({ text, extension }) =>
      /^(?!<[?!\w]|\{|\[\s*[-\d[{"])[^\0]+$/.test(text) && !/^\.(tiff?|ply)$/.test(extension),
  },
];

/**
 * The formats that Sightline reads. Any of them may also come in a .zip or a .gz.
 * @example
 * FORMATS.filter(({ holds }) => holds === 'grid').flatMap(({ extensions }) => extensions); // ['.hgt', '.tif', ...]
 */
export const FORMATS: readonly FormatDescription[] = REGISTRY.map(({ name, holds, extensions, description }) => ({
  name,
  holds,
  extensions,
  description,
}));

/** Recognises a file's format by how it starts. A format that must be converted first is not among them. */
export async function sniffFormat(source: ByteSource): Promise<Format | undefined> {
  const start = String.fromCharCode(...(await source.read(0, 64)));
  const head = { start, text: '', extension: extensionOf(source.name) };
  // Try the binary signatures first, so that a GeoTIFF loads no text decoder.
  const binary = REGISTRY.find(({ sniff }) => sniff(head));
  if (binary) return binary;
  const { decodeText } = await import('../text/decode.js');
  // A GeoJSON sequence starts with a record separator.
  head.text = decodeText(await source.read(0, HEAD_BYTES))
    .replace('\x1e', '')
    .trimStart();
  if (head.text === '') return undefined;
  const format = REGISTRY.find(({ sniff }) => sniff(head));
  if (format && format.holds !== 'table') return format;
  // The text of some formats that are not read would pass for a table.
  if (await (await import('../bytes/foreign.js')).foreignFormat(source, 'table')) return undefined;
  return REGISTRY.find(({ claims }) => claims?.test(head.extension)) ?? format;
}

/** The extensions of the formats that hold these things. Of tables, only .xyz is taken for a grid. */
export function listExtensions(...kinds: FormatDescription['holds'][]): string[] {
  // A VRT in a folder would only list the tiles beside it again.
  const own = REGISTRY.flatMap(({ holds, extensions, mustBeNamed }) =>
    kinds.includes(holds) && !mustBeNamed ? extensions : [],
  ).filter((ending) => ending !== '.vrt');
  return kinds.includes('grid') && !kinds.includes('table') ? [...own, '.xyz'] : own;
}

/**
 * Matches the names of the files that are read from a folder or an archive, for formats that hold these things.
 * @example
 * fileNamePattern('grid').test('N45E006.hgt.gz'); // true
 */
export const fileNamePattern = (...kinds: FormatDescription['holds'][]): RegExp =>
  new RegExp(`(?:\\${listExtensions(...kinds).join('|\\')})(?:\\.gz)?$|\\.zip$`, 'i');
