// What viewpoints on the ground see in one direction, in O(n + m log m): Löffler, Saumell and Silveira, "A faster
// algorithm to compute the visibility map of a 1.5D terrain". The numbers in brackets are the paper's cases.
//
//     p . . . . v . . . . . . . . . x      p  a viewpoint, which loses sight of the ground at v
//      \       /\                  /       .  its shadow ray, which waits until it meets the ground again at x
//       \_____/  \________________/
import type { Steps } from '../../core/steps.js';
import type { Ground } from '../ground.js';
import type { Ray } from './crossing.js';
import { Shadows } from './shadows.js';
import { type Stretch, StretchList, VERTICES_PER_PAUSE } from './stretches.js';

class Sweep {
  /** The earliest viewpoint that sees the sweep point, or −1. When it loses sight, so do all the later ones. */
  private primary = -1;
  /** The ray of the last primary, while nothing is seen. It changes too often to be kept among the shadows. */
  private secondary: Ray | undefined;
  private readonly shadows: Shadows;
  readonly stretches: StretchList;

  constructor(
    private readonly ground: Ground,
    private readonly step: number,
  ) {
    this.shadows = new Shadows(ground, step);
    this.stretches = new StretchList(ground, step);
  }

  /** Sweeps from vertex `start` to `end`, with no viewpoint between them. */
  run(start: number, end: number, startsAtViewpoint: boolean): void {
    const { step } = this;
    for (let w = start; w !== end; w += step) {
      if (this.primary < 0 && w !== start) w = this.skipShadow(w, end - step);
      this.leaveVertex(w, startsAtViewpoint && w === start);
      this.crossEdge(w + step);
    }
  }

  /** Passes the edges where nothing happens (i.1, ii.1), and gives the vertex that the next one starts at. */
  private skipShadow(from: number, last: number): number {
    const { ground, step, secondary, shadows } = this;
    if (!secondary) return from;
    const lowest = shadows.lowest() ?? secondary;
    const stop = Math.min(step * last, shadows.nextTime() - 1);
    let w = from;
    for (; step * w < stop; w += step) {
      if (ground.clears(secondary.viewpoint, secondary.horizon, w + step, step)) break;
      if (ground.clears(lowest.viewpoint, lowest.horizon, w + step, step)) break;
    }
    return w;
  }

  private leaveVertex(w: number, isViewpoint: boolean): void {
    const { ground, step, stretches, primary } = this;
    if (primary >= 0 && !ground.clears(primary, w, w + step, step)) {
      // Lose sight of the ground (ii.3).
      this.secondary = { viewpoint: primary, eye: ground.heights[primary], horizon: w };
      this.primary = -1;
      stretches.close(w);
    } else if (primary !== stretches.viewpoint && !ground.clears(stretches.viewpoint, w, w + step, step)) {
      // The ground stays in sight, but no longer of the viewpoint that this stretch names.
      stretches.close(w);
      stretches.openAtVertex(primary, w);
    }
    if (!isViewpoint || this.primary >= 0) return;
    // Start from a viewpoint in shadow, which becomes the primary (ii.4, ii.6).
    if (this.secondary) this.shadows.add(this.secondary, w + step);
    this.secondary = undefined;
    this.primary = w;
    stretches.openAtVertex(w, w);
  }

  /** Finds the rays that the edge to v meets (i.2, i.4). */
  private crossEdge(v: number): void {
    const { shadows, secondary } = this;
    const wasHidden = this.primary < 0;
    if (secondary) this.meets(secondary, v, wasHidden);
    // A ray may meet the edge just before it is dominated.
    for (let ray = shadows.takeDominated(v); ray; ray = shadows.takeDominated(v)) this.meets(ray, v, wasHidden);
    for (let ray = shadows.lowest(); ray && this.meets(ray, v, wasHidden); ray = shadows.lowest())
      shadows.removeLowest();
    if (this.primary >= 0) this.secondary = undefined;
  }

  private meets(ray: Ray, v: number, wasHidden: boolean): boolean {
    const { ground, step } = this;
    const { viewpoint, horizon } = ray;
    const side = step * ground.cross(viewpoint, horizon, viewpoint, v);
    if (side < 0) return false;
    if (wasHidden) this.stretches.openAtRay(ray, v, side === 0);
    if (this.primary < 0 || step * viewpoint < step * this.primary) this.primary = viewpoint;
    return true;
  }
}

/** The stretches seen `step`-ward of any of the viewpoints, which are sorted and distinct. */
export function* sweepFromGround(ground: Ground, viewpoints: Int32Array, step: number): Steps<Stretch[]> {
  const sweep = new Sweep(ground, step);
  const stops = step > 0 ? viewpoints : viewpoints.slice().reverse();
  const last = step > 0 ? ground.count - 1 : 0;
  for (let i = 0, at = stops[0]; i < stops.length && at !== last; ) {
    // Sweep as far as the next pause, stopping at each viewpoint on the way.
    const pause = at + step * Math.min(VERTICES_PER_PAUSE, step * (last - at));
    while (at !== pause) {
      const end = i + 1 < stops.length && step * stops[i + 1] < step * pause ? stops[i + 1] : pause;
      sweep.run(at, end, at === stops[i]);
      at = end;
      if (at === stops[i + 1]) i++;
    }
    yield 1 - Math.abs(last - at) / ground.count;
  }
  return sweep.stretches.finish(last);
}
