// The exact tests on a profile. A ray is always kept as two vertices that it passes through, so nothing is rounded.
import { exactDeterminant, operands } from '../core/geometry/determinant.js';
import { CROSS_ERROR } from '../core/geometry/predicates.js';

/** A checked profile as plain data, which threads can share. */
export interface Polyline {
  x: Float64Array;
  heights: Float64Array;
  count: number;
  /** True when all are whole numbers, so close together that doubles hold every product of their differences. */
  neverRounds: boolean;
}

/** More than a product can lose to underflow. */
export const UNDERFLOW = 1e-300;

// V8 folds a module's private constants into compiled code, but loads imported and exported ones at every use.
const RELATIVE_ERROR = CROSS_ERROR;
const ABSOLUTE_ERROR = UNDERFLOW;

const isSure = (left: number, right: number): boolean =>
  Math.abs(left - right) > RELATIVE_ERROR * Math.abs(left + right) + ABSOLUTE_ERROR;

export class Ground {
  // Fields that are only declared are never undefined, so V8 need not check their types.
  declare readonly x: Float64Array;
  declare readonly heights: Float64Array;
  declare readonly count: number;
  declare readonly grazingVisible: boolean;
  declare private readonly neverRounds: boolean;

  constructor({ x, heights, count, neverRounds }: Polyline, grazingVisible: boolean) {
    this.x = x;
    this.heights = heights;
    this.count = count;
    this.grazingVisible = grazingVisible;
    this.neverRounds = neverRounds;
  }

  /** Has the sign of the cross product of the vectors from vertex a to b, and from c to d. */
  cross(a: number, b: number, c: number, d: number): number {
    const { x, heights } = this;
    const left = (x[b] - x[a]) * (heights[d] - heights[c]);
    const right = (heights[b] - heights[a]) * (x[d] - x[c]);
    return isSure(left, right) || this.neverRounds ? left - right : this.exactCross(a, b, c, d);
  }

  /** Whether `target` shows from `eye` over `horizon`. `step` is 1 for a look to the right, and −1 to the left. */
  clears(eye: number, horizon: number, target: number, step: number): boolean {
    const { x, heights } = this;
    const eyeX = x[eye];
    const eyeHeight = heights[eye];
    const left = (x[horizon] - eyeX) * (heights[target] - eyeHeight);
    const right = (heights[horizon] - eyeHeight) * (x[target] - eyeX);
    if (isSure(left, right)) return step > 0 ? left > right : left < right;
    const side = step * (this.neverRounds ? left - right : this.exactCross(eye, horizon, eye, target));
    return this.grazingVisible ? side >= 0 : side > 0;
  }

  private exactCross(a: number, b: number, c: number, d: number): number {
    const { x, heights } = this;
    if (heights[a] === heights[b] && heights[c] === heights[d]) return 0;
    operands[0] = x[b];
    operands[1] = x[a];
    operands[2] = heights[d];
    operands[3] = heights[c];
    operands[4] = heights[b];
    operands[5] = heights[a];
    operands[6] = x[d];
    operands[7] = x[c];
    return exactDeterminant();
  }
}
