// The exact predicates on vertices and edges as seen from the query point, which is where the observer stands.
import { CROSS_ERROR, orient } from '../core/geometry/predicates.js';

/** Used in place of a vertex, for the direction of increasing x. */
export const EAST = -2;

export class QueryPoint {
  constructor(
    readonly points: Float64Array,
    readonly x: number,
    readonly y: number,
  ) {}

  /** 1 if b lies counter-clockwise of a, -1 if clockwise, and 0 if they are in line with the query point. */
  turn(a: number, b: number): number {
    const { points, x, y } = this;
    const left = (points[a] - x) * (points[b + 1] - y);
    const right = (points[a + 1] - y) * (points[b] - x);
    const bound = CROSS_ERROR * Math.abs(left + right);
    return left - right > bound ? 1 : right - left > bound ? -1 : this.closeTurn(a, b);
  }

  /** `turn(a, b) > 0`, in fewer branches. */
  isCounterClockwise(a: number, b: number): boolean {
    const { points, x, y } = this;
    const left = (points[a] - x) * (points[b + 1] - y);
    const right = (points[a + 1] - y) * (points[b] - x);
    return Math.abs(left - right) > CROSS_ERROR * Math.abs(left + right) ? left > right : this.closeTurn(a, b) > 0;
  }

  /** 0 for directions from east up to, but not including, west; else 1. */
  halfOf(a: number): number {
    const y = this.points[a + 1];
    return y > this.y || (y === this.y && this.points[a] > this.x) ? 0 : 1;
  }

  /** Orders two directions in the same half, either of which may be EAST: positive if a is further round than b. */
  order(a: number, b: number): number {
    if (a === b) return 0;
    if (a !== EAST && b !== EAST) return this.turn(b, a);
    return this.points[Math.max(a, b) + 1] === this.y ? 0 : a === EAST ? -1 : 1;
  }

  /**
   * Whether edge ab is in front of edge cd. Both run counter-clockwise round the query point and span some common directions.
   * They may touch, but not cross.
   */
  isNearer(a: number, b: number, c: number, d: number): boolean {
    const first = this.side(a, b, c);
    const second = this.side(a, b, d);
    return first * second >= 0 ? first + second < 0 : this.side(c, d, a) + this.side(c, d, b) > 0;
  }

  isSame(a: number, b: number): boolean {
    return this.points[a] === this.points[b] && this.points[a + 1] === this.points[b + 1];
  }

  private side(a: number, b: number, c: number): number {
    if (c === a || c === b) return 0;
    const { points } = this;
    const area = orient(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1]);
    return area > 0 ? 1 : area < 0 ? -1 : 0;
  }

  private closeTurn(a: number, b: number): number {
    const { points } = this;
    const area = orient(this.x, this.y, points[a], points[a + 1], points[b], points[b + 1]);
    return area > 0 ? 1 : area < 0 ? -1 : 0;
  }
}
