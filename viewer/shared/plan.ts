// The map is drawn in the plan: metres right of and up from the middle of the data. It is a plain stretch of the data's
// own coordinates, so cells and walls are never resampled into another projection.

import type { Pair, Transform } from 'sightline';

export type Point = Pair;
export type Extent = [west: number, south: number, east: number, north: number];

export interface Plan {
  origin: Point;
  /** Metres in one unit of x and of y, at the origin. */
  scale: Point;
  /** The data's bounds in the plan. */
  extent: Extent;
}

/** A picture of part of the plan. */
export interface Frame {
  extent: Extent;
  width: number;
  height: number;
  /** The picture's pixels in one of the page's. */
  ratio: number;
}

export function toPlan({ origin, scale }: Omit<Plan, 'extent'>, [x, y]: Point): [number, number] {
  return [(x - origin[0]) * scale[0], (y - origin[1]) * scale[1]];
}

export function fromPlan({ origin, scale }: Plan, [right, up]: readonly number[]): Point {
  return [origin[0] + right / scale[0], origin[1] + up / scale[1]];
}

/** Takes a frame's pixels to the data's coordinates. */
export function pixelTransform(plan: Plan, { extent, width, height }: Frame): Transform {
  const [west, north] = fromPlan(plan, [extent[0], extent[3]]);
  const across = (extent[2] - extent[0]) / width / plan.scale[0];
  return [west, across, 0, north, 0, (extent[1] - extent[3]) / height / plan.scale[1]];
}

/** The whole plan, in a picture whose longer side has so many pixels. */
export function wholeFrame({ extent }: Plan, pixels: number): Frame {
  const sides = [extent[2] - extent[0], extent[3] - extent[1]];
  const [width, height] = sides.map((side) => Math.max(1, Math.round((pixels * side) / Math.max(...sides))));
  return { extent, width, height, ratio: Math.max(1, pixels / 1400) };
}

/** A point to within a thousandth of a span of the data's coordinates. */
export const tidied = ([x, y]: Point, span: number): Point => [roundTo(x, span / 1000), roundTo(y, span / 1000)];

/** Drops the digits that are much finer than `step`, so that a point is short to read and to type. */
export function roundTo(value: number, step: number): number {
  return Number(value.toFixed(Math.min(Math.max(Math.ceil(-Math.log10(step)), 0), 20)));
}
