// One observer's view of a TIN, and the four frames that it is worked in.
import { orient } from '../../core/geometry/predicates.js';

/** Plain data that any thread can work from. Lengths are metres, except `vertices`, `x` and `y`. */
export interface TinView {
  vertices: Float64Array;
  triangles: Uint32Array;
  twinEdges: Int32Array;
  /** The edges that have no neighbour. */
  border: Uint32Array;
  x: number;
  y: number;
  xScale: number;
  yScale: number;
  shear: number;
  zScale: number;
  /** NaN over a gap. */
  ground: number;
  eye: number;
  targetHeight: number;
  /** Curvature lowers a vertex by this times the square of its distance. */
  drop: number;
  radius: number;
  innerRadius: number;
  /** The triangles that hold the observer, inside or on an edge: the first star-shaped polygon. */
  star: number[];
}

/** The directions from `from` to `to` in one quarter. */
export interface Wedge {
  quarter: number;
  from: number;
  to: number;
}

/** The way that each quarter looks: east, north, west and south. */
export const AHEAD_RIGHT = [1, 0, -1, 0];
export const AHEAD_UP = [0, 1, 0, -1];

/**
 * A quarter of the view. A point lies u metres ahead of the observer and v to the left, in the direction t = v / u,
 * from -1 to 1. At z above the eye it has the slope s = z / u. Straight lines stay straight in (t, s).
 *
 *          / t = 1
 *   v ^  /
 *   eye +-----> u
 *        \
 *          \ t = -1
 */
export class Quarter {
  readonly ux: number;
  readonly uy: number;
  readonly vx: number;
  readonly vy: number;

  constructor({ xScale, yScale, shear }: Pick<TinView, 'xScale' | 'yScale' | 'shear'>, quarter: number) {
    const [right, up] = [AHEAD_RIGHT[quarter], AHEAD_UP[quarter]];
    this.ux = right * xScale + up * shear;
    this.uy = up * yScale;
    this.vx = right * shear - up * xScale;
    this.vy = right * yScale;
  }
}

/** Whether a triangle holds the observer, judged exactly on the offsets that the quarters work from. */
export function holdsObserver(view: TinView, triangle: number): boolean {
  const { vertices, triangles, x, y, xScale, yScale, shear } = view;
  const corners = [0, 1, 2].map((corner) => {
    const at = 3 * triangles[3 * triangle + corner];
    return [xScale * (vertices[at] - x), shear * (vertices[at] - x) + yScale * (vertices[at + 1] - y)] as const;
  });
  const turns = corners.map((corner, i) => orient(0, 0, ...corner, ...corners[(i + 1) % 3]));
  return Math.min(...turns) >= 0 && Math.max(...turns) > 0;
}

/** A point within this many metres of the line through its neighbours is no corner. */
export const SLIVER_WIDTH = 1e-8;

/** Whether the counter-clockwise triangle with these two sides has no width to speak of. */
export function isSliver(ax: number, ay: number, bx: number, by: number): boolean {
  return ax * by - ay * bx < SLIVER_WIDTH * (Math.abs(ax) + Math.abs(ay) + Math.abs(bx) + Math.abs(by));
}

/** Exact at both ends, and where they are equal. */
export function lerp(a: number, b: number, fraction: number): number {
  return fraction < 0.5 ? a + (b - a) * fraction : b - (b - a) * (1 - fraction);
}

/** How far from `a` to `b` a linear measure passes 0, kept between the two. */
export function zeroCrossing(a: number, b: number): number {
  const fraction = a / (a - b);
  return fraction > 0 ? Math.min(fraction, 1) : 0;
}
