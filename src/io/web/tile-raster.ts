// One zoom level of a set of Web Mercator tiles, over the area of a job, as a raster.
import { option, SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { counted, formatCount, formatPoint, MB } from '../../core/units.js';
import { type WarningHandler, warnAloud, warningOnce } from '../../core/warnings.js';
import { resolveCrs } from '../../crs/resolve.js';
import type { GridWindow } from '../../raster/grid.js';
import { mapConcurrently } from '../bytes/http-client.js';
import {
  type Compression,
  checkSize,
  type Raster,
  type RasterContext,
  type Storage,
  type TileEncoding,
} from '../raster/raster.js';
import { type Area, boundCircle, findArea, findTileRange, listTiles, placeTile, toTileSpace } from './area.js';
import { Pyramid, type Tile, type TileIndex, type Tileset, wrapTile } from './pyramid.js';

/** The most tiles that a job spans at the default zoom. */
const USUAL_TILES = 256;
const [MAX_FETCHED_TILES, MAX_LOCAL_TILES] = [4096, 65_536];
/** Fetching more tiles than this is announced. */
const MANY_TILES = 50;

const countTiles = ({ width, height }: GridWindow): number => width * height;

/** What a thread needs to decode images: the library, and the garbage that it leaves. */
export const countWorkingBytes = (pixels: number, codec: Compression): number =>
  (codec === 'png' ? 24 : 6) * MB + 24 * pixels;

export function requireEncoding(encoding: TileEncoding | undefined): TileEncoding {
  if (encoding) return encoding;
  const choices = `${option('tileEncoding', 'terrarium')} or ${option('tileEncoding', 'mapbox')}`;
  throw new SightlineError('INVALID_OPTION', `If its colours stand for heights, say how: give ${choices}.`);
}

/** The finest zoom, up to `finest`, at which the area spans at most `limit` tiles. */
function fitZoom({ bounds }: Area, finest: number, limit: number): number {
  let zoom = finest;
  while (zoom > 0 && countTiles(findTileRange(bounds, zoom)) > limit) zoom--;
  return zoom;
}

function checkTileCount(tileset: Tileset, area: Area, zoom: number): void {
  const limit = tileset.mustFetch ? MAX_FETCHED_TILES : MAX_LOCAL_TILES;
  const count = countTiles(findTileRange(area.bounds, zoom));
  if (count <= limit) return;
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    `The job spans ${formatCount(count)} tiles at zoom ${zoom}, and the limit is ${formatCount(limit)}. ` +
      `Give ${option('zoom', fitZoom(area, zoom, limit))} or less, or a smaller ${option('radius')}.`,
  );
}

/** Finds the finest zoom, up to `finest`, at which the source has a tile at one of a few points of the area. */
async function probeZoom(
  pyramid: Pyramid,
  { minZoom }: Tileset,
  { points, bounds }: Area,
  finest: number,
): Promise<number> {
  const [west, south, east, north] = bounds;
  const inner = [0.25, 0.75].flatMap((x) =>
    [0.25, 0.75].map((y): Pair => [west + x * (east - west), south + y * (north - south)]),
  );
  for (let zoom = finest; zoom >= minZoom; zoom--) {
    for (const point of [points[0], ...inner]) {
      const [x, y] = toTileSpace(point, zoom).map(Math.floor);
      if (await pyramid.fetch(wrapTile(zoom, [x, y]))) return zoom;
    }
  }
  const cause = `It has no tile at or near longitude,latitude ${formatPoint(points[0])}, at zoom ${finest} or below.`;
  throw new SightlineError(
    'READ_FAILED',
    `${cause} Check its address and the point, or give another ${option('zoom')}.`,
  );
}

async function chooseZoom(pyramid: Pyramid, tileset: Tileset, area: Area, asked?: number): Promise<number> {
  const { minZoom, maxZoom, globalZoom = 0 } = tileset;
  if (asked !== undefined && (asked < minZoom || asked > maxZoom)) {
    throw new SightlineError(
      'INVALID_OPTION',
      `Its zooms are ${minZoom} to ${maxZoom}. Give one of those as ${option('zoom')}.`,
    );
  }
  const finest = asked ?? Math.max(minZoom, fitZoom(area, maxZoom, USUAL_TILES));
  checkTileCount(tileset, area, finest);
  const found = await probeZoom(pyramid, tileset, area, finest);
  // The open sea may have only coarse tiles, which must not coarsen the coast.
  return asked ?? Math.max(found, Math.min(finest, globalZoom));
}

/** Says how many of the tiles about the points came from a coarser zoom, or from nowhere. */
function warnOfGaps(tiles: (Tile | undefined)[], zoom: number, warn: WarningHandler): void {
  const zooms = tiles.flatMap((tile) => (tile && tile.zoom < zoom ? tile.zoom : []));
  const absent = tiles.filter((tile) => !tile).length;
  const lacks = (count: number): string =>
    `It lacks ${formatCount(count)} of the ${counted(tiles.length, 'tile')} at zoom ${zoom}.`;
  if (zooms.length > 0) {
    warn(
      `${lacks(zooms.length)} Coarser tiles, down to zoom ${Math.min(...zooms)}, are enlarged in their place.`,
      'FALLBACK',
    );
  }
  if (absent > 0) warn(`${lacks(absent)} Their ground is nodata.`, 'INCOMPLETE_COVERAGE');
}

export async function openTileset(tileset: Tileset, context: RasterContext): Promise<Raster> {
  const { inputs, options = {}, onProgress } = context;
  const { name, format, credit } = tileset;
  const warn = warningOnce((message, code) => warnAloud(inputs.onWarning)(`${name}: ${message}`, code));
  const encoding = requireEncoding(options.tileEncoding ?? tileset.encoding);
  const area = await findArea(context, tileset.bounds);
  const pyramid = new Pyramid(tileset, encoding, inputs);
  const zoom = await chooseZoom(pyramid, tileset, area, options.zoom);
  const range = findTileRange(area.bounds, zoom);
  const { side, codecs } = pyramid;
  const [width, height] = [range.width * side, range.height * side];
  checkSize(width, height);

  // Fetch the tiles within the radius of each point. A job along lines has no radius, and fetches as it reads.
  const near = new Map<string, TileIndex>();
  for (const point of area.radius > 0 ? area.points : []) {
    for (const tile of listTiles(findTileRange(boundCircle(point, area.radius), zoom)))
      near.set(String(tile), wrapTile(zoom, tile));
  }
  const tiles = near.size > 0 ? [...near.values()] : listTiles(range).map((tile) => wrapTile(zoom, tile));
  const count = tiles.filter((tile) => tileset.mustFetch?.(tile)).length;
  if (count > MANY_TILES) {
    const remedy = `Each lower ${option('zoom')} takes a quarter as many.`;
    warn(
      `Fetching ${near.size > 0 ? '' : 'up to '}${formatCount(count)} tiles at zoom ${zoom}. ${remedy}`,
      'LARGE_DOWNLOAD',
    );
  }
  warnOfGaps(await mapConcurrently([...near.values()], (tile) => pyramid.find(tile), onProgress), zoom, warn);

  const storage: Storage = {
    blockCells: side * side,
    workingBytes: countWorkingBytes(side * side, codecs[0]),
    codecs,
    rowsAround: (row) => [row - (row % side), row - (row % side) + side],
    blocks: (window, wanted) =>
      mapConcurrently(listTiles(window, side), async ([x, y]) => {
        const block = { column: x * side, row: y * side, width: side, height: side };
        if (!wanted(block)) return block;
        const place: Pair = [range.column + x, range.row + y];
        const tile = await pyramid.find(wrapTile(zoom, place));
        if (tile?.zoom !== zoom && !near.has(String(place))) {
          const outcome = tile ? 'Coarser tiles are enlarged in their place.' : 'Their ground is nodata.';
          warn(`It lacks some tiles at zoom ${zoom}. ${outcome}`, tile ? 'FALLBACK' : 'INCOMPLETE_COVERAGE');
        }
        return { ...block, ref: tile?.ref };
      }),
  };
  return {
    name,
    format,
    layout: `zoom ${zoom}, ${side} × ${side} tiles, ${encoding}`,
    credit,
    resampled: `to tiles of zoom ${zoom} by their maker`,
    project: 'local',
    width,
    height,
    sampleType: 'float32',
    hasGaps: true,
    transform: placeTile([range.column, range.row], zoom, side),
    crs: await resolveCrs('EPSG:3857'),
    zUnit: 'm',
    storage,
  };
}
