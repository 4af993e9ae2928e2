// Where the observers stand, and which of them a click moves.
import type { Point } from '../shared/plan.js';

/** Each has a class of its own in the picture. */
export const MAX_OBSERVERS = 200;

export class Observers {
  chosen = 0;
  private readonly listeners: ((hasMoved: boolean) => void)[] = [];

  constructor(
    public points: Point[],
    /** Takes a point on the map to where an observer can stand. */
    readonly snap: (point: Point) => Point,
  ) {}

  listen(listener: (hasMoved: boolean) => void): void {
    this.listeners.push(listener);
  }

  choose(index: number): void {
    this.update(this.points, index);
  }

  move(index: number, point: Point): void {
    this.update(this.points.with(index, point), index);
  }

  /** Moves the chosen observer, or adds one. */
  pick(point: Point, isFurther: boolean): void {
    if (!isFurther) this.move(this.chosen, this.snap(point));
    else if (this.points.length < MAX_OBSERVERS) this.update([...this.points, this.snap(point)], this.points.length);
  }

  replace(points: Point[]): void {
    this.update(points, 0);
  }

  remove(index: number): void {
    if (this.points.length > 1) this.update(this.points.toSpliced(index, 1), Math.max(index - 1, 0));
  }

  private update(points: Point[], chosen: number): void {
    const hasMoved = String(points) !== String(this.points);
    [this.points, this.chosen] = [points, chosen];
    for (const listener of this.listeners) listener(hasMoved);
  }
}
