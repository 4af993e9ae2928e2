// Reads the polygons of a file as an area on a terrain.
import { SightlineError, withFileName } from '../core/errors.js';
import { WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import type { Crs } from '../crs/crs.js';
import { readFeaturesOfType } from './features/read.js';
import { FILE_OPTIONS } from './options.js';

const READ_AREA_OPTIONS = {
  crs: { type: types.object<Crs>(), help: "the terrain's CRS, to which the polygons are converted" },
  inputCrs: { type: types.object<Crs>(), help: "the CRS of a file that states none: a projected terrain's `inputCrs`" },
  encoding: FILE_OPTIONS.encoding,
  ...WARNING_OPTIONS,
};

export interface ReadAreaOptions extends Options<typeof READ_AREA_OPTIONS> {}

/** Each edge is converted in pieces, as it may bend in the terrain's CRS. */
const EDGE_PIECES = 8;

/**
 * Reads the polygons of any vector file, in a terrain's coordinates, as the `area` of `siteObservers`.
 * @example
 * const area = await readArea('examples/gallery.geojson');
 */
export async function readArea(path: string, options: ReadAreaOptions = {}): Promise<ArrayLike<number>[][]> {
  checkOptions(options, READ_AREA_OPTIONS);
  const { crs, encoding, onWarning } = options;
  const set = await readFeaturesOfType(path, ['polygon'], { encoding, onWarning });
  const polygons = set.features.filter(({ type }) => type === 'polygon').map(({ paths }) => paths);
  if (polygons.length === 0)
    throw new SightlineError('INVALID_INPUT', `${path} holds no polygon. Give the area as one.`);
  if (set.crs && !crs)
    onWarning?.(
      `${path} has a CRS, but the terrain has none, so its coordinates are used as they are.`,
      'DOUBTFUL_CRS',
    );
  const from = set.crs ?? options.inputCrs;
  if (!from || !crs) return polygons;
  const convert = await (await import('../crs/convert.js')).createConverter(from, crs, onWarning);
  const converted = (ring: Float64Array): number[] =>
    Array.from({ length: (EDGE_PIECES * ring.length) / 2 }, (_, piece) => {
      const [at, along] = [2 * Math.floor(piece / EDGE_PIECES), (piece % EDGE_PIECES) / EDGE_PIECES];
      const [x, y] = [at, at + 1].map((i) => ring[i] + along * (ring[(i + 2) % ring.length] - ring[i]));
      return convert(x, y);
    }).flat();
  return withFileName(path, () => polygons.map((rings) => rings.map(converted)));
}
