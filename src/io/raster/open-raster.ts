// Recognises a file's format, opens it, and adds what its sidecars say.
import { SightlineError, withFileName } from '../../core/errors.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, damaged, extensionOf, findSidecar, isArchive, isTiff } from '../bytes/byte-source.js';
import { checkBand, type Raster, type RasterContext } from './raster.js';
import { applySidecars } from './sidecars.js';

/** The files that count as tiles in a folder or a zip. */
export const TILE_NAMES = /\.(tiff?|asc|grd|xyz|hgt)(\.gz)?$|\.zip$/i;

const HEAD_BYTES = 4096;

export function noGridIn(name: string): SightlineError {
  return new SightlineError(
    'UNSUPPORTED',
    `${name} holds no grid. Sightline looks in it for files that end in .tif, .asc, .grd, .xyz or .hgt.`,
  );
}

/** The lines of WKT, DXF, OBJ and PLY would pass for those of a damaged table. */
async function isShapeText(source: ByteSource): Promise<boolean> {
  const [vector, mesh] = await Promise.all([import('../vector/format.js'), import('../tin/format.js')]);
  return Boolean((await vector.vectorFormatOf(source)) ?? (await mesh.meshFormatOf(source)));
}

async function openOther(source: ByteSource, context: RasterContext): Promise<Raster> {
  if (source.size === 0) throw damaged('it is empty');
  const { decodeText } = await import('../text/decode.js');
  const head = decodeText(await source.read(0, HEAD_BYTES));
  const { isAsciiGrid, openAsciiGrid } = await import('./ascii-grid.js');
  if (isAsciiGrid(head)) return openAsciiGrid(source, context);
  const foreign = await (await import('../bytes/foreign.js')).foreignFormat(source, 'grid');
  if (foreign) throw foreign;
  if (/^\.tiff?$/.test(extensionOf(source.name))) throw damaged('it does not start as a TIFF does');
  const isTable = !head.includes('\0') && /^[^\n]*\d[^\n]*$/m.test(head) && !/^\s*[<{[]/.test(head);
  if (isTable && !(await isShapeText(source))) {
    return (await import('./xyz-grid.js')).openXyzGrid(source, context);
  }
  throw new SightlineError(
    'UNSUPPORTED',
    'This is not a GeoTIFF, an Esri ASCII grid, x y z text or an SRTM tile. If it is a grid, convert it with gdal_translate.',
  );
}

async function openFormat(source: ByteSource, context: RasterContext): Promise<Raster> {
  const isHgt = extensionOf(source.name) === '.hgt';
  if (!isHgt && (await isTiff(source))) return (await import('../geotiff/read.js')).openGeoTiff(source, context);
  const raster = await (isHgt ? (await import('./hgt.js')).openHgt : openOther)(source, context);
  if (source.remote || !(await findSidecar(source, '+.msk'))) return raster;
  const { findMaskFile, withMask } = await import('../geotiff/mask.js');
  return withMask(raster, await findMaskFile(source, context), context);
}

async function openRaster(source: ByteSource, context: RasterContext): Promise<Raster> {
  const warn: WarningHandler = (message, code) => context.warn(`${source.name}: ${message}`, code);
  const raster = await openFormat(source, { ...context, warn });
  checkBand(context.band ?? 1, raster.bands ?? 1);
  await applySidecars(raster, source, { ...context, warn });
  if (!raster.transform && raster.hasControlPoints) {
    const { convertFirst } = await import('../bytes/foreign.js');
    throw convertFirst(source, 'TIFFs placed by control points', 'gdalwarp -r bilinear FILE dem.tif');
  }
  raster.zUnit ??= raster.crs?.zUnit;
  const { transform: t, scale = 1, offset = 0 } = raster;
  if (t && (!t.every(Number.isFinite) || t[1] * t[5] === t[2] * t[4])) throw damaged('its cells are given no area');
  if (!Number.isFinite(scale + offset) || scale === 0) throw damaged(`its scale is ${scale} and its offset ${offset}`);
  return raster;
}

async function membersOf(source: ByteSource, { inputs }: RasterContext): Promise<ByteSource[]> {
  if (!(await isArchive(source))) return [source];
  const members = await (await import('../bytes/archive.js')).openArchive(source, inputs);
  const tiles = members.length === 1 ? members : members.filter(({ name }) => TILE_NAMES.test(name));
  if (tiles.length > 0) return tiles;
  throw (await (await import('../bytes/foreign.js')).foreignAmong(members, 'grid')) ?? noGridIn(source.name);
}

/** The rasters in some files and archives, and the names of those that were passed over. */
export async function openRasters(
  sources: readonly ByteSource[],
  context: RasterContext,
): Promise<{ rasters: Raster[]; skipped: string[] }> {
  const { inputs, warn } = context;
  const attempt = <T>(source: ByteSource, name: string, step: () => Promise<T>): Promise<T> =>
    withFileName(name, step).catch(async (error) => {
      throw await (await import('../kinds.js')).withRightCommand(error, source, 'a grid');
    });
  /** Each file, and the source that it is or came from. */
  const files = new Map<ByteSource, ByteSource>();
  const named = new Set<ByteSource>();
  for (const source of sources) {
    throwIfAborted(inputs.signal);
    const members = await attempt(source, source.name, () => membersOf(source, context));
    for (const member of members) files.set(member, source);
    if (members.length === 1 && !inputs.found.has(source)) named.add(members[0]);
  }
  const skipped =
    named.size < files.size
      ? await (await import('./choose-tiles.js')).findNonTerrain([...files.keys()], (file) => named.has(file), warn)
      : new Set<ByteSource>();
  const rasters: Raster[] = [];
  for (const [file, source] of files) {
    if (files.size > 1) await yieldToEventLoop(inputs.signal);
    if (skipped.has(file)) continue;
    const onProgress = (done: number): void =>
      context.onProgress?.((rasters.length + done) / (files.size - skipped.size));
    rasters.push(await attempt(source, file.name, () => openRaster(file, { ...context, onProgress })));
  }
  return { rasters, skipped: [...skipped].map(({ name }) => name) };
}
