import { SightlineError } from '../core/errors.js';
import type { Bounds } from '../core/geometry/union.js';
import { invalidOption } from '../core/options/checks.js';
import { METRES_PER_UNIT, type ZUnit } from '../core/units.js';
import type { CrsInput, GroundFrame } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';
import { crsOf } from '../crs/resolve.js';

/** A TIN's CRS and units. */
export interface TinUnits {
  crs?: CrsInput;
  /** The unit of x and y where there is no CRS. Default: metres. */
  xyUnit?: ZUnit;
  /** The unit of the heights. Default: metres. */
  zUnit?: ZUnit;
}

/** Edge k of a triangle runs from its corner k to the next, and is numbered `3 * triangle + k`. */
export interface Mesh {
  /** x, y and z of each vertex. */
  vertices: Float64Array;
  /** The three vertices of each triangle, counter-clockwise from above. */
  triangles: Uint32Array;
  /** @internal The same edge in the neighbouring triangle, or -1. */
  twinEdges: Int32Array;
}

/** A triangulated terrain, with one height at each x, y. Its arrays are shared with workers, and must not be changed. */
export interface Tin extends Mesh, TinUnits {
  bounds: Bounds;
  /** @internal The edges that have no neighbour. */
  border: Uint32Array;
  /** @internal The bounds of each run of `RUN` triangles. */
  boxes: Float64Array;
}

/** Triangles that are close in number are mostly close on the ground, so runs of them make a cheap index. */
export const RUN = 128;

export function checkTin(tin: Tin): void {
  if (tin?.boxes instanceof Float64Array && tin.twinEdges?.length === tin.triangles?.length) return;
  throw invalidOption('The terrain', 'a TIN from createTin or readTin', tin);
}

const MAX_VERTICES = 50_000_000;

export function checkSize(vertices: number, faces: number): void {
  if (vertices <= MAX_VERTICES && faces <= 2 * MAX_VERTICES) return;
  const limit = 'A TIN may have at most 50 million vertices and 100 million faces.';
  throw new SightlineError('LIMIT_EXCEEDED', `${limit} Thin it, or cut it into parts.`);
}

/** How x and y measure on the ground at a point. */
export async function frameOf(tin: TinUnits, x: number, y: number): Promise<GroundFrame> {
  const frame = await groundFrame(await crsOf(tin), x, y);
  const unit = METRES_PER_UNIT[tin.xyUnit ?? 'm'];
  return tin.crs ? frame : { ...frame, xScale: unit, yScale: unit };
}

/** x, y of each corner. */
export function cornersOf({ vertices, triangles }: Omit<Mesh, 'twinEdges'>, triangle: number): number[] {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  return [vertices[a], vertices[a + 1], vertices[b], vertices[b + 1], vertices[c], vertices[c + 1]];
}
