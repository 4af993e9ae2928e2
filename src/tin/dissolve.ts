// The visible region as whole polygons, without the edges of the triangles.

import { polygonsArea, ringArea } from '../core/geometry/union.js';
import { invalidOption } from '../core/options/checks.js';
import { SIGNAL_OPTIONS } from '../core/options/common.js';
import { checkOptions } from '../core/options/declarations.js';
import { yieldToEventLoop } from '../core/run.js';
import type { StepOptions } from '../core/steps.js';
import { findDuplicates, ranksByKey } from './build/hashing.js';
import type { TinLines, TinPolygons, TinViewshed } from './options.js';
import { frameOf, type Tin } from './tin.js';

/** Vertices are one if they round alike at this fraction of the region's size. */
const WELD = 2 ** -36;

/** One polygon, as x, y over and over. */
export function ringInPlan({ offsets, vertices }: TinPolygons, polygon: number): number[] {
  const ring: number[] = [];
  for (let i = offsets[polygon]; i < offsets[polygon + 1]; i++) ring.push(vertices[3 * i], vertices[3 * i + 1]);
  return ring;
}

function weld(vertices: Float64Array): Uint32Array {
  let size = 0;
  for (let at = 0; at < vertices.length; at += 3) {
    size = Math.max(size, Math.abs(vertices[at] - vertices[0]), Math.abs(vertices[at + 1] - vertices[1]));
  }
  const step = size * WELD;
  return findDuplicates(
    vertices.map((value, at) => Math.round((value - vertices[at % 3]) / step)),
    2,
  );
}

/** The rings that are left once each edge that two polygons share is gone, so that the union has little to do. */
export function outerEdges({ offsets, vertices }: TinLines): number[][] {
  const starts = weld(vertices);
  // The edges in order of their starts: those from vertex v are `ends` from `first[v]` up to `first[v + 1]`.
  const ranks = ranksByKey(starts.slice(), starts.length);
  const first = new Uint32Array(starts.length + 1);
  for (const start of starts) first[start + 1]++;
  for (let v = 0; v < starts.length; v++) first[v + 1] += first[v];
  const ends = new Int32Array(starts.length);
  for (let polygon = 0; polygon + 1 < offsets.length; polygon++) {
    const [low, high] = [offsets[polygon], offsets[polygon + 1]];
    for (let i = low; i < high; i++) ends[ranks[i]] = starts[i + 1 < high ? i + 1 : low];
  }
  /** Removes an edge from a vertex, to `wanted` or to anywhere, and gives its end or -1. */
  const take = (from: number, wanted?: number): number => {
    for (let edge = first[from]; edge < first[from + 1]; edge++) {
      const end = ends[edge];
      if (end < 0 || (wanted !== undefined && end !== wanted)) continue;
      ends[edge] = -1;
      return end;
    }
    return -1;
  };
  // Cancel each edge against its reverse.
  for (let v = 0; v < starts.length; v++) {
    for (let edge = first[v]; edge < first[v + 1]; edge++) {
      if (ends[edge] > v && take(ends[edge], v) >= 0) ends[edge] = -1;
    }
  }
  return traceRings(vertices, take);
}

/** Follows the edges, and closes a ring whenever a vertex comes round again, so that no ring touches itself. */
function traceRings(vertices: Float64Array, take: (from: number) => number): number[][] {
  const rings: number[][] = [];
  const places = new Int32Array(vertices.length / 3).fill(-1);
  for (let start = 0; start < places.length; start++) {
    const path: number[] = [];
    for (let at = start; at >= 0; at = take(at)) {
      const loop = places[at] < 0 ? [] : path.splice(places[at]);
      for (const vertex of loop) places[vertex] = -1;
      if (loop.length > 2) rings.push(loop.flatMap((vertex) => [vertices[3 * vertex], vertices[3 * vertex + 1]]));
      places[at] = path.push(at) - 1;
    }
    places[start] = -1;
  }
  return rings;
}

/**
 * What any of the views sees, in plan. Each polygon is its outer ring, counter-clockwise, and then its holes; each ring
 * is x, y over and over, without its first vertex repeated.
 * @example
 * const tin = createTin([0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0, 5, 5, 8]);
 * const [[outerRing]] = await dissolveTinViewsheds([await tinViewshed(tin, { observer: [5, 5] })]);
 */
export async function dissolveTinViewsheds(
  views: readonly TinViewshed[],
  options: StepOptions = {},
): Promise<Float64Array[][]> {
  if (!Array.isArray(views) || !views.every((view) => view?.polygons?.offsets)) {
    throw invalidOption('The views', 'an array of results of tinViewshed', views);
  }
  checkOptions(options, SIGNAL_OPTIONS);
  const regions: number[][][] = [];
  for (const { polygons } of views) {
    await yieldToEventLoop(options.signal);
    // A T-junction leaves a ring with no inside.
    regions.push(outerEdges(polygons).filter((ring) => ringArea(ring) !== 0));
  }
  return (await import('../core/geometry/overlay.js')).unionRegions(regions, options);
}

export interface TinViewshedUnion {
  /** As `dissolveTinViewsheds` gives them. */
  polygons: Float64Array[][];
  /** In plan, in square metres. */
  area: number;
}

/** The square metres in a square unit of x and y, at a view's observer. */
export async function squareUnitAt(tin: Tin, { summary }: TinViewshed): Promise<number> {
  const { xScale, yScale } = await frameOf(tin, ...summary.observer);
  return xScale * yScale;
}

/**
 * What any of the views of one TIN sees, with its area.
 * @example
 * const tin = createTin([0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0, 5, 5, 8]);
 * const views = [await tinViewshed(tin, { observer: [0, 0] }), await tinViewshed(tin, { observer: [10, 10] })];
 * (await tinViewshedUnion(tin, views)).area; // 100
 */
export async function tinViewshedUnion(
  tin: Tin,
  views: readonly TinViewshed[],
  options: StepOptions = {},
): Promise<TinViewshedUnion> {
  const polygons = await dissolveTinViewsheds(views, options);
  if (views.length < 2) return { polygons, area: views[0]?.visibleArea ?? 0 };
  const scales = await Promise.all(views.map((view) => squareUnitAt(tin, view)));
  return { polygons, area: (polygonsArea(polygons) * scales.reduce((sum, scale) => sum + scale)) / views.length };
}
