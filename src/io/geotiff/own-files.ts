// Tells the results that Sightline wrote from terrain.
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, isTiff } from '../bytes/byte-source.js';
import { element, unescapeXml } from '../raster/metadata.js';
import type { Content } from '../raster/raster.js';
import { Directory, TAG } from './directory.js';

/**
 * Tells what a TIFF holds by its `SIGHTLINE_CONTENT` item.
 * Version 0.1.0 wrote none, but its masks and counts have their own nodata values,
 * and it saved a whole grid only from the top down, in tiles 256 rows high.
 */
export async function readContent(image: Directory): Promise<Content> {
  const stated = /"SIGHTLINE_CONTENT">(result|terrain)</.exec((await image.text(TAG.gdalMetadata)) ?? '');
  if (stated) return stated[1] as Content;
  if ((await image.text(TAG.software)) !== 'Sightline') return 'terrain';
  const [bits, nodata] = [await image.number(TAG.bitsPerSample, 1), await image.text(TAG.gdalNodata)];
  if ((bits === 8 && nodata === '255') || (bits === 32 && nodata === '4294967295')) return 'result';
  if (bits !== 32 || nodata !== 'nan') return 'terrain';
  if ((await image.number(TAG.tileWidth, 0)) !== 256) return 'unsure';
  const isTopDown = (await image.numbers(TAG.tileOffsets)).every((offset, i, all) => i === 0 || offset >= all[i - 1]);
  return isTopDown && (await image.number(TAG.tileHeight, 0)) >= 256 ? 'unsure' : 'result';
}

/** Whether GDAL's metadata says that band 2 is the bare ground, as that of `writeTerrain` does. */
export const holdsGround = (metadata: string): boolean =>
  element(metadata, 'Item', 'name="sightline_content"') === 'terrain' &&
  element(metadata, 'Item', 'role="description"', 'sample="1"') === 'ground';

export function readCredit(metadata: string): string | undefined {
  const text = element(metadata, 'Item', 'name="credit"');
  return text && unescapeXml(unescapeXml(text)).replace(/\p{Cc}+/gu, ' ');
}

/** False for a damaged file, whose fault is for its reader to explain. */
export async function isResultFile(source: ByteSource): Promise<boolean> {
  try {
    return (await isTiff(source)) && (await readContent(await Directory.first(source))) === 'result';
  } catch (error) {
    if (error instanceof SightlineError) return false;
    throw error;
  }
}
