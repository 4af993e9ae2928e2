import { option, SightlineError, withFileName } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { checkOptions } from '../../core/options/declarations.js';
import { counted, formatLength, METRES_PER_UNIT } from '../../core/units.js';
import type { Crs } from '../../crs/crs.js';
import { describeXyUnit, type XyUnit } from '../../polygon/units.js';
import type { FileInput } from '../bytes/inputs.js';
import { READ_SCENE_OPTIONS, type ReadSceneOptions } from './options.js';
import { type FeatureSet, featuresOf, withVectorFiles } from './read.js';

/** What `isovist` and `prepareScene` take. Rings and lines are x0, y0, x1, y1, ... */
export interface SceneFile {
  /** In the file's order. Each is an outer ring, then its holes. */
  polygons: Float64Array[][];
  lines: Float64Array[];
  crs?: Crs;
  /** The unit of x and y, where there is no CRS and it is known. */
  xyUnit?: XyUnit;
  /** The names that `layer` can take. */
  layers: string[];
  /** Those that gave a wall. */
  layersUsed: string[];
  /** What the file holds that plays no part in a plan, in words. */
  unused: string[];
}

/** A plan narrower than this many metres is probably not in the unit that it states. */
const SMALLEST_PLAN = 2;
/** Nor is one in inches that lies this many units from the origin, as map coordinates do. */
const MAP_COORDINATE = 100_000;

/** Many programs leave the unit of their template in a DXF, whatever is drawn: GDAL's says inches. */
function chooseUnit(
  { name, features, crs, xyUnit: stated }: FeatureSet,
  options: ReadSceneOptions,
): XyUnit | undefined {
  const warn = (message: string): void => options.onWarning?.(`${name} ${message}`, 'DOUBTFUL_CRS');
  if (crs) {
    const unit = options.xyUnit ?? stated;
    if (unit && (crs.geographic || Math.abs(METRES_PER_UNIT[unit] / crs.unit - 1) > 1e-5)) {
      warn(
        `has a CRS, whose unit overrides ${describeXyUnit(unit)}. For plain coordinates, give ${option('crs', 'none')}.`,
      );
    }
    return undefined;
  }
  if (options.xyUnit || !stated || stated === 'm') return options.xyUnit ?? stated;
  const [west, south, east, north] = boxAround(features.flatMap(({ paths }) => paths));
  const metres = Math.max(east - west, north - south) * METRES_PER_UNIT[stated];
  if (metres < SMALLEST_PLAN || (stated === 'in' && Math.max(west, south, -east, -north) > MAP_COORDINATE)) {
    warn(
      `says that it is drawn in ${describeXyUnit(stated)}, which makes it ${formatLength(metres)} across. If that is wrong, give its unit, as in ${option('xyUnit', 'm')}.`,
    );
  }
  return stated;
}

/**
 * Reads the walls in any file that `readFeatures` reads. Several files make one scene.
 * @example
 * const { area } = await isovist(await readScene('examples/gallery.geojson'), { observer: [4, 3] });
 */
export async function readScene(
  input: FileInput | readonly FileInput[],
  options: ReadSceneOptions = {},
): Promise<SceneFile> {
  checkOptions(options, READ_SCENE_OPTIONS);
  const set = await withVectorFiles(input, options, (sources) => featuresOf(sources, options, true));
  const { name, features, crs, layers } = set;
  const walls = features.filter(({ type }) => type !== 'point');
  await withFileName(name, () => {
    if (walls.length === 0)
      throw new SightlineError('INVALID_INPUT', 'It holds no polygon or line. Give a file of walls.');
  });
  const polygons = walls.filter(({ type }) => type === 'polygon').map(({ paths }) => paths);
  const lines = walls.filter(({ type }) => type === 'line').map(({ paths }) => paths[0]);
  const xyUnit = chooseUnit(set, options);
  const unused = [
    ...(walls.length < features.length ? [counted(features.length - walls.length, 'point')] : []),
    ...(walls.some(({ heights }) => heights?.some((path) => path.some(Boolean))) ? ['z coordinates'] : []),
  ];
  const layersUsed = [...new Set(walls.flatMap(({ layer }) => layer ?? []))];
  return { polygons, lines, crs, layers, ...(xyUnit && { xyUnit }), layersUsed, unused };
}
