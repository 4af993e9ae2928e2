import { SightlineError } from '../core/errors.js';
import { checkChoice, checkKnown, invalidOption } from '../core/options/checks.js';
import { Z_UNITS } from '../core/units.js';
import type { WarningHandler } from '../core/warnings.js';
import { triangulateWithBreaklines } from './build/breaklines.js';
import { linkFaces } from './build/faces.js';
import { triangulatePoints } from './build/points.js';
import { indexMesh } from './locate.js';
import { checkSize, type Tin, type TinUnits } from './tin.js';

export interface CreateTinOptions extends TinUnits {
  /** The three vertex numbers of each face, from 0 and wound either way. Default: the Delaunay triangulation. */
  triangles?: ArrayLike<number>;
  /** Lines that edges must follow, each as x, y, z over and over. A z of NaN takes the height of the ground there. */
  breaklines?: readonly ArrayLike<number>[];
  /** @internal What messages call each face. Default: its place, from 1. */
  faceNumbers?: ArrayLike<number>;
  onWarning?: WarningHandler;
}

const OPTIONS: readonly (keyof CreateTinOptions)[] = ['triangles', 'breaklines', 'crs', 'xyUnit', 'zUnit', 'onWarning'];
/** Products of three coordinates must stay far from overflow. */
const MAX_COORDINATE = 1e15;

function checkTriples(name: string, list: ArrayLike<number>): void {
  if (typeof list === 'object' && list?.length % 3 === 0 && (list.length === 0 || typeof list[0] === 'number')) return;
  const found = list?.length >= 0 ? `a list of ${list.length}` : list;
  throw invalidOption(name, 'a flat array of numbers, three for each', found);
}

function checkPoints(name: string, xyz: ArrayLike<number>, draped = false): void {
  checkTriples(name, xyz);
  for (let i = 0; i < xyz.length; i++) {
    if (typeof xyz[i] === 'number' && Math.abs(xyz[i]) < MAX_COORDINATE) continue;
    if (draped && i % 3 === 2 && Number.isNaN(xyz[i])) continue;
    const cause = `Point ${Math.floor(i / 3) + 1} has ${xyz[i]} for its ${'xyz'[i % 3]}.`;
    throw new SightlineError('INVALID_INPUT', `${cause} Correct it, or leave the point out.`);
  }
}

/**
 * Makes a TIN from points given as x, y, z over and over, or checks a mesh and links its faces. Bare points are put in
 * a new order, and the highest is kept where several share an x and y. A mesh keeps its order.
 */
export function createTin(xyz: ArrayLike<number>, options: CreateTinOptions = {}): Tin {
  checkKnown(options && { ...options, faceNumbers: undefined }, OPTIONS);
  const { triangles, breaklines, crs, xyUnit, zUnit, onWarning = (): void => {} } = options;
  if (xyUnit !== undefined) checkChoice('xyUnit', xyUnit, Z_UNITS);
  if (zUnit !== undefined) checkChoice('zUnit', zUnit, Z_UNITS);
  checkPoints('The points', xyz);
  if (triangles) checkTriples('triangles', triangles);
  checkSize(xyz.length / 3, (triangles?.length ?? 0) / 3);
  if (breaklines && !Array.isArray(breaklines)) throw invalidOption('breaklines', 'an array of lines', breaklines);
  for (const line of breaklines ?? []) checkPoints('Each breakline', line, true);
  if (triangles && breaklines) {
    const remedy = 'Add --points-only to triangulate its points again.';
    throw new SightlineError('INVALID_OPTION', `A mesh has its edges already, so it takes no breaklines. ${remedy}`);
  }
  const mesh = triangles
    ? linkFaces(xyz, triangles, onWarning, options.faceNumbers)
    : breaklines
      ? triangulateWithBreaklines(xyz, breaklines, onWarning)
      : triangulatePoints(xyz, onWarning);
  return { ...indexMesh(mesh), crs, xyUnit, zUnit };
}
