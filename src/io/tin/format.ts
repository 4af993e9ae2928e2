// Tells the formats of meshes and points apart.
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, extensionOf, invalid, isTiff } from '../bytes/byte-source.js';
import { foreignFormat } from '../bytes/foreign.js';
import { isAsciiGrid } from '../raster/ascii-grid.js';
import { decodeText } from '../text/decode.js';
import { vectorFormatOf } from '../vector/format.js';

type SurfaceFormat = 'LandXML' | 'OBJ' | 'PLY' | 'x y z text';

/** The files that count in a folder or an archive. */
export const SURFACE_NAMES = /\.(xml|landxml|obj|ply|csv|txt|xyz|tiff?|asc|grd|hgt)(\.gz)?$|\.zip$/i;

const HEAD_BYTES = 1 << 14;
const FORMS = 'Give LandXML, OBJ, PLY, x y z text or a DEM';

/** A file's format, if it is a mesh's. */
export async function meshFormatOf(source: ByteSource): Promise<SurfaceFormat | undefined> {
  const head = decodeText(await source.read(0, HEAD_BYTES)).trimStart();
  if (/^ply\s/i.test(head)) return 'PLY';
  if (head[0] === '<') return /<(\w+:)?LandXML[\s>]/i.test(head) ? 'LandXML' : undefined;
  const isObj = extensionOf(source.name) === '.obj' || /^[ \t]*v([ \t]+[-+]?[\d.]+(e[-+]?\d+)?){3}/m.test(head);
  return isObj && !head.includes('\0') ? 'OBJ' : undefined;
}

export async function formatOf(source: ByteSource): Promise<SurfaceFormat | 'grid'> {
  if (source.size === 0) throw invalid('It is empty.');
  const mesh = await meshFormatOf(source);
  if (mesh) return mesh;
  const bytes = await source.read(0, HEAD_BYTES);
  const head = decodeText(bytes);
  const extension = extensionOf(source.name);
  if (/^\.(hgt|tiff?)$/.test(extension) || (await isTiff(source)) || isAsciiGrid(head)) return 'grid';
  if (/^\.(stl|glb|gltf|fbx|dae|off|3ds)$/.test(extension)) {
    throw new SightlineError(
      'UNSUPPORTED',
      `Sightline does not read ${extension} files. Save the mesh as OBJ or PLY, with z up.`,
    );
  }
  if (extension === '.ply') throw invalid('It does not start as a PLY file does.');
  const foreign = await foreignFormat(source, 'points');
  if (foreign) throw foreign;
  const vector = await vectorFormatOf(source);
  if (vector) throw new SightlineError('UNSUPPORTED', `${vector} serves only for --breaklines. ${FORMS}.`);
  if (head.includes('\0') || /^\s*</.test(head))
    throw new SightlineError('UNSUPPORTED', `Its format is not known. ${FORMS}.`);
  return 'x y z text';
}
