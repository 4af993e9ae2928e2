// Masks: images whose zeros mark nodata.
import { type ByteSource, damaged, findSidecar } from '../bytes/byte-source.js';
import { ChunkedStorage } from '../raster/chunked-storage.js';
import type { Raster, RasterContext, Storage } from '../raster/raster.js';
import { Directory, TAG } from './directory.js';
import { readLayout } from './layout.js';

/** An image, and its band from 0. */
export type Mask = [Directory, number];

/** GDAL's `.msk` file, which has one band for all, or one for each. */
export async function findMaskFile(source: ByteSource, context: RasterContext): Promise<Mask | undefined> {
  const sidecar = source.remote ? undefined : await findSidecar(source, '+.msk');
  if (!sidecar) return undefined;
  context.sidecars.add(sidecar.name);
  const [mask, band] = [await Directory.first(sidecar), (context.band ?? 1) - 1];
  return [mask, (await mask.number(TAG.samplesPerPixel, 1)) > band ? band : 0];
}

export async function withMask(raster: Raster, image: Mask | undefined, { inputs }: RasterContext): Promise<Raster> {
  if (!image) return raster;
  const layout = await readLayout(...image);
  if (layout.width !== raster.width || layout.height !== raster.height) throw damaged('its mask is of another size');
  const [cells, mask] = [raster.storage, new ChunkedStorage(image[0].file.source, layout, inputs)];
  const storage: Storage = {
    blockCells: Math.max(cells.blockCells, mask.blockCells),
    workingBytes: Math.max(cells.workingBytes, mask.workingBytes),
    codecs: [...cells.codecs, ...mask.codecs],
    layered: true,
    rowsAround: (row) => cells.rowsAround(row),
    async blocks(window, wanted) {
      const blocks = await cells.blocks(window, wanted);
      for (const block of blocks) if (block.ref) block.ref.masks = await mask.blocks(block, () => true);
      return blocks;
    },
  };
  return { ...raster, storage, hasGaps: true };
}
