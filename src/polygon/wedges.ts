// Directions and ranges of them, as they measure on the ground at the observer.
import { checkPair, invalidOption, type Pair } from '../core/options/checks.js';
import type { GroundFrame } from '../crs/crs.js';
import { EdgeKind } from './edge-kinds.js';

export const TURN: number = 2 * Math.PI;
/** Angles closer than this differ by rounding alone. */
export const ANGLE_EPSILON = 1e-14;

export type Scales = Pick<GroundFrame, 'xScale' | 'yScale' | 'shear'>;
export const UNIT_SCALES: Scales = { xScale: 1, yScale: 1, shear: 0 };

/** A step in the scene's coordinates. */
export interface Direction {
  dx: number;
  dy: number;
}

export interface Ray extends Direction {
  /** Counter-clockwise from the right, on the ground. */
  angle: number;
}

/** Counter-clockwise from one ray to another, whose angle is larger by up to a turn. */
export type Wedge = readonly [Ray & { kind: EdgeKind }, Ray & { kind: EdgeKind }];

export function groundLength({ xScale, yScale, shear }: Scales, dx: number, dy: number): number {
  return Math.sqrt((xScale * dx) ** 2 + (shear * dx + yScale * dy) ** 2);
}

export function angleOf({ xScale, yScale, shear }: Scales, { dx, dy }: Direction): number {
  return Math.atan2(shear * dx + yScale * dy, xScale * dx);
}

/** The angle of a direction that lies up to half a turn past `earlier`, or short of it by rounding. */
export function angleAfter(earlier: number, scales: Scales, direction: Direction): number {
  const angle = angleOf(scales, direction);
  return angle + TURN * Math.round((earlier + TURN / 4 - angle) / TURN);
}

export function rayToward(scales: Scales, dx: number, dy: number): Ray {
  return { angle: angleOf(scales, { dx, dy }), dx, dy };
}

/** Multiples of 45° are exact, so that they run along the walls of a plan. */
export function rayAt({ xScale, yScale, shear }: Scales, angle: number): Ray {
  const eighths = (8 * angle) / TURN;
  const isExact = Math.abs(eighths - Math.round(eighths)) < ANGLE_EPSILON;
  const right = isExact ? Math.round(Math.cos(angle)) : Math.cos(angle);
  const up = isExact ? Math.round(Math.sin(angle)) : Math.sin(angle);
  return { angle, dx: right / xScale, dy: (up - (shear * right) / xScale) / yScale };
}

/** The same ray, with the first of its angles that is at least `least`. */
export function unwrapRay<T extends Ray>(ray: T, least: number): T {
  return { ...ray, angle: ray.angle + TURN * Math.ceil((least - ray.angle) / TURN) };
}

export function wedgeBetween(from: Ray, to: Ray, kind: EdgeKind): Wedge {
  return [{ ...from, kind }, unwrapRay({ ...to, kind }, from.angle + ANGLE_EPSILON)];
}

/** Undefined for all round. */
export function checkAzimuth(azimuth: unknown): Pair | undefined {
  if (azimuth === undefined) return undefined;
  const [from, to] = checkPair('azimuth', azimuth);
  if (from === to) throw invalidOption('azimuth', 'two different directions, or 0,360 for all round', azimuth);
  return to - from >= 360 || (to - from) % 360 === 0 ? undefined : [from % 360, to % 360];
}

export function azimuthWedge(scales: Scales, [from, to]: Pair): Wedge {
  const [first, last] = [to, from].map((degrees) => rayAt(scales, ((90 - degrees) * TURN) / 360));
  return wedgeBetween(first, last, EdgeKind.Side);
}

/** The directions that lie both in one of the wedges and in `limit`. No wedges stands for all round. */
export function intersectWedges(wedges: readonly Wedge[] | undefined, limit: Wedge): Wedge[] {
  if (!wedges) return [limit];
  return wedges.flatMap(([from, to]) =>
    [-TURN, 0].flatMap((shift): Wedge[] => {
      const start = { ...limit[0], angle: unwrapRay(limit[0], from.angle).angle + shift };
      const end = { ...limit[1], angle: start.angle + limit[1].angle - limit[0].angle };
      const wedge = [start.angle > from.angle ? start : from, end.angle < to.angle ? end : to] as const;
      return wedge[1].angle - wedge[0].angle > ANGLE_EPSILON ? [wedge] : [];
    }),
  );
}
