// Recognises a file's format, opens it, and adds what its sidecars say.
import { SightlineError, withFileName } from '../../core/errors.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, damaged, findSidecar, isArchive } from '../bytes/byte-source.js';
import { fileNamePattern, listExtensions, sniffFormat } from '../formats/registry.js';
import { checkBand, type Raster, type RasterContext } from '../raster/raster.js';
import { applySidecars } from '../raster/sidecars.js';

/** The files that count as tiles in a folder or a zip. */
export const TILE_NAMES = fileNamePattern('grid');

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
  const raster = await open(source, context);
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

async function listMembers(source: ByteSource, { inputs }: RasterContext): Promise<ByteSource[]> {
  if (!(await isArchive(source))) return [source];
  const members = await (await import('../formats/unpack.js')).unpackArchive(source, inputs);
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
  const files: ByteSource[] = [];
  const named = new Set<ByteSource>();
  for (const source of sources) {
    throwIfAborted(inputs.signal);
    const members = await withFileName(source.name, () => listMembers(source, context));
    for (const member of members) files.push(member);
    if (members.length === 1 && !inputs.found.has(source)) named.add(members[0]);
  }
  const skipped =
    named.size < files.length
      ? await (await import('./choose-tiles.js')).findNonTerrain(files, (file) => named.has(file), warn)
      : new Set<ByteSource>();
  const rasters: Raster[] = [];
  for (const file of files) {
    if (files.length > 1) await yieldToEventLoop(inputs.signal);
    if (skipped.has(file)) continue;
    const onProgress = (done: number): void =>
      context.onProgress?.((rasters.length + done) / (files.length - skipped.size));
    rasters.push(await withFileName(file.name, () => openRaster(file, { ...context, onProgress })));
  }
  return { rasters, skipped: [...skipped].map(({ name }) => name) };
}
