// Opens a GeoTIFF: its first image, its place on the map, and its mask.
import type { WarningHandler } from '../../core/run.js';
import type { Transform } from '../../grid/grid.js';
import { type ByteSource, damaged, findSidecar } from '../input/byte-source.js';
import { storedVoid } from '../raster/block-reader.js';
import { ChunkedStorage, type ChunkLayout } from '../raster/chunked-storage.js';
import { readGdalMetadata, readMetadataNumber, readWorldFile } from '../raster/metadata.js';
import { checkBand, type Raster, type RasterContext, type RasterMeaning, type Storage } from '../raster/raster.js';
import { Directory, TAG } from './directory.js';
import { crsFromGeoKeys, type GeoKeyFacts } from './geokeys-read.js';
import { readLayout } from './layout.js';

const MASK_SUBFILE = 4;
const MOST_IMAGES = 64;

async function readKeys(image: Directory, { crsGiven, warn }: RasterContext): Promise<GeoKeyFacts> {
  const directory = await image.numbers(TAG.geoKeys);
  if (directory.length === 0) return { pixelIsPoint: false };
  const tags = { directory, doubles: await image.numbers(TAG.geoDoubles), ascii: await image.text(TAG.geoAscii, true) };
  return crsFromGeoKeys(tags, crsGiven ? undefined : warn);
}

async function readTransform(
  image: Directory,
  pixelIsPoint: boolean,
  warn: WarningHandler,
): Promise<Transform | undefined> {
  const [across, down] = await image.numbers(TAG.pixelScale);
  const ties = await image.numbers(TAG.tiePoints);
  const m = await image.numbers(TAG.transformation);
  let t: Transform;
  if (across && down && ties.length >= 6) {
    if (down < 0) {
      warn('Its y scale is negative, which by the standard puts south up. As in GDAL, north is taken to be up.');
    }
    const south = Math.abs(down);
    t = [ties[3] - ties[0] * across, across, 0, ties[4] + ties[1] * south, 0, -south];
  } else if (m.length === 16) t = [m[3], m[0], m[1], m[7], m[4], m[5]];
  else {
    const { source } = image.file;
    const transform = await readWorldFile(source);
    if (transform || ties.length <= 6) return transform;
    const { convertFirst } = await import('../input/foreign.js');
    throw convertFirst(source, 'TIFFs placed by control points', 'gdalwarp -r bilinear FILE dem.tif');
  }
  const shift = pixelIsPoint ? 0.5 : 0;
  return [t[0] - shift * (t[1] + t[2]), t[1], t[2], t[3] - shift * (t[4] + t[5]), t[4], t[5]];
}

/** With a vertical CRS, the z of the pixel scale and tie point scale the heights. GDAL heeds them from GeoTIFF 1.1 on. */
async function readVerticalScale(image: Directory, warn: WarningHandler): Promise<RasterMeaning> {
  const m = await image.numbers(TAG.transformation);
  if (m.length === 16 && m[10] && (m[10] !== 1 || m[11] !== 0)) {
    warn(`Its matrix scales heights by ${m[10]} and adds ${m[11]}. As in GDAL, that is ignored.`);
  }
  const [, , scale] = await image.numbers(TAG.pixelScale);
  const [, , stored = 0, , , height = 0] = await image.numbers(TAG.tiePoints);
  const offset = height - stored * scale;
  if (!scale || (scale === 1 && offset === 0)) return {};
  const [, , minorRevision] = await image.numbers(TAG.geoKeys);
  if (minorRevision >= 1) return { scale, offset };
  warn(`Its GeoTIFF 1.0 tags scale heights by ${scale} and add ${offset}. As in GDAL, that is ignored.`);
  return {};
}

/** The image and band whose zeros mark voids: GDAL's mask, inside the file or beside it, or an alpha band. */
async function findMask(image: Directory, bands: number, band: number): Promise<[Directory, number] | undefined> {
  let other = await image.next();
  for (let count = 0; other && count < MOST_IMAGES; count++, other = await other.next()) {
    if ((await other.number(TAG.subfileType, 0)) === MASK_SUBFILE) return [other, 0];
  }
  const { source } = image.file;
  const sidecar = source.remote ? undefined : await findSidecar(source, '+.msk');
  if (sidecar) {
    const mask = await Directory.first(sidecar);
    return [mask, (await mask.number(TAG.samplesPerPixel, 1)) > band ? band : 0];
  }
  const lastIsAlpha = [1, 2].includes((await image.numbers(TAG.extraSamples)).at(-1) ?? 0);
  return lastIsAlpha && band < bands - 1 ? [image, bands - 1] : undefined;
}

function withMask(cells: Storage, mask: Storage): Storage {
  return {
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
}

function describeLayout(image: Directory, { encoding, chunkRows }: ChunkLayout): string {
  const chunks = image.has(TAG.tileWidth) ? `${encoding.width} × ${chunkRows} tiles` : `${chunkRows}-row strips`;
  return `${chunks}, ${encoding.compression === 'none' ? 'uncompressed' : encoding.compression.toUpperCase()}`;
}

export async function openGeoTiff(source: ByteSource, context: RasterContext): Promise<Raster> {
  const { inputs, warn } = context;
  const image = await Directory.first(source);
  const bands = await image.number(TAG.samplesPerPixel, 1);
  const band = (context.band ?? 1) - 1;
  if (bands === 0) throw damaged('it has no bands');
  checkBand(band + 1, bands);
  const layout = await readLayout(image, band);
  const { width, height, encoding } = layout;
  const nodata = readMetadataNumber('nodata value', await image.text(TAG.gdalNodata));
  encoding.nodata = storedVoid(nodata, encoding.type);
  layout.unwrittenIsVoid = encoding.nodata !== undefined;
  let storage: Storage = new ChunkedStorage(source, layout, inputs);

  const mask = await findMask(image, bands, band);
  if (mask) {
    const maskLayout = await readLayout(...mask);
    if (maskLayout.width !== width || maskLayout.height !== height) throw damaged('its mask is of another size');
    storage = withMask(storage, new ChunkedStorage(mask[0].file.source, maskLayout, inputs));
  }
  if (context.band === undefined && bands > (mask?.[0] === image ? 2 : 1)) {
    const picture = encoding.bits === 8 && bands >= 3 ? ', as a colour picture does' : '';
    warn(`It has ${bands} bands${picture}, and the first is taken for heights. Choose one with --band.`);
  }
  if ((await image.number(TAG.orientation, 1)) > 1) {
    warn('Its Orientation tag turns or mirrors the image. As in GDAL, that is ignored.');
  }

  const { crs, zUnit, pixelIsPoint } = await readKeys(image, context);
  const stated = readGdalMetadata((await image.text(TAG.gdalMetadata)) ?? '', band, warn);
  const mayScaleByTags = zUnit && bands === 1 && (stated.scale ?? stated.offset) === undefined;
  const { scale, offset } = mayScaleByTags ? await readVerticalScale(image, warn) : stated;
  return {
    name: source.name,
    format: 'GeoTIFF',
    layout: describeLayout(image, layout),
    width,
    height,
    bands,
    sampleType: encoding.type,
    transform: await readTransform(image, pixelIsPoint, warn),
    crs,
    zUnit: stated.zUnit ?? zUnit,
    nodata,
    scale,
    offset,
    hasGaps: mask !== undefined,
    storage,
  };
}
