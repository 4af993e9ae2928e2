// Turns an observer and the options into the plain numbers that the cut works from.

import { SightlineError } from '../core/errors.js';
import { EYE_HEIGHT, REFRACTION, warnIfBuried } from '../core/eye.js';
import { checkNumber, invalidOption, type Pair } from '../core/options/checks.js';
import { runAsync } from '../core/steps.js';
import { formatPoint, METRES_PER_UNIT } from '../core/units.js';
import { type Crs, crsOf } from '../crs/crs.js';
import { isOnEarth } from '../crs/ground.js';
import { pointPlacer, suggestPointFix } from '../crs/points.js';
import { holdsObserver, type TinView } from './horizon-cut/view.js';
import { heightAt, trianglesNear } from './locate.js';
import type { TinViewshedOptions, TinViewshedSummary } from './options.js';
import { type Refined, refineForCurvature } from './refine.js';
import { frameOf, type Tin } from './tin.js';

/** An observer this many metres off the border, as a rounded coordinate may be, still stands on it. */
const BORDER_TOLERANCE = 1e-6;
/**
 * An eye on the ground is raised by this many metres, or by this share of the largest coordinate (0.1 µm in UTM), so
 * that rounding cannot put it under the edge that it is on.
 */
const [MIN_EYE_HEIGHT, MIN_EYE_FRACTION] = [1e-8, 2 ** -45];

const SAGGING =
  'Some long triangles could not be split to follow the curve of the ground, so too much may show beyond them. ' +
  'Give a smaller --radius, or remove the slivers from the TIN.';

type Assumed = Omit<TinViewshedSummary, 'partition' | 'schedule' | 'sectors' | 'threads'>;

function offTinError({ bounds }: Tin, crs: Crs | undefined, [x, y]: Pair): SightlineError {
  const [west, south, east, north] = bounds;
  const hint =
    suggestPointFix([x, y], bounds, crs) ?? 'Move it, or give the height of the eye with --observer-elevation.';
  const place = x >= west && x <= east && y >= south && y <= north ? 'over a hole or beyond the border of' : 'outside';
  const span = `which spans ${formatPoint([west, south])} to ${formatPoint([east, north])}`;
  return new SightlineError(
    'INVALID_OBSERVER',
    `The observer at ${formatPoint([x, y])} is ${place} the TIN, ${span}. ${hint}`,
  );
}

/** A TIN across the antimeridian runs on past 180°, so a longitude off it may be on it a whole turn away. */
function wrappedOnto({ bounds: [west, , east] }: Tin, crs: Crs | undefined, [x, y]: Pair): Pair {
  if (!crs?.geographic || (x >= west && x <= east)) return [x, y];
  const turn = 360 / crs.unit;
  return [x + turn * Math.round(((west + east) / 2 - x) / turn), y];
}

function checkRadii({
  radius = Infinity,
  innerRadius = 0,
}: TinViewshedOptions): Pick<TinView, 'radius' | 'innerRadius'> {
  if (radius !== Infinity) checkNumber('radius', radius, 0);
  if (checkNumber('innerRadius', innerRadius, 0) <= radius) return { radius, innerRadius };
  throw invalidOption('The inner radius', `at most the radius, ${radius}`, innerRadius);
}

function eyeElevation(ground: number, { observerHeight, observerElevation, onWarning }: TinViewshedOptions): number {
  if (observerElevation === undefined) return ground + checkNumber('observerHeight', observerHeight ?? EYE_HEIGHT);
  if (observerHeight !== undefined) {
    throw new SightlineError('INVALID_OPTION', 'An observer takes a height or an elevation, not both.');
  }
  warnIfBuried(checkNumber('observerElevation', observerElevation), ground, onWarning);
  return observerElevation;
}

export async function resolveView(
  tin: Tin,
  options: TinViewshedOptions,
): Promise<{ view: TinView; assumed: Assumed; refined: Refined }> {
  const crs = await crsOf(tin);
  const { curvature = crs !== undefined } = options;
  if (typeof curvature !== 'boolean') throw invalidOption('curvature', 'true or false', curvature);
  const refraction = checkNumber('refraction', options.refraction ?? (isOnEarth(crs) ? REFRACTION : 0));
  const targetHeight = checkNumber('targetHeight', options.targetHeight ?? 0);
  const placed = (await pointPlacer(options, crs, [options.observer]))(options.observer, 'observer');
  const observer = wrappedOnto(tin, crs, placed);
  const [x, y] = observer;

  const zScale = METRES_PER_UNIT[tin.zUnit ?? 'm'];
  const reach = crs?.geographic ? BORDER_TOLERANCE / 1e5 : BORDER_TOLERANCE;
  const ground = heightAt(tin, x, y, reach) * zScale;
  const eye = eyeElevation(ground, options);
  if (Number.isNaN(eye)) throw offTinError(tin, crs, observer);

  const frame = await frameOf({ ...tin, crs }, x, y);
  const { xScale, yScale, shear } = frame;
  const drop = curvature ? (1 - refraction) / (2 * frame.radius) : 0;
  const { radius, innerRadius } = checkRadii(options);
  const about = { x, y, xScale, yScale, shear, drop, radius };
  const refined = await runAsync(refineForCurvature(tin, about), { signal: options.signal });
  if (refined.sags) options.onWarning?.(SAGGING);
  const { vertices, triangles, twinEdges, border } = refined.tin;
  const lift = Math.max(MIN_EYE_HEIGHT, ...tin.bounds.map((side) => MIN_EYE_FRACTION * Math.abs(side) * yScale));
  const groundElevation = Number.isNaN(ground) ? null : ground;
  // Spread into, the scene would have a new shape in V8 at each call, and the cut's compiled code would be thrown away.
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
