// Recognises a file's format, opens it, and adds what its sidecars say.
import { SightlineError, withFileName } from '../../core/errors.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, damaged, fileNameOf, findSidecar, isArchive } from '../bytes/byte-source.js';
import { type FileInput, Inputs } from '../bytes/inputs.js';
import { fileNamePattern, listExtensions, sniffFormat } from '../formats/registry.js';
import { checkBand, type Raster, type RasterContext } from '../raster/raster.js';
import { applySidecars } from '../raster/sidecars.js';

/** The files that count as tiles in a folder or a zip. */
export const TILE_NAMES = fileNamePattern('grid');

/** The files that an input stands for. Results saved in a folder do not hide the tiles in its subfolders. */
export async function openTileFiles(input: FileInput | readonly FileInput[], inputs: Inputs): Promise<ByteSource[]> {
  const files = await inputs.open(input, TILE_NAMES);
  if (files.length === 0 || !files.every((file) => inputs.found.has(file))) return files;
  const { isResultFile } = await import('../geotiff/own-files.js');
  for (const file of files) if (!(/\.tiff?$/i.test(file.name) && (await isResultFile(file)))) return files;
  const results = new Set(files.map(({ name }) => fileNameOf(name)));
  return [...files, ...(await inputs.open(input, { test: (name) => TILE_NAMES.test(name) && !results.has(name) }))];
}

/** The names of the tiles that a folder or a VRT on disk stands for, as far as they can be found. */
export async function listTilesBehind(path: string): Promise<string[]> {
  if (/^https?:/i.test(path)) return [];
  const [inputs, names] = [await Inputs.create(), [] as string[]];
  try {
    for (const file of await openTileFiles(path, inputs)) {
      names.push(file.name);
      if (inputs.found.has(file) || (await sniffFormat(file))?.name !== 'GDAL VRT') continue;
      const { listed = [] } = await openFormat(file, { inputs, crsGiven: true, sidecars: new Set(), warn() {} });
      for (const tile of listed) names.push((await file.sibling(normalizePath(tile.path)))?.name ?? file.name);
    }
  } catch (error) {
    // Whoever opens the input says what is wrong with it.
    if (!(error instanceof SightlineError)) throw error;
  } finally {
    await inputs.close();
  }
  return names;
}

export function noGridIn(name: string): SightlineError {
  const endings = listExtensions('grid').join(', ');
  return new SightlineError(
    'UNSUPPORTED',
    `${name} holds no grid. Sightline looks in it for files that end in ${endings}.`,
  );
}

async function openFormat(source: ByteSource, context: RasterContext): Promise<Raster> {
  const format = await sniffFormat(source);
  if (format?.holds !== 'grid' && format?.holds !== 'table') {
    throw await (await import('../formats/refusal.js')).refuseFormat(source, 'grid');
  }
  const open = format.holds === 'grid' ? await format.load() : (await import('../raster/xyz-grid.js')).openXyzGrid;
  const isPutOff = context.isTile && format.name === 'Esri ASCII grid';
  const raster = await open((!isPutOff && (await source.whole?.())) || source, context);
  // A GeoTIFF's reader finds its own mask, which may lie inside it.
  if (raster.format === 'GeoTIFF' || source.remote || !(await findSidecar(source, '+.msk'))) return raster;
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

async function listMembers(source: ByteSource, { inputs, isTile }: RasterContext): Promise<ByteSource[]> {
  if (!(await isArchive(source))) return [source];
  const isLater = isTile && /\.(asc|grd)\.gz$/i.test(source.name) && (await source.read(0, 1))[0] === 0x1f;
  if (isLater) return [await (await import('../bytes/archive.js')).openGzipLater(source, inputs)];
  const members = await (await import('../formats/unpack.js')).unpackArchive(source, inputs);
  const tiles = members.length === 1 ? members : members.filter(({ name }) => TILE_NAMES.test(name));
  if (tiles.length > 0) return tiles;
  throw (await (await import('../bytes/foreign.js')).foreignAmong(members, 'grid')) ?? noGridIn(source.name);
}

const normalizePath = (path: string): string => path.replaceAll('\\', '/').replace(/^\.\//, '');

/** The tiles that a VRT lists, in their places. `given` are the files that came with it. */
async function openListed(
  vrt: ByteSource,
  frame: Raster,
  given: ByteSource[],
  context: RasterContext,
): Promise<Raster[]> {
  const { findListedFiles, placeListedTiles } = await import('./vrt-tiles.js');
  const { listed = [] } = frame;
  const own = {
    ...context,
    isTile: true,
    crsGiven: context.crsGiven || frame.crs !== undefined,
    onProgress: undefined,
  };
  const rasters: Raster[] = [];
  for (const [index, file] of (await findListedFiles(vrt, listed, given)).entries()) {
    await yieldToEventLoop(context.inputs.signal);
    const raster = await withFileName(file.name, async () =>
      openRaster((await listMembers(file, own))[0], { ...own, band: listed[index].band }),
    );
    if (raster.listed || raster.cloud || raster.project)
      throw (await import('../bytes/foreign.js')).convertFirst(
        vrt,
        'VRT files that list other VRT files, point clouds or web tiles',
      );
    rasters.push(raster);
    context.onProgress?.(rasters.length / listed.length);
  }
  context.sidecars.add(vrt.name);
  return placeListedTiles(vrt, frame, rasters, (message, code) => context.warn(`${vrt.name}: ${message}`, code));
}

/** The rasters in some files and archives, and the names of those that were passed over. */
export async function openRasters(
  sources: readonly ByteSource[],
  context: RasterContext,
): Promise<{ rasters: Raster[]; skipped: string[] }> {
  const { inputs, warn } = context;
  const files: ByteSource[] = [];
  const named = new Set<ByteSource>();
  for (const source of sources) {
    throwIfAborted(inputs.signal);
    const members = await withFileName(source.name, () =>
      listMembers(source, { ...context, isTile: sources.length > 1 }),
    );
    for (const member of members) files.push(member);
    if (members.length === 1 && !inputs.found.has(source)) named.add(members[0]);
  }
  const skipped =
    named.size < files.length
      ? await (await import('./choose-tiles.js')).findNonTerrain(files, (file) => named.has(file), warn)
      : new Set<ByteSource>();
  const [count, isVrt] = [files.length - skipped.size, ({ name }: ByteSource): number => Number(/\.vrt$/i.test(name))];
  const opened = new Map<ByteSource, Raster[]>();
  // Open VRTs first, so that a tile that is given along with its VRT is read only as the VRT says.
  const listed = new Set<string>();
  for (const file of [...files].sort((a, b) => isVrt(b) - isVrt(a))) {
    if (files.length > 1) await yieldToEventLoop(inputs.signal);
    if (skipped.has(file) || (listed.size > 0 && listed.has(normalizePath(file.name)))) continue;
    const onProgress = (done: number): void => context.onProgress?.((opened.size + done) / count);
    const own = { ...context, onProgress, isTile: count > 1 };
    const raster = await withFileName(file.name, () => openRaster(file, own));
    const tiles = raster.listed ? await withFileName(file.name, () => openListed(file, raster, files, own)) : [raster];
    if (raster.listed) for (const { name } of tiles) listed.add(normalizePath(name));
    opened.set(file, tiles);
  }
  return { rasters: files.flatMap((file) => opened.get(file) ?? []), skipped: [...skipped].map(({ name }) => name) };
}
