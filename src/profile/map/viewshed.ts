// What one raised viewpoint sees, in O(n).
import type { Steps } from '../../core/steps.js';
import type { Ground } from '../ground.js';
import { type Stretch, StretchList, VERTICES_PER_PAUSE } from './stretches.js';

const PAUSE_MASK = VERTICES_PER_PAUSE - 1;

/** The stretches seen `step`-ward from a height of `eye` over a vertex. */
export function* traceViewshed(ground: Ground, viewpoint: number, eye: number, step: number): Steps<Stretch[]> {
  // Put the eye in the spare place after the last vertex, where the exact tests can reach it.
  const spare = ground.count;
  ground.x[spare] = ground.x[viewpoint];
  ground.heights[spare] = eye;
  const last = step > 0 ? ground.count - 1 : 0;
  if (viewpoint === last) return [];
  const stretches = new StretchList(ground, step);
  stretches.openAtVertex(viewpoint, viewpoint);
  // Go outward. A stretch closes where the ground drops under the horizon, and opens where it rises through it.
  for (let horizon = viewpoint + step, v = horizon; v !== last; ) {
    v += step;
    const side = step * ground.cross(spare, horizon, spare, v);
    if (side >= 0) {
      if (stretches.viewpoint < 0) stretches.openAtRay({ viewpoint, eye, horizon }, v, side === 0);
      horizon = v;
    } else if (stretches.viewpoint >= 0) stretches.close(horizon);
    if ((v & PAUSE_MASK) === 0) yield;
  }
  return stretches.finish(last);
}
