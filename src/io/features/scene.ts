import { SightlineError, withFileName } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { checkKnown } from '../../core/options/checks.js';
import { counted, formatLength, METRES_PER_UNIT } from '../../core/units.js';
import type { Crs } from '../../crs/crs.js';
import { checkXyUnit, describeXyUnit, type XyUnit } from '../../polygon/units.js';
import type { FileInput } from '../bytes/inputs.js';
import {
  type FeatureSet,
  featuresOf,
  READ_FEATURES_OPTIONS,
  type ReadFeaturesOptions,
  withVectorFiles,
} from './read.js';

export interface ReadSceneOptions extends ReadFeaturesOptions {
  /** The unit of a drawing that has no CRS. Default: a DXF's `$INSUNITS`, or else metres. */
  xyUnit?: XyUnit;
}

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
}

/** @internal A scene, with what the command tells of its file. */
export interface SceneInDetail {
  shapes: SceneFile;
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
  const warn = (message: string): void => options.onWarning?.(`${name} ${message}`);
  if (crs) {
    const unit = options.xyUnit ?? stated;
    if (unit && (crs.geographic || Math.abs(METRES_PER_UNIT[unit] / crs.unit - 1) > 1e-5)) {
      warn(`has a CRS, whose unit overrides ${describeXyUnit(unit)}. For plain coordinates, add --crs none.`);
    }
    return undefined;
  }
  if (options.xyUnit || !stated || stated === 'm') return options.xyUnit ?? stated;
  const [west, south, east, north] = boxAround(features.flatMap(({ paths }) => paths));
  const metres = Math.max(east - west, north - south) * METRES_PER_UNIT[stated];
  if (metres < SMALLEST_PLAN || (stated === 'in' && Math.max(west, south, -east, -north) > MAP_COORDINATE)) {
    warn(
      `says that it is drawn in ${describeXyUnit(stated)}, which makes it ${formatLength(metres)} across. If that is wrong, give its unit, as in --xy-unit m.`,
    );
  }
  return stated;
}

/** @internal */
export async function readSceneInDetail(
  input: FileInput | readonly FileInput[],
  options: ReadSceneOptions,
): Promise<SceneInDetail> {
  checkKnown(options, [...READ_FEATURES_OPTIONS, 'xyUnit']);
  checkXyUnit(options.xyUnit);
  const set = await withVectorFiles(input, options.signal, (sources) => featuresOf(sources, options, true));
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
  return { shapes: { polygons, lines, crs, layers, ...(xyUnit && { xyUnit }) }, layersUsed, unused };
}

/** Reads the walls in GeoJSON, WKT, a Shapefile, DXF, KML or GPX, zipped or not. Several files make one scene. */
export async function readScene(
  input: FileInput | readonly FileInput[],
  options: ReadSceneOptions = {},
): Promise<SceneFile> {
  return (await readSceneInDetail(input, options)).shapes;
}
