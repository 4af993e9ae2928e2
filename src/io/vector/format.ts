// Tells a vector file's format from how it starts, whatever it is called.
import { type ByteSource, extensionOf, startOf } from '../bytes/byte-source.js';
import { decodeText } from '../text/decode.js';

export type VectorFormat = 'GeoJSON' | 'WKT' | 'Shapefile' | 'DXF' | 'KML' | 'GPX';

/** The members of an archive that are read. */
export const VECTOR_NAMES = /\.(geojson|geojson[ls]|json|wkt|shp|dxf|kml|gpx)$/i;

const HEAD_BYTES = 4096;
const SHAPEFILE_CODE = '\0\0\x27\x0a';
const STARTS: readonly (readonly [VectorFormat, RegExp])[] = [
  ['GeoJSON', /^(?:\[\s*)?\{/],
  ['KML', /^(?=<)[\s\S]*?<(?:\w+:)?kml[\s>]/],
  ['GPX', /^(?=<)[\s\S]*?<(?:\w+:)?gpx[\s>]/],
  ['DXF', /^(?:999 *\n.*\n\s*)*0 *\n *SECTION/i],
  [
    'WKT',
    /^(?:#.*\n\s*)*"?(?:SRID=|(?:MULTI|CIRCULAR|COMPOUND|CURVE)?(?:POINT|LINESTRING|LINEARRING|STRING|POLYGON|CURVE|SURFACE|TRIANGLE|TIN|POLYHEDRALSURFACE|GEOMETRYCOLLECTION)\s*(?:Z?M?\s*)(?:\(\s*(?:[-+.\d(]|(?:MULTI|CIRCULAR|COMPOUND|CURVE|POINT|LINE|POLY|TRIANGLE|TIN|GEOMETRY)|EMPTY|$)|EMPTY))/i,
  ],
];
const EXTENSIONS: Readonly<Record<string, VectorFormat>> = { '.geojson': 'GeoJSON', '.wkt': 'WKT', '.kml': 'KML' };

export async function vectorFormatOf(source: ByteSource): Promise<VectorFormat | undefined> {
  const extension = extensionOf(source.name);
  if ((await startOf(source)) === SHAPEFILE_CODE) return extension === '.shx' ? undefined : 'Shapefile';
  const head = decodeText(await source.read(0, HEAD_BYTES))
    .replace('\x1e', '')
    .trimStart();
  if (head === '') return undefined;
  return STARTS.find(([, start]) => start.test(head))?.[0] ?? EXTENSIONS[extension];
}
