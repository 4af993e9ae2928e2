// Breaklines from any vector file.

import { option, withFileName } from '../core/errors.js';
import { type Bounds, boxAround } from '../core/geometry/union.js';
import { METRES_PER_UNIT, type ZUnit } from '../core/units.js';
import type { WarningHandler } from '../core/warnings.js';
import { createConverter } from '../crs/convert.js';
import type { Crs } from '../crs/crs.js';
import { COMMON_NODATA } from '../raster/common-nodata.js';
import { invalid } from './bytes/byte-source.js';
import type { FileInput } from './bytes/inputs.js';
import { type FeatureSet, readFeaturesOfType } from './features/read.js';

/** GeoJSON in lon/lat, KML and GPX define their heights as metres. Other files are taken to use the points' unit. */
function heightReader(
  { format, crs, features }: FeatureSet,
  { zUnit = 'm', nodata }: { zUnit?: ZUnit; nodata?: number },
  warn: WarningHandler,
): (height: number) => number {
  const holds = (value: number): boolean => features.some(({ heights }) => heights?.some((z) => z.includes(value)));
  const suspect = COMMON_NODATA.find((value) => value !== nodata && holds(value));
  if (suspect)
    warn(
      `Some vertices have the height ${suspect}. If it means none, give ${option('nodata', suspect)}.`,
      'UNDECLARED_NODATA',
    );
  const isMetres = crs?.epsg === 4326 && ['GeoJSON', 'KML', 'GPX'].includes(format);
  if (isMetres && zUnit !== 'm' && features.some(({ heights }) => heights)) {
    warn(
      `Its heights are taken as metres, as ${format} defines them, though the points' are in ${zUnit}.`,
      'DOUBTFUL_CRS',
    );
  }
  const unit = isMetres ? METRES_PER_UNIT[zUnit] : 1;
  return (height) => (height === nodata ? Number.NaN : height / unit);
}

/** The lines and the rings of polygons, as `createTin` takes them. Their heights are given the points' unit. */
export async function readBreaklines(
  input: FileInput | readonly FileInput[],
  points: { crs?: Crs; zUnit?: ZUnit; bounds: Bounds },
  { nodata, ...options }: { nodata?: number; encoding?: string; signal?: AbortSignal; onWarning?: WarningHandler },
): Promise<number[][]> {
  const set = await readFeaturesOfType(input, ['line', 'polygon'], options);
  const { name, features, crs } = set;
  const heightOf = heightReader(set, { ...points, nodata }, (message, code) =>
    options.onWarning?.(`${name}: ${message}`, code),
  );
  return withFileName(name, async () => {
    const convert = crs && points.crs && (await createConverter(crs, points.crs, options.onWarning));
    const lines = features
      .filter(({ type }) => type !== 'point')
      .flatMap(({ type, paths, heights }) =>
        paths.map((path, ring) => {
          const line: number[] = [];
          for (let i = 0; 2 * i < path.length; i++) {
            const [x, y] = [path[2 * i], path[2 * i + 1]];
            line.push(...(convert ? convert(x, y) : [x, y]), heightOf(heights?.[ring][i] ?? Number.NaN));
          }
          return type === 'polygon' ? [...line, ...line.slice(0, 3)] : line;
        }),
      );
    if (lines.length === 0) throw invalid('It holds no lines.', 'Give lines or polygons as breaklines.');
    const [west, south, east, north] = boxAround(lines.map((line) => line.filter((_, at) => at % 3 < 2)));
    const { bounds } = points;
    if (west > bounds[2] || east < bounds[0] || south > bounds[3] || north < bounds[1]) {
      throw invalid(
        'The breaklines lie away from the points.',
        `Check both CRSs; name the points' with ${option('crs')}.`,
      );
    }
    return lines;
  });
}
