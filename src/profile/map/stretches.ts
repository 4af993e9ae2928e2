// Stretches of visible ground, and their union.
import { isPause, type Steps } from '../../core/steps.js';
import type { Ground } from '../ground.js';
import { CROSSING_ERROR, type Crossing, crossingX, exactCrossingX } from './crossing.js';

export interface Stretch {
  from: number;
  to: number;
  /** One that sees all of it. */
  viewpoint: number;
  /** Given for an end that lies inside an edge. */
  fromCrossing: Crossing | undefined;
  toCrossing: Crossing | undefined;
}

/** A pass over the profile pauses after this many vertices. */
export const VERTICES_PER_PAUSE = 2 ** 14;

/** Gathers the stretches of a sweep that goes `step`-ward. */
export class StretchList {
  /** The viewpoint of the stretch that is open, or −1. */
  viewpoint = -1;
  private start = 0;
  private crossing: Crossing | undefined;
  private readonly stretches: Stretch[] = [];

  constructor(
    private readonly ground: Ground,
    private readonly step: number,
  ) {}

  openAtVertex(viewpoint: number, vertex: number): void {
    this.viewpoint = viewpoint;
    this.start = this.ground.x[vertex];
    this.crossing = undefined;
  }

  /** Opens a stretch where a ray meets the edge that ends at `vertex`, unless an open one starts sooner. */
  openAtRay(ray: Crossing['ray'], vertex: number, touchesVertex: boolean): void {
    const { ground, step } = this;
    const crossing = touchesVertex ? undefined : { ray, edge: step > 0 ? vertex - 1 : vertex };
    const start = crossing ? crossingX(ground, crossing) : ground.x[vertex];
    if (this.viewpoint >= 0) {
      const order = crossing && this.crossing && compareCrossings(ground, crossing, this.crossing, start - this.start);
      if (step * (order ?? start - this.start) >= 0) return;
    }
    this.viewpoint = ray.viewpoint;
    this.start = start;
    this.crossing = crossing;
  }

  close(vertex: number): void {
    const { viewpoint, start, crossing } = this;
    const end = this.ground.x[vertex];
    this.viewpoint = -1;
    if (viewpoint < 0 || start === end) return;
    this.stretches.push(
      this.step > 0
        ? { from: start, to: end, viewpoint, fromCrossing: crossing, toCrossing: undefined }
        : { from: end, to: start, viewpoint, fromCrossing: undefined, toCrossing: crossing },
    );
  }

  /** Closes the sweep at its last vertex, and gives its stretches from left to right. */
  finish(vertex: number): Stretch[] {
    this.close(vertex);
    return this.step > 0 ? this.stretches : this.stretches.reverse();
  }
}

/** How far crossing a lies beyond b: the `estimate`, unless that is too close to call. */
function compareCrossings(ground: Ground, a: Crossing, b: Crossing, estimate: number): number {
  const { x } = ground;
  const doubt = 4 * CROSSING_ERROR * (x[a.edge + 1] - x[a.edge]) + 2 ** -50 * Math.abs(x[a.edge]);
  if (a.edge !== b.edge || Math.abs(estimate) > doubt) return estimate;
  return exactCrossingX(ground, a) - exactCrossingX(ground, b);
}

/** Adds a stretch that starts no sooner than the last, leaving out what is covered already. */
function append(ground: Ground, union: Stretch[], next: Stretch): void {
  const last = union.at(-1);
  if (last && next.to <= last.to) return;
  const estimate = last ? next.from - last.to : 1;
  // Two shadows may end at the very same point, and rounding must not part them.
  const gap =
    next.fromCrossing && last?.toCrossing
      ? compareCrossings(ground, next.fromCrossing, last.toCrossing, estimate)
      : estimate;
  if (!last || (gap > 0 && estimate > 0)) union.push(next);
  else if (last.viewpoint === next.viewpoint) {
    last.to = next.to;
    last.toCrossing = next.toCrossing;
  } else if (next.from <= last.from) union[union.length - 1] = { ...next, from: last.from };
  else union.push({ ...next, from: last.to, fromCrossing: last.toCrossing });
}

/** Merges two sorted lists of stretches into one without overlaps, in linear time. It changes the stretches of both. */
export function* unite(ground: Ground, a: readonly Stretch[], b: readonly Stretch[]): Steps<Stretch[]> {
  const union: Stretch[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    append(ground, union, j === b.length || (i < a.length && a[i].from <= b[j].from) ? a[i++] : b[j++]);
    if (isPause(i + j)) yield;
  }
  return union;
}
