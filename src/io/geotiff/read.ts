// Opens a GeoTIFF: its first image, its place on the map, and its mask.
import { option } from '../../core/errors.js';
import { type WarningHandler, warnAloud } from '../../core/warnings.js';
import type { Transform } from '../../raster/grid.js';
import { type ByteSource, damaged } from '../bytes/byte-source.js';
import { storedNodata } from '../raster/block-reader.js';
import { ChunkedStorage, type ChunkLayout } from '../raster/chunked-storage.js';
import { readGdalMetadata, readMetadataNumber } from '../raster/metadata.js';
import { checkBand, type Raster, type RasterContext, type RasterMetadata } from '../raster/raster.js';
import { Directory, TAG } from './directory.js';
import { crsFromGeoKeys, type GeoKeyFacts } from './geokeys-read.js';
import { readLayout } from './layout.js';
import { findMaskFile, type Mask, withMask } from './mask.js';
import { holdsGround, readContent, readCredit } from './own-files.js';

/** Bits of the subfile type. */
const [OVERVIEW, MASK] = [1, 4];
const MAX_IMAGES = 64;

async function readKeys(image: Directory, { crsGiven, inputs, warn }: RasterContext): Promise<GeoKeyFacts> {
  const directory = await image.numbers(TAG.geoKeys);
  if (directory.length === 0) return { pixelIsPoint: false };
  const tags = { directory, doubles: await image.numbers(TAG.geoDoubles), ascii: await image.text(TAG.geoAscii, true) };
  // A CRS that is not understood may make feet pass for metres, so these warnings are given even without a handler.
  const aloud: WarningHandler = (message, code) => warnAloud(undefined)(`${image.file.source.name}: ${message}`, code);
  return crsFromGeoKeys(
    tags,
    crsGiven ? undefined : (message) => (inputs.onWarning ? warn : aloud)(message, 'DOUBTFUL_CRS'),
  );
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
      warn(
        'Its y scale is negative, which by the standard puts south up. As in GDAL, north is taken to be up.',
        'AMBIGUOUS_INPUT',
      );
    }
    const south = Math.abs(down);
    t = [ties[3] - ties[0] * across, across, 0, ties[4] + ties[1] * south, 0, -south];
  } else if (m.length === 16) t = [m[3], m[0], m[1], m[7], m[4], m[5]];
  else return undefined;
  const shift = pixelIsPoint ? 0.5 : 0;
  return [t[0] - shift * (t[1] + t[2]), t[1], t[2], t[3] - shift * (t[4] + t[5]), t[4], t[5]];
}

/** With a vertical CRS, the z of the pixel scale and tie point scale the heights. GDAL heeds them from GeoTIFF 1.1 on. */
async function readVerticalScale(image: Directory, warn: WarningHandler): Promise<RasterMetadata> {
  const m = await image.numbers(TAG.transformation);
  if (m.length === 16 && m[10] && (m[10] !== 1 || m[11] !== 0)) {
    warn(`Its matrix scales heights by ${m[10]} and adds ${m[11]}. As in GDAL, that is ignored.`, 'UNUSED_INPUT');
  }
  const [, , scale] = await image.numbers(TAG.pixelScale);
  const [, , stored = 0, , , height = 0] = await image.numbers(TAG.tiePoints);
  const offset = height - stored * scale;
  if (!scale || (scale === 1 && offset === 0)) return {};
  const [, , minorRevision] = await image.numbers(TAG.geoKeys);
  if (minorRevision >= 1) return { scale, offset };
  warn(
    `Its GeoTIFF 1.0 tags scale heights by ${scale} and add ${offset}. As in GDAL, that is ignored.`,
    'UNUSED_INPUT',
  );
  return {};
}

/** The images after the first, with their subfile types. */
async function laterImages(first: Directory): Promise<[Directory, number][]> {
  const images: [Directory, number][] = [];
  for (let image = await first.next(); image && images.length < MAX_IMAGES; image = await image.next()) {
    images.push([image, await image.number(TAG.subfileType, 0)]);
    if (images.at(-1)?.[1] === MASK) break;
  }
  return images;
}

/** GDAL's mask, inside the file or beside it, or else an alpha band. */
async function findMask(image: Directory, bands: number, context: RasterContext): Promise<Mask | undefined> {
  const others = await laterImages(image);
  if (others.some(([, type]) => !(type & (OVERVIEW | MASK)))) {
    context.warn(
      'It holds several images, and only the first is read. Extract another with gdal_translate.',
      'UNUSED_INPUT',
    );
  }
  const [inner] = others.find(([, type]) => type === MASK) ?? [];
  const mask: Mask | undefined = inner ? [inner, 0] : await findMaskFile(image.file.source, context);
  const lastIsAlpha = [1, 2].includes((await image.numbers(TAG.extraSamples)).at(-1) ?? 0);
  return mask ?? (lastIsAlpha && (context.band ?? 1) < bands ? [image, bands - 1] : undefined);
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
  encoding.nodata = storedNodata(nodata, encoding.type);
  layout.unwrittenIsNodata = encoding.nodata !== undefined;

  const mask = await findMask(image, bands, context);
  const metadata = (await image.text(TAG.gdalMetadata)) ?? '';
  const hasGround = context.band === undefined && bands === 2 && holdsGround(metadata);
  if (context.band === undefined && !hasGround && bands > (mask?.[0] === image ? 2 : 1)) {
    const picture = encoding.bits === 8 && bands >= 3 ? ', as a colour picture does' : '';
    warn(
      `It has ${bands} bands${picture}, and the first is taken for heights. Choose one with ${option('band')}.`,
      'AMBIGUOUS_INPUT',
    );
  }
  if ((await image.number(TAG.orientation, 1)) > 1) {
    warn('Its Orientation tag turns or mirrors the image. As in GDAL, that is ignored.', 'UNUSED_INPUT');
  }

  const { crs, zUnit, pixelIsPoint } = await readKeys(image, context);
  const stated = readGdalMetadata(metadata, band, warn);
  const mayScaleByTags = zUnit && bands === 1 && (stated.scale ?? stated.offset) === undefined;
  const { scale, offset } = mayScaleByTags ? await readVerticalScale(image, warn) : stated;
  const raster: Raster = {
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
    nodata: nodata ?? stated.nodata,
    scale,
    offset,
    hasControlPoints: (await image.numbers(TAG.tiePoints)).length > 6,
    content: await readContent(image),
    credit: readCredit(metadata),
    ground: hasGround ? await openGeoTiff(source, { ...context, band: 2, warn: () => {} }) : undefined,
    storage: new ChunkedStorage(source, layout, inputs),
  };
  return withMask(raster, mask, context);
}
