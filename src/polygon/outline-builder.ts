// Builds an outline of unknown length, a point at a time.

import type { ClipBoundary } from './clip-boundary.js';
import { createOutlineStore, EdgeKind, type Outline } from './edge-kinds.js';
import { type Point, roundingAt } from './ring.js';
import { removeSlivers } from './slivers.js';
import { angleAfter, angleOf, type Direction, type Scales } from './wedges.js';

const createOutline = createOutlineStore();
const FIRST_OUTLINE = createOutline(2048);

export class OutlineBuilder {
  private outline = FIRST_OUTLINE;
  private size = 0;
  /** The edges that may be windows beside new points. Others have had their slivers removed. */
  private readonly windows: number[] = [];

  constructor(
    private readonly query: Point,
    private readonly scales: Scales,
    private readonly boundary: ClipBoundary,
  ) {}

  /** The vertices of another outline from `start` up to its next open edge, or its end. Returns the index where it stopped. */
  addWalls({ ring, kinds }: Outline, start: number): number {
    this.add(ring[2 * start], ring[2 * start + 1], kinds[start]);
    while (this.size + kinds.length - start > this.outline.kinds.length) this.grow();
    const { ring: toRing, kinds: toKinds } = this.outline;
    let from = start + 1;
    let to = this.size;
    for (; from < kinds.length && kinds[from] !== EdgeKind.Open; from++, to++) {
      toRing[2 * to] = ring[2 * from];
      toRing[2 * to + 1] = ring[2 * from + 1];
      toKinds[to] = kinds[from];
    }
    this.size = to;
    this.windows.push(to - 1);
    return from;
  }

  add(x: number, y: number, kind: EdgeKind): void {
    if (this.size === this.outline.kinds.length) this.grow();
    const { ring, kinds } = this.outline;
    // A point that only rounding sets apart from the last is the same point.
    if (this.size === 0 || !this.endsAt(x, y)) {
      ring[2 * this.size] = x;
      ring[2 * this.size++ + 1] = y;
    }
    kinds[this.size - 1] = kind;
    if (kind >= EdgeKind.Window) this.windows.push(this.size - 1);
  }

  /** Adds the clip boundary through these directions, each less than half a turn past the one before. */
  addBoundary(directions: readonly Direction[], next: EdgeKind): void {
    const { scales, boundary } = this;
    const start = angleOf(scales, directions[0]);
    let end = start;
    for (let index = 1; index < directions.length; index++) end = angleAfter(end, scales, directions[index]);
    const first = boundary.pointAt(directions[0]);
    const last = boundary.pointAt(directions[directions.length - 1]);
    this.add(first.x, first.y, EdgeKind.Open);
    for (const { x, y } of boundary.cornersBetween(start, end)) this.add(x, y, EdgeKind.Open);
    this.add(last.x, last.y, next);
  }

  /** The outline may last only until the next is begun. */
  finish(): Outline {
    const { ring, kinds } = this.outline;
    const count = this.size > 1 && this.endsAt(ring[0], ring[1]) ? this.size - 1 : this.size;
    const windows = this.windows.filter((at) => at < count && kinds[at] >= EdgeKind.Window);
    return removeSlivers({ ring: ring.subarray(0, 2 * count), kinds: kinds.subarray(0, count) }, windows, this.query);
  }

  private endsAt(x: number, y: number): boolean {
    const { ring } = this.outline;
    const slack = roundingAt(x, y) + 16 * roundingAt(x - this.query.x, y - this.query.y);
    return Math.abs(ring[2 * this.size - 2] - x) + Math.abs(ring[2 * this.size - 1] - y) <= slack;
  }

  private grow(): void {
    const { ring, kinds } = this.outline;
    this.outline = createOutline(4 * kinds.length);
    this.outline.ring.set(ring);
    this.outline.kinds.set(kinds);
  }
}
