import { SightlineError } from '../core/errors.js';
import { checkNumber, invalidOption } from '../core/options/checks.js';
import { checkOptions } from '../core/options/declarations.js';
import { throwIfAborted } from '../core/run.js';
import { runAsync, type Steps, stage } from '../core/steps.js';
import { DecimalList, shiftPoint } from './decimals.js';
import { Ground } from './ground.js';
import { type Stretch, unite } from './map/stretches.js';
import { sweepFromGround } from './map/sweep.js';
import { traceViewshed } from './map/viewshed.js';
import { VISIBILITY_MAP_OPTIONS, type VisibilityMapOptions } from './options.js';
import { type Axis, createPolyline, type ProfileInput, readAxes } from './profile.js';

/** The visible stretches of x, from left to right. They do not overlap, but may touch. */
export interface VisibilityMap {
  from: Float64Array;
  to: Float64Array;
  /** A viewpoint that sees the whole of each. */
  viewpoint: Uint32Array;
}

function checkViewpoints(viewpoints: ArrayLike<number>, count: number): Int32Array {
  if (typeof viewpoints !== 'object' || !Number.isInteger(viewpoints?.length)) {
    throw invalidOption('viewpoints', 'a list of vertex numbers', viewpoints);
  }
  const sorted = Int32Array.from(viewpoints, (vertex) => {
    if (Number.isInteger(vertex) && vertex >= 0 && vertex < count) return vertex;
    throw new SightlineError(
      'INVALID_OBSERVER',
      `There is no vertex ${vertex}. Viewpoints are whole numbers from 0 to ${count - 1}.`,
    );
  }).sort();
  return sorted.filter((vertex, i) => vertex !== sorted[i - 1]);
}

/** The heights and the eye's height in one unit. Among decimals, that keeps the eye a decimal too, if it fits. */
function inCommonUnit(heights: Axis, observerHeight: number): [Axis, number] {
  const { values, places } = heights;
  if (places === undefined || observerHeight === 0) return [heights, observerHeight];
  const typed = new DecimalList();
  typed.push(String(observerHeight));
  const eye = typed.finish().decimals;
  if (eye) {
    const finest = Math.max(places, eye.places);
    const lift = shiftPoint(eye.digits[0], finest - eye.places);
    const digits = Float64Array.from(values).map((whole) => shiftPoint(whole, finest - places));
    if (digits.every((whole) => Math.abs(whole) + lift <= Number.MAX_SAFE_INTEGER)) return [{ values: digits }, lift];
  }
  return [heights, shiftPoint(observerHeight, places)];
}

/** Unites the views of raised eyes, one at a time. */
function* uniteViewsheds(ground: Ground, viewpoints: Int32Array, lift: number): Steps<Stretch[]> {
  let union: Stretch[] = [];
  for (const [done, viewpoint] of viewpoints.entries()) {
    yield done / viewpoints.length;
    const eye = checkNumber('The height of the eye', ground.heights[viewpoint] + lift);
    const left = yield* traceViewshed(ground, viewpoint, eye, -1);
    union = yield* unite(ground, union, left.concat(yield* traceViewshed(ground, viewpoint, eye, 1)));
  }
  return union;
}

function* uniteSweeps(ground: Ground, viewpoints: Int32Array): Steps<Stretch[]> {
  const rightward = yield* stage(0, 0.5, sweepFromGround(ground, viewpoints, 1));
  return yield* unite(ground, rightward, yield* stage(0.5, 0.99, sweepFromGround(ground, viewpoints, -1)));
}

/**
 * The stretches of a profile that at least one viewpoint sees. Grazing counts as visible, and lone visible points are
 * left out. What is seen is decided exactly; only an end that falls inside an edge is rounded.
 *
 * @example
 * const { from, to } = await visibilityMap([4, 1, 3, 0, 5], { viewpoints: [0] }); // from 0 to 2, and 3.6 to 4
 */
export async function visibilityMap(profile: ProfileInput, options: VisibilityMapOptions): Promise<VisibilityMap> {
  checkOptions(options, VISIBILITY_MAP_OPTIONS);
  throwIfAborted(options.signal);
  const axes = readAxes(profile, options);
  const [heights, lift] = inCommonUnit(axes.heights, checkNumber('observerHeight', options.observerHeight ?? 0, 0));
  const polyline = createPolyline({ ...axes, heights });
  const viewpoints = checkViewpoints(options.viewpoints, polyline.count);
  // The eye is not among the numbers that were found never to round.
  const ground = new Ground({ ...polyline, neverRounds: polyline.neverRounds && lift === 0 }, true);
  const steps = lift > 0 ? uniteViewsheds(ground, viewpoints, lift) : uniteSweeps(ground, viewpoints);
  const stretches = await runAsync(steps, options);

  const { length } = stretches;
  const map = { from: new Float64Array(length), to: new Float64Array(length), viewpoint: new Uint32Array(length) };
  const power = -(axes.x?.places ?? 0);
  for (let i = 0; i < length; i++) {
    map.from[i] = shiftPoint(stretches[i].from, power);
    map.to[i] = shiftPoint(stretches[i].to, power);
    map.viewpoint[i] = stretches[i].viewpoint;
  }
  return map;
}
