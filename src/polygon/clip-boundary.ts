// The boundary that open space is clipped to: the radius, or the scene's bounds.

import type { Bounds } from '../core/geometry/union.js';
import type { Pair } from '../core/options/checks.js';
import { ARC_STEP } from './arc.js';
import type { Point } from './ring.js';
import { ANGLE_EPSILON, angleOf, type Direction, groundLength, rayAt, type Scales, TURN } from './wedges.js';

export interface ClipBoundary {
  pointAt(direction: Direction): Point;
  /** Its vertices between two angles, in order. */
  cornersBetween(from: number, to: number): Point[];
}

export class CircleBoundary implements ClipBoundary {
  constructor(
    private readonly centre: Pair,
    private readonly scales: Scales,
    private readonly radius: number,
  ) {}

  pointAt({ dx, dy }: Direction): Point {
    const { centre, radius } = this;
    const length = groundLength(this.scales, dx, dy);
    return { x: centre[0] + (dx * radius) / length, y: centre[1] + (dy * radius) / length };
  }

  cornersBetween(from: number, to: number): Point[] {
    const corners: Point[] = [];
    for (let step = Math.ceil(from / ARC_STEP + 1e-4); step < to / ARC_STEP - 1e-4; step++) {
      corners.push(this.pointAt(rayAt(this.scales, step * ARC_STEP)));
    }
    return corners;
  }
}

export class BoxBoundary implements ClipBoundary {
  /** Counter-clockwise, with angles from -π up. */
  private readonly corners: (Point & { angle: number })[] = [];

  constructor(
    private readonly observer: Pair,
    scales: Scales,
    private readonly bounds: Bounds,
  ) {
    for (let corner = 0; corner < 4; corner++) {
      const [x, y] = [bounds[(corner + 1) & 2], bounds[(corner & 2) + 1]];
      const [dx, dy] = [x - observer[0], y - observer[1]];
      if (dx !== 0 || dy !== 0) this.corners.push({ x, y, angle: angleOf(scales, { dx, dy }) });
    }
    if (this.corners.some(({ angle }, at) => at > 0 && angle < this.corners[at - 1].angle)) {
      this.corners.sort((a, b) => a.angle - b.angle);
    }
  }

  pointAt({ dx, dy }: Direction): Point {
    const { observer, bounds } = this;
    const sideX = bounds[dx > 0 ? 2 : 0];
    const sideY = bounds[dy > 0 ? 3 : 1];
    // A ray can meet a side that the observer is on only by rounding: it runs along that side.
    const toX = Math.abs((sideX - observer[0]) / dx) || Infinity;
    const toY = Math.abs((sideY - observer[1]) / dy) || Infinity;
    return toX < toY
      ? { x: sideX, y: Math.min(Math.max(observer[1] + dy * toX, bounds[1]), bounds[3]) }
      : { x: Math.min(Math.max(observer[0] + dx * toY, bounds[0]), bounds[2]), y: sideY };
  }

  cornersBetween(from: number, to: number): Point[] {
    const between: Point[] = [];
    for (let turned = 0; turned - Math.PI < to; turned += TURN) {
      for (const corner of this.corners) {
        const angle = corner.angle + turned;
        if (angle > from + ANGLE_EPSILON && angle < to - ANGLE_EPSILON) between.push(corner);
      }
    }
    return between;
  }
}
