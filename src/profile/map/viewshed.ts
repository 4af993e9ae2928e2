// What one raised viewpoint sees, in O(n).
import type { Steps } from '../../core/steps.js';
import type { Ground } from '../ground.js';
import type { Ray } from './crossing.js';
import { type Stretch, StretchList, VERTICES_PER_PAUSE } from './stretches.js';

/**
 * Goes on from vertex `start` to `end`, and gives the horizon there. A stretch closes where the ground drops under the
 * horizon, and opens where it rises through it.
 */
function advance(ground: Ground, stretches: StretchList, ray: Ray, start: number, end: number): Ray {
  const { viewpoint, eye } = ray;
  const spare = ground.count;
  const step = end > start ? 1 : -1;
  let { horizon } = ray;
  for (let v = start; v !== end; ) {
    v += step;
    const side = step * ground.cross(spare, horizon, spare, v);
    if (side >= 0) {
      if (stretches.viewpoint < 0) stretches.openAtRay({ viewpoint, eye, horizon }, v, side === 0);
      horizon = v;
    } else if (stretches.viewpoint >= 0) stretches.close(horizon);
  }
  return { viewpoint, eye, horizon };
}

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
  let ray: Ray = { viewpoint, eye, horizon: viewpoint + step };
  for (let start = ray.horizon; start !== last; ) {
    const end = start + step * Math.min(VERTICES_PER_PAUSE, step * (last - start));
    ray = advance(ground, stretches, ray, start, end);
    start = end;
    yield;
  }
  return stretches.finish(last);
}
