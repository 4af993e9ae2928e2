import { SightlineError } from '../core/errors.js';
import { checkKnown, checkNumber, invalidOption } from '../core/options/checks.js';
import { type RunOptions, throwIfAborted, yieldToEventLoop } from '../core/run.js';
import { DecimalList, shiftPoint } from './decimals.js';
import { Ground } from './ground.js';
import { type Stretch, unite } from './map/stretches.js';
import { sweepFromGround } from './map/sweep.js';
import { viewshedOf } from './map/viewshed.js';
import { type Axis, axesOf, type ProfileInput, type ProfileOptions, polylineOf } from './profile.js';

export interface VisibilityMapOptions extends ProfileOptions, Omit<RunOptions, 'threads'> {
  /** Vertex numbers, from 0, in any order. */
  viewpoints: ArrayLike<number>;
  /** Raises every eye, in the unit of the heights. Each viewpoint then costs a pass over the profile. Default 0. */
  observerHeight?: number;
}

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

async function uniteViewsheds(
  ground: Ground,
  viewpoints: Int32Array,
  lift: number,
  run: RunOptions,
): Promise<Stretch[]> {
  let union: Stretch[] = [];
  for (const [done, viewpoint] of viewpoints.entries()) {
    run.onProgress?.(done / viewpoints.length);
    await yieldToEventLoop(run.signal);
    const eye = checkNumber('The height of the eye', ground.heights[viewpoint] + lift);
    union = unite(
      ground,
      union,
      [-1, 1].flatMap((step) => viewshedOf(ground, viewpoint, eye, step)),
    );
  }
  return union;
}

async function uniteSweeps(ground: Ground, viewpoints: Int32Array, run: RunOptions): Promise<Stretch[]> {
  const sides: Stretch[][] = [];
  for (const step of [1, -1]) {
    run.onProgress?.(sides.length / 2);
    await yieldToEventLoop(run.signal);
    sides.push(sweepFromGround(ground, viewpoints, step));
  }
  await yieldToEventLoop(run.signal);
  return unite(ground, sides[0], sides[1]);
}

/**
 * The stretches of a profile that at least one viewpoint sees. Grazing counts as visible, and lone visible points are
 * left out. What is seen is decided exactly; only an end that falls inside an edge is rounded.
 */
export async function visibilityMap(profile: ProfileInput, options: VisibilityMapOptions): Promise<VisibilityMap> {
  checkKnown(options, ['viewpoints', 'observerHeight', 'x', 'signal', 'onProgress']);
  throwIfAborted(options.signal);
  const axes = axesOf(profile, options);
  const [heights, lift] = inCommonUnit(axes.heights, checkNumber('observerHeight', options.observerHeight ?? 0, 0));
  const polyline = polylineOf({ ...axes, heights });
  const viewpoints = checkViewpoints(options.viewpoints, polyline.count);
  // The eye is not among the numbers that were found never to round.
  const ground = new Ground({ ...polyline, neverRounds: polyline.neverRounds && lift === 0 }, true);
  const stretches = await (lift > 0
    ? uniteViewsheds(ground, viewpoints, lift, options)
    : uniteSweeps(ground, viewpoints, options));
  options.onProgress?.(1);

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
