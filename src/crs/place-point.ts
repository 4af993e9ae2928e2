import type { Pair } from '../core/options/checks.js';
import { COORDINATE_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import type { Crs } from './crs.js';
import { type PointPlacer, pointPlacer } from './points.js';

const OPTIONS = {
  ...COORDINATE_OPTIONS,
  inputCrs: {
    type: types.object<Crs>(),
    help: "the CRS of a point given as two numbers, such as a projected terrain's `inputCrs`",
  },
  ...WARNING_OPTIONS,
};

/** The converter that was used last, as the points of a list come one after another. */
let last: { from: Crs; to: Crs; convert: Promise<(x: number, y: number) => Pair> } | undefined;

/**
 * Takes a point, in any form that the analyses accept, to the coordinates of a CRS.
 *
 * @example
 * const { crs } = await readGrid('examples/jacksboro.tif');
 * const [x, y] = await placePoint('36.1983N,84.2308W', crs);
 */
export async function placePoint(
  point: Parameters<PointPlacer>[0],
  crs: Crs | undefined,
  options: Options<typeof OPTIONS> = {},
): Promise<Pair> {
  checkOptions(options, OPTIONS);
  const { inputCrs: from, onWarning } = options;
  const placed = (await pointPlacer(options, from ?? crs, [point]))(point);
  if (!from || !crs) return placed;
  if (last?.from !== from || last.to !== crs) {
    last = {
      from,
      to: crs,
      convert: import('./convert.js').then(({ createConverter }) => createConverter(from, crs, onWarning)),
    };
  }
  // Rounding to a millimetre puts the middle of a local projection at 0,0.
  const [x, y] = (await last.convert)(...placed).map((at) => Number(at.toFixed(crs.geographic ? 11 : 3)) + 0);
  return [x, y];
}
