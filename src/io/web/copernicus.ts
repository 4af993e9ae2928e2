// The Copernicus DEM: a Cloud Optimized GeoTIFF for each square degree that has land.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { counted } from '../../core/units.js';
import { warnAloud } from '../../core/warnings.js';
import { resolveCrs } from '../../crs/resolve.js';
import { splitWindow } from '../../raster/blocks.js';
import type { Transform } from '../../raster/grid.js';
import { invalid } from '../bytes/byte-source.js';
import { HttpError, mapConcurrently } from '../bytes/http-client.js';
import { openGeoTiff } from '../geotiff/read.js';
import { plainEncoding, type Raster, type RasterContext } from '../raster/raster.js';
import { findArea, listTiles } from './area.js';
import { Fetcher, hideSecrets } from './fetcher.js';

/** The numbers in the names of GLO-30's and GLO-90's tiles: tenths of an arc second. */
type Spacing = 10 | 30;

const MAX_TILES = 100;
/** Fetching from more tiles than this is announced. */
const MANY_TILES = 4;
const SEA_BLOCK_SIDE = 256;
/** The size of GLO-30's cells at the equator, in degrees. */
const ARC_SECOND = 1 / 3600;

/** The notice that the licence prescribes for work made from the data. */
const creditFor = (products: string): string =>
  `Produced using Copernicus ${products} © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 ` +
  'provided under COPERNICUS by the European Union and ESA; all rights reserved';

const wrapLongitude = (lon: number): number => lon - 360 * Math.floor((lon + 180) / 360);

/** A tile is named for its south-west corner. */
function nameTile([lon, lat]: Pair, spacing: Spacing): string {
  const part = (degrees: number, letters: string, digits: number): string =>
    `${letters[degrees < 0 ? 1 : 0]}${String(Math.abs(degrees)).padStart(digits, '0')}_00`;
  return `Copernicus_DSM_COG_${spacing}_${part(lat, 'NS', 2)}_${part(wrapLongitude(lon), 'EW', 3)}_DEM`;
}

/** The names of a product's tiles. Only these lists tell sea from a tile that failed to arrive. */
async function fetchTileList(base: string, fetcher: Fetcher): Promise<string> {
  const url = `${base}/tileList.txt`;
  const bytes = await fetcher.fetchFile(url, (list) => {
    if (!/^Copernicus_DSM_COG_/m.test(new TextDecoder().decode(list)))
      throw invalid('It lists no tiles.', 'Check the address.');
  });
  if (bytes) return new TextDecoder().decode(bytes);
  throw new HttpError(
    hideSecrets(url),
    'the server has no such file, so land cannot be told from sea. Check the address.',
  );
}

/** A square degree at 0 m, with cells of the given size. As in a tile, the first centre is its north-west corner. */
function createSea([lon, lat]: Pair, [across, down]: Pair, crs: Raster['crs']): Raster {
  const [width, height] = [Math.round(1 / across), Math.round(1 / down)];
  const encoding = plainEncoding('sea', 'float32', SEA_BLOCK_SIDE);
  return {
    name: `the sea at ${lon},${lat}`,
    format: 'GeoTIFF',
    width,
    height,
    sampleType: 'float32',
    transform: [lon - across / 2, across, 0, lat + 1 + down / 2, 0, -down],
    crs,
    storage: {
      blockCells: SEA_BLOCK_SIDE ** 2,
      workingBytes: 0,
      codecs: [],
      rowsAround: (row) => [row, row + 1],
      blocks: async (window, wanted) =>
        splitWindow(window, SEA_BLOCK_SIDE).map((block) =>
          wanted(block) ? { ...block, ref: { encoding, pieces: [] } } : block,
        ),
    },
  };
}

/** Gives a raster for each square degree of the job's area. */
export async function openCopernicus(base: string, context: RasterContext): Promise<Raster[]> {
  const { inputs, onProgress } = context;
  const warn = warnAloud(inputs.onWarning);
  const [west, south, east, north] = (await findArea(context)).bounds;
  const [column, row] = [Math.floor(west), Math.floor(south)];
  const degrees = listTiles({ column, row, width: Math.min(east - column, 360), height: north - row });
  if (degrees.length > MAX_TILES) {
    const remedy = `Give a smaller ${option('radius')}, or use web:mapterhorn.`;
    throw new SightlineError(
      'LIMIT_EXCEEDED',
      `The job spans ${degrees.length} tiles of 1°, and the limit is ${MAX_TILES}. ${remedy}`,
    );
  }

  // Look for each degree in GLO-30, and then in GLO-90, which has all the land. A mirror may hold both in one folder.
  const fetcher = new Fetcher(context);
  const urls = new Map<Pair, string>();
  let coarse = 0;
  for (const spacing of [10, 30] as const) {
    if (urls.size === degrees.length) break;
    const folder = spacing === 10 ? base : base.replace('copernicus-dem-30m', 'copernicus-dem-90m');
    const list = await fetchTileList(folder, fetcher);
    if (spacing === 30 && !list.includes('_COG_30_')) {
      warn(
        'web:copernicus: The mirror has no GLO-90 tiles, so whatever GLO-30 lacks is taken for sea.',
        'INCOMPLETE_COVERAGE',
      );
    }
    for (const degree of degrees) {
      const name = nameTile(degree, spacing);
      if (urls.has(degree) || !list.includes(name)) continue;
      urls.set(degree, `${folder}/${name}/${name}.tif`);
      if (spacing === 30) coarse++;
    }
  }
  if (coarse > 0)
    warn(`web:copernicus: GLO-30 lacks ${counted(coarse, 'tile')} of land here, so GLO-90 is used there.`, 'FALLBACK');
  const count = [...urls.values()].filter((url) => fetcher.mustFetch(url)).length;
  if (count > MANY_TILES)
    warn(`web:copernicus: Fetching from ${count} tiles, of up to about 50 MB each.`, 'LARGE_DOWNLOAD');

  const openLand = ([[lon], url]: [Pair, string]): Promise<Raster> =>
    withFileName(hideSecrets(url), async () => {
      const raster = await openGeoTiff(await fetcher.openFile(url), context);
      if (!raster.transform) throw invalid('It has no position on the map.', 'Check the mirror.');
      // Tiles beyond the antimeridian continue the longitudes of the others.
      const [x, ...rest] = raster.transform;
      return { ...raster, transform: [x + lon - wrapLongitude(lon), ...rest] };
    });
  const land = await mapConcurrently([...urls], openLand, onProgress);

  // Give the sea the finest cells of the land, so that it makes the terrain no finer.
  const sizes = land.map(({ transform }) => transform as Transform);
  const finest = (term: number): number =>
    land.length > 0 ? Math.min(...sizes.map((t) => Math.abs(t[term]))) : ARC_SECOND;
  const crs = land[0]?.crs ?? (await resolveCrs('EPSG:4326'));
  const sea = degrees.flatMap((degree) => (urls.has(degree) ? [] : createSea(degree, [finest(1), finest(5)], crs)));
  const credit = creditFor(
    coarse === 0 ? 'WorldDEM-30' : coarse < land.length ? 'WorldDEM-30 and WorldDEM-90' : 'WorldDEM-90',
  );
  return [...land, ...sea].map((raster) => ({ ...raster, zUnit: 'm', credit }));
}
