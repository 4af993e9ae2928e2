// Finds the files that a VRT lists, and gives each the place, the window and the values that the VRT states.
import { SightlineError } from '../../core/errors.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import { overlap, toMap } from '../../raster/transform.js';
import { type ByteSource, fileNameOf } from '../bytes/byte-source.js';
import { convertFirst } from '../bytes/foreign.js';
import { storedNodata } from '../raster/block-reader.js';
import type { ListedTile, Raster } from '../raster/raster.js';
import { checkTileCount, listNames } from './choose-tiles.js';
import { blocksWithin } from './mosaic.js';

/** The share of a cell that a window must hold for the cell to be read. */
const LEAST_SHARE = 0.01;

/** Paths count from the VRT's folder. Files that were `given` with it, as to a browser, are also found by name alone. */
export async function findListedFiles(
  vrt: ByteSource,
  listed: ListedTile[],
  given: ByteSource[],
): Promise<ByteSource[]> {
  checkTileCount(listed.length);
  const paths = listed.map(({ path }) => path.replaceAll('\\', '/').replace(/^\.\//, ''));
  const files: ByteSource[] = [];
  for (const path of paths) {
    const hasName = (other: string): boolean => fileNameOf(other) === fileNameOf(path);
    let file = await vrt.sibling(vrt.remote ? path.split('/').map(encodeURIComponent).join('/') : path);
    if (!file && paths.every((other) => other === path || !hasName(other))) {
      const namesakes = given.filter(({ name }) => hasName(name));
      if (namesakes.length === 1) [file] = namesakes;
    }
    const remedy = 'Put it there, or give it along with the VRT, as a browser and sightline view always need.';
    if (!file) throw new SightlineError('READ_FAILED', `It lists ${path}, which was not found. ${remedy}`);
    files.push(file);
  }
  return files;
}

function cropRaster(raster: Raster, window: GridWindow): Raster {
  const { storage } = raster;
  const { column, row, width, height } = window;
  if (width === raster.width && height === raster.height) return raster;
  const tile = { ...window, column: -column, row: -row, raster, blocks: storage.blocks.bind(storage) };
  return {
    ...raster,
    width,
    height,
    storage: {
      blockCells: storage.blockCells,
      workingBytes: storage.workingBytes,
      codecs: storage.codecs,
      layered: storage.layered,
      blocks: (area, wanted) => blocksWithin(tile, area, wanted),
      rowsAround(y: number): [number, number] {
        const [first, end] = storage.rowsAround(y + row);
        return [Math.max(0, first - row), Math.min(height, end - row)];
      },
    },
  };
}

/** The part of a tile that lies in the VRT, if any, with the transform that its two windows give it. */
function placeTile(raster: Raster, listing: ListedTile, frame: Raster): Raster | undefined {
  const whole = { column: 0, row: 0, width: raster.width, height: raster.height };
  const { from = whole, to = whole } = listing;
  const [across, down] = [to.width / from.width, to.height / from.height];
  const [left, top] = [to.column - from.column * across, to.row - from.row * down];
  const inFrame = {
    column: -left / across,
    row: -top / down,
    width: frame.width / across,
    height: frame.height / down,
  };
  const part = overlap(from, inFrame);
  if (!part) return undefined;
  const [column, row] = [part.column, part.row].map((start) => Math.floor(start + LEAST_SHARE));
  const [right, bottom] = [part.column + part.width, part.row + part.height].map((end) => Math.ceil(end - LEAST_SHARE));
  const window = overlap({ column, row, width: right - column, height: bottom - row }, whole);
  if (!window) return undefined;
  const t = frame.transform as Transform;
  const [x, y] = toMap(t, left + window.column * across, top + window.row * down);
  return { ...cropRaster(raster, window), transform: [x, t[1] * across, t[2] * down, y, t[4] * across, t[5] * down] };
}

/** Whether the VRT's type would round or clip a tile's values. A text grid states no type to go by. */
function isNarrowed({ sampleType: own, format }: Raster, { sampleType }: Raster): boolean {
  if (sampleType.startsWith('float') || !/GeoTIFF|SRTM/.test(format) || own === sampleType) return false;
  const bits = (type: string): number => Number(type.replace(/\D+/, ''));
  return own[0] === 'f' || bits(own) >= bits(sampleType) || (own[0] === 'i' && sampleType[0] === 'u');
}

/** `rasters` are the files of `frame.listed`, as they open on their own. What the VRT states overrides them. */
export function placeListedTiles(vrt: ByteSource, frame: Raster, rasters: Raster[], warn: WarningHandler): Raster[] {
  const [overridden, scaled]: string[][] = [[], []];
  const tiles = rasters.flatMap((raster, index) => {
    const listing = (frame.listed as ListedTile[])[index];
    if (isNarrowed(raster, frame))
      throw convertFirst(vrt, `VRT files whose dataType turns ${raster.sampleType} into ${frame.sampleType}`);
    const nodata = listing.nodata ?? (listing.usesMask ? raster.nodata : undefined);
    const [own, ...stated] = [raster.nodata, nodata, frame.nodata].map((value) =>
      storedNodata(value, raster.sampleType),
    );
    if (Number.isFinite(own) && !stated.includes(own)) overridden.push(raster.name);
    const { scale = 1, offset = 0 } = (frame.scale ?? frame.offset) === undefined ? raster : frame;
    if (scale !== (frame.scale ?? 1) || offset !== (frame.offset ?? 0)) scaled.push(raster.name);
    const tile = placeTile(raster, listing, frame);
    if (!tile) return [];
    const values = { nodata: nodata ?? frame.nodata, otherNodata: frame.nodata, scale, offset };
    const units = { crs: frame.crs ?? raster.crs, zUnit: frame.zUnit ?? raster.zUnit, xyUnit: undefined };
    return { ...tile, ...values, ...units, frame, isOpaque: nodata === undefined && !listing.usesMask };
  });
  if (overridden.length > 0) {
    const remedy = 'If that is wrong, make it again with gdalbuildvrt -srcnodata.';
    warn(
      `It takes the nodata value of ${listNames(overridden)} for a height, as in GDAL. ${remedy}`,
      'AMBIGUOUS_INPUT',
    );
  }
  if (scaled.length > 0)
    warn(`It states no scale or offset, so ${listNames(scaled)} keep their own, unlike in GDAL.`, 'AMBIGUOUS_INPUT');
  if (tiles.length > 0) return tiles;
  throw new SightlineError('INVALID_INPUT', 'None of its tiles lies within it. Make it again with gdalbuildvrt.');
}
