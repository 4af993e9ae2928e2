// Turns an observer and the options into the plain numbers that Horizon-Cut works from.

import { option, SightlineError } from '../core/errors.js';
import { EYE_HEIGHT, REFRACTION, warnIfBuried } from '../core/eye.js';
import { wrapLongitude } from '../core/geometry/longitude.js';
import { invalidOption, type Pair } from '../core/options/checks.js';
import { runAsync } from '../core/steps.js';
import { formatPoint, METRES_PER_UNIT } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { isOnEarth } from '../crs/ground.js';
import { pointPlacer, suggestPointFix } from '../crs/points.js';
import { crsOf } from '../crs/resolve.js';
import { holdsObserver, type TinView } from './horizon-cut/view.js';
import { heightAt, trianglesNear } from './locate.js';
import type { TinViewshedOptions, TinViewshedSummary } from './options.js';
import { type Refined, refineForCurvature } from './refine.js';
import { frameOf, type Tin } from './tin.js';

/** An observer this many metres off the border, as a rounded coordinate may be, still stands on it. */
const BORDER_TOLERANCE = 1e-6;
/**
 * An eye on the ground is raised by this many metres, or by this fraction of the largest coordinate (0.1 µm in UTM), so
 * that rounding cannot put it under the edge that it is on.
 */
const [MIN_EYE_HEIGHT, MIN_EYE_FRACTION] = [1e-8, 2 ** -45];

const SAGGING =
  'Some long triangles could not be split to follow the curve of the ground, so too much may show beyond them. ' +
  `Give a smaller ${option('radius')}, or remove the slivers from the TIN.`;

type Assumed = Omit<TinViewshedSummary, 'partition' | 'schedule' | 'sectors' | 'threads'>;

function offTinError({ bounds }: Tin, crs: Crs | undefined, [x, y]: Pair): SightlineError {
  const [west, south, east, north] = bounds;
  const hint =
    suggestPointFix([x, y], bounds, crs) ??
    `Move it, or give the height of the eye with ${option('observerElevation')}.`;
  const place = x >= west && x <= east && y >= south && y <= north ? 'over a hole or beyond the border of' : 'outside';
  const span = `which spans ${formatPoint([west, south])} to ${formatPoint([east, north])}`;
  return new SightlineError(
    'INVALID_OBSERVER',
    `The observer at ${formatPoint([x, y])} is ${place} the TIN, ${span}. ${hint}`,
  );
}

export async function resolveView(
  tin: Tin,
  options: TinViewshedOptions,
): Promise<{ view: TinView; assumed: Assumed; refined: Refined }> {
  const crs = await crsOf(tin);
  const { observerElevation, onWarning } = options;
  const curvature = options.curvature ?? crs !== undefined;
  const refraction = options.refraction ?? (isOnEarth(crs) ? REFRACTION : 0);
  const [targetHeight, radius, innerRadius] = [
    options.targetHeight ?? 0,
    options.radius ?? Infinity,
    options.innerRadius ?? 0,
  ];
  if (innerRadius > radius) throw invalidOption('innerRadius', `at most the radius, ${radius}`, innerRadius);

  // Place the observer on the ground, and the eye above it.
  const placed = (await pointPlacer(options, crs, [options.observer]))(options.observer, 'observer');
  const observer = wrapLongitude(placed, tin.bounds, crs);
  const [x, y] = observer;

  const zScale = METRES_PER_UNIT[tin.zUnit ?? 'm'];
  const reach = crs?.geographic ? BORDER_TOLERANCE / 1e5 : BORDER_TOLERANCE;
  const ground = heightAt(tin, x, y, reach) * zScale;
  const eye = observerElevation ?? ground + (options.observerHeight ?? EYE_HEIGHT);
  if (eye === observerElevation) warnIfBuried(eye, ground, onWarning);
  if (Number.isNaN(eye)) throw offTinError(tin, crs, observer);

  // Refine the TIN for the curvature about this observer.
  const frame = await frameOf({ ...tin, crs }, x, y);
  const { xScale, yScale, shear } = frame;
  const drop = curvature ? (1 - refraction) / (2 * frame.radius) : 0;
  const about = { x, y, xScale, yScale, shear, drop, radius };
  const refined = await runAsync(refineForCurvature(tin, about), { signal: options.signal });
  if (refined.sags) onWarning?.(SAGGING, 'APPROXIMATE');
  const { vertices, triangles, twinEdges, border } = refined.tin;
  const lift = Math.max(MIN_EYE_HEIGHT, ...tin.bounds.map((side) => MIN_EYE_FRACTION * Math.abs(side) * yScale));
  const groundElevation = Number.isNaN(ground) ? null : ground;
  // Each field is written out: after a spread, V8 gives the object a new shape and discards the optimised code.
  const view: TinView = {
    vertices,
    triangles,
    twinEdges,
    border,
    x,
    y,
    xScale,
    yScale,
    shear,
    zScale,
    drop,
    targetHeight,
    radius,
    innerRadius,
    ground,
    eye: Math.abs(eye - ground) < lift ? ground + lift : eye,
    star: [],
  };
  view.star = trianglesNear(refined.tin, x, y, reach).filter((triangle) => holdsObserver(view, triangle));
  return {
    view,
    refined,
    assumed: { observer, groundElevation, observerElevation: eye, targetHeight, curvature, refraction },
  };
}
