import { option, SightlineError } from '../core/errors.js';
import { flattenGeoJson, type GeoJson, isGeoJson, warnIfLonLat } from '../core/geometry/geojson.js';
import { invalidOption } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { runSync, type Steps, stage } from '../core/steps.js';
import { triangulateWithBreaklines } from './build/breaklines.js';
import { linkFaces } from './build/faces.js';
import { triangulatePoints } from './build/points.js';
import { indexMesh } from './locate.js';
import { CREATE_TIN_OPTIONS, type CreateTinOptions } from './options.js';
import { checkSize, type Tin } from './tin.js';

/** Products of three coordinates must stay far from overflow. */
const MAX_COORDINATE = 1e15;

function checkTriples(name: string, list: ArrayLike<number>): void {
  if (typeof list === 'object' && list?.length % 3 === 0 && (list.length === 0 || typeof list[0] === 'number')) return;
  const found = list?.length >= 0 ? `a list of ${list.length}` : list;
  throw invalidOption(name, 'a flat array of numbers, three for each', found);
}

export function checkPoints(name: string, xyz: ArrayLike<number>, draped = false): void {
  checkTriples(name, xyz);
  for (let i = 0; i < xyz.length; i++) {
    if (typeof xyz[i] === 'number' && Math.abs(xyz[i]) < MAX_COORDINATE) continue;
    if (draped && i % 3 === 2 && Number.isNaN(xyz[i])) continue;
    const cause = `Point ${Math.floor(i / 3) + 1} has ${xyz[i]} for its ${'xyz'[i % 3]}.`;
    throw new SightlineError('INVALID_INPUT', `${cause} Correct it, or leave the point out.`);
  }
}

/** `createTin` on flat lists, in steps. `faceNumbers` are what messages call the faces, if not their places from 1. */
export function* createTinInSteps(
  xyz: ArrayLike<number>,
  options: CreateTinOptions & { breaklines?: readonly ArrayLike<number>[]; faceNumbers?: ArrayLike<number> },
): Steps<Tin> {
  const { triangles, breaklines, crs, xyUnit, zUnit, onWarning = (): void => {} } = options;
  checkPoints('The points', xyz);
  if (triangles) checkTriples('triangles', triangles);
  checkSize(xyz.length / 3, (triangles?.length ?? 0) / 3);
  if (breaklines && !Array.isArray(breaklines)) throw invalidOption('breaklines', 'an array of lines', breaklines);
  for (const line of breaklines ?? []) checkPoints('Each breakline', line, true);
  if (triangles && breaklines) {
    const remedy = `Triangulate its points again, as with ${option('pointsOnly')}.`;
    throw new SightlineError('INVALID_OPTION', `A mesh has its edges already, so it takes no breaklines. ${remedy}`);
  }
  const steps = triangles
    ? linkFaces(xyz, triangles, onWarning, options.faceNumbers)
    : breaklines
      ? triangulateWithBreaklines(xyz, breaklines, onWarning)
      : triangulatePoints(xyz, onWarning);
  return { ...indexMesh(yield* stage(0, 0.95, steps)), crs, xyUnit, zUnit };
}

/**
 * Makes a TIN from points given as x, y, z over and over, or checks a mesh and links its faces. Bare points are put in
 * a new order, and the highest is kept where several share an x and y. A mesh keeps its order. In GeoJSON, whether it is
 * given as the points or as `breaklines`, points are points, and lines and rings are breaklines.
 * @example
 * const pyramid = createTin([0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0, 5, 5, 8]);
 * pyramid.triangles.length / 3; // 4
 */
export function createTin(xyz: ArrayLike<number> | GeoJson, options: CreateTinOptions = {}): Tin {
  checkOptions(options, CREATE_TIN_OPTIONS);
  const inputs = [xyz, options.breaklines].filter(isGeoJson).map((input) => flattenGeoJson('The input', input, 3));
  const [points, lines] = [
    inputs.flatMap(({ points }) => points),
    inputs.flatMap((flat) => [...flat.lines, ...flat.polygons.flat()]),
  ];
  const flatPoints = isGeoJson(xyz) ? points : points.length > 0 ? [...Array.from(xyz), ...points] : xyz;
  const flatLines = isGeoJson(options.breaklines) ? undefined : options.breaklines;
  const breaklines = lines.length > 0 ? [...lines, ...(flatLines ?? [])] : flatLines;
  const tin = runSync(createTinInSteps(flatPoints, { ...options, breaklines }));
  if (isGeoJson(xyz) && !tin.crs && !tin.xyUnit) warnIfLonLat(tin.bounds, options.onWarning);
  return tin;
}
